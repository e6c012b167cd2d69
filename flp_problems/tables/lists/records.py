"""A table with a header row and a row for each facility, edge, part or the like."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any

from flp_problems.core.errors import InputError, brief
from flp_problems.core.schema import MOST_FACILITIES
from flp_problems.tables.cells.grid import Grid, Unusable, quoted, some
from flp_problems.tables.cells.names import Names, fold, is_prose, name_at
from flp_problems.tables.cells.numbers import Numbers, is_dash, is_number
from flp_problems.tables.cells.units import Units, scaled, unit_named
from flp_problems.tables.headers.assigning import assign
from flp_problems.tables.headers.columns import Column, parse_header
from flp_problems.tables.headers.heading import find_heading
from flp_problems.tables.lists.bounds import refuse_second_table, refuse_spills
from flp_problems.tables.lists.totals import Totals

_YES = {"yes", "y", "true", "1", "x", "ja", "oui"}
_NO = {"no", "n", "false", "0", "", "nein", "non"}


class Records:
    """The rows under a header, without remarks and totals. Call `finish` once they are read."""

    def __init__(
        self, grid: Grid, columns: Sequence[Column], units: Units, known: Names | None = None
    ) -> None:
        """`known` names are never taken for a total or a remark."""
        self.grid, self.units = grid, units
        self.columns = {column.key: column for column in columns}
        self.heading = find_heading(grid, columns)
        self.at = assign(grid, self.heading, columns)
        self.used = set(self.at.values())
        self._known = known or Names(())
        self._numeric = [key for key in self.at if self.columns[key].numeric]
        self._units = {k: parse_header(self.heading.titles[self.at[k]])[1] for k in self._numeric}
        self._numbers = {key: Numbers(grid, self._numeric_cells) for key in self._numeric}
        titles = self.heading.titles.items()
        self._unit_columns = [c for c, title in titles if fold(title) in ("unit", "units", "uom")]
        self._taken = {self.heading.row}
        self.rows = self._data_rows()
        numeric = {self.at[key] for key in self._numeric}
        refuse_second_table(grid, self.heading, self.rows, self.used, numeric)
        labels = [c for key, c in self.at.items() if key not in self._numeric]
        named = any(self.columns[key].required for key in self.at if key not in self._numeric)
        sums = {self.at[key]: numbers for key, numbers in self._numbers.items()}
        self.rows = Totals(grid, labels, sums, self._known).without(self.rows, unlabelled=named)

    def _numeric_cells(self) -> list[Any]:
        return [self.grid.get(r, self.at[key]) for r in self.rows for key in self._numeric]

    def _data_rows(self) -> list[int]:
        grid, top = self.grid, self.heading.row
        rows = [r for r, cells in grid.rows.items() if r > top and not self.used.isdisjoint(cells)]
        if rows and self._read_units(rows[0]):
            self._taken.add(rows.pop(0))
        # Where a name alone makes a row, little else than a blank row tells a remark from one.
        name_suffices = sum(column.required for column in self.columns.values()) == 1
        end = len(rows)
        while end and self._is_lone_text(rows[end - 1]):
            end -= 1
        apart = next(
            (r for i, r in enumerate(rows) if i >= max(end, 1) and r > rows[i - 1] + 1), inf
        )

        def is_remark(row: int) -> bool:
            if row >= apart and not name_suffices:
                return True
            surely = name_suffices and row < apart
            return self._is_lone_text(row) and is_prose(self._lone(row), surely)

        rows = [row for row in rows if not is_remark(row)]
        self._taken.update(rows)
        return rows

    def _lone(self, row: int) -> Any:
        values = [value for c, value in self.grid.rows[row].items() if c in self.used]
        return values[0] if len(values) == 1 else None

    def _is_lone_text(self, row: int) -> bool:
        value = self._lone(row)
        return isinstance(value, str) and not is_number(value) and not self._known.find(value)

    def _read_units(self, row: int) -> bool:
        """Take the units from a row that holds nothing else."""
        cells = {key: self.grid.get(row, c) for key, c in self.at.items()}
        words = {
            key: fold(value).strip("([])") for key, value in cells.items() if value is not None
        }
        labels = {word for key, word in words.items() if key not in self._numeric}
        if labels - {"-", "unit", "units"} or not all(isinstance(cells[k], str) for k in words):
            return False
        if any(is_number(cells[key]) for key in words):
            return False
        self._units |= {k: w for k, w in words.items() if k in self._numeric and unit_named(w)}
        self.grid.note(f"took the row of {self.grid.cell(row, min(self.used))} for units")
        return True

    def value(self, row: int, key: str) -> Any:
        return self.grid.shown(row, self.at.get(key))

    def filled(self, row: int, key: str) -> bool:
        return self.value(row, key) is not None and not is_dash(self.value(row, key))

    def error(self, row: int, key: str, cause: object) -> InputError:
        return self.grid.error(row, self.at.get(key, min(self.at.values())), cause)

    def require_rows(self, key: str) -> None:
        """Refuse a table that has nothing but its header, at that column's."""
        if not self.rows:
            raise self.error(self.heading.row, key, "there are no rows under this header")

    def name(self, row: int, key: str, among: Names | None = None) -> str:
        return (name_at if among is None else among.at)(self.grid, row, self.at[key])

    def flag(self, row: int, key: str) -> bool:
        value = self.value(row, key)
        if isinstance(value, Unusable) or not (fold(value) in _YES | _NO or is_dash(value)):
            raise self.error(row, key, f"{quoted(value)} is neither yes nor no")
        return fold(value) in _YES

    def number(self, row: int, key: str) -> Any:
        """The number in its column's kind. None if the column is optional and has none here."""
        column = self.columns[key]
        if key not in self.at or (not column.required and is_dash(self.value(row, key))):
            return None
        value, unit = self._numbers[key].at(row, self.at[key], column.signed)
        if value is None:
            if column.required:
                raise self.error(row, key, f"the {key} is missing")
            return None
        if column.positive and value <= 0:
            raise self.error(row, key, f"the {key} must be positive")
        if column.kind == "count":
            if not value.is_integer():
                raise self.error(row, key, f"{value:.15g} is not a whole number")
            return int(value)
        if column.kind == "number":
            self._numbers[key].same_unit(unit, row, self.at[key])
            return value
        return scaled(value, self.factor(row, key, column.kind, unit)) if value else 0.0

    def required(self, row: int, key: str) -> Any:
        """A number from a column that is optional, but that this row cannot do without."""
        if (value := self.number(row, key)) is None:
            raise self.error(row, key, f"the {key} is missing")
        return value

    def factor(self, row: int, key: str, measure: str, unit: str) -> Fraction:
        """The scale of a cell, by its own unit, else its row's, else its header's."""
        for c in self._unit_columns:
            if unit_named(word := fold(self.grid.get(row, c)), measure):
                self.used.add(c)
                unit = unit or word
        stated = parse_header(self.heading.titles.get(self.at[key]))[1] or self._units.get(key, "")
        place = self.grid.place(self.heading.row if stated and not unit else row, self.at[key])
        return self.units.factor(measure, unit or stated, place)

    def items(self, kind: str) -> tuple[list[dict[str, Any]], Names]:
        """Each row's name and numbers, and the names, which must differ."""
        if len(self.rows) > MOST_FACILITIES:
            cause = f"the table is over the limit of {MOST_FACILITIES} rows"
            raise self.error(self.rows[MOST_FACILITIES], "name", cause)
        self.require_rows("name")
        items, seen = [], dict[str, int]()
        origin = self._origin_of_names()
        for row in self.rows:
            if origin and self.value(row, "name") is None:
                raise self.error(row, "name", f"a name is missing. {origin}")
            name = self.name(row, "name")
            if (first := seen.setdefault(fold(name), row)) != row:
                cause = f"{brief(name)} is already in {self.grid.cell(first, self.at['name'])}"
                cause += f". {origin}" * bool(origin)
                raise self.error(row, "name", cause)
            numbers = {key: self.number(row, key) for key in self._numeric}
            items.append({"name": name} | {k: x for k, x in numbers.items() if x is not None})
        names = Names((item["name"] for item in items), kind)
        names.origin = origin
        for _, c in self.heading.found.get("name", []):
            if c not in self.used and names.also_known_as([self.grid.get(r, c) for r in self.rows]):
                self.used.add(c)
                self.grid.note(
                    f"other tables may use {quoted(self.heading.titles[c])} for the name"
                )
        return items, names

    def _origin_of_names(self) -> str:
        """Which column gave the names, if another might have."""
        title = self.heading.titles.get(self.at["name"])
        if title is None or fold(title) == "name" or self.heading.titles.keys() <= self.used:
            return ""
        return (
            f"The names are from the column {quoted(title)} of {self.grid.source}; "
            f"--column {self.columns['name'].names[0]}=HEADER chooses another"
        )

    def finish(self) -> None:
        """Refuse numbers that have spilled out of their column, and tell what was left out."""
        grid, titles = self.grid, self.heading.titles
        if grid.delimiter == ",":
            refuse_spills(grid, titles, self.rows, max(self.used))
        read = [
            f"{quoted(titles[c])} as {key}"
            for key, c in self.at.items()
            if c in titles and "".join(parse_header(titles[c])[0]) != key.replace("_", "")
        ]
        if read:
            grid.note(f"read {', '.join(read)}")
        if spare := [quoted(t) for c, t in titles.items() if c not in self.used]:
            grid.note(f"ignored the column{'s' * (len(spare) > 1)} {some(spare, len(spare))}")
        grid.took([self.heading.row, *self.rows], self.used)
        grid.note_the_rest(self._taken, self.used | set(titles))
