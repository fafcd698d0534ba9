"""Kind ``measured``: attenuation, and a link's fate, from a disdrometer's records."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from propagation import fit_power_law

from ..attaching import Records
from ..errors import given
from ..grid import RECORD, Columns
from ..outputs.content import Chart, Display, Line, Lines, Style, Summary
from ..outputs.wording import cell, heading, span
from ..schema.scenario import Scenario
from . import air
from .budget import budget_columns
from .budget_views import describe_link
from .charts import sweep_chart
from .inputs import air_columns, describe_weather, small_drop_note, wave_columns
from .path import Path
from .radio import Radio
from .rain import Shower, p838_db_km, p838_law_columns
from .run import Kind, Run, frame_display, spread

_LIGHTEST_FITTED_MM_H = 0.1
_FEWEST_FITTED = 3
_PERCENTS = np.array([m * 10.0**e for e in range(1, -4, -1) for m in (5, 3, 2, 1)]).round(6)
_LONGEST_BRIDGED = 1.5
"""Records more than this many intervals apart have a gap between them."""
_MOST_DRAWN = 7


def _records(s: Scenario) -> Records:
    assert isinstance(s.measured, Records)
    return s.measured


class Measured(Kind):
    @staticmethod
    def compute(s: Scenario) -> Columns:
        spectra, record = _records(s).spectra, _records(s).record
        shower = Shower(s, given(s.rain), s.temperature_c, spectra.drops(record))
        rate = spectra.rain_rate_mm_h[record]
        columns: Columns = {
            "time": spectra.time[record],
            **wave_columns(s),
            **air_columns(s),
            "interval_s": spectra.interval_s[record],
            "rain_rate_mm_h": rate,
            "instrument_rain_rate_mm_h": spectra.instrument_rain_rate_mm_h[record],
            **shower.columns(),
            "itu_p838_db_km": p838_db_km(s, rate),
        }
        if s.link is not None:
            path = Path(s)
            return (
                columns
                | path.columns()
                | budget_columns(Radio(path), [(given(path.wet_km), shower)])
            )
        if s.cloud is not None or s.gas is not None:
            cloud, gas = (
                air.cloud_db_km(s, s.cloud, s.temperature_c),
                air.gas_db_km(s, s.gas, s.temperature_c),
            )
            total = shower.loss.extinction_db_km + cloud + gas
            columns |= {"cloud_db_km": cloud, "gas_db_km": gas, "total_db_km": total}
        return columns

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._spectra = _records(self.scenario).spectra
        self._cases = run.without(RECORD)

    def _series(self, column: str) -> Any:
        """A column with the axes (case, record)."""
        return self.run.cube(column).reshape(self._spectra.time.size, -1).T

    def _for_each_case(self, rows: Callable[[int], dict[str, Any]]) -> pd.DataFrame:
        """The rows of every case in turn, behind the keys that tell the cases apart."""
        cases = self._cases
        keys = cases.table[
            list(dict.fromkeys(["frequency_ghz", *(a.column for a in cases.grid.axes)]))
        ]
        frames = [pd.DataFrame(rows(case)) for case in range(len(keys))]
        owners = np.repeat(np.arange(len(keys)), [len(frame) for frame in frames])
        return keys.iloc[owners].reset_index(drop=True).join(pd.concat(frames, ignore_index=True))

    @cached_property
    def _power_law(self) -> pd.DataFrame:
        rate, loss = self._spectra.rain_rate_mm_h, self._series("rain_db_km")
        wet = rate >= _LIGHTEST_FITTED_MM_H
        enough = np.unique(rate[wet]).size >= _FEWEST_FITTED
        standard = self._cases.again({}, p838_law_columns).table

        def row(case: int) -> dict[str, Any]:
            law = fit_power_law(rate[wet], loss[case, wet]) if enough else [np.nan] * 3
            fitted = dict(zip(("k", "alpha", "worst_error_pct"), map(float, law), strict=True))
            beside = {name: standard[name].iloc[case] for name in ("itu_p838_k", "itu_p838_alpha")}
            return fitted | {"records": [int(wet.sum())]} | beside

        return self._for_each_case(row)

    @cached_property
    def _exceedance(self) -> pd.DataFrame:
        """Down to the share of the time that one record stands for."""
        share = 100 * self._spectra.interval_s / self._spectra.interval_s.sum()
        percents = _PERCENTS[share.min() * (1 - 1e-9) <= _PERCENTS]
        columns = [c for c in ("rain_rate_mm_h", "rain_db_km", "rain_db") if c in self.table]

        def exceeded(values: Any) -> Any:
            order = np.argsort(-values)
            return values[order[np.searchsorted(np.cumsum(share[order]), percents * (1 - 1e-9))]]

        return self._for_each_case(
            lambda case: (
                {"exceedance_pct": percents} | {c: exceeded(self._series(c)[case]) for c in columns}
            )
        )

    @cached_property
    def _follows(self) -> Any:
        """Whether each record comes straight after the one before."""
        steps = np.diff(self._spectra.time) / np.timedelta64(1, "s")
        return np.concatenate([[False], steps <= _LONGEST_BRIDGED * self._spectra.interval_s[1:]])

    @cached_property
    def _outages(self) -> pd.DataFrame:
        time, interval = self._spectra.time, self._spectra.interval_s

        def rows(case: int) -> dict[str, Any]:
            margin = self._series("margin_db")[case]
            down = np.flatnonzero(margin < 0)
            firsts = np.flatnonzero((np.diff(down, prepend=-2) > 1) | ~self._follows[down])
            lasts = np.append(firsts[1:], down.size)[: firsts.size] - 1
            return {
                "first_record": time[down[firsts]],
                "last_record": time[down[lasts]],
                "duration_min": np.add.reduceat(interval[down], firsts) / 60,
                "least_margin_db": np.minimum.reduceat(margin[down], firsts),
            }

        return self._for_each_case(rows)

    def side_tables(self) -> dict[str, pd.DataFrame]:
        tally = pd.DataFrame(self._spectra.tally.items(), columns=["what", "count"])
        tables = {"power_law": self._power_law, "exceedance": self._exceedance, "quality": tally}
        return tables | ({"outages": self._outages} if self.scenario.link else {})

    def summary(self) -> Summary:
        s, spectra = self.scenario, self._spectra
        minutes, rate = spectra.interval_s / 60, spectra.rain_rate_mm_h
        peaks = self._series("rain_db_km").max(axis=1)
        summary = Summary(
            [
                f"The peak loss is {span('_db_km', peaks)}.",
                f"{cell('', rate @ minutes / 60)} mm of rain fell in {cell('', minutes.sum())} "
                f"minutes of {spectra.instrument} records, at up to {cell('', rate.max())} mm/h.",
                small_drop_note(_records(s)),
            ],
            displays=[frame_display("The site's own k and alpha", self._power_law)],
        )
        if s.link is not None:
            down, least = (self._series("margin_db") < 0) @ minutes, self.table.margin_db.min()
            summary.good = not down.any()
            verdict = (
                "stays up throughout" if summary.good else f"is down for {span('', down)} minutes"
            )
            summary.answer.insert(0, f"The link {verdict}; its least margin is {least:.2f} dB.")
            summary.displays += [frame_display("Outages", self._outages)] * (not summary.good)
            summary.assumptions.append(
                "The rain at the instrument is taken to fill the whole wet path."
            )
            describe_link(s, summary)
        tally = [[what.capitalize(), f"{count:,}"] for what, count in spectra.tally.items()]
        summary.displays.append(Display("Quality control", ["What", "Count"], tally))
        summary.assumptions += [
            "Shares of time are of the records kept, not of a year. Times are the file's own.",
            f"k and alpha are fitted to records of {_LIGHTEST_FITTED_MM_H:g} mm/h or more, and "
            f"are empty with fewer than {_FEWEST_FITTED} of them.",
        ]
        describe_weather(s, summary)
        return summary

    def _exceedance_chart(self) -> Chart:
        cases, frame = self._cases, self._exceedance
        percents, losses = (
            frame[column].to_numpy().reshape(len(cases.table), -1)
            for column in ("exceedance_pct", "rain_db_km")
        )
        drawn = spread(len(cases.table), _MOST_DRAWN).tolist()
        return Lines(
            "exceedance",
            "Rain loss exceeded for a share of the recorded time",
            f"{len(drawn)} of {len(losses):,} cases." if len(drawn) < len(losses) else "",
            heading("exceedance_pct"),
            heading("rain_db_km"),
            {
                "": [
                    Line(percents[c], losses[c], Style(i))
                    for i, c in enumerate(drawn)
                    if losses.size
                ]
            },
            {cases.case(c): Style(i) for i, c in enumerate(drawn) if cases.swept},
            log_x=True,
        )

    def _against_time(
        self, column: str, name: str, title: str, level: float | None = None
    ) -> Chart:
        chart = sweep_chart(
            self.run, name, title, heading(column), {column: title}, across="time", level=level
        )
        if isinstance(chart, Lines) and self._follows.size > 1:  # No line across a gap.
            gaps = np.flatnonzero(~self._follows)[1:]
            for lines in chart.panels.values():
                lines[:] = [
                    Line(np.insert(x, gaps, x[gaps]), np.insert(y, gaps, np.nan), style)
                    for x, y, style in lines
                ]
        return chart

    def charts(self) -> list[Chart]:
        charts = [self._against_time("rain_db_km", "rain", "Rain loss"), self._exceedance_chart()]
        if self.scenario.link is not None:
            charts.insert(0, self._against_time("margin_db", "margin", "Margin", level=0))
        return charts
