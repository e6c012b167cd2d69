"""Charts that have the names along one axis only, and numbers, initials or nothing on the other.

An empty diagonal is the sign that the rows and the columns are the same, in the same order.
"""

import re
from collections.abc import Iterable
from itertools import count, takewhile
from typing import Any

from flp_problems.tables.cells.grid import Grid, Spot, quoted
from flp_problems.tables.cells.names import Names, fold, is_total
from flp_problems.tables.cells.numbers import is_dash, is_entry
from flp_problems.tables.charts.margins import is_area

_FEWEST = 3


def complete_labels(grid: Grid, names: Names | None) -> None:
    """Give both axes the same labels."""
    top = next((r for r, cells in grid.rows.items() if len(cells) >= _FEWEST), None)
    if top is not None and not (_copy_heads(grid, top) or _copy_sides(grid, top)):
        _spell_out(grid, top, names)


def _is_hollow(grid: Grid, spots: Iterable[Spot]) -> bool:
    values = (grid.get(*spot) for spot in spots)
    return all(fold(value) in ("", "0", "x") or is_dash(value) for value in values)


def _is_square(grid: Grid, rows: range, columns: range, left: int) -> bool:
    """Whether these are the last rows, and hold nothing but a matrix from the column `left` on."""
    cells = ((c, value) for r in rows for c, value in grid.rows.get(r, {}).items() if c >= left)
    return (
        max(grid.rows) == rows.stop - 1
        and _is_hollow(grid, zip(rows, columns, strict=False))
        and all(c in columns and is_entry(value) for c, value in cells)
    )


def _copy_heads(grid: Grid, top: int) -> bool:
    """Label the rows under a header of names, or of numbers from 0 or 1 as pandas writes it."""
    heads, left = [*grid.rows[top].values()], min(grid.rows[top])
    rows, columns = range(top + 1, max(grid.rows) + 1), range(left, left + len(heads))
    margins = sum(is_area(head) or is_total(head) for head in heads)
    if len(rows) not in (len(heads), len(heads) - margins):
        return False
    labels, first = [*map(fold, heads)], [grid.get(r, left) for r in rows]
    counted = any(labels == [str(i + k) for i in range(len(heads))] for k in (0, 1))
    if (any(map(is_entry, heads)) and not counted) or labels == [*map(fold, first)]:
        return False
    if grid.axes or not _is_square(grid, rows, columns, 0):
        return False
    for r, head in zip(rows, heads, strict=False):
        grid.rows[r] = {left - 1: head} | grid.rows.get(r, {})
    grid.note("the rows have no labels, so they were taken in the order of the columns")
    return True


def _copy_sides(grid: Grid, top: int) -> bool:
    """Label the columns beside a column of names."""
    left = min(grid.rows[top])
    sides = [grid.get(*spot) for spot in _filled(grid, ((r, left) for r in count(top)))]
    rows, columns = range(top, top + len(sides)), range(left + 1, left + 1 + len(sides))
    if any(map(is_entry, sides)) or top - 1 in grid.rows or grid.axes:
        return False
    if not _is_square(grid, rows, columns, left + 1):
        return False
    grid.rows[top - 1] = dict(zip(columns, sides, strict=True))
    grid.rows = dict(sorted(grid.rows.items()))
    grid.note("the columns have no labels, so they were taken in the order of the rows")
    return True


def _spell_out(grid: Grid, top: int, names: Names | None) -> None:
    below = [r for r in grid.rows if r > top]
    left = min(grid.rows[below[0]]) if below else 0
    heads = _filled(grid, ((top, c) for c in count(left + 1)))
    sides = _filled(grid, ((r, left) for r in below))
    across, down = ({fold(grid.get(*spot)) for spot in axis} for axis in (heads, sides))
    if not all(map(is_total, across & down)):
        return
    diagonal = [(r, c) for (r, _), (_, c) in zip(sides, heads, strict=False)]
    for axes in ((heads, sides), (sides, heads)):
        pairs = list(zip(*axes, strict=False))
        alike = (_stands_for(grid.get(*a), grid.get(*b), i) for i, (a, b) in enumerate(pairs))
        size = sum(takewhile(bool, alike))
        if size >= _FEWEST and _is_hollow(grid, diagonal[:size]):
            _match(grid, pairs[:size], names)
            return


def _filled(grid: Grid, spots: Iterable[Spot]) -> list[Spot]:
    return list(takewhile(lambda spot: grid.get(*spot) is not None, spots))


def _stands_for(short: Any, full: Any, index: int) -> bool:
    """Whether `short` is the place of `full` in the list, or its first letter and a few more."""
    a, b = fold(short).rstrip("."), fold(full)
    if not a or not b or is_entry(full):
        return False
    if re.fullmatch(f"[a-z]?0?{index + 1}", a) or a == chr(ord("a") + index):
        return len(b) > len(a) or a.isdecimal()
    letters = iter(b)
    return len(a) < len(b) and a[0] == b[0] and all(letter in letters for letter in a)


def _match(grid: Grid, pairs: list[tuple[Spot, Spot]], names: Names | None) -> None:
    """Of each short and full label, the full one is kept, unless the facilities go by the short."""
    if names:
        short_known, full_known = (
            all(names.find(grid.get(*spot)) for spot in axis) for axis in zip(*pairs, strict=True)
        )
        if short_known == full_known:
            return
        pairs = [(b, a) for a, b in pairs] if short_known else pairs
    first, last = (
        " as ".join(quoted(grid.get(*spot)) for spot in pair) for pair in (pairs[0], pairs[-1])
    )
    grid.note(f"rows and columns were matched in order: {first}, and so on to {last}")
    for (r, c), source in pairs:
        grid.rows[r][c] = grid.get(*source)
