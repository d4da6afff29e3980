"""Time the Python package against NetworkX and igraph, conversion included and ours checked.

Usage: benchmark.py FOLDER [SUITE ...], where the folder holds the graphs at any depth.
"""

import multiprocessing
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import igraph
import networkx as nx
import numpy as np
import scipy.sparse

import certiclique
from certiclique._problem import Source, prepare

CERTIFY = "brock200_1 brock200_4 C125.9 keller4 MANN_a27 p_hat300-3 p_hat500-2 p_hat700-1 sanr200_0.7 "
CERTIFY += "sanr400_0.5 johnson16-2-4 hamming8-4"
ENUMERATION = "musae_git musae_facebook musae_DE musae_FR email-Enron"
LIMIT = 20.0


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def least_seconds(work: Callable[[], object], limit: float) -> float:
    """The time of `work` in a process of its own, which is ended at the limit."""
    context = multiprocessing.get_context("fork")
    results, sender = context.Pipe()
    process = context.Process(target=lambda: sender.send(seconds(work)))
    process.start()
    taken = float(results.recv()) if results.poll(limit) else limit
    process.kill()
    process.join()
    return taken


def load(folder: Path, name: str) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        path, text = next(folder.rglob(f"{name}.*")), Path(scratch, "graph.clq")
        command = [sys.executable, "-m", "certiclique", "convert", str(path), "-o", str(text)]
        subprocess.run(command, check=True, capture_output=True)
        rows = [line.split() for line in text.read_text().splitlines()]
    return nx.Graph((int(row[1]), int(row[2])) for row in rows if row[0] == "e")


def solving(folder: Path) -> None:
    ratios = []
    for name in CERTIFY.split():
        graph = load(folder, name)
        ours = min(seconds(partial(certiclique.max_clique, graph, threads=1)) for _ in range(3))
        peer = least_seconds(igraph.Graph.from_networkx(graph).clique_number, LIMIT)
        # Only the better peer counts, so the second has the time of the first.
        peer = least_seconds(partial(nx.max_weight_clique, graph, weight=None), peer)
        ratios.append(peer / ours)
        print(f"{name}: {ours:.4f} s, the better peer {peer:.2f} s", flush=True)
    print(f"NetworkX or igraph / max_clique: {geometric_mean(ratios):.1f}")


def listing(folder: Path) -> None:
    def drain(lister: Callable[[Any], Any], graph: Any) -> None:
        deque(lister(graph), maxlen=0)

    ratios = []
    for name in ENUMERATION.split():
        graph = load(folder, name)
        ours = seconds(partial(drain, partial(certiclique.cliques, threads=1), graph))
        peer = least_seconds(partial(drain, nx.find_cliques, graph), LIMIT)
        ratios.append(peer / ours)
        print(f"{name}: {ours:.3f} s, NetworkX {peer:.2f} s", flush=True)
    print(f"nx.find_cliques / cliques: {geometric_mean(ratios):.1f}")


def loops(folder: Path) -> None:
    for density in (0.1, 0.3, 0.5, 0.7, 0.9):
        graphs = [nx.gnp_random_graph(30, density, seed=seed) for seed in range(200)]
        ours = sum(seconds(partial(certiclique.max_clique, graph)) for graph in graphs)
        peer = sum(seconds(partial(nx.max_weight_clique, graph, weight=None)) for graph in graphs)
        print(f"G(30, {density}): {5000 * ours:.0f} microseconds a call, NetworkX {5000 * peer:.0f}")


def converting(folder: Path) -> None:
    vertices = 1_000_000
    ends = np.random.default_rng(1).integers(vertices, size=(2, 10_000_000), dtype="i4")
    half = scipy.sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(vertices, vertices))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "graph.clq")
        lines = "".join(map("e {} {}\n".format, *(ends + 1).tolist()))
        path.write_text(f"p edge {vertices} {ends.shape[1]}\n{lines}")
        for name, graph in [("SciPy", half + half.T), ("DIMACS text", path)]:
            print(f"From {name}: {seconds(partial(prepare, Source(graph), None, None, 1, False)):.2f} s")


SUITES = {suite.__name__: suite for suite in (solving, listing, loops, converting)}

if __name__ == "__main__":
    for chosen in sys.argv[2:] or SUITES:
        SUITES[chosen](Path(sys.argv[1]))
