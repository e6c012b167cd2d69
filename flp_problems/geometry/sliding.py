"""Slides boxes along one axis to their best coordinates, by the program in `network`."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel
from flp_problems.core.meter import Meter
from flp_problems.geometry.boxes import marks_of, span
from flp_problems.geometry.network import Work, add_arc, add_bounds, minimise, workspace
from flp_problems.geometry.site import FIRST, LEAST, MOST, SECOND, Site

ROUNDS, EUCLIDEAN_ROUNDS = 6, 60
# Past so many arcs a pair's cost counts as linear, or one slide could take half a minute.
MOST_KINKS = 60_000


@bare_kernel
def slide(
    site: Site, boxes: Array, axis: int, reach: float, price: float, hold: float, work: Work
) -> None:
    """Move each box by at most `reach`, within its band, and past no box that is in its way.

    The aim is the least flow cost, or, if `hold` is not 0, the least movement at that price.
    Overlap costs `price` per unit of depth. Two boxes that overlap are parted along the axis on
    which that is the shorter way. Axis 2 is y with every row held together and clear of the others.
    O(n²), and a few pivots per box.
    """
    (ends, values, _, x, slope, start), n = work, boxes.shape[1]
    rows, axis, arcs, tolerance = axis == 2, min(axis, 1), 2 * n, site.tolerance
    for i in range(n):
        low = high = boxes[axis, i]
        if not site.fixed[i]:
            low, high = span(site.rooms, i, axis, boxes[axis, i], boxes[2 + axis, i])
        at = start[i] = min(max(boxes[axis, i], low), high)
        add_bounds(ends, values, i, n, max(low, at - reach), min(high, at + reach))
        slope[i] = hold
        if hold:
            arcs = add_arc(ends, values, arcs, n, i, at, 2 * hold)
    along, across, halves, others = boxes[axis], boxes[1 - axis], boxes[2 + axis], boxes[3 - axis]
    for i in range(n):
        weights, at, beside, other = site.weights[i], start[i], across[i], others[i] + rows * 1e300
        for j in range(0 if hold else i):
            weight, offset = weights[j], at - start[j]
            kink, force, bend = 0.0, weight, weight
            if site.euclidean:
                # The secants to either side lie above the curve, and meet it where the pair stands.
                aside, ahead, back = beside - across[j], offset + reach, offset - reach
                square = aside * aside
                now, more = np.sqrt(offset * offset + square), np.sqrt(ahead * ahead + square)
                less = np.sqrt(back * back + square)
                kink, bend = abs(offset), weight * (more + less - 2 * now) / reach / 2
                force = weight * abs(more - less) / reach / 2 + max(bend, 0.0)
            tail, head = (i, j) if offset < 0 else (j, i)
            slope[head] += force
            slope[tail] -= force
            # Writing an arc that is then not counted is faster than a branch.
            add_arc(ends, values, arcs, tail, head, kink, 2 * bend)
            arcs += (bend > 0) & (abs(offset) - kink < 2 * reach) & (arcs < MOST_KINKS)
        for j in range(i):
            shared = other + others[j] - abs(beside - across[j])
            if shared > tolerance:
                tail, head = (i, j) if along[i] < along[j] else (j, i)
                gap, apart = halves[i] + halves[j], along[head] - along[tail]
                if rows and apart <= tolerance:
                    gap, arcs = 0.0, add_arc(ends, values, arcs, head, tail, 0.0, 2 * price)
                near = start[head] - start[tail] - gap < 2 * reach
                if near & (gap - apart <= shared) & (not (site.fixed[i] & site.fixed[j])):
                    arcs = add_arc(ends, values, arcs, tail, head, gap, price * (1 + rows))
    minimise(work, n, _limit_arcs(site, boxes, axis, price / 2, work, arcs), tolerance / 4)
    for k in range(len(site.loose)):
        boxes[axis, site.loose[k]] = x[site.loose[k]]


@bare_kernel
def _limit_arcs(site: Site, boxes: Array, axis: int, price: float, work: Work, arcs: int) -> int:
    """Arcs for the part of each limit that the other axis leaves to this one."""
    for k in range(len(site.limits)):
        i, j = int(site.limits[k, FIRST]), int(site.limits[k, SECOND])
        tail, head = (i, j) if boxes[axis, i] < boxes[axis, j] else (j, i)
        other = abs(boxes[1 - axis, i] - boxes[1 - axis, j])
        for arc in range(3):
            limit = site.limits[k, MOST if arc else LEAST]
            left = max(limit - other, 0.0)
            if site.euclidean:
                left = np.sqrt(left * (limit + other))
            if left < np.inf and (arc or left):
                arcs = add_arc(
                    work.ends, work.values, arcs, tail, head, -left if arc else left, price
                )
            tail, head = head, tail
    return arcs


@bare_kernel
def centre(site: Site, boxes: Array) -> None:
    """Shift the whole layout to the middle of the room it has, which leaves its cost as it is."""
    n = boxes.shape[1]
    for axis in range(2 if len(site.loose) == n else 0):
        back = ahead = np.inf
        for i in range(n):
            low, high = span(site.rooms, i, axis, boxes[axis, i], boxes[2 + axis, i])
            back, ahead = min(back, boxes[axis, i] - low), min(ahead, high - boxes[axis, i])
        for i in range(n):
            boxes[axis, i] += (ahead - back) / 2


def settled(site: Site, boxes: Array, axes: tuple[int, ...], far: bool, meter: Meter) -> Array:
    """Boxes in the same relative positions, after slides along `axes` for as long as those help.

    They may move `far`, or else by about their size in each slide, which is quicker for many.
    """
    n, unit = len(site.fixed), site.pull * site.side
    work, price, least = workspace(n, 3 * len(site.limits)), 10 * n * site.pull, np.inf
    boxes, reach = boxes.copy(), site.side * min(1.0, 500 / n)
    if far:
        reach += np.ptp(site.bands) if site.spread else 2 * np.ptp(boxes[:2], axis=1).max()
    for _ in range(EUCLIDEAN_ROUNDS if site.euclidean else ROUNDS if len(axes) > 1 else 1):
        if meter.expired():
            break
        trial = boxes.copy()
        for axis in axes:
            if not meter.expired():
                slide(site, trial, axis, float(reach), price, 0.0, work)
        conflict, cost = marks_of(site, trial)
        total = cost + price * conflict
        if total < least - 1e-9 * unit:
            boxes, least = trial, total
        elif site.euclidean and reach > 1e-5 * site.side:
            reach /= 4
        else:
            break
    centre(site, boxes)
    return boxes
