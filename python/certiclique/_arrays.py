"""Graphs from NumPy and SciPy, with no loop in Python.

Those packages are imported here only once the user has passed one of their objects.
"""

from collections.abc import Sequence
from typing import Any

from . import _where
from ._converted import Converted, is_from
from ._native import Graph

_MOST_VERTICES = 50_000_000


def _from_positions(vertices: int, sources: Any, targets: Any) -> Graph:
    if vertices > _MOST_VERTICES:
        raise ValueError(f"{vertices} vertices are past the limit of {_MOST_VERTICES}")
    return Graph.from_arrays(vertices, sources.astype("u4").tobytes(), targets.astype("u4").tobytes())


def _check_entries(entries: Any) -> None:
    if entries.dtype.kind not in "biuf":
        raise TypeError(f"a matrix must hold real numbers or booleans, not {entries.dtype}")
    if entries.dtype.kind == "f" and (entries != entries).any():
        raise ValueError("the matrix holds NaN: write 0 where there is no edge, as numpy.nan_to_num does")


def _asymmetry() -> ValueError:
    return ValueError(
        "the matrix is not symmetric: pass (A != 0) + (A != 0).T to join nodes that have an arc either way"
    )


def _passing_entries(where: Sequence[str], entries: Any) -> Any:
    """Which of a matrix's entries pass."""
    import numpy as np

    def values_of(subject: str) -> Any:
        if subject != "value":
            raise ValueError(f"this is a matrix, whose entries are called `value`, not `{subject}`")
        return entries

    return np.frombuffer(_where.passing(where, values_of), dtype=bool)


def _from_passing(vertices: int, sources: Any, targets: Any, passes: Any) -> Graph:
    """Either direction of a pair makes the edge."""
    import numpy as np

    arcs = sources.astype("u8") * np.uint64(vertices) + targets.astype("u8")
    reverse = targets[passes].astype("u8") * np.uint64(vertices) + sources[passes].astype("u8")
    one_way = np.setdiff1d(reverse, arcs[passes])
    _where.warn_of_disagreements(int(np.isin(one_way, arcs).sum()))
    return _from_positions(vertices, sources[passes], targets[passes])


def _is_edge(entries: Any) -> Any:
    """An infinite distance is the lack of an edge."""
    return (entries != 0) & (abs(entries) != float("inf")) if entries.dtype.kind == "f" else entries != 0


def from_sparse(matrix: Any, where: Sequence[str]) -> Converted:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a sparse matrix must be square, not of shape {matrix.shape}")
    rows, nodes = matrix.tocsr(), range(matrix.shape[0])
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    if where:
        stored = rows.tocoo()
        is_pair = stored.row != stored.col
        passes = _passing_entries(where, stored.data[is_pair])
        return Converted(_from_passing(len(nodes), stored.row[is_pair], stored.col[is_pair], passes), nodes)
    _check_entries(rows.data)
    pattern, is_edge = rows, _is_edge(rows.data)
    if not is_edge.all():
        pattern = rows.copy()
        pattern.data = is_edge
        pattern.eliminate_zeros()
    graph = Graph.from_rows(pattern.indptr.astype("u8").tobytes(), pattern.indices.astype("u4").tobytes())
    if graph is None:
        raise _asymmetry()
    return Converted(graph, nodes, scores=lambda: [("value", rows.data[is_edge].tolist())], is_guessed=True)


def from_matrix(matrix: Any, where: Sequence[str]) -> Converted:
    import numpy as np

    nodes, is_pair = range(len(matrix)), ~np.eye(len(matrix), dtype=bool)
    if where:
        # A triangle of zeros beside one of values stands for no values.
        has_value = (matrix != 0) & (matrix == matrix)
        if np.triu(has_value, 1).any() != np.tril(has_value, -1).any():
            is_pair = np.triu(is_pair) if np.triu(has_value, 1).any() else np.tril(is_pair)
        sources, targets = is_pair.nonzero()
        return Converted(
            _from_passing(len(nodes), sources, targets, _passing_entries(where, matrix[is_pair])), nodes
        )
    _check_entries(matrix)
    pattern = _is_edge(matrix)
    if (pattern != pattern.T).any():
        raise _asymmetry()
    graph = _from_positions(len(matrix), *pattern.nonzero())
    return Converted(graph, nodes, scores=lambda: [("value", matrix[is_pair].tolist())], is_guessed=True)


def from_edges(edges: Any, passes: bytes | None = None) -> tuple[Graph, list[Any]]:
    import numpy as np

    if edges.dtype.kind not in "iuf":
        positions: dict[Any, int] = {}
        # `tolist` would turn times into integers.
        pairs = map(tuple, edges) if edges.dtype.kind in "mM" else edges.tolist()
        return Graph.from_pairs(positions, pairs), list(positions)
    if edges.dtype.kind == "f" and not (np.isfinite(edges) & (edges == np.floor(edges))).all():
        raise ValueError("the edges hold NaN or fractions, which name no node: drop those rows")
    if edges.dtype.kind != "f" and edges.size and edges.min() >= 0 and edges.max() < 4 * edges.size:
        is_node = np.zeros(int(edges.max()) + 1, dtype=bool)
        is_node[edges] = True
        nodes, ends = is_node.nonzero()[0], (is_node.cumsum(dtype="u4") - 1)[edges]
    else:
        nodes, ends = np.unique(edges.ravel(), return_inverse=True)
        ends = ends.reshape(-1, 2)
    if passes is None:
        return _from_positions(len(nodes), ends[:, 0], ends[:, 1]), nodes.tolist()
    return _from_passing(
        len(nodes), ends[:, 0], ends[:, 1], np.frombuffer(passes, dtype=bool)
    ), nodes.tolist()


def are_plain_numbers(first: Any, second: Any) -> bool:
    """One array of two types would turn large integers into floats, and so merge nodes."""
    are_series = is_from(first, "pandas", "Series") and is_from(second, "pandas", "Series")
    is_plain = are_series and first.dtype == second.dtype and is_from(first.dtype, "numpy", "dtype")
    return bool(is_plain and first.dtype.kind in "iuf")


def from_columns(first: Any, second: Any, passes: bytes | None) -> tuple[Graph, list[Any]]:
    import numpy as np

    return from_edges(np.column_stack([first, second]), passes)


def from_array(array: Any, where: Sequence[str]) -> Converted:
    import numpy as np

    if np.ma.is_masked(array):
        raise ValueError("the array has masked entries: fill them first, as array.filled(0) does")
    array = np.asarray(array)
    if not where and array.shape == (2, 2) and array.dtype.kind in "biuf":
        raise ValueError(
            "a 2 by 2 array could be two edges or a matrix: pass list(map(tuple, array)) for edges, "
            "or scipy.sparse.csr_array(array) for a matrix"
        )
    if not where and array.ndim == 2 and array.shape[1] == 2:
        return Converted(*from_edges(array))
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        return from_matrix(array, where)
    raise ValueError(
        f"an array of shape {array.shape} is neither a square matrix nor an edge on each row: "
        "pass array.T for an edge in each column, or array[:, :2] to leave out edge data"
    )
