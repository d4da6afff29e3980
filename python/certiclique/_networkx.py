"""The NetworkX backend. Its functions have the names, arguments, results and errors of NetworkX's own.

It works on NetworkX's graphs as they are, so it keeps no copy that could be out of date.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, combinations, count
from typing import Any

from . import _inputs, _listing, _native, _solving
from ._converted import Converted

_APPROXIMATIONS = ("large_clique_size", "max_clique", "maximum_independent_set")
_MOST_NODES_IN_PLACE_OF_APPROXIMATION = 32


def _uncache(graph: Any) -> None:
    """NetworkX has just cached the graph in itself, which is a cycle, and would be called stale next time."""
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("certiclique", None)


def convert_from_nx(graph: Any, *arguments: Any, **options: Any) -> Any:
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not."""

    def argument(position: int, keyword: str, default: Any = None) -> Any:
        return args[position] if position < len(args) else kwargs.get(keyword, default)

    graph = argument(0, "G")
    if graph.is_directed():
        return "the graph is directed"
    if name == "node_clique_number" and argument(2, "cliques") is not None:
        return "the cliques are given, so there is nothing to search"
    if name == "max_weight_clique" and (weight := argument(1, "weight", "weight")) is not None:
        values = (data.get(weight) for data in graph.nodes.values())
        if any(isinstance(value, int) and abs(value) >= 2**64 for value in values):
            return "a weight does not fit in 64 bits"
    return True


def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """NetworkX asks this unless the call names the backend."""
    graph = args[0] if args else kwargs["G"]
    if name in _APPROXIMATIONS and len(graph) > _MOST_NODES_IN_PLACE_OF_APPROXIMATION:
        return "an exact answer may take far longer than the approximation that was asked for"
    return True


def _converted(graph: Any) -> Converted:
    """NetworkX's functions ignore loops and edge data without a word, so there is no review."""
    _uncache(graph)
    return _inputs.from_networkx(graph)


def max_weight_clique(G: Any, weight: Any = "weight") -> tuple[list[Any], int]:
    converted = _converted(G)
    weights = None if weight is None else {node: _whole_weight(G, node, weight) for node in G}
    result = _solving.max_clique(converted, weight=weights)
    return [node for node in result.nodes if weights is None or weights[node] > 0], int(result.weight)


def _whole_weight(graph: Any, node: Any, attribute: Any) -> int:
    data = graph.nodes[node]
    if attribute not in data:
        raise KeyError(f"node {node!r} has no attribute {attribute!r}")
    if not isinstance(data[attribute], int):
        raise ValueError(f"the attribute {attribute!r} of node {node!r} must be an integer")
    return int(data[attribute])


def find_cliques(G: Any, nodes: Any = None) -> Iterator[list[Any]]:
    _uncache(G)
    return _cliques_with(G, nodes)


def _cliques_with(G: Any, nodes: Any) -> Iterator[list[Any]]:
    members = [] if nodes is None or len(G) == 0 else list(nodes)
    if not all(node in G for node in members) or any(
        u == v or v not in G[u] for u, v in combinations(members, 2)
    ):
        raise ValueError(f"the nodes {nodes} do not form a clique")
    with _listing.cliques(_converted(G), containing=members) as found:
        yield from found


def enumerate_all_cliques(G: Any) -> Iterator[list[Any]]:
    _uncache(G)
    return _cliques_by_size(G)


def _cliques_by_size(G: Any) -> Iterator[list[Any]]:
    converted = _converted(G)
    for size in count(1):
        with _listing.cliques(converted, size=size) as found:
            first = next(found, None)
            if first is None:
                return
            yield first
            yield from found


def node_clique_number(G: Any, nodes: Any = None, cliques: Any = None, separate_nodes: bool = False) -> Any:
    if nodes is None:
        return defaultdict(int, zip(G, _native.clique_numbers(_converted(G).graph, None), strict=True))
    _uncache(G)
    wanted = [nodes] if nodes in G else list(dict.fromkeys(nodes))
    for node in wanted:
        if node not in G:
            raise sys.modules["networkx"].NodeNotFound(f"Source {node} is not in G")
    # Only the neighbourhoods are converted, with the wanted nodes first.
    near = dict.fromkeys(chain(wanted, *map(G.neighbors, wanted)))
    rows = ((u, filter(near.__contains__, G.neighbors(u))) for u in near)
    graph = _native.Graph.from_adjacency(dict(zip(near, range(len(near)), strict=True)), rows)
    sizes = _native.clique_numbers(graph, list(range(len(wanted))))
    return sizes[0] if nodes in G else dict(zip(wanted, sizes, strict=True))


def max_clique(G: Any) -> set[Any]:
    return set(_solving.max_clique(_converted(G)).nodes)


def large_clique_size(G: Any) -> int:
    return _solving.max_clique(_converted(G)).size


def maximum_independent_set(G: Any) -> set[Any]:
    converted = _converted(G)
    converted.graph.transform(1, True)
    return set(_solving.max_clique(converted).nodes)
