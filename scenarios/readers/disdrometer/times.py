"""Dates and times as loggers and locales write them."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

DATE = r"\d{1,4}[./-]\d{1,2}[./-]\d{1,4}"
CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[AaPp][Mm])?"
_ZONE = r"\s?(?:Z|UTC|([+-])(\d\d):?(\d\d))?"
MOMENT = rf"{DATE}[T _]+{CLOCK}{_ZONE}"
LOGGER_MOMENT = rf"(?=\d{{4}}\D){MOMENT}|(?<!\d)(?:19|20)\d{{6}}[T_]?\d{{6}}(?:\.\d+)?(?!\d)"
"""A date and time with the year first, as a logging computer adds and no instrument does."""

INVALID = -(2**62)


class Stamp(NamedTuple):
    """Seconds since 1970 under each reading of the date. Either may be ``INVALID``."""

    day_first: int
    month_first: int


NO_STAMP = Stamp(INVALID, INVALID)


def _midnight(year: str, month: str, day: str) -> int:
    try:
        century = 0 if len(year) > 2 else 1900 if int(year) >= 80 else 2000
        date = datetime.date(century + int(year), int(month), int(day))
    except ValueError:
        return INVALID
    return (date - datetime.date(1970, 1, 1)).days * 86400


@lru_cache(maxsize=64)
def _date(text: str, order: str | None) -> Stamp:
    a, b, c = re.split("[./-]", text)
    if len(a) == 4 or order == "ymd":
        return Stamp(*[_midnight(a, b, c)] * 2)
    day_first, month_first = _midnight(c, b, a), _midnight(c, a, b)
    if order == "mdy":
        return Stamp(month_first, month_first)
    return Stamp(day_first, day_first if order == "dmy" or "." in text else month_first)


_PARTS = re.compile(
    rf"({DATE})[T _]+(\d{{1,2}}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s?([AaPp][Mm])?{_ZONE}"
)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[T_]?(\d\d)(\d\d)(\d\d)(?:\.\d+)?")


def read_stamp(text: str, order: str | None) -> Stamp:
    """A date and then a time. One with a zone is moved to UTC."""
    text = text.strip(' "')
    if compact := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups())
    if not (match := _PARTS.fullmatch(text)):
        raise ValueError("no date and time")
    date, hours, minutes, seconds, half, sign, zone_hours, zone_minutes = match.groups()
    hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
    elapsed = 3600 * hour + 60 * int(minutes) + int(seconds or 0)
    midnight = _date(date, order)
    if midnight == NO_STAMP or elapsed > 86400 or int(minutes) > 59:
        raise ValueError("an impossible date or time")
    if sign:
        elapsed -= int(f"{sign}1") * (3600 * int(zone_hours) + 60 * int(zone_minutes))
    return Stamp(*(day if day == INVALID else day + elapsed for day in midnight))
