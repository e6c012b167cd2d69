"""One call of HiGHS, which ends promptly when a run's meter expires.

HiGHS asks nobody whether to go on while it presolves or solves the root's linear program, and
Python handles no signal until it returns. So it runs in a thread that can be left behind.
"""

import atexit
import math
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter

POLL_SECONDS, GRACE_SECONDS, EXIT_SECONDS = 0.05, 1.0, 1.5
START_NODES, THREAD = 500, "HiGHS"
SETTINGS = {
    "output_flag": False,
    "parallel": "off",
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
}


class Matrices(NamedTuple):
    """A program as arrays: four by variable, two by row, and three by term, sorted by row."""

    lower: Array
    upper: Array
    cost: Array
    integer: Array
    row_lower: Array
    row_upper: Array
    rows: Array
    columns: Array
    coefficients: Array


@dataclass
class Answer:
    """What HiGHS says, unchecked. `finished` means optimal, or infeasible if `bound` is inf."""

    values: Array | None = None
    bound: float = -math.inf
    finished: bool = False
    nodes: int = 0


def minimise(
    program: Matrices, meter: Meter, start: Mapping[Any, float], options: Mapping[str, Any]
) -> Answer:
    """The last answer, or the latest one if HiGHS does not stop when it is told to."""
    import highspy

    start = _completed(program, meter, start)
    highs, latest, stop = highspy.Highs(), Answer(), threading.Event()
    for name, value in {**SETTINGS, "time_limit": meter.remaining, **options}.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS refuses the option {name}={value!r}")
    if meter.expired() or highs.passModel(*_model(highspy, program)) == highspy.HighsStatus.kError:
        return latest
    if start:
        variables, values = np.array(list(start), np.int32), np.array(list(start.values()), float)
        highs.setSolution(len(start), variables, values)

    def on_progress(event: Any) -> None:
        latest.bound, latest.nodes = event.data_out.mip_dual_bound, event.data_out.mip_node_count
        event.interrupt(stop.is_set())

    def on_solution(event: Any) -> None:
        latest.values = np.array(event.data_out.mip_solution)

    highs.cbMipInterrupt.subscribe(on_progress)
    highs.cbMipImprovingSolution.subscribe(on_solution)
    errors: list[Exception] = []

    def run() -> None:
        try:
            highs.run()
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=run, name=THREAD, daemon=True)
    thread.start()
    try:
        while thread.is_alive() and not meter.expired():
            thread.join(min(POLL_SECONDS, meter.remaining))
    finally:
        if thread.is_alive():
            stop.set()
            highs.setOptionValue("time_limit", 0.0)  # Presolve reads this as it goes.
    thread.join(min(GRACE_SECONDS, meter.limit / 20))
    if errors:
        raise errors[0]
    if thread.is_alive():
        return Answer(latest.values, latest.bound, False, latest.nodes)
    return _answer(highspy, highs, bool(program.integer.any()))


@atexit.register
def _await_threads() -> None:
    """A thread that comes back to Python while it shuts down aborts the process."""
    for thread in threading.enumerate():
        if thread.name == THREAD:
            thread.join(EXIT_SECONDS)


def _completed(program: Matrices, meter: Meter, start: Mapping[Any, float]) -> Mapping[Any, float]:
    """A start with every integer. HiGHS would report the bounds of that search as the program's."""
    if not start or all(k in start for k in np.flatnonzero(program.integer).tolist()):
        return start
    lower, upper, given = program.lower.copy(), program.upper.copy(), list(start)
    lower[given] = upper[given] = list(start.values())
    narrowed = program._replace(lower=lower, upper=upper)
    values = minimise(narrowed, meter, {}, {"mip_max_nodes": START_NODES}).values
    return {} if values is None else dict(enumerate(values))


def _answer(highspy: Any, highs: Any, integer: bool) -> Answer:
    status, info = highs.getModelStatus(), highs.getInfo()
    nodes = max(0, info.mip_node_count) if integer else 0
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer(None, math.inf, True, nodes)
    finished = status == highspy.HighsModelStatus.kOptimal
    found = finished or info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if found else None
    if integer and info.mip_node_count >= 0:
        return Answer(values, info.mip_dual_bound, finished, nodes)
    return Answer(values, info.objective_function_value if finished else -math.inf, finished)


def _model(highspy: Any, program: Matrices) -> tuple[Any, ...]:
    """The arguments of `passModel`. Arrays are copied whole, and a `HighsLp` number by number."""
    sizes = len(program.cost), len(program.row_lower), len(program.coefficients)
    kind = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0
    limits = program.lower, program.upper, program.row_lower, program.row_upper
    starts = np.searchsorted(program.rows, np.arange(len(program.row_lower) + 1))
    matrix = starts.astype(np.int32), program.columns.astype(np.int32), program.coefficients
    return *sizes, *kind, program.cost, *limits, *matrix, program.integer.astype(np.int32)
