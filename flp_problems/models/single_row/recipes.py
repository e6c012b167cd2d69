"""`auto`, `paper` and `exact` for a single row."""

from dataclasses import replace
from functools import partial

from flp_problems.core.recipe import Recipe
from flp_problems.models.single_row.cost import SingleRowPricing
from flp_problems.models.single_row.exact import prove
from flp_problems.operators.deep import deep_ga
from flp_problems.rows.recipes import by_sets, memetic


def auto(problem: SingleRowPricing) -> Recipe:
    """A memetic GA with insertion search, restarted when it stagnates."""
    return memetic(problem, min(5000, 50 * problem.genome_length))


def paper(problem: SingleRowPricing) -> Recipe:
    """Deep's GA."""
    return deep_ga(crossover="pmx", mutate="swap")


def exact(problem: SingleRowPricing) -> Recipe:
    """A dynamic program over subsets."""
    recipe = by_sets(problem)
    if not problem.plain:
        return recipe
    return replace(recipe, evaluations=100, seconds=None, prove=partial(prove, problem))
