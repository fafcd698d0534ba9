"""Sums of Debye relaxations with Ellison's temperature laws.

W. J. Ellison, J. Phys. Chem. Ref. Data 36, 1 (2007). D. D. Turner, S. Kneifel and M. P. Cadeddu,
J. Atmos. Oceanic Technol. 33, 33 (2016).
"""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval

from .units import ComplexArray, FloatArray

_STATIC = (87.9144, -0.404399, 9.58726e-4, -1.32802e-6)

# a, b, c, d: the step is a exp(-b t), and its time c exp(d / (t + t_c)) seconds.
_ELLISON_RELAXATIONS = (
    (79.23882, 0.004300598, 1.382264e-13, 652.7648),
    (3.815866, 0.01117295, 3.510354e-16, 1249.533),
    (1.634967, 0.006841548, 6.30035e-15, 405.5169),
)
_TURNER_RELAXATIONS = ((81.11, 4.434e-3, 1.302e-13, 662.7), (2.025, 1.073e-2, 1.012e-14, 608.9))

# Polynomials in t of the step, the centre (Hz) and the time (s).
_ELLISON_RESONANCES = (
    (
        (0.8379692, -0.006118594, -1.2936798e-5),
        (4.235901e12, -1.426088e10, 2.738157e8, -1.246943e6),
        (9.618642e-14, 1.795786e-16, -9.310017e-18, 1.655473e-19),
    ),
    (
        (0.6165532, 0.007238532, -9.523366e-5),
        (1.598317e13, -7.441357e10, 4.97448e8),
        (2.882476e-14, -3.142118e-16, 3.528051e-18),
    ),
)


def _relaxations(
    f: FloatArray, t: FloatArray, terms: Sequence[Sequence[float]], offset_c: float
) -> ComplexArray:
    eps = polyval(t, _STATIC) + 0j
    for a, b, c, d in terms:
        iwt = 2e9j * np.pi * f * c * np.exp(d / (t + offset_c))
        eps = eps + a * np.exp(-b * t) * iwt / (1 - iwt)
    return np.asarray(eps)


def ellison2007(f: FloatArray, t: FloatArray) -> ComplexArray:
    eps = _relaxations(f, t, _ELLISON_RELAXATIONS, 133.1383)
    hz = 1e9 * f
    for polynomials in _ELLISON_RESONANCES:
        step, centre, time = (polyval(t, coefficients) for coefficients in polynomials)
        turn = 2j * np.pi * time
        wings = 1 / (1 - turn * (centre + hz)) + 1 / (1 + turn * (centre - hz))
        eps = eps + step / 2 * turn * hz * wings
    return eps


def turner2016(f: FloatArray, t: FloatArray) -> ComplexArray:
    return _relaxations(f, t, _TURNER_RELAXATIONS, 134.2)
