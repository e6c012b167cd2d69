"""`auto`, `paper` and `exact` for a machine sequence."""

from copy import copy
from dataclasses import replace
from functools import partial
from typing import Literal

from flp_problems.core.options import AtLeastOne, Positive, Rate
from flp_problems.core.recipe import Recipe
from flp_problems.models.machine_sequence.cost.pricing import SequencePricing
from flp_problems.models.machine_sequence.exact import (
    MOST_STATE_DIGITS,
    prove,
    state_digits,
    too_large,
)
from flp_problems.models.machine_sequence.operators.paper import (
    GENE_RATE,
    neighbour_mutation,
    wheel_shares,
)


def auto(problem: SequencePricing) -> Recipe:
    """NSGA-II on lines, with a short capped annealing of each, restarted when it stagnates."""
    parameters = {
        "encoding": "line",
        "improve": True,
        "population": 40,
        "crossover_rate": 0.3,
        "mutation_rate": 0.5,
        "stagnation": 30,
    }
    evaluations = min(2000, 8 * len(problem.plant.visits))
    # As the default, the harvesting search stays when a user asks for `improve` outright.
    searched = copy(problem)
    searched.local_search = "harvesting"
    return Recipe("pymoo-nsga2", parameters, evaluations, seconds=30, problem=searched)


def paper(
    problem: SequencePricing,
    *,
    population: AtLeastOne = 20,
    generations: AtLeastOne = 1000,
    gene_rate: Rate = GENE_RATE,
    wheel: Literal["better", "printed"] = "better",
    pressure: Positive = 0.55,
) -> Recipe:
    """Lenin et al.'s GA on product orders. The `printed` wheel favours worse ones."""
    mutate = "neighbour" if gene_rate == GENE_RATE else partial(neighbour_mutation, rate=gene_rate)
    parameters = {
        "encoding": "product-order" if problem.encoding == "line" else problem.encoding,
        "population": population,
        "generations": generations,
        "stagnation": 50,
        "selection": "roulette",
        "elite": 0,
        "fitness": partial(wheel_shares, exponent=pressure if wheel == "better" else -pressure),
        "crossover": "rotation",
        "crossover_rate": 0.5,
        "mutate": mutate,
        "mutation_rate": 1.0,
    }
    return Recipe("deap-ga", parameters, evaluations=None, restart=False, revision=2)


def exact(problem: SequencePricing) -> Recipe:
    """A dynamic program for the whole front, pruned by the lines of a short search."""
    if (digits := state_digits(problem.plant)) > MOST_STATE_DIGITS:
        raise too_large(f"it has up to 10^{digits:.0f} states")
    evaluations = min(200, 5 + len(problem.plant.visits) ** 3 // 200)
    return replace(
        auto(problem), evaluations=evaluations, seconds=120, prove=partial(prove, problem)
    )
