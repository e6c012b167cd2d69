"""The operators that keep an instance's rules."""

from functools import partial

import numpy as np
from numpy.random import Generator

from flp_problems.core.arrays import Array
from flp_problems.core.compiled import stream
from flp_problems.core.meter import Meter
from flp_problems.core.operators import Steps, batched
from flp_problems.models.qap.cost.pricing import AssignmentPricing
from flp_problems.models.qap.kernels import steps
from flp_problems.models.qap.operators.walker import WORK_PER_CALL, crowding, stretches

# The work of weighing one more place for a facility that breaks a rule.
WORK_PER_PLACE = 60


@batched
def rule_repair(genomes: Array, rng: Generator, problem: AssignmentPricing, meter: Meter) -> Array:
    """Swap the facilities that break rules to where they break fewest."""
    mended, state = np.array(genomes, np.int64), stream(rng)
    if rules := problem.rulebook:
        data = rules.pairs, rules.off, problem.distance
        per_swap = WORK_PER_PLACE * problem.genome_length * crowding(rules.pairs)
        most = 1 + WORK_PER_CALL // per_swap
        for first, stop in stretches(len(mended), per_swap * (steps.PATIENCE + len(rules)), meter):
            while steps.mend(*data, mended[first:stop], most, state) and not meter.expired():
                pass
    return mended


def swap_steps(problem: AssignmentPricing) -> Steps | None:
    """Swaps priced in O(n), for one objective. One that would break a rule is not made."""
    if len(problem.objective_names) > 1:
        return None
    step = partial(steps.swap_step, *problem.terms)
    if not (rules := problem.rulebook):
        return Steps(np.array, step)
    allowed = partial(steps.step_keeps_rules, rules.pairs, rules.off, problem.distance)
    return Steps(np.array, lambda at, u, v: step(at, u, v) if allowed(at, u, v) else 0.0)
