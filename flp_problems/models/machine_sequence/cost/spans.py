"""The three objectives of a line.

Kernels hold a line as the first `length` entries of a longer array of machine types.
"""

import math

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, kernel
from flp_problems.models.machine_sequence.cost.plant import EMPTY, Plant


@bare_kernel
def unpack(genome: Array, line: Array) -> int:
    """Copy a genome's machines to the front of `line`, and return how many there are."""
    length = 0
    for gene in genome:
        if gene != EMPTY:
            line[length] = gene
            length += 1
    return length


@bare_kernel
def _after(position: int, copy: int, next_copy: Array) -> int:
    """The first position beyond the given one in a chain of copies."""
    while copy <= position:
        copy = next_copy[copy]
    return copy


@bare_kernel
def trace(
    line: Array, length: int, plant: Plant, off: Array, ends: Array, used: Array, chains: Array
) -> None:
    """Find the shortest forward span of each product that is not `off`. O(visits * copies).

    Its first and last position go to `ends`, and the machines that it visits are marked in `used`.
    A product that would have to backtrack is marked in `off`. `chains` is working space, with an
    entry for each type, each position and each visit.
    """
    visits, starts = plant.visits, plant.starts
    # The copies of a type are chained from its first position, and `length` ends each chain.
    first_copy, next_copy = chains[: len(plant.stock)], chains[len(plant.stock) :]
    # A later start can only move a visit to a later copy, so each visit resumes where it was.
    reached = next_copy[length:]
    for machine in range(len(first_copy)):
        first_copy[machine] = length
    for k in range(length - 1, -1, -1):
        next_copy[k], first_copy[line[k]], used[k] = first_copy[line[k]], k, False
    for product in range(len(off)):
        if off[product]:
            continue
        entry, span, start = -1, length, first_copy[visits[starts[product]]]
        while start < length:
            at = start
            for visit in range(starts[product] + 1, starts[product + 1]):
                copy = first_copy[visits[visit]] if entry < 0 else reached[visit]
                at = reached[visit] = _after(at, copy, next_copy)
                if at == length:
                    break
            if at == length:
                break
            if at - start < span:
                entry, span = start, at - start
            start = next_copy[start]
        off[product] = entry < 0
        if entry >= 0:
            ends[product, 0], ends[product, 1], at = entry, entry + span, entry - 1
            for visit in range(starts[product], starts[product + 1]):
                at = _after(at, first_copy[visits[visit]], next_copy)
                used[at] = True


@bare_kernel
def purchase(line: Array, length: int, plant: Plant, counts: Array) -> tuple[float, int]:
    """Count each type. Returns the investment, and the machines beyond the stock."""
    for machine in range(len(counts)):
        counts[machine] = 0
    for k in range(length):
        counts[line[k]] += 1
    investment, excess = 0.0, 0
    for machine in range(len(counts)):
        investment += counts[machine] * plant.cost[machine]
        excess += max(0, counts[machine] - plant.stock[machine])
    return investment, excess


@kernel
def _rounded(value: float) -> float:
    """A sum cut to 13 digits, so that 0.1 + 0.2 and 0.3 are not two points of a front."""
    if not 1e-9 < value < 1e12:
        return value
    scale = 10.0 ** (12 - math.floor(math.log10(value)))
    return math.floor(value * scale + 0.5) / scale


@kernel
def scores(genomes: Array, plant: Plant) -> tuple[Array, Array]:
    """Each line's objectives, and its unserved products plus its machines beyond the stock.

    An unserved product is charged the whole length of the line.
    """
    (count, width), products = genomes.shape, len(plant.demand)
    objectives, violations = np.empty((count, 3)), np.empty(count)
    line, used = np.empty(width, np.int64), np.empty(width, np.bool_)
    ends, counts = np.empty((products, 2), np.int64), np.empty(len(plant.stock), np.int64)
    off = np.empty(products, np.bool_)
    chains = np.empty(len(counts) + width + len(plant.visits), np.int64)
    for row in range(count):
        length = unpack(genomes[row], line)
        for product in range(products):
            off[product] = False
        trace(line, length, plant, off, ends, used, chains)
        investment, broken = purchase(line, length, plant, counts)
        distance = 0.0
        for product in range(products):
            span = length if off[product] else ends[product, 1] - ends[product, 0]
            distance += plant.demand[product] * span
            broken += off[product]
        objectives[row, 0], objectives[row, 1] = _rounded(distance), length
        objectives[row, 2], violations[row] = _rounded(investment), broken
    return objectives, violations


def paths(line: Array, plant: Plant) -> tuple[Array, Array, Array]:
    """`trace` for a whole line: the unserved products, the others' ends, and the machines used."""
    products = len(plant.demand)
    off, ends = np.zeros(products, bool), np.zeros((products, 2), np.int64)
    used = np.zeros(len(line), bool)
    chains = np.empty(len(plant.stock) + len(line) + len(plant.visits), np.int64)
    trace(line, len(line), plant, off, ends, used, chains)
    return off, ends, used
