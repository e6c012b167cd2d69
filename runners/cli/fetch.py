"""`flp fetch`."""

import sys
from typing import Annotated

import typer

from flp_problems.core.errors import InputError
from flp_problems.core.folders import user_cache
from flp_problems.published import benchmarks, fetch
from flp_problems.published.catalogue import NotOnServer
from flp_problems.published.fetching import at_hand

Sets = Annotated[
    list[str], typer.Argument(metavar="SET...", help="Sets, or names such as 'drlp:N30*'.")
]


def command(sets: Sets) -> None:
    """Download published benchmarks ahead of time. One that a mirror lacks stops no other."""
    wanted = list(dict.fromkeys(member for pattern in sets for member in benchmarks(pattern)))
    missing = [member for member in wanted if not at_hand(member)]
    faults = []
    for number, member in enumerate(missing, 1):
        try:
            fetch(member, counter=f"[{number}/{len(missing)}] ")
        except NotOnServer as fault:
            faults.append(fault)
            print("  the server lacks it", file=sys.stderr)
    fetched, present = len(missing) - len(faults), len(wanted) - len(missing)
    print(f"{fetched} fetched to {user_cache()}, {present} already at hand")
    if faults:
        raise InputError(f"{len(faults)} failed. The first: " * (len(faults) > 1) + str(faults[0]))
