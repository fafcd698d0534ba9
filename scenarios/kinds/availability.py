"""Kind ``availability``: how often the weather takes a link down."""

from functools import cached_property

import numpy as np
import pandas as pd

from propagation.itu import p840, p841

from ..errors import Key, given
from ..grid import Columns
from ..outputs.content import Chart, Display, Lines, Summary
from ..outputs.wording import cell, heading, span, with_unit
from ..schema.scenario import Scenario
from ..schema.sweeps import Sweep, ends
from .budget import FAILS_IN_CLEAR_AIR
from .budget_views import budget_display, describe_link, waterfall
from .charts import sweep_chart
from .fades import Slant, Terrestrial
from .inputs import air_columns, describe_weather, dsd_columns, wave_columns
from .outage import (
    AT_STEP,
    BETTER,
    WITHIN,
    WORSE,
    annual_pct,
    longest_hop_columns,
    margin_left_db,
    modulation_columns,
    outage_columns,
)
from .path import Path
from .radio import Radio
from .run import Kind, Run, frame_display

_PERCENT = ("exceedance_pct",)
_MOST_CURVES = 5000
_REASONS = {"availability_pct": "status", "max_length_km": "max_length_note"}
_OF_MODULATION = ("name", "bit_rate_mbps", "margin_db", "availability_pct", "status")


def _method(s: Scenario) -> type[Terrestrial]:
    return Slant if s.slant else Terrestrial


def _fade_columns(s: Scenario, fades: Terrestrial | None = None) -> Columns:
    fades = fades or _method(s)(Path(s))
    losses = fades.losses(annual_pct(s, s.exceedance_pct))._asdict()
    names = losses if s.slant else ("rain_db", "total_db")
    return {"exceedance_pct": s.exceedance_pct, "gas_db": fades.path.gas_db} | {
        n: losses[n] for n in names
    }


class Availability(Kind):
    @staticmethod
    def compute(s: Scenario) -> Columns:
        path = Path(s)
        fades, radio, link = _method(s)(path), Radio(path), path.link
        percent = annual_pct(s, s.exceedance_pct)
        columns = wave_columns(s) | path.columns() | air_columns(s) | dsd_columns(given(s.rain))
        columns |= {"period": s.period, **_fade_columns(s, fades)}
        if link.tx_power_dbm is not None or link.margin_db is not None:
            columns["margin_db"] = radio.margin_db(path.gas_db)
            columns["faded_margin_db"] = margin_left_db(radio, fades, percent)
            columns |= outage_columns(radio, fades)
            if not s.slant:
                columns |= longest_hop_columns(radio, fades)
        if link.tx_power_dbm is not None:
            columns |= radio.setting_columns() | radio.reception_columns(path.gas_db)
        if link.modulations:
            columns |= modulation_columns(radio, fades)
        columns["annual_exceedance_pct"] = percent
        columns["worst_month_exceedance_pct"] = p841.worst_month_pct(percent)
        return columns | fades.columns(percent)

    @cached_property
    def _cases(self) -> Run:
        """One row for each link: only the fades depend on the percentage."""
        return self.run.without(_PERCENT)

    @cached_property
    def _clear_air(self) -> Run | None:
        """The cases without their fades, if there are radios to make a budget of."""
        if "rx_power_dbm" not in self.table:
            return None
        faded = ["rain_db", "cloud_db", "xpd_db"]
        return self._cases.with_table(self._cases.table.drop(columns=faded, errors="ignore"))

    @cached_property
    def _modulations(self) -> pd.DataFrame | None:
        table = self._cases.table
        keys = {axis.column: table[axis.column] for axis in self._cases.grid.axes}
        frames = [
            pd.DataFrame(
                keys | {name: table[f"modulation{n + 1}_{name}"] for name in _OF_MODULATION}
            )
            for n in range(len(given(self.scenario.link).modulations or ()))
        ]
        if not frames:
            return None
        stacked = pd.concat(frames).sort_index(kind="stable").reset_index(drop=True)
        return stacked.rename(columns={"name": "modulation"})

    def side_tables(self) -> dict[str, pd.DataFrame]:
        return {} if self._modulations is None else {"modulations": self._modulations}

    def _one_verdict(self, row: "pd.Series[float]", status: str) -> list[str]:
        rarest, commonest = _method(self.scenario).range_pct
        margin = with_unit("_db", abs(row.margin_db))
        if status == FAILS_IN_CLEAR_AIR:
            return [f"The link {status}, {margin} short."]
        if status in (BETTER, WORSE):
            bound = f"over {100 - rarest:g}" if status == BETTER else f"under {100 - commonest:g}"
            return [f"With {margin} of margin in clear air, availability is {status}: {bound} %."]
        worst = with_unit("availability_pct", row.worst_month_availability_pct)
        return [
            f"The link is up {'about ' * (status == AT_STEP)}"
            f"{with_unit('availability_pct', row.availability_pct)} of the year, and down for "
            f"{cell('', row.outage_min_year)} minutes.",
            f"It has {margin} of margin in clear air, and is up {worst} of the worst month.",
        ]

    def _verdict(self) -> list[str]:
        table = self._cases.table
        if "status" not in table:
            return [
                f"The loss exceeded for {span('_pct', self.table.exceedance_pct)} of the time is "
                f"{span('_db', self.table.total_db)}.",
                "Give the radios, or link.margin_db, to get an availability.",
            ]
        if len(table) == 1:
            answer = self._one_verdict(table.iloc[0], table.status.iloc[0])
            if "max_length_km" in table:
                length, note, target = table.iloc[0][
                    ["max_length_km", "max_length_note", "target_availability_pct"]
                ]
                reach = note if np.isnan(length) else with_unit("_km", length)
                answer.append(f"Longest hop for {target:g} %: {reach}.")
        else:
            known = table[table.status.isin([WITHIN, AT_STEP])]
            answer = [
                f"{n:,} of {len(table):,} cases: {status}."
                for status, n in table.status.value_counts().items()
                if n and status != WITHIN
            ]
            if len(known):
                answer.insert(
                    0,
                    f"The link is up {span('availability_pct', known.availability_pct)} of the "
                    f"year, and down for {span('', known.outage_min_year)} minutes.",
                )
        if "mean_throughput_mbps" in table:
            least, most = table.mean_throughput_mbps, table.mean_throughput_at_most_mbps
            bound = "at least " * bool(np.any(most > 1.0001 * least))
            answer.append(f"The mean throughput is {bound}{span('_mbps', least)}.")
        return answer

    def _displays(self) -> list[Display]:
        cases, displays = self._cases, []
        columns: tuple[str, ...]
        if len(cases.table) > 1 and "status" in cases.table:
            columns = ("margin_db", "availability_pct", "outage_min_year", "max_length_km")
            displays.append(cases.display("Availability", columns, reasons=_REASONS))
        if self._modulations is not None:
            displays.append(frame_display("Modulations", self._modulations))
        losses = ("rain_db", "cloud_db", "scintillation_db", "gas_db", "total_db")
        period = " or ".join(self.run.names("period")).replace("-", " ")
        title = f"Loss exceeded for a share of the {period}"
        columns = ("exceedance_pct", *losses, "faded_margin_db", "xpd_db")
        displays.append(self.run.display(title, columns))
        if self._clear_air:
            displays.append(budget_display(self._clear_air, "Budget in clear air"))
        return displays

    def summary(self) -> Summary:
        s, table = self.scenario, self.table
        summary = Summary(self._verdict(), displays=self._displays())
        if "status" in table:
            meets = table.availability_pct >= ends(s.target_availability_pct)[0]
            failing = table.status.isin([WORSE, FAILS_IN_CLEAR_AIR]).any()
            summary.good = (
                False if failing else (True if (meets | (table.status == BETTER)).all() else None)
            )
        sources = " and ".join(self.run.names("k_alpha_source"))
        summary.answer.append(f"Method: {_method(s).method}, with k and alpha from {sources}.")
        summary.models |= {"Fades": _method(s).method, "Worst month": p841.EDITION}
        summary.assumptions.append(
            "Only the weather counts, and wet snow does not. margin_db, and the received power "
            "and noise beside it, are for clear air."
        )
        if s.slant and table.cloud_db.any():
            from_map = given(s.climate).cloud_kg_m2 is None
            summary.models["Cloud"] = p840.REDUCED_EDITION if from_map else p840.EDITION
        if s.slant:
            summary.assumptions.append(
                "Gas is the same all year, and so is a cloud column given as a number. XPD is "
                "empty outside 4 to 55 GHz, 0.001 to 1 % and elevations up to 60°."
            )
        describe_link(s, summary)
        describe_weather(s, summary)
        return summary

    def _exceedance_chart(self) -> Chart:
        s, run = self.scenario, self.run
        rarest, commonest = _method(s).range_pct
        percents = Sweep(np.geomspace(rarest, commonest, 60))
        changes: dict[Key, object] = {
            _PERCENT: percents,
            ("period",): "year",
            ("target_availability_pct",): np.zeros(()),
        }
        curve = run.again(changes, _fade_columns, run.picks(_MOST_CURVES, {_PERCENT: 1}))
        series = {"total_db": "Total", "rain_db": "Rain"} if s.slant else {"total_db": "Total"}
        title = "Loss exceeded for a share of the year"
        chart = sweep_chart(
            curve, "exceedance", title, "Loss (dB)", series, across="exceedance_pct"
        )
        if (
            isinstance(chart, Lines)
            and self._cases.names("status") == [WITHIN]
            and not self._cases.swept
        ):
            outage = np.log(100 - self.table.availability_pct.iloc[0])
            chart.level = np.interp(
                outage, np.log(curve.table.exceedance_pct), curve.table.total_db
            )
            chart.caption = "The rule marks the loss at which the link fails."
        return chart

    def charts(self) -> list[Chart]:
        cases, charts = self._cases, [self._exceedance_chart()]
        if len(cases.table) > 1 and "status" in cases.table:
            series, label = {"outage_min_year": "Outage"}, heading("outage_min_year")
            charts.insert(0, sweep_chart(cases, "outage", "Outage", label, series, log=True))
            if cases.table.outage_min_year.isna().any():
                charts[0].caption += " Cases beyond the method's range are not drawn."
        if clear := self._clear_air:
            row = int(cases.table.margin_db.argmin())

            charts.append(
                waterfall(
                    clear, row, ", ".join(filter(None, ("In clear air", cases.case(row)))) + "."
                )
            )
        return charts
