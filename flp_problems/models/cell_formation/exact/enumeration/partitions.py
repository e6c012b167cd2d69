"""The partitions of the machines into cells whose bounds add up to less than a limit."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import kernel
from flp_problems.core.meter import Meter, pieces
from flp_problems.models.cell_formation.exact.enumeration.grids import Grids
from flp_problems.models.cell_formation.exact.enumeration.routings import Flows
from flp_problems.models.cell_formation.exact.enumeration.shares import fill_bounds

ARRANGEMENTS_PER_CALL, SUBSETS_PER_CALL = 300_000, 3_000_000


class Bounds(NamedTuple):
    """By cell and set: the least that it costs in that cell, and spread over the later cells."""

    alone: Array
    later: Array
    sizes: Array  # of the sets


def bounds_of(grids: Grids, flows: Flows, limit: float, found: Array, meter: Meter) -> Bounds:
    """The tables, which are inf for what cannot beat `limit`. Incomplete if the meter expires."""
    cells, machines = len(grids.shape), len(flows.intra)
    sizes = np.zeros(1, np.int64)
    for _ in range(machines):
        sizes = np.concatenate([sizes, sizes + 1])
    alone, later = np.full((2, cells, len(sizes)), np.inf)
    later[-1, 0], room = 0, grids.shape.prod(axis=1)
    for cell in reversed(range(cells)):
        ways = np.diff(grids.first[cell])
        if cell + 1 < cells and grids.twin[cell + 1]:
            alone[cell] = alone[cell + 1]
        else:
            # The first cell is the dearest to work out, and the only one whose rest is known.
            rest = np.zeros(len(sizes)) if cell else later[0, ::-1]
            masks = np.flatnonzero((ways[sizes] > 0) & (rest < limit))
            limits = limit - np.where(rest < limit, rest, 0)
            for some in pieces(masks, ARRANGEMENTS_PER_CALL / (ways.max() + 50), meter):
                fill_bounds(alone[cell], some, limits, grids, cell, flows, found)
        if cell:
            masks = np.flatnonzero(
                (machines - room[:cell].sum() <= sizes) & (sizes <= room[cell:].sum())
            )
            for some in pieces(masks, SUBSETS_PER_CALL / 2 ** sizes[masks].max(), meter):
                _spread(later[cell - 1], some, alone[cell], later[cell])
    return Bounds(alone, later, sizes)


def partitions(
    begun: Array, spent: Array, grids: Grids, bounds: Bounds, limit: float
) -> Iterator[tuple[Array, Array]]:
    """Batches of the ways to go on from rows of sets for the first cells, with their bounds."""
    (alone, later, sizes), cell = bounds, begun.shape[1]
    if cell == len(alone) or not len(begun):
        order = np.argsort(spent, kind="stable")
        yield begun[order], spent[order]
        return
    left = alone.shape[1] - 1 - begun.sum(axis=1)
    # Of twin cells, the earlier takes the greater set.
    most = begun[:, -1].copy() if grids.twin[cell] else left
    batches = math.ceil(np.exp2(sizes[left]).sum() / SUBSETS_PER_CALL)
    for rows in np.array_split(np.arange(len(begun)), batches):
        parents, sets = _subsets(
            left[rows], most[rows], limit - spent[rows], alone[cell], later[cell]
        )
        grown = np.column_stack([begun[rows[parents]], sets])
        yield from partitions(grown, spent[rows[parents]] + alone[cell, sets], grids, bounds, limit)


@kernel
def _spread(least: Array, masks: Array, alone: Array, later: Array) -> None:
    """Enter the cheapest split of each set between one cell and the later ones. O(subsets)."""
    for mask in masks:
        subset, cheapest = mask, alone[0] + later[mask]
        while subset:
            cheapest = min(cheapest, alone[subset] + later[mask ^ subset])
            subset = (subset - 1) & mask
        least[mask] = cheapest


@kernel
def _subsets(masks: Array, most: Array, limits: Array, alone: Array, later: Array) -> Array:
    """Each split of a set that costs less than its limit: the set's index, and the cell's part."""
    found = np.empty((2, 0), np.int64)
    for filling in range(2):
        count = 0
        for k in range(len(masks)):
            subset = masks[k]
            while subset >= 0:
                if subset <= most[k] and alone[subset] + later[masks[k] ^ subset] < limits[k]:
                    if filling:
                        found[0, count], found[1, count] = k, subset
                    count += 1
                subset = (subset - 1) & masks[k] if subset else -1
        if not filling:
            found = np.empty((2, count), np.int64)
    return found
