"""What kinds ``link`` and ``availability`` say and draw of an uplink and a downlink."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..assumptions.hops import of_one_hop
from ..errors import counted
from ..kinds import availability_tables as tables
from ..kinds.run import Run
from ..kinds.statuses import BELOW_HORIZON, BETTER, CLOSES, FAIL, FAILS_IN_CLEAR_AIR, WITHIN
from ..quantities import quantity
from ..schema.hop import DOWNLINK, HOPS, UPLINK
from ..schema.named_losses import INTERFERENCE
from ..sweep.columns import records
from . import (
    availability,
    carrier,
    cases,
    link,
    modulation,
    network,
    outage,
    two_hop_charts,
    verdict,
)
from .content import Chart, Display, Headline, Summary
from .displays import run_display
from .two_hop_budget import budget_display, ratio_chart
from .two_hop_notes import describe_hops
from .verdict import Row, in_db
from .wording import cell, setting, with_unit

_NOTABLE_DB = 0.05


def _of_each(*columns: str) -> list[str]:
    return [f"{hop}_{column}" for hop in HOPS for column in columns]


_CONDITIONS = ("transponder", *_of_each("frequency_ghz"), *_of_each("elevation_deg"))


def _through(run: Run) -> str:
    """What holds in every row."""
    table, words = run.table, ""
    frequencies = [table[column] for column in _of_each("frequency_ghz")]
    if all(each.nunique() == 1 for each in frequencies):
        up, down = (setting("frequency_ghz", each.iloc[0]) for each in frequencies)
        words = f" at {up} up and {down} down"
    if len(names := run.names("transponder")) == 1:
        words += f"{',' if words else ''} through a {names[0]} transponder"
    return words


def _terms(run: Run) -> verdict.Terms:
    if run.scenario.kind == "availability":
        return outage.TERMS
    return link.TERMS._replace(conditions=_through)


def _shown_row(links: Run) -> int:
    if "verdict" in links.table:
        return verdict.worst_row(links.table, _terms(links))
    return carrier.weakest_row(links.table)


def _ratio(table: pd.DataFrame) -> str:
    """The column in which the hops are best compared."""
    ratios = ("snir_db", "snir_db_hz", "snr_db", "cn0_db_hz")
    return next(c for c in ratios if set(_of_each(c)) <= set(table))


def _by_ratio(table: pd.DataFrame) -> str:
    row = table.iloc[0]
    column = "margin_db" if pd.notna(row.get("uplink_margin_db")) else _ratio(table)
    names = {"margin_db": "fade margin", "snr_db": "C/N", "cn0_db_hz": "C/N0"}
    name = names.get(column, quantity(column).label)
    own, other = (
        with_unit(column, row[f"{hop}_{column}"])
        for hop in sorted(HOPS, key=lambda hop: hop != row.limiting_hop)
    )
    other_hop = UPLINK if row.limiting_hop == DOWNLINK else DOWNLINK
    return f"its {name} is {own}, and the {other_hop}'s is {other}"


def _alone(row: Row, hop: str) -> str:
    own = of_one_hop(row, hop)
    del own["meets_target"]
    return outage.availability(own, outage.is_worst_month(row))


def _by_outage(row: Row) -> str:
    if row.status == BETTER:
        up, down = (in_db(row[column]) for column in _of_each("target_spare_db"))
        return f"the excess margin is {up} in the uplink's fade, and {down} in the downlink's"
    up, down = (_alone(row, hop) for hop in HOPS)
    return f"the availability of the uplink alone is {up} %, and of the downlink alone {down} %"


def _limit_of_one(table: pd.DataFrame) -> Iterator[str]:
    row = table.iloc[0]
    by_outage = "availability_pct" in row and row.status != FAILS_IN_CLEAR_AIR
    why = _by_outage(row) if by_outage else _by_ratio(table)
    yield f"The {row.limiting_hop} limits the link: {why}."
    for shared, own in (("shared_c_i_db", "snir_db"), ("shared_c_i0_db_hz", "snir_db_hz")):
        if all(row.get(shared, np.nan) < row.get(each, np.nan) for each in _of_each(own)):
            keys = " and ".join(f"link.{key}" for key in INTERFERENCE if pd.notna(row.get(key)))
            yield (
                f"The {quantity(shared).label}, {with_unit(shared, row[shared])}, is lower than "
                f"either hop's ratio ({keys})."
            )


def _limit_of_many(table: pd.DataFrame) -> Iterator[str]:
    counts = {hop: int((table.limiting_hop == hop).sum()) for hop in HOPS}
    first, second = sorted(HOPS, key=lambda hop: -counts[hop])
    if counts[first] == len(table):
        yield f"The {first} limits the link in every case."
    else:
        other = f", and the {second} in {counts[second]:,}" if counts[second] else ""
        yield f"The {first} limits the link in {counted(counts[first], 'case')}{other}."


def _passed_on(fades_db: "pd.Series[float]") -> Iterator[str]:
    """The downlink may be the weaker hop for no fault of its own."""
    if fades_db.max() > _NOTABLE_DB:
        up_to = "up to " if fades_db.nunique() > 1 else ""
        yield f"The uplink's fade takes {up_to}{in_db(fades_db.max())} from the downlink too."


def _of_one_budget(row: Row) -> Iterator[str]:
    if row.clear_air_margin_db - row.margin_db > _NOTABLE_DB:
        too = " too" if row.status == FAILS_IN_CLEAR_AIR else ""
        lead = "The" if row.status == CLOSES else f"It {row.status}{too}; the"
        yield f"{lead} clear-air margin is {in_db(row.clear_air_margin_db)}."
    yield from modulation.in_use(row)


def _of_one_outage(table: pd.DataFrame) -> Iterator[str]:
    row = table.iloc[0]
    yield from outage.of_one_link(table)
    least, most = row.availability_at_least_pct, row.availability_at_most_pct
    if row.status == WITHIN and 100 - least > 1.1 * (100 - most):
        bounds = " and ".join(cell("availability_pct", each) for each in (least, most))
        yield f"A hop is beyond P.618's range, so the annual availability lies between {bounds} %."
    yield f"Clear-air fade margin: {in_db(row.margin_db)}{modulation.for_which(row)}."


def _without_threshold(links: Run) -> Summary:
    when = " in clear air" if links.scenario.kind == "availability" else ""
    return Summary([f"End to end{when}: {carrier.ratios(links.table)}{_through(links)}."])


def _out_of_sight(table: pd.DataFrame) -> Iterator[str]:
    for hop in HOPS:
        if count := int((empty := table[f"{hop}_free_space_db"].isna()).sum()):
            hidden = (table[f"{hop}_elevation_deg"][empty] <= 0).all()
            why = BELOW_HORIZON if hidden else "the satellite is below the horizon, or too low"
            where = f" in {count:,} of {counted(len(table), 'case')}" if len(table) > 1 else ""
            yield f"At the {hop}'s station {why}{where}."


def _answer(links: Run) -> Summary:
    table, judged = links.table, "verdict" in links.table
    said = verdict.summary(links, _terms(links)) if judged else _without_threshold(links)
    said.answer += _limit_of_one(table) if len(table) == 1 else _limit_of_many(table)
    if "downlink_passed_fade_db" in table:
        said.answer += _passed_on(table.downlink_passed_fade_db)
    if not judged:
        said.answer.append(carrier.NO_THRESHOLD)
    elif links.scenario.kind == "link":
        said.answer += _of_one_budget(table.iloc[0]) if len(table) == 1 else ()
    else:
        said.answer += outage.beyond_the_method(table)
        said.answer += _of_one_outage(table) if len(table) == 1 else ()
        said.answer += modulation.mean_throughput(table, together=False)
    return said


def _in_words(rows: pd.DataFrame) -> pd.DataFrame:
    if "availability_pct" not in rows:
        return rows
    yearly = records(rows.assign(period="year"))
    own = {f"{hop}_availability_pct": [_alone(row, hop) for row in yearly] for hop in HOPS}
    return outage.in_words(rows).assign(**own)


def _results(table: pd.DataFrame) -> list[str]:
    ratio = "snr_db" if "snr_db" in table else "cn0_db_hz"
    if "verdict" not in table:
        return [*_of_each(ratio), ratio, "eb_n0_db", "limiting_hop"]
    if "availability_pct" not in table:
        carried = ["modulation", "in_use_margin_db"]
        figures = [*_of_each(ratio), ratio, "margin_db", *carried]
    else:
        monthly = ["worst_month_availability_pct"] if (table.period == "worst-month").any() else []
        whole = ["availability_pct", *monthly, "target_spare_db", "mean_throughput_mbps"]
        figures = [*_of_each("availability_pct"), *whole]
    return [*figures, "limiting_hop", *verdict.columns(table)]


def _displays(run: Run) -> Iterator[Display]:
    links = tables.links(run)
    table, in_climate = links.table, run.scenario.kind == "availability"
    if len(table) > 1 and cases.has_sheet(run) and "verdict" in table:
        yield network.display(links, _terms(run), _results(table), _in_words)
    elif len(table) > 1:
        yield run_display(links, "Cases", _results(table), reword=_in_words)
    if in_climate and not cases.has_sheet(run):
        yield from availability.modulations_display(run)
        period = " or ".join(run.names("period")).replace("-", " ")
        title = f"Path attenuation exceeded for a percentage of the {period}, on one hop at a time"
        columns = ["exceedance_pct", *_of_each("total_db", "faded_margin_db")]
        yield run_display(run, title, columns)
    yield budget_display(
        links, "Budget in clear air" if in_climate else "Budget", _shown_row(links)
    )


def summary(run: Run) -> Summary:
    links = tables.links(run)
    if links.table.cn0_db_hz.isna().all():
        return Summary([f"{FAIL.upper()}: there is no link.", *_out_of_sight(links.table)], False)
    said = _answer(links)
    said.answer += _out_of_sight(links.table)
    said.displays += _displays(run)
    describe_hops(links, said)
    return said


def headline(run: Run) -> Headline:
    results = _results(run.table)
    if run.scenario.kind == "link":
        columns = [*_of_each("rain_db"), *results]
        return Headline("Link budget of two hops", _CONDITIONS, columns)
    fixed = (*_CONDITIONS, *_of_each("r001_mm_h"), "period", "target_availability_pct")
    shares = run.grid.axis("exceedance_pct")
    if "verdict" not in run.table or (shares is not None and shares.size > 1):
        results = [*_of_each("total_db"), *results]
    return Headline("Availability of two hops", fixed, results, reword=_in_words)


def charts(run: Run) -> list[Chart]:
    links = tables.links(run)
    if links.table.cn0_db_hz.isna().all():
        return []
    if cases.has_sheet(run) and "verdict" in links.table:
        return network.charts(links, _terms(run))
    if run.scenario.kind == "link":
        return [ratio_chart(run, _shown_row(run), "Link budget"), *two_hop_charts.of_budgets(run)]
    ratios = ratio_chart(links, _shown_row(links), "Link budget in clear air")
    return [*two_hop_charts.of_availability(run), ratios]
