"""The search for instances whose facilities and locations both come in blocks of one size."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter
from flp_problems.models.qap.cost.pricing import AssignmentPricing
from flp_problems.models.qap.operators.searches import SHORT, TENURE, searched, tabu_search
from flp_problems.models.qap.operators.walker import Walker
from flp_problems.operators.draws import log_uniform

SWEEPS, MOST_TRIALS = 10, 200_000
HOT, COLD = (0.1, 0.5), 0.05


def block_search(genome: Array, rng: Generator, problem: AssignmentPricing, meter: Meter) -> Array:
    """Gather each block on a block of locations, anneal their exchanges, and end by tabu search.

    On an instance without blocks it is `tabu`.
    """
    if problem.landscape.blocks is None:
        return tabu_search(genome, rng, problem, meter)
    facilities, locations = problem.landscape.blocks

    def search(walker: Walker) -> None:
        walker.tabu(SHORT * walker.count, TENURE)
        walker.go_to(_gathered(walker.walk.at, walker.walk.prices, facilities, locations))
        _anneal(walker, facilities, rng)
        walker.tabu(SHORT * walker.count, TENURE)

    return searched(genome, rng, problem, meter, search, may_flip=False)


def rehearse(rng: Generator, problem: AssignmentPricing) -> None:
    """Call the kernels of `block_search`, with single facilities for blocks."""

    def search(walker: Walker) -> None:
        walker.go_to(walker.walk.at.copy())
        walker.exchange(np.array([[0, 1]]), np.zeros(1))

    searched(np.arange(len(problem.distance)), rng, problem, Meter(), search, may_flip=False)


def _gathered(at: Array, prices: Array, facilities: Array, locations: Array) -> Array:
    """Scattered blocks go where the table prices them lowest, their members in either order."""
    from scipy.optimize import linear_sum_assignment

    home = np.full(len(at), -1)
    home[locations] = np.arange(len(locations))[:, None]
    homes = home[at[facilities]]
    whole = (homes == homes[:, :1]).all(axis=1) & (homes[:, 0] >= 0)
    scattered, free = facilities[~whole], np.delete(locations, homes[whole, 0], axis=0)
    ways = np.stack([free, free[:, ::-1]])
    costs = prices[scattered[:, None, None], ways].sum(axis=-1)
    block, place = linear_sum_assignment(costs.min(axis=1))
    moving, taken = (
        scattered[block].ravel(),
        ways[costs[block, :, place].argmin(axis=1), place].ravel(),
    )
    goal = at.copy()
    goal[np.setdiff1d(np.argsort(at)[taken], moving)] = np.setdiff1d(at[moving], taken)
    goal[moving] = taken
    return goal


def _anneal(walker: Walker, facilities: Array, rng: Generator) -> None:
    """Temperatures are shares of a cheap exchange's price: many others join what cannot fit."""
    first, second = np.triu_indices(len(facilities), 1)
    pairs = rng.permutation(np.hstack([facilities[first], facilities[second]]))
    sizes = np.sort(np.abs(walker.exchange(pairs, np.zeros(len(pairs)))))
    trials, hot = min(SWEEPS * len(pairs), MOST_TRIALS), log_uniform(*HOT, rng)
    temperatures = sizes[len(sizes) // 4] * np.geomspace(hot, COLD, trials)
    walker.exchange(pairs[np.arange(trials) % len(pairs)], temperatures)
