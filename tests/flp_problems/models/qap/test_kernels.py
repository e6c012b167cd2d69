from itertools import combinations

import numpy as np
import pytest

from flp_problems import Meter, from_dict
from flp_problems.models.qap.cost.terms import BAND, split
from flp_problems.models.qap.kernels import tabu
from flp_problems.models.qap.kernels.prices import Fines
from flp_problems.models.qap.operators.walker import Walker
from tests.flp_problems.meters import Countdown
from tests.flp_problems.models.qap.case import instance, price, with_rules
from tests.flp_problems.models.qap.families import named

pytestmark = pytest.mark.xdist_group("qap")
SYMMETRIES = [(), ("flow",), ("distance",), ("flow", "distance")]
FINE = 10_000.0


def level(data, genome):
    (cost,), broken = price(data, genome)
    return cost + FINE * broken


def whole(data, factor=10):
    return data | {"distance": [[round(factor * d) for d in row] for row in data["distance"]]}


def assert_true_tables(data, rounds=12):
    """After every step of a tabu search, each swap's price is the change in plain Python's cost."""
    problem, rng = from_dict(data), np.random.default_rng(0)
    rules, start = problem.rulebook, rng.permutation(problem.genome_length)
    fines = Fines(rules.pairs, rules.off, problem.distance, FINE) if rules else None
    walker = Walker(start, problem.terms, fines, rng, Meter())
    walker.anneal(3, 50.0, 5.0, 0.0)
    swaps, at = walker.swap_table(), walker.walk.at
    slack = 1e-6 if np.asarray(data["distance"]).dtype.kind == "f" else 0
    for _ in range(rounds):
        tabu.tabu(walker.walk, problem.terms, fines, swaps, 1, 20.0)
        now = level(data, at)
        for genome, noted in zip((at, walker.best), walker.walk.levels, strict=True):
            assert abs(level(data, genome) - level(data, start) - noted) <= slack
        for r, s in combinations(range(len(at)), 2):
            if r < walker.count:
                other = at.copy()
                other[[r, s]] = other[[s, r]]
                assert abs(level(data, other) - now - swaps.changes[r, s]) <= slack
                assert swaps.least[s] <= swaps.changes[r, s]
    return problem.terms.flows.dtype


@pytest.mark.parametrize("symmetric", SYMMETRIES)
@pytest.mark.parametrize(("n", "spare"), [(10, 0), (7, 4)])
def test_the_tables_stay_true(n, spare, symmetric):
    data = instance(n, spare, symmetric=symmetric)
    assert assert_true_tables(data) == np.float64
    assert assert_true_tables(whole(data)) == np.int32
    assert_true_tables(with_rules(data, seed=n, count=8))


@pytest.mark.parametrize("power", range(14, 40, 2))
def test_whole_numbers_stay_exact_on_both_sides_of_32_bits(power):
    assert_true_tables(whole(instance(9, seed=power), 2**power), rounds=4)


@pytest.mark.parametrize("heavy", [13_000, 16_000, 23_000, 33_000, 46_000])
def test_one_heavy_pair_does_not_overflow(heavy):
    chart = [[heavy * ({i, j} == {0, 1}) for j in range(4)] for i in range(4)]
    assert_true_tables(named(chart, chart))


@pytest.mark.parametrize("symmetric", SYMMETRIES)
@pytest.mark.parametrize("count", [0, 4])
def test_a_step_of_annealing_is_priced_truly_and_keeps_the_rules(symmetric, count):
    data = with_rules(instance(6, spare=2, symmetric=symmetric), seed=1, count=count)
    steps, rng = from_dict(data).operators().steps, np.random.default_rng(0)
    state = next(at for at in (rng.permutation(8) for _ in range(999)) if not price(data, at)[1])
    changes = []
    for u, v in rng.random((100, 2)):
        before = level(data, state)
        changes.append(steps.step(state, u, v))
        assert level(data, state) - before == pytest.approx(changes[-1], abs=1e-9)
    assert np.count_nonzero(changes) > 20


def test_large_matrices_are_split_band_by_band_while_time_is_left():
    n, rng = BAND + 5, np.random.default_rng(0)
    flow, distance = rng.random((n, n)), rng.random((n + 3, n + 3))
    flow += flow.T
    flow[-1, -2] = 7
    terms, plain = split(flow, distance, float), flow - np.diag(flow.diagonal())
    assert np.array_equal(terms.flows[:, :n, :n], [plain, plain.T])
    assert np.array_equal(terms.both_flow[:n, :n], plain + plain.T)
    begun = split(flow, distance, float, Countdown(1)).both_flow
    assert np.flatnonzero(begun.any(axis=1)).tolist() == list(range(BAND))
