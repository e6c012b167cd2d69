"""Which rows and columns make up a chart, and whose they are."""

import re
from collections.abc import Callable, Collection
from itertools import product
from typing import Any, NamedTuple

from flp_problems.core.errors import brief
from flp_problems.tables.cells.grid import RANGE_HINT, Block, Cells, Grid, Spot, Unusable, some
from flp_problems.tables.cells.names import Names, fold, is_prose, is_total, name_at
from flp_problems.tables.cells.numbers import is_entry, is_number
from flp_problems.tables.charts.margins import is_area, is_measure


class Axis(NamedTuple):
    """The name of each row or column, those with totals or measures, and where the labels are."""

    names: dict[int, str]
    totals: list[int]
    measures: list[int]
    labels: int | None = None


def unlabelled(grid: Grid, block: Block, down: Names, across: Names) -> tuple[Axis, Axis]:
    top, left = block.rows[0], block.columns[0]
    size = len(block.rows), len(block.columns)
    if size != (len(down), len(across)):
        cause = f"the numbers that start here are {size[0]} x {size[1]} and have no labels"
        cure = f"; if there is more here than the chart, {RANGE_HINT}" * (not grid.axes)
        cure += "; if they are pairs, head the columns from, to and value" * (size[1] == 3)
        raise grid.error(top, left, f"{cause}, but {len(down)} x {len(across)} are needed{cure}")
    # A triangle that is shifted, or has lost its empty row and column, would fit as well.
    diagonal = (fold(grid.get(r, c)) for r, c in zip(*block, strict=True))
    if not grid.axes and any(re.search("[1-9]", text) for text in diagonal):
        for r, c in product(*block):
            if grid.get(r, c) is None:
                raise grid.error(r, c, "a blank is ambiguous here; add labels, or type 0")
    grid.note(f"no labels, so rows and columns were taken in order: {some(down, len(down), 4)}")
    rows = Axis(dict(zip(block.rows, down, strict=True)), [], [])
    return rows, Axis(dict(zip(block.columns, across, strict=True)), [], [])


def labelled(
    grid: Grid, top: int, left: int, down: Names | None, across: Names | None
) -> tuple[Axis, Axis]:
    heads = {c: value for c, value in grid.rows.get(top, {}).items() if c > left}
    sides = {r: value for r, value in grid.column(left).items() if r > top}
    body = {r: cells for r, cells in grid.rows.items() if r > top}
    by_column: dict[int, Cells] = {}
    for r, cells in body.items():
        for c, value in cells.items():
            if c > left and (r in sides or not sides):
                by_column.setdefault(c, {})[r] = value
    # The rows' labels may stand to the right.
    opposite = sides or by_column.get(max(by_column, default=0), {})
    columns = _axis(grid, heads, by_column, across, opposite, left, lambda c: (top, c))
    lines = {r: {c: v for c, v in cells.items() if c in columns.names} for r, cells in body.items()}
    if not sides:
        heading = {fold(name) for name in columns.names.values()}
        for c, cells in by_column.items():
            if c not in columns.names and any(
                fold(v) in heading or (down and down.find(v)) for v in cells.values()
            ):
                sides, left = cells, c
                break
    filled = [r for r, cells in lines.items() if any(map(is_entry, cells.values()))]
    # Where some facility has no column, the rows need not be those of the columns.
    square = len(filled) == len(columns.names) == len(down or filled) > 0
    if not sides and square and down is across:
        grid.note("the rows have no labels, so they were taken in the order of the columns")
        rows = Axis(dict(zip(filled, columns.names.values(), strict=True)), [], [])
        return rows, columns._replace(labels=top)
    rows = _axis(grid, sides, lines, down, heads, top, lambda r: (r, left))
    if not rows.names or not columns.names:
        cause = "found neither a chart, with labels above and to the left, nor columns from and to"
        raise grid.error(top, max(left, 0), cause)
    return rows._replace(labels=left), columns._replace(labels=top)


def _axis(
    grid: Grid,
    labels: Cells,
    lines: dict[int, Cells],
    names: Names | None,
    opposite: Cells,
    start: int,
    spot: Callable[[int], Spot],
) -> Axis:
    """Sort the rows, or the columns, into the chart's own, its totals, and what lies beside it."""
    axis, seen = Axis({}, [], []), dict[str, int]()
    mirrored = set(map(fold, opposite.values()))
    end = start
    for at in sorted({*labels, *lines}):
        label, line = labels.get(at), lines.get(at, {}).values()
        numeric = any(is_number(value) or isinstance(value, Unusable) for value in line)
        adjoining = at == end + 1 or not axis.names
        known = names.find(label) if names else None
        repeated = fold(known or label) in seen
        lone = fold(label) not in mirrored
        # Where the labels give the names, one on both axes is a facility, whatever it sounds like.
        measure = is_measure(label, line) if lone else bool(names) and is_area(label)
        if is_total(label, lone and not is_area(label)) and (not known or repeated):
            axis.totals.append(at)
        elif numeric and not known and measure:
            axis.measures.append(at)
            grid.note(f"ignored {brief(label)} at {grid.cell(*spot(at))}, as it holds a measure")
            if not adjoining:
                continue
        elif label is None and at == start + 1 and _counts(line):
            axis.measures.append(at)
            grid.note(f"ignored the numbering at {grid.cell(*spot(at))}")
        elif label is None:
            if numeric and (adjoining or at < max(labels, default=0)) and not axis.totals:
                raise grid.error(*spot(at), "a label is missing, as there are numbers in its line")
            continue
        elif repeated and not numeric:
            continue
        elif (
            known
            or (numeric and (adjoining or is_number(label) or sum(map(is_entry, line)) > 1))
            or (names.nearest(label, 0.8) if names else not lone)
            or (not names and adjoining and all(map(is_entry, line)) and not is_prose(label))
        ):
            name = known or name_at(grid, *spot(at))
            if (first := seen.setdefault(fold(name), at)) != at:
                raise grid.error(
                    *spot(at), f"{brief(name)} is already in {grid.cell(*spot(first))}"
                )
            axis.names[at] = name
        else:
            continue
        end = at
    return axis


def _counts(line: Collection[Any]) -> bool:
    return len(line) > 2 and all(fold(value) == str(i) for i, value in enumerate(line, 1))
