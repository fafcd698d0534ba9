"""Kind ``attenuation``: dB/km of rain, cloud and gas."""

from functools import cached_property, partial

import numpy as np
import pandas as pd

from propagation.itu import p840
from propagation.itu.common import within

from ..errors import Key, given
from ..grid import Axis, Columns
from ..outputs.content import Chart, Display, Summary
from ..outputs.wording import cell, exact, heading, setting, span
from ..schema.scenario import Scenario
from ..schema.sweeps import options
from . import air
from .charts import sweep_chart
from .inputs import air_columns, describe_weather, dsd_columns, wave_columns
from .rain import USUAL_FIT_MM_H, Shower, p838_db_km, p838_law_columns
from .run import DISPLAY_ROWS, Kind, Run, sample_note

_RATE = ("rain", "rate_mm_h")
_MOST_SIDE_BY_SIDE = 5
_MOST_WIDE_COLUMNS = 1000
_LABEL = "Specific attenuation (dB/km)"


def _rain_columns(s: Scenario) -> Columns:
    if s.rain is None:
        names = ("rain_rate_mm_h", "rain_db_km", "rain_scattering_db_km", "rain_absorption_db_km")
        dry: Columns = dict.fromkeys((*names, "implied_rain_rate_mm_h"), air.NOTHING)
        return dry | {"itu_p838_db_km": p838_db_km(s, air.NOTHING)}
    shower = Shower(s, s.rain, s.temperature_c)
    return {
        **dsd_columns(s.rain),
        "rain_rate_mm_h": shower.rate_mm_h,
        **shower.columns(),
        "implied_rain_rate_mm_h": shower.drops.rain_rate_mm_h,
        "itu_p838_db_km": p838_db_km(s, shower.rate_mm_h),
    }


def _power_law_columns(span_mm_h: tuple[float, float], s: Scenario) -> Columns:
    rain = given(s.rain)
    return {
        **wave_columns(s),
        **dsd_columns(rain),
        **Shower(s, rain, s.temperature_c).power_law(span_mm_h)._asdict(),
        "fit_from_mm_h": span_mm_h[0],
        "fit_to_mm_h": span_mm_h[1],
        **p838_law_columns(s),
    }


class Attenuation(Kind):
    @staticmethod
    def compute(s: Scenario) -> Columns:
        columns = wave_columns(s) | air_columns(s) | _rain_columns(s)
        columns["cloud_db_km"] = cloud = air.cloud_db_km(s, s.cloud, s.temperature_c)
        if s.cloud is not None:
            f, water = s.frequency, air.cloud_water_g_m3(s.cloud)
            temperature = air.cloud_temperature_c(s.cloud, s.temperature_c)
            standard = p840.cloud_db_km(f.clip(*p840.RANGE_GHZ), water, temperature)
            columns["itu_p840_db_km"] = np.where(within(f, p840.RANGE_GHZ), standard, np.nan)
        columns["gas_db_km"] = gas = air.gas_db_km(s, s.gas, s.temperature_c)
        rain = np.asarray(columns["rain_db_km"])
        columns["total_db_km"] = rain if s.cloud is None and s.gas is None else rain + (cloud + gas)
        return columns

    @cached_property
    def _rates(self) -> Axis | None:
        """The axis of rain rate, if every row is at the rate that it names."""
        axis, rain = self.run.grid.axis("rain_rate_mm_h"), self.scenario.rain
        if axis is None or rain is None:
            return None
        nominal = all(options(rain.match_rate)) or all(
            isinstance(d, str) for d in options(rain.dsd)
        )
        return axis if nominal else None

    @cached_property
    def _power_law(self) -> Run | None:
        """Fitted across the scenario's own rates, if it has a spread of them."""
        rain = self.scenario.rain
        if rain is None or not all(isinstance(dsd, str) for dsd in options(rain.dsd)):
            return None
        rates = np.array(options(rain.rate_mm_h) if self._rates is None else self._rates.values)
        wet = rates[rates >= 0.01]
        fit = (float(wet.min()), float(wet.max())) if np.unique(wet).size > 1 else USUAL_FIT_MM_H
        changes: dict[Key, None] = {_RATE: None, ("cloud",): None, ("gas",): None}
        return self.run.again(changes, partial(_power_law_columns, fit))

    def _wide(self, rates: Axis) -> pd.DataFrame:
        grid = self.run.grid
        position = [axis.key for axis in grid.axes].index(rates.key)
        keys = dict.fromkeys(["frequency_ghz", *(a.column for a in grid.axes if a is not rates)])
        columns = dict(self.run.without(rates.key).table[list(keys)].items())
        values = np.moveaxis(self.run.cube("rain_db_km"), position, 0)
        at = {
            f"rain_db_km_at_{rate:.10g}_mm_h": v.ravel()
            for rate, v in zip(rates.values, values, strict=True)
        }
        return pd.DataFrame(columns | at, copy=False)

    def side_tables(self) -> dict[str, pd.DataFrame]:
        tables = {}
        if self._rates is not None and self._rates.size <= _MOST_WIDE_COLUMNS:
            tables["table_wide"] = self._wide(self._rates)
        if self._power_law is not None:
            tables["power_law"] = self._power_law.table
        return tables

    def _side_by_side(self, compared: Axis) -> Display:
        run = self.run
        position = [axis.key for axis in run.grid.axes].index(compared.key)
        picks = run.picks(DISPLAY_ROWS, {compared.key: _MOST_SIDE_BY_SIDE})
        groups = np.moveaxis(run.rows(picks), position, -1).reshape(-1, picks[position].size)
        keys = [axis.column for axis in run.swept if axis is not compared] or ["frequency_ghz"]

        def both(ours: float, standard: float) -> str:
            return cell("", ours) + f" ({cell('', standard)})" * bool(np.isfinite(standard))

        rows = [
            [exact(self.table[key].iloc[group[0]]) for key in keys]
            + list(
                map(both, self.table.rain_db_km.iloc[group], self.table.itu_p838_db_km.iloc[group])
            )
            for group in groups
        ]
        header = [
            *map(heading, keys),
            *(setting(compared.column, compared.labels[i]) for i in picks[position]),
        ]
        title = "Rain in dB/km, with ITU-R P.838 in brackets"
        return Display(title, header, rows, sample_note(groups.size, len(self.table)), len(keys))

    def summary(self) -> Summary:
        s, table = self.scenario, self.table
        present = [name for name in ("rain", "cloud", "gas") if getattr(s, name) is not None]
        costs = "; ".join(
            f"{name} costs {span('_db_km', table[f'{name}_db_km'])}" for name in present
        )
        summary = Summary([f"At {span('frequency_ghz', table.frequency_ghz)}, {costs}."])
        if s.rain is not None:
            settings = (self.run.names(column) for column in ("dsd", "scattering"))
            tilts = [exact(name) for name in table.polarization.unique()[:8]]
            dsd, method, tilt = (", ".join(names) for names in (*settings, tilts))
            rates = span("rain_rate_mm_h", table.rain_rate_mm_h)
            summary.answer.append(
                f"Rain: {rates}, {dsd}. Scattering: {method}. Polarization: {tilt}."
            )
        candidates = (self._rates, self.run.grid.axis("dsd"), self.run.grid.axis("polarization"))
        compared = next((a for a in candidates if s.rain and a is not None and a.size > 1), None)
        if compared:
            summary.displays.append(self._side_by_side(compared))
        rain = ("rain_rate_mm_h", "rain_db_km", "itu_p838_db_km") if s.rain else ()
        others = [f"{name}_db_km" for name in present if name != "rain"]
        extra = [
            *others,
            *["itu_p840_db_km"] * (s.rain is None),
            *["total_db_km"] * (len(present) > 1),
        ]
        extra += [
            "differential_db_km",
            "kdp_deg_km",
            "approximated_pct",
            "albedo",
            "reflectivity_dbz",
        ]
        if not compared or any(column in table for column in extra):
            summary.displays.append(self.run.display("Specific attenuation", (*rain, *extra)))
        if self._rates and len(table) > DISPLAY_ROWS and (law := self._power_law):
            fitted = span("_mm_h", law.table[["fit_from_mm_h", "fit_to_mm_h"]].iloc[0])
            columns = ("k", "alpha", "worst_error_pct", "itu_p838_k", "itu_p838_alpha")
            summary.displays.append(
                law.display(f"The power law k R^alpha, fitted over {fitted}", columns)
            )
        describe_weather(s, summary)
        return summary

    def charts(self) -> list[Chart]:
        s = self.scenario
        across = "frequency_ghz" if self.table.frequency_ghz.nunique() > 2 else None
        chart = partial(sweep_chart, self.run, label=_LABEL, log=True, across=across)
        charts = []
        if s.rain is not None:
            series = {"rain_db_km": "From the drops", "itu_p838_db_km": "ITU-R P.838"}
            charts.append(chart("rain", "Rain", series=series))
        if s.cloud is not None:
            series = {"cloud_db_km": "From the droplets", "itu_p840_db_km": "ITU-R P.840"}
            charts.append(chart("cloud", "Cloud or fog", series=series))
        if s.gas is not None:
            series = {"total_db_km": "Total"} if s.rain or s.cloud else {}
            charts.append(
                chart("gas", "With gas" if series else "Gas", series=series | {"gas_db_km": "Gas"})
            )
        if "kdp_deg_km" in self.table:
            label = "Differential phase (deg/km)"
            run = self.run.without(("polarization",))  # It is the same for all of them.
            charts.append(
                sweep_chart(run, "phase", "Differential phase", label, {"kdp_deg_km": "Kdp"})
            )
        return charts
