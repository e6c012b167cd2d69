"""How the commands for studies end: with a summary, and a status."""

from collections.abc import Container
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Any

import typer

from flp_problems.core.errors import InputError, brief
from runners.cli.display import print_table, text
from runners.cli.progress import study_progress
from runners.workers.shortage import DISK, KILLED, MEMORY

if TYPE_CHECKING:
    from runners.reports.analysis import Analysis
    from runners.reports.page import Table
    from runners.studies.study import Study

MOST_ROWS = 40


def run_and_show(study: "Study", out: Path, **options: Any) -> None:
    """Run a study, print its summary, and exit."""
    with study_progress(out) as progress:
        analysis = study.run(out, progress=progress, **options)
    _summarise(analysis)
    finish(analysis, {job[:3] for job in study.jobs()})


def show(analysis: "Analysis") -> None:
    """Print a stored study's summary, and exit."""
    _summarise(analysis)
    finish(analysis, ())


def finish(analysis: "Analysis", attempted: Container[tuple[Any, ...]] | None = None) -> None:
    """Exit with 1 if no run is feasible, or 2 if an `attempted` one (by default, any) starved."""
    runs, feasible = analysis.runs, analysis.runs.feasible.any()
    # The system kills a process that takes too much memory, but so may anyone.
    signs = (MEMORY, DISK) if feasible else (MEMORY, DISK, KILLED)
    starved = [
        run
        for run in runs[runs.status == "failed"].itertuples()
        if str(run.error).startswith(signs)
        and (attempted is None or (run.instance, run.algorithm, run.seed) in attempted)
    ]
    if starved:
        raise InputError(
            f"{len(starved):,} of the runs failed, the first on {brief(starved[0].instance)}: "
            f"{starved[0].error}. Finished runs are kept; make room or lower --jobs, and the same "
            "command resumes"
        )
    raise typer.Exit(0 if feasible else 1)


def _summarise(analysis: "Analysis") -> None:
    from runners.reports.study import PAGE
    from runners.reports.tables import ranking_table, summary_tables

    if len(analysis.summary) <= MOST_ROWS:
        for table in summary_tables(analysis.summary).values():
            show_table(table)
    if len(analysis.references) > 1 or len(analysis.summary) > MOST_ROWS:
        show_table(ranking_table(analysis))
    show_text(str(analysis.verdict), analysis.warnings)
    print(f"Report: {text(analysis.folder / PAGE)}")


def show_table(table: "Table") -> None:
    """A report's table in ASCII dashes, and a blank line."""
    from runners.analysis.wording import NONE

    rows = [["-" if cell.text == NONE else cell.text for cell in row] for row in table.cells()]
    print_table([table.header, *rows])
    print()


def show_text(answer: str, warnings: list[str]) -> None:
    """The answer and its warnings, wrapped."""
    for paragraph in (answer, *(f"warning: {warning}" for warning in warnings)):
        print(fill(text(paragraph), 100, break_on_hyphens=False, break_long_words=False))
