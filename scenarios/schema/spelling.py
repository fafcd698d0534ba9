"""One spelling for each key and name, and plain data from whatever Python passes."""

import os
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import Key, Problem, ScenarioError
from ..limits import DEEPEST, MOST_ROWS, TOO_DEEP


def _plain(word: str) -> str:
    word = unicodedata.normalize("NFKC", word)
    return word.replace("polarisation", "polarization").replace("normalised", "normalized")


def spell_key(key: str) -> str:
    return _plain(re.sub(r"[\s-]+", "_", key.strip().lower())).replace("vapor_", "vapour_")


def spell_name(name: str) -> str:
    """Without case, quotes, or any difference between spaces, dashes and underscores."""
    return _plain(re.sub(r"[\s_\u2010-\u2015-]+", "-", name.strip(" '\"“”\u2018\u2019").lower()))


def tidy(value: Any, key: Key = ()) -> Any:
    """A copy made of dicts, lists and arrays, with keys in their one spelling and no nulls."""
    if len(key) > DEEPEST:
        raise ScenarioError(Problem(TOO_DEEP, key[:1]))
    if isinstance(value, Mapping):
        found: dict[str, Any] = {}
        for spelled, item in value.items():
            name = spell_key(str(spelled))
            if name in found:
                raise ScenarioError(Problem("is given twice; keep one", (*key, name)))
            if item is not None or name == "gas":
                found[name] = "none" if item is None else tidy(item, (*key, name))
        return found
    if isinstance(value, range):
        if len(value) > MOST_ROWS:
            raise ScenarioError(
                Problem(f"has more values than the limit of {MOST_ROWS:,} rows", key)
            )
        return np.arange(value.start, value.stop, value.step)
    if isinstance(value, list | tuple):
        return [tidy(item, (*key, position)) for position, item in enumerate(value)]
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        return array if array.ndim == 1 and array.dtype.kind in "iuf" else array.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else value
