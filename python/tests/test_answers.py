import itertools
import math
import random
from collections import Counter

import networkx as nx
import pytest

import certiclique as cq


def random_graph(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(rng.randrange(22), rng.random(), seed=seed)
    graph = nx.relabel_nodes(graph, {v: rng.choice([v, f"n{v}", (v, "x")]) for v in graph})
    nx.set_node_attributes(graph, {v: rng.randrange(1, 30) for v in graph}, "w")
    return graph


def as_sets(cliques):
    cliques = list(map(frozenset, cliques))
    assert len(cliques) == len(set(cliques))
    return set(cliques)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("weight", [None, "w"])
def test_optima_agree_with_networkx(seed, weight):
    graph = random_graph(seed)
    other = nx.complement(graph)
    other.add_nodes_from(graph.nodes(data=True))

    def total(nodes):
        return sum(graph.nodes[v]["w"] if weight else 1 for v in nodes)

    for solve, host in [(cq.max_clique, graph), (cq.max_independent_set, other)]:
        result, best = solve(graph, weight=weight), nx.max_weight_clique(host, weight)[1]
        assert (result.status, result.verified) == ("optimal", True)
        assert result.weight == result.bound == total(result.nodes) == best
        assert all(host.has_edge(u, v) for u, v in itertools.combinations(result.nodes, 2))
        assert solve(graph, weight=weight, at_least=best).status == "found"
        assert solve(graph, weight=weight, at_least=best + 1).status == "infeasible"
    cover = cq.min_vertex_cover(graph, weight=weight)
    assert cover.weight == cover.bound == total(cover.nodes) == total(graph) - best
    assert all(u in cover.nodes or v in cover.nodes for u, v in graph.edges)


@pytest.mark.parametrize("seed", range(40))
def test_lists_agree_with_networkx(seed):
    graph = random_graph(seed)
    expected, found = as_sets(nx.find_cliques(graph)), cq.cliques(graph)
    assert as_sets(found) == expected
    assert found.complete and found.verified
    assert as_sets(cq.cliques(graph, at_least=3, check=False)) == {c for c in expected if len(c) >= 3}
    largest = max(map(len, expected), default=0)
    assert as_sets(cq.cliques(graph, maximum=True)) == {c for c in expected if len(c) == largest}
    assert as_sets(cq.cliques(graph, power=2)) == as_sets(nx.find_cliques(nx.power(graph, 2)))
    for node in list(graph)[:1]:
        assert as_sets(cq.cliques(graph, containing=[node])) == {c for c in expected if node in c}


@pytest.mark.parametrize("seed", range(20))
def test_counts_and_lists_of_one_size_agree_with_networkx(seed):
    graph = random_graph(seed)
    every = list(nx.enumerate_all_cliques(graph))
    counts = cq.count_cliques(graph)
    assert counts == dict(Counter(map(len, every)))
    assert counts.complete and counts.verified and counts.total == len(every)
    triangles = as_sets(clique for clique in every if len(clique) == 3)
    assert as_sets(cq.cliques(graph, size=3)) == triangles
    assert cq.count_cliques(graph, size=3, check=False)[3] == len(triangles)


def test_counts_have_any_length_and_a_proof(tmp_path):
    graph, proof = nx.empty_graph(200), tmp_path / "p.cqp"
    counts = cq.count_cliques(graph, complement=True, proof=proof)
    assert counts == {size: math.comb(200, size) for size in range(1, 201)}
    verdict = cq.verify(graph, proof, complement=True, count=True)
    assert (verdict.count, verdict.complete, verdict.count_by_size) == (2**200 - 1, True, counts)
    with pytest.raises(cq.ProofRejected):
        cq.verify(graph, proof, complement=True, size=3)
    assert not cq.count_cliques(nx.gnp_random_graph(200, 0.9, seed=1), time_limit=0.05).complete


def test_a_limited_list_says_so():
    found = cq.cliques(nx.petersen_graph(), limit=4)
    assert len(list(found)) == 4
    assert found.verified and not found.complete


@pytest.mark.parametrize("name", ["p.pbp", "p.pbp.gz", "p.cqp"])
def test_stored_proofs_hold_for_their_graph_alone(tmp_path, name):
    graph, proof, compact = nx.karate_club_graph(), tmp_path / name, name.endswith("cqp")
    cq.max_clique(graph, proof=proof, compact=compact)
    verdict = cq.verify(graph, proof)
    assert (verdict.verified, verdict.weight, verdict.bound) == (True, 5, 5)
    with pytest.raises(cq.ProofRejected):
        cq.verify(nx.complete_graph(34), proof)
    cq.min_vertex_cover(graph, proof=proof, compact=compact)
    assert cq.verify(graph, proof, complement=True).bound == 20
    list(cq.cliques(graph, proof=proof, compact=compact))
    verdict = cq.verify(graph, proof, enumerate=True)
    assert (verdict.count, verdict.complete) == (36, True)


def test_results_print_briefly_and_as_text():
    result = cq.max_independent_set([(f"<{v}>", f"<{v}>") for v in range(500)])
    assert "size=500" in repr(result) and len(repr(result)) < 500
    assert "&lt;0&gt;" in result._repr_html_()
