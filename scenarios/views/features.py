"""A result's hops and stations, as the features of a map."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..errors import ScenarioError, counted, warn
from ..kinds.availability_tables import PERCENT
from ..kinds.places import PLACES, SITE, worst_of_each_place
from ..kinds.run import Run
from ..kinds.statuses import CONDITIONAL, FAIL, PASS
from ..registry import JUDGED
from ..schema.link_rules import ENDS
from ..sweep.columns import records
from .cases import carried_columns
from .content import Tone
from .wording import cell, exact, heading

Position = tuple[float, float]
"""Longitude and latitude."""

VERDICT_TONES = {FAIL: Tone.BAD, CONDITIONAL: Tone.CONDITIONAL, PASS: Tone.GOOD}
_FIGURES = (
    *("verdict", "depends_on", "status", "frequency_ghz", "polarization", "length_km"),
    *("elevation_deg", "rain_rate_mm_h", "r001_mm_h", "margin_db", "worst_case_margin_db"),
    *("period", "target_availability_pct", "target_spare_db", "availability_pct"),
    *("availability_at_least_pct", "worst_month_availability_pct", "outage_min_year"),
    *("diversity_availability_pct", "diversity_target_spare_db"),
    *("required_throughput_mbps", "required_modulation", "deciding_target", "modulation"),
    *("throughput_mbps", "mean_throughput_mbps", "max_length_km", "max_rain_rate_mm_h"),
    *("deciding_direction", "forward_frequency_ghz", "reverse_frequency_ghz"),
    *("forward_margin_db", "reverse_margin_db"),
    *("forward_target_spare_db", "reverse_target_spare_db"),
)
_WITHOUT_A_MARGIN = ("exceedance_pct", "rain_db", "total_db")
_OF_THE_FORMATS = ("name", "description", "stroke", "stroke-width", "marker-color", "ogr_style")
"""Map programs read these as a label or a style, so a sheet's own column must not set one."""


class Feature(NamedTuple):
    name: str
    tone: Tone | None
    """None without a verdict."""
    parts: list[list[Position]]
    """A hop's line, in two parts if it crosses the antimeridian; or one point; or nothing."""
    values: dict[str, Any]
    """By column, with None for an empty cell."""
    lines: list[tuple[str, str]]
    """The same for people: a heading, and a rounded value."""

    @property
    def is_point(self) -> bool:
        return len(self.parts) == 1 and len(self.parts[0]) == 1


def _wrapped(longitude_deg: float) -> float:
    return round(longitude_deg - 360, 10) if longitude_deg > 180 else longitude_deg


def _line(tx_lat: float, tx_lon: float, rx_lat: float, rx_lon: float) -> list[list[Position]]:
    """Cut at the antimeridian, as RFC 7946 asks, or it would be drawn round the world."""
    tx_lon, rx_lon = _wrapped(tx_lon), _wrapped(rx_lon)
    if abs(tx_lon) == 180:
        tx_lon = float(np.copysign(180, rx_lon))
    if abs(rx_lon) == 180:
        rx_lon = float(np.copysign(180, tx_lon))
    if abs(rx_lon - tx_lon) <= 180:
        return [[(tx_lon, tx_lat), (rx_lon, rx_lat)]]
    edge = float(np.copysign(180, tx_lon))
    lat = tx_lat + (rx_lat - tx_lat) * (edge - tx_lon) / (rx_lon + 2 * edge - tx_lon)
    return [[(tx_lon, tx_lat), (edge, lat)], [(-edge, lat), (rx_lon, rx_lat)]]


def _parts(row: dict[Any, Any]) -> list[list[Position]]:
    if np.isfinite(ends := [row[name] for name in ENDS]).all():
        return _line(*ends)
    latitude, longitude = (row[name] for name in SITE)
    return [[(_wrapped(longitude), latitude)]] if np.isfinite(latitude + longitude) else []


def _columns(run: Run, table: pd.DataFrame) -> tuple[list[str], list[str], dict[str, str]]:
    """The swept keys, the figures, and the sheet's own columns with the names that they get."""
    keys = [a.column for a in run.grid.axes if a.size > 1 or not a.numeric]
    keys = [key for key in keys if key not in PLACES]
    carried = carried_columns(run.grid, run.table)
    wanted = _FIGURES if "verdict" in table else (*_FIGURES, *_WITHOUT_A_MARGIN)
    figures = [c for c in wanted if c in table and c not in keys and c not in carried]
    taken = {*_OF_THE_FORMATS, *keys, *figures}  # To a map program, capitals make no difference.
    own = {c: f"case_{c}" if c.lower() in taken else c for c in run.table if c in carried}
    return keys, [c for c in figures if table[c].notna().any()], own


def features(run: Run) -> list[Feature]:
    """The worst first. It refuses a run with no coordinates, and warns of hops that lack them."""
    if run.scenario.kind not in JUDGED:
        raise ScenarioError(
            f"geojson and kml show links and their verdicts, so they are for kind "
            f"{' or '.join(JUDGED)}, not {run.scenario.kind}"
        )
    if run.scenario.has_two_hops:
        raise ScenarioError(
            "geojson and kml show terrestrial hops and single stations; with uplink and downlink, "
            "save the table as csv, json, parquet or xlsx"
        )
    links = run.without(PERCENT) if "verdict" in run.table else run
    table = worst_of_each_place(links)
    keys, figures, own = _columns(links, table)
    found = []
    for row in records(table):
        values = {c: None if pd.isna(row[c]) else row[c] for c in (*keys, *figures, *own)}
        given = {c: value for c, value in values.items() if value not in (None, "")}
        lines = [(heading(c), exact(given[c])) for c in keys if c in given]
        lines += [(heading(c), cell(c, given[c])) for c in figures if c in given]
        lines += [(c, str(given[c])) for c in own if c in given]
        name = ", ".join(str(row[c]) for c in ("case", "carrier") if c in keys)
        tone = VERDICT_TONES.get(row.get("verdict", ""))
        values = {own.get(c, c): value for c, value in values.items()}
        found.append(Feature(name or run.scenario.name, tone, _parts(row), values, lines))
    _check_places(found)
    return found


def _check_places(found: list[Feature]) -> None:
    unplaced = [each.name for each in found if not each.parts]
    if len(unplaced) == len(found):
        raise ScenarioError(
            f"geojson and kml need coordinates, and this scenario has none; give link.{ENDS[0]}, "
            f"{', '.join(ENDS[1:])}, or a station's climate.latitude_deg and longitude_deg"
        )
    if unplaced:
        named = ", ".join(unplaced[:5]) + (", ..." if unplaced[5:] else "")
        warn(
            f"the map lists {len(unplaced):,} of {counted(len(found), 'hop')} without drawing "
            f"them, for lack of coordinates: {named}"
        )
