"""Turns a plain function into a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from flp_problems.core.compiled.cache import KernelCache

# Other releases of numba compile the plain way.
LEAN = numba.version_info.short == (0, 68) and not numba.config.DISABLE_JIT  # type: ignore[attr-defined]
Function = TypeVar("Function", bound=Callable[..., Any])
# numba compiles a kernel once more for each literal passed to it, unless these hide the literal.
any_int = cast(Callable[[int], int], np.int64)
any_bool = cast(Callable[[bool], bool], np.bool_)
# No kernel is called from C. Without its own `_nrt`, a kernel would take its first caller's.
OPTIONS: dict[str, Any] = {
    "nopython": True,
    "nogil": True,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "_nrt": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Indices and divisors are not checked."""
    return _compiled(function)


def summing_kernel(function: Function) -> Function:
    """A `kernel` whose sums may be reordered, which lets them use vector instructions."""
    return _compiled(function, fastmath={"reassoc", "contract"})


def bare_kernel(function: Function) -> Function:
    """A `kernel` that allocates nothing, and so need not count references to its arrays."""
    return _compiled(function, _nrt=False)


def _compiled(function: Function, **options: Any) -> Function:
    options = OPTIONS | options
    if LEAN:
        from flp_problems.core.compiled.compiler.linking import Kernel

        dispatcher: Any = Kernel(function, {}, options)
    else:
        dispatcher = numba.jit(**options)(function)
    dispatcher._cache = KernelCache(dispatcher)
    return cast(Function, dispatcher)
