"""The repair, the mutation and the local search."""

from itertools import permutations

import numpy as np
import pytest

from flp_problems import from_dict, generate
from flp_problems.core.meter import Meter
from flp_problems.operators.permutation import sample
from flp_problems.rows.operators import block_mutation
from flp_problems.rows.repair import repair
from flp_problems.rows.search import block_search
from tests.flp_problems.meters import Countdown
from tests.flp_problems.models.zoned_row.case import instance, reference

pytestmark = pytest.mark.xdist_group("zoned-row")


@pytest.mark.parametrize(
    ("n", "adjacent", "apart"), [(40, 39, 0), (40, 33, 300), (40, 10, 600), (60, 0, 1500)]
)
def test_the_repair_copes_with_long_chains_and_dense_apart_pairs(n, adjacent, apart):
    data, rng = instance(n, adjacent=adjacent, apart=apart), np.random.default_rng(1)
    problem = from_dict(data)
    orders = repair(sample(20, rng, problem), rng, problem)
    assert all(reference(data, problem.decode(order))[1] for order in orders)
    assert len(np.unique(orders, axis=0)) >= (2 if adjacent == n - 1 else 15)
    assert np.array_equal(repair(orders, rng, problem), orders)


@pytest.mark.parametrize("adjacent", [0, 12])
def test_the_repair_finds_the_only_order_that_the_apart_pairs_leave(adjacent):
    problem = from_dict(instance(30, adjacent=adjacent, apart=29 * 28 // 2))
    rng = np.random.default_rng(1)
    orders = repair(sample(5, rng, problem), rng, problem)
    assert not problem.evaluate(orders).violations.any()


def test_the_mutation_keeps_chains_whole_and_reaches_every_feasible_order():
    problem, rng = from_dict(instance(6, adjacent=3)), np.random.default_rng(1)
    orders = np.tile(problem.zoning.members, (1000, 1))
    for _ in range(5):
        orders = block_mutation(orders, rng, problem)
    every = np.array(list(permutations(range(6))))
    assert np.array_equal(np.unique(orders, axis=0), every[problem.evaluate(every).violations == 0])


@pytest.mark.parametrize("seed", range(8))
def test_after_local_search_no_chain_has_a_better_place_or_direction(seed):
    data = instance(24, seed, adjacent=2 * seed, apart=20, most_installation=10 ** (seed % 4))
    problem, rng = from_dict(data), np.random.default_rng(seed)
    order = block_search(rng.permutation(24), rng, problem, Meter())
    (cost,), feasible = reference(data, problem.decode(order))
    rivals = [
        np.insert(order[~np.isin(order, chain)], place, chain[::side])
        for chain in problem.zoning.chains()
        for place in range(25 - len(chain))
        for side in (1, -1)
    ]
    costs, violations = problem.evaluate(rivals)
    assert feasible
    assert costs[violations == 0].min() == pytest.approx(cost, rel=1e-9)


def test_a_sweep_of_a_long_row_ends_with_the_time():
    problem, rng = generate("zoned-row", 800, adjacent=0), np.random.default_rng(1)
    order, meter = repair(sample(rng, problem), rng, problem), Countdown(2)
    assert problem.cost(block_search(order, rng, problem, meter)) < problem.cost(order)
    assert 0 < meter.moves < 800**2 / 3
