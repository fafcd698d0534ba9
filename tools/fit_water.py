"""Fit q' and q'' of the default water model: python -m tools.fit_water

This is the authors' procedure: keep equations (1) and (2) with all their constants, and choose
the corrections that minimise the RMS error against measurement. Every residual is a relative
error in eps' or eps''. Ellison's model and Segelstein's table are checks, and stay out of it.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from permittivity import temperature_coefficients, water_permittivity
from permittivity.malyshenko import FREQUENCY_RANGE_GHZ, refitted_parts
from permittivity.units import LIGHT_MM_GHZ, ComplexArray, FloatArray
from scenarios.readers.published_water import Measurement, measured

from .error_measures import relative_errors

SLOPE_GHZ = LIGHT_MM_GHZ / 0.337
MEASURED_SLOPES = (0.03952, 0.02785)
"""d eps''/dt at 337 µm below and above 40 °C, as Malyshenko et al. quote them."""

_START = (0.3, 3.0, 0.7, -0.8, 0.5, 0.9, 0.01, 0.01, 3.0)
_MICROWAVE_GHZ, _MICROWAVE_C = np.geomspace(1, 300, 12), np.array([[0.0], [20.0], [40.0]])
_RULE_GHZ = np.geomspace(300, 3000, 8)


def afsar_and_hasted() -> Measurement:
    return measured("afsar").between(*FREQUENCY_RANGE_GHZ)


def model(p: Sequence[float], frequency_ghz: ArrayLike, temperature_c: ArrayLike) -> ComplexArray:
    debye, resonant = refitted_parts(np.asarray(frequency_ghz), np.asarray(temperature_c), p)
    return debye + resonant


def fit(data: Measurement) -> list[float]:
    microwave = water_permittivity(_MICROWAVE_GHZ, _MICROWAVE_C, "itu-p840")
    rule = temperature_coefficients(_RULE_GHZ).imag

    # The model costs as much for one point as for all, so they go to it together.
    groups = [
        np.broadcast_arrays(*where)
        for where in (
            (data.frequency_ghz, data.temperature_c),
            (_MICROWAVE_GHZ, _MICROWAVE_C),
            (_RULE_GHZ, _MICROWAVE_C),
            (SLOPE_GHZ, [0, 40, 60]),
        )
    ]
    f, t = np.hstack([np.reshape(group, (2, -1)) for group in groups])
    ends = np.cumsum([group[0].size for group in groups[:-1]])

    def residuals(values: FloatArray) -> FloatArray:
        at_data, at_microwave, at_rule, at_slope = np.split(model(values.tolist(), f, t), ends)
        (cold, mild, warm), loss = at_rule.imag.reshape(3, -1), at_slope.imag
        terms = [
            relative_errors(at_data, data.eps),
            # Three temperatures together weigh as much as one.
            relative_errors(at_microwave, microwave.ravel()) / np.sqrt(3),
            # A wrong slope counts as the error that it builds up over its span.
            ((warm - cold) / 40 - rule) * 20 / mild,
            (np.diff(loss) - np.multiply(MEASURED_SLOPES, (40, 20))) / loss[1:],
        ]
        return np.concatenate([term.ravel() for term in terms])

    best = least_squares(residuals, _START, x_scale="jac", ftol=1e-14, xtol=1e-14, gtol=1e-14)
    return [float(value) for value in best.x]


def leave_one_out(data: Measurement) -> Measurement:
    """Each point as predicted by a fit that did not see it."""
    f, eps, t = data
    predicted = [
        model(fit(Measurement(np.delete(f, i), np.delete(eps, i), t)), f[i], t)
        for i in range(f.size)
    ]
    return Measurement(f, np.array(predicted), t)


if __name__ == "__main__":
    print(f"REFIT = ({', '.join(f'{value:.5g}' for value in fit(afsar_and_hasted()))})")
