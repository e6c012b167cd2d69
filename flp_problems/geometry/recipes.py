"""What `auto` and `exact` are for every floor model."""

from typing import Any

from flp_problems.core.errors import InputError
from flp_problems.core.recipe import Recipe
from flp_problems.geometry.pricing import FloorPricing
from flp_problems.rules.front import front_recipe

MOST_PROVEN = 30


def auto(problem: FloorPricing[Any]) -> Recipe:
    """A memetic GA with annealing and a linear program for the coordinates."""
    if len(problem.sites) > 1:
        return front_recipe(400, 30, improve="anneal", population=24)
    return memetic(len(problem.names))


def memetic(facilities: int, most_evaluations: int = 200) -> Recipe:
    """A small GA in which every layout goes through the model's `anneal` operator."""
    parameters = {
        "improve": "anneal",
        "population": 6,
        "crossover_rate": 0.3,
        "mutation_rate": 1.0,
        "stagnation": 15,
    }
    return Recipe("pymoo-ga", parameters, min(most_evaluations, 20 * facilities), seconds=30)


def require_provable(problem: FloorPricing[Any], what: str = "this instance") -> None:
    """Refuse a proof that could establish nothing useful."""
    if len(problem.sites) > 1:
        raise InputError(
            "exact cannot take both flow and closeness on a floor, whose front has infinitely "
            "many points; leave one out, or use auto"
        )
    if (count := len(problem.names)) > MOST_PROVEN:
        raise InputError(
            f"exact has four choices for each pair, so it takes at most {MOST_PROVEN} "
            f"facilities, and {what} has {count}; use auto"
        )
