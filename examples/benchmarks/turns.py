"""Lets this checkout and another take turns at a measurement, so that both meet the same load."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Measure = Callable[..., Any]
SERVING = "FLP_SERVING_TURNS"
OURS = Path(__file__).parents[2]


def has_model(checkout: str | Path, model: str) -> bool:
    return Path(checkout, "flp_problems", "models", model.replace("-", "_")).is_dir()


def serve_if_asked(measure: Measure) -> None:
    """In a process that `both` started, answer each line of arguments, and then exit."""
    if SERVING in os.environ:
        for line in sys.stdin:
            print(json.dumps(measure(*json.loads(line))), flush=True)
        sys.exit()


@contextmanager
def both(checkout: str) -> Iterator[tuple[Measure, Measure]]:
    """The running script's measure under that checkout and under this one, a process for each."""
    with _served(Path(checkout)) as theirs, _served(OURS) as ours:
        yield theirs, ours


@contextmanager
def _served(checkout: Path) -> Iterator[Measure]:
    if not (checkout / "flp_problems").is_dir():
        sys.exit(f"{checkout} is no checkout of flp-problems")
    path = filter(None, [str(checkout.resolve()), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(path), SERVING: "1"}
    command, pipe = [sys.executable, sys.argv[0]], subprocess.PIPE
    with subprocess.Popen(command, env=environment, text=True, stdin=pipe, stdout=pipe) as process:

        def measure(*arguments: Any) -> Any:
            print(json.dumps(arguments), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield measure
