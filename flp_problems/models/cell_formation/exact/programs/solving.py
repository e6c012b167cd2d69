"""Ever tighter programs, for as long as time lasts."""

from flp_problems.core.arrays import Layout
from flp_problems.core.meter import Meter
from flp_problems.core.milp import TOLERANCE
from flp_problems.models.cell_formation.cost import layouts
from flp_problems.models.cell_formation.cost.plant import moves
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.exact.programs.grouping import Grouping, side_of
from flp_problems.models.cell_formation.exact.programs.placing import PlacedCells, place_machines

MOST_PLACED_MACHINES, MOST_PLACED_CELLS, MOST_MOVES_TIMES_CELLS = 20, 20, 40_000
# A larger floor needs big-M rows that the solver's tolerances cannot be trusted with.
LONGEST_SIDE = 10_000


def programmed(
    problem: CellPricing, cost: float, grids: bool, meter: Meter
) -> tuple[list[Layout], list[float]]:
    """Solve the program without positions, then the one with them, which is exact if `grids`.

    Returns any layout that it gives, and the bounds. Only what beats `cost` is sought.
    """
    cells, bounds = len(problem.cell_names), list[float]()
    small = len(problem.names) <= MOST_PLACED_MACHINES and cells <= MOST_PLACED_CELLS
    fits = len(moves(problem.routing)) * cells <= MOST_MOVES_TIMES_CELLS
    stages = (False, True)[: 1 + small] if fits and side_of(problem.floor) <= LONGEST_SIDE else ()
    for placed in stages:
        if any(bound >= cost * (1 - TOLERANCE) for bound in bounds):
            break
        model, exact = Grouping(problem, small, meter), None
        if meter.expired():
            break
        if placed:
            corners = place_machines(model)
            exact = PlacedCells(model, corners) if grids else None
        outcome = model.program.solve(meter, known=cost, cutoff=True)
        bounds.append(outcome.bound)
        if exact and outcome.values is not None:
            genome = layouts.encode(problem, exact.arrangement(outcome.values))
            return [problem.decode(genome)], bounds
    return [], bounds
