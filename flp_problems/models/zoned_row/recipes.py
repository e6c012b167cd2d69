"""`auto`, `paper` and `exact` for a zoned row."""

from dataclasses import replace
from functools import partial
from typing import Literal

from flp_problems.core.errors import InputError
from flp_problems.core.options import AtLeastOne
from flp_problems.core.recipe import Recipe
from flp_problems.models.zoned_row.cost import ZonedRowPricing
from flp_problems.models.zoned_row.exact import chains, linear, nonlinear
from flp_problems.models.zoned_row.exact.programs import MOST_MACHINES
from flp_problems.models.zoned_row.operators import penalised_fitness
from flp_problems.rows.exact.prover import MOST_FACILITIES
from flp_problems.rows.fines import FINED
from flp_problems.rows.recipes import by_sets, memetic

Method = Literal["dp", "milp", "nonlinear", "nonlinear-local"]


def auto(problem: ZonedRowPricing, *, model3: bool = False) -> Recipe:
    """A memetic GA with block search, restarted when it stagnates."""
    recipe = memetic(problem, min(6000, 60 * problem.genome_length))
    return replace(recipe, problem=problem.model3() if model3 else None)


def paper(
    problem: ZonedRowPricing,
    *,
    population: AtLeastOne = 100,
    generations: AtLeastOne = 1000,
    model3: bool = False,
) -> Recipe:
    """Uruk and Akbilek's GA: a roulette wheel on penalised costs, and an elitist merge."""
    parameters = {
        "population": population,
        "generations": generations,
        "selection": "roulette",
        "survival": "merge",
        "fitness": penalised_fitness,
        "crossover": "ruled",
        "crossover_rate": 0.7,
        "mutate": "swap",
        "mutation_rate": 0.01,
        "repair": None,
    }
    searched = problem.model3() if model3 else None
    return Recipe("deap-ga", parameters, None, restart=False, problem=searched, revision=2)


def exact(problem: ZonedRowPricing, *, method: Method = "dp") -> Recipe:
    """A dynamic program, or the paper's linear Model 2 or nonlinear Model 1."""
    if method != "dp":
        return _papers_model(problem, method)
    zoned_only = not problem.fined and len(problem.charts.names) == 1
    if zoned_only and chains.table_bytes(problem.zoning) <= chains.MOST_BYTES:
        return replace(
            auto(problem), evaluations=40, seconds=300, prove=partial(chains.prove, problem)
        )
    if zoned_only and problem.genome_length > MOST_FACILITIES:
        raise InputError(
            f"exact holds a table that doubles with each chain or lone machine, so it takes about "
            f"23 of them, and this row has {len(problem.zoning.starts) - 1}; use auto"
        )
    return by_sets(problem)


def _papers_model(problem: ZonedRowPricing, method: Method) -> Recipe:
    model = "Model 2" if method == "milp" else "Model 1"
    if other := next(problem.rulebook.of(*FINED), None):
        raise InputError(f"{model} takes only adjacent and apart, not {other}; use method=dp")
    if problem.charts.names != ("cost",):
        raise InputError(f"{model} cannot take closeness; use method=dp")
    if problem.genome_length > MOST_MACHINES:
        raise InputError(
            f"{model} has n³ terms, so it takes at most {MOST_MACHINES} machines, "
            f"and this row has {problem.genome_length}; use auto"
        )
    prove = partial(linear.prove, problem)
    if method != "milp":
        prove = partial(nonlinear.prove, problem, local=method == "nonlinear-local")
    # One random order and no search, so that the result shows what the model itself finds.
    return Recipe("deap-ga", evaluations=1, seconds=60, prove=prove)
