"""The compiled side of Allahyari and Azab's construction, moves and repairs (section 4.2).

`quadrants[axis, i]` is the side of the floor's middle, 1 or -1, to which a facility belongs, or 0.
"""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import any_bool, bare_kernel, below, kernel, uniform
from flp_problems.geometry.boxes import confine, depths, span, store, unpack
from flp_problems.geometry.site import LARGE, Site

MOVE, SWAP, EITHER = range(3)
MOST_ROUNDS = 30


@bare_kernel
def _room(site: Site, boxes: Array, i: int, axis: int, sign: float, quadrant: float) -> float:
    """How far a facility can go one way before a wall, an aisle, or the edge of a quadrant."""
    at, half = boxes[axis, i], boxes[2 + axis, i]
    low, high = span(site.rooms, i, axis, at, half)
    room = high - at if sign > 0 else at - low
    if quadrant * sign < 0:
        middle = (site.bands[axis, 0, 0] + site.bands[axis, -1, 1]) / 2
        room = min(room, quadrant * (at - middle) - half)
    return 0.0 if site.fixed[i] else max(room, 0.0)


@bare_kernel
def _part(site: Site, boxes: Array, quadrants: Array, i: int, j: int) -> None:
    """Remove an overlap along its shorter projection, by moving i, or else j, or else both.

    They keep to their quadrants if they can. The longer projection is the last resort.
    """
    projections = depths(boxes, i, j)
    for attempt in range(3):
        axis, strict = int(projections[0] > projections[1]) ^ (attempt == 2), attempt == 0
        needed, offset = projections[axis], boxes[axis, i] - boxes[axis, j]
        sign = 1.0 if (offset if offset else quadrants[axis, i]) >= 0 else -1.0
        own = _room(site, boxes, i, axis, sign, quadrants[axis, i] * strict)
        other = _room(site, boxes, j, axis, -sign, quadrants[axis, j] * strict)
        if own + other >= needed - site.tolerance:
            own = needed if own >= needed else 0.0 if other >= needed else own
            boxes[axis, i] += sign * own
            boxes[axis, j] -= sign * min(other, needed - own)
            return


@bare_kernel
def _part_all(site: Site, boxes: Array, quadrants: Array, order: Array, moved: Array) -> None:
    """The inner loop, on the facilities in `order`, of which those marked `moved` may overlap.

    It goes from the last placed to the first, for at most `MOST_ROUNDS` rounds.
    """
    for _ in range(MOST_ROUNDS if len(moved) <= LARGE else 3):
        clear = True
        for k in range(len(order) - 1, -1, -1):
            if moved[k]:
                moved[k], i = False, order[k]
                for m in range(len(order)):
                    along, across = depths(boxes, i, order[m])
                    if m != k and min(along, across) > site.tolerance:
                        _part(site, boxes, quadrants, i, order[m])
                        moved[k], moved[m], clear = True, True, False
        if clear:
            return


@bare_kernel
def place(
    site: Site, boxes: Array, quadrants: Array, order: Array, moved: Array, turns: Array
) -> None:
    """The outer loop: for each k of `turns`, `order[k]` joins those before it where it stands.

    One that crosses a wall is taken in. One on an aisle leaves it on the side of its quadrant.
    """
    for k in turns:
        i = order[k]
        for axis in range(2):
            at, half = boxes[axis, i], boxes[2 + axis, i]
            low, high = span(site.rooms, i, axis, at, half)
            if not low <= at <= high:
                low, high = span(site.rooms, i, axis, at + quadrants[axis, i] * half, half)
            boxes[axis, i] = min(max(at, low), high)
        moved[k] = True
        _part_all(site, boxes, quadrants, order[: k + 1], moved)


@bare_kernel
def movable(boxes: Array, i: int, skip_touching: bool) -> tuple[float, float]:
    """The way from i towards its closest facility, up to where the two touch (Eqs. 24-29)."""
    least, way = np.inf, (0.0, 0.0)
    for j in range(boxes.shape[1]):
        dx, dy = boxes[0, j] - boxes[0, i], boxes[1, j] - boxes[1, i]
        apart = max(abs(dx) / (boxes[2, i] + boxes[2, j]), abs(dy) / (boxes[3, i] + boxes[3, j]))
        share = 1 - 1 / max(apart, 1.0)
        if j != i and dx * dx + dy * dy < least and (share > 1e-3 or not skip_touching):
            least, way = dx * dx + dy * dy, (share * dx, share * dy)
    return way


@bare_kernel
def move(site: Site, boxes: Array, i: int, state: Array) -> None:
    """Go part of the way to the closest facility, and back to before any aisle (Eqs. 35-38)."""
    way, share = movable(boxes, i, any_bool(True)), 1 - uniform(state)
    # Backing out of an aisle along one axis can back into an aisle along the other.
    for attempt in range(4):
        axis = attempt % 2
        start, half = boxes[axis, i], boxes[2 + axis, i]
        end = start + share * way[axis]
        low, high = span(site.rooms, i, axis, end, half)
        if way[axis] and not low <= end <= high:
            low, high = span(site.rooms, i, axis, start, half)
            share = min(share, max(0.0, ((high if way[axis] > 0 else low) - start) / way[axis]))
    for axis in range(2):
        boxes[axis, i] += share * way[axis]


@bare_kernel
def swap(site: Site, boxes: Array, i: int, state: Array) -> bool:
    """Swap with a larger facility whose area fits i's free zone (Eqs. 30-34), if there is one."""
    way, zone = movable(boxes, i, any_bool(False)), 1.0
    for axis in range(2):
        to_wall = boxes[axis, i] - boxes[2 + axis, i] - site.bands[axis, 0, 0]
        zone *= boxes[2 + axis, i] + min(to_wall, abs(way[axis]))
    chosen, seen = i, 0
    for j in site.loose:
        if boxes[2, i] * boxes[3, i] < boxes[2, j] * boxes[3, j] < zone:
            seen += 1
            if below(state, seen) == 0:
                chosen = j
    for axis in range(2):
        boxes[axis, i], boxes[axis, chosen] = boxes[axis, chosen], boxes[axis, i]
    return seen > 0


@kernel
def mutate(site: Site, genomes: Array, kind: int, state: Array) -> None:
    """One move or swap in each genome. Under EITHER, a swap without a partner becomes a move."""
    for row in range(len(genomes) if len(site.loose) else 0):
        boxes, i = unpack(site, genomes[row]), site.loose[below(state, len(site.loose))]
        swapping = kind == SWAP or (kind == EITHER and uniform(state) < 0.5)
        if not (swapping and swap(site, boxes, i, state)) and kind != SWAP:
            move(site, boxes, i, state)
        store(site, boxes, genomes[row])


@kernel
def repair(site: Site, genomes: Array, overlaps: bool) -> None:
    """Put each facility before the aisle or wall that it crosses, then part any that overlap."""
    n = len(site.fixed)
    for row in range(len(genomes)):
        boxes = unpack(site, genomes[row])
        for i in site.loose:
            confine(site.rooms, boxes, i)
        if overlaps:
            _part_all(site, boxes, np.zeros((2, n)), np.arange(n), np.ones(n, np.bool_))
        store(site, boxes, genomes[row])
