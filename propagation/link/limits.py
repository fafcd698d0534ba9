"""A link's limits: the maximum path length and the maximum rain rate."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from permittivity.checks import checked
from permittivity.units import LOG_POWER_PER_DB, FloatArray

from ..itu import p835
from ..search import Boundary
from ..work import in_pieces
from .geometry import slant_range_km
from .losses import added_db
from .radios import free_space_loss_db

SEARCHED_RATES_MM_H = np.geomspace(1e-3, 500, 64)
NO_RAIN_LOG_RATE = -40.0
"""The logarithm of a rate in mm/h that is taken for none at all."""

_MOST_SPREADING_DB = 600


def _wright_omega(z: FloatArray) -> FloatArray:
    """The w at which w + ln(w) = z. SciPy has it, but its import would outlast a whole budget."""
    log_w = np.where(z < 1, z, np.log(np.maximum(z, 1)))
    for _ in range(3):  # Halley's steps, which from this start reach the last digits.
        w = np.exp(log_w)
        excess, slope = w + log_w - z, w + 1
        log_w = log_w - excess / (slope - excess * (w / slope) / 2)
    return np.asarray(np.exp(log_w))


def _log_stretch(margin_db: FloatArray, loss_db: FloatArray) -> FloatArray:
    # With ln(d) + c d = b, ln(d) is b - w, where w + ln(w) = b + ln(c).
    nepers = LOG_POWER_PER_DB / 2
    b = nepers * (margin_db + loss_db)
    return np.asarray(b - _wright_omega(b + np.log(np.maximum(nepers * loss_db, 1e-300))))


def log_stretch(margin_db: FloatArray, loss_db: FloatArray) -> FloatArray:
    """ln of how many times longer a path can be, if ``loss_db`` grows with it as spreading does."""
    return in_pieces(_log_stretch, margin_db, loss_db)


def longest_hop_km(
    frequency_ghz: ArrayLike, allowed_loss_db: ArrayLike, loss_db_km: ArrayLike
) -> FloatArray:
    """The maximum path length for an allowed loss, in a uniform medium.

    Parameters
    ----------
    frequency_ghz : array_like
        The frequency in GHz, above 0.
    allowed_loss_db : array_like
        The most that the free-space loss and the path attenuation may add up to, in dB.
    loss_db_km : array_like
        The specific attenuation in dB/km, 0 or more.

    Returns
    -------
    numpy.ndarray
        The path length in km.
    """
    spare_db = checked("allowed_loss_db", allowed_loss_db) - free_space_loss_db(frequency_ghz, 1)
    over_1_km_db = checked("loss_db_km", loss_db_km, 0)
    return np.asarray(np.exp(log_stretch(spare_db - over_1_km_db, over_1_km_db)))


def longest_hop_in_weather_km(
    frequency_ghz: FloatArray,
    length_km: FloatArray,
    margin_db: FloatArray,
    loss_db: FloatArray,
    gains_db: ArrayLike,
) -> FloatArray:
    """Where the margin of a terrestrial hop runs out, if its ``loss_db`` grows with its length.

    NaN if that is so short that the antennas' ``gains_db`` would no longer add.
    """
    least_db = np.subtract(gains_db, free_space_loss_db(frequency_ghz, length_km))
    too_short = margin_db + loss_db < least_db
    return np.where(too_short, np.nan, length_km * np.exp(log_stretch(margin_db, loss_db)))


def longest_range_km(
    range_km: FloatArray, margin_db: FloatArray, elevation_deg: FloatArray, station_km: FloatArray
) -> FloatArray:
    """Where the margin of a path to space runs out. NaN within the atmosphere.

    Outside it, more range adds spreading and nothing else.
    """
    reach_km = range_km * 10 ** (np.minimum(margin_db, _MOST_SPREADING_DB) / 20)
    atmosphere_km = slant_range_km(elevation_deg, p835.TOP_KM, station_km)
    return np.where(np.minimum(reach_km, range_km) < atmosphere_km, np.nan, reach_km)


def spare_thermal_db(margin_db: FloatArray, thermal_margin_db: FloatArray) -> FloatArray:
    """By how much C/N could fall at a fixed C/I, from the margins with and without interference.

    It is minus infinity where the interference alone is too strong.
    """
    taken = 10 ** (-margin_db / 10) - 10 ** (-thermal_margin_db / 10)
    with np.errstate(divide="ignore"):
        return np.asarray(thermal_margin_db + 10 * np.log10(np.maximum(1 - taken, 0)))


def at_rate(loss_db: FloatArray, log_rate: FloatArray) -> FloatArray:
    """A loss that is known at ``SEARCHED_RATES_MM_H``, along its last axis, at another rate.

    A cubic serves between those rates, and a power law below them.
    """
    known = np.log(SEARCHED_RATES_MM_H)
    place = (log_rate - known[0]) / (known[1] - known[0])
    first = (np.floor(place).astype(np.intp) - 1).clip(0, known.size - 4)
    shape = np.broadcast_shapes(loss_db.shape[:-1], place.shape)
    table, at = np.broadcast_to(loss_db, (*shape, known.size)), np.broadcast_to(first, shape)
    y = [np.take_along_axis(table, at[..., None] + i, -1)[..., 0] for i in range(4)]
    x = place - first
    cubic = sum(y[i] * math.prod((x - j) / (i - j) for j in range(4) if j != i) for i in range(4))
    growth = np.maximum(y[1], 1e-300) / np.maximum(y[0], 1e-300)
    lighter = y[0] * growth ** np.minimum(place, 0) * (log_rate > NO_RAIN_LOG_RATE)
    return np.where(place < 0, lighter, np.maximum(cubic, 0))


def heaviest_rain_mm_h(
    stretches: Sequence[tuple[FloatArray, FloatArray]],
    allowed_db: FloatArray,
    cost_db: Callable[[Sequence[FloatArray]], FloatArray] = added_db,
) -> Boundary:
    """The rate at which rain on every stretch of a path first costs ``allowed_db``.

    A stretch is its length, and its dB/km at ``SEARCHED_RATES_MM_H`` along a last axis. Between
    those rates a cubic on log-log axes is good to about 1e-5. ``cost_db`` gives the margin that
    the stretches' losses take, which is more than their sum where they raise the sky's noise.
    """
    count = SEARCHED_RATES_MM_H.size
    shape = np.broadcast_shapes(
        allowed_db.shape, *(s for km, db in stretches for s in (km.shape, db.shape[:-1]))
    )
    # With the large drops cut off, a distribution's loss can peak and then fall with rate.
    tables = [
        (km, np.broadcast_to(np.maximum.accumulate(db, axis=-1), (*shape, count)))
        for km, db in stretches
    ]

    def loss(position: NDArray[np.intp]) -> FloatArray:
        at = position[..., None]
        return cost_db([km * np.take_along_axis(db, at, -1)[..., 0] for km, db in tables])

    below = np.zeros(shape, dtype=np.intp)
    for bit in reversed(range(int(np.log2(count)))):
        below = below + 2**bit * (loss(below + 2**bit) <= allowed_db)
    never, always = np.broadcast_to(allowed_db < 0, shape), below == count - 1

    log_rate = np.log(SEARCHED_RATES_MM_H)
    first, left = (below - 1).clip(0, count - 4), np.minimum(below, count - 2)
    with np.errstate(all="ignore"):  # Dry paths and failed links give NaN, which is masked below.
        target = np.log(allowed_db)
        x = [np.log(loss(first + i)) for i in range(4)]
        cubic = sum(
            log_rate[first + i]
            * np.prod([(target - x[j]) / (x[i] - x[j]) for j in range(4) if j != i], axis=0)
            for i in range(4)
        )
        low, high = np.log(loss(left)), np.log(loss(left + 1))
        line = log_rate[left] + (target - low) / (high - low) * (log_rate[1] - log_rate[0])
        bracketed = (cubic >= log_rate[left]) & (cubic <= log_rate[left + 1])
        return Boundary.of(np.exp(np.where(bracketed, cubic, line)), never, always)
