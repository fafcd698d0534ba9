"""Radio waves through rain, cloud and air: plain functions on arrays that broadcast.

Refractive indices are n + ik, as the ``permittivity`` package defines them.
"""

from . import itu
from .attenuation import Attenuation, cloud_attenuation, rain_attenuation, specific_attenuation
from .budget import (
    dish_gain_dbi,
    free_space_loss_db,
    longest_hop_km,
    noise_power_dbm,
    shannon_capacity_mbps,
)
from .bulk import BulkScattering, bulk_scattering, phase_function
from .distributions.cloud import cloud_drops
from .distributions.drops import Drops, binned_drops, continuous_drops
from .distributions.rain import gamma_drops, rain_drops
from .paths import layer_path_km, slant_range_km
from .polarization import cross_polar_discrimination_db
from .power_law import PowerLaw, fit_power_law
from .scattering.sections import CrossSections, cross_sections

__all__ = [
    "Attenuation",
    "BulkScattering",
    "CrossSections",
    "Drops",
    "PowerLaw",
    "binned_drops",
    "bulk_scattering",
    "cloud_attenuation",
    "cloud_drops",
    "continuous_drops",
    "cross_polar_discrimination_db",
    "cross_sections",
    "dish_gain_dbi",
    "fit_power_law",
    "free_space_loss_db",
    "gamma_drops",
    "itu",
    "layer_path_km",
    "longest_hop_km",
    "noise_power_dbm",
    "phase_function",
    "rain_attenuation",
    "rain_drops",
    "shannon_capacity_mbps",
    "slant_range_km",
    "specific_attenuation",
]
