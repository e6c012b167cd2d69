"""Local search on an open floor."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter
from flp_problems.geometry.boxes import unpack
from flp_problems.geometry.operators import best_of, local_search, violation
from flp_problems.geometry.site import Site
from flp_problems.models.open_floor.cost import OpenFloorPricing
from flp_problems.models.open_floor.operators import searches
from flp_problems.models.open_floor.operators.basic import push_repair


@local_search
def rearrange(
    site: Site, genome: Array, rng: Generator, problem: OpenFloorPricing, meter: Meter
) -> Array:
    """Try moves, each with the best coordinates for its relative positions."""
    trials = _trials(len(problem.names), 15)
    return searches.rearranged(site, genome, trials, rng, meter)


def _trials(n: int, each: float) -> int:
    """`each` trials per facility, but fewer on very small and very large floors."""
    return 1 + int(each * min(n * n / 12, n, 150_000 / n**2))


@local_search
def anneal(
    site: Site, given: Array, rng: Generator, problem: OpenFloorPricing, meter: Meter
) -> Array:
    """Soften the facilities and anneal them, then `rearrange`. The result may be worse.

    A loose layout is melted. A compact one is warmed to a random degree, or not at all. A feasible
    one stays feasible: if the floor is too full to set again, it is only rearranged.
    """
    n, genome = len(problem.names), given
    compact = searches.genome_of(site, searches.settled(site, unpack(site, given), meter))
    if meter.expired():
        return best_of(problem, site, compact, given)
    costs, violations = problem.scores_on(site, np.array([given, compact]))
    before, after = costs[:, 0]
    stages = len(searches.SCHEDULE)
    first = 0 if after < before - 0.1 * abs(before) else int(1.2 * stages * rng.random() ** 1.5)
    if first < stages:
        sweeps = min(n / 2, 30, 500_000 / n**2)
        soft = searches.annealed(site, genome, first, sweeps, rng, meter)
        if meter.expired():
            return best_of(problem, site, compact, given)
        genome = push_repair(soft, rng, problem, meter)
    trials = _trials(n, 15 + 100 * min(1, 15 / n) * rng.random())
    genome = searches.rearranged(site, genome, trials, rng, meter)
    if not violations[0] and violation(problem, genome):
        return searches.rearranged(site, given, _trials(n, 15), rng, meter)
    return genome
