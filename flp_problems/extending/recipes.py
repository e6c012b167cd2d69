"""A model's recipes, made true of a problem whose cost or rules a user has changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, wraps
from typing import Any

from flp_problems.core.errors import InputError
from flp_problems.core.meter import Meter
from flp_problems.core.overrides import definers, is_ours, overrides
from flp_problems.core.problem import Problem
from flp_problems.core.recipe import Proof, Recipe
from flp_problems.core.solution import Solution
from flp_problems.extending.additions import additions_of, carrying
from flp_problems.extending.enumeration import MOST_ENUMERATED, enumeration

FRONT_POPULATION = 40


def recipe_function(problem: Problem, name: str) -> Callable[..., Recipe]:
    """The function behind one of a problem's `recipes`, to be called with that problem."""
    function = problem.recipes[name]
    if not problem.changes:
        return function
    knowing = _written_for(problem, function)
    if name == "exact" and not knowing:
        return _exact

    @wraps(function)
    def adapted(problem: Problem, **options: Any) -> Recipe:
        recipe = function(problem.original, **options)
        if recipe.problem is not None:
            recipe = replace(recipe, problem=_variant(problem, recipe.problem, name))
        if step := recipe.first_step:
            recipe = replace(recipe, first_step=lambda meter: _variant(problem, step(meter), name))
        if recipe.prove and not (knowing and not is_ours(recipe.prove)):
            return _exact(problem) if name == "exact" else _as_bound(problem, recipe, name)
        return (
            _for_a_front(recipe) if name == "auto" and "objectives" in problem.changes else recipe
        )

    return adapted


def _written_for(problem: Problem, function: Callable[..., Recipe]) -> bool:
    """Whether the user wrote the recipe for the class as it is now, with nothing changed since."""
    cls = type(problem)
    listing = [
        kind for kind in definers(cls, "recipes") if function in vars(kind)["recipes"].values()
    ]
    if additions_of(problem) or is_ours(function) or not listing:
        return False
    return not overrides(cls, listing[-1])


def _what_changed(problem: Problem) -> str:
    return ", ".join(problem.changed_by)


def _exact(problem: Problem) -> Recipe:
    """Price every layout by the user's definition."""
    if list(problem.original.overridden) == ["assess"]:
        raise InputError(
            f"exact cannot honour {problem.original.overridden['assess']}, which only reports; "
            "write the change with with_cost or with_constraint"
        )
    if problem.all_genomes() is None:
        takes_rules = hasattr(getattr(problem, "data", None), "rules")
        as_data = ", or write a rule as data, under the instance's key 'rules'" * takes_rules
        raise InputError(
            f"exact knows the {problem.model} model's own cost and rules, but not "
            f"{_what_changed(problem)}. It can only try every order of up to {MOST_ENUMERATED} "
            f"facilities. Use auto{as_data}"
        )
    return enumeration(problem)


def _as_bound(problem: Problem, recipe: Recipe, name: str) -> Recipe:
    """Further rules only remove layouts, so the model's bound holds while its cost does."""
    if problem.changes != {"rules"}:
        raise InputError(
            f"{name} bounds the {problem.model} model's own cost, which says nothing under "
            f"{_what_changed(problem)}; use auto"
        )
    return replace(recipe, prove=partial(_bound_only, recipe.prove))


def _bound_only(prove: Any, found: Sequence[Solution], meter: Meter) -> Proof:
    return replace(prove(found, meter), complete=False)


def _variant(problem: Problem, variant: Problem, name: str) -> Problem:
    if problem.original.overridden and not isinstance(variant, type(problem.original)):
        raise InputError(
            f"{name} searches a variant of the model, which lacks {_what_changed(problem)}; "
            "write the change with with_cost or with_constraint"
        )
    return carrying(variant, additions_of(problem))


def _for_a_front(recipe: Recipe) -> Recipe:
    """NSGA-II, with a population that can hold a front, in place of a single-objective GA."""
    if recipe.algorithm != "pymoo-ga":
        return recipe
    parameters = dict(recipe.parameters)
    if parameters.get("improve"):
        parameters["population"] = max(FRONT_POPULATION, parameters.get("population", 0))
    return replace(recipe, algorithm="pymoo-nsga2", parameters=parameters)
