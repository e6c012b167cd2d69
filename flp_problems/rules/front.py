"""The search for the front of cost against closeness, with a local search for one objective."""

from typing import Any

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.meter import Meter
from flp_problems.core.recipe import Recipe
from flp_problems.rules.charts import Charts

# No weighted sum is least in a dent of the front, so some children must stay as they were bred.
LEFT_ALONE = 0.5
# Shares are drawn this far beyond 0 and 1 and clipped, so that each end gets searches of its own.
OVERSHOOT = 0.1
TIE_BREAK = 1e-6
ROWS_AT_ONCE = 256


def draw_shares(charts: Charts, rng: Generator, left_alone: float = LEFT_ALONE) -> Array | None:
    """A positive factor per objective for one local search, or None to skip that search.

    With one objective it is 1, and no random number is drawn.
    """
    if len(charts.names) == 1:
        return np.ones(1)
    if rng.random() < left_alone:
        return None
    share = min(max(rng.uniform(-OVERSHOOT, 1 + OVERSHOOT), TIE_BREAK), 1 - TIE_BREAK)
    return np.array([share, (1 - share) * charts.sizes[0] / charts.sizes[1]])


def blend(matrices: Any, shares: Array, meter: Meter | None = None) -> Array:
    """The weighted sum of one array per objective, which is left unfinished if the meter expires.

    It is read-only, as kernels expect of data.
    """
    if len(shares) == 1:
        return matrices[0]
    mixed = np.zeros(matrices[0].shape)
    for top in range(0, len(mixed), ROWS_AT_ONCE):
        if meter and meter.expired():
            break
        band = slice(top, top + ROWS_AT_ONCE)
        mixed[band] = shares[0] * matrices[0][band] + shares[1] * matrices[1][band]
    mixed.flags.writeable = False
    return mixed


def front_recipe(evaluations: int, seconds: float, **parameters: Any) -> Recipe:
    """`auto` for two objectives: NSGA-II, whose local search takes its aim from `draw_shares`."""
    usual = {"improve": True, "population": 100, "crossover_rate": 0.5, "mutation_rate": 1.0}
    return Recipe("pymoo-nsga2", usual | parameters, evaluations, seconds)
