"""Sampling, crossover and mutation of slicing trees."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces, sparing
from flp_problems.core.operators import Operator, batched
from flp_problems.models.unequal_area.cost.encodings import ANY_TREE
from flp_problems.models.unequal_area.cost.pricing import AreaPricing
from flp_problems.models.unequal_area.cost.trees import CUT_X
from flp_problems.models.unequal_area.kernels import moves
from flp_problems.models.unequal_area.kernels.cooling import linked
from flp_problems.models.unequal_area.operators.genomes import (
    flowless,
    genome_of,
    joined,
    random_shares,
)

ATTEMPTS = 100


@batched
def halving_sample(count: int, rng: Generator, problem: AreaPricing, meter: Meter) -> Array:
    """Cut the cells, in a random order, near half their area and across the longer side.

    After half of the time left, the rest are copies.
    """
    with sparing(meter, meter.remaining / 2):
        made = [_halved(rng, problem) for _ in pieces(np.arange(count), 1, meter)]
    return np.resize(made, (count, problem.genome_length))


def _halved(rng: Generator, problem: AreaPricing) -> Array:
    site, (shares,) = problem.site, random_shares(1, rng, problem)
    order = rng.permutation(site.cells)
    sums = np.cumsum([0, *problem.cell_areas(shares)[order]])
    tokens, parts = [], [(0, site.cells, site.length / site.width)]
    while parts:
        first, end, ratio = parts.pop()
        if end - first == 1:
            tokens.append(order[first])
            continue
        area, axis = sums[end] - sums[first], int(ratio < 1)
        cut = first + 1 + int(np.abs(sums[first + 1 : end] - sums[first] - area / 2).argmin())
        share = min(max((sums[cut] - sums[first]) / (area or 1), 1e-3), 1 - 1e-3)
        tokens.append(CUT_X - axis)
        power = 1 - 2 * axis
        parts += [(cut, end, ratio * (1 - share) ** power), (first, cut, ratio * share**power)]
    return joined(problem, np.array(tokens), shares)


def subtree_crossover(
    a: Array, b: Array, rng: Generator, problem: AreaPricing, meter: Meter
) -> tuple[Array, ...]:
    """Take the cells of one parent's subtree out of the other, and set it where one of them was."""
    if meter.expired():
        return a.copy(), b.copy()
    return _grafted(a, b, rng, problem), _grafted(b, a, rng, problem)


def _grafted(host: Array, donor: Array, rng: Generator, problem: AreaPricing) -> Array:
    tokens, shares, _ = problem.parts(host)
    others, other_shares, _ = problem.parts(donor)
    first = rng.integers(len(others))
    first -= first > 0 and others[first] >= 0
    end = first + 1 + np.argmax(np.cumsum(np.where(others[first:] < 0, 1, -1)) < 0)
    subtree = others[first:end].astype(int).tolist()
    cells = [token for token in subtree if token >= 0]
    replaced: dict[int, list[int]] = {cell: [] for cell in cells}
    replaced[cells[rng.integers(len(cells))]] = subtree
    stack: list[list[int]] = []
    for token in tokens[::-1].astype(int).tolist():
        if token >= 0:
            stack.append(replaced.get(token, [token]))
        else:
            left, right = stack.pop(), stack.pop()
            stack.append([token, *left, *right] if left and right else left or right)
    shares = shares.copy()
    shares[cells] = other_shares[cells]
    return joined(problem, np.array(stack[0]), shares)


def _mutation(*kinds: int) -> Operator:
    def mutation(genome: Array, rng: Generator, problem: AreaPricing, meter: Meter) -> Array:
        if meter.expired():
            return genome.copy()
        task, state = flowless(problem, ANY_TREE), stream(rng)
        tokens, shares, _ = problem.parts(np.array(genome, np.float64))
        links, area, lists = linked(tokens, problem.cell_areas(shares))
        for _ in range(ATTEMPTS if len(shares) > 1 else 0):
            move = moves.propose(
                links, area, task.own, task.by_size, task.edges, task.sharing, state
            )
            if move[0] in kinds and moves.reach(links, move, ANY_TREE) >= 0:
                moves.make(links, area, move, len(links) - 1, lists[0])
                break
        return genome_of(problem, task, links, area)

    return mutation


MUTATIONS = {
    "any": _mutation(moves.EXCHANGE, moves.GRAFT, moves.REFLECT, moves.SHARE),
    "exchange": _mutation(moves.EXCHANGE),
    "graft": _mutation(moves.GRAFT),
    "reflect": _mutation(moves.REFLECT),
    "share": _mutation(moves.SHARE),
}
