"""The bilevel-cells problem."""

from typing import Self

import numpy as np

from flp_problems.core.arrays import Layout
from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.sketch import Box, Sketch, heaviest_links
from flp_problems.geometry import placements
from flp_problems.geometry.generator import Fill
from flp_problems.models.bilevel_cells import generator, recipes
from flp_problems.models.bilevel_cells.cost import BilevelPricing
from flp_problems.models.bilevel_cells.operators import CATALOGUE, DEFAULTS


class BilevelCells(BilevelPricing):
    """Place machines in cells and cells on a floor."""

    model = "bilevel-cells"
    recipes = {"auto": recipes.auto, "paper": recipes.paper, "exact": recipes.exact}

    @classmethod
    def generate(cls, size: int, rng: np.random.Generator, *, fill: Fill = 0.5) -> Self:
        return cls(**generator.instance(size, rng, fill))

    def operators(self) -> Operators:
        return DEFAULTS

    def catalogue(self) -> Catalogue:
        return {role: dict(named) for role, named in CATALOGUE.items()}

    def sketch(self, layout: Layout) -> Sketch:
        cells, machines = self._read(layout)
        boxes = placements.floor_boxes(self.data.floor, self.data.aisles)
        for (x, y, length, width), name in zip(cells.T.tolist(), self.cell_names, strict=True):
            boxes.append(Box("cell", x, y, length, width, name, name))
        for (x, y, length, width), item in zip(
            machines.T.tolist(), self.data.machines, strict=True
        ):
            boxes.append(Box("facility", x, y, length, width, item.name, item.cell))
        links = heaviest_links(self._floor.flow, cells[0], cells[1])
        for level, members in self._cells:
            links += heaviest_links(level.flow, machines[0, members], machines[1, members])
        return Sketch(boxes, links)
