"""The tables that layouts come in: an order of names, or placements on a floor."""

import math
from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from flp_problems.core.arrays import Layout
from flp_problems.core.errors import InputError, brief, located
from flp_problems.tables.cells.grid import Grid
from flp_problems.tables.cells.names import Names
from flp_problems.tables.headers.columns import LENGTH, NAME, ROUTE, WIDTH, Column, X, Y
from flp_problems.tables.headers.heading import find_heading
from flp_problems.tables.lists.records import Records
from flp_problems.tables.lists.steps import Splitter
from flp_problems.tables.plant.plant import Plant

POSITION = Column("position", "position pos slot rank place | order sequence seq", required=False)
PLACEMENT = (NAME, X, Y, LENGTH.optional, WIDTH.optional)
KIND = Column("kind", "kind | type", "name")


def order(plant: Plant, known: Sequence[str], repeats: bool = False) -> Layout:
    """Names from left to right: by their position, else by their x, else as they are listed."""
    names, grid = Names(known), plant.grid("layout")
    if listed := _bare_order(grid, names):
        return {"order": listed}
    name = (
        NAME
        if find_heading(grid, [NAME]).has(NAME)
        else replace(ROUTE, key="name", headers="order")
    )
    table = Records(grid, [name, POSITION, X.optional, LENGTH.optional], plant.units, names)
    table.require_rows("name")
    rows = list(table.rows)
    keys = [key for key in ("position", "x") if key in table.at]
    for key in keys[:1]:
        at = {row: table.required(row, key) for row in rows}
        rows.sort(key=at.__getitem__)
        for a, b in pairwise(rows):
            if at[a] == at[b]:
                raise table.error(b, key, f"the same {key} is in {grid.cell(a, table.at[key])}")
    stated = [
        (row, x) for row in rows if len(keys) > 1 and (x := table.number(row, "x")) is not None
    ]
    for (_, before), (row, x) in pairwise(stated):
        if x < before:
            raise table.error(row, "x", "position and x give different orders; delete one column")
    table.finish()
    listed = [table.name(row, "name", names) for row in rows]
    return {"order": listed if repeats else list(each_once(table, rows, names))}


def _bare_order(grid: Grid, names: Names) -> list[str] | None:
    """The names in a table that is one row, one column or one cell of them, with no header."""
    spots = [(r, c) for r, cells in grid.rows.items() for c in cells]
    if len(spots) == 1:
        with located(grid.place(*spots[0])):
            return Splitter(names).split(grid.get(*spots[0]))
    in_line = len(grid.rows) == 1 or len({c for _, c in spots}) == 1
    if in_line and names.find(grid.get(*spots[0])):
        return [names.at(grid, *spot) for spot in spots]
    return None


def each_once(
    table: Records, rows: Sequence[int], names: Names, optional: Container[str] = ()
) -> dict[str, int]:
    """The row of each name. Only the `optional` ones may have none."""
    found: dict[str, int] = {}
    for row in rows:
        name = table.name(row, "name", names)
        if found.setdefault(name, row) != row:
            first = table.grid.cell(found[name], table.at["name"])
            raise table.error(row, "name", f"{brief(name)} is already in {first}")
    for name in names:
        if name not in found and name not in optional:
            raise InputError(f"{table.grid.source}: the {names.kind} {brief(name)} is missing")
    return found


def sizes_of(items: Sequence[Any]) -> dict[str, tuple[float, float]]:
    return {item.name: (item.length, item.width) for item in items}


def placements(
    table: Records, rows: Sequence[int], sizes: dict[str, tuple[float, float]], kind: str
) -> dict[int, dict[str, Any]]:
    """Each row's placement. A size that is not stated is the instance's, turned if `rotated`."""
    found = {}
    for name, row in each_once(table, rows, Names(sizes, kind)).items():
        turned = "rotated" in table.at and table.flag(row, "rotated")
        own = sizes[name][::-1] if turned else sizes[name]
        box = {"name": name, "x": table.required(row, "x"), "y": table.required(row, "y")}
        for key, size in zip(("length", "width"), own, strict=True):
            stated = table.number(row, key) or size
            # A spreadsheet keeps 15 digits, and sizes are compared exactly.
            box[key] = next((s for s in own if math.isclose(s, stated, rel_tol=1e-13)), stated)
        if turned and (box["length"], box["width"]) != own:
            raise table.error(row, "rotated", "length and width must be given as the facility lies")
        found[row] = box
    return found


def floor_table(plant: Plant, known: Sequence[str], *columns: Column) -> Records:
    """A table of placements, with any further `columns`."""
    rotated = Column("rotated", "rotated turned rotation", "text", required=False)
    base = [c.optional if c in (X, Y) and KIND in columns else c for c in PLACEMENT]
    return plant.records("layout", [*base, *columns, rotated], Names(known))


def rows_by_kind(table: Records, *kinds: str) -> list[list[int]]:
    """The rows of each kind, in a table that lists cells as well as machines."""
    known = Names(kinds, "kind")
    of_row = {row: table.name(row, "kind", known) for row in table.rows}
    return [[row for row in table.rows if of_row[row] == kind] for kind in kinds]
