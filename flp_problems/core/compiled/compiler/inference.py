"""Finds the type of a call once, and that of `min`, `max` and `int` without compiling them."""

from copy import copy
from functools import cache
from typing import Any

from numba.core import types


def is_scalar(kind: Any) -> bool:
    return isinstance(kind, types.Integer | types.Float | types.Boolean)


def scalar_builtin(function: Any, arguments: Any) -> Any:
    """`min`, `max` or `int`, if that is the function and it is given numbers. Otherwise None."""
    builtin = function.typing_key if isinstance(function, types.Function) else None
    fits = (builtin is min or builtin is max) if len(arguments) > 1 else builtin is int
    return builtin if fits and arguments and all(map(is_scalar, arguments)) else None


@cache
def remembering(context: Any) -> Any:
    """A twin of numba's typing context, which would try every overload again for each `+`."""

    @cache
    def known(function: Any, arguments: tuple[Any, ...]) -> Any:
        if not (builtin := scalar_builtin(function, arguments)):
            return context.resolve_function_type(function, arguments, {})
        arguments = tuple(map(types.unliteral, arguments))
        result = context.unify_types(*arguments)
        is_cut = builtin is int and not isinstance(result, types.Integer)
        return (types.intp if is_cut else result)(*arguments)

    def resolve(function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords or not isinstance(function, types.Function):
            return context.resolve_function_type(function, arguments, keywords)
        return known(function, tuple(arguments))

    twin = copy(context)
    twin.resolve_function_type = resolve
    return twin
