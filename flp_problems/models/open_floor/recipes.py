"""`auto`, `paper` and `exact` for an open floor."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.options import Positive
from flp_problems.core.recipe import Recipe, with_proof
from flp_problems.geometry import recipes
from flp_problems.geometry.exact.proving import Method
from flp_problems.models.open_floor.cost import OpenFloorPricing
from flp_problems.models.open_floor.exact import prove

STAGES, COOLING, MOVES_PER_FACILITY = 25, 0.9, 100
SMALL, SMALL_BUDGET = 12, 100
Temperature = Positive | Literal["sampled"]


def auto(problem: OpenFloorPricing) -> Recipe:
    """A memetic GA with annealing and a linear program for the coordinates."""
    if len(problem.names) > SMALL or problem.site.ruled or len(problem.sites) > 1:
        return recipes.auto(problem)
    return recipes.memetic(len(problem.names), SMALL_BUDGET)


def annealing(facilities: int, temperature: float | str, sample: str = "doubled") -> Recipe:
    """The annealing of section 4.2.4, for any model whose catalogue has these operators."""
    parameters = {
        "sample": sample,
        "mutate": "move-or-swap",
        "repair": None,
        "walk": 0,
        "steps": STAGES * MOVES_PER_FACILITY * facilities,
        "stages": STAGES,
        "schedule": stepped_schedule(temperature),
    }
    return Recipe("simanneal", parameters, evaluations=None, restart=False, revision=2)


def stepped_schedule(first: float | str) -> Callable[..., Callable[[float], float]]:
    """25 equal steps, each 0.9 times as hot as the last. "sampled" takes the first from Eq. 22."""

    def schedule(costs: Array, search: Any) -> Callable[[float], float]:
        hottest = _from_two_samples(search) if isinstance(first, str) else first
        return lambda progress: hottest * COOLING ** min(STAGES - 1, int(progress * STAGES + 1e-9))

    return schedule


def _from_two_samples(search: Any) -> float:
    one, other = search.weighted(search.evaluate(search.sample(2))[1])
    return float(abs((other - one) / np.log(0.95)))


def paper(problem: OpenFloorPricing, *, temperature: Temperature = 10.0) -> Recipe:
    """Allahyari and Azab's annealing. Their construction knows no rules, so ours then mends it."""
    sample = "doubled-or-packed" if problem.site.ruled else "doubled"
    return annealing(len(problem.names), temperature, sample)


def exact(problem: OpenFloorPricing, *, method: Method = "auto") -> Recipe:
    """A branch and bound or the linearised MILP, started from a short run of `auto`."""
    recipes.require_provable(problem)
    return with_proof(auto(problem), partial(prove, problem, method))
