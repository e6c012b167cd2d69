"""Local search on a row whose chains are whole and whose apart pairs are parted.

A machine's balance is its flow to the right less its flow to the left. The running sum of balances
is the flow across each gap, so with them a whole row is priced in O(n). A `cost` here includes the
fines for other rules. Where `fines` is None, numba compiles that part away.
"""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import any_int, bare_kernel, kernel
from flp_problems.operators.permutation_kernels import reverse_segment
from flp_problems.rows.fines import Fines, levy
from flp_problems.rows.kernels.insertion import best_insertion
from flp_problems.rows.kernels.moves import boundaries, move_block, separate, vary
from flp_problems.rows.kernels.tolls import tolls
from flp_problems.rows.prices import Prices

TOLERANCE = 1e-11
PATIENCE = any_int(10)


@bare_kernel
def rearrange(order: Array, balance: Array, wanted: Array, prices: Prices) -> float:
    """Turn `order` into `wanted`, and return its cost. O(n + pairs that change sides)."""
    weights, pitch, installation = prices
    total = crossing = 0.0
    for k in range(len(order)):
        machine, at = wanted[k], k
        carried = order[k]
        while carried != machine:
            balance[machine] += 2 * weights[machine, carried]
            balance[carried] -= 2 * weights[machine, carried]
            at += 1
            order[at], carried = carried, order[at]
        order[k] = machine
        total += installation[machine, k] + (crossing * pitch[wanted[k - 1], machine] if k else 0)
        crossing += balance[machine]
    return total


@kernel
def attempt(
    order: Array, balance: Array, wanted: Array, cost: float, prices: Prices, fines: Fines | None
) -> float:
    """Adopt `wanted` if it is cheaper, and return the cost that results."""
    trial, changed = order.copy(), balance.copy()
    new = rearrange(trial, changed, wanted, prices)
    if fines is not None and new < cost:
        new += levy(wanted, prices.pitch, fines)
    if new >= cost - TOLERANCE * abs(cost):
        return cost
    for k in range(len(order)):
        order[k], balance[k] = trial[k], changed[k]
    return new


@kernel
def insertion_sweep(
    order: Array,
    balance: Array,
    cost: float,
    prices: Prices,
    rule: Array,
    fines: Fines | None,
    run: int,
    visits: Array,
) -> float:
    """Move the `run` blocks from each of `visits` on to their best place. O(n * run) for each."""
    cuts, wanted = np.empty(len(order) + 1, np.int64), order.copy()
    toll = np.zeros((2, len(order)))
    boundaries(order, rule, cuts)
    for i in visits:
        start, stop = cuts[i], cuts[i + run]
        if fines is not None:
            tolls(order, start, stop, prices.pitch, fines, toll)
        place, turn = best_insertion(order, balance, start, stop, prices, rule, toll)
        if place != start or turn:
            move_block(order, start, stop, place, turn, wanted)
            cost = attempt(order, balance, wanted, cost, prices, fines)
            boundaries(order, rule, cuts)
    return cost


@kernel
def exchange_sweep(
    order: Array,
    balance: Array,
    cost: float,
    prices: Prices,
    rule: Array,
    fines: Fines | None,
    state: Array,
) -> float:
    """Exchange each block with the most promising one of equal size. O(n²).

    An insertion shifts many machines to other positions, so it cannot serve high installation
    costs. The promise of an exchange is its gain if no other machine moved.
    """
    weights, pitch, installation = prices
    n = len(order)
    cuts, rent = np.empty(n + 1, np.int64), np.empty((n, n))
    for i in range(n):
        pull = distance = 0.0
        for j in range(n):
            pull -= weights[i, j]
        for k in range(n):
            distance += pull * pitch[order[k - 1], order[k]] if k else 0.0
            pull += 2 * weights[i, order[k]]
            rent[i, k] = distance + installation[i, k]
            if fines is not None:
                rent[i, k] += fines.rates[i] * fines.off[i, k]
    blocks = boundaries(order, rule, cuts)
    for i in range(blocks):
        a, size = cuts[i], cuts[i + 1] - cuts[i]
        least, chosen = 0.0, a
        for j in range(blocks):
            if cuts[j + 1] - cuts[j] == size:
                change = 0.0
                for k in range(size):
                    p, q = a + k, cuts[j] + k
                    change += rent[order[p], q] - rent[order[p], p]
                    change += rent[order[q], p] - rent[order[q], q]
                if change < least:
                    least, chosen = change, cuts[j]
        if chosen != a:
            wanted = order.copy()
            for k in range(size):
                wanted[a + k], wanted[chosen + k] = order[chosen + k], order[a + k]
            if not separate(wanted, rule, PATIENCE, state):
                cost = attempt(order, balance, wanted, cost, prices, fines)
                boundaries(order, rule, cuts)
    return cost


@kernel
def probe(
    order: Array,
    balance: Array,
    cost: float,
    prices: Prices,
    rule: Array,
    fines: Fines | None,
    count: int,
    state: Array,
) -> float:
    """Try the mirror image, then `count` repaired mutants, which pass where apart pairs block."""
    cuts, wanted = np.empty(len(order) + 1, np.int64), order.copy()
    reverse_segment(wanted, 0, len(order) - 1)
    cost = attempt(order, balance, wanted, cost, prices, fines)
    for _ in range(count):
        wanted = order.copy()
        vary(wanted, rule, cuts, state)
        if not separate(wanted, rule, PATIENCE, state):
            cost = attempt(order, balance, wanted, cost, prices, fines)
    return cost
