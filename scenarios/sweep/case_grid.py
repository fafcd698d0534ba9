"""A grid whose first axes are cases and carriers.

Cases that give the same keys and names make one variant of the scenario. Their numbers reach the
physics together, as arrays along one axis, so no loop runs over the rows of a sheet.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from permittivity import InputError
from permittivity.units import FloatArray
from propagation.work import tracked

from ..errors import MOST_SHOWN, Key, Problem, ScenarioError, problems_under
from ..schema.cases import SKIP
from ..schema.scenario import Scenario
from ..schema.sweeps import Sweep
from .columns import Columns, Labels, frame_of
from .grid import CARRIERS, CASES, Axis, Grid, Picks, changed_scenario, replaced, thinned

if TYPE_CHECKING:
    from ..readers.cases import Cases

CASES_FILE = "cases.csv"
"""Where a saved result keeps its cases, however they were given."""
REJECTED_FILE = "rejected.csv"

Compute = Callable[[Scenario], Mapping[str, Any]]


@dataclass(frozen=True)
class Variant:
    scenario: Scenario
    """With the values of its first case."""
    cases: NDArray[np.intp]
    """Their places in the sheet."""
    carrier: int
    numbers: Mapping[Key, FloatArray]
    """For each of its cases."""
    from_sheet: frozenset[Key] = frozenset()
    """The keys that its cases' cells give."""

    def only(self, kept: Any) -> "Variant":
        numbers = {key: values[kept] for key, values in self.numbers.items()}
        return replace(self, cases=self.cases[kept], numbers=numbers)

    def with_numbers(self, scenario: Scenario, places: Any = slice(None)) -> Scenario:
        for key, values in self.numbers.items():
            scenario = replaced(scenario, key, values[places])
        return scenario

    def faults(self, attempt: Callable[["Variant"], object]) -> Iterator[tuple[int, Problem]]:
        """The cases for which ``attempt`` refuses its input, found by halving."""
        try:
            attempt(self)
        except InputError as error:
            if self.cases.size == 1:
                yield from ((int(self.cases[0]), problem) for problem in problems_under((), error))
                return
            half = self.cases.size // 2
            yield from self.only(slice(half)).faults(attempt)
            yield from self.only(slice(half, None)).faults(attempt)


class Form(NamedTuple):
    """A scenario as some of a table's rows have it."""

    scenario: Scenario
    """With an array for each number that differs from case to case."""
    place: tuple[Any, ...]
    """Of those rows, along the grid's first axes."""
    rows: int
    from_sheet: frozenset[Key]


class _FaultyCasesError(ScenarioError):
    """The physics refuses some cases."""

    faults: dict[int, list[Problem]]


class _VariantGrid(Grid):
    def __init__(self, variant: Variant, others: list[Scenario]) -> None:
        places: Any = np.arange(variant.cases.size)
        cases = Axis(CASES, Sweep(places), variant.scenario.kind)
        super().__init__(variant.scenario, [cases], others)
        self._variant = variant

    def _bind(self, scenario: Scenario, axis: Axis, value: Any, columns: Columns) -> Scenario:
        if axis.key != CASES:
            return super()._bind(scenario, axis, value, columns)
        del columns[axis.column]
        for key, values in self._variant.numbers.items():
            columns[replace(axis, key=key).column] = values[value]
        return self._variant.with_numbers(scenario, value)


def _joined(frames: list[pd.DataFrame], order: NDArray[np.intp]) -> dict[str, Any]:
    """The frames' columns end to end, then in this order. What a frame lacks is empty."""
    found: list[dict[Any, Any]] = [dict(frame.items()) for frame in frames]
    columns: dict[str, Any] = {}
    for name in dict.fromkeys(name for each in found for name in each):
        parts = [
            each[name].array if name in each else np.full(len(frame), np.nan)
            for each, frame in zip(found, frames, strict=True)
        ]
        if any(isinstance(part, pd.Categorical) for part in parts):
            known: dict[str, int] = {}
            codes = np.concatenate([_written_out(part).codes_among(known) for part in parts])
            columns[name] = Labels(codes[order], tuple(known)).as_categorical()
        else:
            columns[name] = np.concatenate(parts)[order]
    return columns


def _written_out(part: Any) -> Labels:
    """A part of a column that is text in some frame, with its numbers as text too."""
    text = part if isinstance(part, pd.Categorical) else pd.Categorical(np.asarray(part))
    names = (each if isinstance(each, str) else f"{each:.15g}" for each in text.categories.tolist())
    return Labels(text.codes, tuple(names))


class CaseGrid(Grid):
    listed: list[Any] | None = None
    """The cases as the scenario lists them, where they are in no file."""
    for_sheet: "Callable[[Cases], CaseGrid] | None" = None
    """If faulty cases are to be skipped: makes the grid afresh, without those of this sheet."""

    def __init__(
        self,
        typed: Scenario,
        variants: list[Variant],
        sheet: "Cases | None",
        leading: list[Axis],
        shown: Mapping[Key, NDArray[np.intp]],
    ) -> None:
        """``typed`` is the scenario as the user gave it, and ``shown`` the places of the cases in
        the sheet and of the carriers in its list, along those axes."""
        super().__init__(variants[0].scenario, leading, [each.scenario for each in variants])
        self.typed, self.sheet = typed, sheet
        self._variants, self._leading, self._shown = variants, leading, shown

    @property
    def scenarios(self) -> list[Scenario]:
        return [variant.scenario for variant in self._variants]

    def forms(self) -> list[Form]:
        inner, forms = math.prod(self.shape[len(self._leading) :]), []
        for variant in self._variants:
            own: dict[Key, Any] = {CASES: variant.cases, CARRIERS: variant.carrier}
            place = tuple(np.searchsorted(self._shown[a.key], own[a.key]) for a in self._leading)
            scenario, rows = variant.with_numbers(variant.scenario), variant.cases.size * inner
            forms.append(Form(scenario, place, rows, variant.from_sheet))
        return forms

    def changed(self, changes: Mapping[Key, Any], picks: Picks | None = None) -> "CaseGrid":
        count, leading, shown = len(self._leading), list(self._leading), dict(self._shown)
        for place, positions in enumerate([] if picks is None else picks[:count]):
            axis = leading[place]
            leading[place] = replace(axis, sweep=thinned(axis, positions))
            shown[axis.key] = shown[axis.key][positions]
        variants = []
        for variant in self._variants:
            variant = variant.only(np.isin(variant.cases, shown[CASES]))
            if variant.cases.size and variant.carrier in shown[CARRIERS]:
                inner = None if picks is None else picks[count:]
                scenario = changed_scenario(variant.scenario, self.axes[count:], changes, inner)
                numbers = {
                    key: values
                    for key, values in variant.numbers.items()
                    if not any(key[: len(other)] == other for other in changes)
                }
                variants.append(replace(variant, scenario=scenario, numbers=numbers))
        return CaseGrid(self.typed, variants, self.sheet, leading, shown)

    def at_first(self, axis: Axis) -> Grid:
        if axis.key not in (CASES, CARRIERS):
            return super().at_first(axis)
        return self.changed({}, [np.arange(1 if a is axis else a.size) for a in self.axes])

    def _frame(self, variant: Variant, compute: Compute) -> pd.DataFrame:
        return _VariantGrid(variant, self.scenarios).evaluate(compute)

    def _refusal(self, compute: Compute) -> ScenarioError:
        """The cases that the physics refuses, each by its row."""
        assert self.sheet is not None
        skips = self.typed.cases is not None and self.typed.cases.bad_rows == SKIP
        found = itertools.chain.from_iterable(
            variant.faults(lambda some: self._frame(some, compute)) for variant in self._variants
        )
        faults: dict[int, list[Problem]] = {}
        for case, problem in itertools.islice(found, None if skips else MOST_SHOWN):
            faults.setdefault(case, []).append(
                self.sheet.problem(case, problem.message, problem.key)
            )
        error = _FaultyCasesError(*itertools.chain.from_iterable(faults.values()))
        error.faults = faults
        return error

    def _text_columns(self, taken: Mapping[str, Any]) -> dict[str, Any]:
        """What names each row, and the sheet's other columns."""
        places = np.indices(self.shape, sparse=True)
        columns: dict[str, Any] = {}

        def along(place: int, texts: Any) -> Any:
            codes, names = pd.factorize(np.array(texts, dtype=object))
            spread = np.broadcast_to(codes[places[place]], self.shape).ravel()
            return pd.Categorical.from_codes(spread, pd.Index(names, dtype=str))

        for place, axis in enumerate(self._leading):
            columns[axis.column] = along(place, axis.values)
        for heading, cells in self.sheet.carried.items() if self.sheet else ():
            if heading != "case":
                name = f"case_{heading}" if heading in taken or heading in columns else heading
                columns[name] = along(0, np.array(cells, dtype=object)[self._shown[CASES]])
        if self.sheet is not None and self.sheet.unread:
            unread = np.array(self.sheet.unread_in_each(), dtype=object)
            columns["unread_columns"] = along(0, unread[self._shown[CASES]])
        return columns

    def evaluate(self, compute: Compute) -> pd.DataFrame:
        try:
            frames = [self._frame(v, compute) for v in tracked("Cases", self._variants)]
        except InputError:
            if self.sheet is None:
                raise
            raise self._refusal(compute) from None
        inner, carriers = math.prod(self.shape[len(self._leading) :]), self._shown[CARRIERS]
        firsts = np.concatenate(
            [variant.cases * (carriers.max() + 1) + variant.carrier for variant in self._variants]
        )
        order = (np.argsort(firsts)[:, None] * inner + np.arange(inner)).ravel()
        computed = _joined(frames, order)
        return frame_of(self._text_columns(computed) | computed)


def forms_of(grid: Grid) -> list[Form]:
    if isinstance(grid, CaseGrid):
        return grid.forms()
    return [Form(grid.scenario, (), grid.rows, frozenset())]


def evaluated(grid: Grid, evaluate: Callable[[Grid], pd.DataFrame]) -> tuple[Grid, pd.DataFrame]:
    """A grid and its table, less any cases that the physics refuses, if those are to be skipped."""
    while True:
        try:
            return grid, evaluate(grid)
        except _FaultyCasesError as error:
            assert isinstance(grid, CaseGrid)
            if grid.for_sheet is None or grid.sheet is None or not error.faults:
                raise
            grid = grid.for_sheet(replace(grid.sheet, faults=error.faults))
