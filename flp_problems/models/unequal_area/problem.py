"""The unequal-area problem."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field

from flp_problems.core.arrays import Layout
from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.options import Rate
from flp_problems.core.sketch import Box, Sketch, heaviest_links
from flp_problems.geometry.generator import Fill
from flp_problems.geometry.placements import floor_boxes
from flp_problems.models.unequal_area import generator, recipes
from flp_problems.models.unequal_area.cost.pricing import AreaPricing
from flp_problems.models.unequal_area.operators import CATALOGUES
from flp_problems.rules.breaches import drawn


class UnequalArea(AreaPricing):
    """Choose the place and shape of departments that are given by area."""

    model = "unequal-area"
    recipes = {"auto": recipes.auto, "exact": recipes.exact}

    @classmethod
    def generate(
        cls,
        size: int,
        rng: np.random.Generator,
        *,
        fill: Fill = 0.9,
        density: Rate = 0.3,
        max_aspect: Annotated[float, Field(ge=1, le=1000)] = 4.0,
    ) -> Self:
        return cls(**generator.instance(size, rng, fill, density, max_aspect))

    def operators(self) -> Operators:
        roles = CATALOGUES[self.encoding].items()
        firsts: dict[str, Any] = {role: next(iter(named.values())) for role, named in roles}
        return Operators(**firsts)

    def catalogue(self) -> Catalogue:
        return {role: dict(named) for role, named in CATALOGUES[self.encoding].items()}

    def sketch(self, layout: Layout) -> Sketch:
        placed, boxes = self.read(layout), floor_boxes(self.data.floor, ())
        for name, (x, y, length, width) in zip(self.names, placed.T.tolist(), strict=True):
            boxes.append(Box("facility", x, y, length, width, name))
        sketch = Sketch(boxes, heaviest_links(self.charts.flow, placed[0], placed[1]))
        return drawn(sketch, self.rulebook, self.where(placed))
