"""The user's graph as the solver's, and the last look at whether it can be what was meant."""

import sys
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _native
from ._native import Graph

Score: TypeAlias = tuple[list[str], bool]
"""The titles of the columns that score the pairs, and whether the first has only truth values."""


@dataclass
class Converted:
    """Vertex `i` of the graph is `nodes[i]`."""

    graph: Graph
    nodes: Sequence[Any]
    attribute: Callable[[str], Iterable[Any]] | None = None
    """Gives an attribute's value for each node."""
    scores: Callable[[], Iterable[tuple[Any, Iterable[Any]]]] = tuple
    """Gives the title and the values of each column or edge attribute that was ignored."""
    is_guessed: bool = False
    """It is a table or a matrix, and no option has said how to read it."""


def is_from(value: object, package: str, kind: str) -> bool:
    """A package is looked for among those that are already imported, so none is needed."""
    return isinstance(value, getattr(sys.modules.get(package), kind, ()))


def warn(message: str) -> None:
    """Points at the caller of the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def _ignored_score(converted: Converted) -> Score | None:
    found = []
    for title, values in converted.scores():
        known = [value for value in values if value is not None and not isinstance(value, str | bytes)]
        numbers = {value for value in known if hasattr(value, "__float__") and not hasattr(value, "__len__")}
        if len(numbers) > 1 or numbers == {0}:
            found.append((str(title), numbers <= {0, 1}))
    found.sort(key=lambda score: not score[1])
    return ([title for title, _ in found], found[0][1]) if found else None


def review(converted: Converted) -> None:
    """Refuses a guess where another reading is likelier, and warns of any other doubt."""
    score = _ignored_score(converted) if converted.graph.is_nearly_complete else None
    names = () if isinstance(converted.nodes, range) else converted.nodes
    for cause, remedy, is_grave in _native.review(converted.graph, names, score, converted.is_guessed):
        if is_grave and converted.is_guessed:
            raise ValueError(f"{cause}: {remedy}")
        warn(f"{cause}: {remedy}")
