"""The ARM programme's netCDF for impact disdrometers, which holds N(D) itself."""

from collections.abc import Iterator

import numpy as np

from propagation.counts import Sensor

from . import netcdf
from .records import Batch, Source


def recognises(source: Source) -> bool:
    return netcdf.holds(source, "nd")


def read(source: Source) -> Iterator[Batch]:
    with netcdf.opened(source) as file:
        diameter, width, speed = (
            np.atleast_2d(file.values(name))[0]
            for name in ("mean_diam_drop_class", "delta_diam", "fall_vel")
        )
        sensor = Sensor.of_densities("ARM disdrometer", diameter, width, speed)
        yield from file.batches(sensor, "nd", None, file.first_of("rain_rate"), None)
