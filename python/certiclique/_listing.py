"""Cliques as an iterator, and their counts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ._native import Listing, count
from ._options import Path, ProgressOption, Reporter, Run, check_whole, decimal_text, reporting
from ._problem import Problem, Source, prepare
from ._results import Counts, counts_of
from ._weights import Weight
from ._where import Where


class Cliques(Iterator[list[Any]]):
    """A running search for cliques. Closing or dropping it ends the search and its threads."""

    def __init__(self, listing: Listing, problem: Problem, progress: ProgressOption) -> None:
        self._listing = listing
        self._nodes = list(problem.nodes)
        self._reporter = Reporter(progress) if progress else None
        self._waiting: list[list[Any]] = []
        self.rounding = problem.rounding
        """As in `Result`."""

    def __next__(self) -> list[Any]:
        while not self._waiting:
            batch = self._listing.next_batch(self._nodes, self._reporter)
            if batch is None:
                self.close()
                raise StopIteration
            batch.reverse()
            self._waiting = batch
        return self._waiting.pop()

    @property
    def complete(self) -> bool:
        """The iterator has ended, and no limit has cut the list short."""
        return self._listing.outcome is not None and self._listing.outcome[0]

    @property
    def verified(self) -> bool:
        """The iterator has ended, and the verifier has accepted a proof of the list and of `complete`."""
        return self._listing.outcome is not None and self._listing.outcome[1]

    def close(self) -> None:
        """End the search. If it has not finished, no proof is written."""
        self._listing.close()
        self._waiting = []
        if self._reporter:
            self._reporter.finish()

    def __enter__(self) -> "Cliques":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Cliques(complete={self.complete}, verified={self.verified})"


def cliques(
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
    maximum: bool = False,
    size: int | None = None,
    containing: Iterable[Any] = (),
    limit: int | None = None,
    complement: bool = False,
    compact: bool = False,
    round_weights: int | None = None,
    progress: ProgressOption = False,
) -> Cliques:
    """Iterate over the maximal cliques, each a list of nodes, in the same order on every run.

    With `check`, each clique is checked before it comes, and at the end so is that none is missing. The
    options that are not named below are those of `max_clique`.

    Args:
        at_least: Only the cliques of this size or weight, or more.
        maximum: Only the largest or heaviest.
        size: All cliques of exactly this many nodes instead, maximal or not. Their `proof` must be `compact`.
        containing: Only those with all of these nodes.
        limit: At most this many.
        complement: The maximal independent sets instead.
    """
    if limit is not None:
        check_whole("limit", limit, 0)
    run = Run(check, proof, compact, time_limit, threads, decimal_text(at_least), size)
    source = Source(graph, where, vertices, columns)
    problem = prepare(source, weight, round_weights, power, complement, proof)
    return Cliques(
        Listing(problem.graph, run, problem.positions(containing), maximum, limit), problem, progress
    )


def count_cliques(
    graph: Any,
    *,
    size: int | None = None,
    where: Where = None,
    vertices: Any = None,
    columns: Sequence[str | int] | None = None,
    check: bool = True,
    proof: Path | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    power: int = 1,
    containing: Iterable[Any] = (),
    complement: bool = False,
    compact: bool = True,
    progress: ProgressOption = False,
) -> Counts:
    """Count the cliques of each size, maximal or not, without listing them.

    >>> count_cliques([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")])
    {1: 4, 2: 4, 3: 1}

    The options are those of `cliques`. With `complement`, the counts are the coefficients of the independence
    polynomial after its constant 1. A `proof` is always compact.
    """
    run = Run(check, proof, compact, time_limit, threads, size=size)
    problem = prepare(Source(graph, where, vertices, columns), None, None, power, complement, proof)
    with reporting(progress) as reporter:
        return counts_of(*count(problem.graph, run, problem.positions(containing), reporter))
