"""A digest of everything that decides a kernel's machine code.

numba copies the kernels and constants that a kernel uses into it, so all of them count. File
names, line numbers and dates do not.
"""

import sys
from collections.abc import Iterator
from enum import EnumMeta
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import llvmlite
import numba
import numpy as np
from numba.core import config, types
from numba.extending import is_jitted

_SETTINGS = ("BOUNDSCHECK", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "OPT", "SLP_VECTORIZE")
_COMPILER_FILES = sorted(Path(__file__).with_name("compiler").glob("*.py"))
_COMPILER = sha256(b"".join(map(Path.read_bytes, _COMPILER_FILES))).hexdigest()
_KNOWN_BY_VERSION = {"numba", "numpy", "builtins", "math", "cmath", "operator"}
# A kernel compiled before one of its constants was reassigned passes the old value to its callers.
_forms_seen: WeakKeyDictionary[Any, set[str]] = WeakKeyDictionary()


def digest(kernel: Any, arguments: tuple[Any, ...], processor: Any) -> str:
    """The digest of `kernel` when compiled for these argument types and this processor."""
    tools = sys.version_info[:3], numba.__version__, llvmlite.__version__, np.__version__
    settings = [getattr(config, name, None) for name in _SETTINGS]
    forms = []
    reached = [kernel]
    for function in reached:
        seen = _forms_seen.setdefault(function, set())
        seen.add(_form(function, reached))
        forms.append(sorted(seen))
    whole = tools, _COMPILER, settings, processor, list(map(_type, arguments)), forms
    return sha256(repr(whole).encode()).hexdigest()


def _form(function: Any, reached: list[Any]) -> str:
    """One function's code and constants. The functions it uses are added to `reached`."""
    options = sorted(getattr(function, "targetoptions", {}).items())
    plain = getattr(function, "py_func", function)
    names = sorted(set(_names(plain.__code__)))

    def text(value: Any, within: tuple[ModuleType, ...] = ()) -> Any:
        if is_jitted(value) or (isinstance(value, FunctionType) and _may_change(value.__module__)):
            if value not in reached:
                reached.append(value)
            inner: Any = getattr(value, "py_func", value)
            return inner.__module__, inner.__qualname__
        if isinstance(value, ModuleType):
            if value in within or not _may_change(value.__name__):
                return value.__name__
            return [(n, text(vars(value)[n], (*within, value))) for n in names if n in vars(value)]
        if isinstance(value, tuple | list):
            return _class(type(value)), [text(item) for item in value]
        if isinstance(value, CodeType):
            return value.co_code, value.co_names, value.co_varnames, text(value.co_consts)
        if callable(value) and hasattr(value, "__wrapped__"):
            return text(value.__wrapped__)
        return _constant(value)

    used = [(name, plain.__globals__[name]) for name in names if name in plain.__globals__]
    enclosed = [cell.cell_contents for cell in plain.__closure__ or ()]
    own = plain.__module__, plain.__qualname__, plain.__code__, plain.__defaults__
    return sha256(repr(text((own, options, used, enclosed))).encode()).hexdigest()


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _may_change(module: str | None) -> bool:
    return (module or "").partition(".")[0] not in _KNOWN_BY_VERSION


def _constant(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return str(value.dtype), value.shape, value.strides, value.tobytes()
    if isinstance(value, np.generic):
        return str(value.dtype), value.tobytes()
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, type):
        return _class(value)
    if callable(value):
        return getattr(value, "__module__", None), getattr(value, "__name__", None)
    # A global that only shares its name with an attribute may be anything, with any repr.
    return type(value).__name__ if " at 0x" in repr(value) else repr(value)


def _class(kind: Any) -> Any:
    members: Any = list(kind) if isinstance(kind, EnumMeta) else None
    fields = getattr(kind, "_fields", None), getattr(kind, "_field_defaults", None)
    return kind.__module__, kind.__qualname__, fields, members


def _type(kind: Any) -> Any:
    """numba's name for a type leaves out a named tuple's fields."""
    is_tuple = isinstance(kind, types.BaseTuple)
    parts = [_type(part) for part in kind] if is_tuple else None
    python = getattr(kind, "instance_class", None)
    return str(kind), parts, python and _class(python)
