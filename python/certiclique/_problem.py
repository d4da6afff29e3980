"""A graph made ready to solve: converted, weighted, and with its power and complement."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from . import _files, _inputs, _native, _weights, _where
from ._converted import warn
from ._native import Graph
from ._options import Path, check_whole
from ._weights import Weight
from ._where import Where


@dataclass
class Problem:
    graph: Graph
    nodes: Sequence[Any]
    rounding: int | None

    def positions(self, wanted: Iterable[Any]) -> list[int]:
        if isinstance(wanted, str) or not isinstance(wanted, Iterable):
            raise TypeError(f"pass a list of nodes, such as [{wanted!r}]")
        wanted = list(wanted)
        known = {node: position for position, node in enumerate(self.nodes)} if wanted else {}
        for node in wanted:
            if node not in known:
                raise ValueError(f"the graph has no node {node!r}")
        return [known[node] for node in wanted]


@dataclass(frozen=True)
class Source:
    """The user's graph, with the options that say which edges and nodes it has."""

    graph: Any
    where: Where = None
    vertices: Any = None
    columns: Sequence[str | int] | None = None

    def as_file(self) -> _files.File | None:
        file = _files.as_file(self.graph)
        if file is None:
            return None
        return replace(
            file,
            where=_where.texts(file.where) + _where.texts(self.where),
            vertices=file.vertices if self.vertices is None else self.vertices,
            columns=file.columns if self.columns is None else self.columns,
        )


def prepare(
    source: Source,
    weight: Weight,
    round_weights: int | None,
    power: int,
    complement: bool,
    proof: Path | None = None,
) -> Problem:
    """`proof` is a file that is to be written."""
    check_whole("power", power, 1)
    file, rounding = source.as_file(), None
    for path in (file.path, file.vertices) if file and proof and os.path.exists(proof) else ():
        if proof and isinstance(path, str | os.PathLike) and os.path.samefile(proof, path):
            raise ValueError(f"the proof would replace the graph, {path}")
    if file and isinstance(weight, str | bool):
        converted, rounding = _files.read(file, weight, round_weights), round_weights if weight else None
    else:
        if file:
            converted = _files.read(file, False, None)
        else:
            converted = _inputs.convert(
                source.graph, source.columns, _where.texts(source.where), source.vertices
            )
        if weight is not None and weight is not False:
            has_own_order = converted.attribute is not None or isinstance(converted.nodes, range)
            is_numbered = file is not None and converted.nodes == list(range(1, len(converted.nodes) + 1))
            texts = _weights.as_texts(weight, converted, has_own_order or is_numbered)
            try:
                rounding = converted.graph.set_weights(texts, round_weights)
            except ValueError:
                _weights.refuse_non_numbers(converted.nodes, texts)
                raise
            if rounding not in (None, round_weights):
                warn(
                    f"the weights are rounded to {rounding} digits after the point, to fit in 64 bits: "
                    "pass round_weights to choose"
                )
    if complement and (note := _native.complement_note(converted.graph, converted.nodes)):
        warn(note)
    if power > 1 or complement:
        converted.graph.transform(power, complement)
    return Problem(converted.graph, converted.nodes, rounding)
