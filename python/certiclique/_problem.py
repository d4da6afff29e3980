"""A graph made ready to solve: converted, weighted, and with its power and complement."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _inputs
from ._native import Graph
from ._options import Path

Weight: TypeAlias = str | bool | Mapping[Any, Any] | Iterable[Any] | None


@dataclass
class Problem:
    graph: Graph
    nodes: Sequence[Any]
    rounding: int | None

    def positions(self, wanted: Iterable[Any]) -> list[int]:
        if isinstance(wanted, str):
            raise TypeError(f"pass a list of nodes, such as [{wanted!r}]")
        wanted = list(wanted)
        known = {node: position for position, node in enumerate(self.nodes)} if wanted else {}
        for node in wanted:
            if node not in known:
                raise ValueError(f"the graph has no node {node!r}")
        return [known[node] for node in wanted]


def _by_position(weight: Any, nodes: Sequence[Any], is_ordered: bool) -> list[str]:
    """A graph that is given by its edges has no order of nodes, so there a node is its weight's index."""
    if _inputs.is_from(weight, "numpy", "ndarray"):
        if weight.ndim != 1:
            raise ValueError(f"the weights must be one number a node, not of shape {weight.shape}")
        texts = list(weight.astype(str).tolist())
    else:
        texts = list(map(str, weight))
    if len(texts) != len(nodes):
        raise ValueError(f"there are {len(texts)} weights for {len(nodes)} nodes: pass a mapping by node")
    if is_ordered:
        return texts
    if set(nodes) != set(range(len(nodes))):
        raise ValueError("the nodes are not 0, 1, 2 and so on, so the weights have no order: pass a mapping")
    return list(map(texts.__getitem__, map(int, nodes)))


def _weights(weight: Weight, converted: _inputs.Converted, is_ordered: bool) -> list[str]:
    if isinstance(weight, str | bool):
        if converted.attribute is None:
            raise ValueError("this graph has no node attributes: pass the weights as a mapping or an array")
        values = list(converted.attribute("weight" if weight is True else str(weight)))
    elif isinstance(weight, Mapping):
        values = [weight[node] if node in weight else None for node in converted.nodes]  # noqa: SIM401
    elif _inputs.is_from(weight, "pandas", "Series"):
        return _weights(dict(weight.items()), converted, is_ordered)  # type: ignore[union-attr]
    else:
        return _by_position(weight, converted.nodes, is_ordered)
    for node, value in zip(converted.nodes, values, strict=True):
        if value is None:
            raise ValueError(f"node {node!r} has no weight: give every node one")
    return list(map(str, values))


def _refuse_lone_nodes(converted: _inputs.Converted, weight: Weight) -> None:
    if isinstance(weight, Mapping) and not set(weight) <= set(converted.nodes):
        lone = next(node for node in set(weight) - set(converted.nodes))
        raise ValueError(
            f"node {lone!r} has a weight, but is in no edge: add the loop ({lone!r}, {lone!r}) to keep it, "
            "or leave its weight out"
        )


def prepare(
    graph: Any,
    weight: Weight,
    round_weights: int | None,
    power: int,
    complement: bool,
    proof: Path | None = None,
) -> Problem:
    """`proof` is a file that is to be written."""
    if power < 1:
        raise ValueError(f"power must be 1 or more, not {power}")
    file, rounding = _inputs.as_file(graph), None
    if file and proof and os.path.exists(proof) and os.path.samefile(proof, file.path):
        raise ValueError(f"the proof would replace the graph, {file.path}")
    if file and isinstance(weight, str | bool):
        converted, rounding = _inputs.read(file, weight, round_weights), round_weights if weight else None
    else:
        converted = _inputs.read(file, False, None) if file else _inputs.convert(graph)
        if weight is not None and weight is not False:
            has_own_order = converted.attribute is not None or isinstance(converted.nodes, range)
            if not has_own_order:
                _refuse_lone_nodes(converted, weight)
            is_numbered = file is not None and converted.nodes == list(range(1, len(converted.nodes) + 1))
            texts = _weights(weight, converted, has_own_order or is_numbered)
            rounding = converted.graph.set_weights(texts, round_weights)
            if rounding not in (None, round_weights):
                warnings.warn(
                    f"the weights are rounded to {rounding} digits after the point, to fit in 64 bits: "
                    "pass round_weights to choose",
                    stacklevel=3,
                )
    if power > 1 or complement:
        converted.graph.transform(power, complement)
    return Problem(converted.graph, converted.nodes, rounding)
