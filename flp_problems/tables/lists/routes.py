"""Route sheets: a route in one cell, a column for each step, or a row for each step."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flp_problems.core.errors import InputError, brief, located
from flp_problems.tables.cells.grid import Grid, Unusable, quoted
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.numbers import Numbers, is_dash, is_number
from flp_problems.tables.cells.units import Units, scaled
from flp_problems.tables.headers.choices import chosen
from flp_problems.tables.headers.columns import DEMAND, PART, PLACES, ROUTE, Column, parse_header
from flp_problems.tables.headers.heading import find_heading
from flp_problems.tables.lists.records import Records
from flp_problems.tables.lists.steps import SEPARATORS, Splitter

_STEP_WORDS = f"step op operation stage stop {PLACES}"
_FIRST_STEP = Column(
    "route", " ".join(f"{w}1" for w in _STEP_WORDS.split()) + " | 1", "text", several=True
)
_MACHINE = Column("machine", f"{PLACES} machinename machineid machineno machinetype", "name")
_STEP = Column(
    "step",
    "step stepno stepnumber opno operationno operationnumber seq sequence seqno "
    "| op operation order",
    required=False,
)
_ALTERNATIVE = Column(
    "alternative", "route routing routeno routeid alternative plan", "name", False
)
_TIMES = (
    "time times processingtime processingtimes cycletime cycletimes operationtime operationtimes"
)


@dataclass
class Part:
    """A part's `numbers` by key, and its routes as an instance file holds them."""

    name: str
    numbers: dict[str, float] = field(default_factory=dict)
    routes: list[dict[str, Any]] = field(default_factory=list)
    row: int = 0


def read_parts(
    grid: Grid,
    names: Names,
    units: Units,
    extra: Sequence[Column],
    alternatives: bool,
    with_demand: bool,
) -> list[Part]:
    """The parts, with any `extra` numbers. `alternatives` may also have times.

    Unless they come `with_demand`, they must be named, so that their demands can be joined.
    """
    stepwise = _has_row_per_step(grid)
    shape = [_MACHINE, _STEP, _ALTERNATIVE] if stepwise else [ROUTE]
    own = [PART, DEMAND] if with_demand else [replace(PART, required=True)]
    if not stepwise and find_heading(grid, [*own, _FIRST_STEP]).has(_FIRST_STEP):
        shape = [_FIRST_STEP]
    times = Column("times", _TIMES, "time" if stepwise else "text", False, called="times time")
    table = Records(grid, [*own, *shape, *extra, *[times] * alternatives], units)
    # A demand need only be on the first of a part's rows.
    table.columns["demand"] = DEMAND.optional
    table.require_rows("demand")
    if stepwise and "name" not in table.at:
        raise table.error(
            table.heading.row,
            "machine",
            "a row for each step needs a column 'part', or --column part=HEADER",
        )
    parts, splitter = [], Splitter(names)
    for name, rows in _rows_by_part(table, stepwise or alternatives).items():
        part = Part(name, _numbers(table, rows, [DEMAND, *extra]))
        if stepwise:
            groups = _rows_by_route(table, rows)
            part.routes = [_route_in_rows(table, group, names) for group in groups]
        else:
            groups = [[row] for row in rows]
            part.routes = [_route_in_row(table, row, splitter) for row in rows]
        if len(groups) > 1 and not alternatives:
            cause = f"{brief(name)} has a second route; give each its own name and demand"
            raise table.error(groups[1][0], "name", cause)
        part.row = rows[0]
        parts.append(part)
    table.finish()
    if not stepwise and all(len(r["machines"]) == 1 for part in parts for r in part.routes):
        cure = "if each step has a column, give --column route=HEADER for each"
        grid.note(f"warning: no route has a second step; {cure}")
    return parts


def _has_row_per_step(grid: Grid) -> bool:
    heading = find_heading(grid, [PART, DEMAND, _MACHINE, ROUTE])
    if not heading.has(_MACHINE) or (
        chosen(grid, ROUTE, heading.titles) and not chosen(grid, _MACHINE, heading.titles)
    ):
        return False
    routes = grid.column(heading.found["route"][0][1]) if heading.has(ROUTE) else {}
    typed = (value for row, value in routes.items() if row > heading.row and isinstance(value, str))
    return not any(separator.search(text) for text in typed for separator in SEPARATORS)


def _rows_by_part(table: Records, continued: bool) -> dict[str, list[int]]:
    """Where a part has several rows, a row without a name and a demand continues the one above."""
    groups: dict[str, list[int]] = {}
    spelling: dict[str, str] = {}
    name = ""
    for number, row in enumerate(table.rows, 1):
        blank = all(table.value(row, key) is None for key in ("name", "demand"))
        if not (continued and name and blank):
            name = table.name(row, "name") if "name" in table.at else str(number)
        groups.setdefault(spelling.setdefault(fold(name), name), []).append(row)
    return groups


def _numbers(table: Records, rows: list[int], columns: Sequence[Column]) -> dict[str, float]:
    """The numbers that belong to the part as a whole, on which its rows must agree."""
    numbers: dict[str, float] = {}
    for key in (column.key for column in columns if column.key in table.at):
        for row in rows:
            own = table.grid.get(row, table.at[key])
            if own is None and row != rows[0]:
                continue
            value = 0.0 if is_dash(own) else table.number(row, key)
            if value is None:
                raise table.error(row, key, f"the {key} is missing")
            if numbers.setdefault(key, value) != value:
                first = table.grid.cell(rows[0], table.at[key])
                raise table.error(row, key, f"the same part has another {key} in {first}")
    return numbers


def _rows_by_route(table: Records, rows: list[int]) -> list[list[int]]:
    groups: dict[str, list[int]] = {}
    label = ""
    for row in rows:
        if table.value(row, "alternative") is not None:
            label = fold(table.name(row, "alternative"))
        groups.setdefault(label, []).append(row)
    return list(groups.values())


def _route_in_rows(table: Records, rows: list[int], names: Names) -> dict[str, Any]:
    if any(is_number(table.value(row, "step")) for row in table.rows[:20]):
        steps: dict[float, int] = {}
        for row in rows:
            if (step := table.number(row, "step")) is None:
                raise table.error(row, "step", "the step's number is missing")
            if steps.setdefault(step, row) != row:
                first = table.grid.cell(steps[step], table.at["step"])
                raise table.error(row, "step", f"the route already has this step, in {first}")
        rows = [steps[step] for step in sorted(steps)]
    else:
        table.grid.note("steps were taken in the order of their rows")
    route: dict[str, Any] = {"machines": [table.name(row, "machine", names) for row in rows]}
    if "times" in table.at:
        route["times"] = [table.number(row, "times") or 0.0 for row in rows]
    return route


def _route_in_row(table: Records, row: int, splitter: Splitter) -> dict[str, Any]:
    def steps_in(column: int) -> list[str]:
        table.used.add(column)
        with located(table.grid.place(row, column)):
            return splitter.split(table.grid.get(row, column))

    first, cells = table.at["route"], table.grid.rows[row]
    if numbered := _numbered_columns(table):
        table.used.update(numbered)
        filled = [c for c in numbered if c in cells and not is_dash(cells[c])]
        machines = [name for c in filled or [first] for name in steps_in(c)]
    elif len(machines := steps_in(first)) == 1:
        for column in _run_on(table, row, splitter.names):
            table.grid.note("routes run on into the columns that have no header")
            machines += steps_in(column)
    timed = table.filled(row, "times")
    return {"machines": machines} | ({"times": _times(table, row, len(machines))} if timed else {})


def _numbered_columns(table: Records) -> list[int]:
    """The columns Op 1, Op 2 and so on, or those chosen, if there is a column for each step."""
    titles = table.heading.titles
    if len(picked := chosen(table.grid, ROUTE, titles)) > 1:
        return picked
    words = {c: parse_header(title)[0] or (fold(title),) for c, title in titles.items()}
    *stem, number = words[table.at["route"]]
    steps = [(int(w[-1]), c) for c, w in words.items() if [*w[:-1]] == stem and w[-1].isdecimal()]
    return [column for _, column in sorted(steps)] if number == "1" else []


def _run_on(table: Records, row: int, names: Names) -> range:
    """The further steps of a route that has commas and no quotation marks, but not a remark."""
    first = last = table.at["route"]
    for column, value in table.grid.rows[row].items():
        if any(first < c <= column for c in table.heading.titles):
            break
        if column > first and (is_number(value) or names.find(value) or names.nearest(value, 0.8)):
            last = column
    return range(first + 1, last + 1)


def _times(table: Records, row: int, count: int) -> list[float]:
    """One time for each step, from a single cell."""
    value = table.value(row, "times")
    pieces = list(value) if isinstance(value, tuple) else [value]
    if isinstance(value, str) and count > 1:
        separators = [s for s in SEPARATORS if s.pattern != ","] + [
            re.compile(p) for p in (", ", " +", ",")
        ]
        splits = (separator.split(value.strip(" []()")) for separator in separators)
        pieces = next((s for s in splits if len(s) == count and all(map(is_number, s))), pieces)
    numbers = Numbers(table.grid, lambda: pieces)
    with located(table.grid.place(row, table.at["times"])):
        if len(pieces) != count and not isinstance(value, Unusable):
            raise InputError(f"{quoted(value)} must give a time for each of the {count} steps")
        parsed = [numbers.parse(piece) for piece in pieces]
    return [scaled(time, table.factor(row, "times", "time", unit)) for time, unit in parsed]
