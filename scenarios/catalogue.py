"""What ``rainfade models`` lists."""

from permittivity import MODELS
from permittivity.registry import DEFAULT_MODEL
from propagation import itu
from propagation.distributions.cloud import CLOUD_TYPES
from propagation.distributions.rain import DEFAULT_DSD, RAIN_DISTRIBUTIONS
from propagation.scattering.sections import SCATTERING_METHODS

from .outputs.content import Display, Summary
from .schema.weather import GAMMA, P840


def catalogue() -> Summary:
    water = [[name, model.validity, model.reference] for name, model in MODELS.items()]
    rain = [[name, dsd.reference] for name, dsd in RAIN_DISTRIBUTIONS.items()]
    rain += [[GAMMA, "With nw, dm_mm and mu"], ["{file: ...}", "A measured spectrum"]]
    clouds = [[name, f"{cloud.water_g_m3:.3f}"] for name, cloud in CLOUD_TYPES.items()]
    standards = [getattr(itu, name).__doc__.splitlines()[0].split(": ", 1) for name in itu.__all__]
    return Summary(
        [f"The defaults are {DEFAULT_MODEL}, mie and {DEFAULT_DSD}."],
        displays=[
            Display("permittivity", ["Name", "Validated for", "Source"], water),
            Display(
                "scattering", ["Name", "What it is"], [list(m) for m in SCATTERING_METHODS.items()]
            ),
            Display("rain.dsd", ["Name", "What it is"], rain),
            Display("cloud.type", ["Name", "Water (g/m³)"], [*clouds, [P840, "as given"]]),
            Display("Standards", ["Recommendation", "For"], standards),
        ],
    )
