"""Mends a row whose chains are whole, by moves that lower its fines. It does not look at costs."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, below, kernel, uniform
from flp_problems.rows.fines import Fines, levy
from flp_problems.rows.kernels.moves import clash, move_block
from flp_problems.rows.kernels.tolls import tolls
from flp_problems.rows.zoning import ADJACENT, APART

BYSTANDERS, EXCHANGES = 0.25, 0.4
MENDED, GAVE_UP, UNDER_WAY = range(3)


@bare_kernel
def _block(order: Array, rule: Array, position: int) -> tuple[int, int]:
    """Where the chain at a position starts and stops."""
    start, stop = position, position + 1
    while start and rule[order[start - 1], order[start]] == ADJACENT:
        start -= 1
    while stop < len(order) and rule[order[stop - 1], order[stop]] == ADJACENT:
        stop += 1
    return start, stop


@bare_kernel
def _least_toll(
    order: Array, start: int, stop: int, rule: Array, rates: Array, toll: Array, state: Array
) -> tuple[int, int]:
    """The place and direction with the least toll and fewest clashes. Near places win most ties."""
    size, left = stop - start, -1
    least, best, best_turn = np.inf, start, 0
    reach = 0.01 / len(order) if uniform(state) < 0.7 else 0.0
    for place in range(len(order) - size + 1):
        right = (
            -1 if place == len(order) - size else order[place if place < start else place + size]
        )
        between = rule[left, right] if left >= 0 and right >= 0 else 0
        for turn in range(0 if between == ADJACENT else min(2, size)):
            head, tail = order[stop - 1 if turn else start], order[start if turn else stop - 1]
            value = toll[turn, place] + reach * abs(place - start) + 1e-6 * uniform(state)
            if between == APART:
                value -= rates[left] + rates[right]
            if left >= 0 and rule[left, head] == APART:
                value += rates[left] + rates[head]
            if right >= 0 and rule[tail, right] == APART:
                value += rates[tail] + rates[right]
            if value < least:
                least, best, best_turn = value, place, turn
        left = right
    return best, best_turn


@bare_kernel
def _exchange(order: Array, position: int, rule: Array, fines: Fines, state: Array) -> None:
    """Exchange a lone machine with the lone one that suits both places best, if that gains."""
    i, least, chosen = order[position], 0.0, position
    for k in range(len(order)):
        j = order[k]
        change = fines.rates[i] * (fines.off[i, k] - fines.off[i, position])
        change += fines.rates[j] * (fines.off[j, position] - fines.off[j, k]) + uniform(state) / 2
        if change < least:
            start, stop = _block(order, rule, k)
            if stop - start == 1:
                least, chosen = change, k
    order[position], order[chosen] = order[chosen], i


@kernel
def mend(
    order: Array, pitch: Array, rule: Array, fines: Fines, patience: int, most: int, state: Array
) -> int:
    """Make the order the least broken of `most` steps. Gives up after `patience` without a low.

    Each step picks a broken rule, raises its rate so that no local minimum lasts (Morris's breakout
    method), and moves one of its machines, or a bystander, to where the fines are least.
    """
    n, rates, amounts = len(order), fines.rates, fines.amounts
    now, moved, toll = order.copy(), order.copy(), np.empty((2, n))
    for k in range(len(rates)):
        rates[k] = 1
    least, idle = np.inf, 0
    for _ in range(most):
        levy(now, pitch, fines)
        for k in range(1, n):
            amounts[now[k]] += clash(now, rule, k - 1, k)
        total, broken, chosen = 0.0, 0, 0
        for k in range(len(amounts)):
            if amounts[k]:
                total, broken = total + amounts[k], broken + 1
                chosen = k if below(state, broken) == 0 else chosen
        if total < least:
            least, idle = total, 0
            for k in range(n):
                order[k] = now[k]
        if not broken or idle >= patience:
            return GAVE_UP if broken else MENDED
        idle += 1
        rates[chosen] += 1
        machine = chosen if chosen < n else fines.pairs[chosen - n, 1 + (uniform(state) < 0.5)]
        position = 0
        while now[position] != machine:
            position += 1
        if idle > 2 and uniform(state) < BYSTANDERS:
            position = below(state, n)
        start, stop = _block(now, rule, position)
        if stop - start == 1 and fines.off[now[start], start] and uniform(state) < EXCHANGES:
            _exchange(now, start, rule, fines, state)
        else:
            tolls(now, start, stop, pitch, fines, toll)
            place, turn = _least_toll(now, start, stop, rule, rates, toll, state)
            move_block(now, start, stop, place, turn, moved)
            now, moved = moved, now
    return UNDER_WAY
