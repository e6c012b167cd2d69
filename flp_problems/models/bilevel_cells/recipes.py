"""`auto`, `paper` and `exact` for cells on a floor."""

from dataclasses import replace
from functools import partial

from flp_problems.core.errors import brief
from flp_problems.core.recipe import Recipe, with_proof
from flp_problems.geometry.exact.proving import Method
from flp_problems.geometry.recipes import memetic, require_provable
from flp_problems.models.bilevel_cells.cost import BilevelPricing
from flp_problems.models.bilevel_cells.exact import prove
from flp_problems.models.open_floor.recipes import Temperature, annealing

# A plant with so few machines, and levels of so few, reaches its best well within the budget.
FEW_MACHINES, SMALL_LEVEL, SMALL_BUDGET = 24, 7, 60


def auto(problem: BilevelPricing) -> Recipe:
    """The open floor's memetic GA, whose crossover gathers the best layout of each level."""
    largest = max(len(level.names) for level, _ in problem.sections)
    small = len(problem.names) <= FEW_MACHINES and largest <= SMALL_LEVEL
    recipe = memetic(largest, SMALL_BUDGET) if small else memetic(largest)
    changes = {"crossover": "best-levels", "crossover_rate": 1.0, "population": 4}
    return replace(recipe, parameters={**recipe.parameters, **changes})


def paper(problem: BilevelPricing, *, temperature: Temperature = 10.0) -> Recipe:
    """Allahyari and Azab's annealing, on all levels at once."""
    return annealing(problem.genome_length // 3, temperature)


def exact(problem: BilevelPricing, *, method: Method = "auto") -> Recipe:
    """The open floor's proof for each level."""
    for level, _ in problem.sections:
        require_provable(level, f"the level {brief(level.name)}")
    return with_proof(auto(problem), partial(prove, problem, method))
