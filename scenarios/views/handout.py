"""A result's table, to hand on: every row, the columns that matter, and a caption."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..errors import ScenarioError
from ..kinds.implied import Origin
from ..kinds.layouts import by_rate, over_length, rate_axis
from ..kinds.origins import inputs
from ..kinds.run import Run
from ..limits import MOST_HANDOUT_CELLS
from ..quantities import Digits, at_rate, over_path, quantity
from ..schema.sweeps import Sweep
from ..sweep.columns import records
from ..sweep.grid import CARRIERS, CASES, Axis
from . import view_of
from .assumptions import value_text, with_symbol
from .conditions import shown_conditions
from .content import Display, Headline, Numeral
from .wording import cell, exact, heading

_USUAL_DIGITS = 3
_SMALLEST_IN_FULL = 1e-9
_ONLY_IF_ANY = ("rain_db", "cloud_db", "gas_db", "wet_antenna_db")
_OF_THE_AIR = ("temperature_c", "relative_humidity_pct", "vapour_g_m3")


@dataclass(frozen=True)
class Layout:
    wide: bool = False
    """Whether each rain rate gets a column, in place of rows."""
    digits: int | None = None
    """Significant digits of the results."""
    length_km: float | None = None
    """To give the path attenuation in dB over this length."""


def _over_length(run: Run, layout: Layout) -> tuple[Run, Headline]:
    headline = view_of(run.scenario).headline(run)
    if layout.length_km is None:
        return run, headline
    if run.scenario.kind != "attenuation":
        raise ScenarioError(
            "--length-km is for kind attenuation; a link's length is --set link.length_km=2"
        )
    if not 0 < layout.length_km < math.inf:
        raise ScenarioError(f"--length-km must be above 0, not {layout.length_km:g}")
    return over_length(run, layout.length_km), headline._replace(
        title=f"{headline.title} over {layout.length_km:g} km of uniform weather",
        columns=list(map(over_path, headline.columns)),
        compared=over_path(str(headline.compared)),
    )


def _wide(run: Run, headline: Headline) -> tuple[pd.DataFrame, dict[str, float]]:
    """The table, and the rate of each of its columns that has one."""
    if headline.compared is None or (rates := rate_axis(run)) is None:
        raise ScenarioError(
            "--wide gives each rain rate a column, so it needs kind attenuation or link, "
            "with a list or a range for rain.rate_mm_h"
        )
    columns = {at_rate(headline.compared, rate): rate for rate in rates.values}
    return by_rate(run, rates, headline.compared), columns


def table_for_programs(run: Run, layout: Layout) -> pd.DataFrame:
    """With the columns' own names. Swept keys and availabilities are never rounded."""
    if layout == Layout():
        return run.table
    run, headline = _over_length(run, layout)
    table = _wide(run, headline)[0] if layout.wide else run.table
    if layout.digits is None:
        return table
    keys = ("frequency_ghz", *(axis.column for axis in run.grid.axes))
    rounded = {
        name: np.char.mod(f"%.{layout.digits}g", table[name].to_numpy()).astype(float)
        for name in table.select_dtypes(float).columns
        if name not in keys and quantity(name).digits is not Digits.NINES
    }
    return table.assign(**rounded)


def _number(column: str, value: Any, digits: int | None) -> str:
    """Written out, with the zeros that its digits call for, so that decimal points can line up."""
    usual = quantity(column).digits
    if not isinstance(value, float) or not math.isfinite(value) or usual is Digits.NINES:
        return cell(column, value)
    if digits is None and usual is Digits.HUNDREDTHS and (abs(value) >= 0.1 or not value):
        return cell(column, value)
    scientific = f"{value:.{(digits or _USUAL_DIGITS) - 1}e}"
    if abs(value) < _SMALLEST_IN_FULL:
        return Numeral(scientific if value else "0")
    decimals = (digits or _USUAL_DIGITS) - 1 - int(scientific.partition("e")[2])
    return Numeral(f"{float(scientific):.{max(0, decimals)}f}")


def _key_columns(run: Run, headline: Headline) -> list[str]:
    swept = [a.column for a in run.grid.axes if a.size > 1 or a.key == CASES]
    if run.grid.axis("case") or run.grid.axis("carrier"):
        swept += [c for c in headline.conditions if c in run.table and run.table[c].nunique() > 1]
    return list(dict.fromkeys(swept)) or ["frequency_ghz"]


def _has_values(table: pd.DataFrame, column: str) -> bool:
    if column not in table or table[column].isna().all():
        return False
    return column not in _ONLY_IF_ANY or bool(table[column].any())


def _other_inputs(run: Run, said: Collection[str]) -> dict[str, str]:
    """By their columns, the words for the inputs that are not among those already ``said``."""
    words: dict[str, list[str]] = {}
    for each in inputs(run):
        column = Axis(each.key, Sweep([]), run.scenario.kind).column
        is_off = each.origin is Origin.DEFAULT and list(each.names) == ["false"]
        if not (column in said or is_off or each.key[:1] in (CASES, CARRIERS)):
            words.setdefault(column, []).append(with_symbol(value_text(each), each.unit))
    names = {column: quantity(column).plain_label.replace("_", " ") for column in words}
    return {column: f"{names[column]} {' or '.join(values)}" for column, values in words.items()}


def table_for_people(run: Run, layout: Layout) -> Display:
    """Its title is the caption, with the conditions that hold in every row."""
    return captioned_table(run, layout)[0]


def captioned_table(run: Run, layout: Layout) -> tuple[Display, str]:
    """That table, and a sentence with every input that neither it nor its caption gives."""
    whole = run
    run, headline = _over_length(run, layout)
    keys, title = _key_columns(run, headline), headline.title
    if layout.wide:
        table, rates = _wide(run, headline)
        keys = [key for key in keys if key in table] or ["frequency_ghz"]
        shown = list(rates)
        header = [f"{rate:.10g} mm/h" for rate in rates.values()]
        is_loss = run.scenario.kind == "attenuation"
        title = f"{title if is_loss else 'Fade margin'}, in {quantity(shown[0]).unit}"
    else:
        table = run.table
        shown = [
            c for c in dict.fromkeys(headline.columns) if c not in keys and _has_values(table, c)
        ]
        header = list(map(heading, shown))
    if len(table) * (len(keys) + len(shown)) > MOST_HANDOUT_CELLS:
        raise ScenarioError(
            f"a table for people holds {MOST_HANDOUT_CELLS:,} cells, and this has {len(table):,} "
            f"rows of {len(keys) + len(shown):,}; sweep fewer points, or use --format csv"
        )
    table = table if headline.reword is None else headline.reword(table)
    rows = [
        [exact(row[key]) for key in keys] + [_number(c, row[c], layout.digits) for c in shown]
        for row in records(table)
    ]
    fixed = shown_conditions(run, [column for column in headline.conditions if column not in keys])
    others = _other_inputs(whole, {*keys, *fixed, *(axis.column for axis in run.swept)})
    air = [others.pop(column) for column in _OF_THE_AIR if column in others]
    caption = ": ".join(filter(None, (title, ", ".join([*fixed.values(), *air]))))
    display = Display(caption, [*map(heading, keys), *header], rows, keys=len(keys))
    return display, f"Other inputs: {', '.join(others.values())}." if others else ""
