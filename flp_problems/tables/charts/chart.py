"""A from-to chart, or any other matrix with labelled rows and columns."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.errors import InputError
from flp_problems.core.schema import MOST_FACILITIES
from flp_problems.tables.cells.grid import RANGE_HINT, Grid, Spot
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.units import Units
from flp_problems.tables.charts.axes import Axis, labelled, unlabelled
from flp_problems.tables.charts.corner import bare_block, find_corner
from flp_problems.tables.charts.entries import read_entries
from flp_problems.tables.charts.labels import complete_labels
from flp_problems.tables.charts.surroundings import (
    other_table,
    refuse_earlier_chart,
    refuse_strays,
    warn_of_areas,
    warn_of_lone_labels,
)


class Chart(NamedTuple):
    """A matrix in the order of `names`, with NaN where nothing is stated."""

    values: Array
    names: Names
    cell: Callable[[int, int], Spot]


def read_chart(
    grid: Grid,
    names: Names | None,
    *,
    across: Names | None = None,
    units: Units | None = None,
    kind: str = "facility",
    signed: bool = False,
) -> Chart:
    """Without `names`, the labels give them. `across` names the columns, if they differ.

    With `units`, the entries are lengths.
    """
    if across is None:
        complete_labels(grid, names)
    across = across or names
    if block := bare_block(grid, names, across):
        listed = names or _within_limit(grid, map(str, range(1, len(block.rows) + 1)), kind)
        corner = block.rows[0] - 1, block.columns[0] - 1
        rows, columns = unlabelled(grid, block, listed, across or listed)
        values = read_entries(grid, rows, columns, corner, names, across, units, signed)
    else:
        corner = find_corner(grid, names, across)
        refuse_earlier_chart(grid, *corner, names)
        with _blaming_other_tables(grid, corner):
            rows, columns = labelled(grid, *corner, names, across)
            if names is None:
                refuse_strays(grid, rows, columns, corner)
            values = read_entries(grid, rows, columns, corner, names, across, units, signed)
        if names is None:
            warn_of_lone_labels(grid, rows, columns)
            warn_of_areas(grid, rows)
    names = names or _within_limit(grid, [*rows.names.values(), *columns.names.values()], kind)
    return _arranged(grid, values, rows, columns, corner, names, across or names)


@contextmanager
def _blaming_other_tables(grid: Grid, corner: Spot) -> Iterator[None]:
    """A cell that makes no sense in the chart may well belong to something else."""
    try:
        yield
    except InputError as error:
        foreign = re.search("already in|label is missing|unknown ", str(error))
        if not foreign or "did you mean" in str(error) or grid.axes:
            raise
        hint = other_table(grid, *corner) or f"if it is no part of the chart, {RANGE_HINT}"
        raise InputError(f"{error}; {hint}") from None


def _arranged(
    grid: Grid, lying: Array, rows: Axis, columns: Axis, corner: Spot, names: Names, across: Names
) -> Chart:
    """The entries in the order of the names, with the origins as rows."""
    down = {r: names.index[names.require(name)] for r, name in rows.names.items()}
    along = {c: across.index[across.require(name)] for c, name in columns.names.items()}
    values = np.full((len(names), len(across)), np.nan)
    values[np.ix_(list(down.values()), list(along.values()))] = lying
    if across is names and np.nansum(values.diagonal()):
        _refuse_shifted(grid, list(down), list(along))
    if rows.totals or columns.totals:
        grid.note("ignored the totals")
    grid.took([*down, columns.labels], [*along, rows.labels])
    grid.note_the_rest(
        {*down, *rows.totals, *rows.measures, columns.labels},
        {*along, *columns.totals, *columns.measures, rows.labels},
    )
    top, left = corner
    row_of, column_of = ({i: at for at, i in axis.items()} for axis in (down, along))
    if re.fullmatch(r"to ?\\ ?from", caption := fold(grid.get(top, left))) and across is names:
        grid.note("the corner reads To\\From, so the columns were taken as From")
        return Chart(values.T, names, lambda i, j: (row_of.get(j, top), column_of.get(i, left)))
    if re.fullmatch(r"to\W+from", caption):
        grid.note("the corner names To first, but the rows were taken as From")
    return Chart(values, names, lambda i, j: (row_of.get(i, top), column_of.get(j, left)))


def _within_limit(grid: Grid, labels: Iterable[str], kind: str) -> Names:
    spellings: dict[str, str] = {}
    for label in labels:
        spellings.setdefault(fold(label), label)
        if len(spellings) > MOST_FACILITIES:
            cause = f"the chart is over the limit of {MOST_FACILITIES} labels"
            raise InputError(f"{grid.source}: {cause}")
    return Names(spellings.values(), kind)


def _refuse_shifted(grid: Grid, rows: list[int], columns: list[int]) -> None:
    """A triangle typed without its leading blanks puts each number under the wrong label."""
    filled = [[c for c in columns if grid.get(r, c) is not None] for r in rows]
    longest = len(filled[0])
    if min(longest, len(rows)) > 1 and filled == [
        columns[: max(longest - i, 0)] for i in range(len(rows))
    ]:
        cause = "the rows look like a triangle that is shifted to the left; fill its blanks with 0"
        raise grid.error(rows[1], columns[0], cause)
