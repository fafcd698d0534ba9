"""The classes and sampling areas of the instruments, from their makers' manuals."""

import numpy as np

from permittivity.units import FloatArray
from propagation.counts import Sensor


def _classes(start: float, widths: list[float], counts: list[int]) -> tuple[FloatArray, FloatArray]:
    """The centres and widths of classes that follow on from one another."""
    width = np.repeat(widths, counts).astype(float)
    return start + np.cumsum(width) - width / 2, width


def parsivel_area_mm2(diameter_mm: FloatArray) -> FloatArray:
    """The beam is 180 by 30 mm, and drops that cross its edge are not counted."""
    return 180 * (30 - diameter_mm / 2)


def _parsivel() -> Sensor:
    counts = [10, 5, 5, 5, 5, 2]
    centre, width = _classes(0, [0.125, 0.25, 0.5, 1, 2, 3], counts)
    centre = np.floor(1000 * centre) / 1000  # As the manual prints them and the instrument uses.
    speed, _ = _classes(0, [0.1, 0.2, 0.4, 0.8, 1.6, 3.2], counts)
    return Sensor("Parsivel", centre, width, parsivel_area_mm2(centre), np.tile(speed, (32, 1)))


def _thies() -> Sensor:
    # The last size class is open-ended, and is taken as 8 to 8.5 mm. The area is the nominal one:
    # a real instrument's lies between 4000 and 4700 mm², and is not in its telegram.
    centre, width = _classes(0.125, [0.125, 0.25, 0.5], [3, 6, 13])
    speed, _ = _classes(0, [0.2, 0.4, 0.8, 1, 10], [5, 6, 7, 1, 1])
    return Sensor("Thies LPM", centre, width, np.full(22, 4560.0), np.tile(speed, (22, 1)))


# Centre and width in mm, and the fall speed in m/s that the manual takes from Gunn and Kinzer.
_RD80 = np.array(
    [
        (0.359, 0.092, 1.435),
        (0.455, 0.100, 1.862),
        (0.551, 0.091, 2.267),
        (0.656, 0.119, 2.692),
        (0.771, 0.112, 3.154),
        (0.913, 0.172, 3.717),
        (1.116, 0.233, 4.382),
        (1.331, 0.197, 4.986),
        (1.506, 0.153, 5.423),
        (1.665, 0.166, 5.793),
        (1.912, 0.329, 6.315),
        (2.259, 0.364, 7.009),
        (2.584, 0.286, 7.546),
        (2.869, 0.284, 7.903),
        (3.198, 0.374, 8.258),
        (3.544, 0.319, 8.556),
        (3.916, 0.423, 8.784),
        (4.350, 0.446, 8.965),
        (4.859, 0.572, 9.076),
        (5.373, 0.455, 9.137),
    ]
)

PARSIVEL = _parsivel()
THIES = _thies()
RD80 = Sensor("RD-80", _RD80[:, 0], _RD80[:, 1], np.full(20, 5000.0), _RD80[:, 2:])
