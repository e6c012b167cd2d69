"""Insertion moves on a row.

A facility's balance is its flow to the right less its flow to the left. Given the balances, the
cost of exchanging two neighbours is O(1), and an insertion is a run of such exchanges.
"""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, kernel, shuffle
from flp_problems.rows.prices import balances


@bare_kernel
def insert(
    order: Array, balance: Array, weights: Array, spans: Array, source: int, target: int
) -> float:
    """Move a facility, keep the balances right, and return the change in cost. O(distance)."""
    mover = int(order[source])
    side = 1 if target > source else -1
    change = 0.0
    for position in range(source, target, side):
        other = int(order[position + side])
        weight = weights[mover, other]
        change += spans[other] * (weight - side * balance[mover])
        change += spans[mover] * (weight + side * balance[other])
        balance[mover] -= 2 * side * weight
        balance[other] += 2 * side * weight
        order[position] = other
    order[target] = mover
    return change


@bare_kernel
def best_insertion(
    order: Array, balance: Array, weights: Array, spans: Array, source: int
) -> tuple[int, float]:
    """The best position for one facility, and the change in cost there. O(n)."""
    mover = order[source]
    row, span = weights[mover], spans[mover]
    target, least = source, 0.0
    for side in (1, -1):
        change, pull = 0.0, -side * balance[mover]
        for distance in range(1, len(order) - source if side == 1 else source + 1):
            other = np.uint64(order[np.uint64(source + side * distance)])
            weight = row[other]
            change += spans[other] * (weight + pull) + span * (weight + side * balance[other])
            pull += 2 * weight
            if change < least:
                target, least = source + side * distance, change
    return target, least


@bare_kernel
def sweep(
    order: Array, balance: Array, weights: Array, spans: Array, visits: Array, tolerance: float
) -> float:
    """Take the best move of the facility at each of `visits` in turn. O(n) for each."""
    change = 0.0
    for source in visits:
        target, gain = best_insertion(order, balance, weights, spans, source)
        if gain < -tolerance:
            change += insert(order, balance, weights, spans, source, target)
    return change


@kernel
def descend(
    order: Array, weights: Array, spans: Array, visits: Array, sweeps: int, state: Array
) -> int:
    """Sweep some positions until nothing improves or `sweeps` are done. Returns how many did."""
    balance = balances(order, weights)
    # Gains at the level of rounding error would let two equal layouts alternate for ever.
    heaviest = longest = 0.0
    for i in range(len(order)):
        heaviest, longest = max(heaviest, abs(balance[i])), max(longest, spans[i])
    tolerance = 1e-11 * len(order) * heaviest * longest
    for done in range(sweeps):
        shuffle(state, visits)
        if sweep(order, balance, weights, spans, visits, tolerance) == 0:
            return done
    return sweeps


def begin_steps(weights: Array, order: Array) -> Array:
    """The annealing state: the order, then the balances."""
    return np.concatenate([order, balances(order, weights)])


@kernel
def insertion_step(weights: Array, spans: Array, state: Array, u: float, v: float) -> float:
    """One random insertion on an annealing state. O(n)."""
    n = len(spans)
    source = int(u * n)
    target = (source + 1 + int(v * (n - 1))) % n
    return insert(state[:n], state[n:], weights, spans, source, target)
