"""The loss exceeded for a share of the year: P.530 on terrestrial paths, P.618 on slant ones."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import ClassVar, NamedTuple

import numpy as np

from permittivity.units import LIGHT_MM_GHZ, FloatArray
from propagation.itu import p530, p618, p838, p840
from propagation.itu.common import within

from ..errors import blaming, given, warn
from ..grid import Columns, label
from ..readers import maps
from ..schema.weather import P838
from .air import NOTHING
from .path import Path
from .rain import Shower


class Losses(NamedTuple):
    rain_db: FloatArray
    cloud_db: FloatArray
    scintillation_db: FloatArray
    total_db: FloatArray


@dataclass(frozen=True)
class Terrestrial:
    path: Path
    method: ClassVar[str] = p530.EDITION
    range_pct: ClassVar[tuple[float, float]] = p530.RANGE_PCT

    @cached_property
    def r001_mm_h(self) -> FloatArray:
        return given(self.path.climate("r001_mm_h"))

    @cached_property
    def law(self) -> tuple[FloatArray, FloatArray]:
        """k and alpha. From drops, alpha is fitted, and k makes the law exact at R0.01."""
        s, rain = self.path.s, given(self.path.s.rain)
        if rain.dsd == P838:
            return p838.coefficients(s.frequency, s.polarization, s.elevation_deg)
        shower = Shower(s, rain, s.temperature_c)
        alpha, rate = shower.power_law().alpha, np.where(self.r001_mm_h > 0, self.r001_mm_h, 1)
        return shower.loss_at(rate) / rate**alpha, alpha

    def rain_over_db(self, length_km: FloatArray, percent: FloatArray) -> FloatArray:
        f = self.path.s.frequency
        law = self.law
        with blaming("link", "length_km"):
            return p530.rain_db(
                p530.reference_fade_db(f, length_km, self.r001_mm_h, *law), f, percent
            )

    def losses(self, percent: FloatArray) -> Losses:
        rain = self.rain_over_db(self.path.length_km, percent)
        return Losses(rain, NOTHING, NOTHING, rain + self.path.gas_db)

    def columns(self, percent: FloatArray) -> Columns:
        dsd = given(self.path.s.rain).dsd
        return {
            "r001_mm_h": self.r001_mm_h,
            "method": self.method,
            "k": self.law[0],
            "alpha": self.law[1],
            "k_alpha_source": p838.EDITION if dsd == P838 else f"drops: {label(dsd)}",
        }


@dataclass(frozen=True)
class Slant(Terrestrial):
    method: ClassVar[str] = p618.EDITION
    range_pct: ClassVar[tuple[float, float]] = p618.TOTAL_RANGE_PCT

    @property
    def _latitude_deg(self) -> FloatArray:
        return given(given(self.path.s.climate).latitude_deg)

    @cached_property
    def _rain_height_km(self) -> FloatArray:
        return given(self.path.climate("rain_height_km"))

    @cached_property
    def _reference_db(self) -> FloatArray:
        path, s, (k, alpha) = self.path, self.path.s, self.law
        altitude = given(path.link.altitude_km)
        if np.any(altitude < self._rain_height_km):
            warn(f"{self.method} is for paths that leave the rain, but this one ends inside it")
        depth = np.minimum(self._rain_height_km, altitude) - path.station_km
        rain_db_km = k * self.r001_mm_h**alpha
        return p618.reference_fade_db(
            s.frequency, s.elevation_deg, rain_db_km, depth, self._latitude_deg
        )

    @cached_property
    def _nwet(self) -> FloatArray | None:
        nwet = self.path.climate("nwet")
        if nwet is None:
            warn("scintillation is left out, since climate.nwet is not given")
        return nwet

    @cached_property
    def _aperture_m(self) -> FloatArray:
        """The ground antenna's diameter. One that is not known is a point, the worst case."""
        link = self.path.link
        end = "rx" if link.direction == "downlink" else "tx"
        diameter, gain = getattr(link, f"{end}_diameter_m"), getattr(link, f"{end}_gain_dbi")
        if gain is None:
            return NOTHING if diameter is None else np.asarray(diameter)
        wavelength_m = 1e-3 * LIGHT_MM_GHZ / self.path.s.frequency
        return np.asarray(
            wavelength_m / np.pi * np.sqrt(10 ** (gain / 10) / link.antenna_efficiency)
        )

    @cached_property
    def _cloud_db(self) -> list[FloatArray]:
        """At each of the map's percentages, or one figure for all of them."""
        s = self.path.s
        if (column := given(s.climate).cloud_kg_m2) is not None:
            return [p840.column_db(s.frequency, column, s.elevation_deg)]
        charts = (partial(maps.reduced_cloud_kg_m2, level_pct=p) for p in maps.CLOUD_LEVELS_PCT)
        columns = [column for column in map(self.path.mapped, charts) if column is not None]
        if not columns:
            warn("cloud is left out, since climate.cloud_kg_m2 is not given")
        return [p840.reduced_column_db(s.frequency, c, s.elevation_deg) for c in columns] or [
            NOTHING
        ]

    def losses(self, percent: FloatArray) -> Losses:
        s, ends = self.path.s, p618.RAIN_RANGE_PCT[1]
        fade = p618.rain_db(
            self._reference_db, s.elevation_deg, self._latitude_deg, np.minimum(percent, ends)
        )
        rain = np.where(percent <= ends, fade, 0)
        levels = np.log(maps.CLOUD_LEVELS_PCT[: len(self._cloud_db)])
        shares = (np.interp(np.log(percent), levels, row) for row in np.eye(levels.size))
        cloud = np.asarray(sum(w * db for w, db in zip(shares, self._cloud_db, strict=True)))
        scintillation = NOTHING
        if self._nwet is not None:
            antenna = (self._aperture_m, percent, self.path.link.antenna_efficiency)
            scintillation = p618.scintillation_db(
                s.frequency, s.elevation_deg, self._nwet, *antenna
            )
        return Losses(
            rain, cloud, scintillation, p618.total_db(self.path.gas_db, cloud, rain, scintillation)
        )

    def _xpd_db(self, percent: FloatArray) -> FloatArray:
        """Empty outside its method's range, and where there is no rain."""
        s, rain = self.path.s, self.losses(percent).rain_db
        ranges = (p618.XPD_RANGE_GHZ, p618.XPD_RANGE_DEG, p618.XPD_RANGE_PCT)
        pairs = list(zip((s.frequency, s.elevation_deg, percent), ranges, strict=True))
        valid = rain > 0
        for value, span in pairs:
            valid = valid & within(value, span)
        f, elevation, p = (value.clip(*span) for value, span in pairs)
        xpd = p618.xpd_db(f, elevation, s.polarization, np.where(rain > 0, rain, 1), p)
        return np.where(valid, xpd, np.nan)

    def columns(self, percent: FloatArray) -> Columns:
        site: Columns = {"rain_height_km": self._rain_height_km}
        if self._nwet is not None:
            site["nwet"] = self._nwet
        return site | super().columns(percent) | {"xpd_db": self._xpd_db(percent)}
