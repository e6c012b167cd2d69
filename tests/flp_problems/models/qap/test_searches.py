import numpy as np
import pytest

from flp_problems import Meter, from_dict, generate, read
from flp_problems.models.qap.cost.blocks import find_blocks
from flp_problems.models.qap.operators import patches
from flp_problems.models.qap.operators.walker import Walker
from runners import solve
from tests.flp_problems.models.qap.case import brute_force, instance, price
from tests.flp_problems.models.qap.families import in_blocks, mirrored, named, nested, network

pytestmark = pytest.mark.xdist_group("qap")
IMPROVERS = ["tabu", "long-tabu", "annealed-tabu", "blocks", "patches"]


def noise(n):
    return named(*map(mirrored, np.random.default_rng(0).integers(0, 100, (2, n, n))))


@pytest.mark.parametrize("algorithm", ["pymoo-ga", "deap-ga", "simanneal"])
@pytest.mark.parametrize("improve", IMPROVERS)
def test_every_search_runs_under_every_framework(improve, algorithm):
    data = instance(4, spare=2)
    result = solve(from_dict(data), algorithm, sample="beam", improve=improve, evaluations=10)
    assert result.best.objectives == pytest.approx(brute_force(data)[0])


@pytest.mark.parametrize(
    ("problem", "role", "operator"),
    [
        (lambda: generate("qap", 40), "improve", "annealed-tabu"),
        (lambda: generate("qap", 601), "improve", "patches"),
        (lambda: from_dict(noise(40)), "improve", "long-tabu"),
        (lambda: from_dict(in_blocks(0)), "improve", "blocks"),
        (lambda: from_dict(network(6, 7, np.random.default_rng(0))[0]), "sample", "beam"),
    ],
)
def test_auto_picks_operators_by_the_matrices(problem, role, operator):
    problem = problem()
    assert problem.recipes["auto"](problem).parameters[role] == operator


@pytest.mark.parametrize("flip", [False, True])
def test_the_beam_finds_the_planted_layout_of_a_network(flip):
    data, optimum = network(6, 7, np.random.default_rng(1))
    data = named(data["distance"], data["flow"]) if flip else data
    assert solve(from_dict(data), improve=None, evaluations=16).best.cost == optimum


@pytest.mark.parametrize("shape", [(3, 3, 5), (5, 3, 5), (3, 3, 7)])
@pytest.mark.parametrize("across", [False, True])
def test_planted_blocks_are_found(shape, across):
    matrix, block = nested(*shape, np.random.default_rng(0), across)
    found = block[find_blocks(matrix)[shape[2]]]
    assert (found == found[:, :1]).all()


def test_exchanges_of_blocks_are_priced_truly():
    data, rng = in_blocks(1), np.random.default_rng(0)
    problem = from_dict(data)
    walker = Walker(rng.permutation(45), problem.terms, None, rng, Meter())
    for _ in range(10):
        (before,), _ = price(data, walker.walk.at)
        (change,) = walker.exchange(rng.permutation(45)[None, :10], np.full(1, 1e12))
        assert price(data, walker.walk.at)[0][0] - before == change != 0


def test_moving_blocks_beats_moving_facilities():
    problem = from_dict(in_blocks(2))
    by = {name: solve(problem, improve=name, evaluations=4).best.cost for name in IMPROVERS}
    assert by["blocks"] < min(by["tabu"], by["annealed-tabu"])


@pytest.mark.parametrize("spare", [0, 20])
def test_a_patch_is_priced_within_the_whole_instance(spare):
    data, rng = instance(140, spare), np.random.default_rng(0)
    problem, at = from_dict(data), rng.permutation(140 + spare)
    members = np.sort(rng.choice(len(at), patches.PATCH, replace=False))
    walker = patches.patch_walker(problem.terms, at, members, rng, Meter())
    walker.anneal(2, 1.0, 1.0, 0.0)
    (before,), _ = price(data, at)
    at[members] = at[members][walker.walk.at]
    assert price(data, at)[0][0] - before == pytest.approx(walker.walk.levels[0])
    assert walker.walk.levels[0] < 0


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("qaplib/nug12", 578),
        ("qaplib/bur26a", 5426670),
        ("qaplib/tai20b", 122455319),
        ("qaplib/els19", 17212548),
        ("dre/dre42", 764),
        ("taie/tai45e01", 6412),
    ],
)
def test_auto_reaches_published_optima_on_its_default_budget(public, name, optimum):
    assert solve(read(public / f"{name}.dat"), seed=11, target=optimum).best.cost == optimum
