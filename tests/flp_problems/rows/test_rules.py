"""Pricing, repair, local search and annealing under rules and closeness."""

from itertools import permutations

import numpy as np
import pytest

from flp_problems import Meter, from_dict
from flp_problems.rows.fines import levy
from flp_problems.rows.kernels.tolls import tolls
from flp_problems.rows.repair import repair
from flp_problems.rows.search import block_search
from runners import solve
from tests.flp_problems.rows.reference import MODELS, brute_force, front, instance, judge

pytestmark = [pytest.mark.xdist_group("zoned-row"), pytest.mark.parametrize("model", MODELS)]
BOTH = ("flow", "closeness")


@pytest.mark.parametrize("charts", [("flow",), ("closeness",), BOTH])
def test_every_order_is_priced_and_judged_as_the_reference_does(model, charts):
    data = instance(model, 5, len(charts[0]) + len(charts), rules=6, charts=charts)
    problem, orders = from_dict(data), np.array(list(permutations(range(5))))
    for order, values, violation in zip(orders, *problem.evaluate(orders), strict=True):
        solution, (truth, broken) = problem.solution(order), judge(data, order)
        assert tuple(values) == solution.objectives == pytest.approx(truth)
        assert (violation > 0, len(solution.violations)) == (broken > 0, broken)
    assert problem.objective_names == tuple(c.replace("flow", "cost") for c in charts)
    assert from_dict(problem.to_dict()).to_dict()["rules"] == data["rules"]


@pytest.mark.parametrize("seed", range(12))
def test_tolls_are_the_fines_of_the_moved_rows(model, seed):
    problem, rng = from_dict(instance(model, 9, rules=20)), np.random.default_rng(seed)
    order, fines, pitch = rng.permutation(9), problem.fines(), problem.prices.pitch
    fines.rates[:] = rng.random(len(fines.rates))
    for start, stop in ((0, 1), (8, 9), (2, 5), (7, 9), (4, 5), (0, 7), (1, 9), (0, 9)):
        toll, block, others = (
            np.zeros((2, 9)),
            order[start:stop],
            np.delete(order, range(start, stop)),
        )
        tolls(order, start, stop, pitch, fines, toll)
        offsets = [
            toll[turn, place] - levy(np.insert(others, place, block[:: 1 - 2 * turn]), pitch, fines)
            for turn in range(min(2, len(block)))
            for place in range(len(others) + 1)
        ]
        assert np.ptp(offsets) < 1e-9


def test_a_step_too_long_for_one_call_gives_way_to_mutation_and_repair(model, monkeypatch):
    data = instance(model, 12, rules=6, kinds=("near", "far"))
    assert from_dict(data).operators().steps
    monkeypatch.setattr("flp_problems.rows.operators.WORK_PER_CALL", 50)
    assert from_dict(data).operators().steps is None
    assert solve(from_dict(data), "simanneal", evaluations=200).feasible


@pytest.mark.parametrize(
    ("kinds", "rules"),
    [
        (("before",), 150),
        (("at",), 30),
        (("at", "adjacent", "before", "apart"), 40),
        (("near", "far"), 10),
    ],
)
def test_the_repair_finds_many_feasible_orders_and_leaves_those_alone(model, kinds, rules):
    data, rng = instance(model, 30, rules=rules, kinds=kinds), np.random.default_rng(1)
    problem = from_dict(data)
    orders = repair(np.array([rng.permutation(30) for _ in range(10)]), rng, problem)
    assert not any(judge(data, order)[1] for order in orders)
    assert len(np.unique(orders, axis=0)) >= 8
    assert np.array_equal(repair(orders, rng, problem), orders)


def test_local_search_and_steps_keep_the_rules_and_know_the_cost(model):
    data, rng = instance(model, 15, rules=10), np.random.default_rng(1)
    problem = from_dict(data)
    order = repair(rng.permutation(15), rng, problem)
    steps, (cost,) = problem.operators().steps, judge(data, order)[0]
    state, seen = steps.begin(order), set()
    for u, v in rng.random((60, 2)):
        cost += steps.step(state, u, v)
        order = state[:15].astype(int)
        seen.add(tuple(order))
        assert judge(data, order) == (pytest.approx((cost,)), 0)
        (improved,), broken = judge(data, block_search(order, rng, problem, Meter()))
        assert not broken
        assert improved <= cost + 1e-9
    assert len(seen) > 20


@pytest.mark.parametrize(("rules", "charts"), [(5, ("closeness",)), (0, BOTH), (3, BOTH)])
def test_auto_returns_the_optimum_or_the_whole_front(model, rules, charts):
    data = instance(model, 6, rules=rules, charts=charts)
    result = solve(from_dict(data), evaluations=500 * len(charts) ** 2 // 2)
    assert front(s.objectives for s in result.solutions) == brute_force(data)
    assert result.moves > 0


@pytest.mark.parametrize("algorithm", ["auto", "paper", "simanneal", "exact"])
def test_an_impossible_set_ends_infeasible_and_is_drawn(model, algorithm):
    rule = {"rule": "far", "between": ["m0", "m1"], "distance": 1000}
    problem = from_dict(instance(model, 5) | {"rules": [rule]})
    result = solve(problem, algorithm, evaluations=200)
    (breach,) = problem.sketch(result.best.layout).breaches
    assert (result.status, result.bound) == ("infeasible", None)
    assert result.best.violations == (breach.text,)
    assert [box.name for box in breach.boxes] == rule["between"]
