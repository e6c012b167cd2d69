"""Ruin and recreate: take products off a line, and thread each back in at its least cost."""

from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import any_int, bare_kernel, below, shuffle, two_below, uniform
from flp_problems.models.machine_sequence.cost.plant import Plant
from flp_problems.models.machine_sequence.cost.spans import purchase, trace
from flp_problems.operators.permutation_kernels import move_gene, reverse_segment

BEYOND_STOCK = 1e6


class Bench(NamedTuple):
    """Working arrays, made once for many steps.

    `off` marks the products that are not on the line. `crossing[k]` is the demand that passes the
    gap before position k, which is what a new machine there adds to the flow distance.
    """

    off: Array
    ends: Array
    used: Array
    chains: Array
    counts: Array
    slots: Array
    waiting: Array
    crossing: Array
    table: Array


def bench_for(plant: Plant) -> Bench:
    """A bench that fits any line of the plant."""
    products, room = len(plant.demand), len(plant.visits) + 1
    return Bench(
        off=np.zeros(products, bool),
        ends=np.empty((products, 2), np.int64),
        used=np.empty(room, bool),
        chains=np.empty(len(plant.stock) + 2 * room, np.int64),
        counts=np.empty(len(plant.stock), np.int64),
        slots=np.empty(room, np.int64),
        waiting=np.empty(products, np.int64),
        crossing=np.empty(room),
        table=np.empty((np.diff(plant.starts).max() + 1, room)),
    )


@bare_kernel
def ruin(line: Array, length: int, off: Array, state: Array) -> int:
    """Take off some products, drop a machine, or move one or a run. Returns the new length."""
    kind = below(state, 10)
    i, j = two_below(state, max(1, length))
    if kind < 4 or length < 2:
        for _ in range(1 + below(state, 4)):
            off[below(state, len(off))] = True
    elif kind < 6:
        move_gene(line, i, length - 1)
        length -= 1
    elif kind < 8:
        near = min(length - 1, max(0, i - 3 + below(state, 7)))
        move_gene(line, i, near if kind == 6 else j)
    else:
        first, last = min(i, j), max(i, j)
        cut = first + below(state, last - first)
        reverse_segment(line, first, cut)
        reverse_segment(line, cut + 1, last)
        reverse_segment(line, first, last)
    if kind >= 4 and uniform(state) < 0.3:
        off[below(state, len(off))] = True
    return length


@bare_kernel
def trim(line: Array, length: int, plant: Plant, bench: Bench) -> tuple[int, float]:
    """Drop the machines that no product on the line visits. Returns the length and distance."""
    off, ends, used, chains, _, slots, _, crossing, _ = bench
    trace(line, length, plant, off, ends, used, chains)
    kept, crossing[0] = 0, 0.0
    for k in range(length):
        line[kept], slots[k] = line[k], kept
        kept += used[k]
        crossing[kept] = 0.0
    distance = 0.0
    for product in range(len(off)):
        if not off[product]:
            first, last = slots[ends[product, 0]], slots[ends[product, 1]]
            crossing[first + 1] += plant.demand[product]
            crossing[last + 1] -= plant.demand[product]
            distance += plant.demand[product] * (last - first)
    for k in range(kept):
        crossing[k + 1] += crossing[k]
    return kept, distance


@bare_kernel
def thread(
    line: Array, length: int, product: int, prices: Array, plant: Plant, bench: Bench
) -> int:
    """Add the machines that serve a product most cheaply. Returns the length. O(route * line)."""
    stops = plant.starts[product + 1] - plant.starts[product]
    align(line, length, product, any_int(0), stops, prices, plant, bench)
    return add_aligned(line, length, product, plant, bench)


@bare_kernel
def align(
    line: Array,
    length: int,
    product: int,
    start: int,
    stop: int,
    prices: Array,
    plant: Plant,
    bench: Bench,
) -> None:
    """Align a route's visits from `start` to `stop` with the line, after the earlier ones.

    `table[j, k]` is the least cost of j visits that end before position k. A visit uses the machine
    there, or buys one at its price and lengthens every trip across that gap.
    """
    table, crossing, counts = bench.table, bench.crossing, bench.counts
    first, demand = plant.starts[product], plant.demand[product]
    for k in range(length + 1):
        table[0, k] = 0.0
    for j in range(start, stop):
        machine = plant.visits[first + j]
        price = prices[machine]
        if counts[machine] >= plant.stock[machine]:
            price += BEYOND_STOCK * prices[-1]
        least = table[j + 1, 0] = table[j, 0] + price + demand
        for k in range(1, length + 1):
            if line[k - 1] == machine:
                least = min(least, table[j, k - 1])
            least = min(least, table[j, k] + crossing[k] + price) + demand
            table[j + 1, k] = least


@bare_kernel
def add_aligned(line: Array, length: int, product: int, plant: Plant, bench: Bench) -> int:
    """Add the machines that the whole route's cheapest alignment buys. Returns the length."""
    table, crossing, counts = bench.table, bench.crossing, bench.counts
    first, demand = plant.starts[product], plant.demand[product]
    stops, k = plant.starts[product + 1] - first, 0
    for end in range(length + 1):
        if table[stops, end] < table[stops, k]:
            k = end
    # Walk back by the same sums. The line changes only behind the cursor.
    j, last = stops, k
    while j:
        machine, value = plant.visits[first + j - 1], table[j, k]
        if k and line[k - 1] == machine and value == table[j - 1, k - 1] + demand:
            j, k = j - 1, k - 1
        elif k and value == table[j, k - 1] + demand:
            k -= 1
        else:
            for at in range(length, k - 1, -1):
                line[at], crossing[at + 1] = line[max(0, at - 1)], crossing[at]
            line[k] = machine
            counts[machine] += 1
            j, length, last = j - 1, length + 1, last + 1
    for at in range(k + 1, last):
        crossing[at] += demand
    return length


@bare_kernel
def recreate(
    line: Array, length: int, prices: Array, plant: Plant, bench: Bench, state: Array
) -> tuple[int, float]:
    """Serve every product, in random order, and trim. Returns the length and flow distance.

    `prices` has the price of each type in flow distance, then a typical one.
    """
    length, distance = trim(line, length, plant, bench)
    count = 0
    for product in range(len(bench.off)):
        if bench.off[product]:
            bench.waiting[count], bench.off[product] = product, False
            count += 1
    if not count:
        return length, distance
    shuffle(state, bench.waiting[:count])
    purchase(line, length, plant, bench.counts)
    for k in range(count):
        length = thread(line, length, bench.waiting[k], prices, plant, bench)
    return trim(line, length, plant, bench)
