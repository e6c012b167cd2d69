"""What the operators of the multi-row and open-floor models share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, sparing
from flp_problems.core.operators import Operator, batched
from flp_problems.geometry.batches import rows_of, step_seconds, working_copy
from flp_problems.geometry.pricing import FloorPricing
from flp_problems.geometry.site import LARGE, Site
from flp_problems.rules.front import blend, draw_shares

PACKING_ROUNDS, HEEDING_ROUNDS = 12, 4
Search = Callable[[Site, Array, Generator, Any, Meter], Array]


def mutation(kernel: Callable[[Site, Array, int, Array], None], kind: int) -> Operator:
    """The operator that makes one kind of move by `kernel(site, genomes, kind, state)`."""

    @batched
    def mutate(
        genomes: Array, rng: Generator, problem: FloorPricing[Any], meter: Meter | None = None
    ) -> Array:
        site, state = problem.site, stream(rng)
        return changed(genomes, lambda some: kernel(site, some, kind, state), meter or Meter())

    return mutate


def changed(genomes: Array, change: Callable[[Array], None], meter: Meter) -> Array:
    """A copy that `change` has worked on in place, piece by piece, for as long as time lasted."""
    copies = working_copy(genomes)
    facilities = copies.shape[1] // 3
    if facilities <= LARGE:
        for some in rows_of(copies, meter) if len(copies) > 1 else (copies,):
            change(some)
        return copies
    with sparing(meter, step_seconds(facilities)):
        for one in copies[:, None]:
            if meter.expired():
                break
            change(one)
    return copies


def violation(problem: FloorPricing[Any], genome: Array) -> float:
    """How far one genome is from keeping the model's own rules."""
    return float(problem.scores_on(problem.site, genome[None])[1][0])


def heed_rules(
    problem: FloorPricing[Any], genomes: Array, mend: Callable[[Array], None], meter: Meter
) -> None:
    """Give the infeasible genomes a few turns of `mend`, in place."""
    for _ in range(HEEDING_ROUNDS):
        if meter.expired():
            return
        broken = problem.scores_on(problem.site, genomes)[1] > 0
        if not broken.any() or meter.expired():
            return
        mend(some := genomes[broken])
        genomes[broken] = some


def local_search(search: Search) -> Operator:
    """The operator of `search(site, genome, rng, problem, meter)`, which lowers a site's one cost.

    With two objectives, each call has a site with a random blend of their weights.
    """

    def improve(genome: Array, rng: Generator, problem: FloorPricing[Any], meter: Meter) -> Array:
        site, shares = problem.site, draw_shares(problem.charts, rng)
        genome = working_copy(genome)
        # One step may be under way when time runs out, and choosing the result takes another.
        with sparing(meter, 2 * step_seconds(len(site.fixed))):
            if shares is None or meter.expired():
                return genome
            if len(shares) > 1:
                site = site.weighted(blend(problem.charts.weights, shares))
            return genome if meter.expired() else search(site, genome, rng, problem, meter)

    for name in ("__module__", "__name__", "__qualname__", "__doc__"):
        setattr(improve, name, getattr(search, name))
    return improve


def best_of(problem: FloorPricing[Any], site: Site, *genomes: Array) -> Array:
    """The least infeasible genome, and of those the cheapest on the site."""
    costs, violations = problem.scores_on(site, np.array(genomes))
    return genomes[np.lexsort((costs[:, 0], violations))[0]]


def feasible_samples(
    problem: FloorPricing[Any],
    genomes: Array,
    fill: Callable[[Array], None],
    insist: Callable[[Site, Array], Array],
    meter: Meter,
) -> Array:
    """`genomes` after `fill`, with copies of the successes in place of the failures.

    Filling stops after half of the time left, which matters with thousands of facilities. If all
    fail, `insist(site, best)` has some tries at a layout on a site without flow.
    """
    violations, done = np.full(len(genomes), np.inf), 0
    with sparing(meter, step_seconds(len(problem.names))):
        reserve = meter.remaining / 2
        for some in rows_of(genomes, meter):
            fill(some)
            violations[done : done + len(some)] = problem.scores_on(problem.site, some)[1]
            done += len(some)
            if meter.remaining < reserve:
                break
        if len(good := np.flatnonzero(violations == 0)):
            return genomes[np.resize(good, len(genomes))]
        best = _least_infeasible(problem, genomes[0], violations[0], insist, meter)
    return np.tile(best, (len(genomes), 1))


def _least_infeasible(
    problem: FloorPricing[Any],
    best: Array,
    least: float,
    insist: Callable[[Site, Array], Array],
    meter: Meter,
) -> Array:
    flowless = problem.site._replace(weights=np.zeros(problem.site.weights.shape))
    flowless.weights.flags.writeable = False
    for _ in range(PACKING_ROUNDS):
        if not least or meter.expired():
            break
        trial = insist(flowless, best)
        if (excess := violation(problem, trial)) < least:
            best, least = trial, excess
    return best
