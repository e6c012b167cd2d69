"""The flow and closeness charts, each of which makes one objective."""

from functools import cached_property

import numpy as np

from flp_problems.core.arrays import Array, frozen, pair_weights
from flp_problems.core.schema import require_size
from flp_problems.rules.schema import FlowInstance

OBJECTIVES = {"flow": "cost", "closeness": "closeness"}


class Charts:
    """`matrices[k]` weighs the distance of each ordered pair in the objective `names[k]`.

    Closeness weights may be negative, and so may that objective.
    """

    def __init__(self, data: FlowInstance) -> None:
        count = len(data.facilities)
        given = {key: chart for key in OBJECTIVES if (chart := getattr(data, key)) is not None}
        for key, chart in given.items():
            require_size(chart, count, key)
        self.names = tuple(OBJECTIVES[key] for key in given)
        self.matrices: tuple[Array, ...] = tuple(given.values())
        self.flow: Array = frozen(np.zeros((count, count))) if data.flow is None else data.flow

    @cached_property
    def weights(self) -> Array:
        """The charts stacked, with both directions added and a zero diagonal."""
        each = [pair_weights(matrix) for matrix in self.matrices]
        return each[0][None] if len(each) == 1 else frozen(each)

    @cached_property
    def sizes(self) -> Array:
        """The sum of each chart's magnitudes, or 1. Objectives over these are comparable."""
        # Row by row, since a copy of a large chart would hold up the search that asks first.
        return frozen([sum(np.abs(row).sum() for row in chart) or 1 for chart in self.matrices])
