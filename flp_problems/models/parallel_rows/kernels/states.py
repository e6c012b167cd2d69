"""One step of the dynamic program that fills the rows from left to right.

A step puts a facility at the end of the shortest row. What the rest will cost depends only on the
set that is placed, on how far each row sticks out beyond the shortest, and on the facilities that
stick out, so states that agree in those are merged. Facilities are numbered along a good single
row, and a state is judged by finishing it in that order as if the facilities were a fluid.

A facility's balance is its flow to those that start before it, less its flow to the others.
"""

from typing import NamedTuple

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel
from flp_problems.models.parallel_rows.kernels.moves import copy

# The columns of a state. COST takes the unplaced facilities to stand at the end of the shortest
# row, CUT is the flow to them, and REST is their cost as a single row. PARENT to DELAY record the
# step. FIRST is the first unplaced facility, and bit k of MASK is set if FIRST + k is placed. From
# ENDS on, each row has its end and the facility whose centre sticks out, shortest row first.
GUESS, COST, CUT, REST, PARENT, FACILITY, SKIPPED, DELAY, FIRST, MASK, ENDS = range(11)
MASK_BITS = 52
CLOSED = 1e300
# Ends that differ by this share of the shortest span are the same but for rounding.
SAME = 1e-14


class Line(NamedTuple):
    """The facilities in their given order, and the steps that are allowed.

    `left[i, k]` is the balance of i once the first k are placed. A step takes one of the first
    `window` unplaced facilities. It may leave a gap of some `tick`s, and may skip up to `skips`
    short rows, which are then closed.
    """

    weights: Array
    spans: Array
    left: Array
    shortest: float
    window: int
    tick: float
    skips: int


class Brood(NamedTuple):
    """The `children` of a step, a hash `table` of them, and a max-`heap` of the least guesses.

    `child` and the four rows of `work`, each as long as the window, are scratch.
    """

    children: Array
    table: Array
    heap: Array
    child: Array
    work: Array


@bare_kernel
def expand(line: Line, states: Array, start: int, stop: int, brood: Brood, count: int) -> int:
    """Add to `count` children those of some states that may be among the best. O(window²) each."""
    weights, spans, child, work = line.weights, line.spans, brood.child, brood.work
    free, balance, chained, middle = work[0], work[1], work[2], work[3]
    for parent in range(start, stop):
        state = states[parent]
        choices = _unplaced(line, int(state[FIRST]), int(state[MASK]), free, balance)
        edge = force = mass = 0.0
        for a in range(choices):
            j = int(free[a])
            chained[a], middle[a], edge = balance[a], edge + spans[j] / 2, edge + spans[j]
            for b in range(a):
                chained[a] += 2 * weights[j, int(free[b])]
            force, mass = force + (choices - a) * chained[a], mass + (choices - a) * spans[j]
        beyond = state[CUT]
        for a in range(choices):
            j, passing, beyond = int(free[a]), 0.0, beyond - chained[a]
            for b in range(a):
                passing += 2 * weights[j, int(free[b])] * middle[b]
            child[REST] = state[REST] + passing - chained[a] * middle[a] - spans[j] * beyond
            child[CUT], child[PARENT], child[FACILITY] = state[CUT] - balance[a], parent, j
            first, mask = int(state[FIRST]), int(state[MASK]) | 1 << (j - int(state[FIRST]))
            while mask & 1:
                first, mask = first + 1, mask >> 1
            child[FIRST], child[MASK] = first, mask
            for skipped in range(line.skips + 1):
                ticks = 0
                while state[ENDS + 2 * skipped] < CLOSED and count < len(brood.children):
                    _append(line, state, child, balance[a], skipped, ticks * line.tick)
                    child[GUESS] = _guess(line, child, force / mass)
                    if child[GUESS] >= brood.heap[0]:
                        break
                    count, ticks = _keep(brood, count, line.shortest), ticks + 1
                    if not line.tick or (ticks - 0.5) * line.tick > state[-2]:
                        break
    return count


@bare_kernel
def _unplaced(line: Line, first: int, mask: int, free: Array, balance: Array) -> int:
    """List the facilities that may come next, and the balance that each would have."""
    choices = 0
    for k in range(min(MASK_BITS, len(line.spans) - first)):
        if choices == line.window:
            break
        if not mask >> k & 1:
            free[choices], balance[choices] = first + k, line.left[first + k, first]
            choices += 1
    while mask:
        if mask & 1:
            for a in range(choices):
                balance[a] += 2 * line.weights[first, int(free[a])]
        first, mask = first + 1, mask >> 1
    return choices


@bare_kernel
def _append(
    line: Line, state: Array, child: Array, balance: float, skipped: int, delay: float
) -> None:
    """Put the child's facility at the end of a row, and write its cost and its ends. O(rows)."""
    j, start = int(child[FACILITY]), state[ENDS + 2 * skipped] + delay
    centre, end = start + line.spans[j] / 2, start + line.spans[j]
    cost, at = state[COST] + balance * centre, ENDS
    for k in range(ENDS + 2 * skipped + 2, len(state), 2):
        other, last = max(state[k], start), int(state[k + 1])
        if last >= 0:
            # A long facility that started earlier may yet have its centre further on.
            cost += 2 * line.weights[j, last] * max(0.0, state[k] - line.spans[last] / 2 - centre)
        if other <= end:
            child[at], child[at + 1], at = other, last, at + 2
        else:
            child[k - 2 * skipped], child[k - 2 * skipped + 1] = other, last
    child[at], child[at + 1] = end, j
    origin = child[ENDS]
    for k in range(ENDS, len(state), 2):
        child[k] = child[k] - origin if k < len(state) - 2 * skipped else CLOSED
        if child[k] == CLOSED or 2 * child[k] <= line.spans[int(child[k + 1])] + line.shortest:
            child[k + 1] = -1
    child[COST], child[SKIPPED], child[DELAY] = cost + child[CUT] * origin, skipped, delay


@bare_kernel
def _guess(line: Line, child: Array, pull: float) -> float:
    """The cost with the rest poured in. O(rows).

    Level rows would cost the rest's single row over their number. Uneven ones take the next
    facilities, whose balance per unit length is `pull`, earlier.
    """
    if child[FIRST] == len(line.spans):
        return child[COST]
    rows, total, squares = 1, 0.0, 0.0
    for k in range(ENDS + 2, len(child), 2):
        if child[k] < CLOSED:
            rows, total, squares = rows + 1, total + child[k], squares + child[k] ** 2
    level = (child[REST] + child[CUT] * total) / rows
    return child[COST] + level - pull * (squares - total**2 / rows) / 2


@bare_kernel
def _keep(brood: Brood, count: int, unit: float) -> int:
    """Add the child, or let it replace a dearer twin. Returns the new count."""
    children, table, heap, child, _ = brood
    code = int(child[FIRST]) * 7919 + int(child[MASK])
    for k in range(ENDS + 2, len(child), 2):
        end = int(min(child[k] / unit, 1e9) * 1e6 + 0.37)
        code = code * 1_000_003 + end * 31 + int(child[k + 1])
    slot = (code * -7046029254386353131 >> 32) & (len(table) - 1)
    while table[slot]:
        twin, same = children[table[slot] - 1], True
        for k in range(FIRST, len(child)):
            is_end = k >= ENDS and (k - ENDS) % 2 == 0
            same &= abs(twin[k] - child[k]) <= SAME * unit * is_end
        if same:
            if child[COST] < twin[COST]:
                copy(child, twin)
            return count
        slot = (slot + 1) & (len(table) - 1)
    copy(child, children[count])
    table[slot] = count + 1
    _replace_top(heap, child[GUESS])
    return count + 1


@bare_kernel
def _replace_top(heap: Array, value: float) -> None:
    """Put a value in place of the heap's greatest. O(log width)."""
    at = 0
    while 2 * at + 1 < len(heap):
        below = 2 * at + 1
        if below + 1 < len(heap) and heap[below + 1] > heap[below]:
            below += 1
        if heap[below] <= value:
            break
        heap[at] = heap[below]
        at = below
    heap[at] = value
