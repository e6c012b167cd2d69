"""Costs, encodings, the stock and the operators."""

import random
from itertools import permutations

import numpy as np
import pytest

from flp_problems import InputError, Meter, from_dict, generate
from flp_problems.models.machine_sequence.cost.stock.settling import settled_line
from flp_problems.models.machine_sequence.kernels.rebuild import bench_for, thread, trim
from flp_problems.models.machine_sequence.operators.lines import (
    rebuild_mutation,
    stock_repair,
    threaded_sample,
)
from runners import solve
from runners.run.algorithms import algorithm_names
from tests.flp_problems.meters import Countdown
from tests.flp_problems.models.machine_sequence.case import CASE, instance, plant, reference

pytestmark = pytest.mark.xdist_group("machine-sequence")


def test_any_line_is_priced_and_judged_as_the_reference_does():
    data, draw = instance(3, 3, 7, visits=(1, 3), spare=1), random.Random(1)
    problem = from_dict(data)
    lines = [draw.choices(problem.machines, k=draw.randint(0, 11)) for _ in range(200)]
    solutions = [problem.assess({"order": line}) for line in lines]
    assert {solution.feasible for solution in solutions} == {True, False}
    for solution in solutions:
        CASE.verify(data, solution)
        if solution.feasible:
            scores = problem.evaluate(problem.encode(solution.layout))
            assert (scores.objectives <= solution.objectives).all()
            assert not scores.violations


def test_violations_name_the_machine_and_the_product():
    solution = from_dict(plant({"A": 1, "B": 1}, "AB")).assess({"order": list("BBA")})
    assert solution.violations == (
        "the line needs 2 of machine 'B', but the stock is 1",
        "product 'AB' cannot follow its route without backtracking",
    )


def test_sums_that_differ_only_by_rounding_are_equal():
    data = plant({"A": 1, "B": 1, "C": 1}, "A")
    for machine, cost in zip(data["machines"], (0.1, 0.2, 0.3), strict=True):
        machine["cost"] = cost
    assert from_dict(data).assess({"order": ["A", "B"]}).objectives[2] == 0.3


@pytest.mark.parametrize(("encoding", "genome"), [("line", [0, 2]), ("product-order", [1])])
def test_a_genome_outside_its_encoding_is_refused(encoding, genome):
    with pytest.raises(InputError, match="must"):
        from_dict(plant({"A": 1, "B": 1}, "AB")).with_encoding(encoding).evaluate(genome)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (plant({"A": 1}, "AX"), r"products\[0\] \('AX'\).route: unknown name 'X'"),
        (plant({"A": 1, "B": 0}, "AB"), "product 'AB' needs 1 of machine 'B', but the stock is 0"),
        (plant({"A": 1, "B": 1}, "ABA"), "'ABA' needs 2 of machine 'A', but the stock is 1"),
        (
            plant(dict.fromkeys("ABCD", 1), "AB", "AD", "BC", "CA"),
            "products 'AB', 'BC' and 'CA' need one more of machine 'A', 'B' or 'C'",
        ),
        (
            plant({"A": 2, "B": 2}, "AAB", "AB", "BBA", "ABB"),
            "products 'AAB' and 'BBA' need one more of machine 'A' or 'B'",
        ),
    ],
)
def test_a_shortage_is_named(data, message):
    with pytest.raises(InputError, match=message):
        from_dict(data)


@pytest.mark.parametrize("key", ["rules", "closeness", "metric"])
def test_the_keys_of_models_with_a_flow_are_refused_by_name(key):
    with pytest.raises(InputError, match=f"key '{key}'"):
        from_dict(plant({"A": 1, "B": 1}, "AB") | {key: []})


def test_an_instance_is_refused_exactly_when_no_order_of_the_stock_serves_it():
    draw, outcomes = random.Random(1), set()
    for _ in range(40):
        data = plant(dict.fromkeys("ABC", 2), *{"".join(draw.sample("AABBCC", 3)) for _ in "12345"})
        lines = set(permutations("AABBCC"))
        possible = any(reference(data, {"order": line})[1] for line in lines)
        outcomes.add(possible)
        if possible:
            problem = from_dict(data)
            assert reference(data, problem.decode(problem.feasible_line))[1]
        else:
            with pytest.raises(InputError, match="no line can serve the routes"):
                from_dict(data)
    assert outcomes == {True, False}


def test_machines_settle_into_a_line_that_the_stock_barely_allows():
    problem = from_dict(instance(50, 40, 100, visits=(8, 14)))
    line = settled_line(problem.plant, 1e9)
    assert problem.assess({"order": [problem.machines[machine] for machine in line]}).feasible


def test_every_algorithm_finds_a_line_under_tight_stock():
    problem = from_dict(instance(30, 12, 30, visits=(5, 9)))
    for algorithm in [*algorithm_names(), "auto"]:
        assert solve(problem, algorithm, evaluations=3).feasible, algorithm


def test_the_repair_mends_by_itself_and_leaves_a_lean_line_alone():
    problem, rng = from_dict(CASE.typical), np.random.default_rng(1)
    lines = stock_repair(rng.integers(-1, 7, (30, problem.genome_length)), rng, problem)
    assert all(reference(CASE.typical, problem.decode(line))[1] for line in lines)
    assert len(np.unique(lines, axis=0)) > 10
    best = problem.encode(solve(problem, "exact").best.layout)
    assert np.array_equal(stock_repair(best, rng, problem), best)


def test_a_large_batch_is_left_unfinished_once_time_is_up():
    problem, rng = generate("machine-sequence", 300), np.random.default_rng(1)
    built = (threaded_sample(60, rng, problem, Meter(0)) >= 0).any(axis=1)
    assert built[0] and not built[-1]


def test_a_line_of_a_vast_plant_is_built_only_while_time_is_left(monkeypatch):
    monkeypatch.setattr(f"{threaded_sample.__module__}.WORK_PER_CALL", 1000)
    problem = generate("machine-sequence", 100, types=200)

    def unserved(meter):
        line = threaded_sample(np.random.default_rng(1), problem, meter)
        return len(problem.products) - len(problem.solution(line).details["spans"])

    assert unserved(Meter()) == 0
    assert 90 <= unserved(Countdown(20)) <= 95


def test_vast_routes_are_threaded_in_pieces_and_still_mutate(monkeypatch):
    problem = generate("machine-sequence", 6, types=60, visits=40)

    def built(work, meter):
        monkeypatch.setattr(f"{threaded_sample.__module__}.WORK_PER_CALL", work)
        return threaded_sample(np.random.default_rng(1), problem, meter)

    def served(line):
        return len(problem.solution(line).details["spans"])

    line = built(5000, Meter())
    assert (built(300, Meter()) == line).all() and served(line) == 6
    assert served(built(300, Countdown(5))) == 0
    mutants = rebuild_mutation(np.tile(line, (8, 1)), np.random.default_rng(2), problem)
    assert [served(mutant) for mutant in mutants] == [6] * 8
    assert len(np.unique(mutants, axis=0)) > 4


def test_the_shortest_span_is_found_among_many_copies():
    data, draw = plant(dict.fromkeys("ABC", 20), "ABC", "CBAC", "AAB", "BCCB"), random.Random(2)
    problem = from_dict(data)
    for _ in range(30):
        CASE.verify(data, problem.assess({"order": draw.choices("ABC", k=18)}))


@pytest.mark.parametrize(("price", "expected"), [(0.5, "ABCDAD"), (5, "ABCD")])
def test_threading_buys_machines_only_where_they_save_more_than_they_cost(price, expected):
    problem = from_dict(plant(dict.fromkeys("ABCD", 2), "ABCD", "AD"))
    line, bench = problem.encode({"order": list("ABCD")}), bench_for(problem.plant)
    bench.off[1] = True
    trim(line, 4, problem.plant, bench)
    bench.counts[:] = 1
    length = thread(line, 4, 1, np.full(5, float(price)), problem.plant, bench)
    found, wanted = (problem.decode(line), {"order": list(expected)})
    assert length == len(expected)
    assert problem.assess(found).objectives == problem.assess(wanted).objectives


def test_the_generator_takes_its_shape_from_its_options():
    data = generate(
        "machine-sequence", 40, types=12, min_copies=1, max_copies=2, visits=4
    ).to_dict()
    assert len(data["machines"]) == 12
    assert {machine["available"] for machine in data["machines"]} == {1, 2}
    assert {len(product["route"]) for product in data["products"]} == {3, 4, 5}
    with pytest.raises(InputError, match="max_copies"):
        generate("machine-sequence", 5, min_copies=4)
