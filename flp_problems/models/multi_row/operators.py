"""Operators on rows."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces, sparing
from flp_problems.core.operators import Catalogue, Operators, batched
from flp_problems.geometry import sliding
from flp_problems.geometry.batches import working_copy
from flp_problems.geometry.crossover import CROSSOVERS
from flp_problems.geometry.operators import (
    best_of,
    changed,
    feasible_samples,
    heed_rules,
    local_search,
    mutation,
    violation,
)
from flp_problems.geometry.site import LARGE, Site
from flp_problems.models.multi_row.cost import MultiRowPricing, unpack_rows
from flp_problems.models.multi_row.kernels import moves, packing, search
from flp_problems.models.multi_row.kernels.rows import store_rows

# Each row: a temperature, and the step of the price of overfilling the floor.
SCHEDULE = np.ascontiguousarray(np.geomspace([0.3, 1.3], [0.01, 1.3], 100))
PACKING_SCHEDULE = np.ascontiguousarray(np.geomspace([0.3, 1], [0.005, 1], 100))
FIRST_PRICE, HOPELESS_PRICE = 10, 100
PAIRS_PER_CALL = 3_000_000
# A slide takes about this long for each facility and each place in the longest row.
SECONDS_PER_PLACE = 1e-7


@batched
def shelf_sample(count: int, rng: Generator, problem: MultiRowPricing, meter: Meter) -> Array:
    """Random rows, of facilities alike in width where the floor is too full for any others."""
    n = len(problem.names)

    def fill(some: Array) -> None:
        packing.sample(problem.site, some, 8, stream(rng))
        if problem.site.ruled:
            _heed(problem, some, rng, meter)

    def insist(site: Site, best: Array) -> Array:
        genome = np.zeros(3 * n)
        packing.sample(site, genome[None], 2 + 300_000 // (n + 5) ** 2, stream(rng))
        if not violation(problem, genome):
            return genome
        schedule = PACKING_SCHEDULE[rng.integers(60) :]
        genome = _annealed(site, genome, schedule, min(30 * n, 2000), 1, rng, meter)
        return settled(site, genome, meter) if site.ruled else genome

    return feasible_samples(problem, np.zeros((count, 3 * n)), fill, insist, meter)


@batched
def random_sample(count: int, rng: Generator, problem: MultiRowPricing) -> Array:
    """Deep's first population: random centres and turns, whether or not they fit.

    The floor is cut into as many equal bands as hold the deepest facility, or as the facilities'
    lengths need. Those whose centres fall in one band make a row.
    """
    site, floor, n = problem.site, problem.data.floor, len(problem.names)
    x, y, turned = rng.random((3, count, n))
    turned = (turned < 0.5) & site.turnable
    lengths, depths = 2 * np.where(turned, site.home[:1:-1, None], site.home[2:, None])
    length, width = np.diff(site.bands).ravel()
    bands = np.maximum(width // depths.max(axis=1), np.ceil(lengths.sum(axis=1) / length))
    bands = np.minimum(bands, n)[:, None]
    rows = np.floor(y * bands)
    return np.hstack([x * floor.length, rows + site.spread * (rows + 0.5) / bands, turned])


@batched
def transpose_mutation(genomes: Array, rng: Generator, problem: MultiRowPricing) -> Array:
    """Deep's mutation: two facilities each exchange x with y, and length with width."""
    mutants = working_copy(genomes)
    moves.transpose(problem.site, mutants, stream(rng))
    return mutants


MUTATIONS = {
    "any": mutation(moves.mutate, moves.ANY),
    "swap": mutation(moves.mutate, moves.SWAP),
    "insertion": mutation(moves.mutate, moves.INSERT),
    "turn": mutation(moves.mutate, moves.TURN),
    "length-width": mutation(moves.mutate, moves.TURN_TWO),
    "transpose": transpose_mutation,
}


@batched
def emendation(genomes: Array, rng: Generator, problem: MultiRowPricing, meter: Meter) -> Array:
    """Shorten overlong rows by exchanges with other rows, and push neighbours apart."""

    def mend(some: Array) -> None:
        packing.emend(problem.site, some)
        if problem.site.ruled:
            _heed(problem, some, rng, meter)

    return changed(genomes, mend, meter)


def _heed(problem: MultiRowPricing, genomes: Array, rng: Generator, meter: Meter) -> None:
    def mend(some: Array) -> None:
        packing.heed_all(problem.site, some, stream(rng))
        packing.emend(problem.site, some)
        if len(problem.names) <= LARGE:
            packing.push(problem.site, some)

    heed_rules(problem, genomes, mend, meter)


def _longest_row(genome: Array) -> int:
    return int(np.bincount(genome.reshape(3, -1)[1].clip(0, len(genome)).astype(int)).max())


def settled(site: Site, genome: Array, meter: Meter) -> Array:
    """The same rows in the same order, with the best x for each facility and y for each row."""
    genome, n = working_copy(genome), len(site.fixed)
    if n > LARGE and meter.expired():
        return genome
    packing.emend(site, genome[None])
    boxes, slots, _ = unpack_rows(site, genome)
    axes = (0, 2) if site.spread and n <= LARGE else (0,)
    with sparing(meter, SECONDS_PER_PLACE * n * _longest_row(genome)):
        boxes = sliding.settled(site, boxes, axes, n <= 300, meter)
    store_rows(site, boxes, slots, genome)
    return genome


def _annealed(
    site: Site,
    genome: Array,
    schedule: Array,
    trials: int,
    price: float,
    rng: Generator,
    meter: Meter,
) -> Array:
    """The best genome of an annealing run, or of its colder half if that met a feasible one."""
    current, best, memory = genome.copy(), genome.copy(), search.new_memory(price)
    n, state = len(site.fixed), stream(rng)
    repriced = n if site.euclidean else max(n / 25, _longest_row(genome))
    pairs = n + 30 + 10 * len(site.limits) + n * repriced / 4
    trials = max(1, min(trials, int(3 * PAIRS_PER_CALL / pairs)))
    kept: list[tuple[float, int, Array]] = []
    for half in np.array_split(schedule, 2):
        if meter.expired():
            break
        memory[[search.LEAST_EXCESS, search.LEAST_COST]] = np.inf
        for stages in pieces(half, min(10, PAIRS_PER_CALL / trials / pairs), meter):
            search.anneal(site, current, best, memory, stages, trials, state)
            meter.moves += trials * len(stages)
            if memory[search.PRICE] > HOPELESS_PRICE and not memory[search.LEAST_EXCESS]:
                # The rows are stuck in an arrangement that does not fit.
                current[:] = best
        kept.append((memory[search.LEAST_EXCESS], -len(kept), best.copy()))
    return min(kept, key=lambda entry: entry[:2])[2] if kept else best


@local_search
def rearrange(
    site: Site, given: Array, rng: Generator, problem: MultiRowPricing, meter: Meter
) -> Array:
    """A short, cold annealing run, then the best x for each facility."""
    start, trials = settled(site, given, meter), min(40 * len(site.fixed), 2000)
    found = _annealed(site, start, SCHEDULE[70::3].copy(), trials, FIRST_PRICE, rng, meter)
    return best_of(problem, site, settled(site, found, meter), start, given)


@local_search
def anneal(
    site: Site, given: Array, rng: Generator, problem: MultiRowPricing, meter: Meter
) -> Array:
    """Anneal from a random temperature, then find the best x. The result may be worse."""
    start, trials = settled(site, given, meter), min(len(site.fixed) ** 2, 3000)
    found = _annealed(site, start, SCHEDULE[rng.integers(80) :], trials, FIRST_PRICE, rng, meter)
    found = settled(site, found, meter)
    return best_of(problem, site, found, start, given) if violation(problem, found) else found


CATALOGUE: Catalogue = {
    "sample": {"shelves": shelf_sample, "random": random_sample},
    "crossover": CROSSOVERS,
    "mutate": MUTATIONS,
    "repair": {"emendation": emendation},
    "improve": {"rearrange": rearrange, "anneal": anneal},
}
DEFAULTS = Operators(shelf_sample, CROSSOVERS["cut"], MUTATIONS["any"], emendation, rearrange)
