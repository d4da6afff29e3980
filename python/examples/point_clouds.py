"""Reject the false matches between two point clouds.

A rigid motion keeps distances, so the true matches agree with each other in pairs: they are a clique. Run it
with a file name to draw the result there, which needs Matplotlib.
"""

import sys
from typing import Any

import numpy as np

import certiclique

MATCHES, TRUE_MATCHES, NOISE = 300, 30, 0.003


def matched_clouds() -> tuple[Any, Any]:
    """Points of a trefoil knot, and their partners in a moved copy. Only the first partners are right."""
    random = np.random.default_rng(1)
    t = random.uniform(0, 2 * np.pi, MATCHES)
    first = (
        np.stack([np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), -np.sin(3 * t)], axis=1) / 3
    )
    rotation = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]])
    second = first @ rotation.T + [3, 0, 0] + random.uniform(-NOISE, NOISE, first.shape)
    second[TRUE_MATCHES:] = np.roll(second[TRUE_MATCHES:], 1, axis=0)
    return first, second


def consistent_matches(first: Any, second: Any) -> certiclique.Result:
    def distances(cloud: Any) -> Any:
        return np.linalg.norm(cloud[:, None] - cloud[None, :], axis=2)

    return certiclique.max_clique(abs(distances(first) - distances(second)) < 4 * NOISE)


def draw(first: Any, second: Any, kept: list[int], path: str) -> None:
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(8, 3.4), layout="tight")
    ends = np.stack([first, second])
    axes.plot(ends[:, :, 0], ends[:, :, 1], color="0.88", linewidth=0.4, zorder=0)
    axes.plot(ends[:, kept, 0], ends[:, kept, 1], color="tab:green", linewidth=1)
    axes.scatter(ends[:, :, 0], ends[:, :, 1], s=5, color="0.2")
    axes.set(aspect="equal", title=f"{len(kept)} of {len(first)} matches keep their distances")
    axes.axis("off")
    figure.savefig(path, dpi=90)


def main() -> None:
    first, second = matched_clouds()
    result = consistent_matches(first, second)
    print(result)
    if len(sys.argv) > 1:
        draw(first, second, result.nodes, sys.argv[1])


if __name__ == "__main__":
    main()
