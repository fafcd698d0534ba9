"""Parsivel, one line a record, with or without a header."""

import itertools
import re
from collections.abc import Iterator

from ...errors import warn
from ..text import file_error, read_lines
from .parsivel_fields import CELLS, Layout, delimiter_of, split, typical
from .records import Batch, Record, Source, batched, is_heading, parsed, read_counts
from .sensors import PARSIVEL


def _is_long(line: str) -> bool:
    return max(map(line.count, ";,\t ")) >= CELLS - 1


def recognises(source: Source) -> bool:
    return any(map(_is_long, source.head))


def _unpacked(cell: str) -> list[str]:
    return re.split(r"[;,\s]+", cell.strip("[];, "))


def _find_spectrum(source: Source, cells: list[str], header: list[str] | None) -> int | None:
    """The one cell that holds 1024 counts, or the first of 1024 cells that do."""
    for place, cell in enumerate(cells):
        if len(cell) > CELLS and len(_unpacked(cell)) == CELLS:
            return place
    # A header gives them all one name. Without one, they are a run of whole numbers of exactly
    # that length, or one of three digits each, or failing that the end of the line.
    stems = [re.sub(r"[\d\W_]", "", name) for name in header or ()]
    whole = [cell.strip().isdigit() or None for cell in cells]
    padded = [(len(cell) == 3 and cell.isdigit()) or None for cell in cells]
    for marks in (stems, whole, padded):
        start = 0
        for mark, run in itertools.groupby(marks):
            length = len(list(run))
            if mark is not None and length == CELLS:
                return start
            start += length
    told = source.options.columns and source.options.columns.spectrum
    if told or len(cells) < CELLS or not all(whole[-CELLS:]):
        return None
    warn(
        f"the counts in {source.options.label()} were taken to be the last {CELLS} columns; "
        f"confirm or correct that with columns: {{spectrum: {len(cells) - CELLS + 1}}}"
    )
    return len(cells) - CELLS


def read_records(source: Source, header_line: str | None, skip_lines: int) -> Iterator[Batch]:
    samples = [line for line in source.head if _is_long(line) and not is_heading(line)]
    if not samples:
        raise file_error(source.path, "no line holds the 1024 raw counts of Parsivel field 93")
    delimiter = delimiter_of(samples[0])
    sample = typical([split(line, delimiter) for line in samples])
    header = split(header_line, delimiter) if header_line else None
    layout = Layout.find(source, sample, header, spectrum=_find_spectrum(source, sample, header))
    if (start := layout.spectrum) is None:
        raise file_error(source.path, "say where the counts begin, as columns: {spectrum: 95}")
    if layout.weather_code is None and source.options.quality_control:
        warn(f"{source.options.label()} has no weather code, so snow and hail stay in; see columns")
    packed = len(sample[start]) > CELLS

    def parse(line: str) -> Record:
        cells = split(line, delimiter)
        if len(cells) != len(sample):
            raise ValueError(f"{len(cells)} fields in place of {len(sample)}")
        counts = _unpacked(cells[start]) if packed else cells[start : start + CELLS]
        return layout.record(cells, read_counts(counts, CELLS), source.options.date_order)

    lines = itertools.islice(read_lines(source.path), skip_lines, None)
    return batched(parsed(source, lines, parse), PARSIVEL, diameter_fastest=True)


def read(source: Source) -> Iterator[Batch]:
    headings = list(itertools.takewhile(is_heading, source.head))
    header = max(headings, key=len, default="")
    return read_records(
        source, header if max(map(header.count, ";,\t")) > 1 else None, len(headings)
    )
