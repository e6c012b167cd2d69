"""`flp tune`."""

import re
from typing import Annotated, Any

import typer

from flp_problems.core.errors import InputError, brief
from runners.cli import options, studies
from runners.cli.display import text
from runners.cli.progress import study_progress

Vary = Annotated[
    list[str],
    typer.Option(
        metavar="NAME=A,B,C",
        help="A parameter and its levels. With --trials also LOW..HIGH or LOW..HIGH:log.",
    ),
]
Trials = Annotated[
    int | None, typer.Option(help="Let Optuna try this many, in place of every combination.")
]

MOST_SHOWN = 10


def command(
    instances: options.Instances,
    algorithm: Annotated[str, typer.Option(help="One of those in flp list.")],
    vary: Vary,
    out: options.Out,
    trials: Trials = None,
    seeds: options.Seeds = 5,
    confirm: Annotated[int, typer.Option(help="Fresh seeds on which to test the winner.")] = 20,
    evaluations: options.Evaluations = None,
    seconds: options.Seconds = None,
    improve: options.Improve = False,
    settings: options.Settings = None,
    clearance: options.Clearance = None,
    format: options.Format = None,
    constraints: options.Constraints = None,
    costs: options.Costs = None,
    objectives: options.Objectives = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    prune: options.Prune = False,
) -> None:
    """Choose an algorithm's parameters, and test them against its defaults."""
    from runners.reports.study import PAGE
    from runners.studies.design import Algorithm, Instance
    from runners.tuning.outcome import configurations_table
    from runners.tuning.report import BEST, anova_table
    from runners.tuning.tune import tune

    parameters = options.parse_settings(settings, options.STUDY_OPTIONS, improve)
    keys: dict[str, Any] = {"clearance": clearance, "format": format}
    keys |= {"constraints": constraints, "costs": costs, "objectives": objectives}
    with study_progress(out) as progress:
        tuning = tune(
            [Instance(source, **keys) for source in instances],
            Algorithm(algorithm, parameters),
            _space(vary),
            out,
            trials=trials,
            seeds=seeds,
            confirm=confirm,
            evaluations=evaluations,
            seconds=seconds,
            jobs=jobs,
            scheduler=scheduler,
            prune=prune,
            progress=progress,
        )
    studies.show_table(configurations_table(tuning, MOST_SHOWN))
    if tuning.anova is not None:
        studies.show_table(anova_table(tuning.anova))
    studies.show_text(str(tuning.verdict), tuning.warnings)
    print(f"Parameters: {text(out / BEST)}\nReport: {text(out / PAGE)}")
    raise typer.Exit(0 if tuning.confirmation.runs.feasible.any() else 1)


def _space(pairs: list[str]) -> dict[str, Any]:
    from runners.tuning.space import Range

    space: dict[str, Any] = {}
    for pair in pairs:
        name, _, values = (part.strip() for part in pair.partition("="))
        name = name.replace("-", "_")
        if not name or not values:
            raise InputError(f"--vary takes NAME=A,B,C or NAME=LOW..HIGH, not {brief(pair)}")
        if name in space:
            raise InputError(f"--vary names {brief(name)} twice")
        if ends := re.fullmatch(r"([^,]+?)\.\.([^,]+?)(:log)?", values):
            space[name] = Range(_number(ends[1]), _number(ends[2]), log=bool(ends[3]))
        else:
            levels = [level.strip() for level in values.split(",")]
            space[name] = [None if level.lower() == "none" else level for level in levels]
    return space


def _number(word: str) -> float:
    try:
        return int(word) if word.strip().lstrip("+-").isdecimal() else float(word)
    except ValueError:
        raise InputError(f"--vary: {brief(word)} is not a number, so it ends no range") from None
