"""Operators that use a row's data."""

from functools import partial

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces
from flp_problems.core.operators import Operators, Steps
from flp_problems.models.single_row import kernels
from flp_problems.models.single_row.cost import SingleRowPricing
from flp_problems.operators import permutation
from flp_problems.rows.search import LEFT_ALONE, block_search
from flp_problems.rules.front import blend, draw_shares

TRIALS_PER_CALL = 10_000_000
MOST_CALLS = 1000


def insertion_operators(problem: SingleRowPricing) -> Operators:
    """The defaults of a row without rules."""
    steps = Steps(
        partial(kernels.begin_steps, problem.weights),
        partial(kernels.insertion_step, problem.weights, problem.spans),
    )
    return Operators(
        sample=permutation.sample,
        crossover=permutation.order_crossover,
        mutate=permutation.insertion_mutation,
        improve=insertion_search,
        steps=steps if len(problem.charts.names) == 1 else None,
    )


def insertion_search(
    genome: Array, rng: Generator, problem: SingleRowPricing, meter: Meter
) -> Array:
    """Move single facilities until no such move lowers the cost. With rules, `block_search`."""
    if problem.rulebook:
        return block_search(genome, rng, problem, meter)
    order, n = np.array(genome, np.int64), len(genome)
    if (shares := draw_shares(problem.charts, rng, LEFT_ALONE)) is None:
        return order
    weights = blend(problem.charts.weights, shares, meter)
    sweeps, settled = max(1, min(200, TRIALS_PER_CALL // n**2)), False
    for _ in range(MOST_CALLS):
        if settled or meter.expired():
            break
        settled = True
        for visits in pieces(np.arange(n), TRIALS_PER_CALL / n, meter):
            done = kernels.descend(order, weights, problem.spans, visits, sweeps, stream(rng))
            meter.moves += min(done + 1, sweeps) * len(visits) * (n - 1)
            settled &= done < sweeps
    return order
