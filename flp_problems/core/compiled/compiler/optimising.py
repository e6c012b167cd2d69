"""LLVM's passes: each body is simplified once, and whatever is linked is optimised once more."""

from typing import Any

import llvmlite.binding as llvm
from numba.core import config
from numba.core.codegen import JITCodeLibrary


class Linked(JITCodeLibrary):
    """A wrapper for Python and every body that it reaches, as machine code."""

    def _optimize_functions(self, module: Any) -> None:
        """The wrapper waits for the passes over the whole."""
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        # LLVM drops unused arguments, which are most of a tuple's, only from private functions.
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = llvm.Linkage.internal
        builder = _pass_builder(self._codegen)
        _run(builder.getModulePassManager(), self._final_module, builder)


class Unlinked(JITCodeLibrary):
    """One body, which gets no machine code of its own."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                builder = _pass_builder(self._codegen)
                _run(builder.getFunctionPassManager(), function, builder)

    def _optimize_final_module(self) -> None:
        """Left to the library that links this one."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _pass_builder(codegen: Any) -> Any:
    # Level 3 and unrolling take longer to compile, and gain little on short loops.
    settings: Any = config
    options = llvm.create_pipeline_tuning_options(speed_level=min(settings.OPT, 2))
    options.loop_vectorization, options.loop_unrolling = settings.LOOP_VECTORIZE, False
    return llvm.create_pass_builder(codegen._tm, options)


def _run(passes: Any, code: Any, builder: Any) -> None:
    passes.add_refprune_pass()
    passes.run(code, builder)
