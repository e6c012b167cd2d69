"""Makes machine code only for the kernels that Python calls.

numba optimises and assembles every function by itself, with a wrapper for Python, and then again
inside each caller. Here a kernel's body is only translated. The bodies that one call from Python
reaches are linked, optimised and assembled together, once.
"""

from copy import copy
from functools import partial
from typing import Any

from numba.core import types
from numba.core.datamodel import default_manager
from numba.core.environment import Environment
from numba.core.registry import CPUDispatcher

from flp_problems.core.compiled.compiler.interpreter import unhindered
from flp_problems.core.compiled.compiler.optimising import Linked
from flp_problems.core.compiled.compiler.translating import Translator


class Kernel(CPUDispatcher):
    """What Python calls, and what the cache keeps. Other kernels see its `body` instead."""

    def __init__(self, function: Any, local_types: Any, options: dict[str, Any]) -> None:
        self.body = _Body(function, local_types, options, Translator)
        super().__init__(function, local_types, options)
        self._compiler.compile = partial(unhindered, self._link)  # type: ignore[attr-defined]

    @property
    def _numba_type_(self) -> Any:
        return types.Dispatcher(self.body)

    def _link(self, arguments: Any, return_type: Any) -> Any:
        self.body.compile(tuple(arguments))
        body: Any = self.body.overloads[tuple(arguments)]
        # The wrapper's constants need an environment of their own: the cache entries of the body's
        # other callers hold copies of the body's, without them.
        function = copy(body.fndesc)
        function.env_name += "entry"
        # Python keeps the arguments alive, so their references matter only if one can come back.
        counting = default_manager[function.restype].contains_nrt_meminfo()
        context = body.target_context.subtarget(enable_nrt=counting)
        environment = Environment.from_fndesc(function)
        library = Linked(context.codegen(), function.qualname)
        library.enable_object_caching()
        library.add_linking_library(body.library)
        context.create_cpython_wrapper(library, function, environment, None, release_gil=True)
        whole = body._replace(
            library=library,
            fndesc=function,
            environment=environment,
            entry_point=context.get_executable(library, function, environment),
            type_annotation="",
            metadata=None,
        )
        for used in whole._find_referenced_environments():
            library.codegen.set_env(used.env_name, used)
        return whole


class _Body(CPUDispatcher):
    def add_overload(self, result: Any) -> None:
        # numba looks a callee up by its entry point, and a body has none.
        result = result._replace(entry_point=object())
        self.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
        self.overloads[tuple(result.signature.args)] = result
