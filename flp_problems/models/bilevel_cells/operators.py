"""The open floor's operators, applied level by level. The levels do not affect each other."""

import inspect
from typing import Any

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter
from flp_problems.core.operators import Catalogue, Operator, Operators, batched
from flp_problems.geometry.batches import working_copy
from flp_problems.geometry.operators import best_of
from flp_problems.geometry.site import LARGE
from flp_problems.models.bilevel_cells.cost import BilevelPricing
from flp_problems.models.open_floor.operators import CATALOGUE as OPEN_FLOOR


def _lifted(role: str, operator: Operator) -> Operator:
    function = getattr(operator, "batch", operator)
    wanted = [key for key in ("problem", "meter") if key in inspect.signature(function).parameters]

    def call(level: Any, meter: Meter, *arguments: Any) -> Any:
        context = {"problem": level, "meter": meter}
        return function(*arguments, **{key: context[key] for key in wanted})

    @batched
    def sample(count: int, rng: Generator, problem: BilevelPricing, meter: Meter) -> Array:
        genomes, reserve = np.empty((count, problem.genome_length)), 0.75 * meter.remaining
        for level, at in problem.sections:
            # After a quarter of the time, all genomes share one layout of each further level.
            genomes[:, at] = call(level, meter, count if meter.remaining >= reserve else 1, rng)
        return genomes

    @batched
    def crossover(
        a: Array, b: Array, rng: Generator, problem: BilevelPricing, meter: Meter
    ) -> tuple[Array, Array]:
        pairs = [call(level, meter, a[:, at], b[:, at], rng) for level, at in problem.sections]
        return np.hstack([pair[0] for pair in pairs]), np.hstack([pair[1] for pair in pairs])

    @batched
    def mutate(genomes: Array, rng: Generator, problem: BilevelPricing, meter: Meter) -> Array:
        mutants = working_copy(genomes)
        chosen = problem.level_of_gene[rng.integers(problem.genome_length, size=len(genomes))]
        for k in sorted(set(chosen.tolist())):
            (level, at), rows = problem.sections[k], chosen == k
            mutants[rows, at] = call(level, meter, mutants[rows, at], rng)
        return mutants

    @batched
    def repair(genomes: Array, rng: Generator, problem: BilevelPricing, meter: Meter) -> Array:
        repaired = working_copy(genomes)
        for level, at in problem.sections:
            repaired[:, at] = call(level, meter, repaired[:, at], rng)
            if len(problem.names) > LARGE and meter.expired():
                break
        return repaired

    def improve(genome: Array, rng: Generator, problem: BilevelPricing, meter: Meter) -> Array:
        better = working_copy(genome)
        for level, at in problem.sections:
            better[at] = best_of(level, level.site, call(level, meter, better[at], rng), better[at])
            if meter.expired():
                break
        return better

    by_role: dict[str, Operator] = {
        "sample": sample,
        "crossover": crossover,
        "mutate": mutate,
        "repair": repair,
        "improve": improve,
    }
    return by_role[role]


@batched
def best_levels(a: Array, b: Array, rng: Generator, problem: BilevelPricing) -> tuple[Array, Array]:
    """One child takes the better parent of each level, and the other a random parent."""
    from_b = np.empty((2, len(a), len(problem.sections)), bool)
    for k, (level, at) in enumerate(problem.sections):
        (cost_a, excess_a), (cost_b, excess_b) = (
            level.own_scores(working_copy(p[:, at])) for p in (a, b)
        )
        cheaper = cost_b[:, 0] < cost_a[:, 0]
        from_b[0, :, k] = np.where(excess_a == excess_b, cheaper, excess_b < excess_a)
    from_b[1] = rng.random(from_b.shape[1:]) < 0.5
    first, second = np.where(from_b[:, :, problem.level_of_gene], b, a)
    return np.ascontiguousarray(first), np.ascontiguousarray(second)


CATALOGUE: Catalogue = {
    role: {name: _lifted(role, operator) for name, operator in named.items()}
    for role, named in OPEN_FLOOR.items()
}
CATALOGUE["crossover"]["best-levels"] = best_levels
DEFAULTS = Operators(
    sample=CATALOGUE["sample"]["random"],
    crossover=CATALOGUE["crossover"]["best-levels"],
    mutate=CATALOGUE["mutate"]["any"],
    repair=CATALOGUE["repair"]["push"],
    improve=CATALOGUE["improve"]["rearrange"],
)
