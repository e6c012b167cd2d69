"""`flp compile`."""

import sys
import time
from typing import Annotated

import typer

from flp_problems.core.errors import InputError
from flp_problems.registry import model_class, model_names

Models = Annotated[
    list[str] | None, typer.Argument(metavar="[MODEL]...", help="By default, every model.")
]


def command(models: Models = None) -> None:
    """Compile the models' kernels ahead of time, for a container or a cluster."""
    from flp_problems.core.compiled.cache import KernelCache
    from runners.analysis.wording import counted
    from runners.workers.rehearsal import rehearse

    chosen = list(dict.fromkeys(models or model_names()))
    for model in chosen:
        model_class(model)
    for model in chosen:
        began = time.monotonic()
        count, errors = rehearse(model)
        if not KernelCache.keeping:
            raise InputError("no folder can keep the kernels")
        for error in errors:
            print(f"warning: {model}: {error}", file=sys.stderr)
        seconds = time.monotonic() - began
        print(f"{model}: compiled {counted(count, 'kernel')} in {seconds:.0f} s", flush=True)
