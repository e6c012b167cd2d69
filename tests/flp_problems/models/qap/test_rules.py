import numpy as np
import pytest

from flp_problems import InputError, Meter, from_dict, generate
from flp_problems.models.qap.operators import ruled
from runners import solve
from tests.flp_problems.meters import Countdown
from tests.flp_problems.models.qap.case import (
    brute_force,
    instance,
    price,
    with_closeness,
    with_rules,
)

pytestmark = pytest.mark.xdist_group("qap")
RULED = with_rules(instance(6, spare=1), seed=3, count=6)


def test_a_genome_is_feasible_exactly_if_it_keeps_the_rules():
    problem, rng = from_dict(RULED), np.random.default_rng(0)
    genomes = [rng.permutation(7) for _ in range(300)]
    broken = [price(RULED, genome)[1] for genome in genomes]
    assert 0 in broken
    assert (problem.evaluate(genomes).violations > 0).tolist() == [count > 0 for count in broken]
    assert [len(problem.solution(genome).violations) for genome in genomes] == broken


def test_repair_mends_random_genomes():
    problem, rng = from_dict(RULED), np.random.default_rng(0)
    genomes = np.array([rng.permutation(7) for _ in range(50)])
    mended = problem.operators().repair(genomes, rng, problem=problem, meter=Meter())
    assert sum(price(RULED, genome)[1] == 0 for genome in problem.as_genomes(mended)) >= 45


def test_a_long_repair_goes_on_only_while_time_is_left(monkeypatch):
    monkeypatch.setattr(ruled, "WORK_PER_CALL", 20_000)
    rules = [{"rule": "not-at", "facility": f"F{k}", "places": [k]} for k in range(1, 61)]
    problem = from_dict(generate("qap", 60).to_dict() | {"rules": rules})

    def broken(meter):
        mended = ruled.rule_repair(np.arange(60), np.random.default_rng(0), problem, meter)
        return problem.violation(mended)

    assert broken(Meter()) == 0
    assert 40 < broken(Countdown(1)) < 60


@pytest.mark.parametrize("algorithm", ["auto", "exact", "paper", "pymoo-ga", "simanneal"])
def test_algorithms_find_the_best_layout_that_keeps_the_rules(algorithm):
    result = solve(from_dict(RULED), algorithm, evaluations=30 if algorithm == "auto" else 3000)
    assert result.feasible
    assert result.best.objectives == pytest.approx(brute_force(RULED)[0])


@pytest.mark.parametrize("count", [0, 4])
def test_auto_finds_the_whole_front_with_closeness(count):
    data = with_closeness(with_rules(instance(6), seed=2, count=count), seed=1)
    found = sorted(s.objectives for s in solve(from_dict(data), evaluations=2000).solutions)
    assert np.array(found) == pytest.approx(np.array(brute_force(data)))


def test_closeness_alone_is_the_objective():
    data = with_closeness(instance(6), seed=1)
    del data["flow"]
    result = solve(from_dict(data), evaluations=20)
    assert result.best.objectives == pytest.approx(brute_force(data)[0])


def grid(*rules):
    return from_dict(generate("qap", 9).to_dict() | {"rules": list(rules)})


def test_rules_that_no_layout_keeps_end_as_infeasible():
    near = [{"rule": "near", "between": ["F1", f"F{k}"], "distance": 1} for k in range(2, 7)]
    assert solve(grid(*near), "exact").status == "infeasible"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ({"rule": "before", "between": ["F1", "F2"]}, "cannot take the rule 'before'"),
        ({"rule": "near", "between": ["F1", "F2"], "distance": 0.5}, "no closer than 1"),
        ({"rule": "at", "facility": "F1", "places": [10]}, "no place 10"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused(rule, cause):
    with pytest.raises(InputError, match=cause):
        grid(rule)


def test_a_drawing_shows_the_broken_rules():
    kept = {"rule": "at", "facility": "F1", "places": [1]}
    problem = grid(kept, {"rule": "far", "between": ["F1", "F2"], "distance": 3})
    (breach,) = problem.sketch(problem.decode(np.arange(9))).breaches
    assert [box.name for box in breach.boxes] == ["F1", "F2"]
