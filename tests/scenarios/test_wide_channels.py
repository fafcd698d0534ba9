"""Kind link across a wide channel, and the warnings of the kinds that judge one at its centre."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rainfade
from propagation.link import band_capacity
from propagation.link.wideband import Unevenness, most_gas_change, to_nearest_line_ghz
from scenarios.kinds import wideband

RADIOS = {"tx_power_dbm": 10, "tx_gain_dbi": 55, "rx_gain_dbi": 55, "noise_figure_db": 10}
LINE_183 = {
    "kind": "link",
    "frequency_ghz": 170,
    "temperature_c": 25,
    "gas": {"vapour_g_m3": 16.19},
    "link": RADIOS | {"length_km": 2, "bandwidth_mhz": 40_000, "required_snr_db": 5},
}


def changed(scenario, link=None, **keys):
    """A key that is None is left out."""
    link = {k: v for k, v in (scenario["link"] | (link or {})).items() if v is not None}
    return {k: v for k, v in (scenario | keys | {"link": link}).items() if v is not None}


def row_of(scenario):
    return rainfade.run(scenario).table.iloc[0]


DISHES = {"tx_gain_dbi": None, "rx_gain_dbi": None, "tx_diameter_m": 0.4, "rx_diameter_m": 0.4}
RAIN = {"rate_mm_h": 3, "dsd": "marshall-palmer"}
SEGMENTS = [
    {"length_km": 0.4, "rain": RAIN},
    {"length_km": 0.5, "cloud": {"water_g_m3": 0.2}, "gas": {"pressure_hpa": 700}},
]
SPACE = changed(
    LINE_183,
    {"length_km": None, "altitude_km": 500, "tx_power_dbm": 45, "noise_figure_db": 1}
    | {"bandwidth_mhz": 6000, "direction": "downlink"},
    frequency_ghz=26.5,
    elevation_deg=40,
    climate={"rain_height_km": 3},
    rain=RAIN,
)
WIDE = {
    "clear": LINE_183,
    "dishes": changed(LINE_183, DISHES),
    "on a line": changed(LINE_183, {"length_km": 0.5, "bandwidth_mhz": 20_000}, frequency_ghz=325),
    "rain": changed(LINE_183, {"wet_antenna": "leijnse"}, rain=RAIN, snow={"rate_mm_h": 0.2}),
    "segments": changed(LINE_183, {"segments": SEGMENTS}),
    "interference": changed(LINE_183, {"carrier_to_interference_db": 15}, rain=RAIN),
    "downlink": SPACE,
    "downlink with interference": changed(SPACE, {"carrier_to_interference_db": 40}),
    "uplink": changed(SPACE, {"direction": "uplink", "power_control_db": 6}),
    "drone": changed(SPACE, {"altitude_km": 1, "tx_power_dbm": -20}),
}


def test_capacity_has_its_closed_form():
    """For SNR = a x on 0 < x < 1, the mean of ln(1 + SNR) is (1 + 1/a) ln(1 + a) - 1."""
    a = np.array([[0.1], [30]])
    found = band_capacity(1000, 10 * np.log10(a * np.linspace(1e-12, 1, 4001)))
    bits = ((1 + 1 / a) * np.log1p(a) - 1).ravel() / np.log(2)
    assert_allclose(found.capacity_mbps, 1000 * bits, rtol=1e-5)
    assert_allclose(found.effective_snr_db, 10 * np.log10(2**bits - 1), atol=1e-4)


@pytest.mark.parametrize("snr_db", [-5000, -30, 0, 45])
def test_a_flat_channel_has_its_own_snr(snr_db):
    assert_allclose(band_capacity(10, [snr_db] * 5)[1:], (snr_db, 0), atol=1e-9)


def test_one_frequency_is_no_band():
    with pytest.raises(ValueError, match="two frequencies"):
        band_capacity(10, 3.0)


def assert_matches(row, capacity_mbps, effective_snr_db, ripple_db):
    assert row.capacity_mbps == pytest.approx(capacity_mbps, rel=0.005)
    assert row.effective_snr_db == pytest.approx(effective_snr_db, abs=0.05)
    assert row.ripple_db == pytest.approx(ripple_db, rel=0.02)
    assert row.margin_db == pytest.approx(effective_snr_db - 5, abs=0.05)


def test_the_band_that_holds_the_183_ghz_line():
    """By a separate integration of P.676 on 4,001 frequencies."""
    assert_matches(row := row_of(LINE_183), 237_935, 17.835, 110.051)
    assert row.snr_db == pytest.approx(24.23, abs=0.01)
    assert row.wideband_penalty_db == pytest.approx(24.23 - 17.835, abs=0.05)


def test_every_reference_band(outside):
    for _, case in pd.read_csv(outside("wideband/bands.csv"), comment="#").iterrows():
        scenario = {"kind": "link"}
        for key, value in case["frequency_ghz":"link.required_snr_db"].dropna().items():
            section, _, name = key.rpartition(".")
            (scenario.setdefault(section, {}) if section else scenario)[name] = value
        if "rain" in scenario:
            scenario["rain"]["dsd"] = "marshall-palmer"
        row = row_of(scenario)
        assert row.snr_db == pytest.approx(case.snr_db, abs=0.05), case.case
        assert_matches(row, case.capacity_mbps, case.effective_snr_db, case.ripple_db)


@pytest.mark.parametrize("name", [name for name in WIDE if name not in ("uplink", "interference")])
def test_it_is_the_integral_of_narrow_budgets_across_the_band(name):
    """Each narrow budget has the same power in each hertz, so it has the SNR at its frequency."""
    scenario = WIDE[name]
    link, row = scenario["link"], row_of(scenario)
    frequency_ghz = scenario["frequency_ghz"] + link["bandwidth_mhz"] / 2000 * np.linspace(
        -1, 1, 129
    )
    thin = {"bandwidth_mhz": link["bandwidth_mhz"] / 1e6, "tx_power_dbm": link["tx_power_dbm"] - 60}
    snr_db = rainfade.run(changed(scenario, thin, frequency_ghz=list(frequency_ghz))).table.snr_db
    bits = np.trapezoid(np.log2(1 + 10 ** (snr_db / 10)), dx=1 / 128)
    assert row.capacity_mbps == pytest.approx(link["bandwidth_mhz"] * bits, rel=1e-3)
    assert row.ripple_db == pytest.approx(np.ptp(snr_db), rel=0.02)
    assert row.margin_db == pytest.approx(10 * np.log10(2**bits - 1) - 5, abs=0.01)


def test_power_control_raises_the_whole_band_alike():
    row = row_of(WIDE["uplink"])
    louder = {"power_control_db": None, "tx_power_dbm": 45 + row.power_boost_db}
    assert row.power_boost_db > 1
    assert row.margin_db == pytest.approx(row_of(changed(WIDE["uplink"], louder)).margin_db)


def test_interference_from_elsewhere_is_more_noise_at_every_frequency():
    row = row_of(WIDE["interference"])
    rise_db = row.thermal_cn0_db_hz - row.cn0_db_hz
    weaker = {"carrier_to_interference_db": None, "tx_power_dbm": 10 - rise_db}
    assert row.margin_db == pytest.approx(row_of(changed(WIDE["interference"], weaker)).margin_db)


# At 20 m this one is narrow, and only at its limits is it wide.
SHORT = changed(
    LINE_183, {"length_km": 0.02, "bandwidth_mhz": 5000, "rx_gain_dbi": None, "rx_diameter_m": 0.3}
)


@pytest.mark.parametrize("scenario", [*WIDE.values(), SHORT], ids=[*WIDE, "short"])
def test_the_margin_is_0_at_each_limit(scenario):
    row, link = row_of(scenario), scenario["link"]
    if "segments" in link:
        times = row.max_length_km / row.length_km
        longer = [each | {"length_km": times * each["length_km"]} for each in SEGMENTS]
        wetter = [SEGMENTS[0] | {"rain": RAIN | {"rate_mm_h": row.max_rain_rate_mm_h}}, SEGMENTS[1]]
        at_limits = [
            changed(scenario, {"segments": longer, "length_km": row.max_length_km}),
            changed(scenario, {"segments": wetter}),
        ]
    else:
        at_limits = [changed(scenario, {"length_km": row.max_length_km})]
        if scenario is WIDE["interference"]:  # It keeps its power on the longer path.
            longer = row_of(at_limits[0])
            fall_db = sum(longer[name] - row[name] for name in ("free_space_db", "gas_db"))
            at_limits = [changed(at_limits[0], {"carrier_to_interference_db": 15 - fall_db})]
        if "altitude_km" in link:
            farther = {"altitude_km": None, "slant_range_km": row.max_length_km}
            at_limits = [changed(scenario, farther)] * (link["altitude_km"] > 100)
        if scenario is not SHORT:
            rain = scenario.get("rain", {}) | {"rate_mm_h": row.max_rain_rate_mm_h}
            at_limits.append(changed(scenario, rain=rain))
    for each in at_limits:
        assert row_of(each).margin_db == pytest.approx(0, abs=0.003)


def test_a_link_that_closes_only_at_its_centre_fails():
    row = row_of(changed(LINE_183, {"required_snr_db": 20}))
    assert (row.verdict, row.status) == ("fail", "fails in clear air")
    assert row.snr_db > 20 and row.max_length_km < 2 and np.isnan(row.max_rain_rate_mm_h)


def test_the_clear_air_margin_and_the_worse_cases_are_across_the_band():
    wet = changed(LINE_183, rain={"rate_mm_h": 2}, gas=None)
    row, worse = row_of(wet), {"relative_humidity_pct": 95}
    assert row.clear_air_margin_db == pytest.approx(row_of(changed(wet, rain=None)).margin_db)
    worst = changed(
        wet, {"wet_antenna": "leijnse"}, gas=worse, rain={"rate_mm_h": 2, "percentile": 90}
    )
    assert row.worst_case_margin_db == pytest.approx(row_of(worst).margin_db)
    spread = row_of(changed(wet, rain={"rate_mm_h": 2, "spread": True}))
    assert spread.margin_low_db == pytest.approx(row_of(changed(wet, rain=worst["rain"])).margin_db)


def test_the_modulation_follows_the_effective_snr():
    steps = [
        {"name": name, "required_snr_db": snr_db, "bit_rate_mbps": rate}
        for name, snr_db, rate in (("QPSK", 10, 6e4), ("16-QAM", 17, 12e4), ("64-QAM", 23, 18e4))
    ]
    row = row_of(changed(LINE_183, {"required_snr_db": None, "modulations": steps}))
    assert row.modulation == "16-QAM"
    assert row.in_use_margin_db == pytest.approx(17.835 - 17, abs=0.05)


def test_the_printed_budget_and_the_waterfall_sum_to_the_margin():
    result = rainfade.run(LINE_183)
    lines = dict(result._summary.displays[-1].rows)
    names = ("Received power (dBm)", "Receiver threshold (dBm)", "Wideband penalty (dB)")
    received, threshold, penalty = (float(lines[name]) for name in names)
    assert received - threshold - penalty == pytest.approx(12.835, abs=0.05)
    chart = result._charts()[0]
    end_dbm = chart.start_dbm + sum(db for _, db in (*chart.steps, chart.equivalent))
    assert end_dbm - chart.needed_dbm == pytest.approx(result.table.margin_db[0])


RESULTS = ["margin_db", "capacity_mbps", "ripple_db", "max_length_km", "max_rain_rate_mm_h"]


def test_no_row_of_a_sweep_or_of_cases_depends_on_the_others(monkeypatch):
    monkeypatch.setattr(wideband, "_MOST_POINTS", 300)  # So that it takes several boxes.
    link = {"bandwidth_mhz": [10, 3000, 40_000], "length_km": [0.3, 1]}
    swept = rainfade.run(changed(WIDE["rain"], link, frequency_ghz=[140, 170])).table
    keys = ["frequency_ghz", "bandwidth_mhz", "length_km"]
    plain = changed(WIDE["rain"], dict.fromkeys(link), frequency_ghz=None)
    as_cases = rainfade.run(plain | {"cases": swept[keys]}).table
    assert_allclose(as_cases[RESULTS], swept[RESULTS], rtol=1e-6)
    for _, row in swept.iloc[[0, 3, 4, 11]].iterrows():
        alone = changed(plain, dict(row[keys[1:]]), frequency_ghz=row.frequency_ghz)
        assert_allclose(list(row_of(alone)[RESULTS]), list(row[RESULTS]), rtol=1e-6)


def test_each_carrier_has_its_own_band():
    carriers = [{"name": "low", "frequency_ghz": 140}, {"name": "high", "frequency_ghz": 170}]
    table = rainfade.run(changed(LINE_183, frequency_ghz=None, carriers=carriers)).table
    assert table.ripple_db[0] < 10
    assert table.margin_db[1] == pytest.approx(row_of(LINE_183).margin_db)


def test_a_narrow_channel_is_judged_at_its_centre_with_no_more_physics(monkeypatch):
    monkeypatch.setattr(wideband, "BandBudget", None)
    link = {"bandwidth_mhz": 28, "length_km": [1, 2], "tx_power_dbm": -20}
    result = rainfade.run(changed(LINE_183, link, frequency_ghz=[38, 80], rain=RAIN))
    table = result.table
    assert_array_equal(table.effective_snr_db, table.snr_db)
    assert_array_equal(table.margin_db, table.rx_power_dbm - table.sensitivity_dbm)
    assert not table.ripple_db.any() and "ffective" not in str(result)


def thin_bands(name, link):
    """150 channels, from 0.01 to 2 % wide. A third of them lie among oxygen's lines."""
    random = np.random.default_rng(25)
    frequency_ghz = np.exp(random.uniform(np.log(3), np.log(500), 150))
    frequency_ghz[:50] = random.uniform(45, 125, 50)
    share = np.exp(random.uniform(np.log(1e-4), np.log(2e-2), 150))
    cases = pd.DataFrame(
        {"frequency_ghz": frequency_ghz, "bandwidth_mhz": 1e3 * share * frequency_ghz}
    )
    link = {"bandwidth_mhz": None} | link
    return changed(WIDE[name], link, frequency_ghz=None, snow=None, cases=cases)


def suspect_every_row(monkeypatch):
    def no_bound(_, gas_db, weather_db):
        return Unevenness(np.inf + gas_db + weather_db, np.zeros(()))

    monkeypatch.setattr(wideband.Wideband, "_bound", no_bound)


@pytest.mark.parametrize("name", ["rain", "downlink"])
def test_the_bound_clears_no_channel_that_the_edges_would_call_wide(name, monkeypatch):
    monkeypatch.setattr("propagation.link.wideband.MOST_STEPS", 2)  # Only the sieves are on trial.
    scenario = thin_bands(name, {"required_snr_db": None, "wet_antenna": "none"})
    ripple_db = rainfade.run(scenario).table.ripple_db
    suspect_every_row(monkeypatch)
    assert_allclose(rainfade.run(scenario).table.ripple_db, ripple_db, rtol=1e-4)
    assert 0.1 < (ripple_db > 0).mean() < 0.9


@pytest.mark.parametrize(("model", "top_ghz"), [("itu-p676", 950), ("hitran", 2800)])
@pytest.mark.parametrize("air", [(1013, 40, 40), (1013, -30, 0), (500, -20, 0.6), (10, -50, 1e-3)])
def test_gas_changes_across_a_band_by_less_than_its_bound(model, top_ghz, air):
    """In thin air, hitran's line at 321.2 GHz is 0.6 GHz from where it is at sea level."""
    random, (pressure_hpa, temperature_c, vapour_g_m3) = np.random.default_rng(3), air
    centre_ghz = np.append(np.geomspace(1.2, top_ghz, 2000), np.linspace(320, 322, 50))
    half_ghz = centre_ghz * 10 ** random.uniform(-5, -1.5, centre_ghz.size)
    low, middle, high = rainfade.gas_attenuation(
        centre_ghz + np.outer([-1, 0, 1], half_ghz),
        temperature_c,
        pressure_hpa=pressure_hpa,
        vapour_g_m3=vapour_g_m3,
        model=model,
    ).total_db_km
    to_line_ghz = to_nearest_line_ghz(centre_ghz, np.asarray(model == "hitran"))
    bound = most_gas_change(centre_ghz, half_ghz, to_line_ghz, pressure_hpa / 1500)
    change = np.maximum(abs(low - middle), abs(high - middle)) / middle
    assert 0.4 < (change / bound)[to_line_ghz > half_ghz].max() < 1


@pytest.mark.parametrize("snr_db", [-30, 0, 10, 25])
def test_a_slight_unevenness_costs_under_a_hundredth_of_a_db(snr_db):
    """Against the integral of each parabola through the centre and the edges."""
    tilt_db, bow_db = np.meshgrid(np.linspace(0, 4, 81), np.linspace(-0.04, 0.04, 33))
    x = np.linspace(-1, 1, 201)
    across_db = snr_db + tilt_db[..., None] * x + bow_db[..., None] * x**2
    penalty_db = np.abs(snr_db - band_capacity(1, across_db).effective_snr_db)
    uneven = Unevenness(tilt_db + abs(bow_db), abs(bow_db))
    cleared = ~uneven.moves_margin(snr_db) & (uneven.edge_db > 0.1)
    assert 0.005 < penalty_db[cleared].max() <= 0.01


def test_the_limits_and_the_worse_cases_lose_little_by_their_sieve(monkeypatch):
    monkeypatch.setattr("propagation.link.wideband.MOST_STEPS", 32)
    scenario = thin_bands("rain", {"required_snr_db": 12, "wet_antenna": None})
    quick = rainfade.run(scenario).table
    suspect_every_row(monkeypatch)
    monkeypatch.setattr(Unevenness, "moves_margin", lambda self, snr_db: self.edge_db > 0.1)
    whole = rainfade.run(scenario).table
    assert (quick.max_length_km != whole.max_length_km).sum() > 10
    assert_allclose(quick.worst_case_margin_db, whole.worst_case_margin_db, atol=0.01, rtol=0)
    for limit in ("max_length_km", "max_rain_rate_mm_h"):
        assert_allclose(quick[limit], whole[limit], rtol=1e-3)


def test_one_gas_model_serves_a_band_across_1000_ghz():
    scenario = changed(LINE_183, {"length_km": 0.01}, frequency_ghz=[900, 995], gas=None)
    found, hitran = (
        rainfade.run(changed(scenario, gas=gas)).table for gas in (None, {"model": "hitran"})
    )
    assert found.capacity_mbps[1] == pytest.approx(hitran.capacity_mbps[1])
    assert found.capacity_mbps[0] != pytest.approx(hitran.capacity_mbps[0])


BY_POWER = {"required_snr_db": None, "sensitivity_dbm": -50}
CLIMATE = {"r001_mm_h": 30, "rain_probability_pct": 5}
GAUGE = pd.Series([0.0, 5.0], pd.date_range("2024-06-01", periods=2, freq="min"))


@pytest.mark.parametrize(
    ("words", "link", "keys"),
    [
        ("sensitivity_dbm is that of its centre", BY_POWER, {}),
        ("gas.db_km holds at one frequency", {}, {"gas": {"db_km": 3}}),
        ("power law holds", {}, {"rain": {"rate_mm_h": 9, "dsd": {"k": 1.6, "alpha": 0.7}}}),
        ("rain.fade_db holds", {}, {"rain": {"fade_db": 9}}),
        ("below 0 Hz", {}, {"frequency_ghz": 15}),
        ("ends at 1000 GHz", {}, {"frequency_ghz": 995, "gas": {"model": "itu-p676"}}),
        ("too narrow", {}, {"gas": {"pressure_hpa": 2, "vapour_g_m3": 0.001}}),
        ("kind availability judges", {}, {"kind": "availability", "climate": CLIMATE}),
        ("kind measured judges", {}, {"kind": "measured", "measured": GAUGE}),
        (
            "kind series judges",
            {},
            {"kind": "series", "climate": CLIMATE, "series": {"duration_h": 1}},
        ),
    ],
)
def test_what_is_not_judged_across_the_band_is_warned_of(words, link, keys):
    assert words in " ".join(rainfade.run(changed(LINE_183, link, **keys)).warnings)
    narrow = changed(LINE_183, link | {"bandwidth_mhz": 10}, **keys)
    assert words not in " ".join(rainfade.run(narrow).warnings)


def test_a_margin_from_a_sensitivity_stays_the_centres():
    row = row_of(changed(LINE_183, BY_POWER))
    assert row.margin_db == row.rx_power_dbm + 50
    assert row.capacity_mbps == pytest.approx(237_935, rel=0.005)


def test_a_typed_gas_figure_is_flat_so_only_the_spreading_tilts():
    row = row_of(changed(LINE_183, gas={"db_km": 3}))
    assert row.ripple_db == pytest.approx(20 * np.log10(190 / 150))


@pytest.mark.parametrize("kind", ["link", "availability"])
def test_two_hops_warn_of_ripple(kind):
    def warnings(bandwidth_mhz):
        hop = {"eirp_dbw": 60, "g_over_t_db_k": 20, "altitude_km": 35_786, "elevation_deg": 30}
        scenario = {
            "kind": kind,
            "uplink": hop | {"frequency_ghz": 29},
            "downlink": hop | {"frequency_ghz": 20},
            "link": {"bandwidth_mhz": bandwidth_mhz, "required_snr_db": 3},
        }
        if kind == "availability":
            scenario["climate"] = {"r001_mm_h": 30, "rain_height_km": 3, "latitude_deg": 45}
        return " ".join(rainfade.run(scenario).warnings)

    assert "a budget with two hops judges it at its centre" in warnings(3000)
    assert "ripple" not in warnings(36)
