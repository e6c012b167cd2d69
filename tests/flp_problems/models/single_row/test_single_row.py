from itertools import permutations, product

import numpy as np
import pytest

from flp_problems import InputError, Meter, from_dict, generate, read
from flp_problems.models.single_row import exact, operators
from runners import solve
from tests.flp_problems.meters import Countdown
from tests.flp_problems.models.single_row.case import instance, reference

pytestmark = pytest.mark.xdist_group("single-row")


def cost(data, order):
    return reference(data, {"order": [f"m{i}" for i in order]})[0][0]


@pytest.mark.parametrize("n", range(1, 8))
def test_the_dynamic_program_equals_brute_force(n):
    data = instance(n, seed=n)
    problem = from_dict(data)
    layout = problem.decode(exact.prove(problem, [], Meter()).genomes[0])
    least = min(cost(data, order) for order in permutations(range(n)))
    assert reference(data, layout)[0][0] == pytest.approx(least)


@pytest.mark.parametrize(("seed", "trials"), [(0, 10**6), (1, 10**6), (2, 33)])
def test_no_insertion_improves_on_the_local_search(seed, trials, monkeypatch):
    monkeypatch.setattr(operators, "TRIALS_PER_CALL", trials)
    data, rng = instance(11, seed), np.random.default_rng(seed)
    order = operators.insertion_search(rng.permutation(11), rng, from_dict(data), Meter()).tolist()
    for source, target in product(range(11), repeat=2):
        other = order.copy()
        other.insert(target, other.pop(source))
        assert cost(data, other) >= cost(data, order) - 1e-9


def test_a_sweep_of_a_long_row_ends_with_the_time(monkeypatch):
    monkeypatch.setattr(operators, "TRIALS_PER_CALL", 5 * 40)
    rng, meter = np.random.default_rng(1), Countdown(2)
    operators.insertion_search(rng.permutation(40), rng, generate("single-row", 40), meter)
    assert meter.moves == 2 * 5 * 39


def test_an_unfinished_proof_gives_a_valid_bound():
    problem = read("row-10")
    proof = exact.prove(problem, [], Meter(0))
    assert not proof.complete
    assert 0 < proof.bound <= solve(problem, "exact").best.cost


def test_exact_refuses_a_row_that_it_cannot_hold():
    with pytest.raises(InputError, match="at most 26 facilities"):
        solve(generate("single-row", 27), "exact")


@pytest.mark.parametrize(
    ("name", "algorithm", "value"),
    [
        ("srflp/H20", "exact", 15549),
        ("srflp/AKV80_1", "auto", 2069097.5),
        ("rules/H20-2_2_2_0.json", "exact", 17563),
        ("rules/N25-3-4_4_4_0.json", "auto", 28992),
    ],
)
def test_published_values(public, name, algorithm, value):
    assert solve(read(public / name), algorithm).best.cost == value
