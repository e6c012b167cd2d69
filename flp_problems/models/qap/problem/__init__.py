"""The quadratic assignment problem."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field

from flp_problems.core.arrays import Layout
from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.options import Rate
from flp_problems.core.schema import MOST_FACILITIES
from flp_problems.core.sketch import Sketch
from flp_problems.models.qap import generator, recipes
from flp_problems.models.qap.cost.pricing import AssignmentPricing
from flp_problems.models.qap.operators import beam, blocks, paper, patches, ruled, searches
from flp_problems.models.qap.problem import drawing
from flp_problems.models.qap.schema import Instance
from flp_problems.operators import permutation
from flp_problems.rules.breaches import at_locations, drawn

Spare = Annotated[int, Field(ge=0, le=MOST_FACILITIES)]


class QuadraticAssignment(AssignmentPricing):
    """Give each facility one of the fixed locations.

    Gene i is the location of facility i. Any further genes list the locations left empty.
    """

    model = "qap"
    schema = Instance
    recipes = {"auto": recipes.auto, "paper": recipes.paper, "exact": recipes.exact}

    @classmethod
    def generate(
        cls, size: int, rng: np.random.Generator, *, density: Rate = 0.5, spare: Spare = 0
    ) -> Self:
        return cls(**generator.instance(size, rng, density, spare))

    def _rehearse(self, rng: np.random.Generator) -> None:
        blocks.rehearse(rng, self)

    def operators(self) -> Operators:
        return Operators(
            sample=permutation.sample,
            crossover=permutation.cycle_crossover,
            mutate=permutation.swap_mutation,
            repair=ruled.rule_repair if self.rulebook else None,
            improve=searches.tabu_search,
            steps=ruled.swap_steps(self),
        )

    def catalogue(self) -> Catalogue:
        catalogue = super().catalogue()
        catalogue["sample"]["beam"] = beam.beam_sample
        catalogue["crossover"]["segment"] = paper.segment_crossover
        catalogue["improve"] = {
            "tabu": searches.tabu_search,
            "long-tabu": searches.long_tabu_search,
            "annealed-tabu": searches.annealed_tabu_search,
            "blocks": blocks.block_search,
            "patches": patches.patch_annealing,
        }
        if self.rulebook:
            catalogue["repair"] = {"rules": ruled.rule_repair}
        return catalogue

    def sketch(self, layout: Layout) -> Sketch:
        at = self.locations(layout)
        return drawn(drawing.sketch(self, at), self.rulebook, at_locations(at, self.distance))
