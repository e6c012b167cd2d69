"""The parts from which a user describes a study."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field
from itertools import count, islice
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from flp_problems.core.errors import InputError
from flp_problems.core.options import checked
from flp_problems.core.problem import Problem
from runners.run.additions import Named
from runners.run.limits import Limits

MOST_RUNS = 1_000_000
Seeds = int | Sequence[int]
Seed = Annotated[int, Field(ge=0, lt=2**63)]


@dataclass(frozen=True)
class Instance:
    """A problem, a path, a glob, or a bundled or published name, and what a study should know.

    `known` is the best-known cost or, with several objectives, a list of points, and hypervolumes
    are measured from `reference_point`. Only the analysis sees these. `clearance` and `format` are
    those of `read`. `constraints`, `costs` and `objectives` add functions by their import paths.
    """

    source: Problem | str | Path
    _: KW_ONLY
    label: str | None = None
    known: float | Sequence[Sequence[float]] | None = None
    clearance: float | None = None
    format: str | None = None
    reference_point: Sequence[float] | None = None
    constraints: Named = None
    costs: Named = None
    objectives: Named = None


@dataclass(frozen=True)
class Algorithm:
    """Anything that `solve` takes as an algorithm, with its parameters and operators.

    `seeds` replaces the study's. Either of `evaluations` and `seconds` replaces its whole budget.
    `instances` restricts the algorithm to those labels. `tuned` lists the "seeds" and "instances"
    on which the parameters were chosen; a count of seeds passes over those seeds.
    """

    algorithm: Any
    parameters: Mapping[str, Any] = field(default_factory=dict)
    _: KW_ONLY
    label: str | None = None
    seeds: Seeds | None = None
    evaluations: int | None = None
    seconds: float | None = None
    instances: Sequence[str] | None = None
    tuned: Mapping[str, Sequence[Any]] | None = None


def seed_list(seeds: Any, spent: Container[int] = ()) -> list[int]:
    """Those listed or, for a count, the first so many from 1 that are not `spent`."""
    if isinstance(seeds, Sequence | np.ndarray) and not isinstance(seeds, str):
        if not 0 < len(seeds) <= MOST_RUNS:
            raise InputError(f"seeds: list between 1 and {MOST_RUNS:,} of them")
        return list(dict.fromkeys(checked("seeds", list(seeds), list[Seed])))
    wanted = checked("seeds", seeds, Annotated[int, Field(ge=1, le=MOST_RUNS)])
    return list(islice((seed for seed in count(1) if seed not in spent), wanted))


def checked_tuned(tuned: Any) -> dict[str, list[Any]] | None:
    """What an algorithm was tuned on, if it was."""
    if not checked("tuned", tuned, Mapping[Literal["seeds", "instances"], Any] | None):
        return None
    return {
        "seeds": checked("tuned.seeds", tuned.get("seeds", []), list[Seed]),
        "instances": checked("tuned.instances", tuned.get("instances", []), list[str]),
    }


def checked_budget(evaluations: Any, seconds: Any) -> dict[str, Any]:
    """The limits that are set, as keywords of `solve`."""
    limits = asdict(Limits.checked(evaluations, seconds))
    return {name: value for name, value in limits.items() if value}


def numbered(label: str, taken: Mapping[str, Any]) -> str:
    """`label`, or the first of `label (2)`, `label (3)` and so on that is free."""
    choices = (f"{label} ({n})" if n > 1 else label for n in range(1, len(taken) + 2))
    return next(choice for choice in choices if choice not in taken)


def as_list(items: Any, place: str) -> list[Any]:
    """One item or several, as a list that is not empty."""
    several = hasattr(items, "__iter__") and not isinstance(items, str)
    several = several and not hasattr(items, "columns")  # a frame is one table
    if not (listed := list(items) if several else [items]):
        raise InputError(f"{place}: name at least one")
    return listed
