import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import brentq

from permittivity.checks import InputError
from propagation.itu import p618, p838
from propagation.link import passes, slant_range_km

EARTH_KM, GEOSTATIONARY_KM = 6378.137, 42164.17
GRAVITY_KM3_S2, SIDEREAL_DAY_S = 398600.4418, 86164.0905
# The element sets below are for noon on 1 January 2000, when Greenwich lay at this right ascension.
GREENWICH_DEG = 280.4606


def with_checksum(line):
    total = sum(int(character) for character in line[:68] if character.isdigit())
    return line[:68] + str((total + line[:68].count("-")) % 10)


def element_set(inclination, turns_a_day, eccentricity=0.0, node=0.0, perigee=0.0, drag="00000-0"):
    first = f"1 99999U 00001A   00001.50000000  .00000000  00000-0  {drag} 0    1"
    second = (
        f"2 99999 {inclination:8.4f} {node:8.4f} {round(eccentricity * 1e7):07d} "
        f"{perigee:8.4f} {0:8.4f} {turns_a_day:11.8f}    1"
    )
    return with_checksum(first), with_checksum(second)


def turns_a_day(axis_km):
    return np.sqrt(GRAVITY_KM3_S2 / axis_km**3) * 86400 / (2 * np.pi)


LOW_ORBIT = element_set(53, turns_a_day(EARTH_KM + 550))


def propagated(site_deg, axis_km, inclination, days, eccentricity=0.0, perigee=0.0):
    """Elevations and ranges of a Kepler orbit, seen from a turning spherical Earth."""
    time_s = np.linspace(0, days * 86400, 1_000_003)
    mean_anomaly = np.sqrt(GRAVITY_KM3_S2 / axis_km**3) * time_s
    anomaly = mean_anomaly
    for _ in range(8 if eccentricity else 0):
        miss = anomaly - eccentricity * np.sin(anomaly) - mean_anomaly
        anomaly = anomaly - miss / (1 - eccentricity * np.cos(anomaly))
    in_plane = np.cos(anomaly) - eccentricity + 1j * np.sqrt(1 - eccentricity**2) * np.sin(anomaly)
    in_plane *= axis_km * np.exp(1j * np.radians(perigee))
    tilt = np.radians(inclination)
    satellite = np.array(
        [in_plane.real, in_plane.imag * np.cos(tilt), in_plane.imag * np.sin(tilt)]
    )
    latitude = np.radians(site_deg[0])
    turned = np.radians(site_deg[1] + GREENWICH_DEG) + 2 * np.pi * time_s / SIDEREAL_DAY_S
    across = np.cos(latitude) * np.array([np.cos(turned), np.sin(turned)])
    up = np.array([*across, np.full(time_s.shape, np.sin(latitude))])
    sight = satellite - EARTH_KM * up
    range_km = np.linalg.norm(sight, axis=0)
    return np.degrees(np.arcsin(np.clip((sight * up).sum(axis=0) / range_km, -1, 1))), range_km


def binned_pct(elevations, lowest_deg=0):
    counts, _ = np.histogram(elevations[elevations >= lowest_deg], np.arange(91))
    return 100 * counts / elevations.size


def worst_gap(found_pct, expected_pct):
    """The greatest error in the time above any elevation, as a share of the time in view."""
    return np.abs(np.cumsum((found_pct - expected_pct)[::-1])).max() / expected_pct.sum()


def test_geostationary_look_against_proj():
    pyproj = pytest.importorskip("pyproj")
    random = np.random.default_rng(1)
    for case in random.uniform([-90, -180, -180, 0], [90, 180, 180, 5], (40, 4)):
        latitude, longitude, satellite, height_km = case
        local = pyproj.Transformer.from_pipeline(
            "+proj=topocentric +ellps=WGS84 "
            f"+lat_0={latitude} +lon_0={longitude} +h_0={1000 * height_km}"
        )
        place_m = 1000 * GEOSTATIONARY_KM * np.exp(1j * np.radians(satellite))
        expected_m = local.transform(place_m.real, place_m.imag, 0)
        look = passes.geostationary_look(*case)
        up, around = np.radians([look.elevation_deg, look.azimuth_deg])
        direction = np.array([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)])
        assert_allclose(1000 * look.range_km * direction, expected_m, rtol=0, atol=1e-3)


def test_geostationary_look_on_the_equator_is_plane_geometry():
    apart = np.radians([0, 30, 81.2995, 120])
    look = passes.geostationary_look(0, 170, 170 + np.degrees(apart), 2)
    radius = EARTH_KM + 2
    squared = radius**2 + GEOSTATIONARY_KM**2 - 2 * radius * GEOSTATIONARY_KM * np.cos(apart)
    assert_allclose(look.range_km, np.sqrt(squared))
    rise = np.arctan2(np.cos(apart) - radius / GEOSTATIONARY_KM, np.sin(apart))
    assert_allclose(look.elevation_deg, np.degrees(rise), atol=1e-9)
    assert_allclose(look.azimuth_deg[1:], 90)
    assert look.elevation_deg[-1] < 0


def test_geostationary_look_points_to_the_equator():
    look = passes.geostationary_look([[45], [-45]], 10, [10, 40, -20])
    turn = np.degrees(np.arctan(np.tan(np.radians(30)) / np.sin(np.radians(45))))  # On a sphere.
    expected = [[180, 180 - turn, 180 + turn], [0, turn, 360 - turn]]
    assert_allclose(look.azimuth_deg, expected, atol=0.05)


@pytest.mark.parametrize(
    ("latitude", "altitude_km", "inclination"),
    [
        (48, 550, 53),
        (60, 550, 53),
        (0, 1200, 0),
        (-20, 8062, 0),
        (78, 780, 90),
        (-90, 780, 90),
        (-34, 700, 98.2),
        (10, 1000, 145),
        (5, 1000, 180),
        (70, 23222, 56),
    ],
)
def test_circular_shares_against_a_propagated_orbit(latitude, altitude_km, inclination):
    elevations, ranges = propagated((latitude, 0), EARTH_KM + altitude_km, inclination, 3000)
    shares = passes.circular_orbit_shares(latitude, altitude_km, inclination, 7.5)
    assert worst_gap(shares.time_pct, binned_pct(elevations, 7.5)) < 0.005
    for middle, range_km in zip(shares.elevation_deg[7:12], shares.range_km[7:12], strict=True):
        assert range_km == pytest.approx(ranges[np.abs(elevations - middle).argmin()], rel=1e-3)


def reach(altitude_km, elevation_deg):
    """The angle at the Earth's centre, by the law of sines."""
    nadir = np.arcsin(EARTH_KM / (EARTH_KM + altitude_km) * np.sin(np.radians(90 + elevation_deg)))
    return np.radians(90 - elevation_deg) - nadir


@pytest.mark.parametrize(("latitude", "inclination"), [(0, 0), (0, 180), (90, 90), (-90, 90)])
def test_an_orbit_that_always_passes_overhead_has_exact_shares(latitude, inclination):
    shares = passes.circular_orbit_shares(latitude, 800, inclination)
    assert_allclose(shares.time_pct, -100 * np.diff(reach(800, np.arange(91))) / np.pi, rtol=1e-8)


@pytest.mark.parametrize("inclination", [20, 53, 90, 130])
def test_over_the_whole_earth_the_time_in_view_is_the_area_of_the_footprint(inclination):
    latitudes = np.arange(-89.75, 90, 0.5)
    shares = passes.circular_orbit_shares(latitudes, 1200, inclination, 10)
    found = np.average(shares.in_view_pct, weights=np.cos(np.radians(latitudes)))
    assert found == pytest.approx(50 * (1 - np.cos(reach(1200, 10))), rel=2e-4)


def test_circular_shares_broadcast_and_the_minimum_cuts_a_bin():
    shares = passes.circular_orbit_shares([[10], [50]], [500, 900, 1300], 60, [[[0]], [[10.4]]])
    assert shares.time_pct.shape == shares.range_km.shape == (2, 2, 3, 90)
    assert_allclose(shares.time_pct[0, 1, 2], passes.circular_orbit_shares(50, 1300, 60).time_pct)
    free, masked = shares.time_pct
    assert (masked[..., :10] == 0).all()
    assert_allclose(masked[..., 10], 0.6 * free[..., 10], rtol=0.05)
    assert_allclose(masked[..., 11:], free[..., 11:])
    assert_allclose(shares.elevation_deg[1, 0, 0, 9:12], [10.4, 10.7, 11.5])


def test_a_site_may_never_see_the_satellite():
    for shares in (
        passes.circular_orbit_shares([80, -90, 0], 550, [53, 0, 53], [0, 0, 90]),
        passes.tle_shares(*LOW_ORBIT, 85, 0, duration_days=1),
    ):
        assert_array_equal(shares.in_view_pct, 0)
        assert (shares.range_km > 0).all()
        assert np.isnan(passes.outage_in_view_pct(shares.time_pct, 1)).all()


def test_the_slant_range_takes_the_earths_radius():
    # To the horizon, the two radii and the ray make a right triangle.
    assert_allclose(slant_range_km(0, [2, 8], earth_radius_km=[3, 5]), [4, 12])
    with pytest.raises(InputError, match="earth_radius_km"):
        slant_range_km(30, 550, earth_radius_km=0)
    shares = passes.circular_orbit_shares(30, 550, 53)
    ray_km, sine = shares.range_km, np.sin(np.radians(shares.elevation_deg))
    assert_allclose(np.sqrt(6378.137**2 + ray_km**2 + 2 * 6378.137 * ray_km * sine), 6928.137)


def test_a_high_station_is_nearer_to_the_satellite():
    assert slant_range_km(90, 550, 4) == pytest.approx(546)
    low, high = passes.circular_orbit_shares(30, 550, 53, 10, [0, 4]).in_view_pct
    assert high < low
    with pytest.raises(InputError, match="above station_height_km"):
        passes.circular_orbit_shares(30, 3, 53, 10, 4)


def test_a_low_tle_gives_the_shares_of_its_circular_orbit():
    found = passes.tle_shares(*LOW_ORBIT, [0, 40], [[0], [100]], 10)
    expected = passes.circular_orbit_shares([0, 40], 550, 53, 10)
    for site in np.ndindex(2, 2):
        # The ellipsoid and its pull move the satellite's height by about 10 km in 550.
        assert worst_gap(found.time_pct[site], expected.time_pct[site[1]]) < 0.04
        assert_allclose(found.range_km[site][:50], expected.range_km[site[1], :50], rtol=0.03)


def test_a_geostationary_tle_stays_where_it_is_put():
    lines = element_set(0, 86400 / SIDEREAL_DAY_S, node=GREENWICH_DEG + 19.2)
    shares = passes.tle_shares(*lines, 51.5, [0, -150], duration_days=2)
    look = passes.geostationary_look(51.5, 0, 19.2)
    assert_allclose(shares.in_view_pct, [100, 0])
    elevation = passes.mean_in_view(shares.time_pct, shares.elevation_deg)[0]
    assert elevation == pytest.approx(look.elevation_deg, abs=0.05)
    range_km = passes.mean_in_view(shares.time_pct, shares.range_km)[0]
    assert range_km == pytest.approx(look.range_km, abs=10)


def test_a_molniya_tle_against_a_kepler_orbit():
    lines = element_set(63.4, turns_a_day(26_562), 0.72, perigee=270)
    shares = passes.tle_shares(*lines, 62, 40, 10, duration_days=2)
    elevations, ranges = propagated((62, 40), 26_562, 63.4, 2, 0.72, 270)
    expected_pct = binned_pct(elevations, 10)
    assert shares.in_view_pct == pytest.approx(expected_pct.sum(), rel=0.005)
    in_view = elevations >= 10
    elevation = passes.mean_in_view(shares.time_pct, shares.elevation_deg)
    assert elevation == pytest.approx(elevations[in_view].mean(), abs=0.3)
    range_km = passes.mean_in_view(shares.time_pct, shares.range_km)
    assert range_km == pytest.approx(ranges[in_view].mean(), rel=0.005)


def test_space_around_the_lines_is_allowed():
    padded = [f" {line} \r\n" for line in LOW_ORBIT]
    found, expected = (
        passes.tle_shares(*lines, 40, 0, duration_days=1) for lines in (padded, LOW_ORBIT)
    )
    assert_array_equal(found.time_pct, expected.time_pct)


FIRST, SECOND = LOW_ORBIT


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ((SECOND, FIRST), "line 1 must start"),
        (("ISS (ZARYA)", FIRST), "line 1 must start"),
        ((FIRST, ""), "line 2 must start"),
        ((FIRST, SECOND[:60]), "60 characters"),
        ((FIRST.replace("  ", "\N{NO-BREAK SPACE} "), SECOND), "not ASCII"),
        ((FIRST, SECOND.replace("53.0", "54.0")), "line 2 ends in the checksum"),
        ((FIRST, with_checksum(SECOND.replace("99999", "99998"))), "two satellites"),
        ((FIRST, SECOND.replace("53.0", "53.O")), "has a field"),
        ((FIRST, SECOND.replace(" 53.0000", "53.0000 ")), "has a field"),
        (element_set(53, 0), "possible"),
        (element_set(53, -1), "possible"),
        (element_set(253, 15), "inclination"),
        (element_set(53, 17.5), "decayed or is impossible"),
    ],
)
def test_bad_element_sets_are_refused(lines, message):
    with pytest.raises(InputError, match=message):
        passes.tle_shares(*lines, 40, 0)


def test_too_many_positions_are_refused():
    with pytest.raises(InputError, match="longer step"):
        passes.tle_shares(*LOW_ORBIT, 40, 0, duration_days=365, step_s=1)


def test_outage_is_weighted_by_the_time_in_view():
    assert passes.outage_in_view_pct([0, 3, 1], [np.nan, 2, 0.4]) == pytest.approx(1.6)
    assert_allclose(passes.outage_in_view_pct([3, 1], [[100, 100], [100, 0]]), [100, 75])
    with pytest.raises(InputError, match="time_pct"):
        passes.outage_in_view_pct([-1, 2], 1)


def test_official_non_geostationary_outage(reference):
    rows = reference("p618_non_gso")
    ranges_km = slant_range_km(rows.elevation_deg, rows.altitude_km, 0, passes.EQUATORIAL_RADIUS_KM)
    assert_allclose(ranges_km, rows.out_range_km, rtol=2e-4)
    margins_db = rows.zenith_margin_dB - 20 * np.log10(ranges_km / rows.altitude_km)
    assert_allclose(margins_db, rows.out_margin_dB, rtol=2e-4)

    def outage_pct(row, margin_db):
        loss = p838.rain_db_km(row.f_GHz, row.R001_mm_h, row.tilt_deg, row.elevation_deg)
        depth_km = row.hR_km - row.hs_km
        fade = p618.reference_fade_db(row.f_GHz, row.elevation_deg, loss, depth_km, row.lat_deg)
        return brentq(
            lambda p: p618.rain_db(fade, row.elevation_deg, row.lat_deg, p) - margin_db, 0.001, 5
        )

    outages = list(map(outage_pct, rows.itertuples(), margins_db))
    assert_allclose(outages, rows.out_exceed_percent, rtol=2e-4)
    # The official total is per time above the horizon, of which the rows cover two thirds.
    expected = 100 * rows.out_share_percent.sum() / rows.time_percent.sum()
    assert passes.outage_in_view_pct(rows.time_percent, outages) == pytest.approx(expected, 2e-4)
