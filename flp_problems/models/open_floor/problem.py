"""The open-floor problem."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field

from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.options import Natural, Rate
from flp_problems.geometry.generator import Clearance, Fill
from flp_problems.models.open_floor import generator, recipes
from flp_problems.models.open_floor.cost import OpenFloorPricing
from flp_problems.models.open_floor.operators import CATALOGUE, DEFAULTS


class OpenFloor(OpenFloorPricing):
    """Place rectangles anywhere on a floor."""

    model = "open-floor"
    recipes = {"auto": recipes.auto, "paper": recipes.paper, "exact": recipes.exact}

    @classmethod
    def generate(
        cls,
        size: int,
        rng: np.random.Generator,
        *,
        fill: Fill = 0.5,
        density: Rate = 0.3,
        aisles: Annotated[int, Field(ge=0, le=20)] = 0,
        fixed: Natural = 0,
        clearance: Clearance = 0.0,
        rotation: bool = False,
    ) -> Self:
        keys = generator.instance(size, rng, fill, density, aisles, fixed, clearance)
        return cls(**keys, rotation=rotation)

    def operators(self) -> Operators:
        return DEFAULTS

    def catalogue(self) -> Catalogue:
        return {role: dict(named) for role, named in CATALOGUE.items()}
