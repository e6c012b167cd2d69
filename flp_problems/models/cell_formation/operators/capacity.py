"""A choice of routes that fits every capacity, for repair to fall back on."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter
from flp_problems.core.milp import Program
from flp_problems.models.cell_formation.cost.plant import ROUTE, Routing
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.cost.terms import overload
from flp_problems.models.cell_formation.kernels.repair import relieve

NO_ROUTES = np.zeros(0)
# Effort is counted in steps and nodes, not seconds, so that a run can be repeated.
ATTEMPTS, STEPS_PER_ATTEMPT, MOST_NODES = 8, 15_000, 2000


def safe_routes(problem: CellPricing, meter: Meter) -> Array:
    """Each part's route, or `NO_ROUTES` if none were found. It depends on the instance alone."""
    if not problem.fitting_routes:
        found = _search(problem.routing, meter)
        if not len(found) and meter.expired():
            return NO_ROUTES
        problem.fitting_routes.append(found)
    return problem.fitting_routes[0]


def rehearse(routing: Routing) -> None:
    """Call the kernels of the search that only tight capacities need."""
    _search(routing, Meter())
    overload(np.zeros(len(routing.rates)), routing, np.zeros(len(routing.limits)))


def _search(routing: Routing, meter: Meter) -> Array:
    routes, state = np.zeros(len(routing.rates)), stream(np.random.default_rng(0))
    for _ in range(ATTEMPTS):
        if relieve(routes, routing, STEPS_PER_ATTEMPT, NO_ROUTES, state):
            return routes
        if meter.expired():
            return NO_ROUTES
    program = Program()
    taken = choose_routes(program, routing)
    # Only the first run on an instance gets here, and later ones must count the same moves.
    moves = meter.moves
    values = program.solve(meter, mip_max_nodes=MOST_NODES, mip_feasibility_tolerance=1e-9).values
    meter.moves = moves
    if values is None:
        return NO_ROUTES
    routes = chosen_routes(values[taken], routing)
    return NO_ROUTES if overload(routes, routing, np.zeros(len(routing.limits))) else routes


def choose_routes(program: Program, routing: Routing) -> Array:
    """Add a binary for each route: one route per part (Eq. 4), within capacity (Eq. 5)."""
    taken = program.variables(int(routing.first_route[-1]), upper=1, integer=True)
    for own in np.split(taken, routing.first_route[1:-1]):
        program.require([(route, 1) for route in own], 1, 1)
    visits = np.split(routing.visits, routing.first_visit[1:-1])
    for stops, limit in zip(visits, routing.limits[:, 0], strict=True):
        if routing.work[stops].sum() > limit:
            shares = np.minimum(routing.work[stops] / limit, 2)
            program.require(zip(taken[routing.stops[stops, ROUTE]], shares, strict=True), upper=1)
    return taken


def chosen_routes(values: Array, routing: Routing) -> Array:
    """The genes of the routes, from the values of their binaries."""
    return np.array([own.argmax() for own in np.split(values, routing.first_route[1:-1])], float)
