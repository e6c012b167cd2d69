"""scipy's BLAS spins for ever if it is loaded when a limit on memory is nearly reached."""

import mmap
import sys
from importlib import import_module

BLAS, BLAS_BYTES = "scipy.linalg", 200 << 20


def load_blas_in_time() -> None:
    """Under a limit, load it now or bar it, as numba loads it on compiling, which may be late.

    A Dask worker needs no call, since it hands its runs to worker processes, which make their own.
    """
    if sys.platform == "win32" or BLAS in sys.modules:
        return
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    if all(limit == resource.RLIM_INFINITY for limit in limits):
        return
    try:
        mmap.mmap(-1, BLAS_BYTES, flags=mmap.MAP_PRIVATE).close()
    except OSError:
        sys.modules[BLAS] = None  # type: ignore[assignment]
    else:
        import_module(BLAS)


def is_barred() -> bool:
    return sys.modules.get(BLAS, 0) is None
