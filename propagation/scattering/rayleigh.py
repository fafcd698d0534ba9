"""Spheres much smaller than the wavelength (Bohren and Huffman 1983, section 5.2)."""

import numpy as np

from permittivity.units import ComplexArray, FloatArray

LIMIT = 0.3
"""The |m| x up to which the approximation holds to a few per cent for water."""


def rayleigh_efficiencies(size: FloatArray, index: ComplexArray, full: bool) -> FloatArray:
    """The columns of ``mie_efficiencies``, from the electric dipole alone."""
    factor = (index**2 - 1) / (index**2 + 2)
    scattering = 8 / 3 * size**4 * np.abs(factor) ** 2
    columns = [4 * size * factor.imag + scattering, scattering]
    if full:
        columns += [1.5 * scattering, np.zeros_like(size), 4 * size * factor.real]
    return np.stack(columns, axis=-1)
