from itertools import permutations, product

import numpy as np
import pytest

from adapters.search import Search
from flp_problems import Meter, from_dict, generate
from flp_problems.core.compiled import stream
from flp_problems.models.unequal_area.cost.trees import tokens_of
from flp_problems.models.unequal_area.kernels import annealing, cooling, moves
from flp_problems.models.unequal_area.operators import genomes, improvement, slicing
from runners import solve
from tests.flp_problems.models.unequal_area.case import (
    CASE,
    departments,
    instance,
    pinwheel,
    reference,
)

pytestmark = pytest.mark.xdist_group("unequal-area")
ENCODINGS = ["slicing", "bays"]


def walk_of(problem, rng):
    task = cooling.task_of(problem.site, problem.rulebook, problem.charts.weights[0], -1)
    return task, genomes.start(problem, task, slicing.halving_sample(rng, problem, Meter()))


def test_every_move_is_undone_by_the_move_that_it_returns():
    rng = np.random.default_rng(0)
    task, walk = walk_of(from_dict(instance(7, (12, 12))), rng)
    links, area, state, kinds = walk.links, walk.area, stream(rng), set()
    for _ in range(2000):
        move = moves.propose(links, area, task.own, task.by_size, task.edges, task.sharing, state)
        if moves.reach(links, move, -1) >= 0:
            tokens, areas, head = tokens_of(links), area.copy(), len(links) - 1
            undo = moves.make(links, area, move, head, walk.lists[0])
            moves.make(links, area, undo, head, walk.lists[0])
            assert tokens_of(links) == tokens
            assert np.allclose(area, areas)
            moves.make(links, area, move, head, walk.lists[0])
            kinds.add(move[0])
    assert kinds == {moves.EXCHANGE, moves.GRAFT, moves.REFLECT, moves.SHARE}


@pytest.mark.parametrize("metric", ["rectilinear", "euclidean"])
def test_incremental_prices_add_up_to_the_true_cost(metric):
    data, rng = instance(14, (16, 14), metric=metric), np.random.default_rng(0)
    problem = from_dict(data)
    task, walk = walk_of(problem, rng)
    walk.fines[:] = 1000
    annealing.trials(task, walk, 20.0, 20_000, stream(rng))
    best = problem.decode(genomes.genome_of(problem, task, walk.best_links, walk.best_area))
    assert reference(data, best) == ([pytest.approx(walk.best_cost[0])], True)


def bay_layouts(data):
    """Every layout of a full floor in bays."""
    items, floor = data["facilities"], data["floor"]
    ways = [("x", "y", "length", "width"), ("y", "x", "width", "length")]
    for order, ends, way in product(permutations(items), product((0, 1), repeat=3), ways):
        along, across, deep, long = way
        bays = [[order[0]]]
        for item, end in zip(order[1:], ends, strict=True):
            bays[-1:] = [bays[-1], [item]] if end else [[*bays[-1], item]]
        boxes, start = [], 0
        for bay in bays:
            depth, low = sum(item["area"] for item in bay) / floor[long], 0
            for item in bay:
                side = item["area"] / depth
                centre = {along: start + depth / 2, across: low + side / 2}
                boxes.append({"name": item["name"], **centre, deep: depth, long: side})
                low += side
            start += depth
        yield {"placements": boxes}


def test_bays_reach_their_optimum_and_trees_go_below_it():
    flow = [[0, 1, 1, 1], [0, 0, 5, 5], [0, 0, 0, 9], [0] * 4]
    data = departments([16, 12, 5, 3], (6, 6), flow, max_aspect=3)
    priced = (reference(data, layout) for layout in bay_layouts(data))
    least = min(cost for (cost,), feasible in priced if feasible)
    bays, trees = (
        solve(from_dict(data), encoding=name, evaluations=30) for name in ENCODINGS[::-1]
    )
    assert bays.best.cost == pytest.approx(least)
    assert trees.best.cost < least - 0.1


@pytest.mark.parametrize("improve", [False, True])
@pytest.mark.parametrize("algorithm", ["pymoo-ga", "deap-ga", "simanneal"])
def test_bays_keep_the_rules_under_every_framework(algorithm, improve):
    problem, budget = from_dict(CASE.typical), 5 if improve else 150
    result = solve(problem, algorithm, encoding="bays", improve=improve, evaluations=budget)
    assert result.feasible
    CASE.verify(CASE.typical, result.best)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_roomy_floor_neither_stretches_nor_scatters_the_departments(encoding):
    data = departments([4, 9, 4], (100, 80), max_aspect=1)
    result = solve(from_dict(data), encoding=encoding, evaluations=3)
    CASE.verify(data, result.best)
    assert result.best.cost == pytest.approx(5)


def test_polishing_draws_a_loose_pinwheel_together():
    data = pinwheel(floor=8)
    problem = from_dict(data)
    arms = [(2.5, 1.5, 3, 2), (6.5, 2.5, 2, 3), (5.5, 6.5, 3, 2), (1.5, 5.5, 2, 3), (4, 4, 1, 1)]
    genome = problem.encode(problem.layout_of(np.transpose(arms).astype(float)))
    layout = problem.decode(improvement.polish(genome, np.random.default_rng(0), problem, Meter()))
    (cost,), feasible = reference(data, layout)
    assert feasible
    assert cost <= 10 + 1e-6


def test_closeness_gives_a_front_with_both_its_ends():
    data = departments([4, 4], (10, 6), max_aspect=1) | {"closeness": [[0, -1], [0, 0]]}
    front = solve(from_dict(data), evaluations=60).solutions
    for solution in front:
        CASE.verify(data, solution)
    costs = [solution.cost for solution in front]
    assert (min(costs), max(costs)) == pytest.approx((2, 12))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_repair_lessens_the_faults(encoding):
    problem = generate("unequal-area", 20, fill=1.0, max_aspect=3).with_encoding(encoding)
    search = Search(problem)
    batch = search.sample(20)
    before, after = problem.own_scores(batch).violations, search.evaluate(batch)[2]
    assert after.sum() < before.sum() / 2
