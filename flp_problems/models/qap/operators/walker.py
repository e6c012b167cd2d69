"""Drives the kernels in short stretches, and gives up between two if the meter expires."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter
from flp_problems.models.qap.cost.terms import Terms, rows
from flp_problems.models.qap.kernels import annealing, blocks, prices, tabu
from flp_problems.models.qap.kernels.tabu import Swaps
from flp_problems.rules.amounts import Pairs

WORK_PER_CALL = 10_000_000


def stretches(total: int, work: float, meter: Meter) -> Iterator[tuple[int, int]]:
    """Ranges that cover `total` steps of `work` operations each, until the meter expires."""
    length = max(1, int(WORK_PER_CALL / max(1, work)))
    for first in range(0, total, length):
        if meter.expired():
            return
        yield first, min(total, first + length)


def crowding(pairs: Pairs) -> int:
    """About how many times the work of pricing a swap grows by the rules of its facilities."""
    return 1 + len(pairs.of) // (len(pairs.starts) - 1)


class Walker:
    """A search from `at`. `surroundings`, if given, prices its start within a larger instance."""

    def __init__(
        self,
        at: Array,
        terms: Terms,
        fines: prices.Fines | None,
        rng: Generator,
        meter: Meter,
        surroundings: tuple[Terms, Array] | None = None,
    ) -> None:
        self.count, self.size = count, size = terms.facilities, len(at)
        self.pairs = count * (2 * size - count - 1) // 2
        self.rng, self.meter, self.best = rng, meter, np.array(at, np.int64)
        shapes = (size, size), (len(terms.flows), size), (len(terms.flows), size)
        table, pull, shift = (rows(shape, terms.flows.dtype) for shape in shapes)
        self.walk = prices.Walk(
            self.best.copy(), self.best, np.zeros(2), table, pull, shift, stream(rng)
        )
        self._context = self.walk, terms, fines
        self._crowding = crowding(fines.pairs) if fines else 1
        whole, everyone = surroundings or (terms, self.best)
        for first, stop in self._stretches(count, size * whole.facilities):
            prices.fill_prices(table, whole, fines, everyone, first, stop)

    def _stretches(self, total: int, work: float) -> Iterator[tuple[int, int]]:
        return stretches(total, work * self._crowding, self.meter)

    def typical_change(self) -> float:
        """The scale of a temperature."""
        return annealing.typical_change(*self._context)

    def anneal(self, sweeps: int, hot: float, cold: float, negligible: float) -> None:
        """Offer every swap `sweeps` times, cooling geometrically."""
        turns = sweeps * self.count if hot > 0 else 0
        for first, stop in self._stretches(turns, self.pairs * self.size / 20):
            start, end = (hot * (cold / hot) ** (turn / turns) for turn in (first, stop))
            annealing.anneal(*self._context, first, stop, start, end, negligible)
            self.meter.moves += (stop - first) * self.pairs // self.count

    def tabu(self, iterations: int, tenure: float) -> None:
        """Search on by tabu search, with bans of up to `tenure` iterations per location."""
        swaps = self.swap_table()
        # Once the meter has expired there are no stretches, so an unfinished table is never read.
        for first, stop in self._stretches(iterations, 3 * self.pairs + 30 * self.size):
            tabu.tabu(*self._context, swaps, stop - first, tenure * self.size)
            self.meter.moves += (stop - first) * self.pairs

    def go_to(self, goal: Array) -> None:
        """Go on from another assignment."""
        for first, stop in self._stretches(self.count, self.pairs):
            prices.go_to(*self._context, goal, first, stop)

    def exchange(self, pairs: Array, temperatures: Array) -> Array:
        """Try exchanging the two blocks in each row of `pairs`. Returns the price of each."""
        size, dtype, changes = pairs.shape[1], self.walk.prices.dtype, np.zeros(len(pairs))
        numbers = (rows(shape, dtype) for shape in ((size, size), (size,), (size,)))
        trial = blocks.Trial(*np.zeros((3, size), np.int64), *numbers)
        for first, stop in self._stretches(len(pairs), size**3 + size * self.pairs / 10):
            part = (array[first:stop] for array in (pairs, temperatures, changes))
            blocks.exchange_blocks(*self._context, trial, *part)
            self.meter.moves += (stop - first) * size**2 // 4
        return changes

    def swap_table(self) -> Swaps:
        """The price of every swap, with none barred."""
        size, dtype = self.size, self.walk.prices.dtype
        changes = rows((self.count, size), dtype)
        never = np.inf if dtype.kind == "f" else np.iinfo(dtype).max
        barred, clock = np.zeros((size, size), np.int32), np.zeros(1, np.int64)
        swaps = Swaps(changes, rows((size,), dtype), rows((size,), dtype), barred, clock)
        for first, stop in self._stretches(size, 20 * size):
            np.fill_diagonal(changes[first:stop, first:], never)
            tabu.reprice(*self._context, swaps, first, stop)
        return swaps
