"""Counts no references to arrays that a kernel's caller keeps alive."""

from collections import Counter
from functools import cached_property
from typing import Any

from numba.core import ir, types
from numba.core.lowering import Lower

from flp_problems.core.compiled.compiler.inference import is_scalar

_TAKING_A_PART = ("getattr", "static_getitem", "exhaust_iter")


class BorrowingLower(Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        # A borrowed value that is set once, at the start, needs no place on the stack.
        times = Counter(each.target.name for each in self._writes)
        first = {each.target.name for each in self.blocks[self.firstblk].find_insts(ir.Assign)}
        self._singly_assigned_vars |= {name for name in first & self._borrowed if times[name] == 1}

    def lower_inst(self, statement: Any) -> None:
        if isinstance(statement, ir.Del):
            name = statement.value
            if name not in self._borrowed and not is_scalar(self.typeof(name)):
                super().lower_inst(statement)
        elif isinstance(statement, ir.Assign) and statement.target.name in self._borrowed:
            counting, self.context.enable_nrt = self.context.enable_nrt, False
            super().lower_inst(statement)
            self.context.enable_nrt = counting
        else:
            super().lower_inst(statement)

    @cached_property
    def _writes(self) -> list[Any]:
        return [each for block in self.blocks.values() for each in block.find_insts(ir.Assign)]

    @cached_property
    def _borrowed(self) -> set[str]:
        """The variables that only ever hold an argument, or a part of a tuple that is one."""
        writes = self._writes
        names = {each.target.name for each in writes}
        while owners := names & {w.target.name for w in writes if not self._lent(w.value, names)}:
            names -= owners
        return names

    def _lent(self, value: Any, borrowed: set[str]) -> bool:
        if isinstance(value, ir.Expr) and value.op in _TAKING_A_PART:
            whole = value.value.name
            return whole in borrowed and isinstance(self.typeof(whole), types.BaseTuple)
        return isinstance(value, ir.Arg) or (isinstance(value, ir.Var) and value.name in borrowed)
