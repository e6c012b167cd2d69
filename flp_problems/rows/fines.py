"""The rules of a row other than adjacent and apart, as amounts with a rate of fine each."""

from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import kernel
from flp_problems.rules.amounts import BEFORE, distance_excess

# Chains and apart pairs are kept by the moves themselves.
FINED = ("near", "far", "before", "at", "not-at")


class Fines(NamedTuple):
    """A row of `pairs` is NEAR, FAR or BEFORE and two facilities; `off` holds the place rules.

    `rates` and `amounts` are working data, with an entry for each facility's place and then one
    for each pair. `unit` is the distance that counts as much as one place.
    """

    pairs: Array
    limits: Array
    off: Array
    unit: float
    rates: Array
    amounts: Array


@kernel
def distance_amount(kind: int, limit: float, distance: float, unit: float) -> float:
    """A distance rule that is broken at all counts 1, so that a near miss is worth mending."""
    excess = distance_excess(kind, limit, distance, distance)
    return 1 + excess / unit if excess else 0.0


@kernel
def levy(order: Array, pitch: Array, fines: Fines) -> float:
    """Note the amount by which each rule is broken, and return the total fine. O(n + rules)."""
    pairs, limits, off, unit, rates, amounts = fines
    n = len(order)
    x, edge, total = np.empty(n), 0.0, 0.0
    for k in range(n):
        i = order[k]
        edge += pitch[order[k - 1], i] if k else 0.0
        x[i], amounts[i] = edge, off[i, k]
        total += rates[i] * amounts[i]
    at = np.empty(n, np.int64)
    for k in range(n):
        at[order[k]] = k
    for k in range(len(pairs)):
        kind, i, j = pairs[k, 0], pairs[k, 1], pairs[k, 2]
        if kind == BEFORE:
            amounts[n + k] = at[i] > at[j]
        else:
            amounts[n + k] = distance_amount(kind, limits[k], abs(x[i] - x[j]), unit)
        total += rates[n + k] * amounts[n + k]
    return total


@kernel
def add_levies(orders: Array, pitch: Array, fines: Fines, totals: Array) -> None:
    """Add each order's fine to its total."""
    for row in range(len(orders)):
        totals[row] += levy(orders[row], pitch, fines)
