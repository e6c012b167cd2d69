"""Repair, local search and the recipes built on them."""

from itertools import count, product

import numpy as np
import pytest

from adapters import Search
from flp_problems import InputError, Meter, from_dict, generate, read
from flp_problems.models.cell_formation.operators import capacity, default
from runners import solve
from tests.flp_problems.models.cell_formation.case import CASE, instance, plain

pytestmark = pytest.mark.xdist_group("cell-formation")

SHAPES = [(2, 2), (4, 1), (1, 1), (3, 2), (1, 2)]
WORKED_CELLS = {"C1": ["1", "4", "5", "9"], "C2": ["3", "7", "10"], "C3": ["2", "6"], "C4": ["8"]}
BEST_KNOWN = {
    "forghani-3.1": 3433.75,
    "forghani-3.2": 3113.75,
    "forghani-3.3": 2351.25,
    "forghani-3.4": 3778.75,
    "forghani-8.1": 167,
    "forghani-8.2": 168,
    "forghani-8.3": 179.75,
    "forghani-8.4": 184.5,
    "forghani-8.5": 184.75,
    "stanfel-30x50": 172,
}


def cells_of(result):
    groups = {}
    for box in result.best.layout["placements"]:
        groups.setdefault(box["cell"], []).append(box["name"])
    return groups


@pytest.mark.parametrize("seed", range(4))
def test_repair_parts_heaped_cells_and_fits_capacities_with_no_slack(seed):
    data = instance(12, SHAPES, 25, seed, slack=0, aisles=(0, 1 / 3, 2, 1e5 if seed else 1))
    problem = from_dict(data)
    search = Search(problem)
    genomes = search.sample(10)
    problem.sections(genomes)[2][:, :2] = search.rng.random((10, 2, 5))
    assert problem.evaluate(genomes).violations.all()
    repaired, _, violations = search.develop(genomes)
    assert not violations.any()
    assert all(CASE.reference(data, problem.decode(genome))[1] for genome in repaired)
    assert np.array_equal(search.develop(repaired)[0], repaired)


def test_routes_that_the_heuristic_misses_come_from_a_program(monkeypatch):
    monkeypatch.setattr(capacity, "ATTEMPTS", 0)
    data = instance(12, SHAPES, 25, slack=0)
    problem = from_dict(data)
    genome = Search(problem).sample(1)[0]
    genome[:25] = capacity.safe_routes(problem, Meter())
    assert CASE.reference(data, problem.decode(genome))[1]


@pytest.mark.parametrize("algorithm", ["auto", "paper", "exact", "sequential", "simanneal"])
def test_parts_that_fit_only_one_at_a_time_give_an_infeasible_result(algorithm):
    data = plain(["ab", "ba"], [(2, 1)])
    data["machines"][0]["capacity"] = 3
    for part in data["parts"]:
        part["routes"][0]["times"] = [2, 2]
    result = solve(from_dict(data), algorithm, evaluations=5)
    assert result.status == "infeasible"
    assert result.best.violations == ("machine 'a' is overloaded: 4 against a capacity of 3",)


def test_annealing_never_makes_a_layout_worse():
    problem, rng = from_dict(CASE.typical), np.random.default_rng(0)
    genome, cost = default.random_sample(rng, problem=problem), np.inf
    for _ in range(10):
        genome = default.annealing(genome, rng, problem, Meter())
        solution = problem.solution(genome)
        assert solution.feasible
        assert solution.cost <= cost + 1e-9
        cost = solution.cost


@pytest.mark.parametrize("factor", [1, 2.0**-30, 2.0**30])
def test_auto_reaches_the_best_known_cost_of_the_example_in_any_unit(factor):
    data = read("forghani-example").to_dict()
    for part in data["parts"]:
        part["demand"] *= factor
    best = 3661.75 * factor
    assert solve(from_dict(data), target=best).best.cost == best


@pytest.mark.parametrize("name", BEST_KNOWN)
def test_auto_reaches_the_best_known_costs(public, name):
    problem = read(public / "cells" / f"{name}.json")
    result = solve(problem, target=BEST_KNOWN[name], evaluations=2000)
    assert result.best.cost <= BEST_KNOWN[name]
    CASE.verify(problem.to_dict(), result.best)


def test_sequential_design_first_takes_the_fewest_crossings():
    problem = read("forghani-example")
    data = problem.to_dict()
    cell = np.array(list(product(range(4), repeat=10)), np.int8)
    for c, size in enumerate([4, 3, 2, 2]):
        cell = cell[(cell == c).sum(axis=1) <= size]

    def crossings(cell, route):
        return (np.diff(cell[..., np.array(route["machines"], int) - 1]) != 0).sum(axis=-1)

    fewest = sum(
        part["demand"] * np.min([crossings(cell, route) for route in part["routes"]], axis=0)
        for part in data["parts"]
    ).min()
    best = solve(problem, "sequential", evaluations=10).best
    CASE.verify(data, best)
    chosen = np.array([int(box["cell"][1]) for box in best.layout["placements"]])
    assert fewest == sum(
        part["demand"] * crossings(chosen, part["routes"][best.layout["routes"][part["name"]] - 1])
        for part in data["parts"]
    )


@pytest.mark.parametrize(
    "cells", [WORKED_CELLS, list(WORKED_CELLS.values()), "2,6; 3,7,10; 1,4,5,9; 8"]
)
@pytest.mark.parametrize("reroute", [False, True])
def test_sequential_design_keeps_the_given_cells(cells, reroute):
    problem = read("forghani-example")
    result = solve(problem, "sequential", cells=cells, reroute=reroute, evaluations=30)
    assert result.feasible
    assert cells_of(result) == WORKED_CELLS
    assert result.history[-1][2] == pytest.approx(result.best.cost)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1,4,5,9;3,7,10;2,6", "'8' is missing"),
        ("1,4,5,9;3,7,10;2,6;8,99", "unknown name '99'"),
        ("1,4,5,9,8;3,7,10;2,6", "5 machines .* do not fit the 4 positions of cell 'C1'"),
        ("1,4;5,9;3,7;10,8;2,6", "5 groups are given for 4 cells"),
        ({"hall": [*"123456789", "10"]}, "unknown name 'hall'"),
    ],
)
def test_cells_that_cannot_be_used_are_refused(cells, message):
    with pytest.raises(InputError, match=message):
        solve(read("forghani-example"), "sequential", cells=cells)


def test_sequential_design_forms_its_cells_on_the_clock_in_half_of_the_time(monkeypatch):
    monkeypatch.setattr("flp_problems.core.meter.clock", count().__next__)
    result = solve(read("forghani-example"), "sequential", seconds=100)
    assert result.feasible
    assert result.history[0][1] > 50
    assert result.evaluations > 1
    assert result.seconds < 120


def test_centre_to_centre_searches_its_own_cost_and_reports_the_true_one():
    problem = from_dict(CASE.typical)
    guided, true = (solve(problem, name, evaluations=60) for name in ("centre-to-centre", "auto"))
    CASE.verify(CASE.typical, guided.best)
    seen = [result.best.details["centre_to_centre_cost"] for result in (guided, true)]
    assert seen[0] < seen[1]
    assert guided.best.cost > true.best.cost


@pytest.mark.parametrize("algorithm", ["sequential", "centre-to-centre"])
def test_a_variant_keeps_the_rule_of_a_subclass(algorithm):
    example = read("forghani-example")

    class Upright(type(example)):
        def violation(self, genome):
            return float(self.decode(genome)["cells"][1]["width"] != 3)

    problem = Upright(**example.data.model_dump(exclude_none=True))
    recipe = problem.recipes[algorithm](problem)
    assert isinstance(recipe.problem or recipe.first_step(Meter()), Upright)
    best = solve(problem, algorithm, evaluations=30).best
    assert (best.feasible, best.layout["cells"][1]["width"]) == (True, 3)


def test_a_hundred_machines_with_no_slack_get_a_feasible_layout():
    problem = generate("cell-formation", 100, slack=0)
    assert len(problem.part_names) == 300
    result = solve(problem, "deap-ga", evaluations=20)
    assert result.feasible
    CASE.verify(problem.to_dict(), result.best)
