"""Writes LLVM code for what kernels do most, in a fraction of numba's instructions.

All later steps take time in proportion to that number. What is not recognised here is numba's.
"""

import operator
from typing import Any

from llvmlite.ir import InsertValue, IRBuilder
from numba.core import cgutils, ir_utils, types
from numba.cpython.builtins import do_minmax

from flp_problems.core.compiled.compiler.borrowing import BorrowingLower
from flp_problems.core.compiled.compiler.inference import is_scalar, remembering, scalar_builtin


class _Builder(IRBuilder):
    def extract_value(self, whole: Any, index: Any, name: str = "") -> Any:
        """A part of a structure, which is the very value put there if that is known."""
        path = [index] if isinstance(index, int) else list(index)
        while path and isinstance(whole, InsertValue) and len(whole.indices) == 1:
            is_it = whole.indices[0] == path[0]
            whole, path = (whole.value, path[1:]) if is_it else (whole.aggregate, path)
        return super().extract_value(whole, path, name) if path else whole


class LeanLower(BorrowingLower):
    def setup_function(self, description: Any) -> None:
        super().setup_function(description)
        self.builder.__class__ = _Builder

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        kind = self.typeof(value.name)
        if (address := self._element(value, index)) is None:
            return super().lower_getitem(resty, expr, value, index, signature)
        element = self.context.unpack_value(self.builder, kind.dtype, address)
        return self.context.cast(self.builder, element, kind.dtype, resty)

    def lower_setitem(self, target: Any, index: Any, value: Any, signature: Any) -> Any:
        given = self.typeof(value.name)
        if not is_scalar(given) or (address := self._element(target, index)) is None:
            return super().lower_setitem(target, index, value, signature)
        dtype = self.typeof(target.name).dtype
        element = self.context.cast(self.builder, self.loadvar(value.name), given, dtype)
        return self.context.pack_value(self.builder, dtype, element, address)

    def _element(self, array: Any, index: Any) -> Any:
        """The address of one element of a C-ordered array, or None for any other indexing."""
        kind, index_kind = self.typeof(array.name), self.typeof(index.name)
        kinds = getattr(index_kind, "types", [index_kind])
        if not (
            type(kind) is types.Array
            and kind.layout == "C"
            and kind.aligned
            and is_scalar(kind.dtype)
            and kind.ndim == len(kinds) > 0
            and all(isinstance(each, types.Integer) for each in kinds)
            and not self.context.enable_boundscheck
        ):
            return None
        builder, fields = self.builder, self.context.data_model_manager[kind]
        whole, given, offset = self.loadvar(array.name), self.loadvar(index.name), None
        for axis, each in enumerate(kinds):
            at = given if each is index_kind else builder.extract_value(given, axis)
            at = self.context.cast(builder, at, each, types.intp)
            size = builder.extract_value(whole, [fields.get_field_position("shape"), axis])
            if each.signed and getattr(each, "literal_value", -1) < 0:
                at = builder.select(cgutils.is_neg_int(builder, at), builder.add(at, size), at)
            offset = at if offset is None else builder.add(builder.mul(offset, size), at)
        return builder.gep(fields.get(builder, whole, "data"), [offset])

    def lower_expr(self, resty: Any, expr: Any) -> Any:
        if expr.op != "getiter" or not self._counts_by_one(expr.value):
            return super().lower_expr(resty, expr)
        # numba's iterator, without the division by the step.
        builder, span = self.builder, self.loadvar(expr.value.name)
        start, stop, step = cgutils.unpack_tuple(builder, span, 3)
        at, left = (cgutils.alloca_once(builder, start.type) for _ in range(2))
        builder.store(start, at)
        builder.store(builder.sub(stop, start), left)
        return cgutils.make_anonymous_struct(builder, (at, stop, step, left))

    def _counts_by_one(self, variable: Any) -> bool:
        """Whether it is a `range` of signed numbers that was given no step."""
        call = ir_utils.guard(ir_utils.get_definition, self.func_ir, variable)
        return (
            self.typeof(variable.name) == types.range_state64_type
            and getattr(call, "op", None) == "call"
            and getattr(self.typeof(call.func.name), "typing_key", None) is range
            and len(call.args) < 3
            and not call.vararg
        )

    def lower_binop(self, resty: Any, expr: Any, op: Any) -> Any:
        signature = self.fndesc.calltypes[expr]
        # numba multiplies out a constant power.
        if op is operator.pow or not all(map(is_scalar, signature.args)):
            return super().lower_binop(resty, expr, op)
        operands = list(map(self._cast_var, (expr.lhs, expr.rhs), signature.args))
        typing = remembering(self.context.typing_context)
        function = typing.resolve_value_type(op)
        typed = typing.resolve_function_type(function, signature.args, {})
        result = self.context.get_function(function, typed)(self.builder, operands)
        return self.context.cast(self.builder, result, signature.return_type, resty)

    def _lower_call_normal(self, function: Any, expr: Any, signature: Any) -> Any:
        kinds = signature.args
        if not (builtin := scalar_builtin(function, kinds)):
            return super()._lower_call_normal(function, expr, signature)
        values = self.fold_call_args(function, signature, expr.args, expr.vararg, expr.kws)
        if builtin is int:
            return self.context.cast(self.builder, values[0], kinds[0], signature.return_type)
        better = operator.lt if builtin is min else operator.gt
        return do_minmax(self.context, self.builder, kinds, values, better)
