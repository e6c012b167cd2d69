"""The machine-sequence problem."""

from collections import Counter
from typing import Self

import numpy as np

from flp_problems.core.arrays import Array, Layout
from flp_problems.core.operators import Catalogue, Operators
from flp_problems.core.options import AtLeastOne
from flp_problems.core.sketch import Box, Link, Sketch
from flp_problems.models.machine_sequence import generator, recipes
from flp_problems.models.machine_sequence.cost import spans
from flp_problems.models.machine_sequence.cost.pricing import SequencePricing
from flp_problems.models.machine_sequence.cost.stock.settling import settled_line
from flp_problems.models.machine_sequence.operators import lines, paper
from flp_problems.models.machine_sequence.schema import Instance
from flp_problems.operators import permutation


class MachineSequence(SequencePricing):
    """Choose a line of machines, with repeats, along which every product moves only forward.

    A `line` genome lists machine types, and -1 stands for none. A `product-order` genome is a
    permutation for the paper's decoder; `repaired-order` also repairs a line beyond the stock.
    """

    model = "machine-sequence"
    schema = Instance
    recipes = {"auto": recipes.auto, "paper": recipes.paper, "exact": recipes.exact}

    @classmethod
    def generate(
        cls,
        size: int,
        rng: np.random.Generator,
        *,
        types: AtLeastOne | None = None,
        min_copies: AtLeastOne = 2,
        max_copies: AtLeastOne = 3,
        visits: AtLeastOne = 5,
    ) -> Self:
        types = types or min(size + 2, 10 + size // 3, 30)
        return cls(**generator.instance(size, rng, types, (min_copies, max_copies), visits))

    def _rehearse(self, rng: np.random.Generator) -> None:
        settled_line(self.plant, most_work=1e6)
        lines.rehearse(rng, self.plant)

    def _lines(self, genomes: Array) -> Array:
        decoded = super()._lines(genomes)
        if self.encoding == "repaired-order":
            for row in np.flatnonzero(spans.scores(decoded, self.plant)[1]):
                # A fixed seed, because an order must always stand for the same line.
                decoded[row] = lines.stock_repair(decoded[row], np.random.default_rng(0), self)
        return decoded

    def operators(self) -> Operators:
        if self.encoding != "line":
            return Operators(
                permutation.sample, permutation.order_crossover, permutation.any_mutation
            )
        return Operators(
            sample=lines.threaded_sample,
            crossover=lines.splice_crossover,
            mutate=lines.rebuild_mutation,
            repair=lines.stock_repair,
            improve=lines.CATALOGUE["improve"][self.local_search],
        )

    def catalogue(self) -> Catalogue:
        source = lines if self.encoding == "line" else permutation
        named = {role: dict(offered) for role, offered in source.CATALOGUE.items()}
        if self.encoding != "line":
            named["crossover"]["rotation"] = paper.rotation_crossover
            named["mutate"]["neighbour"] = paper.neighbour_mutation
        return named

    def rank_front(self, objectives: Array) -> Array:
        """By the average fitness factor, highest first."""
        return np.argsort(-paper.average_fitness(objectives), kind="stable")

    def sketch(self, layout: Layout) -> Sketch:
        line = self._line(layout)
        names, copies = [self.machines[machine] for machine in line], np.bincount(line)
        boxes = [
            Box("facility", k + 1, 0, 0.8, 0.8, name, name if copies[line[k]] > 1 else "")
            for k, name in enumerate(names)
        ]
        off, ends, _ = spans.paths(line, self.plant)
        flows: Counter[tuple[int, int]] = Counter()
        for product, route in enumerate(self.plant.routes()):
            at = int(ends[product, 0])
            for machine in () if off[product] else route[1:]:
                step = 1 + int((line[at + 1 :] == machine).argmax())
                flows[at + 1, at + step + 1] += self.plant.demand[product]
                at += step
        links = [Link((a, 0), (b, 0), flow) for (a, b), flow in flows.most_common(150) if flow]
        return Sketch(boxes, links, row=True, note="Products move from left to right.")
