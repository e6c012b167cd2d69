"""How soon `auto` matches each known value in targets.csv, and how near it gets if it does not.

Usage: targets.py [--seeds N] [TEXT ...], where TEXT picks instances by their name, such as qaplib:.
"""

import argparse
from statistics import median

from common import TARGETS, header, public, row

from flp_problems import Problem
from runners import solve


def time_to_value(problem: Problem, value: str, limit: float, seed: int) -> tuple[float, float]:
    """Seconds, and percent above the value. The value only stops the run."""
    result = solve(problem, seconds=limit, target=float(value), seed=seed)
    gap = 100 * (result.best.cost / float(value) - 1) if result.feasible else float("inf")
    return result.seconds, round(gap, 7)


def time_to_front(problem: Problem, value: str, limit: float, seed: int) -> tuple[float, float]:
    """The least of some time limits that gives the whole front, and the percent of it missing."""
    front = {tuple(map(float, point.split())) for point in value.split(";")}
    for seconds in (limit / 64, limit / 8, limit):
        found = {s.objectives for s in solve(problem, seconds=seconds, seed=seed).solutions}
        if found == front:
            break
    return seconds, 100 * len(front - found) / len(front)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("text", nargs="*", default=[""])
parser.add_argument("--seeds", type=int, default=3)
arguments = parser.parse_args()
columns = "median s", "longest s", "median gap %", "worst gap %"
header("instance", "known value", "at or below", *columns, "target")
for name, known in TARGETS.items():
    if any(text in name for text in arguments.text) and (problem := public(name)):
        measure = time_to_front if known["status"] == "exact front" else time_to_value
        seeds = range(1, arguments.seeds + 1)
        runs = [measure(problem, known["value"], float(known["seconds"]), seed) for seed in seeds]
        seconds, gaps = zip(*runs, strict=True)
        hits = f"{sum(gap <= 0 for gap in gaps)}/{len(gaps)}"
        verdict = "met by the median" if median(gaps) <= float(known["percent"]) else "MISSED"
        verdict = "met" if max(gaps) <= float(known["percent"]) else verdict
        times = f"{median(seconds):.2f}", f"{max(seconds):.2f}"
        row(
            name,
            known["value"],
            hits,
            *times,
            f"{median(gaps):.4f}",
            f"{max(gaps):.4f}",
            verdict,
        )
