"""Keeping the edges that pass the conditions of `where`."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from ._converted import is_from, warn
from ._native import Condition

Where: TypeAlias = str | Iterable[str] | None

_FAILS, _PASSES, _MISSING = range(3)


def texts(where: Where) -> list[str]:
    listed = [where] if isinstance(where, str) else [] if where is None else list(where)
    if not all(isinstance(text, str) for text in listed):
        raise TypeError("where must be a condition such as 'score>0.5', or a list of them")
    return listed


def _as_printed(values: Any) -> Any:
    """A short float counts as the decimal that it prints as, so it must not be widened first."""
    if is_from(values, "pandas", "Series") and values.dtype.kind == "f":
        values = values.to_numpy(dtype=f"f{values.dtype.itemsize}", na_value=float("nan"))
    if not is_from(values, "numpy", "ndarray"):
        return values
    return (
        values.tolist()
        if values.dtype.kind in "biuO" or values.dtype == "f8"
        else values.astype(str).tolist()
    )


def passing(where: Sequence[str], values_of: Callable[[str], Any]) -> bytes:
    """For each pair, 1 if it passes all conditions and else 0. `values_of` gives a subject's values."""
    outcomes = [
        condition.outcomes(_as_printed(values_of(condition.subject))) for condition in map(Condition, where)
    ]
    combined = outcomes[0]
    for other in outcomes[1:]:
        combined = bytes(a and b and max(a, b) for a, b in zip(combined, other, strict=True))
    if missing := combined.count(_MISSING):
        warn(f"pairs whose tested value is missing give no edge: {missing}")
    if combined and _PASSES not in combined:
        warn("no pair passes `where`, so the graph has no edges")
    return combined.replace(bytes([_MISSING]), bytes([_FAILS]))


def warn_of_disagreements(count: int) -> None:
    if count:
        warn(f"the two directions disagree on {count} of the pairs, and either makes the edge")


def kept(pairs: Sequence[tuple[Any, Any]], passes: bytes) -> list[tuple[Any, Any]]:
    edges = [pair for pair, is_kept in zip(pairs, passes, strict=True) if is_kept]
    one_way = {(v, u) for u, v in edges}.difference(edges)
    warn_of_disagreements(len(one_way.intersection(pairs)))
    return edges
