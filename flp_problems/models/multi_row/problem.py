"""The multi-row problem."""

from typing import Self

import numpy as np

from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.options import Rate
from flp_problems.geometry.generator import Clearance, Fill
from flp_problems.models.multi_row import generator, recipes
from flp_problems.models.multi_row.cost import MultiRowPricing
from flp_problems.models.multi_row.operators import CATALOGUE, DEFAULTS


class MultiRow(MultiRowPricing):
    """Place rectangles in rows."""

    model = "multi-row"
    recipes = {"auto": recipes.auto, "paper": recipes.paper, "exact": recipes.exact}

    @classmethod
    def generate(
        cls,
        size: int,
        rng: np.random.Generator,
        *,
        fill: Fill = 0.5,
        density: Rate = 0.3,
        clearance: Clearance = 0.0,
        rotation: bool = False,
    ) -> Self:
        return cls(**generator.instance(size, rng, fill, density, clearance), rotation=rotation)

    def operators(self) -> Operators:
        return DEFAULTS

    def catalogue(self) -> Catalogue:
        return {role: dict(named) for role, named in CATALOGUE.items()}
