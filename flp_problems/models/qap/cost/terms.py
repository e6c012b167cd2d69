"""The matrices in the form, and the narrowest exact number type, that price a swap."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter

LANES = 8
CACHE_LINE = 64
BAND = 128


class Terms(NamedTuple):
    """The matrices without diagonals, with a row of zero flow for each spare location.

    The traffic between facility k at location a and i at b costs the sum over t of
    `flows[t, k, i] * distances[t, a, b]`. One t is enough if either matrix is symmetric. A matrix
    plus its transpose is `both_`, and its diagonal is `own_`. Rows are padded with zeros.
    """

    flows: Array
    distances: Array
    both_flow: Array
    both_distance: Array
    own_flow: Array
    own_distance: Array
    facilities: int

    def flipped(self) -> "Terms":
        """With no spare location, the same instance as one that gives each location a facility."""
        return Terms(*(self[k] for k in (1, 0, 3, 2, 5, 4, 6)))  # type: ignore[arg-type]


def split(flow: Array, distance: Array, dtype: DTypeLike, meter: Meter | None = None) -> Terms:
    """An instance as `Terms`, which are left unfinished if the meter expires."""
    flows, both_flow, own_flow = _forms(flow, len(distance), dtype, meter)
    distances, both_distance, own_distance = _forms(distance, len(distance), dtype, meter)
    if len(distances) == 1:
        flows = both_flow[None]
    elif len(flows) == 1:
        distances = both_distance[None]
    return Terms(flows, distances, both_flow, both_distance, own_flow, own_distance, len(flow))


def _forms(
    matrix: Array, size: int, dtype: DTypeLike, meter: Meter | None
) -> tuple[Array, Array, Array]:
    """A matrix with its transpose if that differs, the sum of the two, and its diagonal."""
    n, ways, both = len(matrix), rows((2, size, size), dtype), rows((size, size), dtype)
    own, symmetric = np.zeros(size, dtype), True
    own[:n] = matrix.diagonal()
    for top in range(0, n, BAND):
        if meter and meter.expired():
            return ways, both, own
        band = slice(top, min(n, top + BAND))
        for way, source in zip(ways, (matrix, matrix.T), strict=True):
            way[band, :n] = source[band]
            np.fill_diagonal(way[band, band], 0)
        np.add(ways[0, band], ways[1, band], out=both[band])
        symmetric = symmetric and np.array_equal(*ways[:, band])
    return ways[:1].copy() if symmetric else ways, both, own


def narrowest(flow: Array, distance: Array) -> DTypeLike:
    """32-bit integers if they hold every swap's price, and otherwise floats, exact up to 2^53.

    A swap's price is the difference between the costs of two facilities after and before it. By
    Cauchy and Schwarz, none of those four exceeds the longest row of flow times that of distance.
    """
    if not (is_whole(flow) and is_whole(distance)):
        return np.float64
    reach = 1.0
    for matrix in (flow, distance):
        across, down = (np.einsum(axes, matrix, matrix) for axes in ("ij,ij->i", "ij,ij->j"))
        reach *= max(1, np.sqrt((across + down).max()))
    return np.int32 if 4 * reach < 2**31 - 1 else np.float64


def is_whole(matrix: Array) -> bool:
    """Whether every entry is a whole number."""
    return np.array_equal(matrix, np.rint(matrix))


def rows(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros whose rows are padded to whole vectors, none of which straddles two cache lines."""
    shape = (*shape[:-1], shape[-1] + -shape[-1] % LANES)
    length = np.dtype(dtype).itemsize * math.prod(shape)
    memory = np.zeros(length + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + length].view(dtype).reshape(shape)
