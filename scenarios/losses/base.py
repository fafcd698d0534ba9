"""What a member of the list of losses offers. A new one overrides only where it differs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from permittivity.units import FloatArray
from propagation.band import Response, smooth_response
from propagation.link.losses import PathLoss, added_db

from ..errors import Key, Problem
from ..registry import IN_GIVEN_WEATHER, PROPAGATING
from ..schema.place import Place
from ..schema.rules import only_if
from ..schema.section import Section
from ..schema.specs import Json
from ..schema.sweeps import not_above
from ..sweep.columns import Columns

if TYPE_CHECKING:
    from ..kinds.any_path import Path
    from ..schema.scenario import Scenario
    from .rain import RainyStretch


class Notes(Protocol):
    """Where a loss says what a reader must know of it."""

    answer: list[str]
    assumptions: list[str]
    models: dict[str, str]


class Curve(NamedTuple):
    """A loss against the rain rate: ``times`` by ``db``, which has the rates on its last axis."""

    times: FloatArray
    db: FloatArray


class Stretch(NamedTuple):
    """A part of a path that a loss fills, with its keys there and the temperature of the air."""

    length_km: FloatArray
    section: Any
    air_c: FloatArray


def across_band(
    scenario: Scenario, loss_and_lag: Callable[[Scenario], tuple[FloatArray, FloatArray | None]]
) -> Response:
    """For a loss with no lines: from its dB/km and its deg/km at a few of a band's frequencies."""
    return smooth_response(
        scenario.frequency,
        lambda nodes: loss_and_lag(scenario.model_copy(update={"frequency_ghz": nodes})),
        depth=scenario.frequency.ndim - 1,
    )


class Loss:
    name: str
    """Its key in a scenario, and the stem of its columns."""
    label: str
    """Its line in a budget."""
    section: type[Section] | None = None
    """The keys that describe it."""
    description: str
    """Of its key, for the reference."""
    in_clear_air = False
    """Whether it is there all the time, and so is part of the clear-air margin."""
    radiates = True
    """Whether it adds to the noise of an antenna that looks at the sky."""
    grows_with_length = True
    is_liquid = False
    """Whether it stays above freezing where a site's mean temperature does not."""
    always_a_column = False
    """Whether a table shows it as 0 where the scenario has none of it."""
    conditions: tuple[str, ...] = ()
    """The columns of the inputs that set it, for a title."""

    @property
    def failure(self) -> str:
        """The status of a link whose margin runs out when this loss is added."""
        return f"fails in {self.name}"

    @property
    def kinds(self) -> Sequence[str]:
        """Weather comes and goes, so a kind that covers a whole year cannot take it as given."""
        return PROPAGATING if self.in_clear_air else IN_GIVEN_WEATHER

    def given_in(self, place: Place) -> Any:
        return vars(place).get(self.name)

    def column_of(self, key: str) -> str:
        """The name of the column for one of its keys."""
        return f"{self.name}_{key}"

    def problems(self, typed: Json, at: Key, slant: bool) -> Iterator[Problem]:
        """Keys that do not go together. ``slant`` is false in a segment, which has a length."""
        yield from ()

    def defaults(self, typed: Json, kind: str) -> Json:
        """Those that depend on other keys."""
        return {}

    def inconsistencies(self, scenario: Scenario, section: Any, at: Key) -> Iterator[Problem]:
        """Values that do not go together."""
        yield from ()

    def takes_air_temperature(self, scenario: Scenario, place: Place) -> bool:
        section = self.given_in(place)
        return section is not None and getattr(section, "temperature_c", None) is None

    def needs_liquid_water(self, scenario: Scenario, place: Place) -> bool:
        """Whether it is liquid at the temperature of the air here."""
        return False

    def stretches(self, path: Path) -> Iterator[Stretch]:
        """The segments that have it, or else as much of the whole path as it fills."""
        air_c = path.air.water_c if self.is_liquid else path.air.temperature_c
        for segment in path.link.segments or ():
            if (section := self.given_in(segment)) is not None:
                yield Stretch(segment.length_km, section, segment.air_c(air_c))
        if (section := self.given_in(path.scenario)) is not None:
            yield Stretch(path.inside_km(section), section, air_c)

    def response(self, scenario: Scenario, section: Any, air_c: FloatArray) -> Response:
        """Of a km of it, for a scenario whose frequency holds a band along its first axis."""
        raise NotImplementedError

    def input_columns(self, scenario: Scenario, section: Any) -> Columns:
        """What a table shows of its section, swept or not."""
        return {}

    def describe(self, scenario: Scenario, place: Place, section: Any, notes: Notes) -> None:
        """Its sources and its caveats, for the answer and the report."""


class Medium(Loss, ABC):
    """Fills a terrestrial path, a segment, or a layer of a slant path, at so many dB/km."""

    standards: tuple[tuple[str, str], ...] = ()
    """Each of its ``standard_columns``, with its words for a legend."""

    @abstractmethod
    def db_km(self, scenario: Scenario, section: Any, air_c: FloatArray) -> FloatArray:
        """Its specific attenuation."""

    def lag_deg_km(self, scenario: Scenario, section: Any, air_c: FloatArray) -> FloatArray | None:
        """How far it retards the phase. None if its model has no phase, which a channel says."""
        return None

    def response(self, scenario: Scenario, section: Any, air_c: FloatArray) -> Response:
        return across_band(
            scenario,
            lambda at: (self.db_km(at, section, air_c), self.lag_deg_km(at, section, air_c)),
        )

    def standard_columns(self, scenario: Scenario, section: Any) -> Columns:
        """What a standard gives for its specific attenuation, to compare."""
        return {}

    def problems(self, typed: Json, at: Key, slant: bool) -> Iterator[Problem]:
        layer = ("base_km", "top_km")
        yield from only_if(slant, typed, at, layer, "is only for a whole slant path")
        if slant and not set(layer) <= set(typed):
            yield Problem("on a slant path, needs base_km and top_km", at)

    def inconsistencies(self, scenario: Scenario, section: Any, at: Key) -> Iterator[Problem]:
        if not_above(section.top_km, section.base_km):
            yield Problem("must be above base_km", (*at, "top_km"))

    def path_db(self, path: Path) -> FloatArray | None:
        """None where there is none of it."""
        parts = [
            length_km * self.db_km(path.scenario, section, air_c)
            for length_km, section, air_c in self.stretches(path)
        ]
        return added_db(parts) if parts else None


class FollowsRain(Loss, ABC):
    """Rises and falls with the rain rate, so the search for the maximum rain rate moves it too."""

    always_a_column = True

    @property
    def failure(self) -> str:
        return "fails in rain"

    @abstractmethod
    def path_db(self, path: Path, rains: Sequence[RainyStretch]) -> FloatArray: ...

    @abstractmethod
    def curves(
        self, path: Path, rains: Sequence[RainyStretch], rates_mm_h: FloatArray
    ) -> list[Curve]:
        """Its parts, with every stretch at each of these rates."""

    def with_typed_fade_db(self, path: Path, fade_db: FloatArray) -> FloatArray:
        """Its loss where the rain is given in dB, and so has no rate."""
        return np.zeros(())

    def as_path_loss(self, path: Path, loss_db: FloatArray) -> PathLoss:
        """With what there is of it behind the far end."""
        beyond = path.rain_beyond_share if self.grows_with_length else np.zeros(())
        beyond_db = beyond * loss_db if beyond.ndim or beyond else 0.0
        return PathLoss(self.name, loss_db, self.radiates, beyond_db)

    def on_path(self, path: Path, rains: Sequence[RainyStretch]) -> PathLoss:
        loss_db = self.path_db(path, rains)
        if not rains:
            return PathLoss(self.name, loss_db, self.radiates)
        return self.as_path_loss(path, loss_db)
