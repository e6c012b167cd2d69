"""What every model's problem class promises, under each encoding."""

import json
import pickle

import numpy as np
import pytest
from numba.core import event

from adapters import Search, check
from flp_problems import InputError, bundled, from_dict, generate, read, with_objective, write
from runners import solve
from tests.conformance.cases import MODELS, case_of

pytestmark = pytest.mark.parametrize("model", MODELS)


def encodings(model):
    problem = from_dict(case_of(model).typical)
    return [problem.with_encoding(name) for name in problem.encodings or [problem.encoding]]


def test_scores_of_random_genomes_equal_the_reference(model):
    case = case_of(model)
    for problem in encodings(model):
        search = Search(problem)
        raw = search.mutate(search.crossover(search.sample(8), search.sample(8))[0])
        genomes = np.concatenate([raw, search.evaluate(raw)[0]])
        for genome, objectives, violation in zip(genomes, *problem.evaluate(genomes), strict=True):
            solution = problem.solution(genome)
            assert solution.feasible == (violation == 0)
            if solution.feasible:
                case.verify(case.typical, solution)
                assert objectives == pytest.approx(solution.objectives)


def test_every_named_operator_keeps_the_encoding_its_input_and_its_seed(model):
    for problem in encodings(model):
        a, b = (Search(problem, seed=seed).sample(4) for seed in (1, 2))
        kept = a.copy(), b.copy()
        for role, named in problem.catalogue().items():
            for name in named:
                made = []
                for _ in range(2):
                    search = Search(problem, seed=5, operators={role: name})
                    if role == "sample":
                        made.append(search.sample(4))
                    elif role == "crossover":
                        made.append(np.concatenate(search.crossover(a, b)))
                    else:
                        made.append(search.mutate(a) if role == "mutate" else search.develop(a)[0])
                assert np.array_equal(problem.as_genomes(made[0]), made[1]), name
                assert np.array_equal((a, b), kept), name


def test_incremental_steps_add_up_to_the_true_cost(model):
    for problem in encodings(model):
        search = Search(problem)
        genomes, objectives, violations = search.develop(search.sample(10))
        best = violations.argmin()
        genome, cost = genomes[best], objectives[best, 0]
        if steps := problem.operators().steps:
            state = steps.begin(genome.copy())
            for u, v in search.rng.random((200, 2)):
                cost += steps.step(state, u, v)
            genome = state[: problem.genome_length]
        scores = problem.evaluate(genome)
        assert (scores.objectives[0, 0], scores.violations[0]) == (pytest.approx(cost), 0)


def test_an_instance_survives_its_file_and_a_worker_process(model, tmp_path):
    problem = from_dict(case_of(model).typical)
    write(problem, tmp_path / "instance.json")
    expected = solve(problem, "deap-ga", evaluations=30).solutions
    for twin in (read(tmp_path / "instance.json"), pickle.loads(pickle.dumps(problem))):
        assert twin.to_dict() == problem.to_dict()
        assert solve(twin, "deap-ga", evaluations=30).solutions == expected


def test_a_pickled_problem_needs_no_other_kernels(model):
    problem = from_dict(case_of(model).typical)
    solve(problem, "deap-ga", evaluations=30)
    with event.install_recorder("numba:compiler_lock") as recorder:
        solve(pickle.loads(pickle.dumps(problem, 4)), "deap-ga", evaluations=30)
    assert not recorder.buffer


@pytest.mark.parametrize("size", [1, 2, 3, 12])
def test_the_generator_is_seeded_and_its_instances_are_solvable(model, size):
    problem = generate(model, size, seed=4)
    assert problem.to_dict() == generate(model, size, seed=4).to_dict()
    result = solve(problem, evaluations=10)
    assert result.feasible
    case_of(model).verify(problem.to_dict(), result.best)


def test_a_model_has_a_bundled_instance_and_a_drawing(model):
    files = bundled().values()
    assert any(json.loads(path.read_text())["model"] == model for path in files)
    problem = from_dict(case_of(model).typical)
    boxes = problem.sketch(solve(problem, evaluations=3).best.layout).boxes
    assert any(box.kind == "facility" and box.name for box in boxes)


@pytest.mark.parametrize("layout", [None, [], {}, {"order": 3, "placements": 3, "locations": 3}])
def test_a_malformed_layout_is_refused(model, layout):
    with pytest.raises(InputError):
        from_dict(case_of(model).typical).assess(layout)


def test_the_public_checker_finds_no_fault(model):
    assert [fault for problem in encodings(model) for fault in check(problem)] == []


def test_a_further_objective_can_be_added(model):
    case = case_of(model)
    problem = with_objective(from_dict(case.typical), "letters", lambda layout: len(str(layout)))
    result = solve(problem, evaluations=5)
    assert result.feasible
    for solution in result.solutions:
        expected = [*case.reference(case.typical, solution.layout)[0], len(str(solution.layout))]
        assert solution.objectives == pytest.approx(expected)
