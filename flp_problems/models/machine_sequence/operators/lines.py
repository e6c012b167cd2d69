"""Operators of the `line` encoding: machine types from the head of the line, padded with -1."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import kernel, stream, uniform
from flp_problems.core.meter import Meter, pieces
from flp_problems.core.operators import Catalogue, batched
from flp_problems.models.machine_sequence.cost import spans
from flp_problems.models.machine_sequence.cost.plant import EMPTY, Plant
from flp_problems.models.machine_sequence.cost.pricing import SequencePricing
from flp_problems.models.machine_sequence.kernels import search
from flp_problems.models.machine_sequence.kernels.harvest import Harvest, empty_harvest
from flp_problems.models.machine_sequence.kernels.rebuild import (
    Bench,
    add_aligned,
    align,
    bench_for,
    ruin,
    trim,
)

REPAIR_STEPS, STEPS_PER_VISIT = 30, 10
# Building a line from nothing takes about as long as this many steps.
BUILD_STEPS = 20
WORK_PER_CALL = 1_500_000
HARVEST_ROOM = 1000

# A run has one meter, so a harvest lasts exactly as long as its run.
_HARVESTS: WeakKeyDictionary[Meter, tuple[Plant, Harvest]] = WeakKeyDictionary()


@batched
def threaded_sample(
    count: int, rng: Generator, problem: SequencePricing, meter: Meter | None = None
) -> Array:
    """Lines built from nothing, product by product, in random order and at random prices."""
    return _rebuilt(np.full((count, len(problem.plant.visits)), EMPTY), rng, problem, meter)


@batched
def splice_crossover(a: Array, b: Array, rng: Generator) -> tuple[Array, Array]:
    """Join the head of each line to the tail of the other, cut at the same share of its length."""
    return _splice(a, b, stream(rng))


@batched
def rebuild_mutation(
    genomes: Array, rng: Generator, problem: SequencePricing, meter: Meter | None = None
) -> Array:
    """Take off a few products, or drop or move machines, then serve every product again."""
    return _rebuilt(genomes, rng, problem, meter, vary=True)


@batched
def stock_repair(
    genomes: Array, rng: Generator, problem: SequencePricing, meter: Meter | None = None
) -> Array:
    """Serve every product, drop idle machines, and search for a line within the stock."""
    plant, fallback = problem.plant, problem.feasible_line
    steps = _affordable(REPAIR_STEPS * (4 if fallback is None else 1), problem, share=0.02)
    lines = _rebuilt(genomes, rng, problem, meter, steps=steps)
    if fallback is not None:
        for rows in pieces(lines, WORK_PER_CALL / problem.step_work, meter or Meter()):
            rows[spans.scores(rows, plant)[1] > 0] = fallback
    return lines


def capped_search(genome: Array, rng: Generator, problem: SequencePricing, meter: Meter) -> Array:
    """Anneal the flow distance under caps on machines and investment, drawn near the line's own."""
    return _anneal(genome, rng, problem, meter, empty_harvest(0, 0))


def harvesting_search(
    genome: Array, rng: Generator, problem: SequencePricing, meter: Meter
) -> Array:
    """`capped_search`, which first hands on the non-dominated lines that earlier calls passed."""
    if meter not in _HARVESTS or _HARVESTS[meter][0] is not problem.plant:
        _HARVESTS[meter] = problem.plant, empty_harvest(HARVEST_ROOM, problem.genome_length)
    harvest = _HARVESTS[meter][1]
    line = harvest.take()
    if line is None:
        line = _anneal(genome, rng, problem, meter, harvest)
        harvest.fresh[: harvest.size[0]] &= (harvest.lines[: harvest.size[0]] != line).any(axis=1)
    return line


def _anneal(
    genome: Array, rng: Generator, problem: SequencePricing, meter: Meter, harvest: Harvest
) -> Array:
    line, plant = np.array(genome, np.int64), problem.plant
    _, machines, investment = spans.scores(line[None], plant)[0][0].tolist()
    machines = max(machines, 1.0)
    demand, price = float(plant.demand.sum()) or 1.0, investment / machines or 1.0
    more, dearer, rate, heat = rng.random(4).tolist()
    per_machine = demand * 10 ** (1.5 * rate - 0.5)
    goal = search.Goal(
        machines=machines + (-1, 0, 0, 1, np.inf)[int(5 * more)],
        investment=investment + price * (-1e-8, -1e-8, 1e-8, rng.normal(), np.inf)[int(5 * dearer)],
        per_machine=per_machine,
        per_investment=per_machine / price,
        temperature=demand / len(plant.demand) * 10 ** (1.6 * heat - 0.1),
    )
    steps = _affordable(STEPS_PER_VISIT * len(plant.visits), problem)
    bench, state = bench_for(plant), stream(rng)
    if not _is_vast(problem) or _served(line, plant, bench, rng, meter):
        search.walks(line[None], False, goal, steps, plant, bench, harvest, state)
        meter.moves += steps
    return line


def _affordable(steps: int, problem: SequencePricing, share: float = 1) -> int:
    """Fewer steps on a very large plant, so that a time limit is noticed soon."""
    if _has_vast_steps(problem):
        return 0
    return max(1, min(steps, int(share * WORK_PER_CALL / problem.step_work)))


def _rebuilt(
    genomes: Array,
    rng: Generator,
    problem: SequencePricing,
    meter: Meter | None,
    vary: bool = False,
    steps: int = 0,
) -> Array:
    """Copies that serve every product, until time is up. `steps` bring them within the stock."""
    lines, nothing = np.array(genomes, np.int64, order="C"), empty_harvest(0, 0)
    plant, bench, state = problem.plant, bench_for(problem.plant), stream(rng)
    per_call = WORK_PER_CALL / (problem.step_work * (BUILD_STEPS + steps))
    early = vary and _has_vast_steps(problem)
    for rows in pieces(lines, per_call, meter := meter or Meter()):
        if not _is_vast(problem) or _served(rows[0], plant, bench, rng, meter, vary=early):
            search.walks(
                rows, vary and not early, search.ANY_LINE, steps, plant, bench, nothing, state
            )
    return lines


def rehearse(rng: Generator, plant: Plant) -> None:
    """Call the kernels that build a line of a vast plant."""
    _served(np.full(len(plant.visits), EMPTY), plant, bench_for(plant), rng, Meter(), vary=True)


def _is_vast(problem: SequencePricing) -> bool:
    """Whether building a single line is too much work for one call of a kernel."""
    return BUILD_STEPS * problem.step_work > WORK_PER_CALL


def _has_vast_steps(problem: SequencePricing) -> bool:
    """Whether even one step of a walk, which may thread most products anew, is too much."""
    return 3 * problem.step_work > WORK_PER_CALL


def _served(
    line: Array, plant: Plant, bench: Bench, rng: Generator, meter: Meter, vary: bool = False
) -> bool:
    """Thread the unserved products in place, a piece at a time. Returns whether time is left."""
    prices = np.empty(len(plant.cost) + 1)
    search.draw_prices(plant, prices, stream(rng))
    length = spans.unpack(line, line)
    if vary:
        length = ruin(line, length, bench.off, stream(rng))
    length, _ = trim(line, length, plant, bench)
    spans.purchase(line, length, plant, bench.counts)
    for product in rng.permutation(np.flatnonzero(bench.off)):
        visits = np.arange(plant.starts[product + 1] - plant.starts[product])
        for some in pieces(visits, WORK_PER_CALL / len(line), meter):
            align(line, length, product, some[0], some[-1] + 1, prices, plant, bench)
        if meter.expired():
            break
        length = add_aligned(line, length, product, plant, bench)
    line[length:], bench.off[:] = EMPTY, False
    return not meter.expired()


@kernel
def _splice(a: Array, b: Array, state: Array) -> tuple[Array, Array]:
    """Each pair's two children, which may leave products unserved. O(visits) per pair."""
    count, width = a.shape
    children, parents = np.empty((2, count, width), np.int64), np.empty((2, width), np.int64)
    for row in range(count):
        lengths = spans.unpack(a[row], parents[0]), spans.unpack(b[row], parents[1])
        share = uniform(state)
        for head in range(2):
            cut, resume = int(share * lengths[head] + 0.5), int(share * lengths[1 - head] + 0.5)
            for k in range(width):
                at = resume + k - cut
                gene = parents[1 - head, at] if cut <= k and at < lengths[1 - head] else EMPTY
                children[head, row, k] = parents[head, k] if k < cut else gene
    return children[0], children[1]


CATALOGUE: Catalogue = {
    "sample": {"threaded": threaded_sample},
    "crossover": {"splice": splice_crossover},
    "mutate": {"rebuild": rebuild_mutation},
    "repair": {"stock": stock_repair},
    "improve": {"capped": capped_search, "harvesting": harvesting_search},
}
