"""Keeps Python's own housekeeping out of the compiler's way."""

import gc
from collections.abc import Callable
from typing import Any


def unhindered(work: Callable[..., Any], *arguments: Any) -> Any:
    """Call `work` with room for its frames, and without collecting garbage."""
    # The compiler makes many objects that live on, and each collection would visit them all.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return work(*arguments)
    finally:
        if collecting:
            gc.enable()


# CPython keeps frames in blocks of 16 KB, and a loop that calls across the end of one maps and
# unmaps the next for every call. A frame just over 512 KB gets a block of twice that, whose rest
# holds all the frames of a compilation.
unhindered.__code__ = unhindered.__code__.replace(co_stacksize=2**16)
