"""A figure laid out again at the width of a journal's column or page, with text of 8 pt."""

import itertools
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox

from ..views.content import Bars, Chart, Lines, Map, Plan, Waterfall
from .drawing import GREY, words_of

TEXT_PT, _TITLE_PT = 8, 9
DPI = 300
SETTINGS: Any = {
    **dict.fromkeys(("font.size", "axes.titlesize", "axes.labelsize", "legend.fontsize"), TEXT_PT),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize"), TEXT_PT),
    "axes.linewidth": 0.6,
    "axes.titlepad": 3,
    "axes.labelpad": 2.5,
    "grid.linewidth": 0.5,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.35,
    "figure.dpi": DPI,  # Text is measured as it will be drawn.
}
NARROW_IN = 5.0
"""In a figure narrower than this, panels stand one above another."""

_EDGE_IN, _GAP_IN, _KEY_IN = 0.04, 0.05, 0.3
_LINE_IN = 1.25 * TEXT_PT / 72
_DATE_IN = 1.1
_THINNER = 0.7


class _Sheet:
    """A figure, with the means to measure what is on it in inches."""

    def __init__(self, figure: Figure, width_in: float) -> None:
        self.figure, self.width_in, self.room_in = figure, width_in, width_in - 2 * _EDGE_IN
        canvas = figure.canvas
        self.renderer = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]
        figure.set_canvas(canvas)

    def box(self, artist: Text | Legend | Axes) -> Bbox:
        inches = self.figure.dpi_scale_trans.inverted()
        return artist.get_window_extent(self.renderer).transformed(inches)

    def wrapped(self, text: Text, most_in: float) -> str:
        """Its words in lines no longer than this, with none left out."""
        font = text.get_fontproperties()

        def fits(line: str) -> bool:
            width = self.renderer.get_text_width_height_descent(line, font, False)[0]
            return bool(width <= 0.99 * most_in * self.figure.dpi)

        if fits(whole := " ".join(words := words_of(text.get_text()))):
            return whole
        lines: list[str] = []
        for word in words:
            if lines and fits(f"{lines[-1]} {word}"):
                lines[-1] += f" {word}"
                continue
            while len(word) > 1 and not fits(word):
                cut = next((n for n in range(len(word), 1, -1) if fits(word[:n])), 1)
                lines.append(word[:cut])
                word = word[cut:]
            lines.append(word)
        return "\n".join(lines)

    def wrap(self, text: Text, most_in: float) -> None:
        text.set_text(self.wrapped(text, most_in))

    def lay_out(self) -> None:
        if (engine := self.figure.get_layout_engine()) is not None:
            engine.execute(self.figure)
        for axes in self.figure.axes:
            axes.apply_aspect()


def _one_legend(sheet: _Sheet) -> Legend | None:
    """In place of all others, in as many columns as fit."""
    figure, handles, labels = sheet.figure, list[Any](), list[str]()
    for old in filter(None, [*figure.legends, *(axes.get_legend() for axes in figure.axes)]):
        handles += old.legend_handles
        labels += [sheet.wrapped(text, sheet.room_in - _KEY_IN) for text in old.get_texts()]
        family = old.get_texts()[0].get_fontfamily()
        old.remove()
    for columns in range(len(labels), 0, -1):
        legend = figure.legend(handles, ["-"] * len(labels), ncols=columns, loc="lower center")
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, fontfamily=family)
        if columns == 1 or sheet.box(legend).width <= sheet.room_in:
            return legend
        legend.remove()
    return None


def _rows_height_in(sheet: _Sheet, axes: Axes) -> float:
    """Of a chart of bars, whose names take at most two fifths of the width."""
    names = [sheet.wrapped(text, 0.4 * sheet.width_in) for text in axes.get_yticklabels()]
    axes.set_yticks(axes.get_yticks(), names)
    lines = [name.count("\n") + 1 for name in names]
    apart = max((sum(pair) / 2 for pair in itertools.pairwise(lines)), default=lines[0])
    return 0.45 + (len(names) + 0.3) * (apart * _LINE_IN + 0.05)


def _body_height_in(sheet: _Sheet, chart: Chart) -> float:
    """Of the axes with their labels."""
    axes, width_in = sheet.figure.axes[0], sheet.width_in
    if isinstance(chart, Bars | Waterfall):
        return _rows_height_in(sheet, axes)
    if isinstance(chart, Plan):
        return min(0.9 * width_in, 4.6)
    if isinstance(chart, Map):
        shape = axes.get_data_ratio() * float(axes.get_aspect())
        return float(np.clip(0.45 + (width_in - 1.4) * shape, 1.7, 5))
    grid = axes.get_gridspec()
    rows, narrow = grid.nrows if grid else 1, width_in < NARROW_IN
    panel_in = (1.8 if narrow else 2.4) if rows == 1 else (1.4 if narrow else 2.0)
    if isinstance(chart, Lines) and chart.y_names:  # Each name needs a line.
        panel_in = max(panel_in, min(1.1 * (len(chart.y_names) + 1) * _LINE_IN, 7 / rows))
    return 0.4 + rows * panel_in


def _frame(sheet: _Sheet, chart: Chart) -> None:
    """From the bottom up: the caption, the legend, the axes and the title."""
    figure, inches = sheet.figure, sheet.figure.dpi_scale_trans
    bottom_in = _EDGE_IN
    texts = {text.get_gid(): text for text in figure.texts}
    for text in texts.values():
        sheet.wrap(text, sheet.room_in)
        text.set(in_layout=False, transform=inches)
    if (caption := texts.get("caption")) is not None:
        caption.set_position((_EDGE_IN, bottom_in))
        bottom_in += sheet.box(caption).height + _GAP_IN
    if (legend := _one_legend(sheet)) is not None:
        legend.set_bbox_to_anchor((sheet.width_in / 2, bottom_in), inches)
        bottom_in += sheet.box(legend).height + _GAP_IN
    body_in = _body_height_in(sheet, chart)
    height_in = bottom_in + body_in + _GAP_IN + sheet.box(texts["title"]).height + _EDGE_IN
    texts["title"].set_position((_EDGE_IN, height_in - _EDGE_IN))
    figure.set_size_inches(sheet.width_in, height_in)
    rect = (0, bottom_in / height_in, 1, body_in / height_in)
    figure.set_layout_engine(
        ConstrainedLayoutEngine(
            rect=rect, compress=isinstance(chart, Map), w_pad=_EDGE_IN, h_pad=0.02
        )
    )


def _fit_axis_labels(sheet: _Sheet) -> None:
    """Each is no longer than its side of the axes. Stacked panels share one."""
    panels = [axes for axes in sheet.figure.axes if axes.get_subplotspec() is not None]
    grid = panels[0].get_gridspec() if panels else None
    stacked = grid is not None and grid.ncols == 1 and grid.nrows > 2 and len(panels) == grid.nrows
    for place, axes in enumerate(sheet.figure.axes):
        box = sheet.box(axes)
        sheet.wrap(axes.xaxis.label, box.width + 0.1)
        dated = isinstance(axes.xaxis.get_major_formatter(), dates.ConciseDateFormatter)
        if dated and sheet.box(axes.xaxis.label).width > box.width - 2 * _DATE_IN:
            axes.xaxis.labelpad = 1.6 * TEXT_PT  # Below the date, which stands at the right.
        sheet.wrap(axes.title, box.width)
        if stacked and len(panels) % 2 and place != len(panels) // 2:
            axes.set_ylabel("")
        shared = stacked and len(panels) % 2
        sheet.wrap(axes.yaxis.label, (len(panels) if shared else 1) * max(box.height, 1.1))


def _crowded(sheet: _Sheet, axis: Axis) -> bool:
    low, high = sorted(axis.get_view_interval())
    places = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
    shown = (text for at, text in places if low <= at <= high and text.get_text())
    room_in = 0.035 if axis is axis.axes.xaxis else 0.005
    boxes = [sheet.box(text).padded(room_in) for text in shown]
    return any(one.overlaps(other) for one, other in itertools.pairwise(boxes))


def _thin_ticks(sheet: _Sheet, axis: Axis) -> None:
    """Fewer, until their labels stand apart."""
    for most in (5, 4, 3, 2):
        locator = axis.get_major_locator()
        if not _crowded(sheet, axis):
            return
        if isinstance(locator, ticker.FixedLocator):
            names = [text.get_text() for text in axis.get_majorticklabels()]
            axis.set_ticks(axis.get_majorticklocs()[::2], names[::2])
            continue
        if isinstance(locator, dates.AutoDateLocator):
            locator = dates.AutoDateLocator(minticks=1, maxticks=most)  # type: ignore[no-untyped-call]
            axis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        elif isinstance(locator, ticker.LogLocator):
            low, high = sorted(axis.get_view_interval())
            locator = ticker.LogLocator(subs=(1,) if high > 30 * low else (1, 3), numticks=most + 1)
        else:
            locator = ticker.MaxNLocator(most, steps=[1, 2, 5, 10])
        axis.set_major_locator(locator)


def _make_room_for_values(sheet: _Sheet, axes: Axes, values: list[Annotation]) -> None:
    """Widen the scale until the figure beside each bar lies within the axes."""
    for _ in range(8):
        frame, (low, high) = sheet.box(axes), axes.get_xlim()
        reach = Bbox.union([frame, *(sheet.box(text).padded(0.03) for text in values)])
        left, right = frame.x0 - reach.x0, reach.x1 - frame.x1
        if max(left, right) < 0.005:
            return
        per_inch = 1.3 * (high - low) / frame.width
        axes.set_xlim(low - left * per_inch, high + right * per_inch)


def _place_names(sheet: _Sheet, axes: Axes, names: list[Annotation]) -> None:
    """Each at the first free corner of its point. The worst come first; one with no room goes."""
    frame, taken = sheet.box(axes), list[Bbox]()
    for name in names:
        for rise, side in itertools.product((4, -4, 15, -15), (4, -4)):
            name.set(ha="left" if side > 0 else "right", va="bottom" if rise > 0 else "top")
            name.xyann = (side, rise)
            box = sheet.box(name).padded(0.015)
            inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
            if inside and not box.count_overlaps(taken):
                taken.append(box)
                break
        else:
            name.remove()


def add_words(figure: Figure, chart: Chart) -> None:
    """The title and the caption, whole. ``fit_to_paper`` wraps and places them."""
    figure.suptitle(chart.title, y=1, ha="left", size=_TITLE_PT, fontweight="bold", gid="title")
    if caption := chart.caption.strip():
        figure.supxlabel(caption, y=0, ha="left", size=TEXT_PT, color=GREY, gid="caption")


def fit_to_paper(figure: Figure, chart: Chart, width_in: float) -> None:
    """For a figure that was drawn with ``SETTINGS``, and has its words."""
    figure.set_size_inches(width_in, 3)
    sheet, first = _Sheet(figure, width_in), figure.axes[0]
    keys = (handle for legend in figure.legends for handle in legend.legend_handles)
    for line in (*(line for axes in figure.axes for line in axes.lines), *keys):
        if isinstance(line, Line2D):
            line.set_linewidth(_THINNER * line.get_linewidth())
            line.set_markersize(_THINNER * line.get_markersize())
    notes = [text for text in first.texts if isinstance(text, Annotation)]
    for note in notes:
        note.set_in_layout(False)
    _frame(sheet, chart)
    for _ in range(2):  # Wrapped labels and fewer ticks change the layout in turn.
        sheet.lay_out()
        _fit_axis_labels(sheet)
        if isinstance(chart, Bars | Waterfall):
            _make_room_for_values(sheet, first, notes)
        for axes in figure.axes:
            _thin_ticks(sheet, axes.xaxis)
            if not isinstance(chart, Bars | Waterfall):  # A bar never loses its name.
                _thin_ticks(sheet, axes.yaxis)
    if isinstance(chart, Plan):
        sheet.lay_out()
        _place_names(sheet, first, notes)
