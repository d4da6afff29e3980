import os
import subprocess
import sys

import networkx as nx
import pytest
from networkx.algorithms import approximation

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
    for name in ["find_cliques", "max_weight_clique", "node_clique_number", "large_clique_size"]:
        assert f"Using backend 'certiclique' for call to '{name}'" in run.stdout
