"""A channel so wide that its SNR varies across it: its capacity, and the SNR that stands for it."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from permittivity.checks import InputError, checked
from permittivity.units import LOG_POWER_PER_DB, BoolArray, FloatArray

from ..itu import p676
from .budget import Budget
from .noise import shannon_capacity_mbps
from .thresholds import AllOf, AnyOf, BackedOff, RequiredSnr, Threshold

NARROW_DB = 0.1
"""A channel with no line in it is judged at its centre if both edges are this close to that."""
SLIGHT_DB = 0.01
"""At a limit, or in other weather than the scenario's, a smaller penalty is not integrated."""
FEWEST_STEPS, MOST_STEPS = 2**5, 2**13

_STEEPEST_RAIN = (10, 12, 15, 20, 40, 80, 200), (8, 3.8, 3, 2.7, 2.4, 1.6, 1)
"""GHz, and just over the largest d ln(loss)/d ln(f) there, by Mie or P.838 from 0.5 to 200 mm/h."""
_MOST_SLIGHT_TILT_DB = 3.0


class BandCapacity(NamedTuple):
    """What ``band_capacity`` gives."""

    capacity_mbps: FloatArray
    effective_snr_db: FloatArray
    """That of a flat channel with the same capacity."""
    ripple_db: FloatArray
    """The largest SNR less the smallest."""


class Unevenness(NamedTuple):
    """How the SNR differs across a band that holds no line, or a bound on that."""

    edge_db: FloatArray
    """The larger of the two edges' differences from the centre."""
    bow_db: FloatArray
    """The difference of their mean from the centre."""

    def moves_margin(self, snr_db: ArrayLike) -> BoolArray:
        """False where the channel is narrow, or its penalty is under ``SLIGHT_DB``.

        ``snr_db`` is the least that the centre's can be. A bow costs a third of itself. A tilt of
        t nepers to each edge gains at one what it loses at the other, but for t² / 6 (1 + SNR).
        Each has half the allowance.
        """
        snr = np.exp(LOG_POWER_PER_DB * np.minimum(snr_db, 100))
        slight_db = np.sqrt(2.9 * SLIGHT_DB * (1 + snr) / LOG_POWER_PER_DB)
        tilts = self.edge_db > np.minimum(slight_db, _MOST_SLIGHT_TILT_DB)
        return np.asarray(tilts | ((self.bow_db > 1.5 * SLIGHT_DB) & (self.edge_db > NARROW_DB)))


def effective_snr_db(snr_db: FloatArray, weights: FloatArray) -> FloatArray:
    """From the SNR across a band, along the first axis, and weights that add up to 1 along it."""
    # In units of the best point's SNR where that is under 1, so that no loss is too deep.
    best_db = np.max(np.where(weights > 0, snr_db, -np.inf), axis=0)
    lift_db = np.maximum(-200 - best_db, 0)
    ratio = np.exp(np.minimum(LOG_POWER_PER_DB * (snr_db + lift_db), 700))
    nats = np.sum(weights * np.log1p(ratio), axis=0)
    return np.asarray(np.log(np.expm1(nats)) / LOG_POWER_PER_DB - lift_db)


def trapezoid_weights(steps: NDArray[np.intp], depth: int) -> FloatArray:
    """Along a new first axis, for the finest of these grids. Each count must divide the largest.

    A coarser grid gives no weight to the points that it lacks, so no row depends on another.
    """
    most = int(steps.max())
    point = np.arange(most + 1).reshape(-1, *[1] * depth)
    if np.all(steps == most):
        steps = np.asarray(most)
    return np.asarray((point % (most // steps) == 0) * np.where(point % most, 1, 0.5) / steps)


def step_count(bandwidth_ghz: ArrayLike, step_ghz: ArrayLike) -> NDArray[np.intp]:
    """The least power of two, within bounds, that cuts a band into steps no longer than these."""
    needed = np.clip(np.divide(bandwidth_ghz, step_ghz), FEWEST_STEPS, MOST_STEPS)
    return np.asarray(2 ** np.ceil(np.log2(needed)), dtype=np.intp)


def band_capacity(bandwidth_mhz: ArrayLike, snr_db: ArrayLike) -> BandCapacity:
    """Shannon's capacity of a channel whose SNR varies across it, with flat transmit power.

    Parameters
    ----------
    bandwidth_mhz : array_like
        The width of the channel in MHz, above 0.
    snr_db : array_like
        The SNR in dB at two or more evenly spaced frequencies from edge to edge, along the last
        axis. Each is for the whole power and the whole bandwidth. To resolve the gas lines, space
        them by at most P/2000 GHz, with the pressure P in hPa.

    Returns
    -------
    BandCapacity
        ``capacity_mbps`` is B times the mean of log2(1 + SNR), by the trapezoid rule.
        ``effective_snr_db`` is 10 log10(2^(C/B) - 1), and ``ripple_db`` is the range of the SNR.

    References
    ----------
    C. E. Shannon, "Communication in the presence of noise", Proc. IRE 37, 10-21, 1949.
    """
    across_db = checked("snr_db", snr_db)
    if across_db.ndim == 0 or across_db.shape[-1] < 2:
        raise InputError("snr_db needs two frequencies or more, along its last axis")
    across_db = np.moveaxis(across_db, -1, 0)
    weights = trapezoid_weights(np.asarray(len(across_db) - 1), across_db.ndim - 1)
    effective_db = effective_snr_db(across_db, weights)
    capacity_mbps = shannon_capacity_mbps(bandwidth_mhz, effective_db)
    return BandCapacity(capacity_mbps, effective_db, np.asarray(np.ptp(across_db, axis=0)))


def _raised(threshold: Threshold, penalty_db: FloatArray) -> Threshold:
    match threshold:
        case RequiredSnr():
            return BackedOff(threshold, penalty_db)
        case AnyOf() | AllOf():
            return type(threshold)([_raised(each, penalty_db) for each in threshold.thresholds])
        case BackedOff():
            return replace(threshold, threshold=_raised(threshold.threshold, penalty_db))
    return threshold


def penalised(budget: Budget, penalty_db: FloatArray) -> Budget:
    """For an effective SNR so far below the centre's. A sensitivity stays as it is."""
    if not np.any(penalty_db):
        return budget
    return replace(budget, threshold=_raised(budget.threshold, penalty_db))


@cache
def _line_spans_ghz(hitran: bool) -> tuple[FloatArray, FloatArray]:
    """The least and the greatest centre of each line, rising, between two infinities.

    Pressure shifts the hitran model's lines by up to 0.7 GHz, from a vacuum to sea level.
    """
    vacuum, sea_level = np.array([[[1e-3], [15.0], [0.0]], [[1013.25], [15.0], [7.5]]])
    if hitran:
        from ..gases.spectrum import Spectrum  # Most runs never reach it.

        centres = [Spectrum(*air).resonances().centre_ghz.ravel() for air in (vacuum, sea_level)]
    else:
        centres = [p676.resonances(*sea_level).centre_ghz.ravel()]
    ends = np.concatenate([centres, np.tile([-np.inf, np.inf], (len(centres), 1))], axis=1)
    ends = ends[:, np.argsort(ends.min(axis=0))]
    return ends.min(axis=0), np.maximum.accumulate(ends.max(axis=0))


def to_nearest_line_ghz(frequency_ghz: FloatArray, hitran: BoolArray) -> FloatArray:
    """How far each frequency is from the centre of a line, in the model that serves it."""

    def distance_ghz(least: FloatArray, greatest: FloatArray) -> FloatArray:
        above = np.searchsorted(least, frequency_ghz)
        below_ghz = np.maximum(frequency_ghz - greatest[above - 1], 0)
        return np.minimum(least[above] - frequency_ghz, below_ghz)

    by_p676 = distance_ghz(*_line_spans_ghz(hitran=False))
    if not hitran.any():
        return by_p676
    return np.where(hitran, distance_ghz(*_line_spans_ghz(hitran=True)), by_p676)


def most_gas_change(
    frequency_ghz: FloatArray, half_ghz: FloatArray, to_line_ghz: FloatArray, width_ghz: FloatArray
) -> FloatArray:
    """A bound on the share by which gas loss differs from the centre's, in a band with no line.

    A line of half width w falls no faster than the square of the distance d from it, nor by more
    than 1/w per GHz. The factor is a quarter more than that square's 2, for line mixing.
    """
    reach_ghz = np.maximum(np.maximum(to_line_ghz - half_ghz, 2 * width_ghz), 1e-9)
    log_change = 2.5 * half_ghz * (1 / reach_ghz + 1 / frequency_ghz)
    return np.asarray(np.expm1(np.minimum(log_change, 30)))


def most_particle_change(
    frequency_ghz: FloatArray, half_ghz: FloatArray, only_rain: bool
) -> FloatArray:
    """The same for particles, whose loss grows at most as the 4th power of the frequency.

    Rain's is steeper where its drops resonate, and levels off as they outgrow the wavelength.
    """
    exponent = np.interp(frequency_ghz - half_ghz, *_STEEPEST_RAIN)
    return np.asarray(
        (1 + half_ghz / frequency_ghz) ** np.maximum(exponent, 0 if only_rain else 4) - 1
    )


def smooth_nodes(count: int) -> FloatArray:
    """Chebyshev's points from -1 to 1, through which a polynomial follows a loss with no lines."""
    return np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))


def between_nodes(nodes: FloatArray, points: FloatArray) -> FloatArray:
    """The matrix that takes values at the nodes to their polynomial's values at the points."""
    basis, degree = np.polynomial.chebyshev.chebvander, nodes.size - 1
    return np.asarray(basis(points, degree) @ np.linalg.inv(basis(nodes, degree)))
