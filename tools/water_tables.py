"""The tables of docs/water.md: python -m tools.water_tables"""

import warnings
from collections.abc import Iterable

import numpy as np

from permittivity import MODELS, RangeWarning, water_permittivity
from permittivity.malyshenko import REFIT
from permittivity.units import ComplexArray
from propagation import cloud_attenuation, rain_attenuation
from scenarios.readers.published_water import measured

from . import fit_water
from .error_measures import rms_pct
from .markdown import table

_BAND_GHZ, _WIDE_GHZ = (300, 3000), (300, 6750)


def _pair(value: ComplexArray, truth: ComplexArray) -> str:
    return "{:.1f} / {:.1f}".format(*rms_pct(value, truth))


def coefficients() -> str:
    return table([f"p{i}" for i in range(len(REFIT))], [[f"{p:g}" for p in REFIT]])


def against_measurements() -> str:
    sets = {
        "Afsar and Hasted, 0.3-3 THz": measured("afsar").between(*_BAND_GHZ),
        "Afsar and Hasted, to 225 cm⁻¹": measured("afsar").between(*_WIDE_GHZ),
        "Segelstein, 0.3-3 THz": measured("segelstein").between(*_BAND_GHZ),
        "Rowe (0 °C), 0.3-3 THz": measured("rowe").between(*_BAND_GHZ),
    }
    rows = [
        [f"`{name}`", *(_pair(water_permittivity(f, t, name), eps) for f, eps, t in sets.values())]
        for name in MODELS
    ]
    rows[0][1:3] = [f"{cell} (fitted)" for cell in rows[0][1:3]]
    data = fit_water.afsar_and_hasted()
    left_out = fit_water.leave_one_out(data)
    unseen = (_pair(left_out.between(*b).eps, data.between(*b).eps) for b in (_BAND_GHZ, _WIDE_GHZ))
    rows.insert(1, ["`malyshenko`, leave-one-out", *unseen, "", ""])
    return table(["Model", *sets], rows)


def against_models() -> str:
    temperatures = (0, 10, 20, 30, 40, 60)

    def row(model: str, band: tuple[float, float], at: Iterable[int]) -> list[str]:
        f = np.geomspace(*band, 60)
        return [_pair(water_permittivity(f, t), water_permittivity(f, t, model)) for t in at]

    rows = [
        ["`ellison2007`, 0.3-3 THz (not in the fit)", *row("ellison2007", _BAND_GHZ, temperatures)],
        ["`itu-p840`, 1-300 GHz (fitted)", *row("itu-p840", (1, 300), temperatures[:-1]), ""],
    ]
    cold, warm = water_permittivity(fit_water.SLOPE_GHZ, [0, 40]).imag
    slope = (
        f"At 337 µm, dε\u2033/dt over 0-40 °C is {(warm - cold) / 40:.4f} per °C, against the "
        f"paper's measured {fit_water.MEASURED_SLOPES[0]} (fitted)."
    )
    return f"{table(['Against', *(f'{t} °C' for t in temperatures)], rows)}\n\n{slope}"


def effect_of_the_choice() -> str:
    f = [30, 300, 3000]
    rows = []
    for name in MODELS:
        rain = rain_attenuation(f, 25, 20, permittivity=name)
        fog = cloud_attenuation(f, 1, 0, cloud_type="radiation-fog", permittivity=name)
        rows.append(
            [
                f"`{name}`",
                *(f"{x:#.3g}".rstrip(".") for x in (*rain.extinction_db_km, *fog.extinction_db_km)),
            ]
        )
    return table(["Model", *(f"{what}, {x} GHz" for what in ("Rain", "Fog") for x in f)], rows)


def water_tables() -> dict[str, str]:
    makers = (coefficients, against_measurements, against_models, effect_of_the_choice)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)  # The point is to see models out of range.
        return {maker.__name__: maker() for maker in makers}


if __name__ == "__main__":
    print("\n\n".join(water_tables().values()))
