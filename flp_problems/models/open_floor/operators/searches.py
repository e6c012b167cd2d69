"""Drives the two compiled searches, in calls short enough for a time limit to hold."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces
from flp_problems.geometry import sliding
from flp_problems.geometry.boxes import marks_of, store, unpack
from flp_problems.geometry.network import workspace
from flp_problems.geometry.site import Site
from flp_problems.models.open_floor.cost import scores
from flp_problems.models.open_floor.kernels import search, soft

# Each row: a temperature, the share of a box that may be covered, and the step of its pressure.
SCHEDULE = np.ascontiguousarray(np.geomspace([0.13, 0.3, 1.04], [0.03, 0.005, 1.04], 200))
SQUEEZE = np.tile([0.03, 0.002, 1.1], (5, 1))
MOST_SQUEEZES = 20
SOFT_PAIRS_PER_CALL, HARD_PAIRS_PER_CALL = 20_000_000, 1_000_000


def genome_of(site: Site, boxes: Array) -> Array:
    """The genome of boxes."""
    genome = np.empty(3 * len(site.fixed))
    store(site, boxes, genome)
    return genome


def settled(site: Site, boxes: Array, meter: Meter) -> Array:
    """Boxes in the same relative positions, at their best coordinates."""
    return sliding.settled(site, boxes, (0, 1), len(site.fixed) <= 30, meter)


def annealed(
    site: Site, genome: Array, first_stage: int, sweeps: float, rng: Generator, meter: Meter
) -> Array:
    """A genome after soft annealing, with `sweeps` moves per box in each stage.

    The boxes are then squeezed until they can settle without overlap, or that looks hopeless.
    """
    n, state = len(site.fixed), stream(rng)
    if not len(site.loose) or meter.expired():
        return genome
    boxes, pairs = unpack(site, genome), n + 100 + 10 * len(site.limits)
    trials = max(1, int(min(sweeps * len(site.loose), SOFT_PAIRS_PER_CALL / pairs)))
    pressure = np.full((2, n), 0.5 * 20 ** (first_stage / len(SCHEDULE)))
    stages_per_call = min(50, SOFT_PAIRS_PER_CALL / ((trials + n) * pairs))

    def follow(schedule: Array) -> None:
        for stages in pieces(schedule, stages_per_call, meter):
            soft.anneal(site, boxes, pressure, stages, trials, state)
            meter.moves += trials * len(stages)
            sliding.centre(site, boxes)

    follow(SCHEDULE[first_stage:])
    best = settled(site, boxes, meter)
    for _ in range(MOST_SQUEEZES):
        if not marks_of(site, best)[0] or meter.expired():
            break
        follow(SQUEEZE)
        best = min(best, settled(site, boxes, meter), key=lambda b: marks_of(site, b)[0])
    return genome_of(site, best)


def rearranged(site: Site, genome: Array, trials: int, rng: Generator, meter: Meter) -> Array:
    """The best genome met in `trials` moves, each followed by the linear program."""
    n, state = len(site.fixed), stream(rng)
    if not len(site.loose) or meter.expired():
        return genome
    given = unpack(site, genome)
    layouts, work = np.array([settled(site, given, meter)] * 3), workspace(n, 3 * len(site.limits))
    temperatures = min(0.07, 1 / n) * 0.3 ** (np.arange(trials) / trials)
    per_call = HARD_PAIRS_PER_CALL / ((n + 20) ** 2 + 30 * len(site.limits))
    for some in pieces(temperatures, per_call, meter) if not meter.expired() else ():
        search.rearrange(site, layouts, some, work, state)
        meter.moves += len(some)
    choices = [genome_of(site, b) for b in (settled(site, layouts[1], meter), layouts[1], given)]
    costs, violations = scores(site, np.array(choices))
    return choices[np.lexsort((costs[:, 0], violations))[0]]
