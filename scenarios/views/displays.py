"""A run's rows, as short tables for people."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..kinds.run import Run, evenly_spaced
from ..sweep.columns import records
from ..sweep.grid import CASES, Axis
from .content import Display
from .sampling import shown_positions
from .wording import cell, exact, heading, setting


def case_name(run: Run, row: int, without: Sequence[Axis | None] = ()) -> str:
    """What sets a row apart from the others. A sheet's only case has its name too."""
    naming = (axis for axis in run.grid.axes if axis.size > 1 or axis.key == CASES)
    axes = (axis for axis in naming if not any(axis is other for other in without))
    return ", ".join(setting(axis.column, run.table[axis.column].iloc[row]) for axis in axes)


def sample_note(shown: int, total: int, whole: str = "--format csv prints them all") -> str:
    return f"{shown:,} of {total:,} rows are shown; {whole}." if shown < total else ""


def run_display(
    run: Run,
    title: str,
    columns: Sequence[str],
    reasons: Mapping[str, str] | None = None,
    reword: Callable[[pd.DataFrame], pd.DataFrame] | None = None,
) -> Display:
    """The swept keys and these columns, for all the rows or a sample of them."""
    return rows_display(
        run, title, run.rows(shown_positions(run)).ravel(), columns, reasons, reword
    )


def rows_display(
    run: Run,
    title: str,
    numbers: NDArray[np.intp],
    columns: Sequence[str],
    reasons: Mapping[str, str] | None = None,
    reword: Callable[[pd.DataFrame], pd.DataFrame] | None = None,
) -> Display:
    """``reasons`` names the column of text that says why another is empty. ``reword`` may turn
    some columns of the rows that are shown into text."""
    rows = run.table.iloc[numbers]
    rows = rows if reword is None else reword(rows)
    keys = [a.column for a in run.grid.axes if a.size > 1 or a.key == CASES]
    shown = [column for column in columns if column in rows and column not in keys]
    why = reasons or {}
    body = [
        [exact(row[key]) for key in keys]
        + [row[why[c]] if c in why and pd.isna(row[c]) else cell(c, row[c]) for c in shown]
        for row in records(rows)
    ]
    header = [heading(column) for column in (*keys, *shown)]
    return Display(title, header, body, sample_note(len(body), len(run.table)), len(keys))


def frame_display(
    title: str,
    frame: pd.DataFrame,
    reword: Callable[[pd.DataFrame], pd.DataFrame] | None = None,
    most: int = 30,
) -> Display:
    shown = frame.iloc[evenly_spaced(len(frame), most)]
    shown = shown if reword is None else reword(shown)
    rows = [[cell(column, value) for column, value in row.items()] for row in records(shown)]
    header = [heading(column) for column in shown.columns]
    note = sample_note(len(rows), len(frame), "saving the result writes them all")
    return Display(title, header, rows, note)
