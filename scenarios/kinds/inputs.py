"""The inputs that every table shows, and what a report says of them."""

from permittivity import MODELS
from propagation.distributions.rain import RAIN_DISTRIBUTIONS
from propagation.itu import p453, p676, p835, p838, p840
from propagation.scattering.sections import SCATTERING_METHODS

from ..attaching import Records
from ..grid import Columns, label
from ..outputs.content import Summary
from ..schema.consistency import stretches
from ..schema.scenario import Scenario
from ..schema.sweeps import options
from ..schema.weather import GAMMA, P838, P840, Gamma, Gas, Rain
from . import air


def wave_columns(s: Scenario) -> Columns:
    columns: Columns = {"frequency_ghz": s.frequency}
    if s.wavelength_mm is not None:
        columns["wavelength_mm"] = s.wavelength_mm
    columns |= {"temperature_c": s.temperature_c, "permittivity": label(s.permittivity)}
    if s.kind != "permittivity":
        columns |= {"scattering": s.scattering, "polarization": s.polarization}
    return columns


def dsd_columns(rain: Rain) -> Columns:
    columns: Columns = {"dsd": label(rain.dsd)}
    if isinstance(rain.dsd, Gamma):
        columns |= {"nw": rain.dsd.nw, "dm_mm": rain.dsd.dm_mm, "mu": rain.dsd.mu}
    return columns


def air_columns(s: Scenario) -> Columns:
    columns: Columns = {}
    if s.cloud is not None:
        columns["cloud_type"] = s.cloud.type
        if s.cloud.column_kg_m2 is None:
            columns["water_g_m3"] = air.cloud_water_g_m3(s.cloud)
    if s.gas is not None and s.gas.db_km is None:
        columns["vapour_g_m3"] = air.vapour_g_m3(s.gas, s.temperature_c)
    return columns


def describe_water(s: Scenario, summary: Summary) -> None:
    for choice in options(s.permittivity):
        if isinstance(choice, str):
            summary.models[f"Water: {choice}"] = (
                f"{MODELS[choice].reference}; {MODELS[choice].validity}"
            )
        else:
            summary.models[f"Water: {choice.label()}"] = "Your own table, interpolated"


def small_drop_note(records: Records) -> str:
    return (
        f"{records.label()} has no drops under {records.spectra.smallest_mm:.2g} mm. Instruments "
        "miss the smallest drops, which matter more as frequency rises, so the loss is understated."
    )


def _describe_rain(s: Scenario, rain: Rain, summary: Summary) -> None:
    for dsd in options(rain.dsd):
        if isinstance(dsd, Records):
            summary.models[f"Drops: {dsd.label()}"] = "Measured, and averaged over its wet time"
            summary.answer.append(small_drop_note(dsd))
        elif isinstance(dsd, Gamma):
            summary.models[f"Drops: {GAMMA}"] = "The normalised gamma distribution"
        elif dsd != P838:
            summary.models[f"Drops: {dsd}"] = RAIN_DISTRIBUTIONS[dsd].reference
            if not all(options(rain.match_rate)):
                summary.assumptions.append(
                    "Published distributions carry only roughly their nominal rain rate; "
                    "match_rate: true scales them to it."
                )
    summary.models["Rain, by the standard"] = p838.EDITION
    if options(rain.dsd) == [P838]:
        return
    if set(options(s.scattering)) != {"spheroid"}:
        summary.assumptions.append(
            "Round drops lose the same in every polarisation; scattering: spheroid does not."
        )
    if "spheroid" in options(s.scattering):
        summary.assumptions.append(
            "Flattened drops too large for the T-matrix are approximated: approximated_pct is "
            "their share of the loss. Scattering and absorption share the loss as for spheres. "
            "XPD is empty where the mean field has no cross-polar part."
        )


def _describe_gas(s: Scenario, gas: Gas, summary: Summary) -> None:
    if gas.db_km is not None:
        falling = f", falling with height on a scale of {p835.VAPOUR_SCALE_KM:g} km" * s.slant
        summary.assumptions.append(f"The loss to gas is your own figure{falling}.")
        return
    summary.models["Gases"] = f"{p676.EDITION}, line by line; humidity by {p453.EDITION}"
    if s.slant:
        summary.models["Atmosphere"] = f"{p835.EDITION}, scaled to the scenario's sea-level values"
    if gas.vapour_g_m3 is None and gas.relative_humidity_pct is None:
        summary.assumptions.append(
            "The air holds 7.5 g/m³ of vapour, or is saturated if that is less."
        )


def describe_weather(s: Scenario, summary: Summary) -> None:
    """Add the models and assumptions behind a scenario's rain, cloud and gas."""
    places = [stretch for _, stretch in stretches(s)]
    rains = [place.rain for place in places if place.rain is not None]
    clouds = [name for place in places if place.cloud for name in options(place.cloud.type)]
    if set(clouds) - {P840} or any(options(rain.dsd) != [P838] for rain in rains):
        describe_water(s, summary)
        summary.models |= {
            f"Scattering: {way}": SCATTERING_METHODS[way] for way in options(s.scattering)
        }
    for rain in rains:
        _describe_rain(s, rain, summary)
    for name in clouds:
        summary.models[f"Cloud: {name}"] = (
            p840.EDITION if name == P840 else "LOWTRAN's droplet sizes"
        )
    for gas in (place.gas for place in places if place.gas is not None):
        _describe_gas(s, gas, summary)
    if all(place.gas is None for place in places):
        summary.assumptions.append("No gas is included.")
