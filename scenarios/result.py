"""What a run gives back."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from .kinds.run import Kind
from .outputs.content import Summary


class Result:
    """The outcome of ``scenarios.run``."""

    table: pd.DataFrame
    """One row for each combination of the swept keys."""
    warnings: list[str]
    name: str

    def __init__(self, kind: Kind, warnings: list[str]) -> None:
        self._kind = kind
        # Its own frame over the same data, so that adding or sorting here leaves the report right.
        self.table = kind.table.copy(deep=False)
        self.warnings = warnings
        self.name = kind.scenario.name

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table by its file's stem: ``table``, and others such as ``power_law``."""
        return {"table": self.table, **self._kind.side_tables()}

    @cached_property
    def _summary(self) -> Summary:
        summary = self._kind.summary()
        summary.answer = list(dict.fromkeys(summary.answer))
        summary.assumptions = list(dict.fromkeys(summary.assumptions))
        return summary

    def save(
        self,
        folder: str | os.PathLike[str],
        *,
        formats: Sequence[str] = ("csv",),
        plots: bool = True,
    ) -> Path:
        """Write the tables, figures, report and scenario into ``folder``, whole or not at all.

        ``formats`` are any of csv, json, parquet and xlsx. An earlier result there is replaced,
        but no other file is.
        """
        from .outputs.saving import save

        charts = self._kind.charts() if plots else []
        save(
            Path(folder),
            self._kind.scenario,
            self.tables,
            formats,
            self._summary,
            charts,
            self.warnings,
        )
        return Path(folder)

    def __str__(self) -> str:
        """The summary that the command line prints."""
        from .outputs.terminal import summary_text

        return summary_text(self.name, self._summary)

    def __repr__(self) -> str:
        return f"<Result {self.name!r}: {len(self.table):,} rows, {len(self.warnings)} warnings>"
