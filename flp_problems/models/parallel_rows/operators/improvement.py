"""Local searches, for either encoding. None returns a genome that is worse for its aim."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array, frozen
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter
from flp_problems.models.parallel_rows.cost.positions import best_positions
from flp_problems.models.parallel_rows.cost.pricing import ParallelPricing
from flp_problems.models.parallel_rows.cost.site import Site, centres
from flp_problems.models.parallel_rows.kernels import annealing, filling, mixing
from flp_problems.models.single_row.cost import costs
from flp_problems.models.single_row.kernels import descend
from flp_problems.operators.draws import log_uniform
from flp_problems.rules.amounts import Pairs
from flp_problems.rules.front import blend, draw_shares

# The beam's states multiply with the rows, so many rows are only annealed.
MOST_BEAM_ROWS = 8
# Each search draws its own settings from these ranges. No one setting suits every instance.
WIDTH_PER_FACILITY, MOST_STATES = (0.5, 12), 100_000
TICKS_PER_SPAN = 8, 64
DESCENTS, MOST_NOISE = (1, 60), 0.3
POLISH_PER_FACILITY = 40, 400
# Temperatures, in a typical span times a typical facility's flows.
MILD, HOT, COLD = (0.03, 0.4), (0.1, 0.6), 0.01
# What a unit of a broken rule costs at first and at last, in a typical facility's flows.
FINES = 0.5, 20
MIRROR_SHARE, DESCENT_SHARE, ANNEAL_SHARE, BEAM_SHARE_UNDER_RULES = 0.3, 0.65, 0.3, 0.3
STAGES, WORK_PER_CALL = 12, 3_000_000


class Task(NamedTuple):
    """What one search minimises. The kernels take these as their first arguments."""

    site: Site
    weights: Array
    pairs: Pairs


Search = Callable[[Task, Array, Generator, Meter], Array]


def positions(genome: Array, rng: Generator, problem: ParallelPricing, meter: Meter) -> Array:
    """Keep the rows and their orders, and find the best gaps by a linear program."""
    return _improved(lambda task, spaced, rng, meter: spaced, genome, rng, problem, meter)


def anneal(genome: Array, rng: Generator, problem: ParallelPricing, meter: Meter) -> Array:
    """Anneal with moves within and between rows, then find the best gaps."""
    return _improved(_annealed, genome, rng, problem, meter)


def beam(genome: Array, rng: Generator, problem: ParallelPricing, meter: Meter) -> Array:
    """Refill the rows by a beam search near the present order, then find the best gaps."""
    return _improved(_refilled, genome, rng, problem, meter)


def beam_anneal(genome: Array, rng: Generator, problem: ParallelPricing, meter: Meter) -> Array:
    """`beam` and a short, cool `anneal`. The beam is blind to rules, so they get more annealing."""
    return _improved(_refilled_and_annealed, genome, rng, problem, meter)


def _improved(
    search: Search, genome: Array, rng: Generator, problem: ParallelPricing, meter: Meter
) -> Array:
    if (shares := draw_shares(problem.charts, rng)) is None:
        return np.array(genome, problem.dtype)
    task = Task(problem.site, blend(problem.charts.weights, shares), problem.rulebook.pairs)
    found = [search(task, problem.spaced(np.asarray(genome)[None])[0], rng, meter)]
    if problem.gene_site.gaps and not meter.expired():
        found.insert(0, best_positions(*task, found[0]))
        meter.moves += 1
    genomes: Array = np.array([*map(problem.encoded, found), genome], problem.dtype)
    objectives, violations = problem.own_scores(genomes)
    return genomes[np.lexsort((objectives @ shares, violations))[0]]


def _refilled_and_annealed(task: Task, genome: Array, rng: Generator, meter: Meter) -> Array:
    if len(task.pairs.kind) or task.site.rows > MOST_BEAM_ROWS:
        if rng.random() < BEAM_SHARE_UNDER_RULES:
            genome = _refilled(task, genome, rng, meter)
        return _annealed(task, genome, rng, meter)
    moves = int(len(task.weights) * log_uniform(*POLISH_PER_FACILITY, rng))
    # Three rows or more may do best to end unevenly, which the beam does not foresee.
    if task.site.rows > 2 and rng.random() < ANNEAL_SHARE:
        moves *= 4
    else:
        genome = _refilled(task, genome, rng, meter)
    return _cooled(task, genome, log_uniform(*MILD, rng), moves, rng, meter)


def _refilled(task: Task, genome: Array, rng: Generator, meter: Meter) -> Array:
    """Parallel rows cost about their single row over their number, so that guides the beam."""
    (site, weights, _), n, found = task, len(task.weights), None
    x = centres(site, genome)
    order = np.argsort(-x if rng.random() < MIRROR_SHARE else x, kind="stable")
    if rng.random() < DESCENT_SHARE:
        order = _single_row(task, order, rng, meter)
    if site.rows <= MOST_BEAM_ROWS:
        width = min(1 + int(n * log_uniform(*WIDTH_PER_FACILITY, rng)), MOST_STATES // n)
        found = filling.beam(site, weights, order, width, _tick(site, rng), meter)
    return mixing.dealt(site, order[None])[0] if found is None else found


def _single_row(task: Task, order: Array, rng: Generator, meter: Meter) -> Array:
    """The best single row of some descents, each after shuffling a stretch of the best so far.

    The spans are blurred, since the best rows often follow a single row that is not quite the best.
    """
    n, best, least = len(order), order, np.inf
    spans = frozen(task.site.spans * rng.lognormal(0, MOST_NOISE * rng.random(), n))
    sweeps = max(1, min(50, WORK_PER_CALL // n**2))
    for _ in range(int(log_uniform(*DESCENTS, rng))):
        for _ in range(STAGES):
            done = descend(order, task.weights, spans, np.arange(n), sweeps, stream(rng))
            meter.moves += min(done + 1, sweeps) * n * (n - 1)
            if meter.expired():
                return best
            if done < sweeps:
                break
        if (cost := costs(order[None], task.weights, spans)[0, 0]) < least:
            best, least = order, cost
        order, (start, stop) = best.copy(), np.sort(rng.integers(n + 1, size=2))
        rng.shuffle(order[start:stop])
    return best


def _tick(site: Site, rng: Generator) -> float:
    """The step of the gaps that the beam tries. On the spans' own grid, more states merge."""
    if not site.gaps:
        return 0.0
    tick = float(site.spans.mean()) / log_uniform(*TICKS_PER_SPAN, rng)
    return max(1, round(tick / site.grid)) * site.grid if site.grid else tick


def _annealed(task: Task, genome: Array, rng: Generator, meter: Meter) -> Array:
    n = len(task.weights)
    return _cooled(task, genome, log_uniform(*HOT, rng), 20 * n * min(n, 100), rng, meter)


def _cooled(
    task: Task, genome: Array, hot: float, moves: int, rng: Generator, meter: Meter
) -> Array:
    """The best genome of one cooling, in which broken rules are fined more and more."""
    site, weights, pairs = task
    flows = float(np.sqrt((weights**2).sum(axis=1)).mean()) or 1.0
    unit, state = flows * float(site.spans.mean()), stream(rng)
    walks = np.tile(annealing.begin(*task, genome), (3, 1))
    calls = max(STAGES, moves * (len(weights) + len(pairs.kind)) // WORK_PER_CALL)
    fines = flows * np.geomspace(*FINES, calls) * len(weights) ** 0.5
    for temperature, fine in zip(unit * np.geomspace(hot, COLD, calls), fines, strict=True):
        if meter.expired():
            break
        annealing.anneal(*task, walks, temperature, fine, moves // calls, state)
        meter.moves += moves // calls
    return walks[2, : len(genome)].copy()
