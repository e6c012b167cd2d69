"""The proof for cells on a floor, level by level."""

import math
from collections.abc import Sequence

from flp_problems.core.meter import Meter, sparing
from flp_problems.core.milp import TOLERANCE
from flp_problems.core.recipe import Proof
from flp_problems.core.solution import Solution
from flp_problems.geometry.exact.proving import Method
from flp_problems.models.bilevel_cells.cost import BilevelPricing
from flp_problems.models.open_floor import exact as open_floor


def prove(
    problem: BilevelPricing, method: Method, found: Sequence[Solution], meter: Meter
) -> Proof:
    """Prove the levels, smallest first. Each but the last may take half the time that is left."""
    genome = problem.encode(found[0].layout)
    sections = sorted(problem.sections, key=lambda section: len(section[0].names))
    bound, complete = 0.0, True
    for level, at in sections:
        start = level.solution(genome[at])
        with sparing(meter, 0 if level is sections[-1][0] else meter.remaining / 2):
            proof = open_floor.prove(level, method, [start], meter)
        best = min(
            [start, *map(level.assess, proof.layouts)], key=lambda s: (not s.feasible, s.cost)
        )
        if proof.complete and not best.feasible:
            return Proof(complete=True, bound=math.inf)
        genome[at] = level.encode(best.layout)
        bound += proof.bound or 0.0
        complete &= proof.complete
    return Proof([problem.decode(genome)], complete, bound, TOLERANCE)
