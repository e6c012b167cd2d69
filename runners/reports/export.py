"""Frames as CSV that a spreadsheet opens as it is."""

from pathlib import Path
from typing import Any

import pandas as pd

from flp_problems.files.output import write_for_excel
from flp_problems.tables.cells.shielding import shielded


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """A text that a spreadsheet would run as a formula gets an apostrophe in front."""
    texts = frame.select_dtypes(exclude=["number", "bool"])
    guarded = frame.assign(**{name: texts[name].map(_guarded) for name in texts})
    write_for_excel(path, guarded.rename(columns=_guarded).to_csv(index=False))


def _guarded(value: Any) -> Any:
    return shielded(value) if isinstance(value, str) else value
