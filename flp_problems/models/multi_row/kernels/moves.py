"""The moves that mutation and annealing make on rows."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, kernel, two_below, uniform
from flp_problems.geometry.boxes import turn
from flp_problems.geometry.site import Site
from flp_problems.models.multi_row.cost import unpack_rows
from flp_problems.models.multi_row.kernels.rows import PUSH, line_up, scratch, slot_at, store_rows

SWAP, INSERT, TURN, NUDGE, SHIFT, STRETCH, NEW_ROW, ANY, TURN_TWO = range(9)


@bare_kernel
def displace(
    site: Site, boxes: Array, slots: Array, kind: int, i: int, j: int, last: int, state: Array
) -> int:
    """Make a move from box i's row, and return the other slot it touches. `last` is the top slot.

    STRETCH reverses the stretch from i to j, or exchanges a stretch of their two rows.
    """
    own, other, own_y, other_y = slots[i], slots[j], boxes[1, i], boxes[1, j]
    turnable = site.turnable
    draw = 2 * uniform(state) - 1
    if kind == SWAP:
        boxes[0, i], boxes[0, j], slots[i], slots[j] = boxes[0, j], boxes[0, i], other, own
        boxes[1, i], boxes[1, j] = other_y, own_y
        for k in (i, j):
            if turnable[k] and uniform(state) < 0.35:
                turn(boxes, k)
    elif kind == INSERT:
        boxes[0, i], boxes[1, i], slots[i] = boxes[0, j] + draw * boxes[2, j], other_y, other
        if turnable[i] and uniform(state) < 0.35:
            turn(boxes, i)
    elif kind == NEW_ROW:
        other = slots[i] = min(max(other + (1 if draw > 0 else -1), 0), last)
        boxes[1, i] = other_y
    elif kind == STRETCH:
        low, high = min(boxes[0, i], boxes[0, j]), max(boxes[0, i], boxes[0, j])
        left = min(boxes[0, i] - boxes[2, i], boxes[0, j] - boxes[2, j])
        right = max(boxes[0, i] + boxes[2, i], boxes[0, j] + boxes[2, j])
        for k in range(len(slots)):
            if own == other:
                if slots[k] == own and low <= boxes[0, k] <= high:
                    boxes[0, k] = left + right - boxes[0, k]
            elif (slots[k] == own or slots[k] == other) and (
                draw > 0.4 or low <= boxes[0, k] <= high
            ):
                slots[k], boxes[1, k] = own + other - slots[k], own_y + other_y - boxes[1, k]
    else:
        other, step = own, 2 * boxes[2, i] * draw * abs(draw)
        if kind == TURN and turnable[i]:
            turn(boxes, i)
        elif kind == SHIFT and site.spread and uniform(state) < 0.5:
            # The row rises or falls alone, or with all rows on one side of it, or with all.
            first, final = own * (uniform(state) < 0.6), own if uniform(state) < 0.6 else last
            for k in range(len(slots)):
                boxes[1, k] += 2 * step if first <= slots[k] <= final else 0.0
        elif kind == SHIFT:
            for k in range(len(slots)):
                boxes[0, k] += step if slots[k] == own else 0.0
        else:
            boxes[0, i] += step
    return other


@bare_kernel
def tidy_rows(
    bands: Array,
    boxes: Array,
    slots: Array,
    touched: tuple[int, int],
    state: Array,
    work: tuple[Array, Array],
) -> None:
    """Line up the rows that a move touched. Each is closed up or only pushed apart, by chance."""
    for k in range(1 + (touched[0] != touched[1])):
        line_up(bands, boxes, slots, touched[k], max(PUSH, 2 * uniform(state) - 1), work)


@kernel
def mutate(site: Site, genomes: Array, kind: int, state: Array) -> None:
    """One move in each genome. TURN_TWO turns two boxes, or swaps them if neither can turn."""
    n = len(site.fixed)
    work = scratch(n)
    for row in range(len(genomes)):
        boxes, slots, sizes = unpack_rows(site, genomes[row])
        i, j = two_below(state, n)
        own, other, chosen = slots[i], slots[j], kind
        if kind == ANY:
            # Squaring favours the first kinds, which are the most useful.
            chosen = int(ANY * np.square(uniform(state)))
        if kind == TURN_TWO and (site.turnable[i] or site.turnable[j]):
            if site.turnable[i]:
                turn(boxes, i)
            if site.turnable[j] and i != j:
                turn(boxes, j)
        else:
            chosen = SWAP if chosen == TURN_TWO else chosen
            other = displace(site, boxes, slots, chosen, i, j, sizes.shape[1] - 1, state)
        tidy_rows(site.bands, boxes, slots, (own, other), state, work)
        store_rows(site, boxes, slots, genomes[row])


@kernel
def transpose(site: Site, genomes: Array, state: Array) -> None:
    """Deep's Figure 4: two boxes each exchange x with y, and length with width if they may."""
    for row in range(len(genomes)):
        boxes, slots, sizes = unpack_rows(site, genomes[row])
        pair = two_below(state, len(slots))
        for k in range(min(2, len(slots))):
            i = pair[k]
            if site.turnable[i]:
                turn(boxes, i)
            boxes[0, i], boxes[1, i] = boxes[1, i], boxes[0, i]
            slots[i] = slot_at(site, sizes, boxes[1, i], 2 * boxes[3, i])
        store_rows(site, boxes, slots, genomes[row])
