"""Numbers as people type them, with or without a unit."""

import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache

from permittivity import InputError

from ..errors import shown

# Decimal arithmetic, so that 0.038 THz is the very same float as 38 GHz.
Conversion = str | Callable[[Decimal], Decimal]

NARROW = {0x2212: "-"} | {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
"""For ``str.translate``: full-width characters and the minus sign, as ASCII."""

NUMBER = r"[+-]?(?:\d{1,3}(?:_\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][+-]?\d{1,4})?"
_WITH_UNIT = re.compile(rf"({NUMBER})\s*((?:[^\d\s.,:;_+-]|1/).*)?")


@lru_cache(maxsize=4096)
def unit_key(text: str) -> str:
    """One spelling for g/m³, g/m^3, g m-3 and g_m3."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold()
    plain = plain.replace("μ", "u").replace("°", "deg").replace("%", "pct").replace("\u2212", "-")
    plain = re.sub(r"^(?:1/|per_)(\w+)$", r"\1-1", plain)
    plain = re.sub(r"(mm.?h)\^?-1$", r"\1", plain)
    return re.sub(r"[\s/_^*·.-]", "", plain)


@dataclass(frozen=True)
class Unit:
    symbol: str
    others: Mapping[str, Conversion]
    """Other units, each with its size in this one, or a function that converts from it."""

    def spelling(self, text: str) -> str | None:
        """This unit or one of the others, as it is usually written."""
        return self._spellings.get(unit_key(text)) or None

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {unit_key(name): name for name in (self.symbol, *self.others)}

    def conversion(self, text: str) -> Conversion | None:
        name = self._spellings.get(unit_key(text))
        return None if name is None or text == "MW" else self.others.get(name, "1")

    def from_other(self, value: float, name: str) -> float:
        """A value in this unit, from one in the unit ``name``."""
        return converted(Decimal(repr(value)), self.others.get(name, "1"))


def _decibels(offset: int) -> Callable[[Decimal], Decimal]:
    def convert(power: Decimal) -> Decimal:
        if power <= 0:
            raise InputError("a power in watts must be above 0")
        return 10 * power.log10() + offset

    return convert


def _from_decibels(size: str) -> Callable[[Decimal], Decimal]:
    """For a unit that is so many decibels above ``size``."""
    return lambda level: Decimal(size) * 10 ** (min(level, Decimal(3000)) / 10)


def _fahrenheit(value: Decimal) -> Decimal:
    return (value - 32) * 5 / 9


def _noise_figure(kelvin: Decimal) -> Decimal:
    if kelvin < 0:
        raise InputError("a noise temperature cannot be negative")
    return 10 * (1 + kelvin / 290).log10()


_METRES = {"nm": "1e-9", "µm": "1e-6", "mm": "1e-3", "cm": "1e-2", "m": "1", "km": "1e3"}
_METRES |= {"in": "0.0254", "ft": "0.3048", "mi": "1609.344"}
_HERTZ = {"Hz": "1", "kHz": "1e3", "MHz": "1e6", "GHz": "1e9", "THz": "1e12"}


def _among(sizes: Mapping[str, str], symbol: str, more: Mapping[str, str] | None = None) -> Unit:
    ratios = {name: str(Decimal(size) / Decimal(sizes[symbol])) for name, size in sizes.items()}
    del ratios[symbol]
    return Unit(symbol, {**ratios, **(more or {})})


PLAIN = Unit("", {})
GHZ, MHZ = _among(_HERTZ, "GHz", {"cm-1": "29.9792458"}), _among(_HERTZ, "MHz")
_DB_HZ = {"dBHz": _from_decibels("1e-6")}
BANDWIDTH = Unit(MHZ.symbol, {**MHZ.others, **_DB_HZ})
MM, METRE, KM = (_among(_METRES, symbol) for symbol in ("mm", "m", "km"))
RANGE_KM = _among(_METRES, "km", {"nmi": "1.852", "AU": "149597870.7"})
CELSIUS = Unit(
    "°C", {"C": "1", "K": lambda k: k - Decimal("273.15"), "°F": _fahrenheit, "F": _fahrenheit}
)
KELVIN = Unit("K", {"kelvin": "1", "dBK": _from_decibels("1")})
DEGREES = Unit("deg", {"degrees": "1", "rad": repr(math.degrees(1))})
MM_H = Unit("mm/h", {"mm/hr": "1", "mm/min": "60", "in/h": "25.4", "in/hr": "25.4"})
G_M3 = Unit("g/m³", {"mg/m³": "1e-3", "kg/m³": "1e3"})
KG_M2 = Unit("kg/m²", {"mm": "1", "g/m²": "1e-3"})
HPA = Unit(
    "hPa", {"mbar": "1", "mb": "1", "Pa": "0.01", "kPa": "10", "bar": "1e3", "atm": "1013.25"}
)
PERCENT = Unit("%", {})
DB = Unit("dB", {})
NOISE_FIGURE = Unit("dB", {"K": _noise_figure})
DB_KM = Unit("dB/km", {"dB/m": "1e3"})
DBI = Unit("dBi", {"dB": "1", "dBic": "1", "dBd": lambda gain: gain + Decimal("2.15")})
DBM = Unit("dBm", {"dBW": lambda p: p + 30, "mW": _decibels(0), "W": _decibels(30)})
MBPS = Unit(
    "Mbit/s",
    {"Mbps": "1", "kbit/s": "1e-3", "kbps": "1e-3", "Gbit/s": "1e3", "Gbps": "1e3"}
    | {"bit/s": "1e-6", "bps": "1e-6", "b/s": "1e-6", "kb/s": "1e-3", "Mb/s": "1", "Gb/s": "1e3"}
    | _DB_HZ,
)
DBW = Unit(
    "dBW",
    {"dBm": lambda p: p - 30, "dBmi": lambda p: p - 30, "W": _decibels(0), "kW": _decibels(30)},
)
DB_HZ = Unit("dB Hz", {"dB": "1"})
DB_K = Unit("dB/K", {"dB": "1"})
MBAUD = Unit(
    "Mbaud",
    {"MBd": "1", "Msym/s": "1", "Msps": "1", "kbaud": "1e-3", "ksym/s": "1e-3", "Gbaud": "1e3"}
    | {"ksps": "1e-3", "baud": "1e-6", "sym/s": "1e-6", "sps": "1e-6"},
)
HOURS = Unit("h", {"min": lambda t: t / 60, "s": lambda t: t / 3600, "d": "24", "days": "24"})
SECONDS = Unit("s", {"min": "60"})
MM2 = Unit("mm²", {"cm²": "100"})


def converted(value: Decimal, way: Conversion) -> float:
    return float(way(value) if callable(way) else value * Decimal(way))


def _why_not_a_number(text: str) -> str:
    if re.fullmatch(r"[+-]?\.?(nan|inf|infinity|∞)", text.lower()):
        return "must be a finite number"
    if re.search(r"\d,\d", text):
        return (
            "has a comma; write a decimal point (2.5), no thousands mark (1000), or a list [2, 5]"
        )
    if re.search(r"\d:\d", text):
        return "is not a number; write one number, or a range as {from: 1, to: 30, step: 1}"
    if re.search(r"\d[,;]?\s+[+-]?\d", text):
        return "is not one number; write a list in brackets, as [5, 25]"
    return "is not a number"


def read_number(value: object, unit: Unit) -> float:
    """A finite number in ``unit``, from a number or from text such as '38 GHz'."""
    if (type(value) is int or type(value) is float) and abs(value) < 1e300:
        return value + 0.0
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        text = str(value)
    elif isinstance(value, str):
        text = value.strip().translate(NARROW)
    else:
        kinds: dict[type, str] = {list: "a list", dict: "a section"}
        kind = kinds.get(type(value), shown(value))
        raise InputError(f"must be a number, not {kind}")
    if not (match := _WITH_UNIT.fullmatch(text)):
        raise InputError(f"{shown(text)} {_why_not_a_number(text)}")
    way = unit.conversion(match[2]) if match[2] else "1"
    if way is None:
        allowed = ", ".join([unit.symbol, *unit.others]) or "no unit"
        raise InputError(f"{shown(text)} has an unknown unit; this key takes {allowed}")
    number = converted(Decimal(match[1]), way)
    if not math.isfinite(number):
        raise InputError(f"{shown(text)} must be a finite number")
    return number + 0.0  # Never -0.
