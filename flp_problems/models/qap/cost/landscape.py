"""What is measured of an instance's matrices to fit a search to them.

Files do not agree on which matrix comes first, so each measure is taken of both.
"""

from functools import cached_property

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.models.qap.cost.blocks import find_blocks
from flp_problems.models.qap.cost.terms import Terms

# Of a larger matrix, only so many evenly spaced rows and columns are measured.
MOST_FOR_ORDER, MOST_FOR_SPREAD = 300, 1000
# Limits on `order`, which cannot tell noise from a grid of fewer than `FEWEST_FOR_NOISE` places.
NOISE, STRUCTURE, FEWEST_FOR_NOISE = 1.35, 2.0, 25
FEW_PARTNERS = 6
DOMINANT = 2.0


class Landscape:
    """Each measure is taken when it is first needed."""

    def __init__(self, terms: Terms, may_flip: bool) -> None:
        self._terms, self._may_flip = terms, may_flip
        n, size = terms.facilities, len(terms.both_distance)
        self._matrices = terms.both_flow[:n, :n], terms.both_distance[:, :size]

    @cached_property
    def flipped(self) -> bool:
        """Whether to search with the matrices' roles exchanged: kernels skip zeros of flow."""
        flow, distance = self._matrices
        return bool(self._may_flip and np.count_nonzero(distance) < np.count_nonzero(flow))

    @cached_property
    def partners(self) -> float:
        """How many others a facility has flow with, on average."""
        flow = self._matrices[self.flipped]
        return float(np.count_nonzero(flow) / len(flow))

    @cached_property
    def order(self) -> tuple[float, float]:
        """For flow and distance, the largest eigenvalue over that of a matrix of like noise."""
        return _order(self._matrices[0]), _order(self._matrices[1])

    @property
    def is_noise(self) -> bool:
        """Whether neither matrix has more structure than independent entries would."""
        return self._terms.facilities >= FEWEST_FOR_NOISE and max(self.order) < NOISE

    @property
    def is_network(self) -> bool:
        """Whether flows are few, and distances give no hint of which way to move."""
        return self.partners <= FEW_PARTNERS and self.order[not self.flipped] < NOISE

    @cached_property
    def is_uneven(self) -> bool:
        """Whether a few entries dominate a matrix, by its standard deviation over its mean."""
        parts = (_sample(matrix, MOST_FOR_SPREAD) for matrix in self._matrices)
        return any(part.std() > DOMINANT * np.abs(part).mean() for part in parts)

    @cached_property
    def blocks(self) -> tuple[Array, Array] | None:
        """Blocks of facilities, and at least as many of locations, if all are of one size."""
        if min(self.order) < STRUCTURE:
            return None
        facilities, locations = map(find_blocks, self._matrices)
        sizes = [size for size in facilities if size in locations]
        return (facilities[min(sizes)], locations[min(sizes)]) if sizes else None


def _sample(matrix: Array, most: int) -> Array:
    step = -(-len(matrix) // most)
    return matrix[::step, ::step].astype(float)


def _order(matrix: Array) -> float:
    """Distances in a plane give about √n / 3; independent entries give 1, by Wigner's law."""
    part = _sample(matrix, MOST_FOR_ORDER)
    np.fill_diagonal(part, part.sum(axis=0) / max(1, len(part) - 1))
    part -= part.mean()
    noise = 2 * np.sqrt(len(part)) * part.std()
    return float(np.abs(np.linalg.eigvalsh(part)).max() / noise) if noise else 0.0
