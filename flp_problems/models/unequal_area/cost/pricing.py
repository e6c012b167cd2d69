"""Genomes, layouts and their prices."""

import math

import numpy as np

from flp_problems.core.arrays import Array, Layout, frozen
from flp_problems.core.errors import InputError, brief
from flp_problems.core.model import Model
from flp_problems.core.problem import Scores
from flp_problems.core.schema import unique_names
from flp_problems.core.solution import Solution
from flp_problems.geometry import placements
from flp_problems.models.unequal_area.cost.encodings import ENCODINGS, Encoding
from flp_problems.models.unequal_area.cost.scores import misshapen, price
from flp_problems.models.unequal_area.cost.site import build_site
from flp_problems.models.unequal_area.cost.trees import place
from flp_problems.models.unequal_area.schema import MOST_DEPARTMENTS, Instance
from flp_problems.rules.amounts import floor_excess
from flp_problems.rules.breaches import Where, on_floor, sentences
from flp_problems.rules.charts import Charts
from flp_problems.rules.contradictions import refuse_contradictions
from flp_problems.rules.rulebook import Rulebook
from flp_problems.rules.schema import BY_ZONE


class AreaPricing(Model[Instance]):
    """A genome has three parts: the cuts, each cell's share of the spare area, and a placement.

    The placement is every x, y, length and width. While it is all zeros, the cuts give the layout.
    Otherwise it is the layout, so that a genome can stand for one that no cuts have.
    """

    schema = Instance
    dtype = np.float64
    encoding = "slicing"
    encodings = tuple(ENCODINGS)

    def prepare(self) -> None:
        data, items = self.data, self.data.facilities
        if len(items) > MOST_DEPARTMENTS:
            raise InputError(f"facilities: there are {len(items)}; the limit is {MOST_DEPARTMENTS}")
        self.names = unique_names(items, "facilities")
        self.charts = Charts(data)
        self.objective_names = self.charts.names
        self.site = site = build_site(data)
        limits = [(item.area, item.max_aspect or math.inf, item.min_side or 0) for item in items]
        self.limits = frozen(np.transpose(limits))
        self.rulebook = Rulebook(data.rules, self.names, self.model, BY_ZONE)
        refuse_contradictions(
            self.rulebook,
            closest=lambda i, j: (site.shortest[i] + site.shortest[j]) / 2,
            floor=(site.length, site.width),
            fits=site.holds,
        )

    @property
    def cutting(self) -> Encoding:
        return ENCODINGS[self.encoding]

    @property
    def genome_length(self) -> int:  # type: ignore[override]
        return self.cutting.length(self.site.cells) + self.site.cells + 4 * len(self.names)

    def parts(self, genomes: Array) -> tuple[Array, Array, Array]:
        """Views of the cuts, the shares and the placement, of one genome or of a batch."""
        last = -4 * len(self.names)
        first = last - self.site.cells
        return genomes[..., :first], genomes[..., first:last], genomes[..., last:]

    def genome_fault(self, genomes: Array) -> str | None:
        cuts, shares, placement = self.parts(genomes)
        if (shares < 0).any():
            return "a share of the spare area is negative"
        if (placement[placement.any(axis=1), 2 * len(self.names) :] <= 0).any():
            return "a placement must be all zeros, or have positive lengths and widths"
        return self.cutting.fault(cuts)

    def cell_areas(self, shares: Array) -> Array:
        """The area of each cell. With no shares at all, the departments grow in proportion."""
        own = np.append(self.site.areas, np.zeros(self.site.gaps))
        shares = np.where(shares.any(axis=-1, keepdims=True), shares, own)
        return own + self.site.spare * (shares / shares.sum(axis=-1, keepdims=True))

    def placed(self, genomes: Array) -> Array:
        """The x, y, length and width of every department, for each genome of a batch."""
        cuts, shares, placement = self.parts(genomes)
        placed = np.empty((len(genomes), 4, len(self.names)))
        place(self.site, self.cutting.tokens(cuts), self.cell_areas(shares), placed)
        given = placement.any(axis=1)
        placed[given] = placement[given].reshape(-1, *placed.shape[1:])
        return placed

    def scores_of(self, placed: Array) -> Scores:
        """The scores of a batch of layouts, as `placed` gives them."""
        site, rules, weights = self.site, self.rulebook, self.charts.weights
        objectives, violations = np.zeros((len(placed), len(weights))), np.zeros(len(placed))
        price(site, self.limits, weights, placed, objectives, violations)
        for row, (x, y, length, width) in enumerate(placed if rules else ()):
            excess = floor_excess(rules.pairs, rules.zones, x, y, length, width, site.euclidean)
            violations[row] += excess / site.side
        return Scores(objectives, violations)

    def own_scores(self, genomes: Array) -> Scores:
        return self.scores_of(self.placed(genomes))

    def layout_of(self, placed: Array) -> Layout:
        return {"placements": placements.write_placements(placed, self.names)}

    def read(self, layout: Layout) -> Array:
        """The centres and sizes that a layout gives."""
        return placements.read_placements(layout, "placements", self.names)

    def decode(self, genome: Array) -> Layout:
        return self.layout_of(self.placed(self.as_genomes(genome))[0])

    def encode(self, layout: Layout) -> Array:
        placed = self.read(layout)
        cuts = self.cutting.nearest(placed, self.site.gaps)
        return np.concatenate([cuts, np.zeros(self.site.cells), placed.ravel()])

    def where(self, placed: Array) -> Where:
        x, y, length, width = placed
        return on_floor(x, y, length, width, self.site.euclidean)

    def describe(self, layout: Layout) -> Solution:
        placed, slack = self.read(layout), self.site.slack
        faults = (
            *self._shape_faults(placed),
            *placements.strays(placed, self.names, self.data.floor, (), slack),
            *placements.clashes(placed, self.names, 0, slack),
            *sentences(self.rulebook, self.where(placed)),
        )
        return Solution(layout, tuple(self.scores_of(placed[None]).objectives[0].tolist()), faults)

    def _shape_faults(self, placed: Array) -> list[str]:
        faults = []
        for i, (length, width) in enumerate(placed[2:].T.tolist()):
            if any(missed := misshapen(self.limits, i, length, width)):
                area, aspect, side = self.limits[:, i]
                causes = (
                    f"has an area of {length * width:.10g}, not {area:.10g}",
                    f"is longer than its max_aspect of {aspect:.10g} allows",
                    f"is narrower than its min_side of {side:.10g}",
                )
                subject = f"{brief(self.names[i])} ({length:.8g} x {width:.8g})"
                faults += [f"{subject} {c}" for c, by in zip(causes, missed, strict=True) if by]
        return faults
