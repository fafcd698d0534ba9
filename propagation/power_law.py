"""Fitting P.838's form, k R^alpha, to any attenuations."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from permittivity.checks import InputError, checked
from permittivity.units import FloatArray


class PowerLaw(NamedTuple):
    """The loss in dB/km as k R^alpha, with R in mm/h."""

    k: FloatArray
    alpha: FloatArray
    worst_error_pct: FloatArray
    """The largest relative miss at the points that were fitted."""


def fit_power_law(rate_mm_h: ArrayLike, attenuation_db_km: ArrayLike) -> PowerLaw:
    """Least squares on the logarithms, along the last axis of ``attenuation_db_km``."""
    x = np.log(checked("rate_mm_h", rate_mm_h, above=0))
    y = np.log(checked("attenuation_db_km", attenuation_db_km, above=0))
    if x.ndim != 1 or y.shape[-1:] != x.shape or x.size < 2 or np.ptp(x) == 0:
        raise InputError("a power law needs attenuations at two or more different rain rates")
    centred = x - x.mean()
    alpha = np.asarray(y @ centred / (centred @ centred))
    log_k = np.asarray(y.mean(axis=-1) - alpha * x.mean())
    miss = np.expm1(log_k[..., None] + alpha[..., None] * x - y)
    return PowerLaw(np.exp(log_k), alpha, 100 * np.abs(miss).max(axis=-1))
