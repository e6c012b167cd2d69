"""Annealing over exchanges of whole blocks, which no sequence of good swaps makes.

An exchange is tried on a copy of just the prices that concern its two blocks, so a trial's time
does not depend on n.
"""

import math
from typing import NamedTuple

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, uniform
from flp_problems.models.qap.cost.terms import Terms
from flp_problems.models.qap.kernels.inner import inner_kernel
from flp_problems.models.qap.kernels.prices import Fines, Walk, add_product, swap

ROUNDS = 2


class Trial(NamedTuple):
    """The facilities `who` of two blocks, and the locations `where` that they had.

    Member m is now at `where[slot[m]]`, and would cost `prices[m, k]` at `where[k]`.
    """

    who: Array
    where: Array
    slot: Array
    prices: Array
    pull: Array
    shift: Array


@bare_kernel
def exchange_blocks(
    walk: Walk,
    terms: Terms,
    fines: Fines | None,
    trial: Trial,
    drawn: Array,
    temperatures: Array,
    changes: Array,
) -> None:
    """Note what exchanging the two blocks of k in each row of `drawn` `changes`, and maybe do it.

    A trial takes O(k³), and O(k n²) if it is taken.
    """
    who, where, slot, size = trial.who, trial.where, trial.slot, drawn.shape[1] // 2
    for turn in range(len(drawn)):
        for m in range(2 * size):
            who[m], where[m], slot[m] = drawn[turn, m], walk.at[drawn[turn, m]], m
        for m in range(2 * size):
            for k in range(2 * size):
                trial.prices[m, k] = walk.prices[who[m], where[k]]
        changes[turn] = _exchanged(terms, trial, size)
        if changes[turn] < -temperatures[turn] * math.log(1 - uniform(walk.state)):
            for m in range(2 * size):
                for k in range(m + 1, 2 * size):
                    if walk.at[who[k]] == where[slot[m]]:
                        swap(walk, terms, fines, who[m], who[k])


@inner_kernel
def _exchanged(terms: Terms, trial: Trial, size: int) -> float:
    """Exchange the blocks member by member, improve each within itself, and price it all."""
    total = 0.0
    for m in range(size):
        total += _price(terms, trial, m, size + m)
        _swap(terms, trial, 2 * size, m, size + m)
    for _ in range(ROUNDS):
        before = total
        for m in range(2 * size):
            for k in range(m + 1, (m // size + 1) * size):
                change = _price(terms, trial, m, k)
                if change < 0:
                    total += change
                    _swap(terms, trial, 2 * size, m, k)
        if total == before:
            break
    return total


@inner_kernel
def _price(terms: Terms, trial: Trial, m: int, k: int) -> float:
    """What swapping two members would change. O(1)."""
    a, b, prices = trial.slot[m], trial.slot[k], trial.prices
    mutual = (
        terms.both_flow[trial.who[m], trial.who[k]]
        * terms.both_distance[trial.where[a], trial.where[b]]
    )
    return prices[m, b] - prices[m, a] + prices[k, a] - prices[k, b] + mutual


@inner_kernel
def _swap(terms: Terms, trial: Trial, count: int, m: int, k: int) -> None:
    """Swap two members, and reprice all `count` of them. O(count²)."""
    who, where, slot = trial.who, trial.where, trial.slot
    for t in range(len(terms.flows)):
        here, there = terms.distances[t, where[slot[m]]], terms.distances[t, where[slot[k]]]
        for b in range(count):
            trial.shift[b] = there[where[b]] - here[where[b]]
            trial.pull[b] = terms.flows[t, who[m], who[b]] - terms.flows[t, who[k], who[b]]
        add_product(trial.prices, count, trial.pull, trial.shift)
    slot[m], slot[k] = slot[k], slot[m]
