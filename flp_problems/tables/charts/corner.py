"""Finding where a chart's labels are, or that it has none."""

from collections.abc import Iterable
from itertools import islice, starmap, takewhile
from typing import Any

from flp_problems.tables.cells.grid import Block, Cells, Grid, Spot
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.numbers import is_entry, is_number
from flp_problems.tables.headers.heading import SEARCHED_COLUMNS, SEARCHED_ROWS


def bare_block(grid: Grid, down: Names | None, across: Names | None) -> Block | None:
    """Where the numbers lie, if they have no labels. Labels may themselves be numbers."""
    if grid.labelled:
        return None
    spans = {r: span for r, cells in grid.rows.items() if (span := _span(cells))}
    if not spans:
        return None
    if not grid.axes and _starts_with_size(grid, list(spans)):
        del spans[min(spans)]
    top, bottom = min(spans), max(spans)
    left, right = min(a for a, _ in spans.values()), max(b for _, b in spans.values())
    block = Block(range(top, bottom + 1), range(left, right + 1))
    if grid.labelled is False and all(map(is_entry, next(iter(grid.rows.values())).values())):
        rows, columns = grid.axes or ((), ())
        return Block(range(1, len(rows)), range(len(columns)))

    def is_label(value: Any) -> bool:
        return value is not None and not is_entry(value) and fold(value) != "x"

    above = (cells for r, cells in grid.rows.items() if r < top)
    widest = max(
        (sum(is_label(v) for c, v in row.items() if c >= left) for row in above), default=0
    )
    beside = (value for r in spans for c, value in grid.rows[r].items() if c <= right)
    if widest >= min(2, len(block.columns)) or any(map(is_label, beside)):
        return None
    if down and across and len(block.rows) > len(down):
        # Too many rows, but all the labels are there: a title or the corner is a number too.
        lines = ((grid.rows[r].values(), across) for r in spans)
        if _has_all(grid.column(left).values(), down) and any(starmap(_has_all, lines)):
            return None
    header = [v for c, v in grid.rows[top].items() if c in block.columns]
    if grid.get(top, left) is not None:
        headed = len(block.rows) == len(block.columns) + 1 and _are_labels(header, across)
        return None if headed else block
    side = [v for r, v in grid.column(left).items() if r in block.rows]
    if not (_are_labels(header, across) and _are_labels(side, down)):
        fits = down is None or len(block.rows) == len(down)
        return block if fits and len(block.rows) == len(block.columns) else None
    labels = {fold(label) for label in header + side}
    if down is None:
        doubtful = labels != {str(i + 1) for i in range(len(labels))} and all(
            grid.get(r, c) is None for r, c in zip(*block, strict=False)
        )
    else:
        doubtful = len(labels) < len(down) == len(block.rows) == len(block.columns)
    if doubtful:
        cause = (
            "cannot tell if the first row and column are labels; if so type From/To here, else 0"
        )
        raise grid.error(top, left, cause)
    return None


def _starts_with_size(grid: Grid, rows: list[int]) -> bool:
    """Whether the number of rows has a line of its own above them, as in a benchmark file."""
    first, *others = (grid.rows[r] for r in rows)
    full = len(others) > 1 and all(len(cells) == len(others) for cells in others)
    return full and [*map(fold, first.values())] == [str(len(others))]


def _span(cells: Cells) -> tuple[int, int] | None:
    first = next((c for c, value in cells.items() if is_entry(value)), None)
    if first is None:
        return None
    return first, next(c for c in reversed(cells) if is_entry(cells[c]))


def _has_all(values: Iterable[Any], names: Names) -> bool:
    return set(names) <= set(map(names.find, values))


def _are_labels(values: list[Any], names: Names | None) -> bool:
    distinct = len(set(map(fold, values))) == len(values) > 0
    if names is None:
        return distinct and all(fold(value).isdigit() for value in values)
    return distinct and all(map(names.find, values))


def find_corner(grid: Grid, down: Names | None, across: Names | None) -> Spot:
    """The cell with the most labels to its right and below it."""
    if grid.labelled:
        return 0, 0
    rows = list(islice(grid.rows, SEARCHED_ROWS))
    columns = sorted({c for r in rows for c in islice(grid.rows[r], SEARCHED_COLUMNS)})
    columns = [columns[0] - 1, *columns[:SEARCHED_COLUMNS]]
    for known in (down, across), (None, None):
        # For each label in a row or column, how far along it is last seen.
        right = {r: _reach(grid.rows[r], known[1]) for r in rows}
        below = {c: _reach(grid.column(c), known[0]) for c in columns}
        best, corner = 0, None
        for r, c in ((r, c) for r in rows for c in columns):
            if len(right[r]) + len(below[c]) <= best:
                continue
            if not known[0] and _is_data(grid, r, c):
                continue
            heads = {label for label, at in right[r].items() if at > c}
            sides = {label for label, at in below[c].items() if at > r}
            merit = len(heads) + len(sides) if known[0] else 2 * len(heads & sides)
            if heads and merit > best:
                best, corner = merit, (r, c)
            elif (
                corner
                and merit == best
                and not sides
                and r == corner[0]
                and c < min(right[r].values())
            ):
                corner = r, c
        if corner:
            return corner
    for r in rows:
        left = min(grid.rows.get(r + 1, [0]))
        under = (grid.get(r + k, c) for k in (1, 2, 3) for c in grid.rows[r] if c > left)
        if r + 1 in grid.rows and not _is_data(grid, r, left) and any(map(is_entry, under)):
            return r, left - _has_labels_at_right(grid, r)
    top = next((r for r in rows if len(grid.rows[r]) > 1), rows[0])
    return top, min(next((grid.rows[r] for r in rows if r > top), grid.rows[top]))


def _has_labels_at_right(grid: Grid, top: int) -> bool:
    """Whether the row under the header starts with an entry, and ends in a word of the header."""
    *entries, last = grid.rows[top + 1].values()
    heads = map(fold, grid.rows[top].values())
    return bool(entries) and is_entry(entries[0]) and not is_entry(last) and fold(last) in heads


def _is_data(grid: Grid, row: int, corner: int) -> bool:
    """Labels may be numbers, but are no dashes, do not repeat, and do not lie amid a chart."""
    run = list(takewhile(is_entry, (grid.get(row, c) for c in range(corner + 1, corner + 30))))
    inner = is_entry(grid.get(row, corner)) or grid.get(row, corner - 1) is not None
    amid = inner and grid.get(row - 1, corner + 1) is not None
    return bool(run) and (amid or len(run) > len({fold(x) for x in run if is_number(x)}))


def _reach(cells: Cells, names: Names | None) -> dict[str, int]:
    find = names.find if names else fold
    return {label: at for at, value in islice(cells.items(), 300) if (label := find(value))}
