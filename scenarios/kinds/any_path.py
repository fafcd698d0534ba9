"""What every path offers, terrestrial or slant, and the losses along it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from permittivity.units import BoolArray, FloatArray
from propagation.attenuation import share
from propagation.itu import p835
from propagation.link import Clearance
from propagation.link.losses import PathLoss, PathLosses, added_db

from ..errors import Problem, ScenarioError, warn
from ..losses import following_rain, media
from ..losses.rain import RainyStretch
from ..schema.link import Link
from ..schema.scenario import Scenario
from ..schema.weather import Layer
from ..sweep.columns import Columns
from . import cautions
from .bands import in_uplink_band
from .site import Site
from .site_air import SiteAir


def ends_below(height_km: FloatArray, near_km: FloatArray, far_km: FloatArray) -> FloatArray:
    return np.add(near_km < height_km, far_km < height_km, dtype=float)


@dataclass(frozen=True)
class Path(ABC):
    scenario: Scenario
    link: Link
    site: Site

    @cached_property
    @abstractmethod
    def length_km(self) -> FloatArray: ...

    @cached_property
    @abstractmethod
    def wet_km(self) -> FloatArray:
        """The length that rain would fill."""

    @property
    @abstractmethod
    def antennas_in_rain(self) -> FloatArray:
        """How many of its two antennas are below the top of such rain."""

    @property
    def lacks_rain_height(self) -> BoolArray:
        """Whether it is not known how much of it rain would fill."""
        return np.zeros((), dtype=bool)

    @cached_property
    @abstractmethod
    def air(self) -> SiteAir: ...

    @property
    @abstractmethod
    def far_end_km(self) -> FloatArray:
        """Its height above sea level."""

    @property
    @abstractmethod
    def heights_km(self) -> tuple[FloatArray, FloatArray]:
        """Of the two ends of its part in the rain, above sea level."""

    @abstractmethod
    def inside_km(self, layer: Layer) -> FloatArray:
        """The length that lies in a layer of the whole scenario."""

    @abstractmethod
    def columns(self) -> Columns: ...

    @cached_property
    def whole_sky(self) -> "Path | None":
        """For a downlink from inside the atmosphere: the path carried on to space.

        Its antenna hears the air and the weather behind the far end too.
        """
        return None

    @cached_property
    def clearance(self) -> Clearance | None:
        """Over level ground, for a terrestrial hop whose masts are given."""
        return None

    @property
    def is_blocked(self) -> BoolArray:
        """Whether the earth is in the way, whatever the terrain between the ends."""
        return np.zeros((), dtype=bool)

    @property
    def segments_km(self) -> FloatArray:
        return added_db(segment.length_km for segment in self.link.segments or ())

    def holding_its_segments(self, length_km: FloatArray) -> FloatArray:
        if np.any(self.segments_km > length_km * (1 + 1e-9)):
            raise ScenarioError(Problem("add up to more than the whole path", ("link", "segments")))
        return length_km

    @cached_property
    def media_db(self) -> dict[str, FloatArray]:
        """Of each loss that the scenario has and that does not follow the rain, by its name."""
        found = {loss.name: loss.path_db(self) for loss in media()}
        return {name: loss_db for name, loss_db in found.items() if loss_db is not None}

    def _media(self, in_clear_air: bool) -> PathLosses:
        own_db, sky_db = self.media_db, {} if self.whole_sky is None else self.whole_sky.media_db
        return PathLosses(
            PathLoss(loss.name, loss_db, loss.radiates, beyond_db)
            for loss in media()
            if loss.in_clear_air == in_clear_air and (loss.always_a_column or loss.name in own_db)
            for loss_db in [own_db.get(loss.name, np.zeros(()))]
            for beyond_db in [sky_db[loss.name] - loss_db if loss.name in sky_db else 0.0]
        )

    @cached_property
    def clear_air(self) -> PathLosses:
        return self._media(in_clear_air=True)

    def weather(self, rains: Sequence[RainyStretch] = ()) -> PathLosses:
        """The losses over those of clear air, with rain on these stretches."""
        wet = (loss.on_path(self, rains) for loss in following_rain())
        return PathLosses((*self._media(in_clear_air=False), *wet))

    def stated_weather(self, rains: Sequence[RainyStretch]) -> PathLosses:
        """As ``weather``, but with the scenario's ``rain.fade_db`` if it has one."""
        if (rain := self.scenario.rain) is None or rain.fade_db is None:
            return self.weather(rains)
        wet = (
            PathLoss(loss.name, loss.with_typed_fade_db(self, rain.fade_db), loss.radiates)
            for loss in following_rain()
        )
        return PathLosses((*self._media(in_clear_air=False), *wet))

    @cached_property
    def clear_sky_db(self) -> FloatArray | None:
        """The loss of the sky that a downlink's antenna hears. Any other antenna is at 290 K."""
        if self.link.direction != "downlink":
            return None
        to_space = self.far_end_km >= p835.TOP_KM
        unstated = "direction" not in self.link.model_fields_set
        if unstated and np.any(to_space & in_uplink_band(self.scenario.frequency)):
            warn(cautions.DOWNLINK_IN_UPLINK_BAND)
        return (self.whole_sky or self).clear_air.absorbed_db

    @property
    def rain_beyond_share(self) -> FloatArray:
        """The length of rain behind the far end, over that on the path."""
        if self.whole_sky is None or self.link.segments:
            return np.zeros(())
        return share(self.whole_sky.wet_km - self.wet_km, self.wet_km)
