"""A geostationary satellite's polarisation skew, and P.840-9's cloud maps."""

import zipfile
from functools import cache

import numpy as np
import pandas as pd
import pytest

import rainfade
from propagation.itu import p840
from propagation.link import polarization_skew_deg
from scenarios.readers import cloud_maps
from tests.scenarios.test_satellites import needs_maps

SINGAPORE = {"latitude_deg": 1.35, "longitude_deg": 103.82}
TIMES = pd.date_range("2024-05-01", periods=3, freq="min")
KINDS = {
    "availability": {},
    "link": {"rain": {"rate_mm_h": 20, "dsd": "itu-p838"}},
    "series": {"series": {"duration_h": 300, "step_s": 600}},
    "measured": {"measured": pd.Series([1, 30, 2.0], TIMES), "rain": {"dsd": "itu-p838"}},
}


def test_the_skew_is_that_of_the_reference(outside):
    rows = pd.read_csv(outside("satellite/skew.csv"), comment="#")
    found = polarization_skew_deg(*(rows[name] for name in rows.columns[:3]))
    np.testing.assert_allclose(found, rows.out_skew_deg, atol=0.01)
    assert (found - rows.published_skew_deg).abs().max() < 0.1


def test_the_skew_is_dishpointers_in_sao_paulo_washington_and_sydney():
    places = [-23.5505, 38.9072, -33.8688], [-46.6333, -77.0369, 151.2093], [-113, -113, 138]
    assert polarization_skew_deg(*places) == pytest.approx([-64.6, 36, -18.8], abs=0.1)
    assert list(polarization_skew_deg([0, 0, -30], [30, 0, 0], 0)) == [90, 0, 0]


@needs_maps
@pytest.mark.parametrize("kind", KINDS)
def test_on_the_equator_the_satellites_vertical_is_the_local_horizontal(kind):
    def run(polarization):
        link = {"satellite_longitude_deg": 60, "margin_db": 10}
        base = {"kind": kind, "frequency_ghz": 12.5, "polarization": polarization, "link": link}
        return rainfade.run(base | {"climate": SINGAPORE | {"latitude_deg": 0}} | KINDS[kind])

    named, local = run("vertical"), run(0).table
    assert local.rain_db.max() > 0
    np.testing.assert_allclose(named.table.rain_db, local.rain_db)
    assert set(named.table.get("polarization", ["vertical"])) == {"vertical"}  # A series has none.
    assert run("horizontal").table.rain_db.max() < local.rain_db.max()
    assert "rain meets it at 0" in " ".join(str(named).split())


@needs_maps
def test_a_column_headed_satellite_is_a_note_where_there_is_no_orbit():
    cases = [{"name": "a", "Satellite": "Astra", "satellite_longitude_deg": 90}]
    base = {"kind": "availability", "frequency_ghz": 12, "climate": SINGAPORE, "cases": cases}
    assert rainfade.run(base | {"link": {"margin_db": 9}}).table.satellite[0] == "Astra"


def invented_kg_m2(latitude, longitude):
    """In whole tenths, wetter to the north and in the east, and with a dry Sahara."""
    desert = (abs(latitude - 23) < 8) & (abs(longitude - 25) < 10)
    return np.where(desert, 0, 0.1 + 0.2 * (latitude > 0) + 0.4 * (longitude > 0))


def invented_grid(first_latitude, first_longitude):
    longitude = (np.linspace(0, 360, 1441) + first_longitude + 180) % 360 - 180
    return invented_kg_m2(np.linspace(first_latitude, -first_latitude, 721)[:, None], longitude)


def itu_zip(path, first_longitude, levels=("001", 5, 10, 20, 30, 50)):
    line = cache(lambda row: " ".join(f"{kg_m2:.1f}" for kg_m2 in np.frombuffer(row)) + "\n")
    text = "".join(line(row.tobytes()) for row in invented_grid(-90, first_longitude))
    with zipfile.ZipFile(path, "w") as archive:
        for level in levels:
            archive.writestr(f"L_{level}.TXT", text)
    return path


def uplink(**climate):
    link = {"altitude_km": 35786, "direction": "uplink", "margin_db": 10}
    base = {"kind": "availability", "frequency_ghz": 50, "elevation_deg": 30, "link": link}
    place = {"latitude_deg": [51.5, -30], "longitude_deg": [-5, 100]}
    return rainfade.run(base | {"exceedance_pct": 0.5, "climate": place | climate})


@needs_maps
@pytest.mark.parametrize("form", ["zip from 180° W", "zip from 0° E", "npz"])
def test_edition_9_is_used_with_its_own_formula_where_it_is_found(form, tmp_path, monkeypatch):
    source = tmp_path
    if form == "npz":
        for level in (5, 10, 20, 30, 50):
            np.savez(tmp_path / f"v9_l_{level}.npz", invented_grid(90, 0))
    else:
        source = itu_zip(tmp_path / "maps.zip", -180 if "W" in form else 0)
    monkeypatch.setenv(cloud_maps.VARIABLE, str(source))
    table = (result := uplink()).table
    column = invented_kg_m2(table.latitude_deg, table.longitude_deg)
    np.testing.assert_allclose(table.cloud_db, p840.column_db(50, column, 30))
    assert set(table.cloud_map) == {"ITU-R P.840-9"}
    assert "P.840-9, from your own copy" in " ".join(str(result).split())


@needs_maps
def test_maps_that_cannot_be_used_are_refused_and_not_passed_over(tmp_path, monkeypatch):
    for source, cause in (
        (tmp_path / "absent", "no folder and no zip"),
        (tmp_path, "neither L_5.TXT"),
        (itu_zip(tmp_path / "june.zip", -180, [5]), "a month's maps"),
    ):
        monkeypatch.setenv(cloud_maps.VARIABLE, str(source))
        with pytest.raises(rainfade.ScenarioError, match=cause):
            uplink()
    assert "cloud_map" not in uplink(cloud_kg_m2=0.4).table
