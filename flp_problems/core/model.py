"""The base of every problem that has an instance file."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, Generic, Self, TypeVar

import numpy as np

from flp_problems.core.arrays import Array
from flp_problems.core.overrides import declared
from flp_problems.core.problem import Problem
from flp_problems.core.schema import Record, validated

INSTANCE_FORMAT = 1
Data = TypeVar("Data", bound=Record)


class Model(Problem, Generic[Data]):
    """A problem built from the keys of its instance file, given as keyword arguments."""

    schema: ClassVar[type[Record]]
    data: Data

    def __init__(self, *, name: str = "unnamed", **keys: Any) -> None:
        self.name = name
        self.data = validated(self.schema, keys)  # type: ignore[assignment]
        self.prepare()
        if declared(type(self), "objective_names"):  # A subclass's names beat those of the data.
            self.objective_names = type(self).objective_names

    def __copy__(self) -> Self:
        # Without this, every change of encoding would search the data as `__getstate__` does.
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def __getstate__(self) -> dict[str, Any]:
        # Pickle's protocols before 5 make arrays writable, for which kernels would compile again.
        arrays = [array for value in vars(self).values() for array in _read_only(value)]
        return vars(self) | {"_read_only": arrays}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for array in vars(self).pop("_read_only", ()):
            array.flags.writeable = False

    @abstractmethod
    def prepare(self) -> None:
        """Check the rules that span several keys of `data`, and derive read-only arrays."""

    @classmethod
    @abstractmethod
    def generate(cls, size: int, rng: np.random.Generator) -> Self:
        """A random feasible instance. Annotated keyword-only parameters become options."""

    def _rehearse(self, rng: np.random.Generator) -> None:
        """For `flp compile`, call the kernels that a run needs only on unusual instances."""

    def to_dict(self) -> dict[str, Any]:
        """The instance as its JSON file holds it."""
        keys = self.data.model_dump(mode="json", by_alias=True, exclude_none=True)
        return {"format": INSTANCE_FORMAT, "model": self.model, "name": self.name, **keys}


def _read_only(item: Any) -> Iterator[Array]:
    """The read-only arrays in a problem's data. Another problem within it sees to its own."""
    if isinstance(item, np.ndarray):
        yield from () if item.flags.writeable else (item,)
    elif isinstance(item, list | tuple):
        for part in item:
            yield from _read_only(part)
    elif type(item).__module__.startswith("flp_problems.") and not isinstance(item, Problem):
        for part in getattr(item, "__dict__", {}).values():
            yield from _read_only(part)
