"""Name the towns on a crowded map, so that those with a name have as many people as can be.

A name can stand at any corner of its town. Two such boxes conflict if they overlap or name the same town, so
the best labelling is a heaviest independent set. Run it with a file name to draw the map there, which needs
Matplotlib.
"""

import itertools
import random
import sys
from typing import NamedTuple

import certiclique

TOWNS, WIDTH, HEIGHT = 260, 100.0, 50.0
LETTER_WIDTH, LINE_HEIGHT = 1.0, 2.0


class Town(NamedTuple):
    name: str
    x: float
    y: float
    people: int


class Box(NamedTuple):
    town: Town
    left: float
    bottom: float
    right: float
    top: float


def invented_towns() -> list[Town]:
    draw = random.Random(1)
    starts = [
        "Ash",
        "Bel",
        "Cold",
        "Dun",
        "Elm",
        "Fair",
        "Glen",
        "High",
        "Kirk",
        "Long",
        "Mill",
        "Oak",
        "Red",
    ]
    ends = ["by", "ford", "ham", "ton", "wick", "dale", "mere", "field", "stow", "bury"]
    return [
        Town(
            draw.choice(starts) + draw.choice(ends),
            draw.uniform(0, WIDTH),
            draw.uniform(0, HEIGHT),
            round(1000 * draw.paretovariate(1.5)),
        )
        for _ in range(TOWNS)
    ]


def boxes_of(town: Town) -> list[Box]:
    width = LETTER_WIDTH * len(town.name)
    corners = itertools.product((town.x, town.x - width), (town.y, town.y - LINE_HEIGHT))
    return [Box(town, left, bottom, left + width, bottom + LINE_HEIGHT) for left, bottom in corners]


def conflict(a: Box, b: Box) -> bool:
    return a.town == b.town or (
        a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top
    )


def best_labels(towns: list[Town]) -> certiclique.Result:
    boxes = [box for town in towns for box in boxes_of(town)]
    conflicts = [(a, b) for a, b in itertools.combinations(boxes, 2) if conflict(a, b)]
    return certiclique.max_independent_set(conflicts, weight={box: box.town.people for box in boxes})


def draw(towns: list[Town], labels: list[Box], path: str) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(9, 4.6), layout="tight")
    named = {box.town for box in labels}
    colours = ["tab:green" if town in named else "0.7" for town in towns]
    axes.scatter([town.x for town in towns], [town.y for town in towns], s=6, color=colours, zorder=2)
    for town, left, bottom, right, top in labels:
        axes.fill([left, right, right, left], [bottom, bottom, top, top], color="0.93", linewidth=0)
        axes.text((left + right) / 2, (bottom + top) / 2, town.name, ha="center", va="center", size=6.5)
    axes.set(aspect="equal", title=f"{len(labels)} of {len(towns)} towns are named")
    axes.margins(0.01)
    axes.axis("off")
    figure.savefig(path, dpi=100)


def main() -> None:
    towns = invented_towns()
    result = best_labels(towns)
    print(f"{result.size} towns with {result.weight} people: {result.status}, verified: {result.verified}")
    if len(sys.argv) > 1:
        draw(towns, result.nodes, sys.argv[1])


if __name__ == "__main__":
    main()
