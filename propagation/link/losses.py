"""What a loss on a path is, and how several of them add up."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from permittivity.units import FloatArray


class PathLoss(NamedTuple):
    name: str
    db: FloatArray
    radiates: bool = True
    """Whether it adds sky noise. What absorbs does; diffraction and scintillation do not."""
    beyond_db: FloatArray | float = 0.0
    """More of the same behind the far end, such as a drone. It brings noise but takes no signal."""


class Fading(Protocol):
    """What a budget needs to know of the losses over those of clear air."""

    @property
    def total_db(self) -> FloatArray: ...

    @property
    def absorbed_db(self) -> FloatArray:
        """The part that also raises the sky's noise."""

    @property
    def beyond_db(self) -> FloatArray | float: ...


def added_db(parts: Iterable[FloatArray | float]) -> FloatArray:
    """An absent loss is a lone 0, and takes no pass over a large table. One loss is not copied."""
    present = (db for db in parts if np.ndim(db) or db)
    return np.asarray(sum(present, start=np.asarray(next(present, 0), dtype=float)))


class PathLosses(tuple[PathLoss, ...]):
    """Losses that are on a path at the same time."""

    @cached_property
    def total_db(self) -> FloatArray:
        return added_db(loss.db for loss in self)

    @property
    def absorbed_db(self) -> FloatArray:
        if all(loss.radiates or not (loss.db.ndim or loss.db) for loss in self):
            return self.total_db
        return added_db(loss.db for loss in self if loss.radiates)

    @property
    def beyond_db(self) -> FloatArray:
        return added_db(loss.beyond_db for loss in self if loss.radiates)


CLEAR_AIR = PathLosses()
