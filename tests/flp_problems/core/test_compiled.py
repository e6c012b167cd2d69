import gc
import importlib
import os
import subprocess
import sys
from collections import namedtuple

import numba
import pytest

from flp_problems.core.compiled import cache, kernel
from flp_problems.core.compiled.compiler.interpreter import unhindered
from flp_problems.core.compiled.digest import digest

FILES = {
    "k_limits": "STEP = 2\nUNUSED = 5\n",
    "k_inner": "import k_limits\n@kernel\ndef inner(x):\n    return x + k_limits.STEP\n",
    "k_outer": "from k_inner import inner\n@kernel\ndef outer(x):\n    return 10 * inner(x)\n",
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports a kernel afresh, as a new process would, after an edit of its sources."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(cache.KernelCache, "warned", False)
    monkeypatch.setattr(cache.KernelCache, "keeping", True)
    monkeypatch.setenv("FLP_CACHE", str(tmp_path / "user"))

    def load(old="", new=""):
        for name, text in FILES.items():
            sys.modules.pop(name, None)
            header = "from flp_problems.core.compiled import kernel\n"
            (tmp_path / f"{name}.py").write_text(header + text.replace(old, new))
        importlib.invalidate_caches()
        return importlib.import_module("k_outer").outer

    return load


def run(outer):
    return outer(1), "compiled" if outer.stats.cache_misses else "loaded"


def test_a_kernel_is_recompiled_when_what_it_uses_changes_and_only_then(load):
    assert run(load()) == (30, "compiled")
    assert run(load("UNUSED = 5", "UNUSED = 6")) == (30, "loaded")
    assert run(load("@kernel", "# moved down\n@kernel")) == (30, "loaded")
    assert run(load("STEP = 2", "STEP = 3")) == (40, "compiled")
    assert run(load("x + k", "x - k")) == (-10, "compiled")
    assert run(load()) == (30, "loaded")


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[:900] + bytes(900) + b[1800:]])
def test_a_damaged_entry_is_replaced(load, tmp_path, damage):
    run(load())
    for entry in tmp_path.glob("__pycache__/*.nbi"):
        entry.write_bytes(damage(entry.read_bytes()))
    assert [run(load()), run(load())] == [(30, "compiled"), (30, "loaded")]


@pytest.mark.parametrize(
    ("blocked", "said", "later"),
    [(["__pycache__"], "; using", "loaded"), (["__pycache__", "user"], "every run", "compiled")],
)
def test_an_unwritable_cache_falls_back_with_one_line(load, tmp_path, caplog, blocked, said, later):
    for name in blocked:
        (tmp_path / name).touch()
    assert [run(load()), run(load())] == [(30, "compiled"), (30, later)]
    assert [said in line for line in caplog.messages] == [True]


def test_a_callee_returns_an_array_to_python_whichever_was_cached_first(tmp_path):
    (tmp_path / "pair.py").write_text(
        "import sys, numpy as np\nfrom flp_problems.core.compiled import kernel\n"
        "inner = kernel(lambda x: x[1:])\n@kernel\ndef outer(x):\n    return len(inner(x))\n"
        "print(outer(np.arange(3)), inner(np.arange(3)), len(inner.stats.cache_misses))\n"
    )
    command, cached = [sys.executable, tmp_path / "pair.py"], {"NUMBA_CACHE_DIR": str(tmp_path)}
    said = [subprocess.check_output(command, env=os.environ | cached, text=True) for _ in range(2)]
    assert said == ["2 [1 2] 1\n", "2 [1 2] 0\n"]


def test_the_fields_of_a_named_tuple_count():
    first = kernel(lambda pair: pair.a)
    kinds = [numba.typeof(namedtuple("Pair", fields)(1, 2)) for fields in ("a b", "b a", "a b")]
    one, other, same = (digest(first, (kind,), "cpu") for kind in kinds)
    assert one == same != other


def test_garbage_is_collected_again_after_a_failed_compilation():
    assert unhindered(gc.isenabled) is False
    with pytest.raises(numba.TypingError):
        kernel(lambda x: x.missing)(1)
    assert gc.isenabled()
