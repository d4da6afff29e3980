"""Graphs from NumPy, SciPy and pandas, with no loop in Python.

Those packages are imported here only once the user has passed one of their objects.
"""

from typing import Any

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


def from_sparse(matrix: Any) -> tuple[Graph, range]:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a sparse matrix must be square, not of shape {matrix.shape}")
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    _check_entries(rows.data)
    pattern = rows if rows.data.all() else rows != 0
    graph = Graph.from_rows(pattern.indptr.astype("u8").tobytes(), pattern.indices.astype("u4").tobytes())
    if graph is None:
        raise _asymmetry()
    return graph, range(matrix.shape[0])


def from_matrix(matrix: Any) -> tuple[Graph, range]:
    _check_entries(matrix)
    pattern = matrix != 0
    if (pattern != pattern.T).any():
        raise _asymmetry()
    return _from_positions(len(matrix), *pattern.nonzero()), range(len(matrix))


def from_edges(edges: Any) -> tuple[Graph, list[Any]]:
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
    return _from_positions(len(nodes), ends[:, 0], ends[:, 1]), nodes.tolist()


def from_array(array: Any) -> tuple[Graph, range | list[Any]]:
    import numpy as np

    if np.ma.is_masked(array):
        raise ValueError("the array has masked entries: fill them first, as array.filled(0) does")
    array = np.asarray(array)
    if array.shape == (2, 2) and array.dtype.kind in "biuf":
        raise ValueError(
            "a 2 by 2 array could be two edges or a matrix: pass list(map(tuple, array)) for edges, "
            "or scipy.sparse.csr_array(array) for a matrix"
        )
    if array.ndim == 2 and array.shape[1] == 2:
        return from_edges(array)
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        return from_matrix(array)
    raise ValueError(
        f"an array of shape {array.shape} is neither a square matrix nor an edge on each row: "
        "pass array.T for an edge in each column, or array[:, :2] to leave out edge data"
    )


def _ends(table: Any) -> Any:
    """The two columns that hold the ends of the edges."""
    if len(table) == table.shape[1] and set(table.index) == set(table.columns):
        raise ValueError(
            "the table has the same labels for rows and columns, as a matrix has: pass "
            "networkx.from_pandas_adjacency(table), or title the columns of edges `source` and `target`"
        )
    titles = [str(title).lower() for title in table.columns]
    for pair in [("source", "target"), ("from", "to")]:
        if all(title in titles for title in pair):
            if any(titles.count(title) > 1 for title in pair):
                raise ValueError(f"two columns of the table are `{pair[0]}`, or `{pair[1]}`: drop one")
            return table.iloc[:, [titles.index(title) for title in pair]]
    if table.shape[1] != 2:
        raise ValueError(
            "the table has no columns `source` and `target`: pass table[[a, b]] with the ends of the "
            "edges, or table.to_numpy() for a matrix"
        )
    return table


def _has_number_as_text(first: Any, second: Any) -> bool:
    ones, others = set(first.unique()), set(second.unique())
    return len(set(map(str, ones)) & set(map(str, others))) > len(ones & others)


def from_table(table: Any) -> tuple[Graph, list[Any]]:
    import numpy as np

    table = _ends(table)
    if table.isna().any(axis=None):
        raise ValueError("an edge of the table has NaN as an end: pass table.dropna()")
    first, second = table.iloc[:, 0], table.iloc[:, 1]
    if first.dtype.kind != second.dtype.kind and _has_number_as_text(first, second):
        raise ValueError(
            "one end of the edges has numbers, and the other the same as text: give both one type"
        )
    # One array of two types would turn large integers into floats, and so merge nodes.
    is_plain = first.dtype == second.dtype and isinstance(first.dtype, np.dtype) and first.dtype.kind in "iuf"
    return from_edges(table.to_numpy() if is_plain else table.astype(object).to_numpy())
