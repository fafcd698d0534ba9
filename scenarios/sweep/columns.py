"""Columns as the kinds give them, a block at a time, and the table that they fill."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from propagation.search import first_true
from propagation.work import in_threads

_MOST_SEPARATE_COLUMNS = 90
"""pandas warns from 100, and the views add a few."""
_LONG_FROM_ROWS = 2**14


class Labels(NamedTuple):
    """A column of text, as an index into ``names`` for each row, or -1 where it is empty."""

    codes: NDArray[Any]
    names: tuple[str, ...]

    @classmethod
    def first_true(cls, conditions: Mapping[str, ArrayLike], otherwise: str) -> "Labels":
        """For each row, the text of the first condition that holds."""
        codes = first_true(dict(enumerate(conditions.values(), start=1)), otherwise=0)
        return cls(codes, (otherwise, *conditions))

    @classmethod
    def of_codes(cls, codes: NDArray[Any], texts: Mapping[Any, str]) -> "Labels":
        """From codes that count from 0, and the text of each."""
        return cls(codes, tuple(texts[code] for code in range(len(texts))))

    def codes_among(self, known: dict[str, int]) -> NDArray[Any]:
        """For a column that is joined from several. ``known`` gains the names that it lacks."""
        codes = [known.setdefault(name, len(known)) for name in self.names]
        return np.asarray(
            np.array([*codes, -1], dtype=np.int8 if len(known) < 127 else np.int32)[self.codes]
        )

    def as_categorical(self) -> pd.Categorical:
        return pd.Categorical.from_codes(self.codes, dtype=_categories(self.names))


Columns = dict[str, NDArray[Any] | Labels | str | float | bool]
"""Each value broadcasts to the block."""


def _labels(column: Any) -> Labels:
    if isinstance(column, Labels):
        return column
    if column is None:
        return Labels(np.array(-1), ())
    if isinstance(column, str):
        return Labels(np.array(0), (column,))
    numbers, codes = np.unique(column, return_inverse=True)
    known = numbers[~np.isnan(numbers)]  # NaN sorts last.
    codes = np.where(codes < known.size, codes, -1).reshape(np.shape(column))
    return Labels(codes, tuple(f"{number:.10g}" for number in known))


def as_text(column: Any) -> Labels | str:
    """For a column that has names in some blocks and numbers in others."""
    return column if isinstance(column, str) else _labels(column)


def holds(column: Any, *texts: str) -> NDArray[np.bool_]:
    """For each row, whether a column of text has one of these."""
    codes, names = _labels(column)
    return np.isin(codes, [code for code, name in enumerate(names) if name in texts])


def chosen(columns: Sequence[Any], place: NDArray[np.intp]) -> Any:
    """For each row, its value in the column at ``place``. A column that is None is empty."""
    if all(column is columns[0] for column in columns):
        return columns[0]
    at = [place == position for position in range(len(columns))]
    if not any(isinstance(column, Labels | str) for column in columns):
        values = [np.nan if each is None else each for each in columns]
        return np.select(at, values, values[0])
    known: dict[str, int] = {}
    codes = [_labels(column).codes_among(known) for column in columns]
    if len(known) == 1 and all(isinstance(column, str) for column in columns):
        return columns[0]
    return Labels(np.select(at, codes), tuple(known))


@lru_cache(maxsize=256)
def _categories(names: tuple[str, ...]) -> pd.CategoricalDtype:
    """pandas takes longer to check these than a small run takes for its physics."""
    return pd.CategoricalDtype(pd.Index(names, dtype=str))


class Table:
    """Columns over the whole grid, filled block by block.

    A column that is text in any block is text in all of them, with its numbers written out.
    """

    def __init__(self, shape: tuple[int, ...], ragged: bool) -> None:
        """``ragged`` says that some blocks may lack a column, which is then empty there."""
        self._shape, self._ragged = shape, ragged
        self._arrays: dict[str, NDArray[Any]] = {}
        self._names: dict[str, dict[str, int]] = {}
        self._filled: dict[str, list[Any]] = {}

    def _turn_to_text(self, name: str) -> None:
        self._names[name] = {}
        numbers = self._arrays.pop(name, None)
        if numbers is not None:
            for where in self._filled[name]:
                codes = self._coded(name, numbers[where])
                self._room(name, codes)[where] = codes

    def _coded(self, name: str, column: Any) -> NDArray[Any]:
        if name not in self._names:
            if not isinstance(column, Labels | str):
                return np.asarray(column)
            self._turn_to_text(name)
        return _labels(column).codes_among(self._names[name])

    def _room(self, name: str, value: NDArray[Any]) -> NDArray[Any]:
        array = self._arrays.get(name)
        if array is None:
            array = np.zeros(self._shape, value.dtype)  # Costs nothing until it is written to.
            if self._ragged and value.dtype.kind in "fi":
                array.fill(-1 if name in self._names else np.nan)
        self._arrays[name] = array = array.astype(np.result_type(array, value), copy=False)
        return array

    def _is_whole_column(self, value: NDArray[Any]) -> bool:
        """Whether the table can keep this very array. A lone number may be a shared constant."""
        return (
            value.size > 1
            and value.shape == self._shape
            and value.dtype.kind in "fiub"
            and value.flags.c_contiguous
            and not value.data.readonly  # A broadcast view warns if its own flag is read.
            and not any(np.may_share_memory(value, other) for other in self._arrays.values())
        )

    def fill(self, block: tuple[slice, ...], columns: Columns) -> None:
        where: Any = (*block, ...)  # The ellipsis keeps it a view when nothing is swept.
        copies = []
        for name, column in columns.items():
            value = self._coded(name, column)
            self._filled.setdefault(name, []).append(where)
            if self._is_whole_column(value):
                self._arrays[name] = value
                continue
            target = self._room(name, value)[where]
            if self._ragged or value.size > 1 or value.astype(bool).any():
                copies.append((target, value))
        if math.prod(self._shape) < _LONG_FROM_ROWS:
            for target, value in copies:
                np.copyto(target, value)
        else:
            in_threads("Table", lambda copy: np.copyto(*copy), copies)

    def frame(self) -> pd.DataFrame:
        columns: dict[str, Any] = {name: array.ravel() for name, array in self._arrays.items()}
        for name, known in self._names.items():
            columns[name] = Labels(columns[name], tuple(known)).as_categorical()
        return frame_of(columns)


def frame_of(columns: dict[str, Any]) -> pd.DataFrame:
    """A long table is not copied, unless it has so many arrays that pandas would warn of each more.

    A short one is, since pandas is quicker with its columns in one array.
    """
    is_short = all(len(column) < _LONG_FROM_ROWS for column in columns.values())
    return pd.DataFrame(columns, copy=is_short or len(columns) > _MOST_SEPARATE_COLUMNS)


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Its rows. For a few rows of many columns, pandas' own way takes several times as long."""
    names = table.columns.tolist()
    return [dict(zip(names, row, strict=True)) for row in table.to_numpy(object).tolist()]
