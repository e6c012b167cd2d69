"""Making a chromosome feasible: cells apart, machines at home, loads within capacity."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import any_int, bare_kernel, below, kernel
from flp_problems.models.cell_formation.cost.plant import MACHINE, PART, ROUTE, Floor, Routing
from flp_problems.models.cell_formation.cost.terms import overload, sections
from flp_problems.models.cell_formation.kernels.geometry import escape

# Any overload counts as at least this many operations, or a slight one would never be worth curing.
LEAST_STRAIN = 0.3
MOST_CANDIDATES = 12


@bare_kernel
def switch(
    part: int, choice: int, routes: Array, loads: Array, prices: Array, routing: Routing
) -> float:
    """Change a part's route and the loads. Returns the change in priced overload. O(stops)."""
    change = 0.0
    for sign in range(-1, 2, 2):
        route = routing.first_route[part] + (choice if sign > 0 else int(routes[part]))
        for stop in range(routing.first_stop[route], routing.first_stop[route + 1]):
            machine = routing.stops[stop, MACHINE]
            limit, unit = routing.limits[machine, 0], routing.limits[machine, 1]
            if loads[machine] > limit:
                change -= prices[machine] * (LEAST_STRAIN + (loads[machine] - limit) / unit)
            loads[machine] += sign * routing.work[stop]
            if loads[machine] > limit:
                change += prices[machine] * (LEAST_STRAIN + (loads[machine] - limit) / unit)
    routes[part] = choice
    return change


@kernel
def relieve(routes: Array, routing: Routing, steps: int, safe: Array, state: Array) -> bool:
    """Reroute parts off overloaded machines. Returns whether none is left.

    Each step takes the best change for one such machine, or raises the price of its overload if no
    change helps. After `steps`, parts go over to their routes in `safe`, a choice known to fit,
    unless it is empty. A machine that serves only such parts cannot be overloaded.
    """
    machines = len(routing.limits)
    loads, prices = np.empty(machines), np.empty(machines)
    if overload(routes, routing, loads) == 0:
        return True
    for machine in range(machines):
        prices[machine] = 1.0
    for step in range(steps + len(safe)):
        machine, left = below(state, machines), machines
        while left and loads[machine] <= routing.limits[machine, 0]:
            machine, left = (machine + 1) % machines, left - 1
        if not left:
            break
        first = routing.first_visit[machine]
        count = routing.first_visit[machine + 1] - first
        start, tried, least = below(state, count), 0, 0.0
        best_part = best_choice = any_int(-1)
        for visit in range(count):
            stop = routing.visits[first + (start + visit) % count]
            part = routing.stops[stop, PART]
            current = int(routes[part])
            if routing.stops[stop, ROUTE] != routing.first_route[part] + current:
                continue
            if step >= steps:
                if current != safe[part]:
                    best_part, best_choice = part, int(safe[part])
                continue
            for choice in range(routing.first_route[part + 1] - routing.first_route[part]):
                if choice != current:
                    change = switch(part, choice, routes, loads, prices, routing)
                    switch(part, current, routes, loads, prices, routing)
                    tried += 1
                    if change < least:
                        best_part, best_choice, least = part, choice, change
            if tried >= MOST_CANDIDATES:
                break
        if best_part >= 0:
            switch(best_part, best_choice, routes, loads, prices, routing)
        else:
            prices[machine] += 1 + prices[machine] / 50
    return overload(routes, routing, loads) == 0


@bare_kernel
def send_home(slots: Array, floor: Floor) -> None:
    """Swap each machine that has a home cell into it. O(slots x cell size) at worst."""
    home, first_slot = floor.home, floor.first_slot
    for cell in range(len(floor.shape)):
        for slot in range(first_slot[cell], first_slot[cell + 1]):
            while slots[slot] < len(home) and 0 <= home[int(slots[slot])] != cell:
                wanted = home[int(slots[slot])]
                free = first_slot[wanted]
                while slots[free] < len(home) and home[int(slots[free])] == wanted:
                    free += 1
                slots[slot], slots[free] = slots[free], slots[slot]


@kernel
def mend(
    genomes: Array, floor: Floor, routing: Routing, steps: int, safe: Array, state: Array
) -> bool:
    """Part the cells and relieve the machines, in place. Returns whether all loads now fit."""
    count, fitted = len(floor.shape), True
    for row in range(len(genomes)):
        routes, _, poses = sections(genomes[row], floor.first_slot)
        first = below(state, count)
        for cell in range(first, first + count):
            escape(poses, floor.shape, floor.aisle, cell % count, count, state)
        if not relieve(routes, routing, steps, safe, state):
            fitted = False
    return fitted
