"""A link's radios: the power that arrives, and the power that is needed."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from permittivity.units import FloatArray
from propagation import dish_gain_dbi, free_space_loss_db, noise_power_dbm, shannon_capacity_mbps
from propagation.budget import REFERENCE_K, receiver_temperature_k, tolerable_sky_loss_db
from propagation.itu import p618

from ..errors import given, warn
from ..grid import Columns
from ..schema.link import Link, Modulation
from .path import Path

Need = Link | Modulation
"""Either has a ``sensitivity_dbm`` or a ``required_snr_db``."""

# With less loss than this between the antennas' ports, their gains no longer add.
_NEAR_FIELD_DB = 3.0


@dataclass(frozen=True)
class Radio:
    path: Path

    @property
    def link(self) -> Link:
        return self.path.link

    def _gain_dbi(self, gain_dbi: FloatArray | None, diameter_m: FloatArray | None) -> FloatArray:
        if gain_dbi is not None:
            return gain_dbi
        return dish_gain_dbi(self.path.s.frequency, given(diameter_m), self.link.antenna_efficiency)

    @cached_property
    def tx_gain_dbi(self) -> FloatArray:
        return self._gain_dbi(self.link.tx_gain_dbi, self.link.tx_diameter_m)

    @cached_property
    def rx_gain_dbi(self) -> FloatArray:
        return self._gain_dbi(self.link.rx_gain_dbi, self.link.rx_diameter_m)

    @cached_property
    def free_space_db(self) -> FloatArray:
        return free_space_loss_db(self.path.s.frequency, self.path.length_km)

    @cached_property
    def vacuum_dbm(self) -> FloatArray:
        """The power that would arrive with no air in the way."""
        coupling = self.tx_gain_dbi + self.rx_gain_dbi - self.free_space_db
        if np.any(coupling > -_NEAR_FIELD_DB):
            warn("the antennas are in each other's near field, so the received power is overstated")
        return given(self.link.tx_power_dbm) - self.link.losses_db + coupling

    @property
    def _faces_sky(self) -> bool:
        return self.link.direction == "downlink"

    def _antenna_k(self, loss_db: FloatArray) -> FloatArray:
        return p618.sky_temperature_k(loss_db) if self._faces_sky else np.asarray(REFERENCE_K)

    def _noise_dbm(self, antenna_k: FloatArray) -> FloatArray:
        link = self.link
        return noise_power_dbm(given(link.bandwidth_mhz), given(link.noise_figure_db), antenna_k)

    @property
    def _needs(self) -> tuple[Need, ...]:
        """The link works as long as any one of these is met."""
        link = self.link
        own = link.sensitivity_dbm is not None or link.required_snr_db is not None
        return (link,) if own else given(link.modulations)

    def needed_dbm(self, loss_db: FloatArray, need: Need | None = None) -> FloatArray:
        """The least power that works, under a sky that absorbs ``loss_db``."""
        if need is None:
            return reduce(np.minimum, (self.needed_dbm(loss_db, each) for each in self._needs))
        if need.sensitivity_dbm is not None:
            return need.sensitivity_dbm
        return self._noise_dbm(self._antenna_k(loss_db)) + given(need.required_snr_db)

    def margin_db(self, loss_db: FloatArray, need: Need | None = None) -> FloatArray:
        if self.link.margin_db is not None:
            return self.link.margin_db + (self.path.gas_db - loss_db)
        return self.vacuum_dbm - loss_db - self.needed_dbm(loss_db, need)

    def tolerable_loss_db(self) -> FloatArray:
        """The atmospheric loss at which the margin is gone."""

        def under(need: Need) -> FloatArray:
            if need.sensitivity_dbm is not None or not self._faces_sky:
                return self.margin_db(np.zeros(()), need)
            receiver_k = receiver_temperature_k(given(self.link.noise_figure_db))
            headroom = 10 ** (self.margin_db(np.zeros(()), need) / 10)
            return tolerable_sky_loss_db(headroom * (p618.COSMIC_K + receiver_k), receiver_k)

        return reduce(np.maximum, map(under, self._needs))

    def setting_columns(self) -> Columns:
        return {
            "tx_power_dbm": given(self.link.tx_power_dbm),
            "tx_gain_dbi": self.tx_gain_dbi,
            "rx_gain_dbi": self.rx_gain_dbi,
            "losses_db": self.link.losses_db,
            "free_space_db": self.free_space_db,
        }

    def reception_columns(self, loss_db: FloatArray) -> Columns:
        link, power = self.link, self.vacuum_dbm - loss_db
        columns: Columns = {"rx_power_dbm": power, "sensitivity_dbm": self.needed_dbm(loss_db)}
        antenna_k = self._antenna_k(loss_db)
        if self._faces_sky:
            columns["sky_temperature_k"] = antenna_k
        if link.bandwidth_mhz is not None:
            system_k = antenna_k + receiver_temperature_k(given(link.noise_figure_db))
            snr = power - self._noise_dbm(antenna_k)
            columns |= {
                "noise_dbm": power - snr,
                "g_over_t_db_k": self.rx_gain_dbi - 10 * np.log10(system_k),
                "cn0_db_hz": snr + 10 * np.log10(1e6 * link.bandwidth_mhz),
                "snr_db": snr,
                "capacity_mbps": shannon_capacity_mbps(link.bandwidth_mhz, snr),
            }
        return columns
