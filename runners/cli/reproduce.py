"""`flp reproduce`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from runners.cli import options, studies
from runners.cli.display import text
from runners.cli.progress import study_progress
from runners.reproductions import PAPERS

if TYPE_CHECKING:
    from runners.reports.analysis import Analysis
    from runners.studies.study import Study

Data = Annotated[
    Path | None,
    typer.Option(envvar="FLP_BENCHMARKS", help="A folder that holds the public instance files."),
]


def command(
    paper: Annotated[str, typer.Argument(help=f"One of {', '.join(PAPERS)}.")],
    out: options.Out,
    quick: Annotated[bool, typer.Option("--quick", help="Fewer seeds and small budgets.")] = False,
    data: Data = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    prune: options.Prune = False,
) -> None:
    """Run a paper's experiments, and report our figures beside the published ones."""
    from runners.reports.page import Table
    from runners.reports.study import PAGE
    from runners.reproductions.bench import Bench, reproduce

    with study_progress(out) as progress:

        def run(study: "Study", folder: Path) -> "Analysis":
            return study.run(
                folder, jobs=jobs, scheduler=scheduler, prune=prune, report=False, progress=progress
            )

        analysis, sections = reproduce(paper, Bench(out, quick, data, run))
    for section in sections:
        print(f"{section.heading}\n{'-' * len(section.heading)}")
        for paragraph in section.paragraphs:
            studies.show_text(paragraph, [])
            print()
        if section.table:
            studies.show_table(Table(section.table[0], section.table[1:]))
    if failed := analysis.summary.failed.sum():
        print(f"warning: {failed:,} runs failed; the report gives their errors")
    print(f"Report: {text(out / PAGE)}")
    studies.finish(analysis)
