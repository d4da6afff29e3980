"""The best clique, independent set and cover, and the check of a stored proof."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._options import Path, ProgressOption, Run, decimal_text, reporting
from ._problem import Problem, Source, prepare
from ._results import Result, Verdict, counts_of, number
from ._weights import Weight
from ._where import Where


def _solve(problem: Problem, run: Run, progress: ProgressOption, cover: bool = False) -> Result:
    with reporting(progress) as reporter:
        status, members, weight, bound, verified, proven = _native.solve(problem.graph, run, cover, reporter)
    if cover:
        members = sorted(set(range(len(problem.nodes))).difference(members))
    nodes = list(map(problem.nodes.__getitem__, members))
    return Result(
        status, len(nodes), number(weight), number(bound), verified, nodes, problem.rounding, proven
    )


def max_clique(
    graph: Any,
    *,
    where: Where = None,
    vertices: Any = None,
    columns: Sequence[str | int] | None = None,
    weight: Weight = None,
    check: bool = True,
    proof: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    power: int = 1,
    at_least: float | None = None,
    compact: bool = False,
    round_weights: int | None = None,
    progress: ProgressOption = False,
) -> Result:
    """Find a largest clique, or with `weight` a heaviest one.

    Args:
        graph: A NetworkX, igraph or rustworkx graph, a SciPy or NumPy matrix, a list or array of edges, a
            pandas, Polars or Arrow table, a list of records, a dict of neighbours, a path or a `File`.
        where: Keep the edges that pass a condition such as `"score>0.2"`, or all in a list. A matrix's
            entries are called `value`. The ends of a dropped edge stay nodes.
        vertices: All the nodes, with or without edges: a list or table, or with a file a path.
        columns: The two columns of a table with the ends of the edges. `"A+B"` makes a name of two.
        weight: The name of a node attribute, a mapping by node, or an array. True is a file's own weights.
        check: Have the verifier check a proof of the answer.
        proof: Write the proof to this file, as VeriPB text.
        time_limit: After this many seconds of search, return the best so far and a proven bound.
        threads: The default is one for each core.
        power: Join the nodes that are at most this far apart.
        at_least: Ask only for a clique of this size or weight, or a proof that there is none.
        compact: Write the proof in the compact form.
        round_weights: Round the weights to this many digits after the point.
        progress: True shows a line on standard error. A function is called with a `Progress`.

    Raises:
        ValueError, TypeError: The graph or its weights are malformed or ambiguous.
        ProofRejected: The check failed, which would be a bug.
    """
    run = Run(check, proof, compact, time_limit, threads, decimal_text(at_least))
    source = Source(graph, where, vertices, columns)
    return _solve(prepare(source, weight, round_weights, power, False, proof), run, progress)


def max_independent_set(
    graph: Any,
    *,
    where: Where = None,
    vertices: Any = None,
    columns: Sequence[str | int] | None = None,
    weight: Weight = None,
    check: bool = True,
    proof: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    power: int = 1,
    at_least: float | None = None,
    compact: bool = False,
    round_weights: int | None = None,
    progress: ProgressOption = False,
) -> Result:
    """Find a largest or heaviest set of nodes without an edge. The options are those of `max_clique`."""
    run = Run(check, proof, compact, time_limit, threads, decimal_text(at_least))
    source = Source(graph, where, vertices, columns)
    return _solve(prepare(source, weight, round_weights, power, True, proof), run, progress)


def min_vertex_cover(
    graph: Any,
    *,
    where: Where = None,
    vertices: Any = None,
    columns: Sequence[str | int] | None = None,
    weight: Weight = None,
    check: bool = True,
    proof: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    power: int = 1,
    compact: bool = False,
    round_weights: int | None = None,
    progress: ProgressOption = False,
) -> Result:
    """Find a smallest or lightest set of nodes that meets every edge. The options are those of `max_clique`.

    The result's `bound` is a lower one, and the proof is that of the independent set outside the cover.
    """
    run = Run(check, proof, compact, time_limit, threads)
    source = Source(graph, where, vertices, columns)
    return _solve(prepare(source, weight, round_weights, power, True, proof), run, progress, cover=True)


def verify(
    graph: Any,
    proof: Path,
    *,
    where: Where = None,
    vertices: Any = None,
    columns: Sequence[str | int] | None = None,
    weight: Weight = None,
    complement: bool = False,
    power: int = 1,
    at_least: float | None = None,
    enumerate: bool = False,
    count: bool = False,
    size: int | None = None,
    containing: Iterable[Any] = (),
    round_weights: int | None = None,
    threads: int | None = None,
) -> Verdict:
    """Check a stored proof, in either form, against a graph with its nodes in the same order.

    Give the options that the proof was made with: `complement` for an independent set or a cover, and
    `enumerate` for a list of `cliques`. In place of `maximum`, give their size or weight as `at_least`. For
    `count_cliques` give `count`, or the `size`.

    Raises:
        ProofRejected: The proof does not hold.
    """
    source = Source(graph, where, vertices, columns)
    problem = prepare(source, weight, round_weights, power, complement)
    members = problem.positions(containing)
    count = count or size is not None
    if members and not (enumerate or count):
        raise ValueError("`containing` is about a list of cliques: pass enumerate=True")
    run = Run(threads=threads, at_least=decimal_text(at_least), size=size)
    text, bounds, listed = _native.verify(
        problem.graph, os.fspath(proof), run, members if enumerate or count else None, count
    )
    if bounds:
        return Verdict(True, text, weight=number(bounds[0]), bound=number(bounds[1]))
    if listed:
        counts = counts_of(*listed, verified=True)
        return Verdict(True, text, count=counts.total, complete=counts.complete, count_by_size=counts)
    return Verdict(False, text)
