"""Site diversity. Cited values are from ITU-R's validation workbook 8.3.0."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats
from scipy.integrate import quad

from permittivity.checks import InputError, RangeWarning
from propagation.itu.lognormal import FIT_PCT, LogNormalFit, fit
from propagation.itu.p618_diversity import fade_law, gain_db, joint_outage_pct


def site(log_mean, log_deviation, rain_pct):
    return LogNormalFit(*map(np.asarray, (log_mean, log_deviation, rain_pct, 0.0)))


def alone_pct(law, margin_db):
    tail = stats.lognorm.sf(margin_db, law.log_deviation, scale=np.exp(law.log_mean))
    return law.rain_probability_pct * tail


FIRST, SECOND = site(0.0, 0.9, 5.0), site(0.5, 1.1, 3.0)


def test_official_joint_outages(reference):
    t = reference("p618_diversity_joint")
    first, second = site(t.m1, t.s1, t.P1_percent), site(t.m2, t.s2, t.P2_percent)
    found = joint_outage_pct(first, second, t.a1_dB, t.a2_dB, t.separation_km)
    assert_allclose(found, t.out_joint_percent, rtol=1e-9)


def test_official_gains(reference):
    t = reference("p618_diversity_gain")
    found = gain_db(t.f_GHz, t.elevation_deg, t.A_dB, t.separation_km, t.baseline_deg)
    assert_allclose(found, t.out_gain_dB, rtol=1e-9)


def test_cited_values():
    first = site(0.164887502901, 0.956471358549, 2.89548140637)
    second = site(0.202596564670, 0.949589535300, 2.85807179944)
    found = joint_outage_pct(first, second, 9, 9, 44.0256567528)
    assert found == pytest.approx(0.000990083817780, rel=1e-9)
    assert gain_db(14.25, 31.07694309, 7.530548343, 5, 0) == pytest.approx(3.138411585, rel=1e-9)


def test_the_law_of_log_normal_fades_gives_the_cited_joint_outage():
    def law(log_mean, log_deviation, rain_pct):
        shares = np.minimum(np.divide(FIT_PCT, rain_pct), 1)
        return fade_law(stats.lognorm.isf(shares, log_deviation, scale=np.exp(log_mean)), rain_pct)

    first = law(0.164887502901, 0.956471358549, 2.89548140637)
    second = law(0.202596564670, 0.949589535300, 2.85807179944)
    found = joint_outage_pct(first, second, 9, 9, 44.0256567528)
    assert found == pytest.approx(0.000990083817780, rel=1e-8)


def both_exceed(x, y, correlation):
    """The chance that the second exceeds y given the first, summed over the first."""
    spread = np.sqrt(1 - correlation**2)

    def integrand(first):
        return np.exp(-(first**2) / 2) * special.ndtr((correlation * first - y) / spread)

    edges = np.linspace(x, 12, 40)
    total = quad(integrand, x, 12, points=edges[1:-1], epsabs=0, epsrel=1e-12, limit=500)[0]
    return total / np.sqrt(2 * np.pi)


@pytest.mark.parametrize("separation_km", [0.01, 1, 20, 300])
@pytest.mark.parametrize("margins_db", [(1, 1), (1, np.exp(0.5)), (0.2, 9), (9, 0.2), (60, 90)])
def test_against_direct_integration(separation_km, margins_db):
    d = separation_km
    rain = 0.7 * np.exp(-d / 60) + 0.3 * np.exp(-((d / 700) ** 2))
    fade = 0.94 * np.exp(-d / 30) + 0.06 * np.exp(-((d / 500) ** 2))
    scores = (np.log(margins_db) - [0, 0.5]) / [0.9, 1.1]
    expected = 100 * both_exceed(*stats.norm.isf([0.05, 0.03]), rain) * both_exceed(*scores, fade)
    assert_allclose(joint_outage_pct(FIRST, SECOND, *margins_db, d), expected, rtol=1e-9)


def test_sites_together_are_one_site_and_sites_far_apart_are_independent():
    margins = np.array([0, 0.3, 1, 10, 40])
    alone = alone_pct(FIRST, margins)
    assert_allclose(joint_outage_pct(FIRST, FIRST, margins, margins, 0), alone, rtol=1e-12)
    apart = joint_outage_pct(FIRST, SECOND, margins, 5, 10_000)
    assert_allclose(apart, alone * alone_pct(SECOND, 5) / 100, rtol=1e-9)


def test_outage_falls_with_margin_and_with_separation():
    margins, separations = np.geomspace(0.1, 300, 200)[:, None], np.linspace(0, 100, 21)
    outage = joint_outage_pct(FIRST, FIRST, margins, margins, separations)
    assert (np.diff(outage, axis=0) < 0).all()
    assert (np.diff(outage, axis=1) < 0).all()


def test_a_dry_site_never_fails_and_one_without_margin_never_helps():
    dry = fit(np.zeros(len(FIT_PCT)), 0)
    assert_array_equal(joint_outage_pct(FIRST, dry, [-1, 0, 5], 0, [[0], [10]]), 0)
    assert_allclose(joint_outage_pct(FIRST, SECOND, -1, [-1, 5], 10), [100, alone_pct(SECOND, 5)])
    always_wet = site(0.0, 1.0, 100.0)
    assert joint_outage_pct(always_wet, always_wet, 0, 0, 10) == 100


def test_the_gain_lies_between_nothing_and_the_fade():
    assert_array_equal(gain_db(20, 30, [0, 10], [10, 0]), 0)
    assert gain_db(10, 90, 40, 20) == 40


def test_ranges():
    with pytest.warns(RangeWarning, match="separation"):
        gain_db(20, 30, 10, 25)
    with pytest.raises(InputError, match="baseline_deg"):
        gain_db(20, 30, 10, 5, 120)
    with pytest.raises(InputError, match="separation_km"):
        joint_outage_pct(FIRST, SECOND, 5, 5, -1)
