"""What else a chart's sheet may hold, and labels that cast doubt on the chart."""

from collections.abc import Callable
from itertools import pairwise

from flp_problems.tables.cells.grid import Cells, Grid, Spot, quoted, some
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.numbers import is_entry, is_number
from flp_problems.tables.charts.axes import Axis
from flp_problems.tables.charts.corner import find_corner
from flp_problems.tables.charts.margins import is_area


def first_table(grid: Grid, top: int, left: int) -> tuple[int, int]:
    """The last row and column before a blank one, or one that has only another table's labels."""

    def last(start: int, line: Callable[[int], Cells], inside: range) -> int:
        at = start + 1
        while cells := [v for k, v in line(at).items() if k in inside]:
            if len(cells) > 2 and not any(map(is_entry, cells[1:])):
                break
            at += 1
        return at - 1

    right = left
    while grid.get(top, right + 1) is not None:
        right += 1
    bottom = last(top, lambda r: grid.rows.get(r, {}), range(left, right + 1))
    if right - left < 200:
        right = last(left, grid.column, range(top, bottom + 1))
    return bottom, right


def other_table(grid: Grid, top: int, left: int) -> str:
    """A sentence on a further table below or beside the chart, or "" if there seems to be none."""
    bottom, right = first_table(grid, top, left)
    beyond = [
        (r, c)
        for r, cells in grid.rows.items()
        for c in cells
        if r >= top and c >= left and (r > bottom or c > right)
    ]
    if bottom == top or right == left or sum(is_number(grid.get(*s)) for s in beyond[:999]) < 2:
        return ""
    hint = grid.range_hint(top, left, bottom, right)
    return f"the sheet seems to hold a second table at {grid.cell(*beyond[0])}, so {hint}"


def refuse_earlier_chart(grid: Grid, top: int, left: int, names: Names | None) -> None:
    """The larger of two charts is the one that is found, and need not be the one that is meant."""
    rest = Grid(grid.source)
    for r, cells in grid.rows.items():
        rest.add(r, {c: value for c, value in cells.items() if r < top or c < left})
    if sum(is_entry(value) for cells in rest.rows.values() for value in cells.values()) < 3:
        return
    r, c = find_corner(rest, names, names)
    find = names.find if names else fold
    heads = {find(value) for at, value in rest.rows[r].items() if at > c}
    sides = {find(value) for at, value in rest.column(c).items() if at > r}
    ragged = len(heads - {None}) > 1 and not any(map(is_number, heads))
    if len(heads & sides - {None}) > (not ragged):
        hint = grid.range_hint(r, c, *first_table(rest, r, c))
        raise grid.error(top, left, f"a second chart starts here; {hint}")


def refuse_strays(grid: Grid, rows: Axis, columns: Axis, corner: Spot) -> None:
    """Refuse a label on one axis only that stands apart, unless the whole chart is spaced out."""
    top, left = corner
    shared = {*map(fold, rows.names.values())} & {*map(fold, columns.names.values())}
    numbered = [{*map(is_number, axis.names.values())} for axis in (rows, columns)]
    if numbered == [{True}, {False}]:
        cause = "the rows are labelled with numbers, but the columns with words"
        raise grid.error(top, left, cause)
    for axis, other, spot in (
        (rows, columns, lambda at, k: (at, k)),
        (columns, rows, lambda at, k: (k, at)),
    ):
        runs = _runs(axis)
        own = [run for run in runs if any(fold(axis.names[at]) in shared for at in run)] or runs[:1]
        spaced = len(own) > 1
        # The first rows are often sources, and a blank row may set them off.
        sources = axis is rows and runs[0][0] == top + 1 and runs[0][-1] + 1 not in grid.rows
        for run in (run for run in runs[sources:] if run not in own):
            headed = any(grid.get(*spot(run[0] - 1, k)) is not None for k in other.names)
            if not spaced or headed or (axis is columns and grid.column(run[0] - 1)):
                cause = f"{quoted(axis.names[run[0]])} stands apart from the chart"
                hint = grid.range_hint(top, left, *first_table(grid, top, left))
                cure = other_table(grid, top, left) or f"close the gap, or {hint}"
                raise grid.error(*spot(run[0], axis.labels), f"{cause}; {cure}")


def _runs(axis: Axis) -> list[list[int]]:
    """The chart's rows or columns, in groups that have nothing but its margins between them."""
    lines = sorted(axis.names)
    runs = [lines[:1]]
    for before, at in pairwise(lines):
        if not set(range(before + 1, at)) <= {*axis.totals, *axis.measures}:
            runs.append([])
        runs[-1].append(at)
    return runs


def warn_of_areas(grid: Grid, rows: Axis) -> None:
    """A row and a column that are both called Area may be a facility's, but also hold areas."""
    for name in filter(is_area, rows.names.values()):
        grid.note(
            f"warning: {quoted(name)} is both a row and a column, so it was read as part of the "
            "chart; if it holds areas, leave it out"
        )


def warn_of_lone_labels(grid: Grid, rows: Axis, columns: Axis) -> None:
    """A label on one axis only may be a source or a sink, but also a slip or a stray column."""
    for kind, axis, other in (("row", rows, columns), ("column", columns, rows)):
        opposite, own = ({*map(fold, a.names.values())} for a in (other, axis))
        unmatched = Names(name for name in other.names.values() if fold(name) not in own)
        lone = [name for name in axis.names.values() if fold(name) not in opposite]

        def told(name: str, unmatched: Names = unmatched) -> str:
            close = unmatched.nearest(name, 0.75)
            return quoted(name) + f" (like {quoted(close)})" * bool(close)

        if lone:
            cures = ["list the names in --facilities to confirm them"] * (grid.role != "distance")
            cures += ["give the chart's range to leave them out"] * (not grid.axes)
            grid.note(
                f"warning: only a {kind}, so perhaps a typing slip or no part of the chart: "
                f"{some(map(told, lone), len(lone), 6)}{'; ' * bool(cures)}{', or '.join(cures)}"
            )
