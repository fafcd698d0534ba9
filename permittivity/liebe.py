"""Liebe's double-Debye model, as Recommendation ITU-R P.840-9 gives it."""

import numpy as np

from .units import ZERO_C_K, ComplexArray, FloatArray


def itu_p840(f: FloatArray, t: FloatArray) -> ComplexArray:
    u = 300 / (t + ZERO_C_K) - 1
    static = 77.66 + 103.3 * u
    middle, optical = 0.0671 * static, 3.52
    primary_ghz = 20.20 - 146 * u + 316 * u**2
    return np.asarray(
        (static - middle) / (1 - 1j * f / primary_ghz)
        + (middle - optical) / (1 - 1j * f / (39.8 * primary_ghz))
        + optical
    )
