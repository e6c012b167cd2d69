"""Lenin et al.'s way from an order of the products to a line."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, kernel
from flp_problems.models.machine_sequence.cost.plant import EMPTY, Plant


@kernel
def lines(orders: Array, plant: Plant) -> Array:
    """The line of each product order (Table 4). O(products * line) for each.

    A product's leading operations go in front while their machine is in stock. Each other one takes
    the next such machine down the line, or a new one at the end. An order that runs out of stock
    goes beyond it, and its line is not merged, so that it shows every copy that was drawn.
    """
    visits, starts = plant.visits, plant.starts
    result = np.empty((len(orders), len(visits)), np.int64)
    doubled = np.zeros(len(plant.stock), np.int64)
    for product in range(len(plant.demand)):
        for visit in range(starts[product] + 1, starts[product + 1]):
            doubled[visits[visit]] += visits[visit] == visits[visit - 1]
    # A line grows at both ends, so it starts in the middle of twice its room.
    line = np.empty(2 * len(visits), np.int64)
    for row in range(len(orders)):
        head = tail = len(visits)
        counts, overdrawn = np.zeros(len(plant.stock), np.int64), False
        for product in orders[row]:
            first = rest = starts[product]
            while rest < starts[product + 1] and counts[visits[rest]] < plant.stock[visits[rest]]:
                counts[visits[rest]] += 1
                rest += 1
            at, head = head, head - (rest - first)
            for visit in range(first, rest):
                line[head + visit - first] = visits[visit]
            for machine in visits[rest : starts[product + 1]]:
                while at < tail and line[at] != machine:
                    at += 1
                if at == tail:
                    line[tail], tail = machine, tail + 1
                    counts[machine] += 1
                    overdrawn |= counts[machine] > plant.stock[machine]
                at += 1
        _write(line[head:tail], overdrawn, doubled, result[row])
    return result


@bare_kernel
def _write(line: Array, overdrawn: bool, doubled: Array, genome: Array) -> None:
    """Pad a line, and merge equal neighbours unless a route visits that type twice running."""
    kept = 0
    for machine in line:
        if overdrawn or not kept or machine != genome[kept - 1] or doubled[machine]:
            genome[kept] = machine
            kept += 1
    for k in range(kept, len(genome)):
        genome[k] = EMPTY
