"""Margins and availabilities with no scenario."""

import numpy as np
import pytest
from pytest import approx
from scipy.special import lambertw

import rainfade
from propagation import link
from propagation.itu import p838
from propagation.link.limits import longest_hop_km
from propagation.link.throughput import fastest_working

RADIOS = {"tx_power_dbm": 10, "tx_gain_dbi": 45, "rx_gain_dbi": 45, "sensitivity_dbm": -65}


def test_friis_by_hand():
    budget = rainfade.link_budget(10, [1, 10], **RADIOS, losses_db=2, gas_db_km=0.5)
    assert budget.margin_db == approx([163 - 112.4478 - 0.5, 163 - 132.4478 - 5], abs=1e-4)
    assert budget.rain_db.tolist() == [0, 0]


def test_the_functions_and_a_scenario_agree():
    budget = rainfade.link_budget(80, 2, **RADIOS, rain_rate_mm_h=[5, 25])
    keys = {"frequency_ghz": 80, "link": RADIOS | {"length_km": 2}}
    table = rainfade.run({"kind": "link", "rain": {"rate_mm_h": [5, 25]}, **keys}).table
    for name, values in budget._asdict().items():
        assert values == approx(table[name].to_numpy())
    outage = rainfade.link_availability(80, 2, margin_db=table.clear_air_margin_db[0], r001_mm_h=60)
    year = rainfade.run({"kind": "availability", "climate": {"r001_mm_h": 60}, **keys}).table
    assert outage.availability_pct == approx(year.availability_pct[0], abs=1e-9)


def test_outage_inverts_a_separate_implementations_fade():
    # 18 GHz, 10 km and 100 mm/h give 19.98 dB for 0.1 % of the year.
    outage = rainfade.link_availability(18, 10, margin_db=[19.98, 500, 1, -1], r001_mm_h=100)
    assert outage.percent == approx([0.1, np.nan, np.nan, 100], rel=2e-3, nan_ok=True)
    assert outage.at_least_pct[1:].tolist() == [0, 1, 100]
    assert outage.at_most_pct[1:].tolist() == [0.001, 100, 100]
    assert [link.OutageStatus(code).name for code in outage.status] == [
        "WITHIN_RANGE",
        "BETTER_THAN_RANGE",
        "WORSE_THAN_RANGE",
        "FAILS_IN_CLEAR_AIR",
    ]


def test_a_slant_fade_is_the_itu_validation_example():
    elevation = 31.076991235657
    rain_db_km = p838.rain_db_km(14.25, 26.48052, "horizontal", elevation)
    fade = link.SlantFade(14.25, elevation, 51.5, rain_db_km, rain_depth_km=2.421350349)
    assert link.outage_pct(0.495317069, fade).percent == approx(1, rel=1e-6)


def test_an_opaque_sky_is_as_warm_as_the_rain():
    budget = link.Budget(-60, link.RequiredSnr(5, 1, 100), clear_sky_db=0)
    noise_rise_db = 10 * np.log10((275 + 100) / (2.7 + 100))
    assert budget.margin_db() - budget.margin_db(200) == approx(200 + noise_rise_db)


def test_throughput_by_hand():
    assert link.mean_throughput_mbps([100, 400, 300], [1, 10, 20]) == approx(0.9 * 400 + 0.09 * 100)
    number, rate = fastest_working([100, 400], [[9, 5, -1], [4, -1, -6]])
    assert (number.tolist(), rate.tolist()) == ([2, 1, 0], [400, 100, 0])


def test_gas_at_the_itus_reference_point():
    # P.676's 22 GHz example, whose 1013.25 hPa is the dry pressure.
    total_hpa = 1013.25 + 7.5 * 288.15 / 216.7
    gas = rainfade.gas_attenuation(22, 15, pressure_hpa=total_hpa, vapour_g_m3=7.5)
    assert gas.total_db_km == approx(0.1873373, rel=1e-6)


def test_bad_input_is_refused():
    with pytest.raises(rainfade.InputError, match="length_km"):
        rainfade.link_budget(10, -1, **RADIOS)
    with pytest.raises(rainfade.InputError, match="not both"):
        rainfade.gas_attenuation(22, vapour_g_m3=5, relative_humidity_pct=50)


def test_the_longest_hop_is_lamberts_function():
    allowed_db, loss_db_km = np.linspace(60, 400, 341)[:, None], np.geomspace(1e-6, 1e5, 45)
    nepers = np.log(10) / 20
    clear_km = 10 ** ((allowed_db - 92.44778322) / 20)  # Free space alone, at 1 GHz.
    expected_km = lambertw(nepers * loss_db_km * clear_km).real / (nepers * loss_db_km)
    assert longest_hop_km(1, allowed_db, loss_db_km) == pytest.approx(expected_km, rel=1e-8)
