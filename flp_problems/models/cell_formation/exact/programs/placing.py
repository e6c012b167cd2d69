"""Positions for the program: machines anywhere in the plane, and then on their cells' grids.

The first is the lower-bound model of section 2.2, but for its whole-number positions. Those are no
relaxation when cells sit at half steps, and can give a value above the optimum.
"""

from itertools import combinations

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.models.cell_formation.cost.layouts import Arrangement
from flp_problems.models.cell_formation.exact.programs.grouping import Grouping
from flp_problems.models.cell_formation.operators.capacity import chosen_routes


def place_machines(model: Grouping) -> Array:
    """Keep machines 1 apart, and an aisle more between cells. Returns their lower-left corners."""
    program, least = model.program, model.problem.least_crossing
    require, big = program.require, model.side + least
    at = program.variables((len(model.member), 2), upper=model.side - 1)
    heaviest = model.weights.sum(axis=1).argmax() if model.pairs else None
    for (a, b), e in model.pairs.items():
        # A layout can be turned and mirrored until one pair lies left to right, and not downhill.
        ways = [[1, 0], [0, 0]] if e == heaviest else 1
        before, gaps = program.variables((2, 2), upper=ways, integer=True), program.variables(2)
        require([(way, 1) for way in before.flat], 1, 1)
        if e == heaviest:
            require([(at[b, 1], 1), (at[a, 1], -1)], lower=0)
        for axis in range(2):
            for way, (low, high) in enumerate(((a, b), (b, a))):
                ahead = [(at[high, axis], 1), (at[low, axis], -1)]
                require(
                    [*ahead, (model.same[e], least - 1), (before[axis, way], -big)], least - big
                )
                require([*ahead, (gaps[axis], -1)], upper=0)
            require([(gaps[axis], 1), *((way, -1) for way in before[axis])], lower=0)
        require([(model.within[e], 1), (model.between[e], 1), *((g, -1) for g in gaps)], lower=0)
    return at


class PlacedCells:
    """Cells with their shapes and aisles (Eqs. 7 to 12), which make the program exact."""

    def __init__(self, model: Grouping, at: Array) -> None:
        program, floor = model.program, model.problem.floor
        require, big = program.require, model.side + floor.aisle.max() + floor.shape.max()
        cells, shape = len(floor.shape), floor.shape
        self.model = model
        self.corner = program.variables((cells, 2), upper=model.side - 1)
        self.turned = program.variables(cells, upper=shape[:, 0] != shape[:, 1], integer=True)
        self.steps = program.variables(at.shape, upper=shape.max() - 1, integer=True)
        growth = shape[:, ::-1] - shape
        for (machine, axis), step in np.ndenumerate(self.steps):
            for cell, member in enumerate(model.member[machine]):
                offset = [(at[machine, axis], 1), (self.corner[cell, axis], -1), (step, -1)]
                require([*offset, (member, big)], upper=big)
                require([*offset, (member, -big)], lower=-big)
                inside = [
                    (step, 1),
                    (self.turned[cell], -growth[cell, axis]),
                    (member, shape.max()),
                ]
                require(inside, upper=shape[cell, axis] - 1 + shape.max())
        for a, b in combinations(range(cells), 2):
            before = program.variables((2, 2), upper=1, integer=True)
            require([(way, 1) for way in before.flat], 1, 1)
            for (axis, way), chosen in np.ndenumerate(before):
                low, high = (b, a) if way else (a, b)
                ahead = [(self.corner[high, axis], 1), (self.corner[low, axis], -1)]
                ahead += [(self.turned[low], -growth[low, axis]), (chosen, -big)]
                require(ahead, lower=shape[low, axis] + floor.aisle[a, b] - big)

    def arrangement(self, values: Array) -> Arrangement:
        """The layout that a solution of the program stands for."""
        problem = self.model.problem
        shape, corners = problem.floor.shape, values[self.corner].round(9)
        sizes = np.where(values[self.turned, None] > 0.5, shape[:, ::-1], shape)
        cell_of = values[self.model.member].argmax(axis=1)
        centres = corners[cell_of] + values[self.steps].round() + 0.5
        return Arrangement(
            cells=np.hstack([corners + sizes / 2, sizes]),
            machines=np.hstack([centres, np.ones_like(centres)]),
            cell_of=cell_of,
            routes=chosen_routes(values[self.model.taken], problem.routing),
        )
