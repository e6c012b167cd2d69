"""Runs kernels on batches in pieces small enough for a time limit and Ctrl-C to be noticed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter

PAIRS_PER_CALL = 400_000
# About what a slide, a repacking or a few pricings take. Those steps cannot be cut short.
SECONDS_PER_PAIR = 1.6e-8


def step_seconds(facilities: int) -> float:
    """A rough time for one step that passes over all pairs of facilities."""
    return SECONDS_PER_PAIR * facilities**2 / 2


@contextmanager
def sparing(meter: Meter, seconds: float) -> Iterator[None]:
    """Bring any time limit forward for a while, so that `seconds` are left for what follows."""
    limit = meter.limit
    meter.limit -= seconds if limit < math.inf else 0
    try:
        yield
    finally:
        meter.limit = limit


def pieces(items: Array, size: float, meter: Meter) -> Iterator[Array]:
    """Views of `items`, `size` at a time, until time is up. The first is always given."""
    step = max(1, int(size))
    for first in range(0, len(items), step):
        if first and meter.expired():
            return
        yield items[first : first + step]


def rows_of(genomes: Array, meter: Meter) -> Iterator[Array]:
    """`pieces` for a kernel that passes over each genome's pairs a few dozen times."""
    return pieces(genomes, PAIRS_PER_CALL / (genomes.shape[1] / 3) ** 2, meter)


def working_copy(genomes: Array) -> Array:
    """A copy of the one type that the kernels are compiled for."""
    return np.array(genomes, np.float64, order="C")
