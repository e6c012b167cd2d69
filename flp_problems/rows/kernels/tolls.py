"""The fines of a row for every place to which one block could move."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, kernel
from flp_problems.rows.fines import Fines, distance_amount
from flp_problems.rules.amounts import BEFORE


@kernel
def tolls(order: Array, start: int, stop: int, pitch: Array, fines: Fines, toll: Array) -> None:
    """Write the fine, up to a constant, with `order[start:stop]` at each place in each direction.

    O(1) for most rules, and O(n) for each rule of the block.
    """
    pairs, limits, off, unit, rates, _ = fines
    n, size = len(order), stop - start
    # With the block taken out, `rank` numbers the others from 0. Its own count down from -1.
    rank, x = np.empty(n, np.int64), np.empty(n)
    front, growth, ramps = np.empty(n), np.empty(n), np.empty((n + 1, 3))
    for turn in range(min(2, size)):
        head = tail = order[stop - 1 if turn else start]
        length = 0.0
        for k in range(size):
            i = order[stop - 1 - k if turn else start + k]
            length += pitch[tail, i] if k else 0.0
            rank[i], x[i], tail = -1 - k, length, i
        left, edge, shifted = -1, 0.0, 0.0
        for place in range(n - size + 1):
            toll[turn, place] = shifted
            for k in range(start, stop):
                i = order[k]
                toll[turn, place] += rates[i] * off[i, place - 1 - rank[i]]
            front[place] = edge + (pitch[left, head] if place else 0.0)
            if place < n - size:
                i = order[place if place < start else place + size]
                edge += pitch[left, i] if place else 0.0
                growth[place] = front[place] + length + pitch[tail, i] - edge
                shifted += rates[i] * (off[i, place] - off[i, place + size])
                rank[i], x[i], left = place, edge, i
        _bystanders(fines, rank, x, growth, ramps, toll[turn, : n - size + 1])
        for k in range(len(pairs)):
            kind, i, j = pairs[k, 0], pairs[k, 1], pairs[k, 2]
            a, b = rank[i], rank[j]
            if a >= 0 and b >= 0:
                continue
            for place in range(n - size + 1):
                here = x[i] + (front[place] if a < 0 else growth[place] if a >= place else 0.0)
                there = x[j] + (front[place] if b < 0 else growth[place] if b >= place else 0.0)
                if kind == BEFORE:
                    amount = 1.0 if here > there else 0.0
                else:
                    amount = distance_amount(kind, limits[k], abs(here - there), unit)
                toll[turn, place] += rates[n + k] * amount


@bare_kernel
def _bystanders(
    fines: Fines, rank: Array, x: Array, growth: Array, ramps: Array, toll: Array
) -> None:
    """Add the fines of the distance rules between facilities outside the block.

    Their distance grows only while the block is between them, and a broken rule's fine is linear in
    that growth. So a rule is three ranges of places, unless it holds at only some of those between.
    """
    pairs, limits, _, unit, rates, _ = fines
    places, least, most = len(toll), np.inf, -np.inf
    for place in range(1, places - 1):
        least, most = min(least, growth[place]), max(most, growth[place])
    for place in range(places + 1):
        ramps[place, 0] = ramps[place, 1] = ramps[place, 2] = 0.0
    for k in range(len(pairs)):
        kind, i, j, rate = pairs[k, 0], pairs[k, 1], pairs[k, 2], rates[len(rank) + k]
        if kind == BEFORE or rank[i] < 0 or rank[j] < 0:
            continue
        first, stop = min(rank[i], rank[j]) + 1, max(rank[i], rank[j]) + 1
        distance = abs(x[i] - x[j])
        outside = rate * distance_amount(kind, limits[k], distance, unit)
        _ramp(ramps, 0, first, outside, outside)
        _ramp(ramps, stop, places, outside, outside)
        low = rate * distance_amount(kind, limits[k], distance + least, unit)
        high = rate * distance_amount(kind, limits[k], distance + most, unit)
        if (low > 0) == (high > 0):
            _ramp(ramps, first, stop, low, high)
            continue
        for place in range(first, stop):
            toll[place] += rate * distance_amount(kind, limits[k], distance + growth[place], unit)
    count = low = high = 0.0
    for place in range(places):
        count, low, high = count + ramps[place, 0], low + ramps[place, 1], high + ramps[place, 2]
        if not count:
            # Rounding errors of high fines must not count against a place that keeps every rule.
            low = high = 0.0
        elif 0 < place < places - 1 and most > least:
            toll[place] += low + (high - low) * (growth[place] - least) / (most - least)
        else:
            toll[place] += low


@bare_kernel
def _ramp(ramps: Array, first: int, stop: int, low: float, high: float) -> None:
    """Note a range's fine, which is `low` at the least growth and `high` at the most."""
    if low > 0:
        for place, sign in ((first, 1.0), (stop, -1.0)):
            ramps[place, 0] += sign
            ramps[place, 1] += sign * low
            ramps[place, 2] += sign * high
