"""`auto`, `paper` and `exact` for rows."""

from functools import partial

from flp_problems.core.recipe import Recipe, with_proof
from flp_problems.geometry import recipes
from flp_problems.geometry.exact.proving import Method
from flp_problems.models.multi_row.cost import MultiRowPricing
from flp_problems.models.multi_row.exact import prove
from flp_problems.operators.deep import deep_ga

auto = recipes.auto


def paper(problem: MultiRowPricing) -> Recipe:
    """Deep's GA."""
    return deep_ga(sample="random", crossover="segment", mutate="transpose", repair="emendation")


def exact(problem: MultiRowPricing, *, method: Method = "auto") -> Recipe:
    """The open floor's proof with shared centre lines, started from a short run of `auto`."""
    recipes.require_provable(problem)
    return with_proof(auto(problem), partial(prove, problem, method))
