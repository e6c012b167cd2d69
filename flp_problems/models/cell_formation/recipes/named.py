"""The recipes that users name."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from flp_problems.core.options import Rate
from flp_problems.core.recipe import Proof, Recipe, with_proof
from flp_problems.models.cell_formation.cost.plant import CENTRES
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.exact import proving
from flp_problems.models.cell_formation.exact.programs import printed
from flp_problems.models.cell_formation.operators import default
from flp_problems.models.cell_formation.operators import paper as ga
from flp_problems.models.cell_formation.recipes.sequential import Groups, first_step, homes

Weight = Annotated[float, Field(ge=0, le=1e12)]
# Table 7: the heuristic mutation rate, then the crossover rate of each section.
MULTIPLE_ROUTINGS, SINGLE_ROUTING = (0.03, 0.3, 0.4, 0.5), (0.0, 0.0, 0.47, 0.6)
# A plant with so few machines and parts reaches its best well within the smaller budget.
FEW_MACHINES, FEW_PARTS, SMALL_BUDGET, BUDGET = 15, 50, 100, 400


def auto(problem: CellPricing) -> Recipe:
    """A memetic GA in which every child is annealed, restarted when it stagnates."""
    parameters = {
        "improve": True,
        "population": 8,
        "crossover_rate": 0.3,
        "mutation_rate": 1.0,
        "stagnation": 4,
    }
    small = len(problem.names) <= FEW_MACHINES and len(problem.part_names) <= FEW_PARTS
    evaluations = min(SMALL_BUDGET if small else BUDGET, 20 * len(problem.names))
    return Recipe("pymoo-ga", parameters, evaluations, seconds=30)


def paper(
    problem: CellPricing,
    *,
    general_rate: Rate = 0.01,
    heuristic_rate: Rate | None = None,
    route_crossover_rate: Rate | None = None,
    machine_crossover_rate: Rate | None = None,
    cell_crossover_rate: Rate | None = None,
    overload_weight: Weight = 5.0,
    overlap_weight: Weight = 2.0,
    closeness_weight: Weight = 0.02,
    repair_first: bool = False,
) -> Recipe:
    """Forghani and Mohammadi's GA. Rates left at None follow Table 7; `repair_first` is ours."""
    given = heuristic_rate, route_crossover_rate, machine_crossover_rate, cell_crossover_rate
    table = MULTIPLE_ROUTINGS if len(problem.flexible) else SINGLE_ROUTING
    rates = [usual if rate is None else rate for rate, usual in zip(given, table, strict=True)]
    parameters = {
        "population": 200,
        "stagnation": 300,
        "selection": "roulette",
        "elite": 1,
        "fitness": ga.fitness(problem, overload_weight, overlap_weight, closeness_weight),
        "sample": ga.repaired_sample if repair_first else ga.sample,
        "crossover": default.crossover_by_section(*rates[1:]),
        "mutate": ga.mutation(general_rate, rates[0]),
        "repair": None,
        # The operators draw against their own rates, so every child goes through them.
        "crossover_rate": 1.0,
        "mutation_rate": 1.0,
    }
    return Recipe("deap-ga", parameters, evaluations=None, restart=False, revision=2)


def exact(problem: CellPricing) -> Recipe:
    """A short `auto`, then branch and bound, or the whole model as a mixed-integer program."""
    return _proving(problem, proving.prove)


def lower_bound(
    problem: CellPricing, *, model: Literal["tightened", "printed"] = "tightened"
) -> Recipe:
    """A short `auto`, then the lower-bound model of section 2.2, for the gap between them."""
    if model == "tightened":
        return _proving(problem, proving.by_programs)
    printed.require_small(problem)
    return _proving(problem, proving.by_printed_model)


def _proving(problem: CellPricing, prove: Callable[..., Proof]) -> Recipe:
    return with_proof(auto(problem), partial(prove, problem))


def sequential(
    problem: CellPricing, *, cells: Groups | None = None, reroute: bool = False
) -> Recipe:
    """Form the cells, or take the given ones, and only then lay them out as `auto` would."""
    home = problem.floor.home if cells is None else homes(problem, cells)
    return replace(auto(problem), first_step=partial(first_step, problem, home, reroute))


def centre_to_centre(problem: CellPricing) -> Recipe:
    """`auto`, guided by distances between cell centres. The result is priced at its true cost."""
    return replace(auto(problem), problem=problem.with_floor(metric=CENTRES))
