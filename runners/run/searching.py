"""The search of a run."""

from collections.abc import Sequence
from typing import Any

from adapters.evaluator import Evaluator, StopSearch
from adapters.search import Search
from flp_problems.core.arrays import Array
from flp_problems.core.errors import InputError
from flp_problems.core.operators import ROLES
from flp_problems.core.problem import Problem
from flp_problems.core.solution import Solution
from runners.run.plan import Plan
from runners.run.supervision import log


def search(
    plan: Plan, evaluator: Evaluator, seed: int, given: Sequence[Solution]
) -> dict[str, Any]:
    """Run the algorithm, and again if it ends and may restart. Returns a record of what ran."""
    if plan.recipe.first_step:
        evaluator.meter.start()
        evaluator.problem = plan.recipe.first_step(evaluator.meter)
    problem = evaluator.problem
    start = [problem.as_genomes(problem.encode(s.layout))[0] for s in given]
    space = Search(
        evaluator, seed=seed, operators=plan.operators, weights=plan.weights, start=start
    )
    starts = 0
    try:
        while True:
            before, starts = evaluator.evaluations, starts + 1
            plan.algorithm(space, **plan.options)
            if not plan.recipe.restart or evaluator.evaluations == before:
                break
    except StopSearch:
        pass
    except KeyboardInterrupt:
        evaluator.meter.interrupted, evaluator.stopped_by = True, "interrupt"
        if not evaluator.genomes:
            raise
    if not evaluator.genomes:
        raise InputError(f"the algorithm {plan.name} ended without evaluating anything")
    evaluator.end_run()
    record = plan.parameters | dict.fromkeys(_unused(plan, space)) | {"restarts": starts - 1}
    if "population" in plan.options:
        record["generations_run"] = max(0, evaluator.generations - starts)
    return record


def _unused(plan: Plan, space: Search) -> list[str]:
    """The settings that had no part in the run. The user hears of those that were their own."""
    named = [key for key in (*ROLES, "weights") if plan.parameters.get(key)]
    unused = [key for key in named if key not in plan.brought and not space.ran(key)]
    if len(plan.problem.objective_names) == 1 and "weights" in unused:
        unused.remove("weights")
    if own := [key for key in unused if key in plan.given]:
        log.warning("%s made no use of its setting for %s.", plan.name, " or ".join(own))
    return unused


def found(problem: Problem, evaluator: Evaluator) -> list[Solution]:
    """The best of a search. It may have been of a variant, but the instance prices the layouts."""
    return [_solution(problem, evaluator.problem, genome) for genome in evaluator.genomes]


def _solution(problem: Problem, searched: Problem, genome: Array) -> Solution:
    if searched is problem:
        return problem.solution(genome)
    try:
        return problem.assess(searched.decode(genome))
    except NotImplementedError:
        return searched.solution(genome)
