"""Single swaps without a table: a step of annealing, and the repair of broken rules."""

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import bare_kernel, below, kernel, summing_kernel, uniform
from flp_problems.rules.amounts import Pairs, distance_excess

PATIENCE, NOISE = 30, 0.1


@kernel
def chosen_pair(count: int, size: int, u: float, v: float) -> tuple[int, int]:
    """One of the `count` facilities, and another or a spare location."""
    r = int(u * count)
    return r, (r + 1 + int(v * (size - 1))) % size


@summing_kernel
def swap_step(
    flows: Array,
    distances: Array,
    both_flow: Array,
    both_distance: Array,
    own_flow: Array,
    own_distance: Array,
    count: int,
    at: Array,
    u: float,
    v: float,
) -> float:
    """Make a swap and price it. O(n). The `Terms` come one by one, which is faster from Python."""
    r, s = chosen_pair(count, len(at), u, v)
    a, b = at[r], at[s]
    change = both_flow[r, s] * both_distance[a, b]
    change += (own_flow[r] - own_flow[s]) * (own_distance[b] - own_distance[a])
    for t in range(len(flows)):
        for k in range(count):
            there = np.uint64(at[k])
            shift = distances[t, b, there] - distances[t, a, there]
            change += (flows[t, r, k] - flows[t, s, k]) * shift
    at[r], at[s] = b, a
    return float(change)


@bare_kernel
def broken(pairs: Pairs, off: Array, distance: Array, at: Array, i: int) -> int:
    """How many of one facility's rules are broken. A spare location has none."""
    if i >= len(off):
        return 0
    count = int(off[i, at[i]] > 0)
    for k in range(pairs.starts[i], pairs.starts[i + 1]):
        rule = pairs.of[k]
        a, b = at[pairs.first[rule]], at[pairs.second[rule]]
        excess = distance_excess(
            pairs.kind[rule], pairs.limit[rule], distance[a, b], distance[b, a]
        )
        count += excess > 0
    return count


@bare_kernel
def more_broken(pairs: Pairs, off: Array, distance: Array, at: Array, r: int, s: int) -> int:
    """How many more rules a swap would break. One between the two themselves cannot change."""
    change = 0
    for sign in (-1, 1):
        change += sign * (broken(pairs, off, distance, at, r) + broken(pairs, off, distance, at, s))
        at[r], at[s] = at[s], at[r]
    return change


@bare_kernel
def step_keeps_rules(
    pairs: Pairs, off: Array, distance: Array, at: Array, u: float, v: float
) -> bool:
    """Whether `swap_step` would leave a feasible assignment feasible."""
    r, s = chosen_pair(len(off), len(at), u, v)
    return more_broken(pairs, off, distance, at, r, s) <= 0


@kernel
def mend(
    pairs: Pairs, off: Array, distance: Array, genomes: Array, most: int, state: Array
) -> bool:
    """Give one offender after another its best swap, while that helps. O(n) per swap and rule.

    Returns whether a genome that had gained was cut short, after `most` swaps.
    """
    count, size, unfinished = len(off), genomes.shape[1], False
    for best in genomes:
        at, level, least, idle = best.copy(), 0, 0, 0
        r, innocent, left = below(state, count), 0, most
        while innocent < count and idle < PATIENCE and size > 1 and left:
            r, innocent = (r + 1) % count, innocent + 1
            if broken(pairs, off, distance, at, r):
                s, change = _least_breaking(pairs, off, distance, at, r, state)
                at[r], at[s] = at[s], at[r]
                level, idle, innocent, left = level + change, idle + 1, 0, left - 1
                if level < least:
                    least, idle = level, 0
                    for i in range(size):
                        best[i] = at[i]
        unfinished |= not left and least < 0
    return unfinished


@bare_kernel
def _least_breaking(
    pairs: Pairs, off: Array, distance: Array, at: Array, r: int, state: Array
) -> tuple[int, int]:
    """A partner for r and the change it brings: now and then any, which leaves dead ends."""
    first, best, least = below(state, len(at) - 1), -1, 0
    for k in range(1 if uniform(state) < NOISE else len(at) - 1):
        s = (r + 1 + (first + k) % (len(at) - 1)) % len(at)
        change = more_broken(pairs, off, distance, at, r, s)
        if best < 0 or change < least:
            best, least = s, change
    return best, least
