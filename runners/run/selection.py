"""Chooses what a result shows from all the layouts of a run."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from adapters.evaluator.archive import Archive
from flp_problems.core.arrays import Array
from flp_problems.core.errors import InputError
from flp_problems.core.problem import Problem
from flp_problems.core.solution import Solution

ROUNDING = 1e-12


def best_solutions(problem: Problem, candidates: Sequence[Solution]) -> tuple[Solution, ...]:
    """The non-dominated feasible ones, best compromise first, or else the least infeasible."""
    feasible = [solution for solution in candidates if solution.feasible]
    if not feasible:
        return (min(candidates, key=partial(_brokenness, problem)),)
    if len(problem.objective_names) == 1:
        return (min(feasible, key=lambda solution: solution.cost),)
    points = np.array([solution.objectives for solution in feasible], dtype=float)
    points = np.column_stack([ranks_beyond_rounding(column) for column in points.T])
    archive = Archive(points.shape[1])
    archive.add(np.arange(len(points))[:, None], points, np.zeros(len(points)))
    front = sorted((feasible[row[0]] for row in archive.genomes), key=lambda s: s.objectives)
    return tuple(front[i] for i in problem.rank_front(np.array([s.objectives for s in front])))


def ranks_beyond_rounding(values: Array) -> Array:
    """Ranks, equal for values that only rounding parts, such as those of two mirror images."""
    order = np.argsort(values)
    ranked, levels = values[order], np.empty(len(values))
    levels[order] = np.cumsum(np.diff(ranked, prepend=-np.inf) > ROUNDING * np.abs(ranked))
    return levels


def in_order(problem: Problem, candidates: Sequence[Solution]) -> list[Solution]:
    """All of them: the best, then the other feasible ones by cost, then the least broken."""
    best = best_solutions(problem, candidates)
    rest = [solution for solution in candidates if not any(solution is one for one in best)]
    return [*best, *sorted(rest, key=partial(_brokenness, problem))]


def _brokenness(problem: Problem, solution: Solution) -> tuple[float, int, tuple[float, ...]]:
    """The violation that a search sees. A layout that no genome has comes after all others."""
    amount = 0.0
    if not solution.feasible:
        try:
            amount = float(problem.evaluate(problem.encode(solution.layout)).violations[0])
        except (NotImplementedError, InputError):
            amount = 0.0
        amount = amount if amount > 0 else np.inf
    return amount, len(solution.violations), solution.objectives
