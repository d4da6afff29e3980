"""The user's graph as the solver's. Vertex `i` of the one is `nodes[i]` of the other.

A package is looked for among those that are already imported, so none is needed.
"""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from . import _arrays
from ._native import Graph
from ._options import Path


@dataclass(frozen=True)
class File:
    """A graph file, with the options that settle how to read it. They are those of the command line."""

    path: Path
    format: str | None = None
    columns: Sequence[str | int] | None = None
    """The two columns with the ends of the edges, by title or by position from 1."""
    header: bool | None = None
    skip_lines: int = 0
    literal: bool = False
    sheet: str | None = None


@dataclass
class Converted:
    graph: Graph
    nodes: Sequence[Any]
    attribute: Callable[[str], Iterable[Any]] | None = None
    """Gives an attribute's value for each node."""


def is_from(value: object, package: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(package), kind, ()))


def _refuse_directed(remedy: str) -> ValueError:
    return ValueError(f"the graph is directed, and a clique needs undirected edges: pass {remedy}")


def _from_networkx(graph: Any) -> Converted:
    if graph.is_directed():
        raise _refuse_directed("graph.to_undirected(), or with reciprocal=True for arcs both ways")
    nodes = list(graph)
    native = Graph.from_adjacency(dict(zip(nodes, range(len(nodes)), strict=True)), graph.adjacency())
    return Converted(native, nodes, lambda name: (value for _, value in graph.nodes(data=name)))


def _from_numbered(nodes: Sequence[int], edges: Iterable[Any]) -> Graph:
    return Graph.from_pairs(dict(zip(nodes, range(len(nodes)), strict=True)), edges)


def _from_igraph(graph: Any) -> Converted:
    if graph.is_directed():
        raise _refuse_directed("graph.as_undirected()")

    def attribute(name: str) -> Iterable[Any]:
        return list(graph.vs[name]) if name in graph.vs.attributes() else [None] * graph.vcount()

    nodes = range(graph.vcount())
    return Converted(_from_numbered(nodes, graph.get_edgelist()), nodes, attribute)


def _from_rustworkx(graph: Any) -> Converted:
    def attribute(name: str) -> Iterable[Any]:
        for payload in graph.nodes():
            yield payload.get(name) if isinstance(payload, Mapping) else getattr(payload, name, None)

    nodes = list(graph.node_indices())
    return Converted(_from_numbered(nodes, graph.edge_list()), nodes, attribute)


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


def _from_pairs(edges: Iterable[Any]) -> Converted:
    if _may_be_matrix(edges):
        raise ValueError("these lists could be edges or a matrix: pass edges as tuples, or a SciPy matrix")
    positions: dict[Any, int] = {}
    return Converted(Graph.from_pairs(positions, edges), list(positions))


def as_file(graph: object) -> File | None:
    if isinstance(graph, str | os.PathLike):
        return File(graph)
    return graph if isinstance(graph, File) else None


def read(file: File, weight: bool | str, rounding: int | None) -> Converted:
    """With the file's own weights if `weight` is true, or the name of an attribute."""
    columns = None if file.columns is None else [str(column) for column in file.columns]
    if columns is not None and (len(columns) != 2 or isinstance(file.columns, str)):
        raise ValueError(f"columns must be a pair, not {file.columns!r}")
    attribute = weight if isinstance(weight, str) else None
    graph, notes, has_weights = Graph.read(replace(file, columns=columns), bool(weight), attribute, rounding)
    if weight and not has_weights:
        raise ValueError(f"{file.path} has no vertex weights: leave out `weight`, or pass a mapping")
    for note in notes:
        warnings.warn(f"{file.path}: {note}", stacklevel=2)
    return Converted(graph, graph.names())


def convert(graph: Any) -> Converted:
    if is_from(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_from(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if is_from(graph, "rustworkx", "PyGraph"):
        return _from_rustworkx(graph)
    if is_from(graph, "rustworkx", "PyDiGraph"):
        raise _refuse_directed("graph.to_undirected()")
    if is_from(graph, "numpy", "ndarray"):
        return Converted(*_arrays.from_array(graph))
    if is_from(graph, "pandas", "DataFrame"):
        return Converted(*_arrays.from_table(graph))
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return Converted(*_arrays.from_sparse(graph))
    if is_from(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return _from_pairs(graph)
    if isinstance(graph, Mapping | bytes) or not isinstance(graph, Iterable):
        raise TypeError(
            f"a {type(graph).__name__} is no graph: pass a NetworkX, igraph or rustworkx graph, a matrix, "
            "a list or table of edges, or a path"
        )
    return _from_pairs(graph)
