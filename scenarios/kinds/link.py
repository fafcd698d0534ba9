"""Kind ``link``: a budget in given weather, with the longest hop and the heaviest rain."""

import numpy as np

from permittivity.units import FloatArray
from propagation import longest_hop_km, slant_range_km
from propagation.attenuation import share
from propagation.budget import SEARCHED_RATES_MM_H, heaviest_rain_mm_h
from propagation.distributions.rain import DEFAULT_DSD, HEAVIEST_VALID_MM_H
from propagation.itu import p835
from propagation.search import Outcome

from ..errors import given
from ..grid import Columns, Labels
from ..outputs.content import Chart, Summary
from ..outputs.wording import span, with_unit
from ..schema.scenario import Scenario
from ..schema.weather import Rain
from .air import NOTHING
from .budget import CLOSES, FAILS_IN_CLEAR_AIR, FAILS_IN_CLOUD, Wet, along, budget_columns
from .budget_views import budget_display, describe_link, waterfall
from .charts import sweep_chart
from .inputs import air_columns, describe_weather, dsd_columns, wave_columns
from .path import Path
from .radio import Radio
from .rain import Shower, p838_db_km
from .run import Kind

FOUND, FAILS_AT_ANY_LENGTH = "found", "fails at any length"
_RAIN_NOTES = (
    FOUND,
    FAILS_IN_CLEAR_AIR,
    FAILS_IN_CLOUD,
    "the path is above the rain",
    f"survives over {SEARCHED_RATES_MM_H[-1]:g} mm/h",
    f"extrapolated beyond {HEAVIEST_VALID_MM_H:g} mm/h",
)
_REASONS = {"max_length_km": "max_length_note", "max_rain_rate_mm_h": "max_rain_note"}


def _wet(path: Path) -> Wet:
    s = path.s
    if s.rain is not None:
        return [(given(path.wet_km), Shower(s, s.rain, s.temperature_c))]
    return [(p.length_km, Shower(s, p.rain, path.air_c(p))) for p in path.segments if p.rain]


def _rain_columns(path: Path, wet: Wet) -> Columns:
    s = path.s
    standard = sum((km * p838_db_km(s, shower.rate_mm_h) for km, shower in wet), NOTHING)
    columns: Columns = {
        "rain_path_km": sum((km for km, _ in wet), NOTHING),
        "itu_p838_rain_db": standard,
    }
    if s.rain is not None:
        shower = wet[0][1]
        return columns | shower.columns() | {"itu_p838_db_km": p838_db_km(s, shower.rate_mm_h)}
    if wet and s.scattering == "spheroid":
        parts = (km * r.loss.extinction_db_km * r.loss.approximated_share for km, r in wet)
        columns["approximated_pct"] = 100 * share(
            sum(parts, NOTHING), along(wet, "extinction_db_km")
        )
    return columns


def _longest_hop(radio: Radio, loss_db: FloatArray) -> Columns:
    path, margin = radio.path, radio.margin_db(loss_db)
    s, length = path.s, path.length_km
    if s.slant:
        # Outside the atmosphere, more range adds spreading and nothing else.
        reach = length * 10 ** (np.minimum(margin, 600) / 20)
        lost = np.minimum(reach, length) < slant_range_km(
            s.elevation_deg, p835.TOP_KM, path.station_km
        )
        reason = "not solved within the atmosphere"
    else:
        allowed = margin + loss_db + radio.free_space_db
        reach = longest_hop_km(s.frequency, allowed, loss_db / length)
        lost, reason = allowed < radio.tx_gain_dbi + radio.rx_gain_dbi, FAILS_AT_ANY_LENGTH
    note = Labels(np.asarray(lost, dtype=np.int8), (FOUND, reason))
    return {"max_length_km": np.where(lost, np.nan, reach), "max_length_note": note}


def _heaviest_rain(radio: Radio, wet: Wet) -> Columns:
    path, s = radio.path, radio.path.s
    if not wet and path.wet_km is not None:
        wet = [(path.wet_km, Shower(s, Rain.read({"dsd": DEFAULT_DSD}), s.temperature_c))]
    if not wet:
        return {"max_rain_rate_mm_h": np.nan, "max_rain_note": "needs climate.rain_height_km"}
    clear = radio.tolerable_loss_db() - path.gas_db
    stretches = [(km, shower.curve(SEARCHED_RATES_MM_H)) for km, shower in wet]
    rate, outcome = heaviest_rain_mm_h(stretches, clear - path.cloud_db)
    cases = [
        clear < 0,
        outcome == Outcome.NEVER_HOLDS,
        sum((km for km, _ in wet), NOTHING) == 0,
        outcome == Outcome.ALWAYS_HOLDS,
        rate > HEAVIEST_VALID_MM_H,
    ]
    note = Labels(np.select(cases, range(1, len(_RAIN_NOTES))), _RAIN_NOTES)
    return {"max_rain_rate_mm_h": rate, "max_rain_note": note}


class Link(Kind):
    @staticmethod
    def compute(s: Scenario) -> Columns:
        path = Path(s)
        radio, wet = Radio(path), _wet(path)
        columns = wave_columns(s) | path.columns() | air_columns(s)
        if s.rain is not None:
            columns |= dsd_columns(s.rain) | {"rain_rate_mm_h": wet[0][1].rate_mm_h}
        budget = budget_columns(radio, wet)
        loss_db = path.gas_db + path.cloud_db + np.asarray(budget["rain_db"])
        limits = _longest_hop(radio, loss_db) | _heaviest_rain(radio, wet)
        return columns | budget | limits | _rain_columns(path, wet)

    def _verdict(self) -> list[str]:
        table = self.table
        if len(table) > 1:
            closing, total = int((table.status == CLOSES).sum()), len(table)
            count = f"all {total:,}" if closing == total else f"{closing or 'none'} of {total:,}"
            worst = int(table.margin_db.argmin())
            return [
                f"The link closes in {count} cases; its margin is {span('_db', table.margin_db)}.",
                f"The worst is {self.run.case(worst)}, where it {table.status.iloc[worst]}.",
            ]
        row = table.iloc[0]
        margin, clear = (with_unit("_db", abs(m)) for m in (row.margin_db, row.clear_air_margin_db))
        if row.status == CLOSES:
            verdict = f"closes, with {margin} to spare"
        elif row.status == FAILS_IN_CLEAR_AIR and clear != margin:
            verdict = f"{row.status}, {clear} short, and is {margin} short in this weather"
        else:
            verdict = f"{row.status}, {margin} short"

        def limit(column: str) -> str:
            found = [] if np.isnan(row[column]) else [with_unit(column, row[column])]
            note = row[_REASONS[column]]
            return ", ".join(found + [note] * (note != FOUND))

        return [
            f"The link {verdict}.",
            f"Longest hop in this weather: {limit('max_length_km')}.",
            f"Heaviest rain: {limit('max_rain_rate_mm_h')}.",
        ]

    def summary(self) -> Summary:
        table = self.table
        summary = Summary(self._verdict(), good=bool((table.status == CLOSES).all()))
        if len(table) > 1:
            columns = ("margin_db", "status", "modulation", "max_length_km", "max_rain_rate_mm_h")
            summary.displays.append(self.run.display("Cases", columns, reasons=_REASONS))
        summary.displays.append(budget_display(self.run))
        summary.assumptions += [
            "The weather is uniform where it is given. Real heavy rain seldom fills a long path: "
            "kind availability allows for that.",
            f"The heaviest rain falls wherever this rain does, or else is {DEFAULT_DSD} all along. "
            f"Above {HEAVIEST_VALID_MM_H:g} mm/h it is an extrapolation.",
        ]
        describe_link(self.scenario, summary)
        describe_weather(self.scenario, summary)
        return summary

    def charts(self) -> list[Chart]:
        charts: list[Chart] = [waterfall(self.run, int(self.table.margin_db.argmin()))]
        if len(self.table) > 1:
            series = {"margin_db": "Margin"}
            charts.append(sweep_chart(self.run, "margin", "Margin", "Margin (dB)", series, level=0))
        return charts
