"""The options of a run, checked, and its reports of progress."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from ._results import Progress, number

Path: TypeAlias = str | os.PathLike[str]
ProgressOption: TypeAlias = bool | Callable[[Progress], object]


@dataclass
class Run:
    """The native module reads these fields. `at_least` is decimal text."""

    check: bool = True
    proof: Path | None = None
    compact: bool = False
    time_limit: float | None = None
    threads: int | None = None
    at_least: str | None = None
    size: int | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None and not self.time_limit >= 0:
            raise ValueError(f"time_limit must be a number of seconds, not {self.time_limit}")
        if self.threads is not None:
            check_whole("threads", self.threads, 1)
        if self.size is not None:
            check_whole("size", self.size, 1)
        if self.proof is not None and not isinstance(self.proof, str | os.PathLike):
            raise TypeError(f"proof must be the path of a file, not {self.proof!r}")
        # The file is opened on another thread, maybe after the caller has changed folders.
        if self.proof is not None and os.fspath(self.proof) not in ("-", ""):
            self.proof = os.path.join(os.getcwd(), self.proof)


def check_whole(option: str, value: int, least: int) -> None:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{option} must be an integer, not {value!r}")
    if value < least:
        raise ValueError(f"{option} must be {least} or more, not {value}")


def decimal_text(amount: float | None) -> str | None:
    return None if amount is None else str(amount)


class Reporter:
    """Hands progress to the user's function, or once a second to standard error."""

    def __init__(self, option: ProgressOption) -> None:
        self._option = option
        self._began = time.monotonic()
        self._shown_second = 0

    def __call__(self, weight: str, bound: str | None, searched: int, cliques: int) -> None:
        seconds = time.monotonic() - self._began
        now = Progress(seconds, number(weight), None if bound is None else number(bound), searched, cliques)
        if callable(self._option):
            self._option(now)
        elif int(seconds) > self._shown_second:
            self._shown_second = int(seconds)
            print(f"\r{now!s:<70}", end="", file=sys.stderr, flush=True)

    def finish(self) -> None:
        if self._shown_second:
            self._shown_second = 0
            print(file=sys.stderr)


@contextmanager
def reporting(option: ProgressOption) -> Iterator[Reporter | None]:
    """A reporter for the length of one call, if progress is wanted."""
    reporter = Reporter(option) if option else None
    try:
        yield reporter
    finally:
        if reporter:
            reporter.finish()
