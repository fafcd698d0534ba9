"""A link budget in given weather, which kinds ``link`` and ``measured`` share."""

from collections.abc import Sequence

import numpy as np

from permittivity.units import FloatArray
from propagation import cross_polar_discrimination_db

from ..grid import Columns, Labels
from .air import NOTHING
from .radio import Radio
from .rain import Shower, finite

Wet = Sequence[tuple[FloatArray, Shower]]
"""The stretches of a path that have rain, each with its length."""

CLOSES, FAILS_IN_CLEAR_AIR, FAILS_IN_CLOUD = "closes", "fails in clear air", "fails in cloud or fog"
STATUSES = (CLOSES, "fails in rain", FAILS_IN_CLOUD, FAILS_IN_CLEAR_AIR)


def along(wet: Wet, quantity: str) -> FloatArray:
    """One of the rain's quantities for each km, summed along the path."""
    return np.asarray(sum((km * getattr(shower.loss, quantity) for km, shower in wet), NOTHING))


def _xpd_db(wet: Wet) -> FloatArray:
    tilts = np.broadcast_arrays(*(shower.tilt_deg for _, shower in wet))
    differences = along(wet, "differential_db_km"), along(wet, "kdp_deg_km")
    xpd = cross_polar_discrimination_db(*differences, tilts[0])
    # The differences add only if the drops lean the same way all along the path.
    return finite(np.where(np.ptp(tilts, axis=0) == 0, xpd, np.nan))


def _modulation_columns(radio: Radio, loss_db: FloatArray) -> Columns:
    modulations = radio.link.modulations or ()
    working = (np.where(radio.margin_db(loss_db, m) >= 0, m.bit_rate_mbps, 0) for m in modulations)
    rates = np.stack(np.broadcast_arrays(NOTHING, *working))
    names = ("none", *(modulation.name for modulation in modulations))
    return {"modulation": Labels(rates.argmax(axis=0), names), "throughput_mbps": rates.max(axis=0)}


def budget_columns(radio: Radio, wet: Wet) -> Columns:
    path = radio.path
    rain_db = along(wet, "extinction_db_km")
    dry_db = path.gas_db + path.cloud_db
    margin, dry_margin, clear_margin = map(radio.margin_db, (dry_db + rain_db, dry_db, path.gas_db))
    columns: Columns = {
        **radio.setting_columns(),
        "rain_db": rain_db,
        "cloud_db": path.cloud_db,
        "gas_db": path.gas_db,
        **radio.reception_columns(dry_db + rain_db),
        "margin_db": margin,
        "clear_air_margin_db": clear_margin,
        "status": Labels(
            np.select([clear_margin < 0, dry_margin < 0, margin < 0], [3, 2, 1]), STATUSES
        ),
    }
    if radio.link.modulations:
        columns |= _modulation_columns(radio, dry_db + rain_db)
    if wet and path.s.scattering == "spheroid":
        columns["xpd_db"] = _xpd_db(wet)
    return columns
