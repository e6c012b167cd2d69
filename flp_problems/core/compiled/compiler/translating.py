"""Translates a kernel's body to LLVM code, by those of numba's passes that plain loops need."""

from typing import Any

from numba.core import typed_passes, untyped_passes
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import register_pass

from flp_problems.core.compiled.compiler.inference import remembering
from flp_problems.core.compiled.compiler.lowering import LeanLower
from flp_problems.core.compiled.compiler.optimising import Unlinked

# A kernel has no closure, comprehension or `with`, and gains nothing by fusing array expressions.
_NEEDLESS = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    untyped_passes.MakeFunctionToJitFunction,
    untyped_passes.InlineInlinables,
    typed_passes.NopythonRewrites,
    typed_passes.AnnotateTypes,
)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "flp_lowering"
    lowering_class = LeanLower


class Translator(Compiler):
    def define_pipelines(self) -> Any:
        state = self.state
        state.flags.no_compile = state.flags.no_cpython_wrapper = True
        state.library = Unlinked(state.targetctx.codegen(), state.func_id.func_qualname)
        state.typingctx = remembering(state.typingctx)
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, title)
            for step, title in pipeline.passes
            if step not in _NEEDLESS
        ]
        pipeline.finalize()
        return [pipeline]
