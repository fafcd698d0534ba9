"""A link judged across its channel, in the rows where the centre cannot speak for it.

There are three sieves, so that narrow channels cost next to nothing. A bound clears most rows with
no new physics. The SNR at the edges clears more. Only the rest are integrated.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial, reduce
from typing import NamedTuple

import numpy as np

from permittivity.checks import collected_warnings
from permittivity.units import LOG_POWER_PER_DB, BoolArray, FloatArray
from propagation.link import Budget, RequiredSnr, limits, shannon_capacity_mbps
from propagation.link.losses import CLEAR_AIR, PathLosses, added_db
from propagation.link.outage import faded_margin_db
from propagation.link.wideband import NARROW_DB, SLIGHT_DB, Unevenness, penalised, step_count
from propagation.search import Boundary, Outcome, falling_root

from ..losses import following_rain
from ..losses.rain import RainyStretch
from ..schema.link import Link
from ..schema.radio import Modulation
from ..sweep.boxes import Box, boxes
from ..sweep.columns import Columns
from .band_budget import Band, BandBudget, Centre, State, growing
from .demodulator import bandwidth_db_hz, required_cn0_db_hz
from .equipment import Equipment

_MOST_POINTS, _MOST_WAVES = 2**17, 18_000
_LOG_TIMES = (-20.0, 20.0)

Weather = Callable[[BandBudget, Box], PathLosses]
"""From a budget across the band to the weather at its nodes."""
_States = Callable[[BandBudget, Box], State]
_Sieve = Callable[[Unevenness], BoolArray]
"""Where a channel is too uneven to be judged at its centre."""
_Results = Callable[[BandBudget, Box], Sequence[FloatArray]]


class Across(NamedTuple):
    """Both are 0 for a narrow channel."""

    penalty_db: FloatArray
    """The SNR at the centre, less the effective SNR."""
    ripple_db: FloatArray


_FLAT = Across(np.zeros(()), np.zeros(()))


def stated_weather(band: BandBudget, _: Box | None = None) -> PathLosses:
    return band.at_nodes.stated_weather(band.stretches)


def _in_rain(band: BandBudget) -> Callable[[FloatArray], State]:
    """From the logarithm of a rain rate to the weather, with that rate wherever it rains."""
    path, rates = band.at_nodes, limits.SEARCHED_RATES_MM_H
    rainless = path.weather()
    parts = [(x, c) for x in following_rain() for c in x.curves(path, band.stretches, rates)]

    # With the large drops cut off, a distribution's loss can peak and then fall with rate.
    parts = [(x, c._replace(db=np.maximum.accumulate(c.db, axis=-1))) for x, c in parts]

    def state(log_rate: FloatArray) -> State:
        wet = (
            loss.as_path_loss(path, curve.times * limits.at_rate(curve.db, log_rate))
            for loss, curve in parts
        )
        return State(PathLosses((*rainless, *wet)))

    return state


@dataclass(frozen=True)
class Wideband:
    equipment: Equipment
    stretches: Sequence[RainyStretch] = ()
    integrates: bool = True
    """Otherwise the link is judged at its centre."""
    stated_penalty_db: FloatArray | None = None
    """For a worse case of a scenario: the penalty in the scenario itself."""

    @property
    def applies(self) -> bool:
        link = self.equipment.link
        has_snr = link.noise_bandwidth_mhz is not None and self.equipment.receiver.has_noise
        return self.integrates and link.has_radios and has_snr

    @property
    def thresholds(self) -> list[Link | Modulation]:
        """The sections that may each give one."""
        return [self.equipment.link, *self.equipment.link.all_modulations]

    @cached_property
    def _required_snrs_db(self) -> list[FloatArray]:
        """Of the thresholds that are a ratio to the noise, and so are met by the effective SNR."""
        link = self.equipment.link
        by_noise = (each for each in self.thresholds if each.sensitivity_dbm is None)
        found = (required_cn0_db_hz(link, each) for each in by_noise)
        return [db_hz - bandwidth_db_hz(link) for db_hz in found if db_hz is not None]

    @property
    def sets_margin(self) -> bool:
        return self.applies and bool(self._required_snrs_db)

    @cached_property
    def _moves_limit(self) -> _Sieve:
        """At a limit, the SNR has fallen to what is required."""
        return partial(Unevenness.moves_margin, snr_db=reduce(np.minimum, self._required_snrs_db))

    @cached_property
    def band(self) -> Band:
        return Band(self.equipment.path)

    @cached_property
    def _centre(self) -> Centre:
        equipment, path = self.equipment, self.equipment.path
        noise = RequiredSnr(0, 2000 * self.band.half_ghz, equipment.receiver.own_k)
        return Centre(path, self.stretches, equipment.budget, path.clear_air.total_db, noise)

    def _bound(self, gas_db: FloatArray, weather_db: FloatArray) -> Unevenness:
        hears_sky = self.equipment.budget.clear_sky_db is not None
        return self.band.most_unevenness(gas_db, weather_db, hears_sky)

    def _suspects(self, sieve: _Sieve, gas_db: FloatArray, weather_db: FloatArray) -> BoolArray:
        """The rows that the bound does not clear. Each frequency's greatest losses go first."""
        shape = self.band.centre_ghz.shape

        def greatest(db: FloatArray) -> FloatArray:
            axes = range(-db.ndim, 0)
            shared = tuple(axis for axis in axes if -axis > len(shape) or shape[axis] == 1)
            return np.asarray(np.fmax.reduce(db, axis=shared, keepdims=True))

        if not (at_most := sieve(self._bound(greatest(gas_db), greatest(weather_db)))).any():
            return at_most
        return sieve(self._bound(gas_db, weather_db))

    def _in_boxes(
        self, wanted: BoolArray, results: _Results, count: int, only_edges: bool
    ) -> FloatArray:
        """So many results, along a first axis. They are 0 in the rows that are not wanted."""
        band, path = self.band, self.equipment.path
        points = np.asarray(3) if only_edges else step_count(2 * band.half_ghz, band.step_ghz)
        waves = np.broadcast_arrays(band.centre_ghz, band.half_ghz, path.air.water_c)[0]

        def fits(box: Box) -> bool:
            small = box.rows * box.of(points).max() <= _MOST_POINTS
            return bool(small and box.of(waves).size * (3 if only_edges else 9) <= _MOST_WAVES)

        if not wanted.any():
            return np.zeros(count)
        found = np.zeros((count, *wanted.shape))
        with collected_warnings():  # The centre has given them.
            for box in boxes(wanted, fits):
                budget = BandBudget(box.of(self._centre), wanted.ndim, only_edges)
                for place, result in enumerate(results(budget, box)):
                    found[place, ...][box.mesh] = np.where(box.of(wanted), result, 0)
        return found

    def _wide(self, suspect: BoolArray, state: _States, sieve: _Sieve) -> BoolArray:
        """Of the suspect rows, those whose band holds a line or whose edges fail the sieve."""
        with_line = suspect & self.band.holds_line
        found = self._in_boxes(
            suspect & ~with_line, lambda band, box: band.unevenness(state(band, box)), 2, True
        )
        return np.asarray(with_line | sieve(Unevenness(*found)))

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        budget = self.equipment.budget
        noise_dbm = self._centre.noise.needed_dbm(budget.incoming_k())
        return np.broadcast_shapes(budget.margin_db().shape, noise_dbm.shape)

    def _in_every_row(self, suspect: BoolArray, other: FloatArray) -> BoolArray:
        """With each axis along which the budget varies."""
        return np.broadcast_to(
            suspect, np.broadcast_shapes(suspect.shape, other.shape, self._shape)
        )

    def across(
        self, at_centre: PathLosses, weather: Weather = stated_weather, most_db: float = NARROW_DB
    ) -> Across:
        """``at_centre`` is this same weather, at the centre of the channel."""
        if not self.applies:
            return _FLAT
        return self._across(at_centre, weather, lambda found: found.edge_db > most_db)[1]

    @cached_property
    def weather(self) -> PathLosses:
        """The scenario's, at the centre."""
        return self.equipment.path.stated_weather(self.stretches)

    @cached_property
    def as_stated(self) -> Across:
        return self.across(self.weather)

    def _across(
        self, at_centre: PathLosses, weather: Weather, sieve: _Sieve
    ) -> tuple[BoolArray, Across]:
        """The rows that were integrated, and what was found."""
        suspect = self._suspects(sieve, self._centre.clear_air_db, at_centre.total_db)
        if not suspect.any():
            return np.zeros((), dtype=bool), _FLAT

        def results(band: BandBudget, box: Box) -> list[FloatArray]:
            sampled = band.sampled(State(weather(band, box)))
            return [band.penalty_db(sampled), band.ripple_db(sampled)]

        suspect = self._in_every_row(suspect, at_centre.beyond_db)
        wide = self._wide(suspect, lambda band, box: State(weather(band, box)), sieve)
        return wide, Across(*self._in_boxes(wide, results, 2, False))

    def budget(self, at_centre: PathLosses, weather: Weather = stated_weather) -> Budget:
        """One whose margin in this weather, and in no other, is from the effective SNR."""
        budget = self.equipment.budget
        if not self.sets_margin:
            return budget

        @cache
        def snr_db() -> FloatArray:
            return faded_margin_db(replace(budget, threshold=self._centre.noise), at_centre)

        def sieve(found: Unevenness) -> BoolArray:
            if not (at_any_snr := found.moves_margin(-np.inf)).any():
                return at_any_snr
            return found.moves_margin(snr_db())

        wide, across = self._across(at_centre, weather, sieve)
        stated_db = self.stated_penalty_db
        stated_db = self.as_stated.penalty_db if stated_db is None else stated_db
        if stated_db.any():  # A slight one is kept, so that the same weather has the same margin.
            slight_db = np.where(np.abs(stated_db) <= SLIGHT_DB, stated_db, 0)
            return penalised(budget, np.where(wide, across.penalty_db, slight_db))
        return penalised(budget, across.penalty_db)

    def columns(self, across: Across, at_centre: Columns) -> Columns:
        """From the columns of the receiver at the centre."""
        if not self.applies:
            return {}
        found: Columns = {"effective_snr_db": at_centre["snr_db"], "ripple_db": across.ripple_db}
        if across.penalty_db.any():
            found["effective_snr_db"] = snr_db = np.asarray(at_centre["snr_db"]) - across.penalty_db
            bandwidth_mhz = np.asarray(self.equipment.link.noise_bandwidth_mhz)
            found["capacity_mbps"] = shannon_capacity_mbps(bandwidth_mhz, snr_db)
        return found

    def budget_with(self, at_centre: PathLosses, names: Iterable[str]) -> Budget:
        """The same, with only these of the stated weather's losses."""
        kept = set(names)
        if all(each.name in kept or not each.db.any() for each in self.weather):
            return penalised(self.equipment.budget, self.as_stated.penalty_db)

        def weather(band: BandBudget, _: Box) -> PathLosses:
            return PathLosses(each for each in stated_weather(band) if each.name in kept)

        return self.budget(PathLosses(each for each in at_centre if each.name in kept), weather)

    @cached_property
    def clear_air_budget(self) -> Budget:
        if not self.sets_margin:
            return self.equipment.budget
        across = self.across(CLEAR_AIR, lambda *_: CLEAR_AIR)
        return penalised(self.equipment.budget, across.penalty_db)

    @cached_property
    def clear_air_margin_db(self) -> FloatArray:
        return self.clear_air_budget.margin_db()

    def _root(
        self,
        suspect: BoolArray,
        at_centre: FloatArray,
        states: Callable[[BandBudget], Callable[[FloatArray], State]],
        ends: tuple[float, float],
    ) -> tuple[BoolArray, Boundary]:
        """Where the channel is wide at the centre's limit, and its own limit in those rows."""

        def results(band: BandBudget, box: Box) -> Sequence[FloatArray]:
            state = states(band)
            root = falling_root(lambda x: band.margin_db(state(x)), box.of(at_centre), *ends)
            return [root.value, root.outcome.astype(float)]

        suspect = self._in_every_row(suspect, at_centre)
        wide = self._wide(
            suspect, lambda band, box: states(band)(box.of(at_centre)), self._moves_limit
        )
        value, outcome = self._in_boxes(wide, results, 2, False)
        return wide, Boundary(value, np.asarray(outcome, dtype=np.int8))

    def spare_for_length_db(self, spare_db: FloatArray, reach_km: FloatArray) -> FloatArray | None:
        """The margin with which a flat channel would have this one's maximum path length.

        ``spare_db`` is the centre's: its margin, or on a slant path the spreading that it can take.
        It gives ``reach_km``. None if that length stands in every row.
        """
        if not self.sets_margin:
            return None
        path, names, weather = self.equipment.path, growing(self.stretches), self.weather
        gas_db, weather_db = path.clear_air.total_db, weather.total_db
        growing_db: FloatArray = np.zeros(())
        if not path.scenario.slant:
            times = np.fmax(reach_km / path.length_km, 0)
            on_the_way_db = added_db(each.db for each in weather if each.name in names)
            growing_db = gas_db + on_the_way_db
            gas_db, weather_db = times * gas_db, weather_db + (times - 1) * on_the_way_db
        if not (suspect := self._suspects(self._moves_limit, gas_db, weather_db)).any():
            return None
        # The centre's length is the start. Where it has none, it is too short to be given.
        log_times = np.asarray(np.log(np.maximum(reach_km / path.length_km, 1e-300)))
        if (too_short := np.isnan(log_times)).any():
            known_db = (np.broadcast_to(db, too_short.shape) for db in (spare_db, growing_db))
            margin_db, loss_db = (db[too_short] for db in known_db)
            log_times[too_short] = limits.log_stretch(margin_db.clip(-1e9, 1e9), loss_db)
        log_times = log_times.clip(*_LOG_TIMES)

        def states(band: BandBudget) -> Callable[[FloatArray], State]:
            at_nodes = stated_weather(band)
            return lambda log_times: State(at_nodes, np.exp(log_times))

        wide, (root, outcome) = self._root(suspect, log_times, states, _LOG_TIMES)
        if not wide.any():
            return None
        root = np.where(outcome == Outcome.ALWAYS_HOLDS, _LOG_TIMES[1], root)
        own_db = 2 * root / LOG_POWER_PER_DB + np.expm1(root) * growing_db
        hopeless_db = -np.inf if path.scenario.slant else -1e9
        own_db = np.where(outcome == Outcome.NEVER_HOLDS, hopeless_db, own_db)
        return np.where(wide, own_db, spare_db)

    def heaviest_rain(self, at_centre: Boundary, fade_db: FloatArray) -> Boundary:
        """From the centre's rate, at which the weather takes no more than ``fade_db``."""
        if not self.sets_margin:
            return at_centre
        suspect = self._suspects(self._moves_limit, self._centre.clear_air_db, fade_db)
        if not suspect.any():
            return at_centre
        heaviest = limits.SEARCHED_RATES_MM_H[-1]
        rate = np.where(at_centre.outcome == Outcome.ALWAYS_HOLDS, heaviest, at_centre.value)
        ends = limits.NO_RAIN_LOG_RATE, float(np.log(heaviest))
        log_rate = np.log(np.fmax(rate, 1e-300)).clip(*ends)
        wide, own = self._root(suspect, log_rate, _in_rain, ends)
        return Boundary(
            np.where(wide, np.exp(own.value), at_centre.value),
            np.where(wide, own.outcome, at_centre.outcome),
        )
