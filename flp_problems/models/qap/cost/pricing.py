"""An instance's data, and the price of its genomes and layouts."""

from functools import cached_property

import numpy as np

from flp_problems.core.arrays import Array, Layout
from flp_problems.core.compiled import kernel, summing_kernel
from flp_problems.core.errors import InputError, brief
from flp_problems.core.layouts import each_once, entry
from flp_problems.core.model import Model
from flp_problems.core.problem import Scores
from flp_problems.core.schema import unique_names
from flp_problems.core.solution import Solution
from flp_problems.models.qap.cost.landscape import Landscape
from flp_problems.models.qap.cost.terms import narrowest, split
from flp_problems.models.qap.schema import Instance
from flp_problems.permutation import PermutationProblem
from flp_problems.rules.amounts import Pairs, location_excess
from flp_problems.rules.breaches import at_locations, sentences
from flp_problems.rules.charts import Charts
from flp_problems.rules.contradictions import refuse_contradictions
from flp_problems.rules.rulebook import Rulebook
from flp_problems.rules.schema import BY_PLACE


class AssignmentPricing(Model[Instance], PermutationProblem):
    """`terms` and `landscape` are those of the first objective."""

    def prepare(self) -> None:
        self.names = unique_names(self.data.facilities, "facilities")
        self.charts = Charts(self.data)
        self.objective_names = self.charts.names
        self.flow, self.distance = self.charts.flow, self.data.distance
        self.genome_length = size = len(self.distance)
        if size < len(self.names):
            raise InputError(f"distance: {size} locations cannot hold {len(self.names)} facilities")
        self.rulebook = Rulebook(self.data.rules, self.names, self.model, BY_PLACE, places=size)
        refuse_contradictions(self.rulebook, lambda i, j: self._closest)
        first, *others = self.charts.matrices
        plain = not (self.rulebook or others)
        dtype = narrowest(first, self.distance) if plain else np.float64
        self.terms = split(first, self.distance, dtype)
        self.landscape = Landscape(self.terms, may_flip=plain and size == len(self.names))

    @cached_property
    def _closest(self) -> float:
        longer = np.maximum(self.distance, self.distance.T)
        np.fill_diagonal(longer, np.inf)
        return float(longer.min())

    def own_scores(self, genomes: Array) -> Scores:
        columns = [costs(genomes, chart, self.distance) for chart in self.charts.matrices]
        objectives = columns[0] if len(columns) == 1 else np.hstack(columns)
        if rules := self.rulebook:
            return Scores(objectives, excesses(genomes, rules.pairs, rules.off, self.distance))
        return Scores(objectives, np.zeros(len(genomes)))

    def decode(self, genome: Array) -> Layout:
        places = (np.asarray(genome, np.int64) + 1).tolist()
        return {"locations": dict(zip(self.names, places, strict=False))}

    def encode(self, layout: Layout) -> Array:
        """A facility whose location an earlier one holds gets an empty one."""
        at = self.locations(layout)
        empty = np.setdiff1d(np.arange(self.genome_length), at)
        repeats = np.setdiff1d(np.arange(len(at)), np.unique(at, return_index=True)[1])
        at[repeats] = empty[: len(repeats)]
        return np.concatenate([at, empty[len(repeats) :]])

    def describe(self, layout: Layout) -> Solution:
        at, holders, violations = self.locations(layout), dict[int, str](), []
        for name, place in zip(self.names, at.tolist(), strict=True):
            if holders.setdefault(place, name) != name:
                violations.append(f"{holders[place]!r} and {name!r} share location {place + 1}")
        violations += sentences(self.rulebook, at_locations(at, self.distance))
        totals = [costs(at[None], chart, self.distance).item() for chart in self.charts.matrices]
        return Solution(self.decode(at), tuple(totals), tuple(violations))

    def locations(self, layout: Layout) -> Array:
        """Where a layout has each facility, counted from 0."""
        given = entry(layout, "locations", dict)
        each_once(list(given), self.names, "locations")
        for name, place in given.items():
            if isinstance(place, bool) or place not in range(1, self.genome_length + 1):
                raise InputError(
                    f"locations: {name!r} needs a whole number from 1 to {self.genome_length}, "
                    f"not {brief(place)}"
                )
        return np.array([given[name] for name in self.names], np.int64) - 1


@summing_kernel
def costs(genomes: Array, flow: Array, distance: Array) -> Array:
    """Each assignment's flow times distance, as a column. O(n²) per assignment."""
    result = np.empty((len(genomes), 1))
    for row in range(len(genomes)):
        at, total = genomes[row], 0.0
        for i in range(len(flow)):
            away = distance[at[i]]
            for j in range(len(flow)):
                total += flow[i, j] * away[np.uint64(at[j])]
        result[row, 0] = total
    return result


@kernel
def excesses(genomes: Array, pairs: Pairs, off: Array, distance: Array) -> Array:
    """How far each assignment is from keeping the rules. O(n + rules) per assignment."""
    result = np.empty(len(genomes))
    for row in range(len(genomes)):
        result[row] = location_excess(pairs, off, genomes[row], distance)
    return result
