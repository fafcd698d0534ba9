"""Rain as it was measured, its band, and wet antennas."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rainfade
from permittivity import water_index
from propagation import continuous_drops, link, rain_drops, specific_attenuation
from propagation.distributions.observed import population
from tools import against_nature

RADIO = {"tx_power_dbm": 10, "tx_gain_dbi": 48, "rx_gain_dbi": 48, "sensitivity_dbm": -58}
HOP = RADIO | {"length_km": 1, "losses_db": 2}


def run(kind, frequency_ghz, **keys):
    return rainfade.run({"kind": kind, "frequency_ghz": frequency_ghz, **keys})


def test_observed_carries_exactly_its_rate_and_has_the_fitted_mean_size():
    rates = np.array([0.3, 5, 100])
    drops = rain_drops(rates, "observed")
    assert drops.rain_rate_mm_h == approx(rates, rel=1e-12)
    dm_mm = drops.number_m3 @ drops.diameter_mm**4 / (drops.number_m3 @ drops.diameter_mm**3)
    assert dm_mm == approx(np.exp(0.0433) * rates**0.1888, rel=1e-3)


def test_a_few_measured_percentiles():
    # Of the pooled minutes at 25 mm/h.
    spread = rainfade.rain_spread([38, 140], 25)
    measured = np.array([[6.0, 7.4, 7.8], [9.0, 12.8, 16.7]])
    assert np.transpose(spread) == approx(measured, rel=0.25)
    assert rainfade.rain_attenuation([38, 140], 25, dsd="observed").extinction_db_km == approx(
        measured[:, 1], rel=0.1
    )


def test_against_every_measured_percentile(outside):
    found = against_nature.predicted_drops(outside("nature"))
    assert against_nature.rms_log_error_pct(found[found.dsd == "observed"]) < 10
    assert against_nature.worst_edge_error_pct(found[found.rain_rate_mm_h <= 50]) < 25


def test_the_band_is_that_of_randomly_drawn_rains():
    size, other = np.random.default_rng(1).normal(size=(2, 4000, 1))
    dm_mm = np.exp(0.0433 + 0.1888 * np.log(13) + 0.217 * size)
    width = np.exp(-0.9845 - 0.0235 * np.log(13) + 0.269 * (0.336 * size + 0.9419 * other))
    mu = np.maximum(width**-2 - 4, -1)
    drops = continuous_drops(
        lambda d: np.exp(mu * (np.log(d) - np.log(dm_mm)) + (4 + mu) * (1 - d / dm_mm))
    )
    losses = specific_attenuation(drops.matched(13), 94, water_index(94)).extinction_db_km
    assert rainfade.rain_spread(94, 13) == approx(np.percentile(losses, [10, 50, 90]), rel=0.03)


@pytest.mark.parametrize("rate", [0.75, 4.2, 75])
@pytest.mark.parametrize("f", [10, 38, 300])
def test_between_its_fixed_rates_the_band_is_good_to_1_percent(f, rate):
    losses = specific_attenuation(population(rate), f, water_index(f)).extinction_db_km
    exact = np.percentile(losses, [10, 50, 90], method="hazen")
    assert rainfade.rain_spread(f, rate) == approx(exact, rel=0.01)


def test_the_answer_states_the_band_and_where_the_default_reads_high():
    keys = {"rain": {"rate_mm_h": 25, "dsd": "observed", "spread": True}}
    margins = run("link", 140, link=HOP, **keys).table[["margin_low_db", "margin_high_db"]]
    assert margins.iloc[0].tolist() == approx([5.7, 17.3], abs=0.15)
    observed = run("attenuation", 140, **keys)
    band = re.search(r"90th percentile of measured rain: (\S+) to (\S+) dB/km", str(observed))
    edges = observed.table[["rain_low_db_km", "rain_high_db_km"]].iloc[0].tolist()
    assert [float(edge) for edge in band.groups()] == approx(edges, rel=5e-3)
    assert "a new site can scatter more widely" in " ".join(str(observed).split())
    assert "45 to 77 %" in " ".join(observed._summary.assumptions)
    assert "marshall-palmer" not in str(observed)
    assert "rain.dsd: observed" in str(run("link", 140, link=HOP, rain={"rate_mm_h": 25}))
    table = str(run("attenuation", [28, 300], rain={"rate_mm_h": 25}))
    assert "10th to 90th percentile" in table
    assert "median of measured rain at 300 GHz" in table
    assert "observed" not in str(run("attenuation", 28, rain={"rate_mm_h": 25}))
    assert "percentile" not in str(run("link", 140, link=HOP))


def test_the_default_is_not_said_to_read_high_across_frequencies_where_it_does_not():
    frequencies = [10, 38, 300]
    median = rainfade.rain_spread(frequencies, 25).median_db_km
    excess_pct = 100 * (rainfade.rain_attenuation(frequencies, 25).extinction_db_km / median - 1)
    assert excess_pct[1] < 15 < excess_pct[0] < excess_pct[2]
    said = " ".join(str(run("attenuation", frequencies, rain={"rate_mm_h": 25})).split())
    assert f"up to {excess_pct[2]:.0f} % above the median of measured rain at 300 GHz" in said


def test_the_spread_warns_above_the_rates_that_it_was_fitted_to():
    with pytest.warns(rainfade.RangeWarning, match="above 125 mm/h"):
        rainfade.rain_spread(38, 200)


def test_spread_in_a_sweep_equals_the_lone_runs_with_any_drops():
    rain = {"rate_mm_h": [0, 3, 40], "spread": True, "dsd": ["observed", "itu-p838"]}
    keys = {"scattering": ["mie", "spheroid"], "polarization": ["H", "V"], "rain": rain}
    table = run("link", [18, 38], link=HOP, **keys).table
    for row in table.sample(8, random_state=0).itertuples():
        lone = rainfade.rain_spread(
            row.frequency_ghz,
            row.rain_rate_mm_h,
            scattering=row.scattering,
            polarization=row.polarization,
        )
        assert (row.rain_low_db_km, row.rain_high_db_km) == approx(np.array(lone[::2]))
        assert row.margin_low_db == approx(row.clear_air_margin_db - row.rain_high_db_km)
    flattened = table[(table.scattering == "spheroid") & (table.rain_rate_mm_h > 0)]
    horizontal, vertical = (
        rows.rain_high_db_km.to_numpy()
        for _, rows in flattened.groupby("polarization", observed=True)
    )
    assert (horizontal > vertical).all()


def test_figures_shade_the_band():
    rain = {"rate_mm_h": [5, 25]}
    (chart,) = run("attenuation", [10, 30, 100], rain=rain)._charts()
    assert [(shade.low < shade.high).all() for shade in chart.shades[""]] == [True, True]


def test_the_three_wet_antenna_models():
    assert link.wet_antenna_db("leijnse", 25, [0, 5]) == approx([0, 1.81], abs=0.005)
    assert link.wet_antenna_db("schleiss", 25, [0, 5]) == approx([0, 2.2])
    assert link.wet_antenna_db("pastorek", 25, [1, 1e9]) == approx([1.3323, 14], abs=1e-4)
    with pytest.warns(rainfade.RangeWarning, match="above 40 GHz"):
        link.wet_antenna_db("pastorek", 80, 5)


def test_a_real_networks_scores(outside):
    found = against_nature.predicted_links(outside("nature"), "openmrg")
    theirs = pd.read_csv(outside("nature/links_scores.csv"))
    theirs = theirs.query("dataset == 'openmrg' and subset == 'all' and model == 'p838'")
    for wet_antenna in against_nature.WET_ANTENNAS:
        bias, rms = against_nature.score(
            found[(found.dsd == "itu-p838") & (found.wet_antenna == wet_antenna)]
        )
        row = theirs[theirs.wet_antenna == wet_antenna].iloc[0]
        assert (bias, rms) == approx((row.bias_pct, row.rms_db), abs=0.25)


@pytest.mark.parametrize("choice", ["leijnse", "schleiss", "pastorek", {"db": 3}])
def test_wet_antennas_in_a_budget_and_at_its_limits(choice):
    def row(rate_mm_h=20, **changes):
        hop = HOP | {"length_km": 3, "wet_antenna": choice} | changes
        return run("link", 38, link=hop, rain={"rate_mm_h": rate_mm_h}).table.iloc[0]

    wet, dry = row(), row(wet_antenna="none")
    assert dry.wet_antenna_db == row(0).wet_antenna_db == 0
    assert 2 < wet.wet_antenna_db == approx(dry.margin_db - wet.margin_db)
    assert row(length_km=wet.max_length_km).margin_db == approx(0, abs=1e-6)
    assert row(wet.max_rain_rate_mm_h).margin_db == approx(0, abs=2e-3)


def test_only_an_antenna_in_the_rain_is_wet():
    rainy, clear = {"length_km": 1, "rain": {"rate_mm_h": 9}}, {"length_km": 1}
    paths = ([rainy, rainy], [rainy, clear], [clear, rainy, clear])
    hops = (RADIO | {"segments": segments, "wet_antenna": 2} for segments in paths)
    assert [run("link", 38, link=hop).table.wet_antenna_db[0] for hop in hops] == [2, 1, 0]


def test_a_wet_antenna_costs_an_availability_its_db(tmp_path):
    hop = {"length_km": 4, "margin_db": [22, 20], "wet_antenna": ["none", {"db": 2}]}
    result = run("availability", 23, link=hop, climate={"r001_mm_h": 40}, exceedance_pct=0.1)
    up = result.table.set_index(["wet_antenna", "margin_db"]).availability_pct
    assert up["own figure", 22] == approx(up["none", 20])
    again = rainfade.run(result.save(tmp_path, plots=False) / "scenario.yaml")
    pd.testing.assert_frame_equal(again.table, result.table)


def test_a_gauge_has_the_band_wet_antennas_and_the_standard():
    rain = pd.Series([0, 10, np.nan, 30], pd.date_range("2024-05-01", periods=4, freq="min"))
    keys = {"rain": {"dsd": "itu-p838", "spread": True}, "link": HOP | {"wet_antenna": "schleiss"}}
    result = run("measured", 18, measured=rain, **keys)
    table = result.table
    assert table.rain_db.tolist() == approx(
        0.07078 * rain.to_numpy() ** 1.0818, rel=1e-3, nan_ok=True
    )
    assert table.wet_antenna_db.tolist() == approx([0, 2.2, np.nan, 2.2], nan_ok=True)
    assert table.margin_low_db[3] < table.margin_high_db[3]
    assert "10th to 90th percentile" in str(result)
