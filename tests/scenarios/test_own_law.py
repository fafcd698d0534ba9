"""``rain.dsd: {k, alpha}``, in every kind."""

import numpy as np
import pandas as pd
import pytest

import rainfade
from propagation.itu import p838

LAW = {"k": 1.31, "alpha": 0.71}
HOP = {"length_km": 3, "margin_db": 25}
CLIMATE = {"r001_mm_h": 42, "rain_probability_pct": 20}
SKY = CLIMATE | {"latitude_deg": 45, "rain_height_km": 3}
TIMES = pd.date_range("2024-05-01", periods=4, freq="min")
WET = {"rate_mm_h": [0, 25]}
KINDS = [
    ({"kind": "attenuation"}, WET, "rain_db_km"),
    ({"kind": "link", "link": HOP}, WET, "max_rain_rate_mm_h"),
    ({"kind": "availability", "climate": CLIMATE, "link": HOP}, {}, "availability_pct"),
    (
        {"kind": "availability", "elevation_deg": 30, "climate": SKY, "link": {"altitude_km": 900}},
        {},
        "rain_db",
    ),
    (
        {"kind": "series", "climate": CLIMATE, "link": HOP, "series": {"step_s": 600, "seed": 3}},
        {},
        "rain_db",
    ),
    ({"kind": "measured", "measured": pd.Series([0, 3, 40, 1.0], TIMES)}, {}, "rain_db_km"),
]


@pytest.mark.parametrize(("base", "rain", "column"), KINDS)
def test_the_standards_own_coefficients_give_the_standards_answer(base, rain, column, tmp_path):
    k, alpha = map(float, p838.coefficients(38, "horizontal", base.get("elevation_deg", 0)))
    own, standard = (
        rainfade.run(base | {"frequency_ghz": 38, "rain": rain | {"dsd": dsd}})
        for dsd in ({"k": k, "alpha": alpha}, "itu-p838")
    )
    assert standard.table[column].max() > 0
    np.testing.assert_allclose(own.table[column], standard.table[column])
    assert own.warnings == standard.warnings
    own.save(tmp_path, plots=False)
    assert len(own._charts()) == len(standard._charts())
    again = rainfade.run(tmp_path / "scenario.yaml")
    np.testing.assert_allclose(again.table[column], own.table[column])


def link(**keys):
    base = {"kind": "link", "frequency_ghz": 140, "link": HOP}
    return rainfade.run(base | {"rain": {"rate_mm_h": 25, "dsd": LAW}} | keys)


def test_lists_sweeps_and_segments():
    dsds = ["observed", {"k": [1, 2], "alpha": 1}, LAW]
    table = link(rain={"rate_mm_h": 25, "dsd": dsds}).table
    np.testing.assert_allclose(table.rain_db_km[1:], [25, 50, 1.31 * 25**0.71])
    assert table.dsd.nunique() == 4
    swept = link(rain={"rate_mm_h": 25, "dsd": {"k": [1, 2], "alpha": [0.5, 1]}}).table
    np.testing.assert_allclose(swept.rain_db, 3 * swept.k * 25**swept.alpha)
    segments = [{"length_km": 1, "rain": {"rate_mm_h": 25, "dsd": LAW}}]
    table = link(rain="none", link=HOP | {"segments": segments}).table
    assert table.rain_db[0] == pytest.approx(1.31 * 25**0.71)
    assert "drop-sizes" not in table.unstated[0]


def test_the_rows_of_a_fit_drive_a_budget_as_cases():
    drops = {"rate_mm_h": 25, "dsd": "observed"}
    fitted = rainfade.run({"kind": "attenuation", "frequency_ghz": [80, 140], "rain": drops})
    rows = fitted.tables["power_law"]
    table = link(cases=rows[["frequency_ghz", "k", "alpha"]]).table
    np.testing.assert_allclose(table.rain_db_km, rows.k * 25**rows.alpha)
    np.testing.assert_allclose(table.rain_db_km, fitted.table.rain_db_km, rtol=0.1)


@pytest.mark.parametrize(
    "keys",
    [
        {"frequency_ghz": [140, 150]},
        {"link": HOP | {"reverse": {"frequency_ghz": 150}}},
        {"carriers": [{"name": "a", "frequency_ghz": 140}, {"name": "b", "frequency_ghz": 150}]},
        {"cases": [{"frequency_ghz": 140}, {"frequency_ghz": 150}]},
        {"rain": {"rate_mm_h": 25, "dsd": LAW | {"frequency_ghz": 150}}},
    ],
)
def test_one_law_at_two_frequencies_is_refused(keys):
    with pytest.raises(rainfade.ScenarioError, match=r"rain\.dsd.*both 140 and 150 GHz"):
        link(**keys)


def test_one_law_for_two_polarisations_draws_a_warning():
    assert any("own power law" in each for each in link(polarization="xpic").warnings)
    assert link(polarization="vertical").warnings == []


def test_the_table_command_and_a_series(rainfade_command):
    flags = ["--frequency-ghz", 140, "--rain-rate-mm-h", 25, "--dsd", "{k: 1.31, alpha: 0.71}"]
    assert "12.8" in rainfade_command("table", *flags, "--format", "csv").output
    loss = rainfade.rain_series_db_km(pd.Series([25.0]), 140, dsd=rainfade.PowerLaw(**LAW))
    assert loss[0] == pytest.approx(1.31 * 25**0.71)
