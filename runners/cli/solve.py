"""`flp solve`."""

from pathlib import Path
from typing import Annotated

import typer

from flp_problems import read
from flp_problems.core.options import options_of
from flp_problems.files.output import require_writable
from runners.cli import options
from runners.cli.display import print_json, print_result
from runners.cli.progress import progress_line
from runners.plots.figures import image_format
from runners.run.additions import extended
from runners.solving.solve import solve


def command(
    instance: options.Instance,
    algorithm: Annotated[str, typer.Option(help="One of those in flp list.")] = "auto",
    seed: options.Seed = 1,
    evaluations: options.Evaluations = None,
    seconds: options.Seconds = None,
    target: Annotated[float | None, typer.Option(help="Stop at this cost or less.")] = None,
    improve: options.Improve = False,
    settings: options.Settings = None,
    start: Annotated[
        list[Path] | None, typer.Option(help="A result or layout to improve on. May be repeated.")
    ] = None,
    clearance: options.Clearance = None,
    as_json: options.Json = False,
    out: Annotated[Path | None, typer.Option(help="Save the result as JSON.")] = None,
    plot: options.Plot = None,
    csv: Annotated[Path | None, typer.Option(help="Save the layout as a table.")] = None,
    jobs: Annotated[int, typer.Option(help="Search on this many cores at once.")] = 1,
    format: options.Format = None,
    constraints: options.Constraints = None,
    costs: options.Costs = None,
    objectives: options.Objectives = None,
) -> None:
    """Find a layout. Ctrl-C returns the best so far."""
    model = read(instance, clearance=clearance, format=format)
    problem = extended(model, constraints, costs, objectives)
    reserved = ("problem", "algorithm", *options_of(solve))
    parameters = options.parse_settings(settings, reserved, improve)
    for path in filter(None, (out, csv)):
        require_writable(path)
    if plot:
        image_format(plot)
    with progress_line() as progress:
        result = solve(
            problem,
            algorithm,
            seed=seed,
            evaluations=evaluations,
            seconds=seconds,
            target=target,
            start=start[0] if start and len(start) == 1 else start or None,
            jobs=jobs,
            progress=progress,
            **parameters,
        )
    try:
        if out:
            result.save(out)
        if csv:
            from flp_problems.tables import write_layout

            write_layout(problem, result.best.layout, csv)
        if plot:
            from runners.plots.layout import save_layout

            save_layout(problem, result.best, plot)
    finally:
        print_json(result.to_dict()) if as_json else print_result(result)
    raise typer.Exit(0 if result.feasible else 1)
