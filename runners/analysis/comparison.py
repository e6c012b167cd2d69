"""The numbers of a stored study, from which all its tables and plots are made."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from adapters.result import Result
from flp_problems import from_dict
from flp_problems.core.errors import InputError, brief, unknown
from flp_problems.core.options import checked
from flp_problems.core.problem import Problem
from runners.analysis.caveats import caveats
from runners.analysis.inference.standings import Friedman, Standings
from runners.analysis.loading import load
from runners.analysis.outside import read_outside, store_outside
from runners.analysis.quality import measure, samples
from runners.analysis.ranking import rank_algorithms
from runners.analysis.summary import summarise
from runners.analysis.verdict import Verdict, judge
from runners.analysis.wording import marked
from runners.store import Tolerance, open_store


class Comparison:
    """The numbers of an `Analysis`, without the reports and plots that are made from them."""

    def __init__(self, folder: str | Path, *, tolerance: float | None = None) -> None:
        self.folder = Path(folder)
        self.stored = load(self.folder)
        if tolerance is None:
            tolerance = self.stored.settings.get("tolerance", 0.0)
        self.tolerance = checked("tolerance", tolerance, Tolerance)
        self.runs, self.references = measure(self.stored, self.tolerance)

    @cached_property
    def standings(self) -> Standings:
        """Every test."""
        return Standings(samples(self.runs, self.stored.labels), list(self.references))

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each instance and algorithm."""
        return summarise(self.runs, self.standings.ranks)

    @property
    def pairs(self) -> pd.DataFrame:
        """Mann-Whitney tests of each two algorithms on each instance."""
        return self.standings.pairs

    @cached_property
    def ranking(self) -> pd.DataFrame:
        """A row for each algorithm, best first."""
        return rank_algorithms(self.summary, self.standings)

    @property
    def friedman(self) -> Friedman | None:
        """The tests across instances. They take two instances and two algorithms."""
        return self.standings.friedman

    @cached_property
    def verdict(self) -> Verdict:
        """Which algorithm won, by how much, and how surely."""
        return judge(self.standings, self.summary, self.ranking)

    @cached_property
    def warnings(self) -> list[str]:
        """Whatever limits the comparison, such as unequal work or failed runs."""
        return list(caveats(self.stored, self.runs, self.references, self.summary, self.standings))

    def marked(self, algorithm: str) -> str:
        """Its label in a table or a plot, which says if its runs were made elsewhere."""
        return marked(algorithm, algorithm in self.stored.outside)

    def add_runs(self, table: Any) -> None:
        """Store runs made elsewhere, from a file or a frame, and analyse the study anew."""
        with open_store(self.folder) as store:
            query = "SELECT label, content, objectives FROM instances"
            problems = {
                label: from_dict(json.loads(content)) if content else json.loads(names)
                for label, content, names in store.execute(query).fetchall()
            }
            origins = dict(store.execute("SELECT label, source FROM instances"))
            taken = {label for (label,) in store.execute("SELECT label FROM algorithms")}
            runs = read_outside(table, problems, origins, taken)
            with store.transaction():
                store_outside(store, runs)
        self.__dict__ = vars(Comparison(self.folder, tolerance=self.tolerance))

    def runs_on(self, instance: str) -> pd.DataFrame:
        """The rows of `runs` for one instance."""
        if instance not in self.references:
            raise unknown("instance", instance, self.references)
        return self.runs.iloc[self._places[instance]]

    @cached_property
    def _places(self) -> Any:
        return self.runs.groupby("instance").indices

    def best_run(
        self, instance: str, algorithm: str | None = None, seed: int | None = None
    ) -> pd.Series:
        """The best of the rows of `runs` that match and have a layout."""
        runs = self.runs_on(instance)
        runs = runs if algorithm is None else runs[runs.algorithm == algorithm]
        runs = runs if seed is None else runs[runs.seed == seed]
        if not runs.priced.any():
            raise InputError(f"no finished run with a layout on {brief(instance)} matches")
        return runs.iloc[np.where(runs.priced, runs["rank"], np.inf).argmin()]

    def result(
        self, instance: str, algorithm: str | None = None, seed: int | None = None
    ) -> Result:
        """The whole result of a run, or of the best run among those that match."""
        run = self.best_run(instance, algorithm, seed)
        table = "outside" if run.algorithm in self.stored.outside else "runs"
        query = f"SELECT result FROM {table} WHERE instance = ? AND algorithm = ? AND seed = ?"
        return Result.from_dict(self._fetch(query, [instance, run.algorithm, int(run.seed)]))

    def problem(self, instance: str) -> Problem:
        """An instance as it was stored. A class of the user's own is not stored."""
        return self._problem(instance, "content")

    def original(self, instance: str) -> Problem:
        """The built-in model under whatever the user added. It draws their layouts."""
        return self._problem(instance, "coalesce(content, original)")

    def _problem(self, instance: str, column: str) -> Problem:
        self.runs_on(instance)
        content = self._fetch(f"SELECT {column} FROM instances WHERE label = ?", [instance])
        if content is None:
            raise InputError(f"{brief(instance)} has code of your own, which is not stored")
        return from_dict(content)

    def _fetch(self, query: str, keys: list[object]) -> Any:
        with open_store(self.folder) as store:
            return json.loads((store.execute(query, keys).fetchone() or [None])[0] or "null")

    def __repr__(self) -> str:
        return f"<analysis of {len(self.runs):,} runs in {str(self.folder)!r}>"
