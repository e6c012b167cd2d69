"""Quality of fronts, on the scale of the reference front."""

from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np

from flp_problems.core.arrays import Array
from runners.run.selection import ranks_beyond_rounding

REFERENCE_POINT = 1.1


class FrontQuality(NamedTuple):
    """A hypervolume and an IGD+ for each front, and the reference front with its hypervolume.

    `point` is the reference point, in the objectives' own units.
    """

    hypervolumes: Array
    igd_plus: Array
    reference: Array
    reference_volume: float
    point: Array | None = None


def measure_fronts(
    fronts: Sequence[Array], known: Array | None, point: Array | None = None
) -> FrontQuality:
    """Scale each objective so that the reference front spans 0 to 1, and measure there.

    Without a known front, the reference is the non-dominated part of all fronts together. An empty
    front has no volume and no IGD+.
    """
    reference = nondominated(np.vstack(fronts) if known is None else known)
    if not len(reference):
        return FrontQuality(np.zeros(len(fronts)), np.full(len(fronts), np.nan), reference, np.nan)
    least, spread = reference.min(axis=0), np.ptp(reference, axis=0)
    # Where the reference is constant up to rounding, its own size is the only scale there is.
    size = np.where(np.abs(least) > 1e-9, np.abs(least), 1)
    spread = np.where(spread > 1e-9 * size, spread, size)
    corner = np.full(len(least), REFERENCE_POINT) if point is None else (point - least) / spread
    goal, *scaled = ((front - least) / spread for front in (reference, *fronts))
    return FrontQuality(
        np.array([_hypervolume(front, corner) for front in scaled]),
        np.array([moocore.igd_plus(f, ref=goal) if len(f) else np.nan for f in scaled]),
        reference,
        _hypervolume(goal, corner),
        least + corner * spread,
    )


def _hypervolume(front: Array, corner: Array) -> float:
    inside = front[(front < corner).all(axis=1)]
    return moocore.hypervolume(inside, ref=corner) if len(inside) else 0.0


def nondominated(points: Array) -> Array:
    """The distinct points that no other beats. Values that differ by rounding alone are equal."""
    if not len(points):
        return points
    points = np.unique(points, axis=0)
    order = np.column_stack([ranks_beyond_rounding(column) for column in points.T])
    return points[moocore.is_nondominated(order)]
