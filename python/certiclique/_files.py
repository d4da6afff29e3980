"""Graph files, which the library reads."""

import csv
import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import _tables, _where
from ._converted import Converted, warn
from ._native import Graph
from ._options import Path
from ._where import Where


@dataclass(frozen=True)
class File:
    """A graph file, with the options that settle how to read it. They are those of the command line."""

    path: Path
    format: str | None = None
    columns: Sequence[str | int] | None = None
    """The two columns with the ends of the edges, by title or by position from 1. `"A+B"` joins two."""
    header: bool | None = None
    skip_lines: int = 0
    literal: bool = False
    sheet: str | None = None
    where: Where = None
    """Keep the edges that pass this condition, or all of these."""
    vertices: Path | Iterable[Any] | None = None
    """A file, table or list of all the vertices."""


def as_file(graph: object) -> File | None:
    if isinstance(graph, str | os.PathLike):
        return File(graph)
    return graph if isinstance(graph, File) else None


def read(file: File, weight: bool | str, rounding: int | None) -> Converted:
    """With the file's own weights if `weight` is true, or the name of an attribute."""
    if file.vertices is not None and not isinstance(file.vertices, str | os.PathLike):
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "vertices")
            with open(path, "w", encoding="utf-8", newline="") as out:
                names = ["id", *_tables.listed_nodes(file.vertices, ())]
                csv.writer(out, quoting=csv.QUOTE_ALL).writerows([name] for name in names)
            return read(replace(file, vertices=path), weight, rounding)
    columns = None if file.columns is None else _tables.two_columns(file.columns)
    file = replace(file, columns=columns and [str(it) for it in columns], where=_where.texts(file.where))
    attribute = weight if isinstance(weight, str) else None
    graph, notes, has_weights = Graph.read(file, bool(weight), attribute, rounding)
    if weight and not has_weights:
        raise ValueError(f"{file.path} has no vertex weights: leave out `weight`, or pass a mapping")
    for note in notes:
        warn(f"{file.path}: {note}")
    return Converted(graph, graph.names())
