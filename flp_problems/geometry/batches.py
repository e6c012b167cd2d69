"""Sizes the calls of kernels on boxes, so that a time limit and Ctrl-C are noticed."""

from collections.abc import Iterator

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter, pieces

PAIRS_PER_CALL = 400_000
# About what a slide, a repacking or a few pricings take. Those steps cannot be cut short.
SECONDS_PER_PAIR = 1.6e-8


def step_seconds(facilities: int) -> float:
    """A rough time for one step that passes over all pairs of facilities."""
    return SECONDS_PER_PAIR * facilities**2 / 2


def rows_of(genomes: Array, meter: Meter) -> Iterator[Array]:
    """`pieces` for a kernel that passes over each genome's pairs a few dozen times."""
    return pieces(genomes, PAIRS_PER_CALL / (genomes.shape[1] / 3) ** 2, meter)


def working_copy(genomes: Array) -> Array:
    """A copy of the one type that the kernels are compiled for."""
    return np.array(genomes, np.float64, order="C")
