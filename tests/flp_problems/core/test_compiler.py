"""Each shortcut of the lean compiler, against the same function run by Python."""

import sys
from typing import NamedTuple

import numpy as np
import pytest
from numba.core.runtime import _nrt_python, rtsys

from flp_problems.core.compiled import kernel


class Pair(NamedTuple):
    left: np.ndarray
    right: np.ndarray


@kernel
def shuffled(cube, flags, places):
    total = cube[-1, 0, -2] + cube[0][1, 1]
    for k in range(len(places)):
        i, j, last = places[k, 0], places[k, 1], np.uint64(places[k, 2])
        cube[i, j, last], flags[i] = k, cube[j, i, last] > 0.5
        total += cube[j, i, -1] * flags[j]
    return total


@pytest.mark.parametrize("order", "CF")
def test_elements_are_those_of_numpy_also_from_the_end(order):
    rng = np.random.default_rng(1)
    ours, flags = np.array(rng.random((3, 4, 5)), order=order), np.zeros(4, bool)
    places = rng.integers([-3, -3, 0], [3, 3, 5], (60, 3), np.int32)
    theirs, their_flags = ours.copy(), flags.copy()
    assert shuffled(ours, flags, places) == shuffled.py_func(theirs, their_flags, places)
    assert (ours == theirs).all() and (flags == their_flags).all()


@kernel
def numbers(low, high, x):
    total = 0
    for i in range(low, high):
        for j in range(i):
            total += i * j % 7 - i // -2
    for i in range(high, low, -2):
        total ^= i << 1
    return total, min(low, x), max(low, 2, high), int(x), int(x > 0), max(0.0, x) ** 2


@pytest.mark.parametrize("case", [(0, 0, 0.0), (5, 2, -2.7), (-4, 9, 3.9), (3, 4, 3.0)])
def test_ranges_and_arithmetic_are_pythons(case):
    assert numbers(*case) == numbers.py_func(*case)


@kernel
def chosen(pair, turns):
    """Variables that hold an argument at one time, and a new array at another."""
    (current, other), kept = pair, pair.right
    for turn in range(turns):
        if turn % 3 == 1:
            other = np.zeros(len(current))
            other[0] = current[0] + kept[0]
        current, other = other, current
    return current


@kernel
def first_of_chosen(pair, turns):
    return chosen(pair, turns)[0]


@pytest.mark.parametrize("turns", range(6))
def test_an_array_lives_exactly_as_long_as_it_is_used(turns):
    pair = Pair(np.array([1.0, 2.0]), np.array([3.0, 4.0]))
    expected = chosen.py_func(pair, turns).tolist()
    chosen(pair, turns), first_of_chosen(pair, turns)
    references = list(map(sys.getrefcount, pair))
    _nrt_python.memsys_enable_stats()
    try:
        before = rtsys.get_allocation_stats()
        assert chosen(pair, turns).tolist() == expected
        assert first_of_chosen(pair, turns) == expected[0]
        after = rtsys.get_allocation_stats()
    finally:
        _nrt_python.memsys_disable_stats()
    assert after.alloc - before.alloc == after.free - before.free > 0
    assert list(map(sys.getrefcount, pair)) == references


@kernel
def room_for(count):
    space = np.zeros(count)
    return space[count // 2]


def test_a_kernel_that_returns_no_array_still_reports_a_lack_of_memory():
    with pytest.raises(MemoryError):
        room_for(2**55)
