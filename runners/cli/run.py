"""`flp run`."""

from pathlib import Path
from typing import Annotated

import typer

from runners.cli import options, studies


def command(
    study: Annotated[Path, typer.Argument(help="A study file in TOML.")],
    out: Annotated[Path | None, typer.Option(help="The folder, in place of the file's.")] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    prune: options.Prune = False,
) -> None:
    """Run the study that a file describes, and write a report."""
    from runners.studies.file import read_study

    described, folder = read_study(study)
    studies.run_and_show(described, out or folder, jobs=jobs, scheduler=scheduler, prune=prune)
