"""A channel's phase: its cost beside the loss alone and beside am, and its delay against am's."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.interpolate import CubicSpline

import rainfade
from permittivity.units import FloatArray
from propagation import gas_attenuation
from propagation.band import Response, gas_response
from propagation.gases.models import HIGHEST_GHZ
from propagation.link.channel import channel_response, delay_spread_ps

from . import am_peer
from .measure import Row, warm_seconds

_AIRS: list[am_peer.Air] = [
    am_peer.STANDARD,
    (1013.25, 30, 24),
    (1013.25, 0, 3.5),
    (1013.25, -20, 0.7),
    # ITU-R P.835's standard atmosphere at 2, 5, 7 and 10 km.
    (795, 2, 2.8),
    (540.5, -17.5, 0.62),
    (411, -30.5, 0.23),
    (265, -50, 0.05),
]
_BANDS_GHZ = [(57, 71), (252, 322), (330, 370), (385, 440), (625, 725), (780, 910)]
_ON_LINES_GHZ = [(1450, 1550), (2500, 2540)]
_STEP_GHZ = 0.05


def _in_turn_s(*calls: Callable[[], object]) -> list[float]:
    """The median CPU time of each. They take turns, so that a busy machine slows them alike."""
    times = np.empty((41, len(calls)))
    for turn, place in np.ndindex(times.shape):
        start = time.process_time()
        calls[place]()
        times[turn, place] = time.process_time() - start
    return list(np.median(times[1:], axis=0))


def channel_phase() -> Iterator[Row]:
    for model, top_ghz in HIGHEST_GHZ.items():
        f = np.linspace(1, top_ghz, 10_000)
        loss_s, ours_s = _in_turn_s(
            partial(gas_attenuation, f, model=model),
            partial(channel_response, f, 0.1, gas_model=model),
        )
        work = f"H(f) by {model}: 10,000 frequencies"
        yield Row(
            work, "our own loss alone", loss_s, ours_s, f"{ours_s / loss_s:.2f} times the loss"
        )
    try:
        peer_s = warm_seconds(partial(am_peer.spectrum, am_peer.STANDARD, 0, 3000, 0.3), 3)
    except ImportError:
        print("channel_phase needs its peer: pip install am-python", file=sys.stderr)
    else:
        yield Row(work, "am 14.0, with its delay", peer_s, ours_s)


def _errors_pct(f: FloatArray, ours: Response, theirs: Response) -> FloatArray:
    """In the delay at the centre, in its variation, and in the spread over 1 km or 10 dB."""
    length_km = np.minimum(1, 10 / theirs.loss_db.min())
    measures = [
        (
            each.delay_ps[f.size // 2],
            np.ptp(each.delay_ps),
            delay_spread_ps(each.over(length_km), f[1] - f[0]),
        )
        for each in (ours, theirs)
    ]
    return np.asarray(100 * np.abs(np.divide(measures[0], measures[1]) - 1))


def _windows_ghz(least_ghz: float, most_ghz: float) -> list[tuple[int, int]]:
    """Every window of standard air, so that no band is picked for its agreement."""
    band = {"from": least_ghz - 100, "to": most_ghz + 100, "step": 1}
    air = {"temperature_c": 15, "gas": {"model": "hitran"}}
    found = rainfade.run({"kind": "attenuation", "frequency_ghz": band, **air}).tables["windows"]
    edges = zip(found.from_ghz, found.to_ghz, strict=True)
    return [(round(low), round(high)) for low, high in edges if least_ghz < low < high < most_ghz]


def _print_agreement() -> None:
    """The figures of docs/validation.md. It takes two minutes."""
    spectra = [am_peer.spectrum(air, 0, 15_000, _STEP_GHZ) for air in _AIRS]
    for low, high in [*_BANDS_GHZ, *_ON_LINES_GHZ, *_windows_ghz(1000, 2600)]:
        f, worst = np.linspace(low, high, round((high - low) / _STEP_GHZ) + 1), []
        for model in (name for name, top_ghz in HIGHEST_GHZ.items() if high <= top_ghz):
            errors = []
            for air, (am_ghz, loss_db, phase_delay_ps) in zip(_AIRS, spectra, strict=True):
                assert phase_delay_ps is not None
                delay_ps = CubicSpline(am_ghz, am_ghz * phase_delay_ps)(f, 1)
                theirs = Response(CubicSpline(am_ghz, loss_db)(f), 0 * f, delay_ps)
                errors.append(_errors_pct(f, gas_response(f, *air, model), theirs))
            worst.append(np.max(errors, axis=0))
        cells = (" / ".join(f"{each:.2g}" for each in column) for column in np.transpose(worst))
        print(f"| {low}-{high} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    _print_agreement()
