"""How far one permittivity is from another."""

import numpy as np

from permittivity.units import ComplexArray, FloatArray


def relative_errors(value: ComplexArray, truth: ComplexArray) -> FloatArray:
    """Of eps' and of eps'', along a new first axis."""
    return np.stack([value.real / truth.real - 1, value.imag / truth.imag - 1])


def rms_pct(value: ComplexArray, truth: ComplexArray) -> FloatArray:
    """The RMS relative error of eps' and of eps''."""
    squares = relative_errors(value, truth).reshape(2, -1) ** 2
    return np.asarray(100 * np.sqrt(squares.mean(axis=1)))
