"""The user's weights as decimal text, one for each node in the solver's order."""

from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal, InvalidOperation
from typing import Any, TypeAlias

from ._converted import Converted, is_from

Weight: TypeAlias = str | bool | Mapping[Any, Any] | Iterable[Any] | None


def _listed(weights: Any) -> list[Any]:
    """An array gives text, so that a short float is not widened first."""
    if not is_from(weights, "numpy", "ndarray"):
        return list(weights)
    if weights.ndim != 1:
        raise ValueError(f"the weights must be one number a node, not of shape {weights.shape}")
    return list(weights.astype(str).tolist())


def _by_position(weights: Any, nodes: Sequence[Any], is_ordered: bool) -> list[Any]:
    """A graph that is given by its edges has no order of nodes, so there a node is its weight's index."""
    if (
        isinstance(weights, Set)
        or is_from(weights, "pandas", "DataFrame")
        or not isinstance(weights, Iterable)
    ):
        raise TypeError(f"a {type(weights).__name__} gives no weights by node: pass a mapping or an array")
    values = _listed(weights)
    if len(values) != len(nodes):
        raise ValueError(f"there are {len(values)} weights for {len(nodes)} nodes: pass a mapping by node")
    are_indices = isinstance(nodes, range) or set(nodes) == set(range(len(nodes)))
    if not is_ordered and not are_indices:
        raise ValueError("the nodes are not 0, 1, 2 and so on, so the weights have no order: pass a mapping")
    if not is_ordered:
        return list(map(values.__getitem__, map(int, nodes)))
    if are_indices and list(nodes) != list(range(len(nodes))):
        raise ValueError(
            "the graph has the nodes 0, 1, 2 and so on in another order, and the weights could be in either: "
            "pass dict(enumerate(weights)) or dict(zip(graph, weights))"
        )
    return values


def _by_node(weights: Mapping[Any, Any], nodes: Sequence[Any], is_ordered: bool) -> list[Any]:
    if not is_ordered and (lone_nodes := set(weights) - set(nodes)):
        lone = lone_nodes.pop()
        raise ValueError(
            f"node {lone!r} has a weight, but is in no edge: add the loop ({lone!r}, {lone!r}) to keep it, "
            "or leave its weight out"
        )
    return [weights[node] if node in weights else None for node in nodes]  # noqa: SIM401


def _of_series(series: Any) -> dict[Any, Any]:
    if not series.index.is_unique:
        raise ValueError("the index of the weights has a node twice: give each node one weight")
    return dict(zip(series.index, _listed(series.to_numpy()), strict=True))


def as_texts(weight: Any, converted: Converted, is_ordered: bool) -> list[str]:
    """A graph `is_ordered` unless its nodes are just the ends of its edges."""
    if is_from(weight, "pandas", "Series"):
        weight = _of_series(weight)
    if isinstance(weight, str | bool):
        if converted.attribute is None:
            raise ValueError("this graph has no node attributes: pass the weights as a mapping or an array")
        values = list(converted.attribute("weight" if weight is True else str(weight)))
    elif isinstance(weight, Mapping):
        values = _by_node(weight, converted.nodes, is_ordered)
    else:
        values = _by_position(weight, converted.nodes, is_ordered)
    return list(map(str, values))


def refuse_non_numbers(nodes: Sequence[Any], texts: list[str]) -> None:
    """Names the first node whose weight is no number, if there is one."""
    for node, text in zip(nodes, texts, strict=True):
        if text == "None":
            raise ValueError(f"node {node!r} has no weight: give every node one") from None
        try:
            is_number = Decimal(text).is_finite()
        except InvalidOperation:
            is_number = False
        if not is_number:
            raise ValueError(f"the weight of node {node!r} must be a number, not {text}") from None
