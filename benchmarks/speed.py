"""Warm calls, each beside its peer and checked against it."""

import os
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

import rainfade
from permittivity import water_index
from permittivity.units import LIGHT_MM_GHZ, FloatArray
from propagation.itu import p676
from propagation.quadrature import gauss
from propagation.scattering.shapes import thurai2007

from .measure import Row, warm_seconds

TEMPERATURES_C = [0, 10, 20, 30, 40]


def rain_table(frequencies: int = 1000) -> dict[str, Any]:
    return {
        "kind": "attenuation",
        "frequency_ghz": {"from": 1, "to": 3000, "points": frequencies, "spacing": "log"},
        "temperature_c": TEMPERATURES_C,
        "rain": {"rate_mm_h": {"from": 0.1, "to": 200, "points": 200, "spacing": "log"}},
    }


def _marshall_palmer_db_km(
    rate: FloatArray, diameter: FloatArray, weight: FloatArray
) -> FloatArray:
    """What each mm² of cross-section at each diameter costs, with the axes (diameter, rate)."""
    density = 8000 * np.exp(-4.1 * rate**-0.21 * diameter[:, None])
    return np.asarray(1e-2 / np.log(10) * weight[:, None] * density)


def _agreement(ours: Any, theirs: Any) -> str:
    return f"agree to {np.abs(np.ravel(ours) / np.ravel(theirs) - 1).max():.0e}"


def mie_table() -> Iterator[Row]:
    os.environ["MIEPYTHON_USE_JIT"] = "1"
    import miepython

    assert miepython.USE_JIT, "run this before anything else imports miepython"
    f, rates = np.geomspace(1, 3000, 1000)[:, None], np.geomspace(0.1, 200, 200)
    diameter, weight = gauss((a, b, 16) for a, b in pairwise([0, *np.geomspace(0.15, 8, 6)]))

    def peer() -> FloatArray:
        index = water_index(f, TEMPERATURES_C).conj()[..., None]
        m, x = np.broadcast_arrays(index, np.pi * diameter * f[..., None] / LIGHT_MM_GHZ)
        efficiency = miepython.efficiencies_mx(m.ravel(), x.ravel())[0].reshape(-1, diameter.size)
        sections = efficiency * np.pi / 4 * diameter**2
        return np.asarray(sections @ _marshall_palmer_db_km(rates, diameter, weight))

    def ours() -> Any:
        return rainfade.run(rain_table()).table.rain_db_km

    times = warm_seconds(peer, 3), warm_seconds(ours, 15)
    work = "Rain: 1000 frequencies, 5 temperatures, 200 rates"
    yield Row(work, "miepython with its JIT, 96 nodes", *times, _agreement(ours(), peer()))


def gases() -> Iterator[Row]:
    from itur.models import itu676

    f, dry_hpa = np.linspace(1, 1000, 10_000), 1013.25 - 7.5 * 288.15 / 216.7
    air = {"kind": "attenuation", "frequency_ghz": f, "temperature_c": 15, "gas": {}}

    def peer() -> Any:
        return itu676.gamma_exact(f, dry_hpa, 7.5, 288.15).value

    def ours() -> Any:
        return rainfade.run(air).table.gas_db_km

    times = warm_seconds(peer, 3), warm_seconds(ours, 15)
    yield Row("Gas: 10,000 frequencies", "itur `gamma_exact`", *times, _agreement(ours(), peer()))

    for band, new_site in (
        (np.linspace(10, 350, 20), True),
        (np.array([28.0]), False),
        (np.array([28.0]), True),
    ):

        def slant_peer(band: FloatArray = band) -> Any:
            path = itu676.gaseous_attenuation_slant_path
            return [path(one, 30, 7.5, 1013.25, 288.15, mode="exact").value for one in band]

        def slant(band: FloatArray = band, new_site: bool = new_site) -> Any:
            if new_site:
                p676._recent_column.cache_clear()
            return p676.slant_path_db(band, 30)

        times = warm_seconds(slant_peer, 3), warm_seconds(slant, 15)
        work = f"Layered slant gas: {band.size} frequenc{'ies' if band.size > 1 else 'y'}"
        work += ", a new site" if new_site else ", the same site again"
        yield Row(work, 'itur `mode="exact"`', *times, _agreement(slant(), slant_peer()))


def spheroids() -> Iterator[Row]:
    from rustmatrix import Scatterer

    band, rates = np.geomspace(1, 100, 20), np.array([5.0, 25, 100])
    edges = (0, 0.2, 0.7, 1.5, 2.5, 4, 6, 8)
    diameter, weight = gauss((a, b, 12) for a, b in pairwise(edges))
    table = {"kind": "attenuation", "frequency_ghz": band, "scattering": "spheroid"}

    def section(f: float, d: float, ratio: float) -> float:
        wavelength, m = LIGHT_MM_GHZ / f, complex(water_index(f))
        drop = Scatterer(radius=d / 2, wavelength=wavelength, m=m, axis_ratio=1 / ratio)
        drop.set_geometry((90, 90, 0, 0, 0, 0))
        return float(2 * wavelength * drop.get_S()[1, 1].imag)

    def peer() -> FloatArray:
        drops = list(zip(diameter, thurai2007(diameter), strict=True))
        sections = np.array([[section(f, *drop) for drop in drops] for f in band])
        return np.asarray(sections @ _marshall_palmer_db_km(rates, diameter, weight))

    def ours() -> Any:
        return rainfade.run(table | {"rain": {"rate_mm_h": rates}}).table.rain_db_km

    times = warm_seconds(peer, 3), warm_seconds(ours)
    work = "Spheroids: 20 frequencies, 1-100 GHz"
    yield Row(work, "rustmatrix at 84 diameters", *times, _agreement(ours(), peer()))


def budgets() -> Iterator[Row]:
    def sweep(lengths: int) -> float:
        link = {"tx_power_dbm": 10, "tx_gain_dbi": 45, "rx_gain_dbi": 45, "sensitivity_dbm": -60}
        scenario = {
            "kind": "link",
            "frequency_ghz": {"from": 20, "to": 300, "points": 10},
            "rain": {"rate_mm_h": {"from": 1, "to": 100, "points": 10}},
            "link": link | {"length_km": {"from": 0.2, "to": 5, "points": lengths}},
        }
        return warm_seconds(lambda: rainfade.run(scenario), 11)

    yield Row("100,000 link budgets, with range", "our own 1,000", sweep(10), sweep(1000))
