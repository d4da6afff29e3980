"""The NetworkX backend. Its functions have the names, arguments, results and errors of NetworkX's own.

It works on NetworkX's graphs as they are, so no cached copy can be out of date.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from . import _listing, _solving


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


def max_weight_clique(G: Any, weight: Any = "weight") -> tuple[list[Any], int]:
    weights = None if weight is None else {node: _whole_weight(G, node, weight) for node in G}
    result = _solving.max_clique(G, weight=weights)
    return result.nodes, int(result.weight)


def _whole_weight(graph: Any, node: Any, attribute: Any) -> int:
    data = graph.nodes[node]
    if attribute not in data:
        raise KeyError(f"node {node!r} has no attribute {attribute!r}")
    if not isinstance(data[attribute], int):
        raise ValueError(f"the attribute {attribute!r} of node {node!r} must be an integer")
    return int(data[attribute])


def find_cliques(G: Any, nodes: Any = None) -> Iterator[list[Any]]:
    members = [] if nodes is None or len(G) == 0 else list(nodes)
    if not all(node in G for node in members) or any(
        u == v or v not in G[u] for u, v in combinations(members, 2)
    ):
        raise ValueError(f"the nodes {nodes} do not form a clique")
    with _listing.cliques(G, containing=members) as found:
        yield from found


def node_clique_number(G: Any, nodes: Any = None, cliques: Any = None, separate_nodes: bool = False) -> Any:
    neighbours = dict(G.adjacency())

    def around(node: Any) -> int:
        near = {node, *G.neighbors(node)}
        return _solving.max_clique((u, v) for u in near for v in (near & neighbours[u].keys()) | {u}).size

    if nodes is None:
        return defaultdict(int, {node: around(node) for node in G})
    return around(nodes) if nodes in G else {node: around(node) for node in nodes}


def max_clique(G: Any) -> set[Any]:
    return set(_solving.max_clique(G).nodes)


def large_clique_size(G: Any) -> int:
    return _solving.max_clique(G).size


def maximum_independent_set(G: Any) -> set[Any]:
    return set(_solving.max_independent_set(G).nodes)
