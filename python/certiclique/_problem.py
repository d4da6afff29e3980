"""A graph made ready to solve: converted, weighted, and with its power and complement."""

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from . import _inputs, _weights
from ._native import Graph
from ._options import Path, check_whole
from ._weights import Weight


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


def prepare(
    graph: Any,
    weight: Weight,
    round_weights: int | None,
    power: int,
    complement: bool,
    proof: Path | None = None,
) -> Problem:
    """`proof` is a file that is to be written."""
    check_whole("power", power, 1)
    file, rounding = _inputs.as_file(graph), None
    if file and proof and os.path.exists(proof) and os.path.samefile(proof, file.path):
        raise ValueError(f"the proof would replace the graph, {file.path}")
    if file and isinstance(weight, str | bool):
        converted, rounding = _inputs.read(file, weight, round_weights), round_weights if weight else None
    else:
        converted = _inputs.read(file, False, None) if file else _inputs.convert(graph)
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
                warnings.warn(
                    f"the weights are rounded to {rounding} digits after the point, to fit in 64 bits: "
                    "pass round_weights to choose",
                    stacklevel=3,
                )
    if power > 1 or complement:
        converted.graph.transform(power, complement)
    return Problem(converted.graph, converted.nodes, rounding)
