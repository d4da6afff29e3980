"""The choice of a conversion for each kind of graph that Python holds."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from numbers import Real
from typing import Any

from . import _arrays, _tables, _where
from ._converted import Converted, is_from, review
from ._native import Graph


def _refuse_directed(remedy: str) -> ValueError:
    return ValueError(f"the graph is directed, and a clique needs undirected edges: pass {remedy}")


def _attributes(data: Any) -> Mapping[Any, Any]:
    """An edge's data is a mapping, or else its `value`."""
    return data if isinstance(data, Mapping) else {"value": data}


def _with_edge_data(converted: Converted, edges: Any, where: Sequence[str]) -> Converted:
    """`edges` gives each edge's two ends and its data."""

    def table() -> _tables.Table:
        return _tables.of_records([_attributes(data) for _, _, data in edges()])

    def scores() -> Iterable[tuple[Any, Iterable[Any]]]:
        data = table()
        return ((title, data.column(at)) for at, title in enumerate(data.titles))

    if not where:
        return replace(converted, scores=scores)
    data, pairs = table(), [(u, v) for u, v, _ in edges()]
    passes = _where.passing(where, lambda subject: data.column(data.position(subject)) if pairs else [])
    return replace(converted, graph=_from_numbered(converted.nodes, _where.kept(pairs, passes)))


def _from_numbered(nodes: Sequence[Any], edges: Iterable[Any]) -> Graph:
    return Graph.from_pairs(dict(zip(nodes, range(len(nodes)), strict=True)), edges)


def from_networkx(graph: Any) -> Converted:
    if graph.is_directed():
        raise _refuse_directed("graph.to_undirected(), or with reciprocal=True for arcs both ways")
    nodes = list(graph)
    native = Graph.from_adjacency(dict(zip(nodes, range(len(nodes)), strict=True)), graph.adjacency())
    return Converted(native, nodes, lambda name: (value for _, value in graph.nodes(data=name)))


def _from_igraph(graph: Any, where: Sequence[str]) -> Converted:
    if graph.is_directed():
        raise _refuse_directed("graph.as_undirected()")

    def attribute(name: str) -> Iterable[Any]:
        return list(graph.vs[name]) if name in graph.vs.attributes() else [None] * graph.vcount()

    nodes = range(graph.vcount())
    converted = Converted(_from_numbered(nodes, graph.get_edgelist()), nodes, attribute)
    return _with_edge_data(converted, lambda: ((*edge.tuple, edge.attributes()) for edge in graph.es), where)


def _from_rustworkx(graph: Any, where: Sequence[str]) -> Converted:
    def attribute(name: str) -> Iterable[Any]:
        for payload in graph.nodes():
            yield payload.get(name) if isinstance(payload, Mapping) else getattr(payload, name, None)

    nodes = list(graph.node_indices())
    converted = Converted(_from_numbered(nodes, graph.edge_list()), nodes, attribute)
    return _with_edge_data(converted, graph.weighted_edge_list, where)


def _no_graph(graph: object) -> TypeError:
    return TypeError(
        f"this {type(graph).__name__} is no graph: pass a NetworkX, igraph or rustworkx graph, a matrix, "
        "a list or table of edges, a dict of neighbours, or a path"
    )


def _from_neighbours(graph: Mapping[Any, Any], where: Sequence[str]) -> Converted:
    """`{node: neighbours}`, where those are a collection, or a mapping to the data of their edges."""
    if any(isinstance(row, str | bytes) or not isinstance(row, Iterable) for row in graph.values()):
        raise _no_graph(graph)
    rows = {u: row if isinstance(row, Mapping) else dict.fromkeys(row) for u, row in graph.items()}
    pairs = [(u, v) for u, row in rows.items() for v in row]
    # A mapping from each node to its attributes has the same shape.
    has_mappings = any(isinstance(row, Mapping) for row in graph.values())
    if has_mappings and pairs and len(rows) > 1 and not any(v in rows for _, v in pairs):
        raise _no_graph(graph)
    positions = {u: position for position, u in enumerate(rows)}
    converted = Converted(Graph.from_pairs(positions, pairs), list(positions))
    return _with_edge_data(converted, lambda: ((u, v, rows[u][v]) for u, v in pairs), where)


def _may_be_matrix(rows: Any) -> bool:
    """Two lists of two numbers that are symmetric, with 0 or 1 on the diagonal."""
    if not (isinstance(rows, list | tuple) and len(rows) == 2):
        return False
    if not all(isinstance(row, list) and len(row) == 2 for row in rows):
        return False
    (first, upper), (lower, last) = rows
    return all(isinstance(entry, Real) for entry in (first, upper, lower, last)) and (
        upper == lower and {first, last} <= {0, 1}
    )


def _from_rows(rows: Iterable[Any], columns: Sequence[str | int] | None, where: Sequence[str]) -> Converted:
    if _may_be_matrix(rows):
        raise ValueError("these lists could be edges or a matrix: pass edges as tuples, or a SciPy matrix")
    rest = iter(rows)
    first = list(islice(rest, 1))
    if first and isinstance(first[0], Mapping):
        return _tables.convert(_tables.of_records([*first, *rest]), columns, where)
    if first and (where or columns):
        return _tables.convert(_tables.of_rows([*first, *rest]), columns, where)
    positions: dict[Any, int] = {}
    return Converted(Graph.from_pairs(positions, chain(first, rest)), list(positions))


def _from_labelled_matrix(table: Any, where: Sequence[str]) -> Converted:
    if not where:
        raise ValueError(
            "the table has the same labels for rows and columns, as a matrix has: pass where='value!=0' or "
            "another condition, or title the columns of edges `source` and `target`"
        )
    matrix = table.loc[table.columns].to_numpy()
    return replace(_arrays.from_matrix(matrix, where), nodes=list(table.columns))


def _from_any(graph: Any, columns: Sequence[str | int] | None, where: Sequence[str]) -> Converted:
    is_square = is_from(graph, "pandas", "DataFrame") and len(graph) == graph.shape[1]
    if is_square and columns is None and set(graph.index) == set(graph.columns):
        return _from_labelled_matrix(graph, where)
    if table := _tables.as_table(graph):
        return _tables.convert(table, columns, where)
    if isinstance(graph, list | tuple | Iterator):
        return _from_rows(graph, columns, where)
    if columns is not None:
        raise ValueError(f"columns are for tables, and this is a {type(graph).__name__}")
    if is_from(graph, "networkx", "Graph"):
        return _with_edge_data(from_networkx(graph), lambda: graph.edges(data=True), where)
    if is_from(graph, "igraph", "Graph"):
        return _from_igraph(graph, where)
    if is_from(graph, "rustworkx", "PyGraph"):
        return _from_rustworkx(graph, where)
    if is_from(graph, "rustworkx", "PyDiGraph"):
        raise _refuse_directed("graph.to_undirected()")
    if is_from(graph, "numpy", "ndarray"):
        return _arrays.from_array(graph, where)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _arrays.from_sparse(graph, where)
    if is_from(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return _from_rows(graph, None, where)
    # Any other kind of table would give its columns or its titles when it is iterated.
    is_other_table = hasattr(graph, "columns") or hasattr(graph, "__arrow_c_stream__")
    is_node_view = is_from(graph, "networkx.classes.reportviews", "NodeView")
    if is_other_table or is_node_view or isinstance(graph, bytes) or not isinstance(graph, Iterable):
        raise _no_graph(graph)
    return _from_neighbours(graph, where) if isinstance(graph, Mapping) else _from_rows(graph, None, where)


def _with_vertices(converted: Converted, vertices: Any) -> Converted:
    """The graph's own nodes stay first. A matrix's rows take the names in order."""
    listed = dict.fromkeys(_tables.listed_nodes(vertices, converted.nodes))
    lacking = [node for node in converted.nodes if node not in listed]
    if isinstance(converted.nodes, range) and len(lacking) == len(converted.nodes) == len(listed):
        return replace(converted, nodes=list(listed))
    if lacking:
        raise ValueError(f"the graph has the node {lacking[0]!r}, which `vertices` lacks")
    nodes = list(dict.fromkeys(chain(converted.nodes, listed)))
    if len(nodes) == len(converted.nodes):
        return converted
    converted.graph.pad(len(nodes))
    return replace(converted, nodes=nodes, attribute=None)


def convert(
    graph: Any, columns: Sequence[str | int] | None, where: Sequence[str], vertices: Any
) -> Converted:
    if isinstance(graph, Converted):
        return graph
    converted = _from_any(graph, columns, where)
    review(converted)
    return converted if vertices is None else _with_vertices(converted, vertices)
