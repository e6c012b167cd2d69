"""The gaps of `auto` on each family of QAPs, or the speed of the QAP's searches.

Usage: qap.py [NAME ...] for the gaps, and qap.py --speed [TREE] for the speeds, beside those of
another checkout if one is named.
"""

import argparse
import json
import math
from statistics import median

import numpy as np
from common import TARGETS, header, public, row
from turns import both, serve_if_asked

from adapters import Result
from flp_problems import from_dict, generate
from runners import solve

FAMILIES = {
    "Real plants and trees": "els19 chr20a esc8b",
    "Grids": "tho40 wil50 sko64 sko81 sko100a wil100 tho150",
    "Uniform": "tai40a tai50a tai100a lipa80a",
    "Clustered": "tai30b tai50b tai80b tai100b tai150b",
    "Drezner": "dre42 dre56 dre90",
    "Nested blocks": "tai27e01 tai45e01 tai75e01 tai75e02 tai125e01",
}
SEEDS = (1, 2, 3)


def gap_at(results: list[Result], seconds: float, value: float) -> float:
    """The median percentage above the value. A run's last evaluation ends just after 10 s."""
    limit = seconds if seconds < 10 else math.inf
    costs = [min((c for _, t, c in r.history if t <= limit), default=math.inf) for r in results]
    return 100 * (median(costs) / value - 1)


def gaps(chosen: list[str]) -> None:
    header("Family", "Instance", "1 s", "10 s", "Worst", "Reached in", "Target", "Verdict")
    for family, names in FAMILIES.items():
        for name in names.split():
            if name in (chosen or [name]) and (problem := public(name)):
                keys = "value", "seconds", "percent"
                value, seconds, percent = (float(TARGETS[name][key]) for key in keys)
                runs = [solve(problem, seconds=10, target=value, seed=seed) for seed in SEEDS]
                times = [r.seconds if r.stopped_by == "target" else math.inf for r in runs]
                worst = max(gap_at([run], 10, value) for run in runs)
                shares = (f"{g:.3f}%" for g in (*(gap_at(runs, t, value) for t in (1, 10)), worst))
                verdict = "met" if gap_at(runs, seconds, value) <= percent else "MISSED"
                target = f"{percent:g}% in {seconds:g} s"
                reached = f"{median(times):.2f} s" if median(times) < math.inf else ""
                row(family, name, *shares, reached, target, verdict)


def speeds() -> dict[str, float]:
    """Millions of swaps priced a second."""
    flow, distance = np.random.default_rng(0).integers(0, 100, (2, 100, 100))
    grid = generate("qap", 100)
    keys = {"model": "qap", "facilities": [{"name": name} for name in grid.names]}
    problems = {
        "Grid of 30": generate("qap", 30),
        "Grid of 100": grid,
        "Sparse grid of 100": generate("qap", 100, density=0.04),
        "Asymmetric, 100": from_dict(keys | {"flow": flow, "distance": distance}),
        "Fractional, 100": from_dict(keys | {"flow": grid.flow / 7, "distance": grid.distance}),
        "Grid of 200": generate("qap", 200),
    }
    found = {}
    for name, problem in problems.items():
        for improve in ("tabu", "annealed-tabu"):
            result = solve(problem, "pymoo-ga", improve=improve, seconds=0.5, population=16)
            found[f"{name} | `{improve}`"] = result.moves / result.seconds / 1e6
    result = solve(grid, "simanneal", seconds=1)
    return found | {"Grid of 100 | `simanneal`": result.evaluations / result.seconds / 1e6}


def compare(tree: str) -> None:
    with both(tree) as checkouts:
        rounds = [[measure() for measure in checkouts] for _ in range(3)]
    header("Instance", "Search", "Other", "This", "Times")
    for name in rounds[0][1]:
        theirs, ours = (median(found[k][name] for found in rounds) for k in (0, 1))
        row(name, f"{theirs:.4g}", f"{ours:.4g}", f"{ours / theirs:.2f}")


serve_if_asked(speeds)
parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*")
parser.add_argument("--speed", nargs="?", const="", metavar="TREE")
arguments = parser.parse_args()
if arguments.speed:
    compare(arguments.speed)
elif arguments.speed is None:
    gaps(arguments.names)
else:
    print(json.dumps(speeds(), indent=0))
