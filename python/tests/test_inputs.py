import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx
import scipy.sparse

import certiclique as cq

EDGES = [(3, 4), (0, 1), (1, 2), (0, 2), (2, 3), (1, 0), (4, 4)]
GRAPH = nx.empty_graph(5)
GRAPH.add_edges_from(EDGES)
MATRIX = nx.to_numpy_array(GRAPH)
COLUMNS = {"source": [u for u, _ in EDGES], "target": [v for _, v in EDGES]}


def in_rustworkx():
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(EDGES)
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        GRAPH,
        nx.MultiGraph(GRAPH),
        GRAPH.subgraph(range(5)),
        igraph.Graph(EDGES),
        in_rustworkx(),
        EDGES,
        GRAPH.edges,
        list(np.array(EDGES)),
        np.array(EDGES),
        np.array(EDGES, dtype=float),
        MATRIX,
        MATRIX != 0,
        scipy.sparse.csr_array(MATRIX),
        scipy.sparse.coo_matrix(MATRIX),
        scipy.sparse.dok_array(MATRIX),
        pd.DataFrame(EDGES),
        pl.DataFrame(EDGES, orient="row"),
        pl.LazyFrame(COLUMNS),
        pa.table(COLUMNS),
        COLUMNS,
        [{"source": u, "target": v, "note": "x"} for u, v in EDGES],
        nx.to_dict_of_lists(GRAPH),
        GRAPH.adj,
        np.where(MATRIX == 0, np.inf, MATRIX),
        scipy.sparse.csr_array(np.where(MATRIX == 0, np.inf, MATRIX)),
        pd.DataFrame([(9, *edge) for edge in EDGES], columns=["id", "Source", "Target"]),
    ],
)
def test_every_kind_of_graph(graph):
    assert sorted(cq.max_clique(graph).nodes) == [0, 1, 2]
    assert sorted(cq.max_clique(graph, weight=np.array([1, 1, 1, 2, 5])).nodes) == [3, 4]
    assert cq.max_clique(graph, weight={0: 0.1, 1: 0.2, 2: 0.3, 3: 0.25, 4: -1}).weight == 0.6


def test_short_floats_in_a_series_and_huge_weights_are_exact():
    path = nx.path_graph(3)
    assert cq.max_clique(path, weight=pd.Series([0.1, 0.2, 0.7], dtype="f4")).weight == 0.9
    assert cq.max_clique(path, weight=[1e60, 2e60, 3e60]).weight == 5 * 10**60
    assert cq.max_clique(path, weight=[1e-60, 2e-60, 3e-60]).weight == 5e-60


def test_two_rows_of_an_array_are_two_edges():
    assert cq.max_independent_set(list(np.array([[0, 1], [1, 2]]))).nodes == [0, 2]


def test_nodes_are_the_users_own():
    nodes = [object(), object()]
    assert cq.max_clique([nodes]).nodes == nodes
    assert cq.max_clique(np.array([[-5, 10**12]])).nodes == [-5, 10**12]
    assert cq.max_clique(pd.DataFrame({"a": ["x"], "b": [2**60 + 1]})).nodes == ["x", 2**60 + 1]
    holed = in_rustworkx()
    holed.remove_node(0)
    assert sorted(map(sorted, cq.cliques(holed))) == [[1, 2], [2, 3], [3, 4]]


def test_stored_zeros_are_no_edges():
    matrix = scipy.sparse.csr_array(np.ones((3, 3)))
    matrix[0, 1] = matrix[1, 0] = 0
    assert cq.max_clique(matrix).size == 2
    assert matrix.nnz == 9


def test_files(tmp_path):
    table, weighted = tmp_path / "g.csv", tmp_path / "g.clq"
    table.write_text("when,a,b\n1,x,y\n2,y,z\n3,x,z\n")
    assert cq.max_clique(cq.File(table, columns=["a", "b"])).nodes == ["x", "y", "z"]
    weighted.write_text("p edge 3 1\nn 3 2.5\ne 1 2\n")
    assert cq.max_clique(weighted).nodes == [1, 2]
    assert cq.max_clique(str(weighted), weight=True).weight == 2.5
    with pytest.raises(ValueError, match="replace the graph"):
        cq.max_clique(weighted, proof=weighted)
    with pytest.raises(FileNotFoundError, match="absent"):
        cq.max_clique(tmp_path / "absent")


def test_rounding_is_stated():
    with pytest.warns(UserWarning, match="rounded to 16 digits"):
        assert cq.max_clique([(0, 1)], weight=[1000.5, 1e-30]).rounding == 16
    result = cq.max_clique([(0, 1)], weight=[0.26, 1.04], round_weights=1)
    assert (result.weight, result.rounding) == (1.3, 1)
    assert cq.max_clique([(0, 1)], weight=np.array([0.1, 0.2], dtype="f4")).rounding is None


@pytest.mark.parametrize(
    ("graph", "weight", "advice"),
    [
        (nx.DiGraph(EDGES), None, "to_undirected"),
        (igraph.Graph(EDGES, directed=True), None, "as_undirected"),
        (rustworkx.PyDiGraph(), None, "to_undirected"),
        (np.triu(MATRIX), None, "not symmetric"),
        (scipy.sparse.csr_array(np.triu(MATRIX)), None, "not symmetric"),
        (scipy.sparse.csr_array(np.tril(MATRIX)), None, "not symmetric"),
        (scipy.sparse.csr_array(np.roll(np.eye(4), 1, axis=1)), None, "not symmetric"),
        (MATRIX * np.nan, None, "NaN"),
        (np.array([[0, 1], [1, 0]]), None, "edges or a matrix"),
        ([[0, 1], [1, 0]], None, "edges or a matrix"),
        (np.array(EDGES).T, None, "array.T"),
        (MATRIX.tolist(), None, "pair of nodes"),
        (["ab"], None, "pair of nodes"),
        ([(1, float("nan"))], None, "nan as an end"),
        (pd.DataFrame({"a": [1, 2, 3], "b": [2, None, 1]}), None, "dropna"),
        (pd.DataFrame(MATRIX), None, "source"),
        ({1: 2}, None, "no graph"),
        ({1: {"colour": 0}, 2: {"colour": 1}}, None, "no graph"),
        (pd.DataFrame({"source": [1, "2", 3], "target": [2, 3, 1]}), None, "one type"),
        (pd.DataFrame({"source": [1, 2], "target": ["2", "3"]}, dtype="category"), None, "one type"),
        (pl.DataFrame({"source": [1, None], "target": [2, 3]}), None, "None as an end"),
        (np.arange(1, 6) * np.arange(1, 6)[:, None], None, "every pair"),
        (pd.DataFrame({"source": [0] * 9, "target": [0] * 8 + [1]}), None, "loops"),
        (nx.grid_2d_graph(2, 2).nodes, None, "no graph"),
        ([[0, 0.5], [0.5, 0]], None, "edges or a matrix"),
        (nx.to_pandas_adjacency(nx.complete_graph(["from", "to", "a"])), None, "as a matrix has"),
        (pd.DataFrame([(0, 9, 1)], columns=["source", "Source", "target"]), None, "drop one"),
        (pd.DataFrame({"source": [1, 2, 3], "target": ["2", "3", "1"]}), None, "one type"),
        ([(0, 1)], pd.Series([1, 1, 9]), "in no edge"),
        ([(0, 1)], pd.Series([1, 1, 9], index=[0, 1, 0]), "twice"),
        ([(0, 1)], pd.DataFrame([[5, 6]]), "no weights by node"),
        ([(0, 1)], {5, 6}, "no weights by node"),
        ([(0, 1)], [1, pd.NA], "node 1 must be a number"),
        (nx.Graph([(1, 0)]), [1, 2], "another order"),
        (GRAPH, "absent", "node 0 has no weight"),
        (GRAPH, [1, 2], "2 weights for 5 nodes"),
        (GRAPH, [1, 2, 3, 4, float("nan")], "must be a number"),
        ([("a", "b")], [1, 2], "pass a mapping"),
        ([("a", "b")], {"a": 1, "b": 1, "c": 9}, "in no edge"),
    ],
)
def test_bad_input_says_what_to_do(graph, weight, advice):
    with pytest.raises((ValueError, TypeError), match=advice):
        cq.max_clique(graph, weight=weight)
