"""What the functions return."""

import html
import reprlib
from dataclasses import dataclass, fields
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
        values = [(field.name, getattr(self, field.name)) for field in fields(self)]
        return [(name, _brief.repr(value)) for name, value in values if value is not None]

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{name}={text}' for name, text in self._rows())})"

    def _repr_html_(self) -> str:
        rows = (f"<tr><th>{name}</th><td>{html.escape(text)}</td></tr>" for name, text in self._rows())
        return f"<table>{''.join(rows)}</table>"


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
    """The maximal cliques that the proof lists."""
    complete: bool | None = None
    """There is no other."""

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
