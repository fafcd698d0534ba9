"""Quantities that follow from a permittivity."""

import numpy as np
from numpy.typing import ArrayLike

from .checks import checked_frequency, checked_lossy
from .units import GHZ_PER_WAVENUMBER, ComplexArray, FloatArray


def index_from_permittivity(eps: ArrayLike) -> ComplexArray:
    """The refractive index n + ik."""
    return np.asarray(np.sqrt(checked_lossy("the permittivity", eps)))


def absorption_per_cm(frequency_ghz: ArrayLike, eps: ArrayLike) -> FloatArray:
    """The power absorption coefficient 4 pi k / wavelength of the bulk liquid, in cm⁻¹."""
    wavenumber = checked_frequency(frequency_ghz) / GHZ_PER_WAVENUMBER
    return 4 * np.pi * index_from_permittivity(eps).imag * wavenumber


def loss_tangent(eps: ArrayLike) -> FloatArray:
    """eps'' / eps'."""
    value = checked_lossy("the permittivity", eps)
    return value.imag / value.real
