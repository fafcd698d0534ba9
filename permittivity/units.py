"""Array types and physical constants."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
BoolArray = NDArray[np.bool_]

LIGHT_MM_GHZ = 299.792458
"""The speed of light, as wavelength in mm times frequency in GHz."""

GHZ_PER_WAVENUMBER = LIGHT_MM_GHZ / 10
"""The frequency of 1 cm⁻¹."""

LOG_POWER_PER_DB = float(np.log(10) / 10)
"""The natural logarithm of the power ratio of 1 dB. A field's, in nepers, is half of it."""

ZERO_C_K = 273.15
EARTH_RADIUS_KM = 6371.0

LIQUID_RANGE_C = (-50.0, 100.0)
"""Outside this, water in the atmosphere is not liquid, even supercooled."""

AIR_RANGE_C = (-90.0, 100.0)
"""The tropical tropopause and the Antarctic winter come close to its lower end."""
