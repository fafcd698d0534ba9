"""The terms of a link budget, and its inverses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from permittivity.checks import checked, checked_frequency
from permittivity.units import LIGHT_MM_GHZ, FloatArray

from .itu.p618 import COSMIC_K, MEDIUM_K
from .search import Boundary

REFERENCE_K = 290.0
BOLTZMANN_DBM_HZ_K = 10 * np.log10(1.380649e-23) + 30
DISH_EFFICIENCY = 0.6

SEARCHED_RATES_MM_H = np.geomspace(1e-3, 500, 64)

_SPREADING_DB = float(20 * np.log10(4e6 * np.pi / LIGHT_MM_GHZ))


def free_space_loss_db(frequency_ghz: ArrayLike, length_km: ArrayLike) -> FloatArray:
    """Spreading loss between isotropic antennas (ITU-R P.525)."""
    length = checked("length_km", length_km, above=0)
    return np.asarray(_SPREADING_DB + 20 * np.log10(checked_frequency(frequency_ghz) * length))


def dish_gain_dbi(
    frequency_ghz: ArrayLike, diameter_m: ArrayLike, efficiency: ArrayLike = DISH_EFFICIENCY
) -> FloatArray:
    """The gain of a round aperture."""
    wavelength_m = 1e-3 * LIGHT_MM_GHZ / checked_frequency(frequency_ghz)
    girth = np.pi * checked("diameter_m", diameter_m, above=0) / wavelength_m
    return np.asarray(10 * np.log10(checked("efficiency", efficiency, high=1, above=0) * girth**2))


def receiver_temperature_k(noise_figure_db: ArrayLike) -> FloatArray:
    return REFERENCE_K * (10 ** (checked("noise_figure_db", noise_figure_db, 0) / 10) - 1)


def noise_power_dbm(
    bandwidth_mhz: ArrayLike,
    noise_figure_db: ArrayLike,
    antenna_temperature_k: ArrayLike = REFERENCE_K,
) -> FloatArray:
    """Thermal noise, referred to the receiver's input."""
    antenna = checked("antenna_temperature_k", antenna_temperature_k, above=0)
    hertz = 1e6 * checked("bandwidth_mhz", bandwidth_mhz, above=0)
    system = antenna + receiver_temperature_k(noise_figure_db)
    return np.asarray(BOLTZMANN_DBM_HZ_K + 10 * np.log10(system * hertz))


def shannon_capacity_mbps(bandwidth_mhz: ArrayLike, snr_db: ArrayLike) -> FloatArray:
    """The most that a channel can carry: B log2(1 + SNR)."""
    bits = np.logaddexp2(0, checked("snr_db", snr_db) * np.log2(10) / 10)
    return np.asarray(checked("bandwidth_mhz", bandwidth_mhz, above=0) * bits)


def longest_hop_km(
    frequency_ghz: ArrayLike, allowed_loss_db: ArrayLike, loss_db_km: ArrayLike
) -> FloatArray:
    """The length at which spreading and a uniform loss add up to ``allowed_loss_db``."""
    from scipy.special import wrightomega

    # With ln(d) + c d = b, the answer is exp(b - w), where w + ln(w) = b + ln(c).
    nepers = np.log(10) / 20
    b = nepers * (
        checked("allowed_loss_db", allowed_loss_db) - free_space_loss_db(frequency_ghz, 1)
    )
    c = nepers * checked("loss_db_km", loss_db_km, 0)
    return np.asarray(np.exp(b - wrightomega(b + np.log(np.maximum(c, 1e-300)))))


def tolerable_sky_loss_db(signal_k: FloatArray, receiver_k: FloatArray) -> FloatArray:
    """The atmospheric loss at which a downlink just closes, allowing for the sky noise it brings.

    ``signal_k`` is the system temperature at which the link would just close in a vacuum.
    """
    return np.asarray(10 * np.log10((signal_k + MEDIUM_K - COSMIC_K) / (MEDIUM_K + receiver_k)))


def heaviest_rain_mm_h(
    stretches: Sequence[tuple[FloatArray, FloatArray]], allowed_db: FloatArray
) -> Boundary:
    """The rate at which rain on every stretch of a path first costs ``allowed_db``.

    A stretch is its length, and its dB/km at ``SEARCHED_RATES_MM_H`` along a last axis. Between
    those rates a cubic on log-log axes is good to about 1e-5.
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
        return np.asarray(sum(km * np.take_along_axis(db, at, -1)[..., 0] for km, db in tables))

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
