"""The integrated cell formation, routing and layout problem."""

import math
from typing import Annotated, Self

import numpy as np
from pydantic import Field

from flp_problems.core.arrays import Layout
from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.schema import MOST_FACILITIES
from flp_problems.core.sketch import Sketch
from flp_problems.models.cell_formation import generator
from flp_problems.models.cell_formation.cost import assessment, plant
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.operators import CATALOGUE, DEFAULTS, capacity
from flp_problems.models.cell_formation.recipes import named


class CellFormation(CellPricing):
    """Choose each part's route, each machine's slot, and each cell's place and orientation."""

    model = "cell-formation"
    recipes = {
        "auto": named.auto,
        "paper": named.paper,
        "exact": named.exact,
        "lower-bound": named.lower_bound,
        "sequential": named.sequential,
        "centre-to-centre": named.centre_to_centre,
    }

    @classmethod
    def generate(
        cls,
        size: int,
        rng: np.random.Generator,
        *,
        parts: Annotated[int, Field(ge=1, le=MOST_FACILITIES)] | None = None,
        cells: Annotated[int, Field(ge=1, le=plant.MOST_CELLS)] | None = None,
        routes: Annotated[int, Field(ge=1, le=100)] = 3,
        slack: Annotated[float, Field(ge=0, le=1000)] = 0.2,
    ) -> Self:
        parts = parts or min(3 * size, MOST_FACILITIES)
        cells = cells or max(min(2, size), math.ceil(size / generator.MACHINES_PER_CELL))
        return cls(**generator.instance(size, rng, parts, cells, routes, slack))

    def _rehearse(self, rng: np.random.Generator) -> None:
        capacity.rehearse(self.routing)

    def operators(self) -> Operators:
        return DEFAULTS

    def catalogue(self) -> Catalogue:
        return {role: dict(named) for role, named in CATALOGUE.items()}

    def sketch(self, layout: Layout) -> Sketch:
        return assessment.sketch(self, layout)
