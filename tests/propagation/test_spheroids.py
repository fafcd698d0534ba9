import numpy as np
import pytest
from numpy.testing import assert_allclose
from rustmatrix import Scatterer, orientation, scatter

from permittivity import InputError, RangeWarning, water_index
from propagation import cross_polar_discrimination_db, cross_sections, itu, rain_attenuation
from propagation.scattering.tmatrix import size_limit


def flattened(*arguments, **options):
    return rain_attenuation(*arguments, scattering="spheroid", **options)


def peer(diameter, f, ratio, zenith_deg=90, **options):
    drop = Scatterer(
        radius=diameter / 2,
        wavelength=299.792458 / f,
        m=complex(water_index(f)),
        axis_ratio=1 / ratio,
        ddelt=1e-5,
        **options,
    )
    drop.set_geometry((zenith_deg, zenith_deg, 0, 0, 0, 0))
    return drop


def test_every_reference_value(reference):
    for dsd, rows in reference("spheroid").groupby("dsd"):
        rain = flattened(
            rows.frequency_ghz, rows.rain_rate_mm_h, dsd=dsd, permittivity="ellison2007"
        )
        assert_allclose(rain.horizontal_db_km, rows.horizontal_db_km, rtol=3e-3)
        assert_allclose(rain.vertical_db_km, rows.vertical_db_km, rtol=3e-3)
        assert rain.kdp_deg_km == pytest.approx(rows.kdp_deg_km.to_numpy(), rel=0.01, abs=0.02)
        assert np.all(rain.approximated_share == 0)


MISSES = pytest.mark.xfail(strict=True, reason="7.1 % at 10-10.5 GHz, vertical, 25 mm/h")


@pytest.mark.parametrize(
    ("water", "band"),
    [
        ("ellison2007", [10, 10.5, 11, 15, 23, 30, 38]),
        ("malyshenko", [11, 15, 23, 30, 38]),
        pytest.param("malyshenko", [10, 10.5], marks=MISSES),
    ],
)
def test_laws_parsons_is_within_7_percent_of_p838(water, band):
    f, rate, tilt = np.array(band)[:, None, None], [[25], [100]], [0, 90]
    rain = flattened(f, rate, dsd="laws-parsons", polarization=tilt, permittivity=water)
    assert_allclose(rain.extinction_db_km, itu.p838.rain_db_km(f, rate, tilt), rtol=0.07)


@pytest.mark.parametrize(("f", "elevation", "canting"), [(38, 0, 10), (94, 37, 0), (60, 55, 25)])
def test_elevation_and_canting_against_rustmatrixs_own_average(f, elevation, canting):
    options = {}
    if canting:
        options = {
            "orient": orientation.orient_averaged_fixed,
            "or_pdf": orientation.gaussian_pdf(canting),
            "n_alpha": 16,
            "n_beta": 16,
        }
    drop = peer(5, f, 0.7, 90 - elevation, **options)
    amplitude = 2 * drop.wavelength * drop.get_S()
    ours = cross_sections(
        5, f, drop.m, "spheroid", elevation_deg=elevation, canting_std_deg=canting, axis_ratio=0.7
    )
    assert ours.extinction_mm2 == pytest.approx(amplitude[1, 1].imag, rel=3e-4)
    assert ours.vertical_extinction_mm2 == pytest.approx(amplitude[0, 0].imag, rel=3e-4)
    difference = (amplitude[1, 1] - amplitude[0, 0]).real
    assert ours.differential_phase_mm2 == pytest.approx(difference, rel=3e-3)


def test_the_spheres_albedo_is_close_to_the_spheroids():
    ours = cross_sections(3, 38, water_index(38), "spheroid", axis_ratio=0.86)
    assert ours.scattering_mm2 == pytest.approx(scatter.sca_xsect(peer(3, 38, 0.86)), rel=0.03)


@pytest.mark.parametrize("canting", [0, 12])
def test_horizontal_equals_vertical_at_the_zenith(canting):
    rain = flattened(38, 50, elevation_deg=[89.999, 90], canting_std_deg=canting)
    assert_allclose(rain.horizontal_db_km, rain.vertical_db_km, rtol=1e-7)
    assert rain.kdp_deg_km[1] == 0


@pytest.mark.parametrize(("ratio", "tolerance"), [(1, 1e-7), (0.9999, 1e-4)])
def test_round_drops_give_mie(ratio, tolerance):
    f = [3, 38, 2000]
    expected = rain_attenuation(f, 25).extinction_db_km
    assert_allclose(flattened(f, 25, axis_ratio=ratio).extinction_db_km, expected, rtol=tolerance)


def test_the_approximation_joins_without_a_step():
    m = 2.5 + 1j
    edge_ghz = size_limit(np.array(0.7), np.abs(m)) * 299.792458 / (np.pi * 5)
    sections = cross_sections(
        5, edge_ghz * np.array([0.9999, 1.0001]), m, "spheroid", axis_ratio=0.7
    )
    assert sections.approximated.ravel().tolist() == [False, True]
    assert_allclose(*sections.extinction_mm2, rtol=1e-4)
    assert_allclose(*sections.differential_phase_mm2, rtol=2e-3)


def test_the_approximation_against_the_t_matrix_beyond_our_limit():
    ours = cross_sections(4, 700, water_index(700), "spheroid", axis_ratio=0.79)
    drop = peer(4, 700, 0.79)
    assert ours.approximated.all()
    assert ours.extinction_mm2 == pytest.approx(scatter.ext_xsect(drop, True), rel=0.005)
    assert ours.vertical_extinction_mm2 == pytest.approx(scatter.ext_xsect(drop, False), rel=0.005)
    amplitude = 2 * drop.wavelength * drop.get_S().real
    assert ours.differential_phase_mm2 == pytest.approx(amplitude[1, 1] - amplitude[0, 0], rel=0.1)


def test_the_whole_band_runs_quietly_and_reports_its_share(capfd):
    f = [1, 5, 140, 300, 1000, 3000]
    rain = flattened(f, 150, max_diameter_mm=10)
    spheres = rain_attenuation(f, 150).extinction_db_km
    assert np.all(rain.extinction_db_km[:2] > spheres[:2])
    assert_allclose(rain.extinction_db_km[2:], spheres[2:], rtol=0.05)
    assert rain.approximated_share[0] == 0 < rain.approximated_share[3] < 0.5
    assert 0.5 < rain.approximated_share[-1] <= 1
    assert capfd.readouterr().err == ""


def test_very_flat_drops_warn_and_do_not_stall():
    with pytest.warns(RangeWarning, match="only rough"):
        assert flattened(38, 25, axis_ratio=0.05).approximated_share == 1


@pytest.mark.parametrize("beyond", [0.0, 1.6, np.nan])
def test_a_shape_law_out_of_bounds_is_refused_with_the_diameter(beyond):
    with pytest.raises(InputError, match=r"diameter of 3 mm"):
        cross_sections(
            [1, 3], 38, 5 + 3j, "spheroid", axis_ratio=lambda d: np.where(d > 2, beyond, 1)
        )


def test_cross_polar_discrimination_by_hand():
    # Amplitudes of 1/2 and 1 leave (1 + 1/2)/2 co-polar and (1 - 1/2)/2 cross-polar.
    assert cross_polar_discrimination_db(20 * np.log10(2), 0, 45) == pytest.approx(20 * np.log10(3))
    assert cross_polar_discrimination_db(0, 90, "circular") == pytest.approx(0, abs=1e-9)
    assert np.all(cross_polar_discrimination_db(3, 10, [0, 90]) == np.inf)
