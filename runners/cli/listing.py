"""`flp list`."""

import inspect
from collections.abc import Callable, Iterable
from textwrap import fill
from typing import Annotated, Any

import typer

from flp_problems import InputError, bundled, read
from flp_problems.core.options import options_of
from flp_problems.published import benchmarks
from flp_problems.published.sets import SETS
from flp_problems.registry import load_plugin, model_class, model_names, plugins
from runners.run.algorithms import algorithm_names, find_algorithm


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[SET]", help="A set of published benchmarks.")
    ] = None,
) -> None:
    """Show the models, operators, instances and algorithms, or one set of benchmarks."""
    if name is not None:
        _list_set(name)
        return
    _list_installed()
    print()
    _list_sets()


def _list_installed() -> None:
    instances = [read(path) for path in bundled().values()]
    print("Models")
    for name in model_names():
        if cls := _entry(name, model_class):
            own = [problem for problem in instances if problem.model == name]
            _line("recipes", (n + _defaults(f, " ({})") for n, f in cls.recipes.items()))
            _line("encodings", cls.encodings)
            for role, named in own[0].catalogue().items() if own else ():
                _line(role, named)
            _line("bundled", (problem.name for problem in own))
    print("\nAlgorithms, beside each model's recipes")
    for name in algorithm_names():
        if function := _entry(name, find_algorithm):
            _line("parameters", [_defaults(function, "{}")])
    if plugins("operators"):
        print("\nOperators from other packages")
        for name in plugins("operators"):
            _entry(name, lambda n: load_plugin("operators", n))


def _entry(name: str, load: Callable[[str], Any]) -> Any:
    """Print a name with its summary. One broken plug-in must not hide the rest."""
    try:
        item = load(name)
    except InputError as error:
        print(f"  {name}: {error}")
        return None
    summary = (inspect.getdoc(item) or "").partition("\n")[0]
    print(fill(f"{name}: {summary}", 100, initial_indent="  ", subsequent_indent="      "))
    return item


def _defaults(function: Callable[..., Any], form: str) -> str:
    text = ", ".join(f"{name}={p.default}" for name, p in options_of(function).items())
    return form.format(text) if text else ""


def _line(label: str, items: Iterable[str]) -> None:
    if text := ", ".join(items):
        lead = f"      {label:<11}"
        print(
            fill(text, 100, initial_indent=lead, subsequent_indent=" " * 17, break_on_hyphens=False)
        )


def _list_sets() -> None:
    print("Published benchmarks, as SET:NAME (flp list SET)")
    for name, group in SETS.items():
        print(f"  {name}: {len(benchmarks(name))} for {group.model}. {group.summary}")


def _list_set(pattern: str) -> None:
    """Names and known values. Nothing is downloaded."""
    members = benchmarks(pattern)
    group, width = SETS[members[0].set], max(len(str(member)) for member in members)
    print(f"{group.summary}; model {group.model}\n\n{'name':<{width}}  {'known value':>14}  status")
    for member in members:
        value, status = (f"{k.value:.15g}", k.status) if (k := member.known) else ("-", "")
        print(f"{member!s:<{width}}  {value:>14}  {status}".rstrip())
    if sources := dict.fromkeys(member.known.source for member in members if member.known):
        print(f"\nValues from {'; '.join(sources)}")
