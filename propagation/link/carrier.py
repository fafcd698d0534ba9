"""The lines of a satellite link budget: noise temperatures, G/T, C/N0, Eb/N0 and interference.

Powers and the system temperature hold at the input of the low-noise amplifier (LNA). The antenna's
gain and its noise temperature hold at its terminals, ahead of the feed.
"""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from permittivity.checks import checked
from permittivity.units import LOG_POWER_PER_DB, FloatArray

from ..itu import p618
from .noise import BOLTZMANN_DBM_HZ_K, receiver_temperature_k, through_feed_k
from .radios import free_space_loss_db

GROUND_NOISE_K = 30.0
"""What a ground station's antenna is taken to hear of the ground, through its side lobes."""


def downlink_antenna_temperature_k(
    gas_db: ArrayLike = 0, fade_db: ArrayLike = 0, clear_air_k: ArrayLike | None = None
) -> FloatArray:
    """The noise temperature of a ground station's antenna, which a fade raises.

    Parameters
    ----------
    gas_db : array_like, optional
        The attenuation of the path in clear air, in dB; 0 or more.
    fade_db : array_like, optional
        The attenuation by rain and cloud on top of that, in dB; 0 or more.
    clear_air_k : array_like, optional
        All the antenna's noise in clear air, in K; 0 or more. By default that of the clear sky,
        and 30 K from the ground.

    Returns
    -------
    numpy.ndarray
        The temperature at the antenna's terminals, in K. The rise takes the whole beam as sky.

    References
    ----------
    ITU-R P.618-14, section 3.
    """
    gas = checked("gas_db", gas_db, 0)
    sky_k = p618.sky_temperature_k(gas + checked("fade_db", fade_db, 0))
    if clear_air_k is None:
        return np.asarray(sky_k + GROUND_NOISE_K)
    return np.asarray(checked("clear_air_k", clear_air_k, 0) + sky_k - p618.sky_temperature_k(gas))


def system_temperature_k(
    antenna_temperature_k: ArrayLike, noise_figure_db: ArrayLike, feed_loss_db: ArrayLike = 0
) -> FloatArray:
    """The noise temperature of antenna, feed and receiver together.

    Parameters
    ----------
    antenna_temperature_k : array_like
        At the antenna's terminals, in K; 0 or more. An antenna that sees the Earth has 290 K.
    noise_figure_db : array_like
        Of the receiver from the LNA on, in dB; 0 or more.
    feed_loss_db : array_like, optional
        From the antenna to the LNA, in dB; 0 or more. The feed is at 290 K.

    Returns
    -------
    numpy.ndarray
        The temperature at the LNA's input, in K. At the antenna's terminals it is higher by the
        feed loss.

    References
    ----------
    Pratt and Allnutt, Satellite Communications, 3rd edition, chapter 4.
    """
    antenna_k = checked("antenna_temperature_k", antenna_temperature_k, 0)
    return through_feed_k(antenna_k, feed_loss_db) + receiver_temperature_k(noise_figure_db)


def g_over_t_db_k(
    gain_dbi: ArrayLike, system_temperature_k: ArrayLike, feed_loss_db: ArrayLike = 0
) -> FloatArray:
    """A receiving station's figure of merit, G/T.

    Parameters
    ----------
    gain_dbi : array_like
        The antenna's gain at its terminals, in dBi.
    system_temperature_k : array_like
        At the LNA's input, in K; above 0.
    feed_loss_db : array_like, optional
        From the antenna to the LNA, in dB; 0 or more.

    Returns
    -------
    numpy.ndarray
        G/T in dB/K, which is the same on both sides of the feed.
    """
    kelvin = checked("system_temperature_k", system_temperature_k, above=0)
    net_dbi = checked("gain_dbi", gain_dbi) - checked("feed_loss_db", feed_loss_db, 0)
    return np.asarray(net_dbi - 10 * np.log10(kelvin))


def cn0_db_hz(
    frequency_ghz: ArrayLike,
    range_km: ArrayLike,
    eirp_dbw: ArrayLike,
    g_over_t_db_k: ArrayLike,
    losses_db: ArrayLike = 0,
) -> FloatArray:
    """The carrier over the thermal noise density, C/N0, of one hop.

    Parameters
    ----------
    frequency_ghz : array_like
        In GHz; above 0.
    range_km : array_like
        The distance between the antennas, in km; above 0.
    eirp_dbw : array_like
        The radiated power of this carrier, after any back-off, in dBW.
    g_over_t_db_k : array_like
        The receiver's G/T in the same weather as ``losses_db``, in dB/K.
    losses_db : array_like, optional
        Every loss but that of free space, in dB: gas, fade, pointing and polarisation.

    Returns
    -------
    numpy.ndarray
        C/N0 in dB Hz.

    Examples
    --------
    >>> from rainfade.link import cn0_db_hz
    >>> print(cn0_db_hz(12, 38_000, eirp_dbw=50, g_over_t_db_k=15).round(1))
    88.0
    """
    distance_km = checked("range_km", range_km, above=0)
    arriving_dbm = checked("eirp_dbw", eirp_dbw) + 30 - checked("losses_db", losses_db)
    arriving_dbm = arriving_dbm - free_space_loss_db(frequency_ghz, distance_km)
    return np.asarray(arriving_dbm + checked("g_over_t_db_k", g_over_t_db_k) - BOLTZMANN_DBM_HZ_K)


def snr_db(cn0_db_hz: ArrayLike, bandwidth_mhz: ArrayLike) -> FloatArray:
    """The signal-to-noise ratio, C/N, in a bandwidth.

    Parameters
    ----------
    cn0_db_hz : array_like
        C/N0 in dB Hz.
    bandwidth_mhz : array_like
        The noise bandwidth in MHz; above 0. The symbol rate in Mbaud gives Es/N0.

    Returns
    -------
    numpy.ndarray
        The ratio in dB.
    """
    hertz = 1e6 * checked("bandwidth_mhz", bandwidth_mhz, above=0)
    return np.asarray(checked("cn0_db_hz", cn0_db_hz) - 10 * np.log10(hertz))


def eb_n0_db(cn0_db_hz: ArrayLike, bit_rate_mbps: ArrayLike) -> FloatArray:
    """The energy of one bit over the noise density, Eb/N0.

    Parameters
    ----------
    cn0_db_hz : array_like
        C/N0 in dB Hz.
    bit_rate_mbps : array_like
        The rate of information bits, before coding, in Mbit/s; above 0.

    Returns
    -------
    numpy.ndarray
        The ratio in dB.
    """
    return snr_db(cn0_db_hz, checked("bit_rate_mbps", bit_rate_mbps, above=0))


def combined_ratio_db(first_db: ArrayLike, *others_db: ArrayLike) -> FloatArray:
    """One carrier over the sum of several noises and interferences, as C/(N+I) from C/N and C/I.

    Parameters
    ----------
    first_db, *others_db : array_like
        The carrier over each of them, all in dB in one bandwidth, or all in dB Hz. An infinite
        ratio adds nothing.

    Returns
    -------
    numpy.ndarray
        The combined ratio, in the same unit.
    """
    logs = (-LOG_POWER_PER_DB * np.asarray(ratio, dtype=float) for ratio in (first_db, *others_db))
    return np.asarray(-reduce(np.logaddexp, logs) / LOG_POWER_PER_DB)


def residual_fade_db(fade_db: ArrayLike, power_control_db: ArrayLike) -> FloatArray:
    """What ideal uplink power control leaves of a fade.

    Parameters
    ----------
    fade_db : array_like
        The attenuation over that of clear air, in dB.
    power_control_db : array_like
        The most by which the transmitter can raise its power, in dB; 0 or more.

    Returns
    -------
    numpy.ndarray
        The fall of the carrier at the receiver, in dB.
    """
    fade = checked("fade_db", fade_db)
    return np.asarray(fade - np.clip(fade, 0, checked("power_control_db", power_control_db, 0)))
