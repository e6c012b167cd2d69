"""Compiles a model's kernels by making a short run of every kind on small instances."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Literal, get_args, get_origin

from numba.core import event
from numpy.random import default_rng

from flp_problems import bundled, from_dict, generate, read
from flp_problems.core.compiled.cache import KernelCache
from flp_problems.core.errors import InputError
from flp_problems.core.model import Model
from flp_problems.core.options import options_of
from flp_problems.core.problem import Problem
from flp_problems.registry import model_class
from runners.run.plan import make_plan
from runners.workers.jobs import Job, perform

SIZES = (6, 24)
BUDGET = {"evaluations": 120, "seconds": 0.25}
SMALL_GA = {"population": 6, "generations": 3}
Run = tuple[str, dict[str, Any]]


def rehearse(model: str) -> tuple[int, list[str]]:
    """The number of kernels that were not in the cache, and the errors of the runs that failed."""
    errors = []
    with event.install_recorder("numba:compile") as recorder:
        for problem in _samples(model):
            if isinstance(problem, Model):
                problem._rehearse(default_rng(0))
            for algorithm, parameters in _runs(problem):
                with suppress(InputError):  # the instance does not take this run
                    make_plan(problem, algorithm, parameters)
                    outcome = perform(Job("", "", 1, BUDGET), problem, algorithm, parameters)
                    errors += [f"{algorithm}: {outcome.error}"] if outcome.error else []
    kernels = [e.data["dispatcher"] for _, e in recorder.buffer if e.is_start]
    own = [kernel for kernel in kernels if isinstance(kernel._cache, KernelCache)]
    return len(own), list(dict.fromkeys(error.partition("\n")[0] for error in errors))


def _samples(model: str) -> Iterator[Problem]:
    """Instances of each kind for which a model may have kernels of its own."""
    yield from [p for p in map(read, bundled().values()) if p.model == model][:2]
    generator = getattr(model_class(model), "generate", None)
    others = _switches(generator) if generator else []
    for size, options in [*((size, {}) for size in SIZES), *((SIZES[0], o) for o in others)]:
        with suppress(InputError):
            yield generate(model, size, **options)
    with suppress(InputError):
        keys = generate(model, SIZES[0]).to_dict()
        for change in _optional_keys(keys) if "flow" in keys else ():
            with suppress(InputError):
                yield from_dict(keys | change)


def _optional_keys(keys: dict[str, Any]) -> Iterator[dict[str, Any]]:
    pair = [item["name"] if isinstance(item, dict) else item for item in keys["facilities"][:2]]
    yield {"flow": [[amount / 3 for amount in row] for row in keys["flow"]]}
    yield {"closeness": [[-amount for amount in row] for row in keys["flow"]]}
    yield {"metric": "euclidean"}
    yield {"rules": [{"rule": "near", "between": pair, "distance": 1e6}]}
    yield {"rules": [{"rule": "within", "facility": pair[0], "x": [0, 1e6]}]}


def _runs(problem: Problem) -> Iterator[Run]:
    for name, recipe in problem.recipes.items():
        yield from ((name, options) for options in [{}, *_switches(recipe)])
    for encoding in problem.encodings or [problem.encoding]:
        seen = {"encoding": encoding}
        yield "simanneal", seen
        for algorithm in ("deap-ga", "pymoo-nsga2"):
            yield algorithm, seen | SMALL_GA
        for role, names in problem.with_encoding(encoding).catalogue().items():
            yield from (("deap-ga", seen | SMALL_GA | {role: name}) for name in names)


def _switches(function: Callable[..., Any]) -> list[dict[str, Any]]:
    """Each other value of each option that is a switch or a choice of words."""
    changes = []
    for name, option in options_of(function).items():
        words = get_args(option.annotation) if get_origin(option.annotation) is Literal else ()
        values = (False, True) if isinstance(option.default, bool) else words
        changes += [{name: value} for value in values if value != option.default]
    return changes
