"""The whole `flp solve` command: first compilation, a small solve, 1,000 facilities, and --jobs."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from common import header, row
from turns import OURS, has_model

from flp_problems import generate, write
from flp_problems.registry import model_names

SEEDS = (1, 2, 3)


class Solved(NamedTuple):
    cpu_seconds: float
    peak_megabytes: float
    result: dict[str, Any]


def flp_solve(cache: Path, *arguments: Any, checkout: Path = OURS) -> Solved:
    command = [sys.executable, "-m", "runners", "solve", "--json", *map(str, arguments)]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    child = subprocess.Popen(
        command, cwd=checkout, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    result = json.load(child.stdout)
    usage = os.wait4(child.pid, 0)[2]
    return Solved(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, result)


def start(model: str, folder: Path, other: Path | None) -> None:
    """Each turn begins with an empty cache."""
    file = folder / "small.json"
    write(generate(model, 10), file)
    firsts, laters, searches, others = [], [], [], []
    for turn in SEEDS:
        cache = folder / f"{model}-{turn}"
        firsts.append(flp_solve(cache, file).cpu_seconds)
        later = flp_solve(cache, file)
        laters.append(later.cpu_seconds)
        searches.append(later.result["seconds"])
        if other and has_model(other, model):
            others.append(flp_solve(cache / "other", file, checkout=other).cpu_seconds)
    columns = (firsts, others, laters, searches)
    row(model, *(f"{median(seconds):.2f}" if seconds else "" for seconds in columns))


def scale(model: str, folder: Path) -> None:
    cache, large, medium = folder / f"{model}-1", folder / "large.json", folder / "medium.json"
    write(generate(model, 1000), large)
    write(generate(model, 100), medium)
    flp_solve(cache, large, "--seconds", 1)
    peak = flp_solve(cache, large, "--seconds", 5).peak_megabytes

    def moves(seed: int, jobs: int) -> int:
        solved = flp_solve(cache, medium, "--seconds", 3, "--seed", seed, "--jobs", jobs)
        return solved.result["moves"]

    row(model, f"{peak:.0f}", f"{median(moves(seed, 2) / moves(seed, 1) for seed in SEEDS):.2f}x")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("models", nargs="*", help="time only the start of these")
parser.add_argument("--beside", type=Path, metavar="TREE", help="another checkout's first run too")
options = parser.parse_args()

with tempfile.TemporaryDirectory() as scratch:
    header("model, size 10", "first run, s", "the other checkout's", "later run", "of which search")
    for name in options.models or model_names():
        start(name, Path(scratch), options.beside)
    if not options.models:
        header("model", "peak MB in 5 s, size 1,000", "moves in 3 s, --jobs 2 against 1, size 100")
        for name in ("single-row", "qap"):
            scale(name, Path(scratch))
