"""The values of a key that holds a list or a range."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from permittivity.units import FloatArray


@dataclass(frozen=True)
class Range:
    """Kept as its ends, so that its size is known before its values are made."""

    start: float
    stop: float
    size: int
    step: float | None
    spacing: str

    def array(self) -> FloatArray:
        if self.step is not None:
            values = self.start + np.copysign(self.step, self.stop - self.start) * np.arange(
                self.size
            )
            # So that three steps of 0.1 are 0.3.
            digits = max(
                -int(Decimal(repr(x)).as_tuple().exponent) for x in (self.start, self.step)
            )
            return np.asarray(np.round(values, digits) if digits < 12 else values.clip(*self.ends))
        space = np.geomspace if self.spacing == "log" else np.linspace
        return np.asarray(space(self.start, self.stop, self.size)).clip(*self.ends)

    @property
    def ends(self) -> tuple[float, float]:
        return min(self.start, self.stop), max(self.start, self.stop)

    def plain(self) -> dict[str, Any]:
        extent = {"points": self.size} if self.step is None else {"step": self.step}
        return {"from": self.start, "to": self.stop, **extent, "spacing": self.spacing}


@dataclass(frozen=True)
class Sweep:
    source: Range | FloatArray | list[Any]
    """A list holds names or sections."""
    one_at_a_time: bool = False
    """Whether the physics takes this key's values singly, and not as an array."""

    @property
    def size(self) -> int:
        return len(self.source) if isinstance(self.source, list) else self.source.size

    def values(self) -> FloatArray | list[Any]:
        return self.source.array() if isinstance(self.source, Range) else self.source


def ends(value: Any) -> tuple[float, float]:
    """The least and greatest of a number or a sweep of numbers."""
    source = value.source if isinstance(value, Sweep) else value
    if isinstance(source, Range):
        return source.ends
    if isinstance(source, float):
        return float(source), float(source)
    return float(np.min(source)), float(np.max(source))


def options(value: Any) -> list[Any]:
    """Every value of a key that holds names or sections; none if it is absent."""
    if isinstance(value, Sweep):
        return list(value.values())
    return [] if value is None else [value]


def not_above(upper: Any, lower: Any) -> bool:
    """Whether any row has ``upper`` at or below ``lower``. Either may be absent."""
    if upper is None or lower is None:
        return False
    if isinstance(upper, Sweep) or isinstance(lower, Sweep):
        return ends(upper)[0] <= ends(lower)[1]
    return bool((upper <= lower).any())  # Those of a sheet go row by row.
