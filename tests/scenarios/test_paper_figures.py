"""Figures at the width of a journal's column or page."""

import itertools
import re

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.text import Text
from PIL import Image
from typer.testing import CliRunner

import rainfade
from scenarios.cli.commands import app
from scenarios.outputs.figures import figure_of
from scenarios.views import content
from scenarios.views.content import Band, Level, Line, Style, Tone

WIDTHS_MM = {"column": 88, "page": 181}
WORDS = (
    "Fade margin of a hop with a long name: 300 GHz, 25 mm/h, marshall-palmer, horizontal, 15 °C",
    "The band is the 10th to 90th percentile of measured rain. This is the worst of 1,000 cases.",
)
LABEL = "Attenuation that is exceeded for the percentage of time (dB)"


def drawn_texts(figure):
    """Each text that is really drawn, with its size in points and its box in pixels."""
    found, draw = [], Text.draw

    def noted(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip() and isinstance(renderer, RendererAgg):
            found.append((text.get_text(), text.get_fontsize(), Text.get_window_extent(text)))

    canvas = FigureCanvasAgg(figure)
    figure.get_layout_engine().execute(figure)
    figure.set_layout_engine("none")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", noted)
        patch.setattr(RendererAgg, "draw_text", lambda *_, **__: None)  # No test reads the pixels.
        canvas.draw()
    return found


def faults(figure):
    texts, page = drawn_texts(figure), figure.bbox.padded(1)
    small = [f"small: {words}" for words, size_pt, _ in texts if size_pt < 8]
    cut = [f"cut: {w}" for w, _, box in texts if page.count_contains(box.corners()) < 4]
    pairs = itertools.combinations(texts, 2)
    return small + cut + [f"{a[0]} on {b[0]}" for a, b in pairs if a[2].padded(-1).overlaps(b[2])]


def lines(panels, x, **how):
    legend = {f"{10**n} mm/h, a distribution of drops": Style(n) for n in range(5)}
    y = np.linspace(1, 2000, x.size)
    drawn = [Line(x, y * (1 + style.colour), style) for style in legend.values()]
    names = [f"Elevation {10 * n}°, vertical polarisation" for n in range(panels)]
    return content.Lines("x", *WORDS, LABEL, LABEL, dict.fromkeys(names, drawn), legend, **how)


def charts():
    times = np.datetime64("2024-06-01") + np.arange(50) * np.timedelta64(37, "m")
    names = [f"From the long northern ridge to the harbour tower {n}" for n in range(12)]
    steps = [("Transmit antenna gain", 55), ("Free-space loss", -143), ("Wet antennas", -0.3)]
    ends = [((10, 10 + n / 50), (50, 50 + n % 3 / 9)) for n in range(12)]
    grid = content.Field(np.linspace(-120, 40, 9), np.linspace(20, 60, 7), np.eye(7, 9))
    bars = [(name, 1000.0 - 200 * n) for n, name in enumerate(names)]
    return {
        "lines": lines(1, np.linspace(100_000, 100_900, 9), level=Level(9, "Threshold")),
        "names": lines(1, np.arange(9), y_names={400 * n: f"{n}-QAM" for n in range(25)}),
        "panels": lines(3, np.geomspace(0.001, 5, 30), log_x=True, log_y=True),
        "four panels": lines(4, times),
        "bars": content.Bars(
            "x", *WORDS, LABEL, bars, Level(0, "Target"), {0: Band(LABEL, 0, 2000)}
        ),
        "waterfall": content.Waterfall(
            "x", *WORDS, "EIRP", 10, steps, -70, Band(LABEL, -90, -75), ("Wideband penalty", -6)
        ),
        "plan": content.Plan(
            "x", *WORDS, [content.Hop(n, *e, Tone.BAD) for n, e in zip(names, ends, strict=True)]
        ),
        "map": content.Map("x", *WORDS, LABEL, grid, boundary=(grid.values - 0.5, "The target")),
    }


def test_every_sort_of_chart_is_tried():
    assert set(map(type, charts().values())) == set(content.Chart.__subclasses__())


@pytest.mark.parametrize("size", WIDTHS_MM)
@pytest.mark.parametrize("sort", charts())
def test_no_text_is_small_or_cut_off_or_on_another(sort, size):
    figure = figure_of(charts()[sort], size=size)
    assert 25.4 * figure.get_figwidth() == pytest.approx(WIDTHS_MM[size])
    assert figure.get_suptitle().split() == WORDS[0].split()
    assert faults(figure) == []


SCENARIO = (
    "kind: attenuation\nname: rain\nfrequency_ghz: [10, 30, 100]\nrain: {rate_mm_h: [5, 25]}\n"
)


def run_command(tmp_path, *flags):
    (file := tmp_path / "rain.yaml").write_text(SCENARIO)
    return CliRunner().invoke(app, ["run", str(file), "--out", str(tmp_path), *flags])


@pytest.mark.parametrize(("size", "width_mm"), WIDTHS_MM.items())
def test_the_saved_files_have_the_width_and_the_text_size(size, width_mm, tmp_path):
    assert run_command(tmp_path, "--figure-size", size, "--figures", "png,svg,pdf").exit_code == 0
    png = next((tmp_path / "rain").glob("*.png"))
    with Image.open(png) as image:
        assert 25.4 * image.width / image.info["dpi"][0] == pytest.approx(width_mm, abs=0.1)
    box = re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", png.with_suffix(".pdf").read_bytes())
    svg = png.with_suffix(".svg").read_text()
    for width_pt in (box[1], re.search(r'width="([\d.]+)pt"', svg)[1]):
        assert float(width_pt) * 25.4 / 72 == pytest.approx(width_mm, abs=0.01)
    assert min(map(float, re.findall(r"font[^\"]*?([\d.]+)px", svg))) == 8


@pytest.mark.parametrize(
    ("flags", "words"), [(["colum"], "column"), (["page", "--no-plots"], "not both")]
)
def test_a_size_that_cannot_be_used_is_refused(flags, words, tmp_path):
    done = run_command(tmp_path, "--figure-size", *flags)
    assert done.exit_code != 0 and words in done.output
    assert not (tmp_path / "rain").exists()


def test_plot_takes_a_size():
    result = rainfade.run(
        {"kind": "attenuation", "frequency_ghz": [10, 30], "rain": {"rate_mm_h": 5}}
    )
    assert 25.4 * result.plot(figure_size="column").get_figwidth() == pytest.approx(88)
    with pytest.raises(ValueError, match="figure size"):
        result.plot(figure_size="poster")
