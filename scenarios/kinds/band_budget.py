"""A link's budget at frequencies across its channel, which run along a new first axis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from permittivity.units import LOG_POWER_PER_DB, BoolArray, FloatArray
from propagation.band import step_ghz
from propagation.gases.models import HIGHEST_GHZ, HITRAN, P676
from propagation.link import Budget, wideband
from propagation.link.losses import PathLoss, PathLosses, added_db
from propagation.link.outage import faded_margin_db
from propagation.link.thresholds import Threshold
from propagation.link.wideband import Unevenness
from propagation.work import matrix_product

from ..data_files import LoadedWater
from ..losses import LOSSES, keyed, media
from ..losses.gas import gas_in, is_modelled
from ..losses.rain import RAIN, RainyStretch
from ..schema.place import Place
from ..schema.weather import Gas
from .any_path import Path

P = TypeVar("P", bound=Place)

_HALF_WIDTH_GHZ_PER_HPA = 1 / 1500
"""No line of oxygen or water is much narrower."""
_ALOFT_HPA = 100.0
"""A slant path crosses thin air, whose lines are narrow. Its grid is one for this pressure."""


@dataclass(frozen=True)
class Band:
    """Where a link's channel lies among the gas lines."""

    path: Path

    @property
    def centre_ghz(self) -> FloatArray:
        return self.path.scenario.frequency

    @cached_property
    def half_ghz(self) -> FloatArray:
        return np.asarray(np.asarray(self.path.link.noise_bandwidth_mhz) / 2000)

    @cached_property
    def gases(self) -> list[Gas]:
        """Each air on the path whose loss is computed."""
        scenario, air = self.path.scenario, self.path.air
        found = [gas_in(scenario, place) for _, place in scenario.places]
        if not scenario.slant:
            found = [air.local_gas(gas, air.temperature_c) for gas in found]
        return [gas for gas in found if gas is not None and is_modelled(gas)]

    @property
    def highest_ghz(self) -> float:
        """At which the scenario's models of gas end."""
        return min((HIGHEST_GHZ[gas.model or HITRAN] for gas in self.gases), default=np.inf)

    @cached_property
    def crosses_models(self) -> BoolArray:
        """Where the default model would change within the band. Then hitran serves all of it."""
        if all(gas.model is not None for gas in self.gases):
            return np.zeros((), dtype=bool)
        return np.asarray(np.abs(self.centre_ghz - HIGHEST_GHZ[P676]) <= self.half_ghz)

    @cached_property
    def to_line_ghz(self) -> FloatArray:
        if not self.gases:
            return np.asarray(np.inf)
        models = {gas.model for gas in self.gases}
        above = (None in models) & (self.centre_ghz + self.half_ghz > HIGHEST_GHZ[P676])
        return wideband.to_nearest_line_ghz(self.centre_ghz, np.asarray(above | (HITRAN in models)))

    @cached_property
    def holds_line(self) -> BoolArray:
        return np.asarray(self.to_line_ghz <= self.half_ghz)

    @cached_property
    def _least_hpa(self) -> FloatArray:
        return np.asarray(np.min(np.broadcast_arrays(*(g.pressure for g in self.gases)), axis=0))

    @cached_property
    def step_ghz(self) -> FloatArray:
        if not self.gases:
            return np.asarray(np.inf)
        if not self.path.scenario.slant:
            return step_ghz(self._least_hpa)
        return step_ghz(np.where(self.holds_line, _ALOFT_HPA, self._least_hpa / 4))

    @cached_property
    def most_gas_change(self) -> FloatArray:
        if not self.gases:
            return np.zeros(())
        width_ghz = self._least_hpa * (0 if self.path.scenario.slant else _HALF_WIDTH_GHZ_PER_HPA)
        return wideband.most_gas_change(self.centre_ghz, self.half_ghz, self.to_line_ghz, width_ghz)

    @cached_property
    def is_possible(self) -> BoolArray:
        """Whether its lower edge is above 0 Hz."""
        return np.asarray(self.half_ghz < self.centre_ghz)

    @cached_property
    def most_particle_change(self) -> FloatArray:
        path, half_ghz = self.path, self.is_possible * self.half_ghz
        others = [loss for loss in media() if not loss.in_clear_air and loss.name in path.media_db]
        only_rain = not others and path.scenario.scattering != "rayleigh"
        return wideband.most_particle_change(self.centre_ghz, half_ghz, only_rain)

    def most_unevenness(
        self, gas_db: FloatArray, weather_db: FloatArray, hears_sky: bool
    ) -> Unevenness:
        """A bound from the losses at the centre alone. It is infinite for a band with a line."""
        share = self.is_possible * self.half_ghz / self.centre_ghz
        by_gas, by_weather = self.is_possible * self.most_gas_change, self.most_particle_change
        # Each part is a loss, and the largest share by which it changes to an edge.
        parts = [(gas_db, by_gas), (abs(self.tilt_db_decade) / np.log(10), -np.log1p(-share))]
        if hears_sky:  # Its noise changes by no greater a share than its loss does.
            parts.append((1 / LOG_POWER_PER_DB, np.maximum(by_gas, by_weather)))
        edge_db = np.where(self.holds_line & self.is_possible, np.inf, 0)
        edge_db = edge_db + added_db(db * change for db, change in parts)
        bow_db = added_db(db * (change**2 / 2) for db, change in parts)
        return Unevenness(
            edge_db + by_weather * weather_db, bow_db + by_weather**2 / 2 * weather_db
        )

    @property
    def tilt_db_decade(self) -> int:
        """Of free space and the antennas: a dish's gain grows with frequency, but a dBi stays."""
        link = self.path.link
        return 20 * (sum(link.antenna(end)[1] is not None for end in ("tx", "rx")) - 1)


class Centre(NamedTuple):
    """What is known of a link at the centre of its channel."""

    path: Path
    stretches: Sequence[RainyStretch]
    budget: Budget
    clear_air_db: FloatArray
    noise: Threshold
    """One over which the margin is the SNR."""


class State(NamedTuple):
    """The weather at the nodes, and the path's length as a multiple of the scenario's."""

    weather: PathLosses
    times: FloatArray | None = None


class Sampled(NamedTuple):
    across_db: FloatArray
    """The SNR at each point."""
    centre_db: FloatArray
    budget: Budget
    weather: PathLosses
    """Like ``budget``, at the centre."""


def growing(stretches: Sequence[RainyStretch]) -> set[str]:
    """The losses that a longer terrestrial path has more of. A fade in dB stays as it is."""
    names = {loss.name for loss in LOSSES if loss.grows_with_length}
    return names if stretches else names - {RAIN.name}


def _moved(budget: Budget, change_db: FloatArray) -> Budget:
    """With more of the carrier, and the interference as it was unless it shares the path."""
    others = budget.interference
    if others is not None and not others.fades_with_carrier:
        ratio_db = np.add(others.carrier_to_interference_db, change_db)
        others = others._replace(carrier_to_interference_db=ratio_db)
    return replace(
        budget, clear_air_dbm=np.add(budget.clear_air_dbm, change_db), interference=others
    )


@dataclass(frozen=True)
class BandBudget:
    """Gas is computed at each point. Weather has no lines, so it is computed at a few nodes."""

    centre: Centre
    depth: int
    """How many axes the block has."""
    only_edges: bool

    @cached_property
    def band(self) -> Band:
        return Band(self.centre.path)

    @cached_property
    def weights(self) -> FloatArray:
        steps = wideband.step_count(2 * self.band.half_ghz, self.band.step_ghz)
        return wideband.trapezoid_weights(steps, self.depth)

    @cached_property
    def points(self) -> FloatArray:
        """From -1 at the lower edge to 1 at the upper."""
        return np.linspace(-1, 1, 3 if self.only_edges else len(self.weights))

    @cached_property
    def nodes(self) -> FloatArray:
        share = np.max(self.band.half_ghz / self.band.centre_ghz)
        count = 5 if share < 0.005 else 9 if share < 0.3 else 17
        return wideband.smooth_nodes(3 if self.only_edges else count)

    def frequency_ghz(self, places: FloatArray) -> FloatArray:
        band = self.band
        half_ghz = band.is_possible * band.half_ghz
        return np.asarray(band.centre_ghz + places.reshape(-1, *[1] * self.depth) * half_ghz)

    def _path_at(self, frequency_ghz: FloatArray, **keys: object) -> Path:
        path = self.centre.path
        scenario = path.scenario.model_copy(update={"frequency_ghz": frequency_ghz, **keys})
        return replace(path, scenario=scenario)

    @cached_property
    def at_nodes(self) -> Path:
        """For the weather alone."""
        frequency_ghz = self.frequency_ghz(self.nodes)
        low, high = water_range_ghz(self.centre.path)
        return _without(self._path_at(frequency_ghz.clip(low, high)), in_clear_air=True)

    @cached_property
    def stretches(self) -> list[RainyStretch]:
        scenario = self.at_nodes.scenario
        return [s._replace(rain=replace(s.rain, scenario=scenario)) for s in self.centre.stretches]

    def _clear_air(self, model: str | None) -> tuple[FloatArray, FloatArray | None]:
        path = self._path_at(np.minimum(self.frequency_ghz(self.points), self.band.highest_ghz))
        path = _without(path, in_clear_air=False, model=model)
        return path.clear_air.total_db, path.clear_sky_db

    @cached_property
    def clear_air(self) -> tuple[FloatArray, FloatArray | None]:
        """At each point: the loss on the path, and that of the sky which a downlink hears."""
        crosses = self.band.crosses_models
        if crosses.all() or not crosses.any():
            return self._clear_air(HITRAN if crosses.any() else None)
        (loss_db, sky_db), (other_db, other_sky_db) = map(self._clear_air, (HITRAN, None))
        if sky_db is not None and other_sky_db is not None:
            sky_db = np.where(crosses, sky_db, other_sky_db)
        return np.where(crosses, loss_db, other_db), sky_db

    @cached_property
    def _gain_db(self) -> FloatArray:
        """Of the power received in clear air, over the centre's."""
        decades = np.log10(self.frequency_ghz(self.points) / self.band.centre_ghz)
        less_gas_db = self.centre.clear_air_db - self.clear_air[0]
        return np.asarray(self.band.tilt_db_decade * decades + less_gas_db)

    def _at_centre(self, at_nodes: FloatArray) -> FloatArray:
        return at_nodes[len(at_nodes) // 2] if at_nodes.ndim > self.depth else at_nodes

    @cached_property
    def _to_points(self) -> FloatArray:
        return wideband.between_nodes(self.nodes, self.points)

    def _at_points(self, at_nodes: FloatArray) -> FloatArray:
        if self.only_edges or at_nodes.ndim <= self.depth:
            return at_nodes
        flat = matrix_product(self._to_points, at_nodes.reshape(len(at_nodes), -1))
        return np.asarray(np.maximum(flat, 0)).reshape(-1, *at_nodes.shape[1:])

    def _summed(self, weather: PathLosses, at: Callable[[FloatArray], FloatArray]) -> PathLosses:
        absorbed = PathLoss("absorbed", at(weather.absorbed_db), True, at(weather.beyond_db))
        others = [loss.db for loss in weather if not loss.radiates]
        rest = [PathLoss("other", at(added_db(others)), radiates=False)] if others else []
        return PathLosses((absorbed, *rest))

    def sampled(self, state: State) -> Sampled:
        centre, (weather, times) = self.centre, state
        budget, gain_db = centre.budget, self._gain_db
        if times is not None and centre.path.scenario.slant:  # In space, and with C/I as it is.
            budget = replace(budget, clear_air_dbm=budget.clear_air_dbm - 20 * np.log10(times))
        elif times is not None:
            budget = _moved(budget, -20 * np.log10(times) - (times - 1) * centre.clear_air_db)
            gain_db = gain_db + (times - 1) * (centre.clear_air_db - self.clear_air[0])
            names = growing(centre.stretches)
            weather = PathLosses(
                each._replace(db=times * each.db) if each.name in names else each
                for each in weather
            )
        at_centre = self._summed(weather, self._at_centre)
        heard = replace(budget, threshold=centre.noise)
        centre_db = faded_margin_db(heard, at_centre)
        if budget.power_control_db is not None:  # It raises the whole band alike.
            gain_db = gain_db + at_centre.total_db - budget.carrier_fade_db(at_centre.total_db)
        across = replace(
            _moved(heard, gain_db), clear_sky_db=self.clear_air[1], power_control_db=None
        )
        across_db = faded_margin_db(across, self._summed(weather, self._at_points))
        return Sampled(across_db, centre_db, budget, at_centre)

    def unevenness(self, state: State) -> Unevenness:
        low_db, centre_db, high_db = self.sampled(state).across_db
        low_db, high_db = low_db - centre_db, high_db - centre_db
        return Unevenness(np.maximum(abs(low_db), abs(high_db)), abs(low_db + high_db) / 2)

    def penalty_db(self, sampled: Sampled) -> FloatArray:
        return sampled.centre_db - wideband.effective_snr_db(sampled.across_db, self.weights)

    def ripple_db(self, sampled: Sampled) -> FloatArray:
        on_grid_db = np.where(self.weights > 0, sampled.across_db, sampled.across_db[0])
        return np.asarray(np.ptp(on_grid_db, axis=0))

    def margin_db(self, state: State) -> FloatArray:
        sampled = self.sampled(state)
        budget = wideband.penalised(sampled.budget, self.penalty_db(sampled))
        return faded_margin_db(budget, sampled.weather)


def water_range_ghz(path: Path) -> tuple[float, float]:
    """A table of the user's own ends where it ends."""
    choice = path.scenario.permittivity
    return choice.model.frequency_range_ghz if isinstance(choice, LoadedWater) else (0.0, np.inf)


def _without(path: Path, in_clear_air: bool, model: str | None = None) -> Path:
    """A path with no clear air, or no weather, so that this is not computed for nothing.

    ``model`` is for each gas that names none.
    """

    def left(place: P) -> P:
        gone = (loss.name for loss in keyed() if loss.in_clear_air == in_clear_air)
        changes: dict[str, object] = {name: None for name in gone if vars(place).get(name)}
        if model is not None and place.gas is not None and place is path.scenario:
            changes["gas"] = place.gas.model_copy(update={"model": place.gas.model or model})
        return place.model_copy(update=changes)

    link = path.link
    if link.segments:
        link = link.model_copy(update={"segments": tuple(map(left, link.segments))})
    return replace(path, scenario=left(path.scenario).model_copy(update={"link": link}), link=link)
