"""An instrument's records, once they are read, screened and in order."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permittivity.units import FloatArray
from propagation import Drops


@dataclass(frozen=True)
class Spectra:
    instrument: str
    smallest_mm: float
    """The lower edge of the smallest class that holds a drop."""
    time: NDArray[np.datetime64]
    interval_s: FloatArray
    diameter_mm: FloatArray
    number_m3: FloatArray
    rain_rate_mm_h: FloatArray
    instrument_rain_rate_mm_h: FloatArray
    tally: dict[str, int]
    """What was read, and what was removed and why."""

    def drops(self, records: Any) -> Drops:
        return Drops(self.diameter_mm, self.number_m3[records])

    def mean_drops(self) -> Drops:
        """The spectrum averaged over the time for which there were drops."""
        weight = self.interval_s * self.number_m3.any(axis=1)
        return Drops(self.diameter_mm, weight @ self.number_m3 / (weight.sum() or 1))
