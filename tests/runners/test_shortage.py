import subprocess
import sys

import pytest

SCRIPT = """
import os, resource, sys
import numpy
from runners.workers.blas import load_blas_in_time
from runners.workers.shortage import shortage

used = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + (int(sys.argv[1]) << 20),) * 2)
load_blas_in_time()
try:
    print("loaded" if sys.modules["scipy.linalg"] else __import__("scipy.linalg.blas"))
except ImportError as error:
    print(shortage(error))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("room", "said"), [(60, "out of memory"), (2000, "loaded")])
def test_under_a_limit_blas_is_loaded_at_once_or_never(room, said):
    command = [sys.executable, "-c", SCRIPT, str(room)]
    assert subprocess.check_output(command, text=True, timeout=120).startswith(said)
