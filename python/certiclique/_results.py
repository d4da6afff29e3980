"""What the functions return."""

import html
import reprlib
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

_brief = reprlib.Repr()
_brief.maxlist = 30


def number(amount: str) -> int | float:
    """The solver writes an amount with a point, or a negative exponent, if some weight has a fraction."""
    return float(amount) if "." in amount or "e-" in amount else int(Decimal(amount))


@dataclass(frozen=True, repr=False)
class Result:
    """A clique, an independent set or a vertex cover, and what is known about the best one."""

    status: str
    """`optimal`; `bounded` after a time limit; or with `at_least`, `found` or `infeasible`."""
    size: int
    """The number of nodes."""
    weight: int | float
    """The sum of their weights, which is the size if there are none."""
    bound: int | float
    """No clique or independent set weighs more, and no cover less."""
    verified: bool
    """The verifier has accepted a proof of the status."""
    nodes: list[Any]
    """The graph's own nodes, in its order."""
    rounding: int | None = None
    """If the weights were rounded, the digits after the point that were kept. All of the above is then about
    the rounded weights."""
    upper_bound_verified: bool = False
    """The proof covers `bound` too. With `at_least` it may not."""

    def _rows(self) -> list[tuple[str, str]]:
        values = [(each.name, getattr(self, each.name)) for each in fields(self)]
        return [(name, _brief.repr(value)) for name, value in values if value is not None]

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{name}={text}' for name, text in self._rows())})"

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{html.escape(text)}</td></tr>" for name, text in self._rows())
        return f"<table>{''.join(rows)}</table>"


class Counts(dict[int, int]):
    """The number of cliques of each size, from 1 on. A size that has none is left out, and gives 0."""

    complete: bool = False
    """The counts are exact. After a time limit they are lower bounds."""
    verified: bool = False
    """The verifier has found them, from a proof."""

    def __missing__(self, size: int) -> int:
        return 0

    @property
    def total(self) -> int:
        return sum(self.values())


def counts_of(sizes: list[tuple[int, str]], complete: bool, verified: bool) -> Counts:
    counts = Counts((size, int(digits, 16)) for size, digits in sizes)
    counts.complete, counts.verified = complete, verified
    return counts


@dataclass(frozen=True)
class Verdict:
    """What a stored proof establishes. A proof that does not hold raises `ProofRejected` instead."""

    verified: bool
    """The proof concludes something about the graph. Otherwise its steps hold, but it claims nothing."""
    text: str
    """The verdict as VeriPB words it."""
    weight: int | float | None = None
    """Some clique has this weight, or size, or more."""
    bound: int | float | None = None
    """No clique has more."""
    count: int | None = None
    """The cliques that the proof lists or counts."""
    complete: bool | None = None
    """There is no other."""
    count_by_size: dict[int, int] | None = field(default=None, compare=False)
    """The same by size."""

    def __bool__(self) -> bool:
        return self.verified


@dataclass(frozen=True)
class Progress:
    """How far a run has come. Nothing has checked it. For a cover it is about the independent set outside."""

    seconds: float
    weight: int | float
    """The best weight or size so far."""
    bound: int | float | None
    searched: int
    """The nodes of the search tree."""
    cliques: int
    """The cliques that `cliques` has found."""

    def __str__(self) -> str:
        found = f"{self.cliques:,} cliques" if self.cliques else f"best {self.weight}, bound {self.bound}"
        return f"{self.seconds:.0f} s: {found}, {self.searched:,} nodes searched"
