"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from flp_problems.core.errors import InputError, brief

Instance = Annotated[str, typer.Argument(help="A file, a bundled name, or SET:NAME (flp list).")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same outcome.")]
Evaluations = Annotated[int | None, typer.Option(help="Stop after this many evaluations.")]
Seconds = Annotated[float | None, typer.Option(help="Stop after this much search time.")]
Improve = Annotated[bool, typer.Option("--improve", help="Add the model's local search.")]
Clearance = Annotated[float | None, typer.Option(help="The clearance, if the file states none.")]
Format = Annotated[str | None, typer.Option(help="The format, where content cannot tell: drlp.")]
Json = Annotated[bool, typer.Option("--json", help="Write JSON alone to standard output.")]
Plot = Annotated[Path | None, typer.Option(help="Draw the layout as .png, .svg or .pdf.")]
_PATH = "[NAME=]MODULE:FUNCTION"
Constraints = Annotated[
    list[str] | None,
    typer.Option("--constraint", metavar=_PATH, help="Add a rule: 0 if kept, else how far off."),
]
Costs = Annotated[
    list[str] | None, typer.Option("--cost", metavar=_PATH, help="Add a cost of the layout.")
]
Objectives = Annotated[
    list[str] | None, typer.Option("--objective", metavar=_PATH, help="Add a further objective.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter. May be repeated."),
]

Instances = Annotated[
    list[str], typer.Argument(help="Files, globs, bundled names, or names such as 'qaplib:nug*'.")
]
Seeds = Annotated[int, typer.Option(help="Run each with the seeds 1 to this.")]
Out = Annotated[Path, typer.Option(help="The folder. A study in it is resumed or extended.")]
Jobs = Annotated[
    int | None, typer.Option(help="Worker processes: one a core by default, 0 for none.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")]
Prune = Annotated[
    bool, typer.Option("--prune", help="Delete stored runs that this study does not describe.")
]
STUDY_OPTIONS = ("seed", "seeds", "evaluations", "seconds")


def parse_settings(
    settings: list[str] | None, reserved: tuple[str, ...], improve: bool = False
) -> dict[str, Any]:
    """`NAME=VALUE` pairs. Values stay text until their parameter's type is known."""
    parsed: dict[str, Any] = {"improve": True} if improve else {}
    for setting in settings or []:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not name or not equals:
            raise InputError(f"--set takes NAME=VALUE, not {brief(setting)}")
        if name in reserved:
            raise InputError(f"--set cannot set {name!r}; see --help for the option that does")
        parsed[name.replace("-", "_")] = None if value.lower() == "none" else value
    return parsed
