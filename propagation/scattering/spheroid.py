"""Flattened drops over a grid of waves and diameters."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from permittivity.checks import warn_range
from permittivity.units import BoolArray, ComplexArray, FloatArray

from ..work import in_threads, remembered
from .canting import ANGLES_DEG, orientation_weights
from .spheres import size_parameter
from .tmatrix import FLATTEST, Solver, phase_scale, size_limit

_ROUGH_BELOW = 0.4
_FIRST_SAMPLES = 5
_SAMPLING_TOLERANCE = 1.5e-2
"""On the spline before the new point joins it. What is left in a rain's loss is under 5e-5."""


class Spheroids(NamedTuple):
    """Arrays with the axes (*wave, diameter)."""

    horizontal: FloatArray
    """Extinction over the sphere's."""
    vertical: FloatArray
    differential_phase: FloatArray
    """Horizontal less vertical phase efficiency."""
    approximated: BoolArray
    """Where the drop lies beyond the T-matrix's reach."""


def _sampled(position: FloatArray, solve: Callable[[int], FloatArray]) -> FloatArray:
    """``solve`` at every position, calling it only where a spline through the rest would miss."""
    from scipy.interpolate import CubicSpline

    first = np.linspace(position[0], position[-1], _FIRST_SAMPLES)
    known = {i: solve(i) for i in np.unique(np.abs(position - first[:, None]).argmin(1)).tolist()}
    if len(known) == position.size:
        return np.array(list(known.values()))

    def spline() -> Callable[[FloatArray], FloatArray]:
        order = sorted(known)
        return CubicSpline(position[order], np.array([known[i] for i in order]))

    doubtful = list(pairwise(known))
    while gaps := [(a, b) for a, b in doubtful if b - a > 1]:
        guess, doubtful = spline(), []
        for a, b in gaps:
            centre = (position[a] + position[b]) / 2
            middle = a + 1 + int(np.abs(position[a + 1 : b] - centre).argmin())
            known[middle] = value = solve(middle)
            miss = np.abs(guess(position[middle]) - value).max()
            if miss > _SAMPLING_TOLERANCE * max(1, np.abs(value).max()):
                doubtful += [(a, middle), (middle, b)]
    return spline()(position)


def _departures(
    size: FloatArray, ratio: FloatArray, index: complex, sphere: FloatArray, angles: FloatArray
) -> FloatArray:
    """``Solver.departure`` for each diameter of one wave."""
    out = np.zeros((size.size, 2, 2, angles.size))
    # Per unit of flattening, the departure is smooth even across a step in the shape law.
    flattening = 1 - ratio
    shaped = np.flatnonzero(np.abs(flattening) > 1e-7)
    if shaped.size == 0:
        return out
    sizes, first, back = np.unique(size[shaped], return_index=True, return_inverse=True)
    solver = Solver(index, angles)

    def solve(position: int) -> FloatArray:
        i = shaped[first[position]]
        return np.asarray(solver.departure(size[i], ratio[i], sphere[i]) / flattening[i])

    out[shaped] = _sampled(np.log(sizes), solve)[back] * flattening[shaped, None, None, None]
    return out


def spheroids(
    diameter_mm: FloatArray,
    axis_ratio: FloatArray,
    frequency_ghz: FloatArray,
    index: ComplexArray,
    sphere_extinction: FloatArray,
    elevation_deg: FloatArray,
    canting_std_deg: FloatArray,
) -> Spheroids:
    """The arguments are checked ones, and ``sphere_extinction`` is Mie's efficiency."""
    size = size_parameter(diameter_mm, frequency_ghz[..., None])
    beyond = size > size_limit(axis_ratio, np.abs(index)[..., None])
    approximated = (beyond & (axis_ratio != 1)) | (axis_ratio < FLATTEST)
    if np.any(approximated & (axis_ratio < _ROUGH_BELOW)):
        warn_range(
            f"drops with an axis ratio under {_ROUGH_BELOW:g} are largely beyond the T-matrix, "
            "and the approximation for them is only rough; thurai2007 covers real raindrops"
        )

    weights = orientation_weights(elevation_deg, canting_std_deg)
    needed = np.abs(weights).reshape(-1, ANGLES_DEG.size).max(axis=0) > 1e-10
    angles, weights = ANGLES_DEG[needed], weights[..., needed]

    def solve(wave: tuple[int, ...]) -> FloatArray:
        m = complex(index[wave])
        return _departures(size[wave], axis_ratio, m, sphere_extinction[wave], angles)

    def compute() -> FloatArray:
        # Slowest first, which keeps every core busy to the end.
        waves = sorted(np.ndindex(index.shape), key=lambda wave: -frequency_ghz[wave])
        table = np.empty((*size.shape, 2, 2, angles.size))
        for wave, rows in zip(waves, in_threads("Flattened drops", solve, waves), strict=True):
            table[wave] = rows
        return table

    table = remembered("spheroid", (diameter_mm, axis_ratio, frequency_ghz, index, angles), compute)
    horizontal = np.einsum("...dqaj,...aj->q...d", table, weights)
    vertical = np.einsum("...dqaj,...aj->q...d", table, weights[..., ::-1, :])
    # Seen from straight below, the drops have no preferred direction.
    vertical = np.where((elevation_deg == 90)[..., None], horizontal, vertical)
    phase = (horizontal[1] - vertical[1]) * phase_scale(size)
    return Spheroids(1 + horizontal[0], 1 + vertical[0], phase, approximated)
