"""The clock and move counter of one run, and ways to keep to its limit."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter as clock
from typing import Any

from flp_problems.core.arrays import Array

REPORT_INTERVAL = 0.2


class Meter:
    """Handed to any operator that has a parameter named `meter`.

    A local search adds its trials to `moves`, and returns what it has once `expired()` is true.
    """

    def __init__(self, limit: float = math.inf) -> None:
        self.moves = 0
        self.limit = limit
        self.interrupted = False
        self.report: Callable[[], None] | None = None
        self._origin: float | None = None
        self._next_report = REPORT_INTERVAL

    def start(self) -> None:
        """Start the clock, unless it is running."""
        if self._origin is None:
            self._origin = clock()

    def exclude(self, seconds: float) -> None:
        """Take time that was not spent searching off the clock."""
        if self._origin is not None:
            self._origin += seconds

    def __getstate__(self) -> dict[str, Any]:
        # A clock's readings mean nothing in another process, so a checkpoint holds the time spent.
        return vars(self) | {"_origin": None if self._origin is None else self.seconds}

    def __setstate__(self, state: dict[str, Any]) -> None:
        spent = state["_origin"]
        vars(self).update(state, _origin=None if spent is None else clock() - spent)

    @property
    def seconds(self) -> float:
        """Search time so far."""
        return 0.0 if self._origin is None else clock() - self._origin

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        return max(0.0, self.limit - self.seconds)

    def expired(self) -> bool:
        """Whether time is up or the user pressed Ctrl-C. Also keeps a progress display alive."""
        seconds = self.seconds
        if seconds >= self._next_report and self.report:
            self._next_report = seconds + REPORT_INTERVAL
            self.report()
        return self.interrupted or seconds >= self.limit


@contextmanager
def sparing(meter: Meter, seconds: float) -> Iterator[None]:
    """Bring any time limit forward for a while, so that `seconds` are left for what follows."""
    limit = meter.limit
    meter.limit -= seconds if limit < math.inf else 0
    try:
        yield
    finally:
        meter.limit = limit


def pieces(items: Array, size: float, meter: Meter) -> Iterator[Array]:
    """Views of `items`, `size` at a time, until time is up. The first is always given."""
    step = max(1, int(size))
    for first in range(0, len(items), step):
        if first and meter.expired():
            return
        yield items[first : first + step]
