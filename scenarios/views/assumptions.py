"""What a result rests on: each input with its origin, and each assumption with its cost."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..assumptions import Assumption, every_assumption
from ..errors import dotted
from ..kinds.availability_tables import PERCENT
from ..kinds.implied import Origin
from ..kinds.origins import Input, inputs
from ..kinds.run import Run
from ..kinds.verdict import named_in
from .content import Display, Numeral
from .displays import case_name
from .wording import BLANK, cell

ASSUMPTION, INPUT = "assumption", "input"
HEADINGS = {
    "entry": "Entry",
    "name": "Name",
    "value": "Value",
    "unit": "Unit",
    "origin": "Origin",
    "rows": "Rows",
    "cost_db": "Cost (dB)",
    "largest_at": "Largest at",
    "worse_value": "Worse value",
    "settled_by": "Settled by",
    "source": "Source",
}
"""The columns of ``assumptions.csv``."""
_MOST_NAMES = 12


def value_text(each: Input) -> str:
    """Its one value, its range, or its names. What was typed keeps its digits."""
    parts = list(each.names)[:_MOST_NAMES]
    if (more := len(each.names) - len(parts)) > 0:
        parts.append(f"and {more:,} more")
    if each.has_numbers:
        digits = 4 if each.source else 10
        ends = (float(f"{end:.{digits}g}") + 0.0 for end in (each.least, each.most))
        parts.append(" to ".join(dict.fromkeys(f"{end:.10g}" for end in ends)))
    return ", ".join(parts)


def with_symbol(value: str, unit: str) -> str:
    return f"{value}{unit}" if unit in ("", "°") else f"{value} {unit}"


def _input_row(each: Input) -> dict[str, Any]:
    return {
        "entry": INPUT,
        "name": dotted(each.key),
        "value": value_text(each),
        "unit": each.unit,
        "origin": each.origin.value,
        "source": f"ITU-R {each.source}" if each.origin is Origin.MAP else each.source,
        "rows": each.rows,
    }


def _costs_db(table: pd.DataFrame, assumption: Assumption) -> "pd.Series[float] | None":
    """None if it applies in no row. One with no figure is infinite where it applies."""
    if assumption.has_figure:
        return table.get(assumption.cost_column)
    texts = [text for text in table.unstated.unique() if assumption in named_in(text)]
    return pd.Series(np.where(table.unstated.isin(texts), np.inf, 0)) if texts else None


def _assumption_rows(run: Run) -> Iterator[dict[str, Any]]:
    if "verdict" not in run.table:
        return
    percentages = [axis for axis in run.swept if axis.key == PERCENT]  # They share a verdict.
    for each in every_assumption():
        if (costs_db := _costs_db(run.table, each)) is not None:
            row = int(costs_db.argmax())
            costliest = run.table.iloc[row]
            yield {
                "entry": ASSUMPTION,
                "name": each.name,
                "rows": int((costs_db > 0).sum()),
                "cost_db": costs_db.iloc[row] if each.has_figure else np.nan,
                "largest_at": case_name(run, row, percentages) if costs_db.iloc[row] else "",
                "worse_value": each.words(costliest),
                "settled_by": each.keys_to_state(costliest),
            }


def _column(name: str, cells: list[Any]) -> ArrayLike:
    if name in ("rows", "cost_db"):
        return np.array(cells, dtype=np.int64 if name == "rows" else float)
    return [text or "" for text in cells]


def assumptions_table(run: Run) -> pd.DataFrame:
    """The assumptions, the costliest first, and then the inputs."""
    costly = sorted(_assumption_rows(run), key=lambda row: -np.nan_to_num(row["cost_db"]))
    rows = [*costly, *map(_input_row, inputs(run))]
    return pd.DataFrame({name: _column(name, [row.get(name) for row in rows]) for name in HEADINGS})


def _display(title: str, cells: dict[str, list[str]], note: str) -> Display:
    """A column with nothing in it is left out."""
    cells = {heading: column for heading, column in cells.items() if any(column)}
    return Display(title, list(cells), list(map(list, zip(*cells.values(), strict=True))), note)


def _displays(table: pd.DataFrame, total_rows: int) -> list[Display]:
    def of_all(rows: int) -> str:
        return Numeral(f"{rows:,} of {total_rows:,}")

    displays, costs, given = [], table[table.entry == ASSUMPTION], table[table.entry == INPUT]
    if not costs.empty:
        many = costs.largest_at.astype(bool).any()
        labels = {each.name: each.label.capitalize() for each in every_assumption()}
        cells = {
            "Assumption": [labels[name] for name in costs.name],
            "Largest cost (dB)" if many else "Cost (dB)": [
                cell("margin_db", cost_db) for cost_db in costs.cost_db
            ],
            "Worse value": list(costs.worse_value),
            "Largest at": list(costs.largest_at),
            "Rows": [of_all(rows) if many else "" for rows in costs.rows],
            "Settled by": list(costs.settled_by),
        }
        note = "Each cost is what that assumption alone takes from the margin at its worse value."
        note += f" {BLANK} has no figure." if costs.cost_db.isna().any() else ""
        displays.append(_display("What the scenario does not state", cells, note))
    cells = {
        "Key": list(given.name),
        "Value": list(map(with_symbol, given.value, given.unit)),
        "Origin": list(given.origin),
        "Rows": [of_all(rows) if rows < total_rows else "" for rows in given.rows],
        "Source": list(given.source),
    }
    return [*displays, _display("Inputs", cells, "")]


class Basis(NamedTuple):
    """What a result rests on, as a table for programs and as displays for the report."""

    table: pd.DataFrame
    displays: list[Display]


def basis_of(run: Run) -> Basis:
    table = assumptions_table(run)
    return Basis(table, _displays(table, len(run.table)))
