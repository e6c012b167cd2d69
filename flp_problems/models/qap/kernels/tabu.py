"""Tabu search over swaps, with every swap's price kept in a table."""

from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, uniform
from flp_problems.models.qap.cost.terms import LANES, Terms
from flp_problems.models.qap.kernels.inner import inner_kernel
from flp_problems.models.qap.kernels.lanes import lesser, load, minus, plus, repeated, store, times
from flp_problems.models.qap.kernels.prices import Fines, Walk, partner, swap, swap_price


class Swaps(NamedTuple):
    """`changes[i, j]` is the price of swapping i with a later j, and `least[j]` at most any of j's.

    The diagonal holds a price that is never chosen. Facility i may return to location b once
    `clock[0]` reaches `barred[i, b]`. `reach` is a walk's `shift` in the order of the facilities.
    """

    changes: Array
    least: Array
    reach: Array
    barred: Array
    clock: Array


@bare_kernel
def reprice(
    walk: Walk, terms: Terms, fines: Fines | None, swaps: Swaps, first: int, stop: int
) -> None:
    """Read the swaps of some facilities from the walk's prices. O(n) per facility."""
    for r in range(first, stop):
        _reprice(walk, terms, fines, swaps, r)


@inner_kernel
def _reprice(walk: Walk, terms: Terms, fines: Fines | None, swaps: Swaps, r: int) -> None:
    """Rewrite one facility's row and column of the table. O(n)."""
    changes, least, i = swaps.changes, swaps.least, np.uint64(r)
    lowest = changes[0, 0]
    for k in range(min(r, terms.facilities)):
        changes[k, i] = swap_price(walk, terms, fines, r, k)
        lowest = min(lowest, changes[k, i])
    least[i] = lowest
    if r < terms.facilities:
        for k in range(r + 1, len(walk.at)):
            j = np.uint64(k)
            changes[i, j] = swap_price(walk, terms, fines, r, k)
            least[j] = min(least[j], changes[i, j])
        # The vectors along the diagonal take in some mirrored entries, which must not drift.
        first = r - r % LANES
        for k in range(first, min(first + LANES, terms.facilities)):
            changes[max(k, r), min(k, r)] = changes[min(k, r), max(k, r)]


@bare_kernel
def move(walk: Walk, terms: Terms, fines: Fines | None, swaps: Swaps, r: int, s: int) -> None:
    """Swap, and update the table: a pair that did not move changes by one product. O(n²)."""
    swap(walk, terms, fines, r, s)
    changes, least, reach, pull = swaps.changes, swaps.least, swaps.reach, walk.pull
    width = len(least)
    for t in range(len(pull)):
        for k in range(len(walk.at)):
            reach[k] = walk.shift[t, np.uint64(walk.at[k])]
        for j in range(0, width, LANES):
            flows, distances = load(pull, t * width + j), load(reach, j)
            lowest = repeated(changes, 0)
            for i in range(min(j + LANES, terms.facilities)):
                flow = minus(repeated(pull, t * width + i), flows)
                change = times(flow, minus(distances, repeated(reach, i)))
                change = plus(load(changes, i * width + j), change)
                store(changes, i * width + j, change)
                lowest = lesser(lowest, change)
            store(least, j, lowest)
    for i in (r, s):
        reprice(walk, terms, fines, swaps, i, i + 1)
        if fines is not None and i < terms.facilities:
            for k in range(fines.pairs.starts[i], fines.pairs.starts[i + 1]):
                j = partner(fines.pairs, fines.pairs.of[k], i)
                reprice(walk, terms, fines, swaps, j, j + 1)


@inner_kernel
def best_swap(walk: Walk, terms: Terms, swaps: Swaps) -> tuple[int, int]:
    """The best swap that does not send both facilities back, or that sets a record; or (0, 0).

    Only the columns whose `least` promises better are read, the most promising first.
    """
    at, changes, least, barred = walk.at, swaps.changes, swaps.least, swaps.barred
    record, now = walk.levels[1] - walk.levels[0], swaps.clock[0]
    never = changes[0, 0]
    lowest, r, s = never, 0, 0
    while True:
        promise = never
        for k in range(len(at)):
            promise = min(promise, least[k])
        if promise >= lowest:
            return r, s
        for j in range(len(at)):
            if least[j] == promise and promise < lowest:
                least[j] = never
                for i in range(min(j, terms.facilities)):
                    change = changes[i, j]
                    # Swaps that change nothing would fill the search's time on a plateau.
                    if change >= lowest or change == 0:
                        continue
                    if change < record or min(barred[i, at[j]], barred[j, at[i]]) <= now:
                        lowest, r, s = change, i, j


@bare_kernel
def tabu(
    walk: Walk, terms: Terms, fines: Fines | None, swaps: Swaps, iterations: int, tenure: float
) -> None:
    """Take the best allowed swap again and again. O(n²) per iteration."""
    for _ in range(iterations):
        r, s = best_swap(walk, terms, swaps)
        swaps.clock[0] += 1
        # Mostly short bans, which search closely, and a few long ones, which break cycles.
        for i in (r, s):
            swaps.barred[i, walk.at[i]] = (
                swaps.clock[0] + 2 + int(uniform(walk.state) ** 3 * tenure)
            )
        move(walk, terms, fines, swaps, r, s)
