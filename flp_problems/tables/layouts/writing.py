"""A layout as one CSV table."""

import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flp_problems.core.arrays import Layout
from flp_problems.core.errors import InputError
from flp_problems.core.problem import Problem
from flp_problems.files.output import write_for_excel
from flp_problems.tables.cells.shielding import shielded

_KINDS = {"cells": "cell", "placements": "machine", "routes": "route", "locations": "location"}


def write_layout(problem: Problem, layout: Layout, path: str | Path) -> None:
    """Write a layout as CSV, with a row for each facility, cell or chosen route."""
    if Path(path).suffix.lower() in (".xlsx", ".xlsm", ".xls"):
        raise InputError(f"{path}: a layout is written as CSV, so name the file .csv")
    rows = [
        ({"kind": _KINDS.get(key, key)} if len(layout) > 1 else {}) | row
        for key, part in layout.items()
        for row in _rows(key, part)
    ]
    if list(layout) == ["order"]:
        _add_centres(problem.original, layout, rows)
    text = io.StringIO()
    header = list(dict.fromkeys(column for row in rows for column in row))
    writer = csv.writer(text)
    writer.writerow(map(_shielded, header))
    writer.writerows([_shielded(row.get(column)) for column in header] for row in rows)
    write_for_excel(path, text.getvalue())


def _shielded(value: Any) -> Any:
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(value)
    if value is None or isinstance(value, int):
        return value
    return shielded(str(value))


def _rows(key: str, part: Any) -> list[dict[str, Any]]:
    if isinstance(part, Mapping):
        return [{"name": name, _KINDS.get(key, key): value} for name, value in part.items()]
    if not isinstance(part, list | tuple):
        return [{"value": part}]
    return [
        dict(item) if isinstance(item, Mapping) else {"position": position, "name": item}
        for position, item in enumerate(part, 1)
    ]


def _add_centres(problem: Problem, layout: Layout, rows: list[dict[str, Any]]) -> None:
    """Say where along the row each facility stands, if facilities have a length."""
    facilities = getattr(getattr(problem, "data", None), "facilities", ())
    if type(problem).sketch is Problem.sketch or not any(hasattr(f, "length") for f in facilities):
        return
    boxes = {box.name: box for box in problem.sketch(layout).boxes if box.kind == "facility"}
    for row in rows:
        if box := boxes.get(row["name"]):
            row |= {"x": float(f"{box.x:.13g}"), "length": box.length}
