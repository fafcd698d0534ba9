"""The shortcuts for jobs with many waves, each against the long way."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from permittivity import water_index
from propagation import cross_sections, rain_attenuation
from propagation.itu import p676
from propagation.scattering import canting, neighbours, spheroid, sweeps, tmatrix
from propagation.scattering.mie import miepython_efficiencies
from propagation.scattering.spheres import sphere_efficiencies
from propagation.scattering.waves import Waves
from tests.propagation.recorded_rustmatrix import recorded_amplitudes

BANDS_GHZ = np.array([38.0, 7, 80, 15, 23, 18])
HOPS = np.random.default_rng(2).integers(6, size=10_000)
DIAMETERS_MM = np.array([0.5, 2, 4])


def counted(monkeypatch, module, name):
    calls, function = [], getattr(module, name)

    def counting(*arguments):
        calls.append(arguments)
        return function(*arguments)

    monkeypatch.setattr(module, name, counting)
    return calls


def test_a_repeated_wave_is_solved_once_for_spheres():
    solved = []

    def efficiencies(size, index, full):
        solved.append(size.size)
        return miepython_efficiencies(size, index, full)

    f = BANDS_GHZ[HOPS].reshape(100, 100)
    found = sphere_efficiencies(DIAMETERS_MM, f, water_index(f), efficiencies)
    assert solved == [6 * 3]
    each = sphere_efficiencies(DIAMETERS_MM, BANDS_GHZ, water_index(BANDS_GHZ), efficiencies)
    assert_allclose(found, each[:, HOPS.reshape(100, 100)], rtol=1e-13)


def test_one_frequency_with_two_indices_is_two_waves():
    waves = Waves.of(np.full(4, 30.0), np.array([5 + 3j, 5 + 2j, 4 + 3j, 5 + 2j]))
    assert waves.which.tolist() == [0, 1, 2, 1]


def test_repeated_waves_and_orientations_are_solved_once_for_spheroids(monkeypatch):
    def sections(f, elevation, std):
        m = water_index(f)
        return cross_sections(
            DIAMETERS_MM, f, m, "spheroid", elevation_deg=elevation, canting_std_deg=std
        )

    waves = counted(monkeypatch, spheroid, "_departures")
    pairs = counted(monkeypatch, canting, "_weights")
    hops = BANDS_GHZ[HOPS], np.resize([0, 40, 90], HOPS.size), np.resize([0, 10], HOPS.size)
    together = sections(*hops)
    assert (len(waves), sum(len(elevations) for elevations, _ in pairs)) == (6, 6)
    for hop in range(12):
        for name, alone in vars(sections(*(values[hop] for values in hops))).items():
            assert_allclose(getattr(together, name)[hop], alone, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("scattering", ["mie", "spheroid"])
def test_no_waves_give_no_rows(scattering):
    assert cross_sections(DIAMETERS_MM, [], 5 + 3j, scattering).extinction_mm2.shape == (0, 3)


@recorded_amplitudes()
def test_a_dense_spheroid_sweep_against_every_frequency(monkeypatch):
    def rain():
        f = np.geomspace(5, 3000, 120)[:, None]
        return rain_attenuation(f, [0.1, 5, 200], scattering="spheroid")

    solved = counted(monkeypatch, spheroid, "_departures")
    quick = rain()
    assert len(solved) < 100
    for shortcut in (sweeps, neighbours):
        monkeypatch.setattr(shortcut, "_FEWEST_WAVES", 10**6)
    solved.clear()
    exact = rain()
    assert len(solved) == 120
    assert_allclose(quick.horizontal_db_km, exact.horizontal_db_km, rtol=1e-3)
    assert_allclose(quick.vertical_db_km, exact.vertical_db_km, rtol=1e-3)
    peak = np.abs(exact.kdp_deg_km).max(axis=0)
    assert_allclose(quick.kdp_deg_km / peak, exact.kdp_deg_km / peak, atol=0.015)


@pytest.mark.parametrize(("band_ghz", "width"), [(6, 0.08), (23, 0), (78, 0.09)])
@recorded_amplitudes()
def test_spheroids_at_many_temperatures_against_solving_each(monkeypatch, band_ghz, width):
    random = np.random.default_rng(3)
    f, air_c = band_ghz * (1 + width * random.uniform(-1, 1, 400)), random.uniform(0, 40, 400)

    def rain(hops):
        rates = np.array([[0.1], [5], [200]])
        return rain_attenuation(f[hops], rates, air_c[hops], scattering="spheroid")

    solved = counted(monkeypatch, spheroid, "_departures")
    quick = rain(slice(None))
    assert len(solved) < 60
    monkeypatch.setattr(spheroid, "_FIRST_SAMPLES", 17)
    exact = rain(slice(5))
    assert_allclose(quick.horizontal_db_km[:, :5], exact.horizontal_db_km, rtol=1e-3)
    assert_allclose(quick.vertical_db_km[:, :5], exact.vertical_db_km, rtol=1e-3)


def test_among_many_close_waves_one_that_stands_apart_or_hardly_absorbs_is_solved():
    index = np.linspace(5 + 3j, 6 + 2j, 300)
    index[[17, 140]] = 5 + 1j, 5 + 0.1j
    waves, solved = Waves.of(np.full(300, 20.0), index), []

    def solve(rows):
        solved.extend(rows)
        return np.abs(index[rows, None]) / 5

    assert_allclose(sweeps.solve_waves(waves, solve)[:, 0], np.abs(index) / 5, atol=1e-4)
    assert {17, 140} <= set(solved)
    assert len(solved) < 30


def swept(f, index):
    """The worst miss on a made-up drop with a resonance, and the share of waves solved."""
    waves, solved = Waves.of(*np.broadcast_arrays(f, index)), []
    truth = waves.index.real / 5 / (1 + (np.log(waves.frequency_ghz / 12) / 0.1) ** 2)
    truth += waves.index.imag / 3

    def solve(rows):
        solved.extend(rows)
        return truth[rows, None]

    miss = np.abs(sweeps.solve_waves(waves, solve)[:, 0] - truth).max()
    assert len(set(solved)) == len(solved)
    return miss, len(solved) / truth.size


SWEEP_GHZ = np.geomspace(1, 1000, 600)


@pytest.mark.parametrize(
    "f",
    [
        SWEEP_GHZ,
        np.random.default_rng(0).permutation(np.tile(SWEEP_GHZ, 2)),
        np.linspace(1, 100, 600),
        np.concatenate([np.linspace(10, 14, 300), np.linspace(900, 901, 300)]),
    ],
    ids=["even", "shuffled and repeated", "linear", "two clusters"],
)
def test_sweeps_refine_around_a_resonance(f):
    miss, share = swept(f[:, None], np.array([5 + 3j, 4 + 2j]))
    assert miss < 0.02
    assert share < 0.6


def test_a_wave_with_an_index_of_its_own_is_solved():
    index = np.full(600, 5 + 3j)
    index[[401, 523]] = 5 + 1j
    assert swept(SWEEP_GHZ, index)[0] < 0.02


@pytest.mark.parametrize(
    ("f", "index"),
    [
        (SWEEP_GHZ[:49], 5 + 3j),
        (SWEEP_GHZ, 1.78 + 0.003j),
        (np.full(49, 30.0), np.linspace(4, 6, 49) + 3j),
    ],
    ids=["short", "hardly absorbing", "few, and not in frequency"],
)
def test_other_jobs_are_solved_at_every_wave(f, index):
    assert swept(f, index) == (0, 1)


@pytest.mark.parametrize("f", [10, 38, 140, 1000])
def test_fewer_surface_nodes_give_the_same_spheroids(f, monkeypatch):
    m = complex(water_index(f))
    ratio = np.array([0.45, 0.45, 0.53, 0.53, 0.7, 0.9, 1.5])
    size = np.array([7.1, 14, 7.1, 15, 30, 7.1, 7.1]) / abs(m)

    def departures():
        return tmatrix.Solver(m, canting.ANGLES_DEG).departures(size, ratio, np.full(7, 2.0))

    fewer = departures()
    monkeypatch.setattr(tmatrix, "_SPARE_NODES_REACH", np.inf)
    assert_allclose(fewer, departures(), atol=2e-6)


@pytest.mark.parametrize("air", [(1013.25, 15, 7.5), (1013.25, 40, 0), (0.01, -60, 1e-6)])
def test_a_long_gas_spectrum_is_that_of_each_frequency(air):
    f = np.concatenate([np.linspace(1, 1000, 2500), [22.23508, 60.306056, 556.935985]])
    in_pieces = [p676.specific_attenuation(part, *air) for part in np.array_split(f, 30)]
    assert_allclose(p676.specific_attenuation(f, *air), np.hstack(in_pieces), rtol=1e-9)
