"""A scenario's rain, put to the physics."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy.polynomial.polynomial import polyval

from permittivity import water_index
from permittivity.units import ComplexArray, FloatArray
from propagation import (
    Attenuation,
    CrossSections,
    Drops,
    PowerLaw,
    bulk_scattering,
    cross_sections,
    fit_power_law,
    gamma_drops,
    rain_drops,
)
from propagation.attenuation import integrate
from propagation.distributions.rain import published_drops
from propagation.itu import p838
from propagation.itu.common import within
from propagation.polarization import tilt_deg
from propagation.scattering.shapes import ShapeLaw

from ..attaching import Records, water_model
from ..errors import blaming, given, warn
from ..grid import Columns, label
from ..schema.scenario import Scenario
from ..schema.weather import Gamma, Polynomial, Rain

USUAL_FIT_MM_H = (1.0, 100.0)
_FIT_POINTS = 25


def p838_law(s: Scenario) -> tuple[FloatArray, FloatArray]:
    """k and alpha for comparison: empty outside the standard's range."""
    f = s.frequency
    k, alpha = p838.coefficients(f.clip(*p838.RANGE_GHZ), s.polarization, s.elevation_deg)
    inside = within(f, p838.RANGE_GHZ)
    return np.where(inside, k, np.nan), np.where(inside, alpha, np.nan)


def p838_law_columns(s: Scenario) -> Columns:
    return dict(zip(("itu_p838_k", "itu_p838_alpha"), p838_law(s), strict=True))


def p838_db_km(s: Scenario, rate_mm_h: FloatArray) -> FloatArray:
    k, alpha = p838_law(s)
    return np.asarray(k * rate_mm_h**alpha)


@dataclass(frozen=True)
class Shower:
    """One ``rain`` section, as the scenario's wave meets it."""

    s: Scenario
    rain: Rain
    temperature_c: FloatArray
    measured: Drops | None = None
    """Drops to use in place of the section's distribution."""

    @cached_property
    def _own(self) -> Drops | None:
        """The drops of a distribution that needs no rate."""
        dsd = self.rain.dsd
        if isinstance(dsd, Gamma):
            return gamma_drops(dsd.nw, dsd.dm_mm, dsd.mu, float(self.rain.max_diameter_mm))
        return dsd.spectra.mean_drops() if isinstance(dsd, Records) else self.measured

    @cached_property
    def drops(self) -> Drops:
        rain = self.rain
        with blaming("rain"):
            if self._own is None:
                options = {"max_diameter_mm": float(rain.max_diameter_mm)}
                rate = given(rain.rate_mm_h)
                return rain_drops(rate, str(rain.dsd), match_rate=rain.match_rate, **options)
            if rain.match_rate:
                return self._own.matched(given(rain.rate_mm_h))
        if rain.rate_mm_h is not None:
            warn(
                f"{label(rain.dsd)} sets its own rain rate, which its rows show; "
                "match_rate: true would scale it to rate_mm_h"
            )
        return self._own

    @property
    def rate_mm_h(self) -> FloatArray:
        nominal = self._own is None or self.rain.match_rate
        return given(self.rain.rate_mm_h) if nominal else self.drops.rain_rate_mm_h

    def _drops_at(self, rate_mm_h: FloatArray) -> Drops:
        rain = self.rain
        with blaming("rain", "dsd"):
            if self._own is not None:
                return self._own.matched(rate_mm_h)
            return published_drops(
                rate_mm_h, str(rain.dsd), rain.match_rate, float(rain.max_diameter_mm)
            )

    @cached_property
    def _index(self) -> ComplexArray:
        with blaming("permittivity"):
            return water_index(self.s.frequency, self.temperature_c, water_model(self.s))

    @property
    def _shape(self) -> ShapeLaw:
        law = self.rain.axis_ratio
        if isinstance(law, Polynomial):
            return partial(polyval, c=law.polynomial)
        return law if isinstance(law, str) else float(law)

    @cached_property
    def _sections(self) -> CrossSections:
        s, index = self.s, self._index
        diameters = (self._own or self._drops_at(np.ones(()))).diameter_mm
        with blaming("rain", *["axis_ratio"] * (s.scattering == "spheroid")):
            return cross_sections(
                diameters,
                s.frequency,
                index,
                s.scattering,
                elevation_deg=s.elevation_deg,
                canting_std_deg=self.rain.canting_std_deg,
                axis_ratio=self._shape,
            )

    @property
    def tilt_deg(self) -> FloatArray:
        """From the drops' mean major axis."""
        return np.asarray(tilt_deg(self.s.polarization) - self.rain.canting_mean_deg)

    @cached_property
    def loss(self) -> Attenuation:
        return integrate(self._sections, self.drops, self.tilt_deg)

    def curve(self, rates_mm_h: FloatArray) -> FloatArray:
        """dB/km at other rates, along a new last axis."""
        arrays = (self._sections.extinction_mm2, self._own.number_m3 if self._own else rates_mm_h)
        depth = max(self.tilt_deg.ndim, *(array.ndim - 1 for array in arrays))
        drops = self._drops_at(rates_mm_h.reshape(-1, *[1] * depth))
        return np.moveaxis(integrate(self._sections, drops, self.tilt_deg).extinction_db_km, 0, -1)

    def power_law(self, span_mm_h: tuple[float, float] = USUAL_FIT_MM_H) -> PowerLaw:
        rates = np.geomspace(*span_mm_h, _FIT_POINTS)
        return fit_power_law(rates, self.curve(rates))

    def loss_at(self, rate_mm_h: FloatArray) -> FloatArray:
        return integrate(self._sections, self._drops_at(rate_mm_h), self.tilt_deg).extinction_db_km

    def columns(self) -> Columns:
        """What every kind shows of its rain."""
        loss = self.loss
        columns: Columns = {
            "rain_db_km": loss.extinction_db_km,
            "rain_scattering_db_km": loss.scattering_db_km,
            "rain_absorption_db_km": loss.absorption_db_km,
        }
        if self.s.scattering == "spheroid":
            columns |= {
                "horizontal_db_km": loss.horizontal_db_km,
                "vertical_db_km": loss.vertical_db_km,
                "differential_db_km": loss.differential_db_km,
                "kdp_deg_km": loss.kdp_deg_km,
                "approximated_pct": 100 * loss.approximated_share,
            }
        if self.s.scattering_details:
            bulk = bulk_scattering(self.drops, self.s.frequency, self._index, self.s.scattering)
            columns |= vars(bulk) | {"reflectivity_dbz": finite(bulk.reflectivity_dbz)}
        return columns


def finite(values: FloatArray) -> FloatArray:
    """Infinities become empty cells, which every file format can hold."""
    return np.where(np.isfinite(values), values, np.nan)
