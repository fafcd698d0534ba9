"""A link's availability and its outage, in words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..kinds import availability_tables as tables
from ..kinds.references import MINUTES_A_YEAR, SHORTEST_MULTIPATH_KM, TERRESTRIAL_RANGE_PCT
from ..kinds.run import Run
from ..kinds.statuses import AT_STEP, BETTER, CROSS_POLAR, FAILS_IN_CLEAR_AIR, WORSE
from ..sweep.columns import records
from . import verdict
from .verdict import Row, in_db, margin_or_shortfall
from .wording import cell, rounded, span, with_unit

_FADINGS = {"rain", "multipath", CROSS_POLAR}


def _bound(percent: float) -> str:
    return cell("availability_pct", percent).rstrip("0").rstrip(".") if percent else "0"


def is_worst_month(row: Row) -> bool:
    return bool(row.get("period") == "worst-month")


def availability(row: Row, worst_month: bool = False) -> str:
    """The figure or its bound, without the per cent sign.

    Where the target lies beyond the method's range too, the verdict says on which side of it
    the link is, and the bound follows the verdict.
    """
    stem = "worst_month" if worst_month else "availability"
    own_period = "meets_target" in row and worst_month == is_worst_month(row)
    target = row.get("target_availability_pct", np.nan) if own_period else np.nan
    if row["status"] == BETTER:
        least = row[f"{stem}_at_least_pct"]
        if not target > least + 1e-10:
            return f"more than {_bound(least)}"
        return (
            f"more than {target:.10g}"
            if row["meets_target"]
            else f"{_bound(least)} to {target:.10g}"
        )
    if row["status"] == WORSE:
        if np.isnan(most := row[f"{stem}_at_most_pct"]):
            return f"at least {target:.10g}" if own_period and row["meets_target"] else "unknown"
        if not target < most:
            return f"less than {_bound(most)}"
        return (
            f"{target:.10g} to {_bound(most)}"
            if row["meets_target"]
            else f"less than {target:.10g}"
        )
    column = "worst_month_availability_pct" if worst_month else "availability_pct"
    if row["status"] == AT_STEP:
        return f"about {_bound(row[column])}"
    return cell(column, row[column])


def _percent(row: Row, worst_month: bool) -> str:
    text = availability(row, worst_month)
    return "beyond the method's range" if text.isalpha() else f"{text} %"


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """A few rows, with each availability that is only a bound written as one."""
    rows = records(table)
    words = {"availability_pct": [availability(row) for row in rows]}
    if "worst_month_availability_pct" in table:
        words["worst_month_availability_pct"] = [availability(row, True) for row in rows]
    if "diversity_status" in table:
        pairs = records(tables.as_judged(table))
        words["diversity_availability_pct"] = [availability(row) for row in pairs]
    return verdict.in_words(table).assign(**words)


def counts_multipath(table: pd.DataFrame) -> "pd.Series[bool]":
    if "multipath_method" not in table:
        return pd.Series(False, table.index)
    return table.multipath_method.notna()


def rain_only(links: Run) -> str:
    """What a terrestrial headline adds where multipath is not counted."""
    counted_in = counts_multipath(links.table)
    if links.scenario.slant or counted_in.all():
        return ""
    return (
        f" (rain only in {(~counted_in).sum():,} of them)" if counted_in.any() else " (rain only)"
    )


def causes(rows: pd.DataFrame) -> list[str]:
    """One cause, or two where the outage's is not the margin's."""
    of_margin = rows.get("limited_by", [None] * len(rows))
    return [
        f"outage: {cause}; margin: {other}"
        if cause != other and {cause, other} <= _FADINGS
        else cause
        for cause, other in zip(tables.main_causes(rows).tolist(), of_margin, strict=True)
    ]


def figure(row: Row) -> str:
    """The availability and the dB, each with its own cause where multipath is counted."""
    if row["status"] == FAILS_IN_CLEAR_AIR:
        shortfall = in_db(-row["target_spare_db"])
        return f"availability 0 %, as it fails in clear air; shortfall {shortfall}"
    margin = margin_or_shortfall("excess margin", row["target_spare_db"])
    words = f"availability {_percent(row, is_worst_month(row))}"
    if pd.notna(row.get("separation_km")):
        words += " with two sites"
    if row["meets_target"] or pd.isna(row.get("limited_by")):
        return f"{words}; {margin}"
    cause = tables.main_causes(row.to_frame().T.infer_objects())[0]
    words += "" if cause == row["limited_by"] else f" (outage mostly from {cause})"
    return f"{words}; {margin} (set by {row['limited_by']})"


def _target(links: Run) -> str:
    table = links.table
    if any(len(table[name].unique()) > 1 for name in ("target_availability_pct", "period")):
        return ""
    row = table.iloc[0]
    period = "the worst month" if is_worst_month(row) else "the year"
    if "in_view_pct" in row:
        period = f"the time in view in {period}" if is_worst_month(row) else "the time in view"
    return f" at the target of {row.target_availability_pct:.10g} % of {period}{rain_only(links)}"


TERMS = verdict.Terms("target_spare_db", "excess margin", figure, _target, tables.worst_first)


def beyond_the_method(table: pd.DataFrame) -> Iterator[str]:
    monthly, target = table.period == "worst-month", table.target_availability_pct
    least = table.worst_month_at_least_pct.where(monthly, table.availability_at_least_pct)
    most = table.worst_month_at_most_pct.where(monthly, table.availability_at_most_pct)
    above = (table.status == BETTER) & (target > least + 1e-10)
    below = (table.status == WORSE) & (target < most)
    for rows, limits, side in ((above, least, "up"), (below, most, "down")):
        if rows.any():
            yield (
                f"The method gives availabilities only {side} to {_bound(limits[rows].iloc[0])} %, "
                "so the verdict at this target is an extrapolation."
            )


def _outage_by_cause(row: Row) -> str:
    rain, multipath = row["rain_outage_min_year"], row["multipath_outage_min_year"]
    month = with_unit("multipath_worst_month_pct", row["multipath_worst_month_pct"])
    rarest_minutes = TERRESTRIAL_RANGE_PCT[0] / 100 * MINUTES_A_YEAR
    of_rain = (
        f"{rounded(rain) if rain >= rarest_minutes else f'under {rarest_minutes:.1f}'} min/year"
    )
    if row["status"] == WORSE:
        of_rain = "over 1 % of the year"
    return (
        f"Multipath outage {rounded(multipath)} min/year ({month} of the worst month); "
        f"rain outage {of_rain}."
    )


def newer_multipath(links: Run) -> Iterator[str]:
    """The edition that log_k and dn75 went into, and the terrain that it took."""
    if "log_k" not in links.table:
        return
    rows = links.table[links.table.log_k.notna()]
    editions = " and ".join(map(str, rows.multipath_method.unique()))
    terrain = f"a mean terrain height of {span('mean_terrain_m', rows.mean_terrain_m)}"
    if any(each.link and each.link.mean_terrain_m is None for each in links.grid.scenarios):
        terrain += ", which is that of the ends unless link.mean_terrain_m gives it"
    yield f"Multipath is by {editions} from your log K and dN75, over {terrain}."


def of_one_link(table: pd.DataFrame) -> Iterator[str]:
    """The outage, the availability in the other period, and the causes."""
    row = table.iloc[0]
    if row.status == FAILS_IN_CLEAR_AIR:
        return
    monthly = is_worst_month(row)
    other = f"{'annual' if monthly else 'worst-month'} availability {_percent(row, not monthly)}."
    if np.isnan(row.outage_min_year):
        yield other.capitalize()
    else:
        yield f"Outage {with_unit('outage_min_year', row.outage_min_year)}; {other}"
    if counts_multipath(table).all() and row.length_km >= SHORTEST_MULTIPATH_KM:
        yield _outage_by_cause(row)
