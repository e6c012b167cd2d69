"""Recognises the errors by which a machine runs out of memory or disk."""

import errno

from runners.workers.blas import BLAS, is_barred

MEMORY, DISK = "out of memory", "out of disk space"
KILLED = "the worker process was killed by signal 9"
_CODES = {"ENOMEM": MEMORY, "ENOSPC": DISK, "EDQUOT": DISK, "EFBIG": DISK}
# What a library that cannot be loaded, a thread, and code in C++ say under a limit on memory.
_SIGNS = ("failed to map segment", "cannot allocate memory", "start new thread", "bad_alloc")


def shortage(error: BaseException) -> str | None:
    """One line that starts with `MEMORY` or `DISK`, or None for any other error."""
    detail = " ".join(str(error).split())[:200]
    lacking = None
    if isinstance(error, MemoryError):
        lacking = MEMORY
    elif isinstance(error, ImportError) and BLAS in str(error) and is_barred():
        lacking, detail = MEMORY, f"no room to load {BLAS}"
    elif isinstance(error, OSError) and error.errno:
        lacking = _CODES.get(errno.errorcode.get(error.errno, ""))
    elif isinstance(error, ImportError | OSError | RuntimeError):
        lacking = MEMORY if any(sign in str(error).lower() for sign in _SIGNS) else None
    if lacking:
        return f"{lacking}: {detail}" if detail else lacking
    # numba wraps an error that passes through a kernel's dispatch in a SystemError.
    cause = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
    return shortage(cause) if cause and cause is not error else None
