"""A link's geometry, its site, and the losses that do not depend on rain."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from permittivity.units import FloatArray
from propagation import layer_path_km, slant_range_km
from propagation.itu import p676, p835, p840
from propagation.paths import thinning_path_km

from ..errors import Problem, ScenarioError, blaming, given, warn
from ..grid import Columns
from ..readers import maps
from ..schema.link import Link, Segment
from ..schema.scenario import Scenario
from ..schema.weather import P840
from . import air

_LOWEST_SEA_LEVEL_HPA = 940


@dataclass(frozen=True)
class Path:
    s: Scenario

    @property
    def link(self) -> Link:
        return given(self.s.link)

    @property
    def segments(self) -> tuple[Segment, ...]:
        return self.link.segments or ()

    def air_c(self, segment: Segment) -> FloatArray:
        return self.s.temperature_c if segment.temperature_c is None else segment.temperature_c

    def mapped(self, chart: Callable[[FloatArray, FloatArray], FloatArray]) -> FloatArray | None:
        climate = self.s.climate
        if climate is None or climate.longitude_deg is None:
            return None
        with blaming("climate", "longitude_deg"):
            return chart(given(climate.latitude_deg), climate.longitude_deg)

    def climate(self, name: str) -> FloatArray | None:
        """A key of ``climate`` as it is given, or else from its map."""
        value: FloatArray | None = getattr(self.s.climate, name, None)
        return self.mapped(getattr(maps, name)) if value is None else value

    @cached_property
    def station_km(self) -> FloatArray:
        height = self.link.station_height_km
        return given(self.mapped(maps.ground_height_km)) if height is None else height

    @cached_property
    def length_km(self) -> FloatArray:
        link = self.link
        covered = np.asarray(sum(segment.length_km for segment in self.segments))
        length = covered if link.length_km is None else link.length_km
        if link.altitude_km is not None:
            length = slant_range_km(self.s.elevation_deg, link.altitude_km, self.station_km)
            if np.any(length == 0):
                raise ScenarioError(Problem("lies below the ground here", ("link", "altitude_km")))
        if np.any(covered > length * (1 + 1e-9)):
            raise ScenarioError(Problem("add up to more than the whole path", ("link", "segments")))
        return length

    def between_km(self, base_km: FloatArray, top_km: FloatArray) -> FloatArray:
        top = np.minimum(top_km, given(self.link.altitude_km))
        return layer_path_km(self.s.elevation_deg, base_km, top, self.station_km)

    @cached_property
    def wet_km(self) -> FloatArray | None:
        """The length that rain would fill. None on a slant path with no rain height."""
        if not self.s.slant:
            return self.length_km
        height = self.climate("rain_height_km")
        return None if height is None else self.between_km(self.station_km, height)

    def _slant_gas_db(self) -> FloatArray:
        s, gas, top = self.s, given(self.s.gas), given(self.link.altitude_km)
        if gas.db_km is not None:
            return gas.db_km * thinning_path_km(
                s.elevation_deg, top, self.station_km, p835.VAPOUR_SCALE_KM
            )
        pressure = given(gas.pressure_hpa)
        if np.any((pressure < _LOWEST_SEA_LEVEL_HPA) & (self.station_km > 0.3)):
            warn(
                "on a slant path pressure_hpa is read as at sea level, but looks like the station's"
            )
        surface = (pressure, s.temperature_c, air.vapour_g_m3(gas, s.temperature_c))
        station = np.maximum(self.station_km, 0)
        with blaming("gas"):
            return p676.slant_path_db(s.frequency, s.elevation_deg, station, top, *surface)

    @cached_property
    def gas_db(self) -> FloatArray:
        s = self.s
        if s.gas is None and all(segment.gas is None for segment in self.segments):
            warn("this budget has no gas in it: oxygen and water vapour would add to the loss")
            return air.NOTHING
        if s.slant:
            return self._slant_gas_db()
        total, rest = air.NOTHING, self.length_km
        for segment in self.segments:
            gas = segment.gas if "gas" in segment.model_fields_set else s.gas
            total = total + segment.length_km * air.gas_db_km(s, gas, self.air_c(segment))
            rest = np.maximum(rest - segment.length_km, 0)
        return total + rest * air.gas_db_km(s, s.gas, s.temperature_c)

    @cached_property
    def cloud_db(self) -> FloatArray:
        s, cloud = self.s, self.s.cloud
        if cloud is None:
            parts = (
                p.length_km * air.cloud_db_km(s, p.cloud, self.air_c(p)) for p in self.segments
            )
            return np.asarray(sum(parts, air.NOTHING))
        if cloud.column_kg_m2 is None:
            inside = (
                self.between_km(given(cloud.base_km), given(cloud.top_km))
                if s.slant
                else self.length_km
            )
            return inside * air.cloud_db_km(s, cloud, s.temperature_c)
        if cloud.type == P840 and cloud.temperature_c is None:
            return p840.column_db(s.frequency, cloud.column_kg_m2, s.elevation_deg)
        slanted = p840.slanted_kg_m2(cloud.column_kg_m2, s.elevation_deg)
        return slanted * air.per_gram_db_km(s, cloud, s.temperature_c)

    def columns(self) -> Columns:
        columns: Columns = {"length_km": self.length_km}
        if self.s.slant:
            columns["elevation_deg"] = self.s.elevation_deg
            columns["altitude_km"] = given(self.link.altitude_km)
            columns["station_height_km"] = self.station_km
        return columns
