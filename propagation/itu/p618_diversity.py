"""ITU-R P.618-14, section 2.2.4: two Earth stations, of which the less faded one is used."""

import numpy as np
from numpy.typing import ArrayLike

from permittivity.checks import checked, checked_frequency
from permittivity.units import FloatArray

from ..polarization import checked_elevation
from .common import flag_outside, normal_tail, normal_tail_inverse
from .lognormal import LogNormalFit, fit

__all__ = ["fade_law", "gain_db", "joint_outage_pct"]

EDITION = "ITU-R P.618-14"
COVERS = (f"{EDITION}, section 2.2.4", "two Earth stations, of which the less faded one is used.")
GAIN_RANGE_KM = (0.0, 20.0)

_FARTHEST_SCORE = 40.0
"""A normal tail this many deviations out is 0 in floating point, so it stands for infinity."""
_NEAREST_SCORE = 1e-100
"""It stands for a score of 0, by which Owen's formula would divide."""


def fade_law(fades_db: ArrayLike, rain_probability_pct: ArrayLike) -> LogNormalFit:
    """A site's log-normal law of rain attenuation, as ``joint_outage_pct`` takes it.

    Parameters
    ----------
    fades_db : array_like
        The rain attenuation in dB, 0 or more, that is exceeded for 0.01, 0.02, 0.03, 0.05, 0.1,
        0.2, 0.3, 0.5, 1, 2, 3, 5 and 10 % of the year, along the last axis. Other axes are sites.
    rain_probability_pct : array_like
        The probability of rain at the site, 0 to 100 %. Only the smaller percentages are fitted.

    Returns
    -------
    LogNormalFit
        Its ``exceedance_pct(fade_db)`` and ``fade_db(exceedance_pct)`` are the site's alone. It can
        miss the given fades by tens of per cent, and ``worst_error_pct`` says by how much.

    References
    ----------
    ITU-R P.618-14, section 2.2.4.1.
    """
    return fit(fades_db, rain_probability_pct)


def joint_outage_pct(
    first: LogNormalFit,
    second: LogNormalFit,
    first_margin_db: ArrayLike,
    second_margin_db: ArrayLike,
    separation_km: ArrayLike,
) -> FloatArray:
    """The percentage of the year for which rain exceeds the fade margin at both sites at once.

    Like sites at no separation give ``first.exceedance_pct(margin)``. That is the fitted law and
    not P.618's own curve, so judge the gain of a pair against the law too.

    Parameters
    ----------
    first, second : LogNormalFit
        Each site's log-normal law of rain attenuation, from ``fade_law``.
    first_margin_db, second_margin_db : array_like
        Their fade margins in dB. A site with a negative one never works, which leaves the other on
        its own.
    separation_km : array_like
        The distance between the sites in km, 0 or more.

    Returns
    -------
    numpy.ndarray
        The joint outage in per cent.

    References
    ----------
    ITU-R P.618-14, section 2.2.4.
    """
    first_margin = checked("first_margin_db", first_margin_db)
    second_margin = checked("second_margin_db", second_margin_db)
    distance = checked("separation_km", separation_km, 0)
    both_raining = _both_exceed(
        normal_tail_inverse(first.rain_probability_pct / 100),
        normal_tail_inverse(second.rain_probability_pct / 100),
        correlation=0.7 * np.exp(-distance / 60) + 0.3 * np.exp(-((distance / 700) ** 2)),
    )
    both_faded = _both_exceed(
        first.score(first_margin),
        second.score(second_margin),
        correlation=0.94 * np.exp(-distance / 30) + 0.06 * np.exp(-((distance / 500) ** 2)),
    )
    outage_pct = np.asarray(100 * both_raining * both_faded)
    one_is_always_out = (first_margin < 0) | (second_margin < 0)
    if one_is_always_out.any():
        alone_pct = np.minimum(
            first.exceedance_pct(first_margin), second.exceedance_pct(second_margin)
        )
        return np.where(one_is_always_out, alone_pct, outage_pct)
    return outage_pct


def gain_db(
    frequency_ghz: ArrayLike,
    elevation_deg: ArrayLike,
    fade_db: ArrayLike,
    separation_km: ArrayLike,
    baseline_deg: ArrayLike = 90.0,
) -> FloatArray:
    """The empirical gain of site diversity, for like sites.

    On steep paths below 14 GHz the formula can give more than the fade itself, and the gain is then
    held to the fade.

    Parameters
    ----------
    frequency_ghz : array_like
        The frequency in GHz, above 0.
    elevation_deg : array_like
        The path's elevation, from 0 to 90°.
    fade_db : array_like
        The rain attenuation of one site in dB, 0 or more.
    separation_km : array_like
        The distance between the sites in km, 0 or more. Beyond 20 km it warns.
    baseline_deg : array_like, optional
        The angle between the line that joins the sites and the path's azimuth, from 0 to 90°.

    Returns
    -------
    numpy.ndarray
        The attenuation of one site less that of the pair, for the same percentage of time, in dB.

    References
    ----------
    ITU-R P.618-14, section 2.2.4.
    """
    frequency, elevation = checked_frequency(frequency_ghz), checked_elevation(elevation_deg)
    fade, distance = checked("fade_db", fade_db, 0), checked("separation_km", separation_km, 0)
    baseline = checked("baseline_deg", baseline_deg, 0, 90)
    flag_outside(f"{EDITION}'s diversity gain", distance, GAIN_RANGE_KM, "km of separation")
    far_apart_db = 0.78 * fade - 1.94 * (1 - np.exp(-0.11 * fade))
    rate_per_km = 0.59 * (1 - np.exp(-0.1 * fade))
    spacing_db = far_apart_db * (1 - np.exp(-rate_per_km * distance))
    factors = np.exp(-0.025 * frequency) * (1 + 0.006 * elevation) * (1 + 0.002 * baseline)
    return np.asarray(np.minimum(spacing_db * factors, fade))


def _both_exceed(x: FloatArray, y: FloatArray, correlation: FloatArray) -> FloatArray:
    """The chance that two unit normals, correlated by 0 to 1, exceed x and y.

    This is Owen's closed form. Unlike a fixed quadrature, it stays exact as the correlation nears
    1, which is where sites are close together.
    """
    from scipy.special import owens_t

    x, y = _finite_and_not_zero(x), _finite_and_not_zero(y)
    x_tail, y_tail = normal_tail(x), normal_tail(y)
    identical = correlation >= 1
    spread = np.sqrt(np.where(identical, 1.0, 1 - correlation**2))
    chance = (
        (x_tail + y_tail) / 2
        - owens_t(x, (y - correlation * x) / (x * spread))
        - owens_t(y, (x - correlation * y) / (y * spread))
        - np.where(x * y < 0, 0.5, 0.0)
    )
    # Far out in the tails only rounding error is left, and these bounds keep it in check.
    if_independent, if_identical = x_tail * y_tail, np.minimum(x_tail, y_tail)
    return np.where(identical, if_identical, np.clip(chance, if_independent, if_identical))


def _finite_and_not_zero(score: FloatArray) -> FloatArray:
    bounded = np.clip(score, -_FARTHEST_SCORE, _FARTHEST_SCORE)
    return np.where(np.abs(bounded) < _NEAREST_SCORE, _NEAREST_SCORE, bounded)
