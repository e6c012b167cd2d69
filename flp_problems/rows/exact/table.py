"""The least cost of finishing a row, for every set of facilities that could start it.

Flow across the cut after a set pays for the left part of the next facility, and flow across the
next cut for its right part. So that price depends on the set, and not on the order within it.
The table keeps the rules before, adjacent, at and not-at. It leaves out apart, near and far, and
what a gap owes to the particular neighbours, so with any of those it is a lower bound.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, summing_kernel
from flp_problems.core.meter import Meter
from flp_problems.rows.pricing import RowPricing
from flp_problems.rows.zoning import ADJACENT

SETS_PER_CALL = 2**18
# A cut found by subtraction carries the rounding error of the larger one. While neither part of a
# facility dwarfs the other, that error is small beside what the larger cut itself pays.
MOST_LOPSIDED = 4


class Parts(NamedTuple):
    """`pitch[i, j]` is `right[i] + rest[i, j] + left[j]`, and no `rest` is negative.

    `widest[j]` is the most that can lie between the right part of a neighbour and j's centre.
    """

    left: Array
    right: Array
    rest: Array
    widest: Array


class Charges(NamedTuple):
    """One objective. `halves[0, a] + halves[1, b]` is each facility's weight to the set (b, a)."""

    halves: Array
    degrees: Array
    installation: Array


class Gates(NamedTuple):
    """Sets as bits: who may stand at each place, and, by halves, a set's partners and followers."""

    admitted: Array
    partners: Array
    followers: Array


def parts_of(problem: RowPricing[Any]) -> Parts:
    """Split the distances between neighbours, leaving as little as possible to `rest`."""
    everyone, half = np.arange(problem.genome_length), problem.lengths / 2
    gaps = problem.gap(everyone[:, None], everyone) + np.zeros((len(half), len(half)))
    np.fill_diagonal(gaps, gaps.max())
    before = (gaps - gaps.min(axis=1)[:, None] / 2).min(axis=0)
    after = (gaps - before).min(axis=1)
    after = np.minimum(after, MOST_LOPSIDED * (half + before))
    before = np.minimum(before, MOST_LOPSIDED * (half + after))
    rest = np.maximum(0, gaps - before - after[:, None])
    np.fill_diagonal(rest, 0)
    return Parts(half + before, half + after, rest, half + before + rest.max(axis=0))


def by_halves(rows: Array, join: np.ufunc = np.add) -> Array:
    """The rows of each subset joined: of the lower half of them, and of the upper half."""
    size = (len(rows) + 1) // 2
    joined = np.zeros((2, 2**size, *rows.shape[1:]), rows.dtype)
    for k, row in enumerate(rows):
        half, count = joined[k // size], 2 ** (k % size)
        half[count : 2 * count] = join(half[:count], row)
    return joined


def charges_of(weights: Array, installation: Array) -> Charges:
    """One objective in the form that the table reads."""
    return Charges(by_halves(weights), weights.sum(axis=1), installation.T.copy())


def gates_of(problem: RowPricing[Any], before: Iterable[tuple[int, int]] = ()) -> Gates:
    """The row's rules, and some more pairs whose first must come `before` the second."""
    bits = 1 << np.arange(problem.genome_length)
    followers = np.zeros_like(bits)
    for first, second in [*before, *(entry[2:] for entry in problem.rulebook.of("before"))]:
        followers[first] |= bits[second]
    partners = (problem.zoning.rule == ADJACENT) @ bits
    joined = (by_halves(sets, np.bitwise_or) for sets in (partners, followers))
    return Gates(bits @ problem.rulebook.allowed, *joined)


@bare_kernel
def choices(members: int, placed: int, gates: Gates) -> int:
    """The facilities that may follow a set of `placed`. A partner that is missing must be next."""
    admitted, partners, followers = gates
    shift, mask = (len(admitted) + 1) // 2, partners.shape[1] - 1
    others = (1 << len(admitted)) - 1 - members
    waiting = followers[0, others & mask] | followers[1, others >> shift]
    missing = (partners[0, members & mask] | partners[1, members >> shift]) & others
    if waiting & members or missing & (missing - 1):
        return 0
    return (missing if missing else others) & admitted[placed] & ~waiting


@summing_kernel
def _fill(
    table: Array, parts: Parts, charges: Charges, gates: Gates, fewest: int, start: int, stop: int
) -> None:
    """Fill `table[start:stop]` from its end. O(n) per set."""
    left, right, _, widest = parts
    halves, degrees, installation = charges
    n, mask = len(left), halves.shape[1] - 1
    placed = 0
    for k in range(n):
        placed += stop >> k & 1
    for members in range(stop - 1, start - 1, -1):
        # Counting down clears the lowest bit that was set, and sets all below it.
        placed, k = placed - 1, 0
        while members >> k & 1:
            placed, k = placed + 1, k + 1
        free = choices(members, placed, gates) if placed >= fewest else 0
        value = np.inf
        if free:
            a, b, cut = members & mask, members >> (n + 1) // 2, 0.0
            for k in range(n):
                cut += (~members >> k & 1) * (halves[0, a, k] + halves[1, b, k])
            for k in range(n):
                if free >> k & 1:
                    after = cut + degrees[k] - 2 * (halves[0, a, k] + halves[1, b, k])
                    price = cut * (left[k] if cut >= 0 else widest[k]) + after * right[k]
                    value = min(value, table[members | 1 << k] + price + installation[placed, k])
        table[members] = value


def filled(
    parts: Parts, charges: Charges, gates: Gates, meter: Meter, table: Array, fewest: int = 0
) -> bool:
    """Whether there was time to fill the table. Sets of under `fewest` get an infinite cost."""
    table[-1] = 0
    for stop in range(len(table) - 1, 0, -SETS_PER_CALL):
        if meter.expired():
            return False
        start = max(0, stop - SETS_PER_CALL)
        _fill(table, parts, charges, gates, fewest, start, stop)
        meter.moves += stop - start
    return True


def finish(table: Array, members: int, parts: Parts, weights: Array) -> list[int]:
    """The best order of the facilities that a set lacks, in a row with no rules and no `rest`."""
    order: list[int] = []
    while members < len(table) - 1:
        inside = members >> np.arange(len(weights)) & 1
        inner, free = weights @ inside, np.flatnonzero(1 - inside)
        cut = inner[free].sum()
        prices = cut * parts.left + (cut + weights.sum(axis=1) - 2 * inner) * parts.right
        order.append(int(free[np.argmin(table[members | 1 << free] + prices[free])]))
        members |= 1 << order[-1]
    return order
