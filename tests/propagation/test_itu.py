"""Single figures quoted from ITU-R Study Group 3's validation workbook, peers, and limits."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

from permittivity import InputError, RangeWarning
from propagation.itu import p453, p530, p618, p676, p835, p837, p838, p840, p841

LONDON_DEG = 31.076991235657


def test_london_at_14_ghz():
    gamma = p838.rain_db_km(14.25, 26.48052, "horizontal", LONDON_DEG)
    assert gamma == approx(1.58130839366869)
    a001 = p618.reference_fade_db(14.25, LONDON_DEG, gamma, 2.452733333 - 0.031382984, 51.5)
    assert a001 == approx(6.79807226654774)
    rain = p618.rain_db(a001, LONDON_DEG, 51.5, 1)
    assert rain == approx(0.495317069022985)
    assert p618.xpd_db(14.25, LONDON_DEG, 0, rain, 1) == approx(49.477699444521)
    assert p618.scintillation_db(14.25, LONDON_DEG, 50.38926222, 1, 1, 0.65) == approx(0.26193189)
    assert p618.fade_probability_pct(5.36150960371, 4.01756521936) == approx(7.34194156893837)
    assert p618.total_db(0.190847486, 0.122773379, 0.453809621, 0.256729341) == approx(0.8220035)


def test_cloud():
    assert p840.column_db(15, 0.221336837464663, 45) == approx(0.0595088161565868)
    assert p840.reduced_column_db(14.25, 1.26328615, LONDON_DEG) == approx(0.45516982)
    column = p840.lognormal_column_kg_m2([1.5, 90], -3.129, 0.782, 88.491)
    assert p840.column_db(15, column, 45) == approx([0.0618061218307196, 0])


def test_gases():
    vapour = p453.vapour_density_g_m3(71.8, 22, 1007.4)
    assert vapour == approx(13.9981033582746)
    gas = p676.specific_attenuation(38.5, 1007.4, 22, vapour)
    assert gas == approx((0.0397358124202007, 0.144828931761447))
    found = p676.slant_path_db(28, 30, [0, 1.3], [[35786], [8]])
    assert (found[0, 0], found[1, 1]) == approx((0.470811734728705, 0.243762112362186))


def test_gases_agree_with_itur_up_to_1_thz():
    itu676 = pytest.importorskip("itur.models.itu676")
    f = np.linspace(350, 1000, 131)
    dry = 1013.25 - 7.5 * 288.15 / 216.7
    expected = itu676.gamma_exact(f, dry, 7.5, 288.15).value
    assert_allclose(p676.specific_attenuation(f).total_db_km, expected, rtol=1e-9)


def test_a_short_climb_loses_what_the_surface_air_does():
    air = (990, 28, 15)
    expected = p676.specific_attenuation(183, *air).total_db_km * 0.002
    assert p676.slant_path_db(183, 30, 0, 0.001, *air) == approx(expected, rel=1e-3)


def test_a_vacuum_is_lossless():
    assert p676.specific_attenuation(60, 0, 15, 0).total_db_km == 0


def test_gas_is_refused_above_1_thz_and_in_a_duct():
    with pytest.raises(InputError, match="1000 GHz"):
        p676.specific_attenuation(1001)
    with pytest.raises(InputError, match="duct"):
        p676.slant_path_db(30, 0, temperature_c=45, vapour_g_m3=60)


def test_standard_atmosphere_of_1976():
    air = p835.atmosphere([5, 20, 50, 90])
    assert_allclose(air.pressure_hpa, [540.48, 55.293, 0.79779, 1.8359e-3], rtol=2e-4)
    assert_allclose(air.temperature_c + 273.15, [255.676, 216.65, 270.65, 186.87], rtol=1e-4)


def test_rain_rates_add_up_to_the_rainfall():
    months = np.full(12, 60.0), np.full(12, 12.0)
    p = np.geomspace(1e-7, p837.rain_probability_pct(*months), 4000)
    hours = 24 * 365.25 * p / 100
    assert np.trapezoid(p837.rain_rate_mm_h(*months, p), hours) == approx(720, rel=2e-3)


def hop(f, length, rate, p, **options):
    a001 = p530.reference_fade_db(f, length, rate, *p838.coefficients(f))
    return p530.rain_db(a001, f, p, **options)


def test_p530_against_a_separate_implementation():
    assert p530.reference_fade_db(18, 10, 100, *p838.coefficients(18)) == approx(52.94, abs=0.02)
    assert hop(18, 10, 100, 0.1) == approx(19.98, abs=0.02)


@pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:itur")
@pytest.mark.parametrize("f", [7, 18, 38, 80])
@pytest.mark.parametrize("length", [1, 2.6, 30])
def test_p530_agrees_with_itur_where_the_editions_agree(f, length):
    itu530 = pytest.importorskip("itur.models.itu530")
    for p in (0.001, 0.03, 1):
        expected = itu530.rain_attenuation(0, 0, length, f, 0, p, tau=0, R001=42).value
        assert hop(f, length, 42, p) == approx(expected, rel=1e-6)


def test_p530s_other_reading_of_c0():
    f = np.geomspace(10, 100, 50)
    ratio = hop(f, 5, 42, 1) / hop(f, 5, 42, 1, c0_power_inside=True)
    assert ratio[0] == 1
    assert ratio.min() == approx(1 - 0.042, abs=0.002)


def test_p618_is_not_monotonic_in_the_tropics():
    a001 = p618.reference_fade_db(14, 10, p838.rain_db_km(14, 100, 0, 10), 5, 3)
    assert p618.rain_db(a001, 10, 3, [0.002, 0.001]) == approx([66.1, 65.0], abs=0.05)


@pytest.mark.parametrize("elevation", [0, 3, 30, 90])
def test_no_rain_above_the_rain_height(elevation):
    with np.errstate(all="raise"):
        a001 = p618.reference_fade_db(20, elevation, [5, 5, 0], [-1, 0, 3], 45)
        assert p618.rain_db(a001, elevation, 45, 0.1).tolist() == [0, 0, 0]


def test_sky_runs_from_the_cosmic_background_to_the_rains_own_temperature():
    assert p618.sky_temperature_k([0, 10 * np.log10(2), 100]) == approx([2.7, 138.85, 275])


def test_worst_month():
    q3 = 2.85 * 3**-0.13
    annual = np.array([1e-6, 0.01, 10, 50, 100])
    factor = [12, 2.85 * 0.01**-0.13, q3, q3 * (50 / 30) ** (np.log(q3) / np.log(0.3)), 1]
    assert_allclose(p841.worst_month_pct(annual), annual * factor)
    assert_allclose(p841.annual_pct(annual * factor), annual)


@pytest.mark.parametrize(
    "call",
    [
        lambda: p838.coefficients(1500),
        lambda: hop(200, 1, 42, 0.01),
        lambda: hop(18, 70, 42, 0.01),
        lambda: hop(18, 5, 42, 5),
        lambda: p618.reference_fade_db(80, 30, 5, 3, 45),
        lambda: p840.column_db(900, 1),
    ],
)
def test_use_outside_a_range_is_flagged(call):
    with pytest.warns(RangeWarning, match="outside its range"):
        assert np.all(np.asarray(call()) > 0)
