"""A table that prices any swap in O(1), and that a swap changes by an outer product."""

from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel
from flp_problems.models.qap.cost.terms import LANES, Terms
from flp_problems.models.qap.kernels.inner import inner_kernel
from flp_problems.models.qap.kernels.lanes import load, minus, plus, repeated, store, times
from flp_problems.rules.amounts import Pairs, distance_excess


class Walk(NamedTuple):
    """The state of a search.

    `prices[i, b]` is what facility i would cost at location b with all others where they are.
    `levels` holds the cost of `at` and of `best`, relative to the start. The last swap changed
    `prices` by `pull` (per facility) times `shift` (per location), summed over the terms.
    """

    at: Array
    best: Array
    levels: Array
    prices: Array
    pull: Array
    shift: Array
    state: Array


class Fines(NamedTuple):
    """Rules as costs: breaking one costs `amount`, which is more than any layout can save.

    A kernel that is given None in their place is compiled without them.
    """

    pairs: Pairs
    off: Array
    distance: Array
    amount: float


@inner_kernel
def fine(fines: Fines, rule: int, a: int, b: int) -> float:
    """The fine for a rule whose two facilities are at a and b."""
    kind, limit = fines.pairs.kind[rule], fines.pairs.limit[rule]
    broken = a != b and distance_excess(kind, limit, fines.distance[a, b], fines.distance[b, a]) > 0
    return fines.amount if broken else 0.0


@inner_kernel
def partner(pairs: Pairs, rule: int, i: int) -> int:
    """The other facility of one of i's rules."""
    return pairs.first[rule] + pairs.second[rule] - i


@bare_kernel
def fill_prices(
    prices: Array, terms: Terms, fines: Fines | None, at: Array, first: int, stop: int
) -> None:
    """Compute rows `first` to `stop`. O(n) per row and flow."""
    size, width = prices.shape
    for i in range(first, stop):
        for b in range(size):
            prices[i, b] = terms.own_flow[i] * terms.own_distance[b]
        for t in range(len(terms.flows)):
            for k in range(terms.facilities):
                if terms.flows[t, k, i] != 0:
                    flow = repeated(terms.flows, (t * len(at) + k) * width + i)
                    away = (t * len(at) + at[k]) * width
                    for b in range(0, width, LANES):
                        cost = times(flow, load(terms.distances, away + b))
                        store(prices, i * width + b, plus(load(prices, i * width + b), cost))
        if fines is not None:
            for b in range(size):
                prices[i, b] += fines.amount * (fines.off[i, b] > 0)
                for k in range(fines.pairs.starts[i], fines.pairs.starts[i + 1]):
                    rule = fines.pairs.of[k]
                    prices[i, b] += fine(fines, rule, b, at[partner(fines.pairs, rule, i)])


@inner_kernel
def swap_price(walk: Walk, terms: Terms, fines: Fines | None, r: int, s: int) -> float:
    """The change in cost. The table counts the pair's own traffic twice before, and never after."""
    i, j = np.uint64(r), np.uint64(s)
    a, b, prices = np.uint64(walk.at[i]), np.uint64(walk.at[j]), walk.prices
    change = prices[i, b] - prices[i, a] + prices[j, a] - prices[j, b]
    change += terms.both_flow[i, j] * terms.both_distance[a, b]
    if fines is not None and r < terms.facilities:
        for k in range(fines.pairs.starts[r], fines.pairs.starts[r + 1]):
            if partner(fines.pairs, fines.pairs.of[k], r) == s:
                change += 2 * fine(fines, fines.pairs.of[k], walk.at[r], walk.at[s])
    return change


@inner_kernel
def swap(walk: Walk, terms: Terms, fines: Fines | None, r: int, s: int) -> None:
    """Exchange two locations, and note a new best. O(n) per facility with flow to either."""
    at, prices, pull, shift, levels = walk.at, walk.prices, walk.pull, walk.shift, walk.levels
    size, width = prices.shape
    levels[0] += swap_price(walk, terms, fines, r, s)
    for t in range(len(terms.flows)):
        _difference(pull, t * width, terms.flows, (t * size + r) * width, (t * size + s) * width)
        here, there = (t * size + at[r]) * width, (t * size + at[s]) * width
        _difference(shift, t * width, terms.distances, there, here)
        add_product(prices, terms.facilities, pull[t], shift[t])
    if fines is not None:
        _move_fines(prices, fines, r, at[r], at[s])
        _move_fines(prices, fines, s, at[s], at[r])
    at[r], at[s] = at[s], at[r]
    if levels[0] < levels[1]:
        levels[1] = levels[0]
        for i in range(size):
            walk.best[i] = at[i]


@bare_kernel
def go_to(
    walk: Walk, terms: Terms, fines: Fines | None, goal: Array, first: int, stop: int
) -> None:
    """Swap some facilities to where another assignment has them. O(n²) for each that moves."""
    for i in range(first, stop):
        for j in range(i + 1, len(goal)):
            if walk.at[j] == goal[i]:
                swap(walk, terms, fines, i, j)


@inner_kernel
def add_product(prices: Array, count: int, pull: Array, shift: Array) -> None:
    """Add the outer product of the two to the first `count` rows."""
    width = prices.shape[1]
    for i in range(count):
        if pull[i] != 0:
            flow = repeated(pull, i)
            for b in range(0, width, LANES):
                change = times(flow, load(shift, b))
                store(prices, i * width + b, plus(load(prices, i * width + b), change))


@inner_kernel
def _difference(target: Array, start: int, source: Array, first: int, second: int) -> None:
    """Write one row of `source` less another, each given by its flat index. O(n)."""
    for k in range(0, target.shape[1], LANES):
        store(target, start + k, minus(load(source, first + k), load(source, second + k)))


@inner_kernel
def _move_fines(prices: Array, fines: Fines, i: int, old: int, new: int) -> None:
    """Reprice the partners of a facility that moves. O(n) per rule."""
    if i < len(fines.off):
        for k in range(fines.pairs.starts[i], fines.pairs.starts[i + 1]):
            rule = fines.pairs.of[k]
            j = partner(fines.pairs, rule, i)
            for b in range(len(prices)):
                prices[j, b] += fine(fines, rule, b, new) - fine(fines, rule, b, old)
