"""Both directions and both polarisations, against plain runs of each."""

import copy

import numpy as np
import pandas as pd
import pytest

import rainfade
from scenarios.engine import check
from scenarios.errors import ScenarioError
from scenarios.kinds.availability import loss_curves

LINK = {
    "length_km": 8,
    "tx_power_dbm": 20,
    "tx_diameter_m": 0.6,
    "rx_gain_dbi": 35,
    "sensitivity_dbm": -70,
}
BACK = {"tx_gain_dbi": 35, "rx_diameter_m": 0.6, "tx_diameter_m": None, "rx_gain_dbi": None}
WEATHER = {
    "link": {"rain": {"rate_mm_h": 30, "dsd": "itu-p838"}},
    "availability": {"climate": {"r001_mm_h": 42}, "exceedance_pct": 0.01},
    "series": {
        "climate": {"r001_mm_h": 80, "rain_probability_pct": 30},
        "series": {"duration_h": 500, "step_s": 600},
    },
}
MARGIN = {"link": "margin_db", "availability": "target_spare_db"}


def hop(kind, link=(), **keys):
    base = {"kind": kind, "frequency_ghz": 18, "polarization": "vertical", **WEATHER[kind]}
    return copy.deepcopy(base | {"link": LINK | dict(link)} | keys)


def table(scenario):
    return rainfade.run(scenario).table


def assert_same(found, expected, but=()):
    for name in expected.columns.drop(list(but), errors="ignore"):
        if expected[name].dtype.kind == "f":
            np.testing.assert_allclose(found[name], expected[name], rtol=1e-9, err_msg=name)
        else:
            assert list(found[name]) == list(expected[name]), name


@pytest.mark.parametrize("kind", MARGIN)
def test_the_worse_direction_gives_its_whole_row(kind):
    back = {"frequency_ghz": 19.01, "polarization": "H", "sensitivity_dbm": -68}
    both = table(hop(kind, {"reverse": back}))
    alone = table(hop(kind, BACK | {"sensitivity_dbm": -68}, frequency_ghz=19.01, polarization="H"))
    assert_same(both, alone)
    assert both.deciding_direction[0] == "reverse"
    assert both[f"forward_{MARGIN[kind]}"][0] == table(hop(kind))[MARGIN[kind]][0]
    assert both[f"reverse_{MARGIN[kind]}"][0] == alone[MARGIN[kind]][0]
    assert (both.forward_frequency_ghz[0], both.reverse_frequency_ghz[0]) == (18, 19.01)


@pytest.mark.parametrize("kind", MARGIN)
def test_a_path_is_reciprocal(kind):
    ends = {"tx_latitude_deg": 50, "tx_longitude_deg": 7, "rx_latitude_deg": 50.1}
    ends |= {"rx_longitude_deg": 7.1, "length_km": None, "tx_height_m": 60, "rx_height_m": 25}
    both = table(hop(kind, ends | {"reverse": {}}))
    assert both.deciding_direction[0] == "forward"
    assert_same(both, table(hop(kind, ends)))
    name = MARGIN[kind]
    assert both[f"reverse_{name}"][0] == pytest.approx(both[name][0], abs=1e-9)
    weaker = table(hop(kind, ends | {"reverse": {"tx_power_dbm": 17}})).iloc[0]
    assert weaker[name] == pytest.approx(both[name][0] - 3)
    assert (weaker.tx_latitude_deg, weaker.tx_height_m, weaker.tx_gain_dbi) == (50.1, 25, 35)


def test_each_swept_direction_has_a_column_and_each_row_decides():
    swept = {"tx_power_dbm": [10, 20], "reverse": {"tx_power_dbm": [5, 15, 25]}}
    found = table(hop("link", swept))
    assert list(found.forward_tx_power_dbm) == [10, 10, 10, 20, 20, 20]
    assert list(found.reverse_tx_power_dbm) == [5, 15, 25] * 2
    assert list(found.tx_power_dbm) == [5, 10, 10, 5, 15, 20]
    assert_same(found, table(hop("link", {"tx_power_dbm": [5, 10, 10, 5, 15, 20]})), BACK)


def test_a_limit_is_the_least_of_both_whichever_decides():
    """In drizzle the weak way there is the worse, but the way back fades faster."""
    drizzle = {"rain": {"rate_mm_h": 0.5, "dsd": "itu-p838"}}
    both = table(hop("link", {"reverse": {"frequency_ghz": 23, "tx_power_dbm": 24}}, **drizzle))
    back = table(hop("link", BACK | {"tx_power_dbm": 24}, frequency_ghz=23, **drizzle))
    there = table(hop("link", **drizzle))
    assert both.deciding_direction[0] == "forward"
    assert both.max_rain_rate_mm_h[0] == back.max_rain_rate_mm_h[0] < there.max_rain_rate_mm_h[0]


def test_a_conditional_direction_is_worse_than_one_that_passes_with_less_margin():
    link = {"tx_power_dbm": 25, "length_km": 3, "reverse": {"frequency_ghz": 60}}
    wet = {"rain": {"rate_mm_h": 25}, "frequency_ghz": 6}
    there = table(hop("link", link, **wet)).iloc[0]
    link["losses_db"] = there.forward_margin_db - 2
    link["reverse"]["losses_db"] = 0
    link["reverse"]["tx_power_dbm"] = 25 - there.reverse_margin_db + 3
    row = table(hop("link", link | {"wet_antenna": "none"}, **wet)).iloc[0]
    assert (row.forward_verdict, row.reverse_verdict) == ("pass", "conditional")
    assert (row.verdict, row.margin_db) == ("conditional", pytest.approx(3))
    assert row.worst_case_margin_db < 0


@pytest.mark.parametrize("name", ["XPIC", "H+V", "v+h"])
@pytest.mark.parametrize("kind", WEATHER)
def test_two_polarisations_are_as_good_as_the_horizontal(kind, name):
    both = table(hop(kind, polarization=name))
    assert_same(both, table(hop(kind, polarization="horizontal")), but=["polarization"])
    assert set(both.deciding_polarization) == {"horizontal"}


def test_drops_on_their_side_make_the_vertical_the_worse():
    rain = {"rate_mm_h": [5, 50], "dsd": "marshall-palmer", "canting_mean_deg": 90}
    base = {"kind": "attenuation", "frequency_ghz": 10, "scattering": "spheroid", "rain": rain}
    both, vertical = (rainfade.run(base | {"polarization": name}) for name in ("xpic", "V"))
    assert set(both.table.deciding_polarization) == {"vertical"}
    for stem in ("table", "power_law"):
        assert_same(both.tables[stem], vertical.tables[stem], but=["polarization"])


def test_a_series_is_down_when_either_direction_is():
    both = table(hop("series", {"reverse": {"frequency_ghz": 23, "tx_power_dbm": 24}}))
    there = table(hop("series"))
    back = table(hop("series", BACK | {"tx_power_dbm": 24}, frequency_ghz=23))
    np.testing.assert_allclose(both.margin_db, np.minimum(there.margin_db, back.margin_db))
    assert set(both.deciding_direction) == {"forward", "reverse"}
    assert list(both.rain_db) == list(there.rain_db)


def test_a_gauge_counts_the_outages_of_either_direction(tmp_path):
    rates = [0, 20, 40, 60, 90, 0]
    times = pd.date_range("2024-06-01", periods=6, freq="min")
    pd.DataFrame({"time": times, "rain_rate_mm_h": rates}).to_csv(tmp_path / "g.csv", index=False)
    keys = {
        "kind": "measured",
        "measured": {"file": str(tmp_path / "g.csv")},
        "polarization": "xpic",
    }
    base = keys | {"rain": {"dsd": "itu-p838"}, "frequency_ghz": 18}
    both = rainfade.run(base | {"link": LINK | {"reverse": {"frequency_ghz": 23}}})
    back = rainfade.run(base | {"link": LINK | BACK, "frequency_ghz": 23})
    assert len(both.tables["outages"]) == 1
    assert_same(both.tables["outages"], back.tables["outages"], but=["frequency_ghz"])
    assert both.save(tmp_path / "out").is_dir()


def test_a_sheet_keeps_a_row_for_each_hop_with_or_without_a_way_back():
    cases = [
        {"name": "A", "Tx power (dBm)": 20, "reverse tx power (dBm)": 14},
        {"name": "B", "Tx power (dBm)": 12, "reverse tx power (dBm)": 14},
        {"name": "C", "Tx power (dBm)": 20},
    ]
    result = rainfade.run(hop("availability", cases=cases))
    found = result.table
    assert list(found.tx_power_dbm) == [14, 12, 20]
    assert list(found.deciding_direction[:2]) == ["reverse", "forward"]
    plain = rainfade.run(hop("availability", {"tx_power_dbm": [14, 12, 20]}))
    np.testing.assert_allclose(found.target_spare_db, plain.table.target_spare_db)
    curves = [loss_curves(each._run).table.faded_margin_db for each in (result, plain)]
    np.testing.assert_allclose(*curves)


def test_the_way_back_from_a_satellite_is_an_uplink_with_radios_of_its_own():
    site = {"latitude_deg": 45, "r001_mm_h": 40, "rain_height_km": 3}
    path = {"altitude_km": 35786, "bandwidth_mhz": 36, "required_snr_db": 5}
    down, up = {"eirp_dbw": 55, "g_over_t_db_k": 20}, {"eirp_dbw": 62, "g_over_t_db_k": 12}
    base = {"kind": "availability", "frequency_ghz": 20, "elevation_deg": 35, "climate": site}
    both = table(base | {"link": path | down | {"reverse": up | {"frequency_ghz": 30}}})
    alone = table(base | {"frequency_ghz": 30, "link": path | up | {"direction": "uplink"}})
    assert_same(both, alone)
    assert set(both.direction) == {"uplink"}
    with pytest.raises(ScenarioError, match=r"link\.reverse\.tx_power_dbm.*missing"):
        table(base | {"link": path | down | {"reverse": {"frequency_ghz": 30}}})


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"reverse": {"required_snr_db": 9}}, r"link\.reverse\.bandwidth_mhz.*missing"),
        ({"reverse": {"length_km": 9}}, r"link\.reverse\.length_km.*unknown key"),
        (
            {"tx_power_dbm": None, "tx_diameter_m": None, "eirp_dbw": 30}
            | {"reverse": {"tx_power_dbm": 20}},
            r"link\.reverse\.rx_gain_dbi.*near end's antenna",
        ),
    ],
)
def test_an_incomplete_way_back_is_refused_by_check(link, message):
    with pytest.raises(ScenarioError, match=message):
        check(hop("link", link))


@pytest.mark.parametrize("kind", WEATHER)
def test_the_stored_scenario_runs_again(kind, tmp_path):
    back = {"reverse": {"frequency_ghz": [17, 19], "polarization": "xpic"}}
    result = rainfade.run(hop(kind, back))
    assert result._charts()
    again = rainfade.run(result.save(tmp_path, plots=False) / "scenario.yaml")
    pd.testing.assert_frame_equal(again.table, result.table)


def test_a_key_is_idle_only_if_neither_direction_uses_it():
    by_eirp = {"tx_power_dbm": None, "eirp_dbw": 30}
    assert "tx_diameter_m does nothing" in check(hop("link", by_eirp))[2][0]
    assert check(hop("link", by_eirp | {"reverse": {"tx_power_dbm": 20}}))[2] == []


def test_a_power_for_the_way_back_that_the_modulations_override_draws_a_warning():
    slow = {"name": "QPSK", "sensitivity_dbm": -80, "bit_rate_mbps": 50}
    fast = {"name": "64-QAM", "sensitivity_dbm": -70, "bit_rate_mbps": 150, "tx_power_dbm": 18}
    link = {"sensitivity_dbm": None, "reverse": {"tx_power_dbm": 10}}
    (some,) = check(hop("link", link | {"modulations": [slow, fast]}))[2]
    assert "a power of their own (64-QAM)" in some
    (every,) = check(hop("link", link | {"modulations": [fast], "tx_power_dbm": None}))[2]
    assert every.startswith("link.reverse.tx_power_dbm does nothing")


def test_carriers_that_share_the_frequency_of_the_way_back_draw_a_warning():
    carriers = [{"name": "K"}, {"name": "E", "frequency_ghz": 80}]
    (warning,) = check(hop("link", {"reverse": {"frequency_ghz": 19}}, carriers=carriers))[2]
    assert "19 GHz where the way there is at 80 GHz" in warning


def test_the_answer_names_the_deciding_direction_and_gives_both_margins():
    result = rainfade.run(hop("link", {"reverse": {"frequency_ghz": 19.01}}, polarization="xpic"))
    text, row = " ".join(str(result).split()), result.table.iloc[0]
    assert "The reverse direction decides" in text
    assert f"{row.forward_margin_db:.2f} dB forward at 18 GHz" in text
    assert "the worse one decides: the horizontal" in text


def test_names_and_tilts_may_be_mixed_in_the_two_directions():
    mixed = hop("link", {"reverse": {"polarization": [80, 90]}}, polarization=["xpic", "V", 30])
    result = rainfade.run(mixed)
    assert list(result.table.polarization) == ["xpic", "xpic", "80", "vertical", "30", "30"]
    assert "forward in 5 and reverse in 1 of 6 rows" in " ".join(str(result).split())
