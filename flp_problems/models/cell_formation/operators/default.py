"""The default operators."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces
from flp_problems.core.operators import Operator, batched
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.cost.terms import COST, OVERLOAD, terms
from flp_problems.models.cell_formation.kernels import search, variation
from flp_problems.models.cell_formation.kernels.repair import mend, send_home
from flp_problems.models.cell_formation.operators.capacity import NO_ROUTES, safe_routes
from flp_problems.operators.draws import log_uniform

HOTTEST, COOLEST_START, COLDEST = 0.7, 0.15, 0.05
# The last share of a run cools fast and far, to order the flows that are much lighter than most.
TAIL, FROZEN = 0.1, 0.001
SWEEPS_PER_MACHINE, MOST_SWEEPS, QUENCH_SWEEPS = 16, 500, 8
# In the units of `sweep_work`, each of which takes some tens of nanoseconds.
WORK_PER_CALL = 300_000


def random_genes(count: int, rng: Generator, problem: CellPricing) -> Array:
    """Random routes and places for the machines, with every cell at the origin."""
    genomes = np.zeros((count, problem.genome_length))
    routes, slots, _ = problem.sections(genomes)
    routes[:] = rng.integers(problem.route_counts, size=routes.shape)
    slots[:] = rng.permuted(np.tile(np.arange(slots.shape[1]), (count, 1)), axis=1)
    return genomes


@batched
def random_sample(
    count: int, rng: Generator, problem: CellPricing, meter: Meter | None = None
) -> Array:
    """Random routes and places for the machines, in cells docked to one another at random."""
    genomes, state = random_genes(count, rng, problem), stream(rng)
    for rows in _chunks(genomes, problem, meter):
        variation.cluster(rows, problem.floor, state)
    return genomes


@batched
def heuristic_sample(
    count: int, rng: Generator, problem: CellPricing, meter: Meter | None = None
) -> Array:
    """As `random_sample`, with the cells formed from the routes as in section 3.2."""
    genomes = random_sample(count, rng, problem=problem, meter=meter)
    return regrouped(genomes, 1.0, rng, problem, meter)


def regrouped(
    genomes: Array, rate: float, rng: Generator, problem: CellPricing, meter: Meter | None
) -> Array:
    """The same array, with the cells of a share `rate` of its rows formed anew."""
    for rows in _chunks(genomes, problem, meter):
        variation.regroup(rows, rate, problem.floor, problem.routing, stream(rng))
    return genomes


def _chunks(genomes: Array, problem: CellPricing, meter: Meter | None) -> Iterator[Array]:
    """Views of a few rows each. Once time is up the rest are left, as none will be evaluated."""
    return pieces(genomes, WORK_PER_CALL // (4 * sweep_work(problem)), meter or Meter())


def cross_at(
    problem: CellPricing, a: Array, b: Array, route_cuts: Array, slot_cuts: Array, cells: Array
) -> Array:
    """Children of `a` that take from `b` what follows each cut, and the poses of `cells`."""
    children = np.array(a, float, order="C")
    routes, slots, poses = problem.sections(children)
    other_routes, other_slots, other_poses = problem.sections(b)
    np.copyto(routes, other_routes, where=np.arange(routes.shape[1]) >= route_cuts[:, None])
    slots[:] = variation.map_tails(slots.astype(np.int64), other_slots.astype(np.int64), slot_cuts)
    np.copyto(poses, other_poses, where=cells[:, None])
    return children


def crossover_by_section(route_rate: float, slot_rate: float, cell_rate: float) -> Operator:
    """One-point on routes, PMX on slots and uniform on cells, each at its rate (section 3.5)."""

    @batched
    def crossover(a: Array, b: Array, rng: Generator, problem: CellPricing) -> tuple[Array, Array]:
        def cuts(genes: int, rate: float) -> Array:
            inside = rng.integers(1, max(2, genes), len(a))
            return np.where(rng.random(len(a)) < rate, inside, genes)

        a, b = problem.as_genomes(a), problem.as_genomes(b)
        routes, slots, poses = problem.sections(a)
        cells = (rng.random(poses[:, 0].shape) < 0.5) & (rng.random((len(a), 1)) < cell_rate)
        points = cuts(routes.shape[1], route_rate), cuts(slots.shape[1], slot_rate), cells
        return cross_at(problem, a, b, *points), cross_at(problem, b, a, *points)

    return crossover


section_crossover = crossover_by_section(0.5, 0.5, 0.3)


@batched
def one_move(genomes: Array, rng: Generator, problem: CellPricing) -> Array:
    """Swap one machine with another slot, reroute one part, or move one cell."""
    mutants = np.array(genomes, float, order="C")
    variation.nudge(mutants, problem.flexible, problem.floor, problem.routing, stream(rng))
    return mutants


@batched
def heuristic_mutation(
    genomes: Array, rng: Generator, problem: CellPricing, meter: Meter | None = None
) -> Array:
    """Form the cells anew from the routes (section 3.6.2)."""
    return regrouped(np.array(genomes, float, order="C"), 1.0, rng, problem, meter)


@batched
def repair(genomes: Array, rng: Generator, problem: CellPricing, meter: Meter) -> Array:
    """Slide overlapping cells apart, and reroute parts off overloaded machines."""
    mended, state = np.array(genomes, float, order="C"), stream(rng)
    floor, routing = problem.floor, problem.routing
    for slots in problem.sections(mended)[1] if floor.home[0] >= 0 else ():
        send_home(slots, floor)
    for rows in _chunks(mended, problem, meter):
        if not mend(rows, floor, routing, 30 + len(problem.flexible), NO_ROUTES, state):
            mend(rows, floor, routing, 0, safe_routes(problem, meter), state)
    return mended


def annealing(genome: Array, rng: Generator, problem: CellPricing, meter: Meter) -> Array:
    """A short annealing run from a random heat, then a quench. Never worse than its input."""
    return annealed(genome, rng, problem, meter, sweeps(problem))


def annealed(
    genome: Array, rng: Generator, problem: CellPricing, meter: Meter, length: int
) -> Array:
    """`annealing`, with a given number of sweeps before the quench."""
    hot = log_uniform(HOTTEST, COOLEST_START, rng)
    cooling = np.log([hot, COLDEST, FROZEN])
    heats = np.exp(np.interp(np.linspace(0, 1, length), [0, 1 - TAIL, 1], cooling))
    best = repair(np.asarray(genome), rng, problem=problem, meter=meter)
    record = terms(best[None], problem.floor, problem.routing)[0, [OVERLOAD, COST]]
    prices = np.full(len(problem.names), record[1] / len(problem.names) or 1.0)
    per_call = max(1, WORK_PER_CALL // sweep_work(problem))
    for stage in (heats, np.zeros(QUENCH_SWEEPS)):
        current = best.copy()
        for start in range(0, len(stage), per_call):
            if meter.expired():
                break
            meter.moves += search.anneal(
                current,
                best,
                record,
                prices,
                stage[start : start + per_call],
                problem.floor,
                problem.routing,
                stream(rng),
            )
        prices *= search.PRICE_RANGE
    centres = problem.sections(best)[2][:2]
    centres -= np.round(centres.mean(axis=1, keepdims=True))
    return best


def sweeps(problem: CellPricing) -> int:
    """The length of one annealing run."""
    return min(SWEEPS_PER_MACHINE * len(problem.names), MOST_SWEEPS)


def sweep_work(problem: CellPricing) -> int:
    """A rough measure of the time that one annealing sweep takes."""
    return (
        2 * len(problem.routing.stops) + problem.genome_length + len(problem.cell_names) ** 2 // 4
    )
