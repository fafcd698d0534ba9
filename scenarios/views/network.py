"""The table and the figures of a network of hops."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..kinds.run import Run
from ..kinds.statuses import CONDITIONAL, PASS
from ..kinds.verdict import is_blocked
from ..schema.link_rules import ENDS
from ..sweep.columns import records
from . import verdict
from .content import Band, Bars, Chart, Display, Hop, Plan
from .displays import case_name, rows_display
from .wording import heading

_MOST_PRINTED, _MOST_ON_PAGE = 40, 2000
_MOST_BARS, _MOST_PLANNED = 20, 20_000


def _noun(run: Run) -> str:
    return "link" if run.scenario.has_two_hops else "hop"


def display(
    run: Run,
    terms: verdict.Terms,
    columns: Sequence[str],
    reword: Callable[[pd.DataFrame], pd.DataFrame],
) -> Display:
    """The hops, worst first: those that do not pass for a terminal, and all for the report."""
    order = verdict.worst_first(run.table, terms)
    doubtful = int((run.table.verdict != PASS).sum())
    printed = order[: min(doubtful or order.size, _MOST_PRINTED)]
    title = f"{_noun(run).capitalize()}s{' that do not pass' if doubtful else ''}, worst first"
    page = rows_display(
        run, f"Every {_noun(run)}, worst first", order[:_MOST_ON_PAGE], columns, reword=reword
    )
    shown = rows_display(run, title, printed, columns, reword=reword)
    return replace(shown, on_page=[replace(page, sortable=True)])


def _plan(run: Run, order: NDArray[np.intp]) -> list[Chart]:
    if "tx_latitude_deg" not in run.table:
        return []
    rows = run.table[["case", *ENDS, "verdict"]].iloc[order].dropna(subset="tx_latitude_deg")
    # A hop with several rows is drawn once, as its worst.
    rows = rows.drop_duplicates(["case", "tx_latitude_deg", "rx_longitude_deg"])[:_MOST_PLANNED]
    hops = [
        Hop(
            str(name),
            (tx_lon, rx_lon - 360 * round((rx_lon - tx_lon) / 360)),
            (tx_lat, rx_lat),
            verdict.TONES[found],
        )
        for name, tx_lat, tx_lon, rx_lat, rx_lon, found in rows.itertuples(index=False)
    ]
    total = run.grid.axes[0].size
    caption = f"{len(hops):,} of {total:,} hops are drawn." if len(hops) < total else ""
    return [Plan("plan", f"Plan of the hops: {run.scenario.name}", caption, hops)] if hops else []


def _bars(run: Run, terms: verdict.Terms) -> Chart:
    def by_margin(table: pd.DataFrame) -> NDArray[np.intp]:
        return np.argsort(table[terms.column].to_numpy(), kind="stable")

    order = verdict.worst_first(run.table, terms._replace(order=by_margin))
    order = order[run.table[terms.column].notna().to_numpy()[order]][:_MOST_BARS]
    rows, total = run.table.iloc[order], len(run.table)
    names = [
        case_name(run, row) + (" (blocked)" if blocked else "")
        for row, blocked in zip(order.tolist(), is_blocked(rows), strict=True)
    ]
    title = f"The worst {_noun(run)}s: {run.scenario.name}"
    caption = f"The worst {len(rows)} of {total:,}." if len(rows) < total else ""
    values = list(zip(names, rows[terms.column].tolist(), strict=True))
    chart = Bars("spare", title, caption, heading(terms.column), values)
    chart.tones = [verdict.TONES[each] for each in rows.verdict]
    for place, row in enumerate(records(rows)):
        if row["verdict"] == CONDITIONAL and row["worst_case_margin_db"] < row[terms.column]:
            ends_db = row["worst_case_margin_db"], row[terms.column]
            chart.ranges[place] = Band("Down to the worst case", *ends_db)
    return chart


def charts(run: Run, terms: verdict.Terms) -> list[Chart]:
    """A plan, if the hops have ends, and the margins of the worst."""
    return [*_plan(run, verdict.worst_first(run.table, terms)), _bars(run, terms)]
