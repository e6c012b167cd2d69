"""Progress of a long run or of a study, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from adapters.evaluator import Evaluator
from runners.cli.display import text

QUIET_SECONDS, LOG_INTERVAL, TERMINAL_INTERVAL = 1.0, 5.0, 0.1
INTERRUPTED = 130


@contextmanager
def progress_line() -> Iterator[Callable[[Evaluator], None]]:
    """A callback that rewrites one line in a terminal, and adds a line now and then elsewhere."""
    terminal = sys.stderr.isatty()
    due, width = QUIET_SECONDS if terminal else 2 * QUIET_SECONDS, 0

    def show(evaluator: Evaluator) -> None:
        nonlocal due, width
        seconds, best = evaluator.meter.seconds, evaluator.best
        if seconds < due:
            return
        state = "nothing feasible yet" if best.violation else f"best {text(best.cost)}"
        line = f"{seconds:.0f} s, {evaluator.evaluations:,} evaluations, {state}"
        if terminal:
            width = max(width, len(line))
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
        else:
            due = seconds + LOG_INTERVAL
            print(line, file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{'':<{width + 2}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def study_progress(out: Path) -> Iterator[Callable[[int, int], None]]:
    """A callback that counts runs on standard error. Ctrl-C ends the command with advice."""
    terminal = sys.stderr.isatty()
    began = shown = time.monotonic()

    def show(done: int, total: int) -> None:
        nonlocal began, shown
        now = time.monotonic()
        if not done:
            began = shown = now
            print(f"Runs to make: {total:,}", file=sys.stderr, flush=True)
        elif done == total or now - shown >= (TERMINAL_INTERVAL if terminal else LOG_INTERVAL):
            shown, left = now, (now - began) * (total - done) / done
            state = f"about {left:,.0f} s left" if left else f"done in {now - began:,.1f} s"
            line = f"{done:,} of {total:,} runs, {state}"
            end = "\r" if terminal and done < total else "\n"
            print(line.ljust(50 * terminal), end=end, file=sys.stderr, flush=True)

    try:
        yield show
    except KeyboardInterrupt:
        message = f"Interrupted. Finished runs are kept in {text(out)}; the same command resumes."
        print(f"\n{message}", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
