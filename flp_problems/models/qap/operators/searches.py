"""The local searches over swaps. Each returns the best assignment that it met."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter
from flp_problems.models.qap.cost.pricing import AssignmentPricing
from flp_problems.models.qap.cost.terms import split
from flp_problems.models.qap.kernels.prices import Fines
from flp_problems.models.qap.operators.walker import Walker
from flp_problems.operators.draws import log_uniform
from flp_problems.rules.front import blend, draw_shares

# Iterations per facility, and the longest ban in iterations per location.
SHORT, LONG = 10, 100
NOISE_TENURE, TENURE = 1.5, 5.0
# A sweep takes a share of all swaps, each in O(n²). Larger instances get fewer, in the same time.
FULLY_ANNEALED = 200
# A search that prices fewer swaps takes little more time than Python needs to start it.
FEWEST_SWAPS = 400_000
# Up to this size, tabu search alone crosses the whole landscape.
SMALL = 30
# Most of a front lies in dents, which only mutation reaches, and a search costs many mutants.
LEFT_ALONE = 0.9


class Cooling(NamedTuple):
    """Sweeps and iterations are per facility, and temperatures are shares of a typical price."""

    sweeps: float
    hot: tuple[float, float]
    cold: float
    negligible: float
    iterations: float


EVEN = Cooling(sweeps=3, hot=(0.03, 0.2), cold=0.015, negligible=0.0, iterations=10)
# Where a few flows dominate, most swaps are cheap, and taking them would use up the time.
UNEVEN = Cooling(sweeps=1, hot=(0.05, 0.5), cold=0.005, negligible=0.6, iterations=3)


def tabu_search(genome: Array, rng: Generator, problem: AssignmentPricing, meter: Meter) -> Array:
    """Tabu search, for ten iterations per facility."""
    return _tabu(SHORT, genome, rng, problem, meter)


def long_tabu_search(
    genome: Array, rng: Generator, problem: AssignmentPricing, meter: Meter
) -> Array:
    """Tabu search for ten times as long, which suits matrices without structure."""
    return _tabu(LONG, genome, rng, problem, meter)


def _tabu(
    length: int, genome: Array, rng: Generator, problem: AssignmentPricing, meter: Meter
) -> Array:
    tenure = NOISE_TENURE if problem.landscape.is_noise else TENURE
    return searched(genome, rng, problem, meter, lambda w: w.tabu(length * w.count, tenure))


def annealed_tabu_search(
    genome: Array, rng: Generator, problem: AssignmentPricing, meter: Meter
) -> Array:
    """Reheat to a random degree and cool, which settles the large structure; then tabu search."""
    cooling = UNEVEN if problem.landscape.is_uneven else EVEN

    def search(walker: Walker) -> None:
        n, scale, (mild, fierce) = walker.count, walker.typical_change(), cooling.hot
        # Cooling always settles in the widest valley, which need not be the deepest.
        if n > SMALL or rng.random() < 0.5:
            sweeps = int(cooling.sweeps * n * min(1, FULLY_ANNEALED / n) ** 4)
            hot = log_uniform(mild, fierce, rng)
            walker.anneal(sweeps, scale * hot, scale * cooling.cold, cooling.negligible)
        least = min(n**3 // 3, FEWEST_SWAPS // max(1, walker.pairs))
        walker.tabu(max(int(cooling.iterations * n), least), TENURE)

    return searched(genome, rng, problem, meter, search)


def searched(
    genome: Array,
    rng: Generator,
    problem: AssignmentPricing,
    meter: Meter,
    search: Callable[[Walker], None],
    may_flip: bool = True,
) -> Array:
    """Search on the one objective or a random blend of two, with a fine for each broken rule."""
    if meter.expired() or (shares := draw_shares(problem.charts, rng, LEFT_ALONE)) is None:
        return genome.copy()
    terms, fines = problem.terms, None
    if len(shares) > 1:
        chart = blend(problem.charts.matrices, shares, meter)
        terms = split(chart, problem.distance, np.float64, meter)
    if rules := problem.rulebook:
        amount = 2 * float(shares @ problem.charts.sizes * problem.distance.max()) or 1.0
        fines = Fines(rules.pairs, rules.off, problem.distance, amount)
    if flipped := may_flip and problem.landscape.flipped:
        genome, terms = np.argsort(genome), terms.flipped()
    walker = Walker(genome, terms, fines, rng, meter)
    search(walker)
    return np.argsort(walker.best) if flipped else walker.best
