import gc
import os
import subprocess
import sys
import weakref

import networkx as nx
import pytest
from networkx.algorithms import approximation

pytestmark = pytest.mark.filterwarnings("error")

BACKEND = {"backend": "certiclique"}


@pytest.mark.parametrize("seed", range(10))
def test_answers_are_exact(seed):
    graph = nx.gnp_random_graph(25, 0.5, seed=seed)
    size = nx.max_weight_clique(graph, None)[1]
    assert nx.max_weight_clique(graph, None, **BACKEND)[1] == size
    assert len(approximation.max_clique(graph, **BACKEND)) == size
    assert approximation.large_clique_size(graph, **BACKEND) == size
    assert len(approximation.maximum_independent_set(nx.complement(graph), **BACKEND)) == size
    assert nx.node_clique_number(graph, **BACKEND) == nx.node_clique_number(graph)


@pytest.mark.parametrize(("size", "density"), [(0, 0), (12, 0.3), (80, 0.2), (55, 0.85)])
def test_clique_numbers_of_all_nodes_and_of_some(size, density):
    graph = nx.gnp_random_graph(size, density, seed=1)
    graph.add_edges_from((node, node) for node in list(graph)[:2])
    expected = nx.node_clique_number(graph)
    assert nx.node_clique_number(graph, **BACKEND) == expected
    some = list(graph)[::5]
    assert nx.node_clique_number(graph, some, **BACKEND) == {node: expected[node] for node in some}


@pytest.mark.parametrize("size", [0, 1, 14])
def test_all_cliques_come_by_rising_size(size):
    graph = nx.gnp_random_graph(size, 0.6, seed=1)
    found = list(nx.enumerate_all_cliques(graph, **BACKEND))
    assert sorted(found, key=len) == found
    assert sorted(found) == sorted(nx.enumerate_all_cliques(graph))


def test_weightless_and_unknown_nodes_are_treated_as_networkx_does():
    graph = nx.complete_graph(3)
    nx.set_node_attributes(graph, {0: 0, 1: 2, 2: 0}, "weight")
    assert nx.max_weight_clique(graph, **BACKEND) == ([1], 2)
    for nodes, error in [([9], nx.NodeNotFound), (9, TypeError)]:
        for backend in ["networkx", "certiclique"]:
            with pytest.raises(error):
                nx.node_clique_number(graph, nodes, backend=backend)


def test_nothing_is_left_in_the_cache():
    graph = nx.path_graph(3)
    for _ in range(2):
        nx.find_cliques(graph, **BACKEND)
        approximation.max_clique(graph, **BACKEND)
    assert not graph.__networkx_cache__["backends"]
    gc.disable()
    try:
        reference = weakref.ref(graph)
        del graph
        assert reference() is None
    finally:
        gc.enable()


def test_priority_leaves_a_large_approximation_to_networkx():
    graph = nx.gnp_random_graph(120, 0.9, seed=1)
    with nx.config.backend_priority(algos=["certiclique"]):
        by_priority = approximation.large_clique_size(graph)
    assert by_priority == approximation.large_clique_size(graph)
    assert by_priority < approximation.large_clique_size(graph, **BACKEND)


def test_what_cannot_be_done_is_declined():
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, 2**70, "weight")
    with pytest.raises(NotImplementedError):
        nx.max_weight_clique(graph, **BACKEND)
    with pytest.raises(NotImplementedError):
        nx.node_clique_number(graph, cliques=[[0, 1]], **BACKEND)


def test_the_clique_tests_of_networkx_pass(tmp_path):
    modules = ["tests.test_clique", "tests.test_max_weight_clique", "approximation.tests.test_clique"]
    # NetworkX's own switch for this needs an entry point that its wheels lack, so this goes by priority.
    environment = {**os.environ, "NETWORKX_BACKEND_PRIORITY": "certiclique"}
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-rP",
        "--log-level=DEBUG",
        "-p",
        "no:cacheprovider",
        "--pyargs",
    ]
    command += [f"networkx.algorithms.{module}" for module in modules]
    run = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-3000:]
    for name in [
        "enumerate_all_cliques",
        "find_cliques",
        "max_weight_clique",
        "node_clique_number",
        "large_clique_size",
    ]:
        assert f"Using backend 'certiclique' for call to '{name}'" in run.stdout
