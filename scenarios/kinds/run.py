"""A scenario with its table, and the ways of looking into it."""

import math
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from propagation.work import Memo, remembering

from ..errors import Key
from ..grid import Axis, Columns, Grid, replaced
from ..outputs.content import Chart, Display, Summary
from ..outputs.wording import cell, exact, heading, setting
from ..schema.scenario import Scenario

Picks = list[NDArray[np.intp]]
"""Some positions along each axis."""

DISPLAY_ROWS = 24


def spread(size: int, most: int) -> NDArray[np.intp]:
    """At most so many positions, evenly from first to last."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)


@dataclass(frozen=True)
class Run:
    grid: Grid
    table: pd.DataFrame
    memo: Memo

    @property
    def scenario(self) -> Scenario:
        return self.grid.scenario

    @property
    def swept(self) -> list[Axis]:
        return [axis for axis in self.grid.axes if axis.size > 1]

    def cube(self, column: str) -> NDArray[Any]:
        """A column of numbers, with an axis for each swept key."""
        return self.table[column].to_numpy().reshape(self.grid.shape)

    def names(self, column: str) -> list[str]:
        """The different values of a column of text, if there is one."""
        return [str(name) for name in self.table[column].unique()] if column in self.table else []

    def case(self, row: int, without: Sequence[Axis | None] = ()) -> str:
        """What sets a row apart from the others."""
        axes = (axis for axis in self.swept if not any(axis is other for other in without))
        return ", ".join(setting(axis.column, self.table[axis.column].iloc[row]) for axis in axes)

    def picks(self, most: int, fixed: Mapping[Key, int] | None = None) -> Picks:
        """Positions that thin the grid to ``most`` rows. ``fixed`` axes count as one."""
        fixed = fixed or {}
        counts = [1 if a.key in fixed else min(a.size, most) for a in self.grid.axes]
        while math.prod(counts) > most:
            counts[counts.index(max(counts))] -= 1
        axes = zip(self.grid.axes, counts, strict=True)
        return [spread(axis.size, fixed.get(axis.key, count)) for axis, count in axes]

    def rows(self, picks: Picks) -> NDArray[np.intp]:
        """The table's row numbers at those positions, with an axis for each key."""
        return np.asarray(np.ravel_multi_index(np.ix_(*picks), self.grid.shape) if picks else 0)

    def again(
        self,
        changes: Mapping[Key, Any],
        compute: Callable[[Scenario], Columns],
        picks: Picks | None = None,
    ) -> "Run":
        """Other columns from the same scenario, with some keys changed or thinned."""
        scenario = self.scenario if picks is None else self.grid.thinned(picks)
        for key, value in changes.items():
            scenario = replaced(scenario, key, value)
        grid = Grid(scenario)
        with warnings.catch_warnings(), remembering(self.memo):
            warnings.simplefilter("ignore", UserWarning)  # The run itself has given them.
            return Run(grid, grid.evaluate(compute), self.memo)

    def with_table(self, table: pd.DataFrame) -> "Run":
        return replace(self, table=table)

    def without(self, key: Key) -> "Run":
        """The rows at the first value of a key, as a run that does not sweep it."""
        axes = self.grid.axes
        if not (axis := next((axis for axis in axes if axis.key == key), None)):
            return self
        rows = self.rows([np.arange(1 if other is axis else other.size) for other in axes])
        grid = Grid(replaced(self.scenario, key, axis.values[0]))
        return replace(self, grid=grid, table=self.table.iloc[rows.ravel()].reset_index(drop=True))

    def display(
        self,
        title: str,
        columns: Sequence[str],
        reasons: Mapping[str, str] | None = None,
    ) -> Display:
        """The swept keys and these columns, for an even sample of the rows.

        ``reasons`` names the column of text that says why another is empty.
        """
        rows = self.table.iloc[self.rows(self.picks(DISPLAY_ROWS)).ravel()]
        keys = [axis.column for axis in self.swept]
        shown = [column for column in columns if column in rows and column not in keys]
        why = reasons or {}
        body = [
            [exact(row[key]) for key in keys]
            + [row[why[c]] if c in why and pd.isna(row[c]) else cell(c, row[c]) for c in shown]
            for row in rows.to_dict("records")
        ]
        note = sample_note(len(body), len(self.table))
        return Display(
            title, [heading(column) for column in (*keys, *shown)], body, note, len(keys)
        )


def sample_note(shown: int, total: int) -> str:
    return f"{shown} of {total:,} rows; the saved tables have them all." if shown < total else ""


def frame_display(title: str, frame: pd.DataFrame) -> Display:
    sample = frame.iloc[spread(len(frame), DISPLAY_ROWS)].to_dict("records")
    rows = [[cell(str(column), value) for column, value in row.items()] for row in sample]
    header = [heading(column) for column in frame.columns]
    return Display(title, header, rows, sample_note(len(rows), len(frame)))


class Kind(ABC):
    """All that is particular to one kind of scenario. An instance presents one run."""

    def __init__(self, run: Run) -> None:
        self.run, self.table, self.scenario = run, run.table, run.scenario

    @staticmethod
    @abstractmethod
    def compute(s: Scenario) -> Columns:
        """The columns for one block of the sweep."""

    @abstractmethod
    def summary(self) -> Summary: ...

    @abstractmethod
    def charts(self) -> list[Chart]: ...

    def side_tables(self) -> dict[str, pd.DataFrame]:
        return {}
