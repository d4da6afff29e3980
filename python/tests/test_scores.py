import itertools

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import certiclique as cq

pytestmark = pytest.mark.filterwarnings("error")

RELATED = {(0, 1): 0.5, (0, 2): 0.25, (1, 2): 0.26, (3, 4): 0.2}
ROWS = [(u, v, RELATED.get((u, v), 0.01)) for u, v in itertools.combinations(range(6), 2)]
TABLE = pd.DataFrame(ROWS, columns=["source", "target", "value"])
GRAPH = nx.from_pandas_edgelist(TABLE, edge_attr="value")
MATRIX = nx.to_numpy_array(GRAPH, weight="value")


@pytest.mark.parametrize(
    "graph",
    [
        TABLE,
        TABLE.astype({"value": "f4"}),
        TABLE.astype({"source": object}),
        pl.DataFrame(TABLE.to_dict("list")).cast({"value": pl.Float32}),
        pa.table(TABLE.astype({"value": "f4"})),
        TABLE.to_dict("records"),
        ROWS,
        GRAPH,
        GRAPH.adj,
        igraph.Graph.from_networkx(GRAPH),
        MATRIX,
        np.triu(MATRIX),
        pd.DataFrame(MATRIX),
        scipy.sparse.csr_array(MATRIX),
    ],
)
def test_where_keeps_the_edges_that_pass_and_all_nodes(graph):
    assert sorted(cq.max_clique(graph, where="value>0.2").nodes) == [0, 1, 2]
    assert cq.max_independent_set(graph, where="value>0.2").size == 4
    assert cq.max_independent_set(graph, where="value>=0.2").size == 3
    assert cq.max_clique(graph, where=["value>0.1", "value<0.3"]).size == 2
    assert cq.max_clique(graph, where="value<0.1").size == 3


def test_an_ignored_score_is_refused_or_warned_of():
    with pytest.raises(ValueError, match="where="):
        cq.max_clique(TABLE)
    with pytest.warns(UserWarning, match="every pair"):
        assert cq.max_clique(GRAPH).size == 6
    assert cq.max_clique(TABLE[["source", "target"]]).size == 6
    assert cq.max_clique(np.ones((6, 6))).size == 6


def test_either_direction_makes_the_edge():
    for graph in [np.array([[0, 0.9], [0.1, 0]]), [("a", "b", 0.9), ("b", "a", 0.1)]]:
        with pytest.warns(UserWarning, match="disagree on 1"):
            assert cq.max_clique(graph, where="value>0.5").size == 2


def test_vertices_and_names_of_two_columns(tmp_path):
    table = pd.DataFrame({"f1": ["a", "a"], "i1": [1, 2], "f2": ["a", "b"], "i2": [2, 1]})
    assert cq.max_independent_set(table, columns=["f1+i1", "f2+i2"]).nodes == [("a", 1), ("b", 1)]
    assert cq.max_independent_set([("a", "b")], vertices=pl.DataFrame({"name": ["c", "b", "a"]})).size == 2
    assert cq.max_clique(MATRIX, where="value>0.2", vertices=list("uvwxyz")).nodes == list("uvw")
    with pytest.raises(ValueError, match="node 'b', which `vertices` lacks"):
        cq.max_clique([("a", "b")], vertices=["a"])
    path = tmp_path / "scores.csv"
    TABLE.to_csv(path, index=False)
    assert cq.max_independent_set(path, where="value>0.2", vertices=range(8)).size == 6
    assert cq.max_clique(cq.File(path, where="value>0.2")).nodes == [0, 1, 2]


def test_two_rows_of_polars_are_two_edges():
    assert cq.max_independent_set(pl.DataFrame({"a": [1, 2], "b": [2, 3]})).nodes == [1, 3]


def test_a_loop_is_warned_of_in_a_cover():
    with pytest.warns(UserWarning, match="vertex cover would have to include"):
        assert cq.min_vertex_cover(nx.Graph([(1, 2), (2, 2)])).size == 1
