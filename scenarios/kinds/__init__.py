"""The kinds of scenario, and the pieces that they share."""

from .attenuation import Attenuation
from .availability import Availability
from .link import Link
from .measured import Measured
from .permittivity import Permittivity
from .run import Kind

RUNNERS: dict[str, type[Kind]] = {
    "permittivity": Permittivity,
    "attenuation": Attenuation,
    "link": Link,
    "availability": Availability,
    "measured": Measured,
}
