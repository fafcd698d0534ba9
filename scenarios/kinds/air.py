"""A scenario's cloud and gas, put to the physics."""

import numpy as np

from permittivity.units import FloatArray
from propagation import cloud_attenuation
from propagation.distributions.cloud import CLOUD_TYPES
from propagation.itu import p453, p676, p835, p840

from ..attaching import water_model
from ..errors import blaming, given, warn
from ..schema.scenario import Scenario
from ..schema.weather import P840, Cloud, Gas

NOTHING = np.zeros(())


def cloud_temperature_c(cloud: Cloud, air_c: FloatArray) -> FloatArray:
    return air_c if cloud.temperature_c is None else cloud.temperature_c


def cloud_water_g_m3(cloud: Cloud) -> FloatArray:
    if cloud.water_g_m3 is None:
        return np.asarray(CLOUD_TYPES[cloud.type].water_g_m3)
    return cloud.water_g_m3


def per_gram_db_km(s: Scenario, cloud: Cloud, air_c: FloatArray) -> FloatArray:
    """The loss in 1 g/m³ of this cloud."""
    temperature = cloud_temperature_c(cloud, air_c)
    if cloud.type == P840:
        return p840.cloud_db_km(s.frequency, 1, temperature)
    with blaming("permittivity"):
        return cloud_attenuation(
            s.frequency,
            1,
            temperature,
            cloud_type=cloud.type,
            permittivity=water_model(s),
            scattering=s.scattering,
        ).extinction_db_km


def cloud_db_km(s: Scenario, cloud: Cloud | None, air_c: FloatArray) -> FloatArray:
    return NOTHING if cloud is None else per_gram_db_km(s, cloud, air_c) * cloud_water_g_m3(cloud)


def vapour_g_m3(gas: Gas, air_c: FloatArray) -> FloatArray:
    pressure = given(gas.pressure_hpa)
    if gas.relative_humidity_pct is not None:
        return p453.vapour_density_g_m3(gas.relative_humidity_pct, air_c, pressure)
    saturation = p453.saturation_g_m3(air_c, pressure)
    if gas.vapour_g_m3 is None:
        return np.asarray(np.minimum(p835.VAPOUR_G_M3, saturation))
    if np.any(gas.vapour_g_m3 > 1.01 * saturation):
        warn("vapour_g_m3 is more than air at this temperature can hold; it was used as given")
    return gas.vapour_g_m3


def gas_db_km(s: Scenario, gas: Gas | None, air_c: FloatArray) -> FloatArray:
    if gas is None or gas.db_km is not None:
        return NOTHING if gas is None else given(gas.db_km)
    with blaming("gas"):
        air = (given(gas.pressure_hpa), air_c, vapour_g_m3(gas, air_c))
        return p676.specific_attenuation(s.frequency, *air).total_db_km
