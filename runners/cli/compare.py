"""`flp compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from flp_problems.core.errors import InputError, brief, unknown
from runners.cli import options, studies

if TYPE_CHECKING:
    from flp_problems.core.problem import Problem

Known = Annotated[
    list[str] | None,
    typer.Option(metavar="INSTANCE=COST", help="A best-known cost, for gaps. May be repeated."),
]
Outside = Annotated[
    list[Path] | None, typer.Option(help="A table of runs made elsewhere. May be repeated.")
]


def command(
    instances: options.Instances,
    algorithms: Annotated[str, typer.Option(metavar="A,B", help="Names from flp list.")],
    out: options.Out,
    seeds: options.Seeds = 10,
    evaluations: options.Evaluations = None,
    seconds: options.Seconds = None,
    improve: options.Improve = False,
    settings: options.Settings = None,
    known: Known = None,
    clearance: options.Clearance = None,
    format: options.Format = None,
    constraints: options.Constraints = None,
    costs: options.Costs = None,
    objectives: options.Objectives = None,
    outside: Outside = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    prune: options.Prune = False,
) -> None:
    """Compare algorithms over instances and seeds, and write a report.

    --set NAME=VALUE goes to each algorithm that has the parameter, and --set ALGORITHM.NAME=VALUE
    to one.
    """
    from runners.studies.design import Algorithm, Instance, read_cases
    from runners.studies.study import Study

    keys: dict[str, Any] = {"clearance": clearance, "format": format}
    keys |= {"constraints": constraints, "costs": costs, "objectives": objectives}
    cases = read_cases([Instance(source, **keys) for source in instances])
    values = _known(known or [], {label: case.source for label, case in cases.items()})
    names = [name.strip() for name in algorithms.split(",") if name.strip()]
    given = options.parse_settings(settings, options.STUDY_OPTIONS, improve)
    parameters = _share_out(given, names, [case.problem for case in cases.values()])
    study = Study(
        [case.knowing(values.get(label)) for label, case in cases.items()],
        [Algorithm(name, parameters[name], label=name) for name in names],
        seeds=seeds,
        evaluations=evaluations,
        seconds=seconds,
        outside=outside or None,
    )
    studies.run_and_show(study, out, jobs=jobs, scheduler=scheduler, prune=prune)


def _known(pairs: list[str], sources: dict[str, str]) -> dict[str, Any]:
    """Known values by label. An instance may be named by its label or its path."""
    labels = {source: label for label, source in sources.items()} | {k: k for k in sources}
    values = {}
    for pair in pairs:
        name, equals, value = pair.rpartition("=")
        if not equals:
            raise InputError(f"--known takes INSTANCE=COST, not {brief(pair)}")
        if name not in labels:
            raise InputError(f"--known: {unknown('instance', name, sources)}")
        values[labels[name]] = value
    return values


def _share_out(
    given: dict[str, Any], names: list[str], problems: list["Problem"]
) -> dict[str, dict[str, Any]]:
    """Each algorithm's parameters. One that none has goes to all, for the study to refuse."""
    from runners.run.plan import ALIASES

    parameters: dict[str, dict[str, Any]] = {name: {} for name in names}
    offered = {name: _offered(name, problems) for name in names if given}
    for key in sorted(given, key=lambda key: "." in key):
        owner, _, parameter = key.rpartition(".")
        if owner:
            takers = [name for name in names if name.replace("-", "_") == owner]
            if not takers:
                raise InputError(f"--set: {unknown('algorithm', owner.replace('_', '-'), names)}")
        else:
            takers = [name for name in names if ALIASES.get(key, key) in offered[name]] or names
        for name in takers:
            parameters[name][parameter] = given[key]
    return parameters


def _offered(name: str, problems: list["Problem"]) -> set[str]:
    from runners.run.plan import make_plan

    offered = {"weights"}
    for problem in problems:
        try:
            offered |= make_plan(problem, name, {}).parameters.keys()
        except InputError:
            continue
    return offered
