"""Flows, distances and unit costs between pairs, from a chart or an edge list."""

import re

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.tables.cells.grid import Grid, quoted, some
from flp_problems.tables.cells.names import Names, fold
from flp_problems.tables.cells.units import Units
from flp_problems.tables.charts.chart import Chart, read_chart
from flp_problems.tables.charts.edges import (
    edge_table,
    is_edge_list,
    read_edges,
    refuse_unheaded_pairs,
)
from flp_problems.tables.headers.columns import Column

_FLOW = Column(
    "flow",
    "flow flows materialflow totalflow fluss flux | trips loads moves frequency pallets transports "
    "| volume quantity qty amount demand units count menge | weight value intensity w f | cost",
    hints="flow trips",
)
_FACTOR = Column(
    "unit_cost",
    "unitcost unitcosts handlingcost unithandlingcost transportcost costrate stuckkosten",
    required=False,
    pattern=r"\bcosts?\W*(/|per\b|\(.*/) ?(unit|m\b|met|f[eo]*t|trip|load|move|pallet|p[iec]+|kg)",
)
_COST = Column("unit_cost", f"{_FACTOR.headers} | cost costs kosten rate | value", hints="cost")
_PRICE = re.compile(r"cost|rate|price|factor|weight|[$€£]|^c$")
_LENGTH = Column("distance", "distance dist clearance gap aisle | value length width d", "length")


def read_pairs(
    grid: Grid, names: Names | None, amount: Column, units: Units, kind: str = "facility"
) -> tuple[Chart, bool]:
    """The amounts, and whether they were a list. Without `names`, the table's labels give them."""
    if is_edge_list(grid, amount):
        table = edge_table(grid, names, amount, units, _FACTOR if amount is _FLOW else None)
        chart = read_edges(table, names, amount.key, kind, "unit_cost" * (amount is _FLOW))
        if amount is _FLOW:
            spare = (t for c, t in table.heading.titles.items() if c not in table.used)
            grid.priced = "unit_cost" in table.at
            for title in (t for t in spare if _PRICE.search(fold(t)) and not grid.priced):
                grid.note(
                    f"if {quoted(title)} is a cost per unit, give --column 'unit_cost={title}'"
                )
        return chart, True
    refuse_unheaded_pairs(grid, names, amount)
    lengths = units if amount.kind == "length" else None
    return read_chart(grid, names, units=lengths, kind=kind, signed=amount.signed), False


def read_flow(grid: Grid, names: Names | None, units: Units) -> tuple[Array, Names]:
    """The from-to matrix, times the unit costs if it is a list that has them."""
    chart = read_pairs(grid, names, _FLOW, units)[0]
    flow = np.nan_to_num(chart.values)
    note_symmetry(grid, flow, "flow")
    return flow, chart.names


def note_symmetry(grid: Grid, matrix: Array, what: str) -> bool:
    upper, lower = np.triu(matrix, 1), np.tril(matrix, -1).T
    if symmetric := bool(upper.any() and (upper == lower).all()):
        grid.note(
            f"the {what} is fully symmetric, and both directions are counted; "
            "if each pair is meant once, keep one triangle"
        )
    return symmetric


def read_lengths(
    grid: Grid, names: Names | None, units: Units, kind: str = "facility"
) -> tuple[Array, Names]:
    """A matrix of lengths, in which a pair that is stated one way holds both ways."""
    chart, listed = read_pairs(grid, names, _LENGTH, units, kind)
    mirrored, triangular = _one_way(chart.values, listed)
    if mirrored.any() and not (listed or triangular):
        i, j = np.argwhere(mirrored)[0]
        a, b = (quoted(list(chart.names)[k]) for k in (i, j))
        other = f"the other direction is {chart.values[j, i]:.15g}"
        cause = f"is blank, but {other}; type that, or 0, in the row {a} and the column {b}"
        raise grid.error(*chart.cell(i, j), cause)
    values = _both_ways(grid, chart.values, mirrored)
    blank = np.isnan(values)
    _note_pairs(grid, np.triu(blank & blank.T, 1), chart.names, "not stated, and taken as 0")
    return np.nan_to_num(values), chart.names


def read_unit_costs(grid: Grid, names: Names, units: Units, flow: Array) -> Array:
    """A factor for each flow. One that is stated one way holds both ways, and else it is 1."""
    chart, listed = read_pairs(grid, names, _COST, units)
    costs = _both_ways(grid, chart.values, _one_way(chart.values, listed)[0] & (flow > 0))
    moving = (flow > 0) & ~np.eye(len(flow), dtype=bool)
    _note_pairs(grid, moving & np.isnan(costs), names, "warning: no unit cost, so taken as 1")
    _note_pairs(grid, moving & (costs == 0), names, "warning: a unit cost of 0 cancels the flow")
    return np.nan_to_num(costs, nan=1.0)


def _one_way(stated: Array, listed: bool) -> tuple[Array, bool]:
    """The entries that only the other direction gives, and whether the matrix is a triangle."""
    positive = np.nan_to_num(stated) > 0
    one_way = ~positive & positive.T
    # Rows and columns may be in any order, so a triangle is a matrix with no pair stated twice.
    triangular = not np.triu(positive & positive.T, 1).any()
    return one_way if triangular and not listed else one_way & np.isnan(stated), triangular


def _both_ways(grid: Grid, values: Array, mirrored: Array) -> Array:
    if mirrored.any():
        grid.note("pairs that are stated one way were taken to hold both ways")
    return np.where(mirrored, values.T, values)


def _note_pairs(grid: Grid, which: Array, names: Names, words: str) -> None:
    if count := int(which.sum()):
        labels = list(names)
        pairs = (f"{labels[i]} to {labels[j]}" for i, j in np.argwhere(which))
        grid.note(f"{words}: {some(pairs, count, 4)}")
