"""How a model describes `paper`, `auto` and `exact` without importing a framework.

A recipe function takes the problem and returns a `Recipe`. Its annotated keyword-only parameters
become options that users can set. It raises `InputError` for an instance it cannot take.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flp_problems.core.arrays import Array, Layout
from flp_problems.core.meter import Meter
from flp_problems.core.solution import Solution

PROOF_SECONDS = 60


@dataclass(frozen=True)
class Proof:
    """What an exact method established before it finished or ran out of time.

    `layouts` and `genomes` compete with what the search found. `complete` says that nothing better
    exists than the best of all, or, if none is feasible, that no feasible layout exists. `bound` is
    a lower bound on the first objective. A solver in floating point gives its `tolerance`: the
    share of the cost by which a `complete` proof may have missed a better layout.
    """

    layouts: Sequence[Layout] = ()
    complete: bool = False
    bound: float | None = None
    tolerance: float = 0.0
    genomes: Sequence[Array] = ()


@dataclass(frozen=True)
class Recipe:
    """A framework algorithm with its parameters and operators.

    `evaluations` and `seconds` are the limits when the user gives neither. An algorithm that stops
    by itself, on stagnation, is restarted until a limit is reached; with `restart=False` it runs
    once, and then needs no limit. `problem` is a variant to search in place of the instance, whose
    layouts the instance then prices. `prove` runs after the search, with the solutions found, best
    first, and at least three quarters of the time. It knows the model's own cost and rules only.
    `revision` is raised when a recipe becomes another algorithm, so that their runs are not mixed.
    `first_step` makes the variant instead, on the run's clock, where that takes a search.
    """

    algorithm: str
    parameters: Mapping[str, Any] = field(default_factory=dict)
    evaluations: int | None = 20_000
    seconds: float | None = None
    restart: bool = True
    problem: Any = None
    prove: Callable[[Sequence[Solution], Meter], Proof] | None = None
    revision: int = 1
    first_step: Callable[[Meter], Any] | None = None


Recipes = Mapping[str, Callable[..., Recipe]]


def with_proof(search: Recipe, prove: Callable[[Sequence[Solution], Meter], Proof]) -> Recipe:
    """A short search, and a proof that starts from its best layout."""
    return replace(search, seconds=PROOF_SECONDS, prove=prove)
