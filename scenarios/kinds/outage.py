"""From fades to availability: of a link, of its modulations, and of longer or shorter hops."""

from typing import NamedTuple

import numpy as np

from permittivity.units import BoolArray, FloatArray
from propagation.itu import p530, p618, p841
from propagation.search import Outcome, first_failure

from ..errors import given
from ..grid import Columns, Labels
from ..schema.scenario import Scenario
from .budget import FAILS_IN_CLEAR_AIR
from .fades import Terrestrial
from .link import FAILS_AT_ANY_LENGTH, FOUND
from .radio import Need, Radio

MINUTES_A_YEAR = 365.25 * 24 * 60
WITHIN, WORSE, BETTER = (
    f"{how} the method's range" for how in ("within", "worse than", "better than")
)
AT_STEP = "about 95 %, where the method's rain ends"
# The first three are in the order of Outcome.
_STATUSES = (WITHIN, WORSE, BETTER, FAILS_IN_CLEAR_AIR, AT_STEP)
_SHORTEST_KM = 1e-3


class Outage(NamedTuple):
    percent: FloatArray
    """Of the year. NaN where the method can only bound it."""
    least: FloatArray
    most: FloatArray
    status: Labels


def annual_pct(s: Scenario, percent: FloatArray) -> FloatArray:
    return percent if s.period == "year" else p841.annual_pct(percent)


def margin_left_db(
    radio: Radio, fades: Terrestrial, percent: FloatArray, need: Need | None = None
) -> FloatArray:
    losses = fades.losses(percent)
    absorbed = radio.path.gas_db + losses.cloud_db + losses.rain_db  # Scintillation adds no noise.
    return radio.margin_db(absorbed, need) - (losses.total_db - absorbed)


def outage(radio: Radio, fades: Terrestrial, need: Need | None = None) -> Outage:
    """The largest percentage whose fade is more than the margin, so the worse of any two."""
    rarest, commonest = fades.range_pct
    found, outcome = first_failure(
        lambda p: margin_left_db(radio, fades, p, need) >= 0, commonest, rarest
    )
    dead = radio.margin_db(radio.path.gas_db, need) < 0
    percent = np.where(dead, 100, found)
    worse, better = ~dead & (outcome == Outcome.NEVER_HOLDS), outcome == Outcome.ALWAYS_HOLDS
    step = np.isclose(found, p618.RAIN_RANGE_PCT[1], rtol=1e-9, atol=0)
    return Outage(
        percent,
        np.select([worse, better], [commonest, 0], percent),
        np.select([worse, better], [100, rarest], percent),
        Labels(np.select([dead, step], [3, 4], outcome), _STATUSES),
    )


def outage_columns(radio: Radio, fades: Terrestrial) -> Columns:
    percent, *_, status = outage(radio, fades)
    worst_month = p841.worst_month_pct(np.nan_to_num(percent, nan=1))
    return {
        "availability_pct": 100 - percent,
        "outage_min_year": percent / 100 * MINUTES_A_YEAR,
        "status": status,
        "worst_month_availability_pct": np.where(np.isnan(percent), np.nan, 100 - worst_month),
    }


def _mean_mbps(rates: list[FloatArray], outages: list[FloatArray]) -> FloatArray:
    """The mean of the fastest rate that works. Fades nest, so the outages do too."""
    both = np.stack(np.broadcast_arrays(*rates, *outages))
    order = np.argsort(-both[: len(rates)], axis=0)
    rate, down = (np.take_along_axis(half, order, axis=0) for half in np.split(both, 2))
    at_least = 1 - np.minimum.accumulate(down, axis=0) / 100
    return np.asarray((rate * np.diff(at_least, axis=0, prepend=0)).sum(axis=0))


def modulation_columns(radio: Radio, fades: Terrestrial) -> Columns:
    modulations = given(radio.link.modulations)
    outages = [outage(radio, fades, modulation) for modulation in modulations]
    columns: Columns = {}
    for number, (modulation, each) in enumerate(zip(modulations, outages, strict=True), start=1):
        columns |= {
            f"modulation{number}_name": modulation.name,
            f"modulation{number}_bit_rate_mbps": modulation.bit_rate_mbps,
            f"modulation{number}_margin_db": radio.margin_db(radio.path.gas_db, modulation),
            f"modulation{number}_availability_pct": 100 - each.percent,
            f"modulation{number}_status": each.status,
        }
    rates = [modulation.bit_rate_mbps for modulation in modulations]
    columns["mean_throughput_mbps"] = _mean_mbps(rates, [each.most for each in outages])
    columns["mean_throughput_at_most_mbps"] = _mean_mbps(rates, [each.least for each in outages])
    return columns


def longest_hop_columns(radio: Radio, fades: Terrestrial) -> Columns:
    path, s = radio.path, radio.path.s
    percent = annual_pct(s, np.round(100 - s.target_availability_pct, 10))
    vacuum_db = radio.margin_db(np.zeros(()))

    def meets_target(length_km: FloatArray) -> BoolArray:
        ratio = length_km / path.length_km
        margin_db = vacuum_db - 20 * np.log10(ratio) - path.gas_db * ratio
        return np.asarray(margin_db >= fades.rain_over_db(length_km, percent))

    length, outcome = first_failure(meets_target, _SHORTEST_KM, p530.LONGEST_KM)
    notes = (
        FOUND,
        FAILS_AT_ANY_LENGTH,
        f"longer than the method's range of {p530.LONGEST_KM:g} km",
    )
    return {
        "target_availability_pct": s.target_availability_pct,
        "max_length_km": length,
        "max_length_note": Labels(outcome, notes),
    }
