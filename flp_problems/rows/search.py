"""The local search of a row under any rules."""

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter, pieces
from flp_problems.operators.draws import log_uniform
from flp_problems.rows.fines import Fines, levy
from flp_problems.rows.kernels import search
from flp_problems.rows.prices import Prices, balances
from flp_problems.rows.repair import WORK_PER_CALL, Row, mended, repair
from flp_problems.rules.front import blend, draw_shares

MOST_PROBES, MOST_SWEEPS, MOST_RAISES = 60, 100_000, 8
# The first rate of fine, as a share of what it typically costs to be one place off.
FIRST_RATES = 0.03, 3.0
# A place is priced from entries all over the matrices, which takes as long as this many in a line.
SCATTERED = 25
# A row's front has many dents, which mutants of its other points fill.
LEFT_ALONE = 0.8


def block_search(genome: Array, rng: Generator, problem: Row, meter: Meter) -> Array:
    """Move, turn and exchange chains until nothing lowers the cost. It repairs the order first."""
    order = repair(np.array(genome, np.int64), rng, problem, meter)
    if (shares := draw_shares(problem.charts, rng, LEFT_ALONE)) is None:
        return order
    # Installation belongs to the first objective alone, so with a share of 1 it stays as it is.
    weights = blend(problem.charts.weights, shares / shares[0], meter)
    if not meter.expired():
        prices = problem.prices._replace(weights=weights)
        Walk(order, prices, problem, problem.fines(), rng, meter).settle()
    return order


class Walk:
    """One local search, which changes `order` in place."""

    def __init__(
        self,
        order: Array,
        prices: Prices,
        problem: Row,
        fines: Fines | None,
        rng: Generator,
        meter: Meter,
    ):
        self.order, self.prices, self.problem, self.fines = order, prices, problem, fines
        self.rule, self.rng, self.state, self.meter = problem.zoning.rule, rng, stream(rng), meter
        self.balance = balances(order, prices.weights)
        self.typical = float(np.abs(self.balance).mean() * problem.lengths.mean())

    def settle(self) -> None:
        """Reach a local optimum that is feasible if the start was."""
        if self.fines:
            self.trespass(self.fines, log_uniform(*FIRST_RATES, self.rng))
        self.descend(stages=4)

    def go_to(self, wanted: Array) -> float:
        """Adopt an order, and return its cost with fines."""
        cost = search.rearrange(self.order, self.balance, wanted.copy(), self.prices)
        return cost + levy(wanted, self.prices.pitch, self.fines) if self.fines else cost

    def trespass(self, fines: Fines, rate: float) -> None:
        """Descend under low fines, which rise for the rules that are broken until none is.

        A facility at a fixed place is a wall that no single insertion may cross, so a search that
        kept every rule at every step would soon be stuck. The fines end too high to be paid.
        """
        start, pitch = self.order.copy(), self.prices.pitch
        typical = self.typical + float(self.prices.installation[0].std()) or 1.0
        fines.rates[:] = rate * typical
        for _ in range(MOST_RAISES):
            self.descend(stages=2)
            if not levy(self.order, pitch, fines):
                break
            fines.rates[fines.amounts > 0] *= 3
        reached = self.order.copy()
        kept = mended(reached, self.problem, fines, len(start), self.state, self.meter)
        fines.rates[:] = 1e3 * len(start) ** 2 * typical
        if not kept or self.go_to(start) < self.go_to(reached):
            self.go_to(start)

    def descend(self, stages: int) -> None:
        """Insertions, exchanges, insertions of two blocks, probes: each if the last one failed."""
        n, stage, cost = len(self.order), 0, self.go_to(self.order)
        probes = min(MOST_PROBES, 2 * n, WORK_PER_CALL * 5 // n**2)
        for _ in range(MOST_SWEEPS):
            if stage == stages or self.meter.expired():
                break
            before, trials = cost, 0
            row = self.order, self.balance, cost, self.prices, self.rule, self.fines
            if stage in (0, 2):
                cost = self.insert(cost, run=1 + stage // 2)
            elif stage == 3:
                cost, trials = search.probe(*row, probes, self.state), probes + 1
            elif n**2 <= WORK_PER_CALL:
                cost, trials = search.exchange_sweep(*row, self.state), n
            self.meter.moves += trials
            # Around a cost of 0, rounding errors would pass for gains.
            stage = 0 if cost < before - search.TOLERANCE * self.typical else stage + 1

    def insert(self, cost: float, run: int) -> float:
        """Offer each run of that many blocks its best place, and return the cost that results."""
        visits = self.rng.permutation(max(0, len(self.problem.zoning.starts) - run))
        work = self.problem.move_work + SCATTERED * len(self.order)
        for some in pieces(visits, WORK_PER_CALL / work, self.meter):
            row = self.order, self.balance, cost, self.prices, self.rule, self.fines
            cost = search.insertion_sweep(*row, run, some)
            self.meter.moves += len(some) * len(visits)
        return cost
