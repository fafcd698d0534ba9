"""Made-up Parsivel records: python -m tools.synthetic_parsivel writes the example's file."""

import datetime
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from propagation.distributions.drops import fall_speed_m_s
from propagation.distributions.rain import RAIN_DISTRIBUTIONS
from scenarios.readers.disdrometer.sensors import PARSIVEL

EXAMPLE = Path(__file__).parent.parent / "configs" / "data" / "synthetic-parsivel.txt"


def minute_of_counts(rate_mm_h: float, random: np.random.Generator) -> NDArray[np.int64]:
    """Laws and Parsons rain as the instrument would count it, with the axes (diameter, speed)."""
    diameter, counts = PARSIVEL.diameter_mm, np.zeros((32, 32), dtype=np.int64)
    if rate_mm_h > 0:
        speed = fall_speed_m_s(diameter)
        density = RAIN_DISTRIBUTIONS["laws-parsons"].density(diameter, np.asarray(rate_mm_h))
        expected = density * PARSIVEL.width_mm * speed * 60e-6 * PARSIVEL.area_mm2
        nearest = np.abs(PARSIVEL.speed_m_s - speed[:, None]).argmin(axis=1)
        counts[np.arange(32), nearest] = random.poisson(expected * (diameter > 0.25))
    return counts


def own_rate_mm_h(counts: NDArray[np.int64]) -> float:
    return float(PARSIVEL.rain_rate_mm_h(counts[None].astype(float))[0]) / 60


def example_text() -> str:
    random = np.random.default_rng(2024)
    lines = [
        "SYNTHETIC DATA, made by tools/synthetic_parsivel.py. No instrument measured this.",
        "Date;Time;Intensity of precipitation (mm/h);Weather code SYNOP WaWa;Spectrum",
    ]
    for minute in range(40):
        shower = 70 * np.exp(-(((minute - 14) / 4) ** 2)) + 9 * np.exp(-(((minute - 25) / 7) ** 2))
        counts = minute_of_counts(shower * random.lognormal(0, 0.15) * (shower > 0.2), random)
        cells = "".join(f"{count or ''};" for count in counts.T.flat) if counts.any() else "ZERO"
        time = datetime.datetime(2024, 6, 1, 15) + datetime.timedelta(minutes=minute)
        fields = f"{time:%d.%m.%Y;%H:%M:%S};{own_rate_mm_h(counts):.3f};{62 * counts.any()}"
        lines.append(f"{fields};<SPECTRUM>{cells}</SPECTRUM>")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    EXAMPLE.write_text(example_text())
