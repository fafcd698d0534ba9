"""In each kind, changing a key changes the result or draws a message."""

import copy
import importlib.util

import numpy as np
import pytest

import rainfade
from scenarios.errors import dotted
from scenarios.registry import KINDS
from scenarios.schema.scenario import Scenario
from scenarios.schema.section import Block
from scenarios.schema.specs import Many

RADIO = {"tx_power_dbm": 10, "tx_gain_dbi": 40, "rx_gain_dbi": 40, "sensitivity_dbm": -70}
NOISE = {"bandwidth_mhz": 50, "noise_figure_db": 2, "required_snr_db": 5}
DISHES = {"tx_power_dbm": 50, "tx_diameter_m": 2, "rx_diameter_m": 1} | NOISE
STEPS = [{"name": "slow", "required_snr_db": 5, "bit_rate_mbps": 10}]
RAIN, P838 = {"rate_mm_h": 10}, {"rate_mm_h": 10, "dsd": "itu-p838"}
GAMMA = {"dsd": {"nw": 8000, "dm_mm": 1.5, "mu": 3}}
SPACE, LONDON = {"altitude_km": 550}, {"latitude_deg": 51.5, "longitude_deg": 5}
SLANT = {"elevation_deg": 30, "climate": {"rain_height_km": 3}}
CLIMATE = {"r001_mm_h": 40}
SKY = {"latitude_deg": 20, "rain_height_km": 3, "nwet": 50, "cloud_kg_m2": 0.5} | CLIMATE
HEIGHTS = {"length_km": 20, "tx_height_m": 30, "rx_height_m": 50}
SEGMENT = {"length_km": 1, "rain": RAIN}
SHEET = {"eirp_dbw": 30, "g_over_t_db_k": 10, "symbol_rate_mbaud": 30, "required_snr_db": 3}
SLANT_RAIN = {"latitude_deg": 20, "rain_height_km": 3} | CLIMATE
WET, DAYS = {"rain_probability_pct": 30}, {"duration_h": 200, "step_s": 600}
BAND = {"length_km": 2, "bandwidth_mhz": 2000}
SLEET = {"melting_layer": True}
PAIR = {"diversity": {"separation_km": 10}}

BASES = {
    "permittivity": [{}],
    "attenuation": [
        {"rain": RAIN},
        {"rain": P838},
        {"rain": GAMMA},
        {"rain": RAIN, "scattering": "spheroid", "polarization": "circular"},
        {"cloud": {}},
        {"cloud": {"visibility_m": 100}},
        {"cloud": {"type": "ice", "water_g_m3": 1, "slope_per_mm": 20}, "temperature_c": -10},
        {"snow": {"rate_mm_h": 1}, "hail": {"slope_per_mm": 0.5}, "temperature_c": -10},
        {"cloud": {"type": "itu-p840", "water_g_m3": 1}},
        {"gas": {}},
        {"gas": {"db_km": 1}, "rain": P838},
    ],
    "link": [
        {"link": RADIO | {"length_km": 2}},
        {"rain": P838, "link": {"length_km": 2, "margin_db": 30}},
        {"rain": RAIN, "climate": LONDON, "link": DISHES | {"length_km": 2}},
        {"link": RADIO | {"segments": [SEGMENT]}},
        {"rain": RAIN, "climate": {"rain_height_km": 0.3}, "link": RADIO | HEIGHTS | SLEET},
        {"link": RADIO | {"segments": [{"length_km": 1, "gas": {"db_km": 1}}]}},
        SLANT | {"rain": RAIN, "link": DISHES | SPACE},
        SLANT | {"cloud": {"column_kg_m2": 1}, "link": SPACE | {"margin_db": 9}},
        {"elevation_deg": 30, "link": RADIO | SPACE | {"segments": [SEGMENT]}},
    ],
    "availability": [
        {"climate": CLIMATE, "link": {"length_km": 3}},
        {"climate": CLIMATE, "link": {"length_km": 3, "margin_db": 20}},
        {"climate": CLIMATE, "rain": GAMMA, "link": RADIO | {"length_km": 3}},
        {"climate": LONDON, "link": DISHES | HEIGHTS | {"modulations": STEPS}},
        {
            "climate": CLIMATE | {"dn1": -300, "terrain_roughness_m": 30},
            "link": HEIGHTS | {"margin_db": 45},
        },
        {"elevation_deg": 30, "climate": SKY, "link": SPACE},
        {"elevation_deg": 30, "climate": SKY | WET, "link": SPACE | SHEET | PAIR},
        {"climate": SKY, "link": {"orbit": {"altitude_km": 550, "inclination_deg": 53}}},
        {"elevation_deg": 30, "climate": SKY, "link": SPACE | {"margin_db": 9}},
        {"elevation_deg": 30, "climate": LONDON, "link": SPACE | RADIO | {"tx_power_dbm": 50}},
    ],
    "series": [
        {"climate": CLIMATE | WET, "series": DAYS, "link": {"length_km": 3, "margin_db": 20}},
        {"elevation_deg": 30, "climate": SLANT_RAIN | WET, "series": DAYS, "link": SPACE | SHEET},
    ],
    "channel": [
        {"link": BAND},
        {"rain": RAIN, "climate": LONDON, "link": BAND},
        {"rain": P838, "cloud": {}, "snow": {"rate_mm_h": 1}, "link": BAND},
        {"link": BAND | {"segments": [SEGMENT]}},
    ],
    "measured": [{}, {"link": RADIO | {"length_km": 2}}],
}

# A second value for each key that holds no plain number, or for which 0.7 times would not do.
OTHER = {
    "permittivity": "ellison2007",
    "scattering": "rayleigh",
    "scattering_details": True,
    "polarization": "vertical",
    "period": "worst-month",
    "exceedance_pct": 0.3,
    "target_availability_pct": 99.9,
    "dsd": "joss-drizzle",
    "match_rate": True,
    "max_diameter_mm": 2,
    "axis_ratio": "beard-chuang",
    "type": "cumulus",
    "direction": "uplink",
    "spread": True,
    "rain_zone": "K",
    "path_method": "path-average",
    "model": "hitran",
    "mass_law": "brown-francis",
    "melting_layer": True,
    "wet_antenna": "pastorek",
    "antenna_efficiency": 0.4,
    "system_temperature_k": 400,
    "dn1": -500,
    "pressure_hpa": 990,
    "altitude_km": 700,
    "station_height_km": 0.2,
    "rain_height_km": 2,
}
# The column that repeats a key, where it has another name.
ECHOES = {
    "g_over_t_db_k": ["g_over_t_db_k", "system_temperature_k"],
    "model": ["gas_model"],
    "path_method": ["method"],
    "db_km": ["gas_model"],
    "margin_db": ["clear_air_margin_db"],
}
NO_PHYSICS = {
    "format_version",
    "kind",
    "name",
    "description",
    "compare_with",
    "figures",
    "cases",
    "measured",
}


def keys_of(section, data, at=()):
    """Every key that could be typed into the sections that this scenario has."""
    for name, info in section.declared().items():
        listed = isinstance(info.spec, Many)
        spec = info.spec.item if listed else info.spec
        if name in NO_PHYSICS:
            continue
        if not isinstance(spec, Block):
            yield (*at, name)
        elif listed:
            if isinstance(data.get(name), list):
                yield from keys_of(spec.section, data[name][0], (*at, name, 0))
        elif name in data or (name in ("rain", "gas", "climate") and "link" in data):
            yield from keys_of(spec.section, data.get(name, {}), (*at, name))


def changed(data, key):
    node = data = copy.deepcopy(data)
    for step in key[:-1]:
        node = node[step] if isinstance(step, int) else node.setdefault(step, {})
    was = node.get(key[-1])
    if was is True:
        node[key[-1]] = False
        return data
    node[key[-1]] = OTHER.get(key[-1], 0.7 * was if isinstance(was, int | float) else 7)
    return data


def columns_of(result):
    return dict(
        zip(result.table.columns.tolist(), result.table.to_numpy(object).T.tolist(), strict=True)
    )


def alike(one, other, but):
    """Whether two tables agree in all other columns, with numbers to 1e-10."""
    names = [name for name in one if name not in but]
    if names != [name for name in other if name not in but]:
        return False
    return all(is_same(one[name], other[name]) for name in names)


def is_same(one, other):
    if list(map(type, one)) != list(map(type, other)):
        return False
    if list(map(str, one)) == list(map(str, other)):
        return True
    are_numbers = all(type(cell) is float for cell in one)
    return are_numbers and np.allclose(one, other, 1e-10, 1e-12, equal_nan=True)


def cases():
    for kind in KINDS:
        for number, keys in enumerate(BASES[kind]):
            yield pytest.param({"kind": kind, "frequency_ghz": 20} | keys, id=f"{kind}-{number}")


@pytest.mark.parametrize("base", list(cases()))
def test_no_key_is_accepted_and_ignored(base, root):
    if "longitude_deg" in base.get("climate", ()) and not importlib.util.find_spec("itur"):
        pytest.skip("needs the maps extra")
    if base["kind"] == "measured":
        base = base | {"measured": {"file": root / "configs/data/synthetic-parsivel.txt"}}
    before, ignored = rainfade.run(base), []
    assert not [warning for warning in before.warnings if "does nothing" in warning]
    at_first = columns_of(before)
    for key in keys_of(Scenario, base):
        try:
            after = rainfade.run(changed(base, key))
        except rainfade.ScenarioError:
            continue
        # A column that only repeats the key is no effect.
        own = [*ECHOES.get(key[-1], [key[-1]]), "vapour_g_m3"]
        same = alike(columns_of(after), at_first, but=own)
        idle = any(warning.startswith(f"{dotted(key)} does nothing") for warning in after.warnings)
        if same and not set(after.warnings) - set(before.warnings):
            ignored.append(key)
        elif idle and not same:
            ignored.append(("said to do nothing", *key))
    assert ignored == []


def test_a_stored_scenario_spells_out_defaults_and_stays_quiet(tmp_path):
    keys = {"frequency_ghz": 20, "climate": CLIMATE, "link": {"length_km": 3, "margin_db": 20}}
    folder = rainfade.run({"kind": "availability"} | keys).save(tmp_path, plots=False)
    assert "losses_db: 0" in (folder / "scenario.yaml").read_text(encoding="utf-8")
    assert rainfade.run(folder / "scenario.yaml").warnings == []
