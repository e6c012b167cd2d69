"""The process behind `flp` and `python -m runners`."""

import gc
import os
import sys

from runners.workers.blas import load_blas_in_time
from runners.workers.shortage import shortage


def main() -> None:
    """Run the command. Most of a small solve is start-up, which these settings shorten."""
    gc.set_threshold(50_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from runners import cli

        load_blas_in_time()
        cli.main()
    except (MemoryError, ImportError, OSError) as error:
        # Under a tight limit, even the imports run out of memory.
        if not (message := shortage(error)):
            raise
        print(f"error: {message}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()


if __name__ == "__main__":
    main()
