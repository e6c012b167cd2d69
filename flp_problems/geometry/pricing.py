"""Data and pricing for the models that place one set of rectangles on one floor."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from flp_problems.core.arrays import Array, Layout, frozen
from flp_problems.core.model import Model
from flp_problems.core.problem import Scores
from flp_problems.core.schema import unique_names
from flp_problems.core.sketch import Box, Sketch, heaviest_links
from flp_problems.core.solution import Solution
from flp_problems.geometry import placements
from flp_problems.geometry.schema import Aisle, FloorInstance, Point
from flp_problems.geometry.site import Site
from flp_problems.geometry.survey import build_site
from flp_problems.rules.breaches import Where, drawn, on_floor, sentences
from flp_problems.rules.charts import Charts
from flp_problems.rules.rulebook import Rulebook
from flp_problems.rules.schema import BY_ZONE

Data = TypeVar("Data", bound=FloorInstance)


class FloorPricing(Model[Data]):
    """A genome has three genes per facility, and the last third says which are turned.

    `sites` holds a site for each objective. They differ in their weights only. The kernel
    `scores_on` gives each genome's cost under a site's weights, as a column, and its violation.
    """

    dtype = np.float64
    scores_on: Callable[[Site, Array], tuple[Array, Array]]

    def survey(self, aisles: Sequence[Aisle], fixed: Mapping[int, Point]) -> None:
        """Check that the facilities can fit, and derive the arrays. `prepare` calls this."""
        data = self.data
        self.names = unique_names(data.facilities, "facilities")
        self.genome_length = 3 * len(self.names)
        self.charts = charts = Charts(data)
        self.objective_names, self.flow, self.aisles = charts.names, charts.flow, aisles
        self.rulebook = Rulebook(data.rules, self.names, self.model, BY_ZONE)
        self.site = build_site(data, charts.weights, self.rulebook, aisles, fixed)
        self.sites = [self.site, *map(self.site.weighted, charts.weights[1:])]
        given = np.array([(item.length, item.width) for item in data.facilities]).T
        upright = self.site.home[2] == (given[0] + data.clearance) / 2
        self.sizes = frozen(np.where(upright, given, given[::-1]))
        self.slack = placements.slack_for(given, data.floor)

    def own_scores(self, genomes: Array) -> Scores:
        genomes = np.ascontiguousarray(genomes)
        costs, violations = self.scores_on(self.site, genomes)
        if len(self.sites) > 1:
            costs = np.hstack([costs, self.scores_on(self.sites[1], genomes)[0]])
        return Scores(costs, violations)

    def bounds(self) -> tuple[Array, Array]:
        floor = self.data.floor
        highest = np.repeat([floor.length, floor.width, 1.0], len(self.names))
        return np.zeros(self.genome_length), highest

    def placed(self, boxes: Array) -> Array:
        """The centres and true sizes of boxes."""
        site = self.site
        placed = placements.tidy(boxes, site.side)
        np.copyto(placed[:2], site.home[:2], where=site.fixed)
        placed[2:] = np.where(boxes[2] == site.home[2], self.sizes, self.sizes[::-1])
        return placed

    def read(self, layout: Layout) -> Array:
        """The centres and sizes that a layout gives."""
        return placements.read_placements(layout, "placements", self.names)

    def turned(self, placed: Array) -> Array:
        """The genes that say which facilities are turned."""
        return self.site.turnable & (placed[2] != self.sizes[0])

    def describe(self, layout: Layout) -> Solution:
        placed, data, names = self.read(layout), self.data, self.names
        faults = [
            *placements.resized(placed, data.facilities, data.rotation),
            *placements.strays(placed, names, data.floor, self.aisles, self.slack),
            *placements.clashes(placed, names, data.clearance, self.slack),
            *self.own_faults(layout, placed),
            *sentences(self.rulebook, self._where(placed)),
        ]
        costs = [placements.travel(placed, m, self.site.euclidean) for m in self.charts.matrices]
        return Solution(layout, tuple(costs), tuple(faults))

    def _where(self, placed: Array) -> Where:
        return on_floor(placed[0], placed[1], placed[2], placed[3], self.site.euclidean)

    def own_faults(self, layout: Layout, placed: Array) -> list[str]:
        """A sentence for each broken rule that only this model has."""
        return []

    def groups(self, layout: Layout) -> Sequence[str]:
        """Which facilities share a colour in a sketch."""
        return [""] * len(self.names)

    def sketch(self, layout: Layout) -> Sketch:
        placed = self.read(layout)
        boxes = placements.floor_boxes(self.data.floor, self.aisles)
        for i, group in enumerate(self.groups(layout)):
            x, y, length, width = placed[:, i].tolist()
            box = Box("facility", x, y, length, width, self.names[i], group)
            boxes.append(box._replace(kind="fixed") if self.site.fixed[i] else box)
        sketch = Sketch(boxes, heaviest_links(self.flow, placed[0], placed[1]))
        return drawn(sketch, self.rulebook, self._where(placed))
