"""Rows and columns at a chart's edge that are not part of it: sums, and measures such as areas."""

import re
from collections.abc import Container, Iterable
from itertools import chain
from typing import Any

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.tables.cells.grid import Spot
from flp_problems.tables.cells.names import fold
from flp_problems.tables.cells.numbers import Numbers, adds_up, is_number, unit_of
from flp_problems.tables.cells.units import unit_named
from flp_problems.tables.headers.columns import AREA, parse_header

_AREAS = AREA.tiers[0] | {"sqm", "sqft"}
_SUMS = re.compile(r"(in|out)[- ]?(flows?|bound|going|coming|puts?)?|sent|received")
_MEASURES = (
    "space size length width depth height lange breite hohe demand capacity weight cost costs "
    "price rank share percent percentage mean max min count workers employees staff ratio "
    "qty quantity number priority rent fixed tcr"
)
_WHOLE_LABELS = re.compile(r"%|average|avg|facility|.*[(\[] ?(mm|cm|m|ft) ?[)\]]")
_QUALIFIERS = (
    "floor required requirement requirements req reqd needed total net gross dept department "
    "machine machines facility minimum maximum aspect side unit in out flow per"
)


def is_area(label: Any) -> bool:
    """Whether a label is "Floor area" or the like."""
    words, unit = parse_header(label)
    squared = unit.startswith("sq") or (len(words) == 2 and label.endswith("\u00b2"))
    return squared or _says(label, _AREAS - {"surface"}, "floor total required")


def is_measure(label: Any, line: Iterable[Any]) -> bool:
    """Whether a line has areas, lengths, shares or the like, by its label or its cells' units."""
    return (
        is_area(label)
        or bool(_WHOLE_LABELS.fullmatch(fold(label)))
        or _says(label, _AREAS.union(_MEASURES.split()), _QUALIFIERS)
        or all(unit_named(unit_of(value), "area") for value in line)
    )


def _says(label: Any, words: set[str], qualifiers: str) -> bool:
    """In "Area M", the capital is no unit but the name of one area among several."""
    if not isinstance(label, str) or re.search(r" [A-Z]$", label):
        return False
    core = set(parse_header(label.replace("'", ""))[0]) - set(qualifiers.split())
    return bool(core) and core <= words


def check_totals(numbers: Numbers, lines: dict[Spot, list[Spot]], kind: str) -> None:
    """Refuse a cell that is labelled as the total of a line, and is not. One alone may sum all."""

    def stated(spots: Iterable[Spot]) -> dict[Spot, float]:
        filled = (spot for spot in spots if is_number(numbers.grid.get(*spot)))
        return {spot: numbers.at(*spot, signed=True)[0] or 0.0 for spot in filled}

    totals = stated(lines)
    for spot, total in totals.items():
        if adds_up(total, parts := [*stated(lines[spot]).values()]):
            continue
        if len(totals) > 1 or not adds_up(total, [*stated(chain(*lines.values())).values()]):
            cause = f"the total is {total:.15g}, but its {kind} adds up to {sum(parts):.15g}"
            raise numbers.grid.error(*spot, f"{cause}; correct or delete it")


def summing(
    values: Array, rows: list[str], columns: list[str], vouched: Container[str]
) -> tuple[list[int], list[int]]:
    """The rows and the columns that hold sums, under whatever label and in whatever language."""
    both = set(rows) & set(columns)
    for end in (-1, 0):
        label = rows[end]
        if label == columns[end] and label not in vouched and _frames(values, end):
            return [end % len(rows)], [end % len(columns)]
    lone_rows, lone_columns = (
        np.array([label not in both and label not in vouched for label in labels])
        for labels in (rows, columns)
    )
    return (
        _lone_sums(values.T, columns, rows, lone_columns, lone_rows),
        _lone_sums(values, rows, columns, lone_rows, lone_columns),
    )


def _frames(values: Array, end: int) -> bool:
    """Whether the last, or first, row and column sum the others."""
    inner = slice(None, -1) if end else slice(1, None)
    body, corner = np.nan_to_num(values[inner, inner]), np.nan_to_num(values[end, end])
    if not body.any() or not (corner == 0 or adds_up(corner, body.sum(axis=1).tolist())):
        return False
    right, below = np.nan_to_num(values[inner, end]), np.nan_to_num(values[end, inner])
    adding = _all_add_up(right, body) and _all_add_up(below, body.T)
    return adding and (corner != 0 or _beyond_chance(body, square=True))


def _lone_sums(
    values: Array, rows: list[str], columns: list[str], lone_rows: Array, lone: Array
) -> list[int]:
    """The columns without a row that sum each facility's row, its column, or both."""
    found: list[int] = []
    edges = [j for j in np.flatnonzero(lone).tolist() if j < 3 or j >= len(columns) - 6]
    filled = np.nan_to_num(values) if edges else values
    column_of = {label: j for j, label in enumerate(columns)}
    for j in edges:
        others = np.array([k != j and k not in found for k in range(len(columns))])
        before = np.arange(len(columns)) < j
        ways = [filled[:, others & side] for side in (before, ~before, ~lone)]
        # What a sink gets may well equal what reaches each facility, so that is no sum on its own.
        for sources in (~lone_rows, np.ones(len(rows), bool)) if found else ():
            arriving = np.zeros((len(rows), sources.sum()))
            for i, label in enumerate(rows):
                if label in column_of:
                    arriving[i] = filled[sources, column_of[label]]
            ways += [arriving, np.hstack([ways[0], arriving])]
        # Where two margins cross, the cell is often left blank.
        stated = ~(np.isnan(values[:, j]) & lone_rows)
        square = not lone_rows[stated].any()
        said = bool(_SUMS.fullmatch(columns[j]) and lone[j:].all())
        if any(_are_sums(filled[stated, j], way[stated], square, said) for way in ways):
            found.append(j)
    return found


def _are_sums(totals: Array, parts: Array, square: bool, said: bool) -> bool:
    """A few may be out of date, if the others leave no doubt. A label may have `said` so too."""
    right = np.array(list(map(adds_up, totals, parts)), bool)
    several = np.count_nonzero(parts[right], axis=1) > 1
    if right.all():
        summed = several.any() and np.count_nonzero(totals) > 1
        return bool(said and summed) or _beyond_chance(parts, square)
    return bool((~right).sum() <= max(1, len(right) // 5) and len({*totals[right][several]}) > 2)


def _all_add_up(totals: Array, parts: Array) -> bool:
    return all(map(adds_up, totals, parts))


def _beyond_chance(parts: Array, square: bool) -> bool:
    """Whether lines with these sums are hard to put down to chance, as a few equal flows are not.

    It takes less if the chart is `square`, and so complete, without them.
    """
    terms = np.count_nonzero(parts, axis=1)
    sums = len(set(parts.sum(axis=1).tolist()) - {0})
    if square and len(parts) > 2:
        return sums > 1
    return bool(sums > 2 or (sums > 1 and np.count_nonzero(terms > 1) > 1))
