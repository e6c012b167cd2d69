"""The default operators of a row with rules."""

from functools import partial

from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.operators import Operators, Steps, batched
from flp_problems.operators import permutation
from flp_problems.rows.kernels import moves, steps
from flp_problems.rows.repair import WORK_PER_CALL, Row, repair
from flp_problems.rows.search import block_search


def block_operators(problem: Row) -> Operators:
    """The defaults of a row with rules."""
    prices, stepping = problem.prices, None
    # A step repairs within one call, which no time limit can cut short.
    if len(problem.all_prices) == 1 and problem.move_work <= WORK_PER_CALL:
        step = partial(steps.block_step, *prices, problem.zoning.rule, problem.fines())
        stepping = Steps(partial(steps.begin_steps, prices), step)
    crossover = permutation.order_crossover
    return Operators(permutation.sample, crossover, block_mutation, repair, block_search, stepping)


@batched
def block_mutation(genomes: Array, rng: Generator, problem: Row) -> Array:
    """Move a chain, exchange two, or reverse a run of them. A moved chain may turn round."""
    return moves.mutants(genomes, problem.zoning.rule, stream(rng))
