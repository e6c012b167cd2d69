"""Allahyari and Azab's operators (section 4.2)."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array, frozen
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces, sparing
from flp_problems.core.operators import Operator, batched
from flp_problems.geometry.batches import working_copy
from flp_problems.geometry.boxes import store, unpack, violation_of
from flp_problems.geometry.operators import changed, mutation
from flp_problems.geometry.site import Site
from flp_problems.models.open_floor.cost import OpenFloorPricing
from flp_problems.models.open_floor.kernels import paper as kernels
from flp_problems.models.open_floor.operators.basic import made_feasible
from flp_problems.models.open_floor.operators.searches import genome_of

MOST_TRIES = 200
GATHERING_MOVES = 3
# The signs of x and y in the four quadrants.
QUADRANTS = np.array([[1.0, -1, -1, 1], [1, 1, -1, -1]])


def _constructed(site: Site, area: Site, moves: int, rng: Generator, meter: Meter) -> Array:
    """The boxes of one run of Figure 5 in `area`, after `moves` moves, taken onto the site."""
    loose, count, n = rng.permutation(site.loose.copy()), len(site.loose), len(site.fixed)
    order, rays = np.append(np.flatnonzero(site.fixed), loose), np.arange(1, count + 1)
    boxes, quadrants = site.home.copy(), np.zeros((2, n))
    quadrants[:, loose] = QUADRANTS[:, (4 * rays - 1) // max(count, 1)]
    # Eq. 23. Rounding makes a ray along an axis lie exactly on it.
    ways = np.array([f(2 * np.pi * rays / max(count, 1)) for f in (np.cos, np.sin)]).round(15)
    low, high = area.bands[:, :1, 0], area.bands[:, -1:, 1]
    to_wall = 1 / (np.abs(ways) / ((high - low) / 2)).max(axis=0)
    radii = rng.random(count) * np.maximum(0, to_wall - 2 * np.hypot(*boxes[2:, loose]))
    boxes[:2, loose] = (low + high) / 2 + radii * ways

    def place(where: Site) -> None:
        moved = np.zeros(n, np.bool_)
        for turns in pieces(np.arange(n - count, n), 300_000 / n**2, meter):
            kernels.place(where, boxes, quadrants, order, moved, turns)

    place(area)
    if moves:
        genomes = genome_of(site, boxes)[None]
        for _ in pieces(np.arange(moves), 1, meter):
            kernels.mutate(area, genomes, kernels.MOVE, stream(rng))
        boxes = unpack(site, genomes[0])
    if area is not site:
        place(site)
    return boxes


def _doubled(site: Site) -> Site:
    """A floor of twice the area round the same centre, with no aisles and no zones."""
    ends = np.stack([site.bands[:, :1, 0], site.bands[:, -1:, 1]], axis=2)
    middle = ends.mean(axis=2, keepdims=True)
    bands = frozen(middle + (ends - middle) * 2**0.5)
    return site._replace(bands=bands, rooms=frozen([bands] * len(site.fixed)))


def _construction(doubled: bool, gathering: int, packing: bool) -> Operator:
    """A sampler that repeats the construction until it is feasible, or `MOST_TRIES` have failed.

    It then returns the least infeasible layout. With `packing` it has one try and a quarter of
    the time, and then turns to the default sampler's means, which are not the paper's.
    """

    def construct(count: int, tries: int, rng: Generator, site: Site, meter: Meter) -> Array:
        area, genomes = _doubled(site) if doubled else site, np.empty((count, 3 * len(site.fixed)))
        for row, genome in enumerate(genomes):
            if row and meter.expired():
                genomes[row:] = genomes[0]
                break
            least = np.inf
            for _ in range(tries):
                boxes = _constructed(site, area, gathering * len(site.loose), rng, meter)
                if (violation := violation_of(site, boxes)) < least:
                    least = violation
                    store(site, boxes, genome)
                if not least or meter.expired():
                    break
            tries = 1 if least else tries
        return genomes

    @batched
    def sample(count: int, rng: Generator, problem: OpenFloorPricing, meter: Meter) -> Array:
        if not packing:
            return construct(count, MOST_TRIES, rng, problem.site, meter)
        with sparing(meter, 0.75 * meter.remaining):
            genomes = construct(count, 1, rng, problem.site, meter)
        return made_feasible(genomes, rng, problem, meter)

    return sample


CONSTRUCTIONS = {
    name + "-or-packed" * packing: _construction(doubled, gathering, packing)
    for packing in (False, True)
    for name, doubled, gathering in (
        ("radial", False, 0),
        ("doubled", True, 0),
        ("gathered", True, GATHERING_MOVES),
    )
}
move_mutation = mutation(kernels.mutate, kernels.MOVE)
free_zone_swap = mutation(kernels.mutate, kernels.SWAP)
move_or_swap = mutation(kernels.mutate, kernels.EITHER)


@batched
def overlap_repair(
    genomes: Array, rng: Generator, problem: OpenFloorPricing, meter: Meter
) -> Array:
    """The before-aisle repair, then the construction's repairs of overlap."""
    return changed(genomes, lambda some: kernels.repair(problem.site, some, True), meter)


@batched
def before_aisle_repair(genomes: Array, rng: Generator, problem: OpenFloorPricing) -> Array:
    """Move each facility that crosses an aisle or a wall to just before it."""
    repaired = working_copy(genomes)
    kernels.repair(problem.site, repaired, False)
    return repaired
