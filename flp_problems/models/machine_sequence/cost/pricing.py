"""What a genome and a line cost."""

from collections import Counter
from typing import Self

import numpy as np

from flp_problems.core.arrays import Array, Layout
from flp_problems.core.errors import InputError, brief
from flp_problems.core.layouts import entry, indices
from flp_problems.core.model import Model
from flp_problems.core.problem import Scores
from flp_problems.core.schema import unique_names
from flp_problems.core.solution import Solution
from flp_problems.models.machine_sequence.cost import decoder, spans
from flp_problems.models.machine_sequence.cost.plant import EMPTY, MOST_VISITS, padded, plant_of
from flp_problems.models.machine_sequence.cost.stock.shortage import feasible_line
from flp_problems.models.machine_sequence.schema import Instance
from flp_problems.operators import permutation


class SequencePricing(Model[Instance]):
    """All that operators, provers and recipes know of the model."""

    objective_names = ("flow_distance", "machines", "investment")
    encoding = "line"
    encodings = ("line", "product-order", "repaired-order")
    # The name of the default `improve` operator.
    local_search = "capped"

    def prepare(self) -> None:
        machines, products = self.data.machines, self.data.products
        self.machines = unique_names(machines, "machines")
        self.products = unique_names(products, "products")
        routes = [
            indices(product.route, self.machines, f"products[{i}] ({brief(product.name)}).route")
            for i, product in enumerate(products)
        ]
        if (visits := sum(map(len, routes))) > MOST_VISITS:
            raise InputError(
                f"products: the routes have {visits} stops; the limit is {MOST_VISITS}"
            )
        self.plant = plant_of(
            routes,
            [product.demand for product in products],
            [machine.available for machine in machines],
            [machine.cost for machine in machines],
        )
        self.genome_length = len(self.plant.visits)
        # A rough measure of the time that it takes to price a line, or to change one.
        self.step_work = visits * (1 + float(self.plant.useful_stock().sum()) / 200)
        line = feasible_line(self.plant, self.machines, self.products)
        self.feasible_line = None if line is None else padded(line, self.plant)

    def with_encoding(self, encoding: str) -> Self:
        other = super().with_encoding(encoding)
        other.genome_length = len(self.plant.visits if encoding == "line" else self.products)
        return other

    def genome_fault(self, genomes: Array) -> str | None:
        if self.encoding != "line":
            last = len(self.products) - 1
            whole = permutation.are_permutations(genomes)
            return None if whole else f"a product order must hold each of 0 to {last} exactly once"
        if ((genomes >= EMPTY) & (genomes < len(self.machines))).all():
            return None
        return f"a gene must be a machine type from 0 to {len(self.machines) - 1}, or -1 for none"

    def _lines(self, genomes: Array) -> Array:
        return genomes if self.encoding == "line" else decoder.lines(genomes, self.plant)

    def own_scores(self, genomes: Array) -> Scores:
        return Scores(*spans.scores(self._lines(genomes), self.plant))

    def decode(self, genome: Array) -> Layout:
        line = self._lines(self.as_genomes(genome))[0]
        return {"order": [self.machines[machine] for machine in line if machine != EMPTY]}

    def _line(self, layout: Layout) -> Array:
        return indices(entry(layout, "order", list), self.machines, "order")

    def encode(self, layout: Layout) -> Array:
        line = self._line(layout)
        _, ends, used = spans.paths(line, self.plant)
        if self.encoding != "line":
            # The decoder builds towards the head, so the products that start there come last.
            return np.argsort(-ends[:, 0], kind="stable")
        return padded(line if len(line) <= self.genome_length else line[used], self.plant)

    def describe(self, layout: Layout) -> Solution:
        line = self._line(layout)
        objectives = spans.scores(line[None], self.plant)[0][0]
        off, ends, _ = spans.paths(line, self.plant)
        short = [
            f"the line needs {count} of machine {brief(self.machines[machine])}, "
            f"but the stock is {self.plant.stock[machine]}"
            for machine, count in Counter(line.tolist()).items()
            if count > self.plant.stock[machine]
        ]
        unserved = [
            f"product {brief(self.products[product])} cannot follow its route without backtracking"
            for product in np.flatnonzero(off)
        ]
        trips = [
            {"product": name, "enters": first + 1, "leaves": last + 1}
            for name, (first, last), lost in zip(self.products, ends.tolist(), off, strict=True)
            if not lost
        ]
        order = {"order": list(layout["order"])}
        return Solution(
            order, tuple(objectives.tolist()), (*short, *unserved), {}, {"spans": trips}
        )

    def objective_scales(self) -> Array:
        """Lower bounds: no product passes a machine by, and each type that is needed comes once."""
        plant, needed = self.plant, np.unique(self.plant.visits)
        least = [plant.demand @ (np.diff(plant.starts) - 1), len(needed), plant.cost[needed].sum()]
        return np.array([bound or 1 for bound in least], float)
