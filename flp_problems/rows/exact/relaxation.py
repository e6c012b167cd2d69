"""Brings the distance rules into the table of bounds, by Lagrangian relaxation.

A multiplier times a pair's distance is just more weight for `near`, or less for `far`. Any
multipliers give a true bound, so a local search may stand in for the table while they are chosen.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from flp_problems.core.arrays import Array, frozen
from flp_problems.core.meter import Meter
from flp_problems.core.milp import Program
from flp_problems.core.solution import Solution
from flp_problems.rows.operators import block_mutation
from flp_problems.rows.pricing import RowPricing
from flp_problems.rows.search import Walk
from flp_problems.rules.amounts import FAR, NEAR, SLACK

# Smaller rows are proven sooner than multipliers are found.
FEWEST_FACILITIES = 17
ROUNDS, SEARCHES = 40, 4


class Relaxation(NamedTuple):
    """A feasible order costs no less than it does under `weights`, plus `offset`."""

    multipliers: Array
    weights: Array
    offset: float


def relaxation(
    problem: RowPricing[Any], pairs: Array, limits: Array, found: Sequence[Solution], meter: Meter
) -> Relaxation:
    """Multipliers by Kelley's cutting planes, where each order that is met gives a plane."""
    signs, (first, second) = np.where(pairs[:, 0] == NEAR, 1, -1), pairs[:, 1:].T

    def under(multipliers: Array) -> Relaxation:
        weights = problem.prices.weights.copy()
        for ends in ((first, second), (second, first)):
            np.add.at(weights, ends, signs * multipliers)
        offset = -float(multipliers @ (signs * limits + SLACK))
        return Relaxation(multipliers, frozen(weights), offset)

    def plane(order: Array) -> Array:
        x, cost = problem.centres(order), problem.own_scores(order[None]).objectives[0, 0]
        return np.array([cost, *(signs * (np.abs(x[first] - x[second]) - limits))])

    relaxed, fines = under(np.zeros(len(pairs))), problem.fines()
    if not (fines and found and len(pairs)) or problem.genome_length < FEWEST_FACILITIES:
        return relaxed
    void = np.where(fines.pairs[:, 0] == FAR, 0, np.inf)
    fines, rng = fines._replace(limits=frozen(void)), np.random.default_rng(0)
    orders = [problem.encode(found[0].layout)]
    planes = [plane(orders[0])]
    for _ in range(ROUNDS):
        prices = problem.prices._replace(weights=relaxed.weights)
        for row in np.argsort(np.array(planes) @ [1, *relaxed.multipliers])[:SEARCHES]:
            order = block_mutation(orders[row], rng, problem)
            Walk(order, prices, problem, fines, rng, meter).settle()
            orders.append(order)
            planes.append(plane(order))
        if (multipliers := _highest(np.unique(planes, axis=0), problem, meter)) is None:
            break
        relaxed = under(multipliers)
    return relaxed


def _highest(planes: Array, problem: RowPricing[Any], meter: Meter) -> Array | None:
    """The multipliers at which the least of the planes is highest."""
    weight = float(np.abs(problem.prices.weights).sum(axis=1).max()) or 1.0
    money, program = weight * problem.lengths.sum(), Program()
    costs, slopes = (planes[:, 0] - planes[:, 0].min()) / money, planes[:, 1:] * weight / money
    shares = program.variables(slopes.shape[1], upper=1)
    height = program.variables(1, upper=1, cost=-1)[0]
    for cost, slope in zip(costs, slopes, strict=True):
        program.require([(height, 1), *zip(shares, -slope, strict=True)], upper=cost)
    values = program.solve(meter).values
    return None if values is None else weight * values[shares]
