"""Scenarios with an uplink and a downlink."""

import copy
import importlib.util

import numpy as np
import pandas as pd
import pytest
import yaml

import rainfade
from scenarios.engine import check
from scenarios.quantities import known
from scenarios.schema.hop import HOPS, Hop
from scenarios.schema.section import Block

BUDGET = {
    "kind": "link",
    "gas": "none",
    "link": {"slant_range_km": 38000, "symbol_rate_mbaud": 20, "required_snr_db": 6},
    "uplink": {"frequency_ghz": 14.2, "eirp_dbw": 66, "g_over_t_db_k": 4},
    "downlink": {
        "frequency_ghz": 11.7,
        "eirp_dbw": 47,
        "rx_gain_dbi": 41,
        "system_temperature_k": 140,
    },
}
needs_maps = pytest.mark.skipif(not importlib.util.find_spec("itur"), reason="needs the maps extra")


@pytest.fixture(scope="module")
def year(root):
    data = yaml.safe_load((root / "configs/bent-pipe.yaml").read_text(encoding="utf-8"))
    return data | {"exceedance_pct": 0.1}


def changed(base, changes):
    """None takes a key out."""
    data = copy.deepcopy(base)
    for dotted, value in changes.items():
        *parents, last = dotted.split(".")
        node = data
        for name in parents:
            node = node.setdefault(name, {})
        node[last] = value
    return data


def run(base, changes=()):
    return rainfade.run(changed(base, dict(changes)))


def row(base, changes=()):
    return run(base, changes).table.iloc[0]


def alone(base, hop):
    """One hop as a scenario of its own, put together by hand."""
    own = dict(base[hop])
    names = ("frequency_ghz", "elevation_deg", "climate", "rain")
    top = {name: own.pop(name) for name in names if name in own}
    shared = {k: v for k, v in base["link"].items() if k != "carrier_to_interference_db"}
    rest = {k: v for k, v in base.items() if k not in (*HOPS, "transponder")}
    return rest | top | {"link": shared | own | {"direction": hop}}


def test_a_budget_filed_with_the_fcc_is_typed_as_it_stands():
    """Carrier 346KG7W in Schedule S of FCC filing SAT-LOI-20081223-00238."""
    found = row(
        {
            "kind": "link",
            "gas": "none",
            "link": {"bandwidth_mhz": "364.0 kHz", "required_snr_db": 6.0},
            "uplink": {"frequency_ghz": 5.97, "eirp_dbw": 46.1, "free_space_loss_db": 199.7},
            "downlink": {"frequency_ghz": 3.75, "eirp_dbw": 11.4, "free_space_loss_db": 196.1},
        },
        {"uplink.g_over_t_db_k": -3.0, "downlink.g_over_t_db_k": 22.5}
        | {f"{hop}.carrier_to_interference_db": 14.1 for hop in HOPS},
    )
    published = {
        "uplink_snr_db": 16.4,
        "uplink_snir_db": 12.1,
        "downlink_snr_db": 10.8,
        "downlink_snir_db": 9.2,
        "snr_db": 7.4,
        "margin_db": 1.4,
    }
    assert found[list(published)].to_dict() == pytest.approx(published, abs=0.1)


def test_the_emwin_budget(outside):
    found = rainfade.run(outside("satellite/budgets/emwin-n.yaml")).table.iloc[0]
    columns = ["uplink_cn0_db_hz", "downlink_cn0_db_hz", "cn0_db_hz", "eb_n0_db", "margin_db"]
    assert found[columns].tolist() == pytest.approx([69.1, 53.2, 53.1, 13.3, 7.7], abs=0.1)


@pytest.fixture(scope="module")
def invented(outside):
    def table(name):
        return pd.read_csv(outside(f"satellite/end_to_end_{name}.csv"), comment="#")

    return yaml.safe_load(outside("satellite/end_to_end.yaml").read_text(encoding="utf-8")), table


@pytest.mark.parametrize("interference", ["yes", "no"])
def test_the_reference_ratios(invented, interference):
    base, wanted = invented[0], invented[1]("snr").query("interference == @interference")
    keys = {
        "transponder": "transponder",
        "power_control_db": "uplink.power_control_db",
        "uplink_fade_db": "uplink.rain.fade_db",
        "downlink_fade_db": "downlink.rain.fade_db",
    }
    changes = {"kind": "link", "uplink.climate": None, "downlink.climate": None}
    for section in ("link", *HOPS) if interference == "no" else ():
        changes[f"{section}.carrier_to_interference_db"] = None
    cases = wanted[list(keys)].rename(columns=keys).reset_index(drop=True)
    found = rainfade.run(changed(base, changes) | {"cases": cases}).table
    for column in ("uplink_snr_db", "downlink_snr_db", "snr_db", "margin_db"):
        assert found[column].tolist() == pytest.approx(wanted[f"out_{column}"].tolist(), abs=0.01)


def test_the_reference_outages(invented):
    base, wanted = invented[0], invented[1]("outage")
    keys = {"modulation": "link.modulation", "power_control_db": "uplink.power_control_db"}
    cases = wanted[["transponder", *keys]].rename(columns=keys)
    found = rainfade.run(base | {"cases": cases}).table
    assert found.margin_db.tolist() == pytest.approx(wanted.out_clear_margin_db.tolist(), abs=0.01)
    for ours, theirs in (
        ("uplink_", "uplink_alone"),
        ("downlink_", "downlink_alone"),
        ("", "outage"),
    ):
        outages_pct = (100 - found[f"{ours}availability_pct"]).tolist()
        assert outages_pct == pytest.approx(wanted[f"out_{theirs}_pct"].tolist(), rel=0.005)


def test_each_regenerative_hop_is_a_link_of_its_own(year):
    base = changed(year, {"transponder": "regenerative", "link.carrier_to_interference_db": None})
    both, own = row(base), {hop: row(alone(base, hop)) for hop in HOPS}
    for hop, found in own.items():
        for column in ("margin_db", "availability_pct", "total_db"):
            assert both[f"{hop}_{column}"] == pytest.approx(found[column], abs=1e-6)
    product = own["uplink"].availability_pct * own["downlink"].availability_pct / 100
    assert 100 - both.availability_pct == pytest.approx(100 - product, rel=1e-3)


def test_a_regenerative_hop_may_have_its_own_modem():
    own = {
        "uplink.required_eb_n0_db": 14,
        "uplink.bit_rate_mbps": 30,
        "transponder": "regenerative",
    }
    found = row(BUDGET, own)
    assert found.uplink_margin_db == pytest.approx(found.uplink_cn0_db_hz - 74.771 - 14, abs=1e-3)
    assert found.downlink_margin_db == pytest.approx(found.downlink_snr_db - 6)
    assert found.uplink_snr_db > found.downlink_snr_db
    assert (found.limiting_hop, found.margin_db) == ("uplink", found.uplink_margin_db)


def test_the_budget_has_a_column_for_each_hop_that_adds_up_and_names_the_limit():
    result = run(BUDGET, {"uplink.rain.fade_db": 5, "uplink.power_control_db": 2})
    budget = result._summary.displays[-1]
    assert budget.header == ["Item", "Uplink", "Downlink", "End to end"]
    lines = {words: cells for words, *cells in budget.rows}
    assert lines["Uplink fade passed on (dB)"][1] == "-3.00"
    assert lines["Limits the link"][:2] == ["no", "yes"]
    words = list(lines)
    steps = words[words.index("EIRP (dBW)") : words.index("Received power (dBm)")]
    for column in (0, 1):
        total_dbw = sum(float(lines[s][column]) for s in steps if lines[s][column][-1].isdigit())
        assert total_dbw + 30 == pytest.approx(
            float(lines["Received power (dBm)"][column]), abs=0.03
        )
    assert "The downlink limits the link" in str(result)


def test_with_no_threshold_there_is_a_ratio_and_no_verdict(year):
    budget = run(BUDGET, {"link.required_snr_db": None, "link.symbol_rate_mbaud": None})
    gone = ("link.modulation", "link.implementation_loss_db", "target_availability_pct")
    for result in (budget, run(year, dict.fromkeys(gone))):
        assert "cn0_db_hz" in result.table
        assert not {"margin_db", "verdict"} & set(result.table)
        assert "There is no threshold" in str(result)
        assert result.figures


def test_a_key_swept_on_each_hop_and_on_both_has_three_columns():
    sweeps = {"uplink.eirp_dbw": [60, 66], "downlink.eirp_dbw": [44, 47], "link.losses_db": [0, 1]}
    sweeps |= {"uplink.rain.fade_db": [0, 3], "downlink.rain.fade_db": [0, 2]}
    table = run(BUDGET, sweeps | {"transponder": ["fixed-gain", "regenerative"]}).table
    names = [key.replace("link.losses", "losses").replace(".", "_") for key in sweeps]
    assert len(table.drop_duplicates([*names, "transponder"])) == 64
    assert [column for column in table if known(column) is None] == []
    one = table.iloc[37]
    typed = {key: one[name] for key, name in zip(sweeps, names, strict=True)}
    assert row(BUDGET, typed | {"transponder": one.transponder}).margin_db == pytest.approx(
        one.margin_db
    )


def test_cases_name_a_hops_keys_in_their_headings(year, write):
    sheet = write(
        "sites.csv",
        """\
        name,Downlink R0.01 (mm/h),Downlink elevation,Uplink power control,transponder,Uplink G/T
        North,20,22,6,fixed-gain,12
        South,60,45,0,level-controlled,13
        """,
    )
    result = run(year, {"cases": str(sheet)})
    south = {"downlink.climate.r001_mm_h": 60, "downlink.elevation_deg": 45}
    south = row(
        year,
        south
        | {
            "uplink.g_over_t_db_k": 13,
            "uplink.power_control_db": 0,
            "transponder": "level-controlled",
        },
    )
    assert result.table.availability_pct[1] == pytest.approx(south.availability_pct, abs=1e-9)
    origins = result.assumptions.set_index("name").origin
    assert origins["downlink.climate.r001_mm_h"] == "sheet"
    assert origins["uplink.climate.r001_mm_h"] == "scenario"


def test_in_a_sheet_of_single_hops_a_transponder_is_only_a_note(write):
    sheet = write("hops.csv", "name,Transponder,eirp_dbw\nA,K12,47\n")
    table = rainfade.run(alone(BUDGET, "downlink") | {"cases": str(sheet)}).table
    assert table.Transponder.tolist() == ["K12"]


def test_each_modcod_of_dvb_s2_is_as_that_modcod_alone(year):
    adaptive = {"link.modulation": None, "link.modulations": "dvb-s2"}
    result, fixed = run(year, adaptive), row(year)
    step = result.tables["modulations"].set_index("modulation").loc["QPSK 3/4"]
    assert (step.margin_db, step.availability_pct) == pytest.approx(
        (fixed.margin_db, fixed.availability_pct), abs=1e-9
    )
    assert {"throughput", "modulation", "outage"} <= set(result.figures)
    found = row(BUDGET, {"link.required_snr_db": None, "link.modulations": "dvb-s2"})
    assert (found.modulation, 14.28 < found.snr_db < 15.69) == ("32APSK 5/6", True)


def test_a_modulation_may_have_a_target_of_its_own(year):
    slow = {"name": "slow", "required_snr_db": 2, "bit_rate_mbps": 10}
    fast = {"name": "fast", "required_snr_db": 10, "bit_rate_mbps": 50}
    steps = [slow, fast | {"target_availability_pct": 99.5}]
    result = run(year, {"link.modulation": None, "link.modulations": steps})
    fixed = {"link.modulation": None, "link.required_snr_db": 10, "target_availability_pct": 99.5}
    found = result.table.iloc[0]
    assert (found.deciding_target, found.verdict) == ("fast", "fail")
    assert found.target_spare_db == pytest.approx(row(year, fixed).target_spare_db, abs=1e-4)
    assert "fast" in str(result)
    assert result.figures


RAINY = {
    "link.slant_range_km": None,
    "link.altitude_km": 35786,
    "elevation_deg": 35,
    "climate.rain_height_km": 3,
    "rain.rate_mm_h": 8,
}


def test_the_worst_case_has_the_assumptions_of_both_hops_each_with_its_own_key():
    result = run(BUDGET, RAINY | {"link.required_snr_db": 10})
    found, keys = result.table.iloc[0], result.assumptions.set_index("name").settled_by
    assert found.verdict == "conditional"
    assert {"uplink-wet-antenna", "downlink-drop-sizes"} <= set(found.depends_on.split("; "))
    assert keys["uplink-wet-antenna"] == "uplink.wet_antenna"
    assert "(downlink.rain.percentile)" in str(result)
    worse = {
        f"{hop}.{key}": x
        for hop in HOPS
        for key, x in (("wet_antenna", "leijnse"), ("rain.percentile", 90))
    }
    stated = row(BUDGET, RAINY | worse | {"link.required_snr_db": 10})
    assert (stated.unstated, stated.margin_db) == ("", pytest.approx(found.worst_case_margin_db))


def test_a_hop_takes_what_its_rain_and_climate_leave_out():
    shared = RAINY | {"rain.dsd": "itu-p838", "uplink.rain.rate_mm_h": 20}
    found = row(BUDGET, shared | {"downlink.climate.rain_height_km": 2})
    assert (found.uplink_dsd, found.uplink_rain_rate_mm_h) == ("itu-p838", 20)
    assert found.downlink_rain_rate_mm_h == 8
    assert found.downlink_rain_path_km == pytest.approx(found.uplink_rain_path_km * 2 / 3, rel=1e-3)


def test_a_hop_at_another_latitude_takes_nothing_of_the_other_sites_climate(year):
    moved = {"climate": year["uplink"]["climate"], "uplink.climate": None}
    with pytest.raises(rainfade.ScenarioError, match=r"downlink\.climate\.r001_mm_h: is missing"):
        run(year, moved | {"downlink.climate.r001_mm_h": None})


def test_the_stored_scenario_runs_again_to_the_same_table(tmp_path):
    first = run(BUDGET, RAINY | {"uplink.rain": "none", "link.losses_db": [1, 2]})
    again = rainfade.run(first.save(tmp_path, plots=False) / "scenario.yaml")
    assert (first.table.uplink_rain_db == 0).all()
    pd.testing.assert_frame_equal(again.table, first.table)
    assert again.warnings == first.warnings


def test_the_origins_are_each_hops(year):
    inputs = run(year).assumptions.set_index("name")
    assert inputs.origin["link.modulation"] == inputs.origin["uplink.tx_diameter_m"] == "scenario"
    assert inputs.origin["downlink.antenna_efficiency"] == "default"
    assert inputs.value["uplink.gas.vapour_g_m3"] == "7.5"
    assert inputs.index.is_unique
    assert not [name for name in inputs.index if name.endswith("direction")]


@needs_maps
@pytest.mark.parametrize(("longitude_deg", "is_near"), [(9.5, True), (12, False)])
def test_stations_that_share_their_rain_draw_a_warning(year, longitude_deg, is_near):
    places = {"uplink.climate": {"latitude_deg": 45, "longitude_deg": 9}}
    places["downlink.climate"] = {"latitude_deg": 45, "longitude_deg": longitude_deg}
    result = run(year, places | {"gas": "none"})
    assert any("share their rain" in warning for warning in result.warnings) == is_near
    distance_km = 111.3 * np.cos(np.radians(45)) * (longitude_deg - 9)
    assert result.table.station_distance_km[0] == pytest.approx(distance_km, rel=0.005)
    assert result.assumptions.set_index("name").origin["downlink.climate.r001_mm_h"] == "map"


@needs_maps
def test_there_is_no_link_unless_both_stations_see_the_satellite():
    places = {f"{hop}.climate": {"latitude_deg": 45, "longitude_deg": 9} for hop in HOPS}
    places |= {"link.slant_range_km": None, "link.satellite_longitude_deg": 13}
    result = run(BUDGET, places | {"uplink.climate.longitude_deg": [9, -120]})
    assert result.table.verdict.tolist() == ["pass", "fail"]
    assert np.isnan(result.table.margin_db[1])
    assert "At the uplink's station the satellite is below the horizon in 1 of 2" in str(result)


def test_one_climate_for_both_stations_draws_a_warning(year):
    shared = {
        "climate": year["uplink"]["climate"],
        "uplink.climate": None,
        "downlink.climate": None,
    }
    assert any("have one climate" in warning for warning in run(year, shared).warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"downlink": None}, ["downlink: is missing", "direction: uplink"]),
        (
            {"downlink.power_control_db": 3},
            ["downlink.power_control_db", "uplink.power_control_db"],
        ),
        ({"uplink.required_snr_db": 3}, ["uplink.required_snr_db", "transponder: fixed-gain"]),
        ({"uplink.tx_power_dbm": 40}, ["uplink.tx_power_dbm", "eirp_dbw"]),
        ({"downlink.g_over_t_db_k": 25}, ["downlink.g_over_t_db_k", "downlink.rx_gain_dbi"]),
        ({"uplink.g_over_t_db_k": None}, ["uplink.g_over_t_db_k: is missing"]),
        ({"uplink.frequency_ghz": None}, ["uplink.frequency_ghz: is missing"]),
        ({"link.slant_range_km": None}, ["uplink.slant_range_km", "downlink.slant_range_km"]),
        ({"link.free_space_loss_db": 200}, ["link.free_space_loss_db: holds at one frequency"]),
        ({"link.direction": "uplink"}, ["link.direction: cannot be given with uplink and"]),
        ({"link.reverse.frequency_ghz": 12}, ["link.reverse: cannot be given with uplink and"]),
        ({"uplink.margin_db": 3}, ["uplink.margin_db: cannot be given with uplink and"]),
        ({"downlink.orbit.altitude_km": 550}, ["downlink.orbit: cannot be given with uplink and"]),
        ({"uplink.modulations": "dvb-s2"}, ["uplink.modulations", "belongs under link"]),
        ({"carriers": [{"name": "A"}]}, ["carriers: cannot be given with uplink and downlink"]),
        ({"polarization": "xpic"}, ["polarization: cannot be xpic with uplink and downlink"]),
        (RAINY | {"rain.spread": True}, ["rain.spread: cannot be given with uplink and"]),
        (RAINY | {"uplink.altitude_km": 550}, ["link.altitude_km", "uplink.altitude_km"]),
        (RAINY | {"rain.dsd": {"k": 0.03, "alpha": 1.1}}, ["rain.dsd: a power law holds at one"]),
        ({"kind": "series"}, ["uplink: has no meaning in kind series"]),
        (
            {
                "transponder": "regenerative",
                "link.required_snr_db": None,
                "uplink.required_snr_db": 3,
            },
            ["downlink.required_snr_db: is missing", "uplink has a threshold"],
        ),
    ],
)
def test_what_cannot_go_with_two_hops_is_refused_by_its_key(changes, words):
    with pytest.raises(rainfade.ScenarioError) as error:
        check(changed(BUDGET, changes))
    assert [each for each in words if each not in str(error.value)] == []


def test_a_transponder_needs_its_hops():
    with pytest.raises(rainfade.ScenarioError, match="transponder: needs the sections uplink"):
        rainfade.run(alone(BUDGET, "uplink") | {"transponder": "regenerative"})


@pytest.mark.parametrize(
    ("changes", "idle"),
    [
        ({"frequency_ghz": 12}, ["frequency_ghz"]),
        ({"link.eirp_dbw": 50}, ["link.eirp_dbw"]),
        ({"link.eirp_dbw": 50, "uplink.eirp_dbw": None}, []),
        ({"link.power_control_db": 3, "uplink.power_control_db": 2}, ["link.power_control_db"]),
        ({"uplink.antenna_efficiency": 0.4}, ["uplink.antenna_efficiency"]),
        ({"link.antenna_efficiency": 0.4}, ["link.antenna_efficiency"]),
        (
            {
                "link.antenna_efficiency": 0.4,
                "downlink.rx_gain_dbi": None,
                "downlink.rx_diameter_m": 1,
            },
            [],
        ),
    ],
)
def test_a_key_is_idle_only_if_no_hop_uses_it(changes, idle):
    warnings = run(BUDGET, changes).warnings
    assert [each.split()[0] for each in warnings if "does nothing" in each] == idle


@pytest.mark.parametrize("hop", HOPS)
def test_no_key_of_a_hop_is_accepted_and_ignored(hop):
    base = changed(BUDGET, RAINY | {"rain.dsd": "itu-p838", "gas": {}, "link.wet_antenna": "none"})
    before, ignored = rainfade.run(base), []
    other = {"polarization": "vertical", "wet_antenna": 2, "melting_layer": True}
    for name, info in Hop.declared().items():
        try:
            value = other.get(name, 0.5 if isinstance(info.spec, Block) else 2)
            after = run(base, {f"{hop}.{name}": value})
        except rainfade.ScenarioError:
            continue
        if after.table.margin_db[0] == before.table.margin_db[0] and not after.warnings:
            ignored.append(name)
    assert set(ignored) <= {"feed_loss_db"}  # It never comes off a G/T.


@pytest.mark.parametrize("form", ["markdown", "latex"])
def test_a_table_to_hand_on_has_both_hops(root, rainfade_command, form):
    example = root / "configs/bent-pipe.yaml"
    text = rainfade_command("run", example, "--format", form, "--no-plots").stdout
    for words in ("Uplink", "Downlink", "Limiting", "fixed-gain", "99.899"):
        assert words in text
