"""Public files from real instruments, against the rain rate that each instrument reports."""

import pytest

import scenarios

SPURIOUS = "parsivel_csv/disdro_2015061016.txt"
HYMEX = "netcdf/L0C.30S.HYMEX_LTE_SOP2.10.s20120924T000000.e20120924T235930.V1.nc"


@pytest.fixture
def read(outside):
    def table(name, quality_control=False):
        if name.startswith("netcdf"):
            pytest.importorskip("netCDF4")
        measured = {"file": outside(f"disdrometer/{name}"), "quality_control": quality_control}
        return scenarios.run({"kind": "measured", "frequency_ghz": 38, "measured": measured}).table

    return table


def ratio(table):
    return table.rain_rate_mm_h.sum() / table.instrument_rain_rate_mm_h.sum()


@pytest.mark.parametrize(
    ("name", "records", "expected", "slack"),
    [
        ("parsivel_telegram/bucharest_20231025221800.txt", 1, 1.000, 1e-3),
        ("parsivel_telegram/hong_3.mis", 1, 0.999, 1e-3),
        ("parsivel_telegram/hong_4.mis", 1, 0.999, 1e-3),
        ("parsivel_asdo/palaiseau.txt", 3, 1.01, 5e-3),
        ("parsivel_csv/granada_toa5.dat", 3, 0.999, 1e-3),
        ("thies/disdro_2013060723.txt", 60, 0.931, 1e-3),
        ("rd80/RD-211231-181400.txt", 3, 1, 1e-4),
        (HYMEX, 2880, 2.26, 5e-3),
        ("netcdf/sgpdisdrometerC1.b1.20110427.000000_test_jwd_b1.cdf", 2, 1, 0.01),
    ],
)
def test_unscreened_rates(read, name, records, expected, slack):
    table = read(name)
    assert len(table) == records
    assert table.time.is_monotonic_increasing
    assert ratio(table) == pytest.approx(expected, abs=slack)


def test_quality_control_removes_the_spurious_256(read):
    assert read(SPURIOUS).rain_rate_mm_h.max() > 30_000
    table = read(SPURIOUS, True)
    assert table.rain_rate_mm_h.max() < 100
    assert table.time[0].year == 2015  # The logger's clock, not the sensor's.
    only_large = {"max_diameter_mm": 24, "speed_tolerance_pct": 1e9, "drop_solid": False}
    assert ratio(read(SPURIOUS, only_large)) == pytest.approx(1.020, abs=1e-3)


def test_frozen_records_go(read):
    assert len(read("thies/cloudnet_2021091507_norain.txt")) == 60
    assert len(read("thies/cloudnet_2021091507_norain.txt", True)) == 59
    only_solid = {"max_diameter_mm": 99, "speed_tolerance_pct": 1e9}
    liquid = read(HYMEX, only_solid).query("instrument_rain_rate_mm_h > 0")
    assert ratio(liquid) == pytest.approx(1.016, abs=1e-3)
