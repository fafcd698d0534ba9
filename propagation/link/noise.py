"""Thermal noise, and what a channel can carry above it."""

import numpy as np
from numpy.typing import ArrayLike

from permittivity.checks import checked
from permittivity.units import LOG_POWER_PER_DB, FloatArray

from ..itu import p618

REFERENCE_K = 290.0
"""The temperature behind a noise figure, and of an antenna that looks at the ground."""
BOLTZMANN_DBM_HZ_K = 10 * np.log10(1.380649e-23) + 30


def thermal_noise_dbm(bandwidth_mhz: ArrayLike, system_temperature_k: ArrayLike) -> FloatArray:
    """k T B."""
    hertz = 1e6 * checked("bandwidth_mhz", bandwidth_mhz, above=0)
    kelvin = checked("system_temperature_k", system_temperature_k, above=0)
    return np.asarray(BOLTZMANN_DBM_HZ_K + 10 * np.log10(kelvin * hertz))


def antenna_temperature_k(sky_loss_db: ArrayLike | None) -> FloatArray:
    """Under a sky with this loss: what absorbs also radiates. None looks at the ground."""
    return np.asarray(REFERENCE_K) if sky_loss_db is None else p618.sky_temperature_k(sky_loss_db)


def receiver_temperature_k(noise_figure_db: ArrayLike) -> FloatArray:
    """The noise temperature of a receiver, from its noise figure at 290 K.

    Parameters
    ----------
    noise_figure_db : array_like
        The receiver's noise figure in dB, 0 or more.

    Returns
    -------
    numpy.ndarray
        The temperature in K.
    """
    return REFERENCE_K * (10 ** (checked("noise_figure_db", noise_figure_db, 0) / 10) - 1)


def through_feed_k(antenna_k: ArrayLike, feed_loss_db: ArrayLike) -> FloatArray:
    """The noise behind a feed at 290 K, which passes less of the antenna's and adds its own."""
    passed = 10 ** (-checked("feed_loss_db", feed_loss_db, 0) / 10)
    return np.asarray(np.multiply(antenna_k, passed) + REFERENCE_K * (1 - passed))


def noise_power_dbm(
    bandwidth_mhz: ArrayLike,
    noise_figure_db: ArrayLike,
    antenna_temperature_k: ArrayLike = REFERENCE_K,
) -> FloatArray:
    """The thermal noise power k T B, referred to the receiver's input.

    Parameters
    ----------
    bandwidth_mhz : array_like
        The noise bandwidth in MHz, above 0.
    noise_figure_db : array_like
        The receiver's noise figure in dB, 0 or more.
    antenna_temperature_k : array_like, optional
        The antenna's noise temperature in K, above 0. One that looks at the ground has 290 K.

    Returns
    -------
    numpy.ndarray
        The noise power in dBm.

    Examples
    --------
    >>> from rainfade.link import noise_power_dbm
    >>> print(noise_power_dbm(1, noise_figure_db=0).round(1))
    -114.0
    """
    antenna = checked("antenna_temperature_k", antenna_temperature_k, above=0)
    return thermal_noise_dbm(bandwidth_mhz, antenna + receiver_temperature_k(noise_figure_db))


def shannon_capacity_mbps(bandwidth_mhz: ArrayLike, snr_db: ArrayLike) -> FloatArray:
    """The most that a channel can carry: B log2(1 + SNR).

    Parameters
    ----------
    bandwidth_mhz : array_like
        The bandwidth B in MHz, above 0.
    snr_db : array_like
        The signal-to-noise ratio in that bandwidth, in dB.

    Returns
    -------
    numpy.ndarray
        The capacity in Mbit/s.
    """
    log_snr = checked("snr_db", snr_db) * LOG_POWER_PER_DB
    # From e^40 on, adding 1 changes no digit, and the ratio itself could overflow.
    nats = np.maximum(np.log1p(np.exp(np.minimum(log_snr, 40))), log_snr)
    return np.asarray(checked("bandwidth_mhz", bandwidth_mhz, above=0) / np.log(2) * nats)
