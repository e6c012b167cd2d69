"""Time limits, on a clock that goes on by a second whenever it is read."""

from itertools import count

import numpy as np
import pytest

from adapters import Evaluator, Search
from flp_problems import Meter, from_dict, generate
from flp_problems.geometry import sliding
from flp_problems.geometry.boxes import unpack
from flp_problems.geometry.network import TAIL, workspace


@pytest.fixture
def ticking(monkeypatch):
    monkeypatch.setattr("flp_problems.core.meter.clock", count().__next__)


def grouped(*models):
    return [pytest.param(m, marks=pytest.mark.xdist_group(m)) for m in models]


@pytest.mark.parametrize("model", grouped("open-floor", "multi-row"))
def test_no_step_begins_that_would_outlast_the_limit(model):
    problem, rng = generate(model, 1200), np.random.default_rng(0)
    operators, wild = problem.operators(), rng.uniform(*problem.bounds())
    meter = Meter(limit=0.001)
    for operator in (operators.mutate, operators.repair, operators.improve):
        assert (operator(wild, rng, problem, meter) == wild).all()
    assert (meter.limit, meter.moves) == (0.001, 0)
    assert (operators.repair(wild, rng, problem, Meter(limit=100)) != wild).any()


@pytest.mark.parametrize("model", grouped("unequal-area", "bilevel-cells"))
def test_a_large_first_population_leaves_time_for_the_search(model, ticking):
    problem = generate(model, 60)
    evaluator = Evaluator(problem, seconds=50)
    unhurried, hurried = (Search(p).sample(200) for p in (problem, evaluator))
    assert problem.as_genomes(hurried).shape == unhurried.shape
    assert len(np.unique(hurried)) < len(np.unique(unhurried))
    assert evaluator.meter.remaining > 0


@pytest.mark.xdist_group("open-floor")
def test_a_euclidean_slide_of_many_boxes_is_a_small_program_that_still_helps():
    n = 600
    problem = from_dict(generate("open-floor", n, density=1).to_dict() | {"metric": "euclidean"})
    site, before = problem.site, Search(problem).sample(1)[0]
    boxes, work = unpack(site, before), workspace(n, 0)
    work.ends[:] = -1
    sliding.slide(site, boxes, 0, site.side, 10 * n * site.pull, 0.0, work)
    assert (work.ends[:, TAIL] >= 0).sum() < n * (n - 1) / 4
    after = np.append(boxes[0], before[n:])
    assert problem.violation(after) == 0
    assert problem.cost(after) < problem.cost(before)
