"""An edge list, which is a chart with a row for each pair."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from flp_problems.core.schema import MOST_FACILITIES
from flp_problems.tables.cells.grid import Grid, Spot, quoted, some
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.numbers import is_entry, is_number
from flp_problems.tables.cells.units import Units
from flp_problems.tables.charts.chart import Chart
from flp_problems.tables.headers.columns import FROM, TO, Column, parse_header
from flp_problems.tables.headers.heading import SEARCHED_ROWS, find_heading
from flp_problems.tables.lists.records import Records

_MOST_COMPARED = 300


def is_edge_list(grid: Grid, amount: Column) -> bool:
    """Whether there are columns From and To, which a chart may also have as captions."""
    if _lacks_only_a_header(grid):
        top, cells = next(iter(grid.rows.items()))
        grid.rows = {top - 1: dict(zip(cells, ("from", "to", amount.key), strict=True))} | grid.rows
        grid.note(f"no header, so the columns were taken as from, to, {amount.key}")
    heading = find_heading(grid, [FROM, TO, amount])
    if not heading.has(FROM, TO):
        return False
    if heading.found["from"][0][0] or heading.found["to"][0][0]:
        # Headers such as A and B, or Start and End, are more often the labels of a chart.
        title = heading.titles[heading.found[amount.key][0][1]] if heading.has(amount) else ""
        return len(heading.titles) == 3 and len(title) > 1
    below = next((cells for r, cells in grid.rows.items() if r > heading.row), {})
    named = all(heading.found[key][0][1] in below for key in ("from", "to"))
    return heading.has(amount) or named


def _lacks_only_a_header(grid: Grid) -> bool:
    """Whether every row is two names and a number."""
    return all(
        len(cells) == 3 and [*map(is_number, cells.values())] == [False, False, True]
        for cells in grid.rows.values()
    )


def refuse_unheaded_pairs(grid: Grid, names: Names | None, amount: Column) -> None:
    """Refuse rows of two names and a number under foreign headers, which may pass for a chart."""
    wide = [r for r, cells in islice(grid.rows.items(), SEARCHED_ROWS) if len(cells) > 2]
    if len(wide) < 2 or grid.rows[wide[0]].keys() != grid.rows[wide[1]].keys():
        return
    header, *rows = (list(grid.rows[r].values()) for r in wide)
    labels = {*map(fold, header)} & {fold(value) for row in rows for value in row}
    if labels or any(is_number(title) or (names and names.find(title)) for title in header[1:]):
        return
    diagonal = (fold(grid.get(r, c)) for r, c in zip(wide[1:], grid.rows[wide[0]], strict=False))
    hollow = 2 < len(rows) <= len(header) and not re.search("[1-9]", "".join(diagonal))
    square = hollow or len(rows) == len(header) > 4
    alike = all(is_entry(row[0]) == is_entry(row[1]) for row in rows[:20])
    if alike and not square and any(map(is_number, rows[0][2:])):
        flags = " ".join(f"--column {key}=HEADER" for key in ("from", "to", amount.key))
        raise grid.error(
            wide[0],
            min(grid.rows[wide[0]]),
            f"this looks like a list of pairs, but has {some(map(quoted, header), len(header))} "
            f"and no columns 'from' and 'to'; say which is which with {flags}",
        )


def edge_table(
    grid: Grid, names: Names | None, amount: Column, units: Units, factor: Column | None = None
) -> Records:
    """The list's rows. A column for `factor` is read only beside one for the amount."""
    others: list[Column] = []
    if factor and (heading := find_heading(grid, [FROM, TO, factor, amount])).has(factor):
        others = [factor] if heading.has(amount) or _titles_of_numbers(grid, (factor,)) else []
    return Records(grid, [FROM, TO, *others, _amount_column(grid, amount, others)], units, names)


def _titles_of_numbers(grid: Grid, taken: tuple[Column, ...] = ()) -> list[str]:
    heading = find_heading(grid, [FROM, TO, *taken])
    used = {fits[0][1] for fits in heading.found.values()}
    rows = [cells for r, cells in grid.rows.items() if heading.row < r < heading.row + 20]
    numeric = {c for cells in rows for c, value in cells.items() if is_number(value)}
    return [title for c, title in heading.titles.items() if c in numeric - used]


def _amount_column(grid: Grid, amount: Column, others: list[Column]) -> Column:
    """The amount's column, which may have any header if it is the only other one with numbers."""
    heading = find_heading(grid, [FROM, TO, *others, amount])
    if heading.has(amount):
        return amount.optional
    last = max(heading.found[key][0][1] for key in ("from", "to"))
    after = [t for c, t in heading.titles.items() if c > last]
    titles = [title for title in _titles_of_numbers(grid, tuple(others)) if title in after]
    word = "".join(parse_header(titles[0])[0]) if len(titles) == 1 else ""
    return replace(amount, headers=word, required=False) if word else amount


def read_edges(
    table: Records, names: Names | None, key: str, kind: str = "facility", factor: str = ""
) -> Chart:
    """The pairs' amounts, each times its `factor` if the list has one. Flows add up."""
    if names is None:
        table.require_rows("from")
    grid, names = table.grid, names or _names_in(table, kind)
    if not table.rows:
        grid.note("there are no rows under the header")
    values = np.full((len(names), len(names)), np.nan)
    cells: dict[tuple[int, int], Spot] = {}
    repeats, unpriced = [], []
    for row in table.rows:
        i, j = (names.index[table.name(row, end, names)] for end in ("from", "to"))
        value, spot = table.number(row, key), (row, table.at[key])
        if value is None and key == "unit_cost":
            continue
        if value and factor in table.at:
            if (rate := table.number(row, factor)) is None:
                unpriced.append(grid.cell(row, table.at[factor]))
            value *= 1 if rate is None else rate
        if (first := cells.setdefault((i, j), spot)) == spot:
            values[i, j] = value or 0.0
        elif key == "flow":
            values[i, j] += value or 0.0
            repeats.append(f"{grid.cell(*spot)} to {grid.cell(*first)}")
        elif (value or 0.0) != values[i, j]:
            raise grid.error(*spot, f"this pair has another value in {grid.cell(*first)}")
    if blanks := [grid.cell(*spot) for spot in cells.values() if grid.get(*spot) is None]:
        grid.note(f"blank, and taken as 0: {some(blanks, len(blanks), 4)}")
    if unpriced:
        grid.note(f"warning: no unit cost, so taken as 1: {some(unpriced, len(unpriced), 4)}")
    if repeats:
        grid.note(f"pairs are repeated, so added {some(repeats, len(repeats), 4)}")
    table.finish()
    return Chart(values, names, lambda i, j: cells[i, j])


def _names_in(table: Records, kind: str) -> Names:
    """The names in the order of their first mention. One that looks like a slip is told."""
    labels: dict[str, str] = {}
    ends: dict[str, set[str]] = {}
    for row in table.rows:
        for end in ("from", "to"):
            name = table.name(row, end)
            ends.setdefault(labels.setdefault(fold(name), name), set()).add(end)
        if len(labels) > MOST_FACILITIES:
            raise table.error(row, "from", f"the list is over the limit of {MOST_FACILITIES} names")
    # Lathe 1 and Lathe 2, or Line A and Line B, are alike on purpose.
    stems = {name: re.sub(r"[\W\d_]+|\b\w\b", "", fold(name)) for name in ends}
    bare = {name: re.findall(r"[^\W\d_]|\d+", fold(name)) for name in ends}
    for name in [name for name in ends if len(ends[name]) == 1] * (len(ends) <= _MOST_COMPARED):
        others = (n for n in ends if stems[n] != stems[name] or bare[n] == bare[name])
        if close := Names(n for n in others if n != name).nearest(name, 0.8):
            a, b = map(quoted, sorted((name, close)))
            table.grid.note(f"warning: {a} and {b} were taken as two names; is one a typing slip?")
    return Names(labels.values(), kind)
