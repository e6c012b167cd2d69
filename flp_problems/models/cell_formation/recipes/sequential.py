"""Design in two steps (section 5.4): first routes and cells, then their layout."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from flp_problems.core.arrays import Array, frozen
from flp_problems.core.errors import InputError, brief
from flp_problems.core.layouts import each_once, indices
from flp_problems.core.meter import Meter, pieces, sparing
from flp_problems.models.cell_formation.cost.plant import CROSSINGS
from flp_problems.models.cell_formation.cost.pricing import CellPricing
from flp_problems.models.cell_formation.operators import default

Groups = str | Mapping[str, Sequence[str]] | Sequence[Sequence[str]]
MOST_ATTEMPTS, MOST_WORK = 60, 10_000_000


def _fewest_crossings(
    problem: CellPricing, home: Array, meter: Meter
) -> tuple[Array, Array | None]:
    """The cell of each machine and the routes, for the least cost of crossings between cells.

    The routes are None if none that fit were found.
    """
    variant, rng = problem.with_floor(home=home, metric=CROSSINGS), np.random.default_rng(0)
    affordable = max(1, MOST_WORK // default.sweep_work(problem))
    length = min(default.sweeps(problem), affordable)
    attempts = min(affordable // length, MOST_ATTEMPTS)
    starts = pieces(default.heuristic_sample(attempts, rng, variant, meter), 1, meter)
    genomes = np.array([default.annealed(s, rng, variant, meter, length) for (s,) in starts])
    costs, violations = variant.own_scores(genomes)
    best = np.lexsort((costs[:, 0], violations))[0]
    routes, slots, _ = problem.sections(genomes[best])
    cells = np.searchsorted(problem.floor.first_slot, np.argsort(slots), side="right") - 1
    return frozen(cells[: len(home)], np.int64), None if violations[best] else routes


def homes(problem: CellPricing, groups: Groups) -> Array:
    """Each machine's cell, from groups by cell name, in a list, or as text such as `1,4;2,3`.

    Unnamed groups take the cells in order or, if they do not fit so, in order of size.
    """
    sizes = np.diff(problem.floor.first_slot)
    if isinstance(groups, str):
        groups = [[n.strip() for n in part.split(",") if n.strip()] for part in groups.split(";")]
    members: list[Any] = list(groups.values() if isinstance(groups, Mapping) else groups)
    counts = np.array([len(group) for group in members], np.int64)
    machines = each_once([name for group in members for name in group], problem.names, "cells")
    if isinstance(groups, Mapping):
        cells = indices(list(groups), problem.cell_names, "cells")
    elif counts[len(sizes) :].any():
        raise InputError(f"cells: {len(members)} groups are given for {len(sizes)} cells")
    else:
        counts = counts[: len(sizes)]
        cells = np.arange(len(counts))
        if (counts > sizes[cells]).any():
            cells[np.argsort(-counts, kind="stable")] = np.argsort(-sizes, kind="stable")[cells]
    for group, cell in zip(members, cells, strict=False):
        if len(group) > sizes[cell]:
            raise InputError(
                f"cells: the {len(group)} machines {brief(list(group))} do not fit the "
                f"{sizes[cell]} positions of cell {problem.cell_names[cell]!r}"
            )
    return frozen(np.repeat(cells, counts)[np.argsort(machines)], np.int64)


def first_step(problem: CellPricing, home: Array, reroute: bool, meter: Meter) -> CellPricing:
    """The instance with its cells settled, and its routes too unless `reroute`.

    Machines keep any `home` they have. It leaves half of the time for the layout.
    """
    routes = None
    if home[0] < 0 or (len(problem.flexible) and not reroute):
        with sparing(meter, meter.remaining / 2):
            home, routes = _fewest_crossings(problem, home, meter)
    if routes is not None and not reroute:
        problem = problem.with_routes(routes.astype(np.int64))
    return problem.with_floor(home=home)
