"""The data and the pricing of any one row."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from flp_problems.core.arrays import Array, Layout, frozen
from flp_problems.core.model import Model
from flp_problems.core.problem import Scores
from flp_problems.core.schema import unique_names
from flp_problems.core.solution import Solution
from flp_problems.permutation import PermutationProblem
from flp_problems.rows.fines import FINED, Fines, add_levies
from flp_problems.rows.prices import Prices, scores
from flp_problems.rows.zoning import Zoning, zoning_of
from flp_problems.rules.amounts import BEFORE
from flp_problems.rules.breaches import on_line, sentences
from flp_problems.rules.charts import Charts
from flp_problems.rules.contradictions import refuse_contradictions
from flp_problems.rules.rulebook import Rulebook
from flp_problems.rules.schema import BY_ORDER, FlowInstance, Rule

Keys = TypeVar("Keys", bound=FlowInstance)


class RowPricing(Model[Keys], PermutationProblem):
    """Facilities along a line, which the genome lists from left to right.

    A model says how far apart neighbours stand. The matrices are built when they are first needed.
    """

    def prepare(self) -> None:
        facilities: Any = self.data.facilities
        self.names = unique_names(facilities, "facilities")
        self.genome_length = len(self.names)
        self.lengths = frozen([facility.length for facility in facilities])
        self.charts = Charts(self.data)
        self.objective_names, self.flow = self.charts.names, self.charts.flow

    def read_rules(self, more: Sequence[tuple[str, Rule]] = ()) -> None:
        """The last step of `prepare`."""
        n = self.genome_length
        self.rulebook = Rulebook(self.data.rules, self.names, self.model, BY_ORDER, n, more)
        refuse_contradictions(self.rulebook, self.closest)
        self.fined = any(self.rulebook.of(*FINED))
        # About how many entries are looked at to find the best place for one facility.
        self.move_work = n * (1 + len(list(self.rulebook.of("near", "far"))))
        self.move_work += len(list(self.rulebook.of("before")))

    @abstractmethod
    def gap(self, left: Any, right: Any) -> Any:
        """The free space when `right` directly follows `left`, which may be arrays of indices."""

    def between(self, left: Any, right: Any) -> Array:
        """As `gap`, for the distance between centres."""
        return (self.lengths[left] + self.lengths[right]) / 2 + self.gap(left, right)

    def closest(self, i: int, j: int) -> float:
        """No order has two facilities nearer: as neighbours, or else with others between."""
        everyone, least = np.arange(self.genome_length), np.inf
        others = everyone[(everyone != i) & (everyone != j)]
        for a, b in ((i, j), (j, i)):
            detour = self.between(a, others).min(initial=np.inf)
            detour += self.between(others, b).min(initial=np.inf)
            least = min(least, float(self.between(a, b)), detour)
        return least

    def centres(self, order: Array) -> Array:
        """Each facility's centre, measured from the centre of the first."""
        x = np.zeros(len(order))
        x[order[1:]] = np.cumsum(self.between(order[:-1], order[1:]))
        return x

    @property
    def installation_cost(self) -> float | Array:
        """What each facility adds to the objective `cost` at each position."""
        return 0.0

    @cached_property
    def all_prices(self) -> tuple[Prices, ...]:
        """The prices of each objective."""
        everyone = np.arange(self.genome_length)
        pitch = frozen(self.between(everyone[:, None], everyone))
        fixed = (self.installation_cost if name == "cost" else 0 for name in self.charts.names)
        return tuple(
            Prices(weights, pitch, frozen(np.broadcast_to(costs, pitch.shape)))
            for weights, costs in zip(self.charts.weights, fixed, strict=True)
        )

    @property
    def prices(self) -> Prices:
        """The prices of the first objective."""
        return self.all_prices[0]

    @cached_property
    def zoning(self) -> Zoning:
        """The adjacent and apart pairs."""
        return zoning_of(self.rulebook)

    @cached_property
    def _fined_rules(self) -> tuple[Array, Array, Array, float]:
        kind, first, second, limit, *_ = self.rulebook.pairs
        pairs, fined = np.column_stack([kind, first, second]), kind <= BEFORE
        unit = float(np.median(self.prices.pitch[0]))
        return frozen(pairs[fined], np.int64), frozen(limit[fined]), self.rulebook.off, unit

    def fines(self) -> Fines | None:
        """The rules that take fines, if there are any, with new working data and rates of 1."""
        if not self.fined:
            return None
        count = self.genome_length + len(self._fined_rules[0])
        return Fines(*self._fined_rules, np.ones(count), np.zeros(count))

    def own_scores(self, genomes: Array) -> Scores:
        rule, links = self.zoning.rule, self.genome_length + 1 - len(self.zoning.starts)
        costs, broken = scores(genomes, self.all_prices[0], rule, links)
        for prices in self.all_prices[1:]:
            costs = np.hstack([costs, scores(genomes, prices, rule, links)[0]])
        if fines := self.fines():
            add_levies(genomes, self.prices.pitch, fines, broken)
        return Scores(costs, broken)

    def describe(self, layout: Layout) -> Solution:
        order = self.encode(layout)
        objectives = self.own_scores(order[None]).objectives[0].tolist()
        broken = sentences(self.rulebook, on_line(self.centres(order), np.argsort(order)))
        return Solution(self.decode(order), tuple(objectives), broken)
