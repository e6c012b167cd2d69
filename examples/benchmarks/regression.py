"""This checkout's speed as a multiple of another's, and the cost of a callback that does nothing.

Each checkout runs in a process of its own, and the two take turns on the same instance. A speed is
evaluations, or for `auto` moves, in a second of processor time. A figure is the median ratio.

Usage: regression.py OTHER_CHECKOUT [MODEL ...]
"""

import sys
import time
from statistics import median

from common import header, row
from turns import Measure, both, has_model, serve_if_asked

from flp_problems import from_dict, generate
from flp_problems.registry import model_names
from runners import solve

SIZE, SECONDS, TURNS = 25, 0.1, 25
ALGORITHMS = ("pymoo-ga", "deap-ga", "simanneal", "auto")


def run(instance: dict, algorithm: str, seed: int, evaluations: int | None, watched: bool) -> tuple:
    """The speed of one run, and its evaluations."""
    problem, extra = from_dict(instance), {"callback": lambda _: None} if watched else {}
    limit = {"evaluations": evaluations} if evaluations else {"seconds": SECONDS}
    began = time.thread_time()
    result = solve(problem, algorithm, seed=seed, **limit, **extra)
    work = result.moves if algorithm == "auto" else result.evaluations
    return work / (time.thread_time() - began), result.evaluations


def cell(theirs: Measure, ours: Measure, instance: dict, algorithm: str) -> str:
    sides = (theirs, False), (ours, False), (ours, True)
    for measure, watched in sides * 2:
        evaluations = measure(instance, algorithm, 0, None, watched)[1]
    ratios = []
    for seed in range(TURNS):
        old, new, slowed = (side(instance, algorithm, seed, evaluations, w)[0] for side, w in sides)
        ratios.append((new / old, new / slowed - 1))
    speed, callback = map(median, zip(*ratios, strict=True))
    return f"{speed:.2f} ({callback:+.0%})"


def compare(checkout: str, *models: str) -> None:
    shared = [model for model in model_names() if has_model(checkout, model)]
    with both(checkout) as checkouts:
        header("model", *ALGORITHMS)
        for model in models or shared:
            instance = generate(model, SIZE, seed=7).to_dict()
            row(model, *(cell(*checkouts, instance, algorithm) for algorithm in ALGORITHMS))


serve_if_asked(run)
compare(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
