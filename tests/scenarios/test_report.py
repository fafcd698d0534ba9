import re

import pytest

import scenarios
from scenarios.outputs.figures import figure_of, picture

HOSTILE = "<img src=x onerror=alert(1)> $\\frac{ & [b]"
RADIO = {"tx_power_dbm": 10, "tx_gain_dbi": 45, "rx_gain_dbi": 45, "sensitivity_dbm": -60}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    water = folder / re.sub("[<>\\\\]", "", f"_{HOSTILE}.csv")
    water.write_text("frequency_ghz,n,k\n100,3.5,2\n200,3,1.5\n")
    keys = {"name": HOSTILE, "description": HOSTILE, "permittivity": [water, "malyshenko"]}
    link = RADIO | {"length_km": [0.5, 1, 2]}
    run = scenarios.run({"kind": "link", "frequency_ghz": 140, "link": link, **keys})
    return run.save(folder / "out") / "report.html"


def test_the_page_is_self_contained_and_escaped(report):
    page = report.read_text(encoding="utf-8")
    assert "<img src=x" not in page
    assert str(report.parent.parent) not in page
    assert all(link.startswith(("data:", "#")) for link in re.findall('(?:src|href)="(.*?)"', page))


def test_in_a_browser_the_answer_comes_first_and_it_prints(report, page):
    page.goto(report.as_uri())
    assert page.inner_text("h1") == HOSTILE
    assert re.match("(PASS|CONDITIONAL|FAIL): ", page.inner_text("#answer p"))
    assert page.locator("#answer p").first.bounding_box()["y"] < 400
    assert page.eval_on_selector("#answer", "part => part.nextElementSibling.id") == "warnings"
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) == 2
    assert min(widths) > 800
    assert [url for url in page.fetched if not url.startswith("data:")] == [report.as_uri()]
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf())) <= 4


def test_the_hops_of_a_network_sort_by_any_column(example_result, page, tmp_path):
    result = example_result("network")
    page.goto((result.save(tmp_path, plots=False) / "report.html").as_uri())

    def first_hop():
        return page.inner_text(".sortable tbody td")

    table = result.table
    assert first_hop() == table.case[table.target_spare_db.idxmin()]
    for end in (table.length_km.idxmin(), table.length_km.idxmax()):
        page.click(".sortable button:has-text('Length (km)')")
        assert first_hop() == table.case[end]


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "permittivity", "frequency_ghz": 300},
        {"kind": "attenuation", "frequency_ghz": 94, "rain": {"rate_mm_h": 0}},
        {"kind": "attenuation", "frequency_ghz": [60], "gas": {}},
        {"kind": "attenuation", "frequency_ghz": 94, "cloud": {"type": ["stratus", "cumulus"]}},
        {
            "kind": "attenuation",
            "frequency_ghz": [10, 100, 2000],
            "temperature_c": [0, 10, 20],
            "rain": {"rate_mm_h": range(20), "dsd": ["laws-parsons", "joss-drizzle"]},
        },
        {"kind": "link", "frequency_ghz": 60, "link": RADIO | {"length_km": 50}},
        {
            "kind": "availability",
            "frequency_ghz": 23,
            "climate": {"r001_mm_h": 0},
            "link": {"length_km": [1, 2, 3], "margin_db": 10},
        },
    ],
    ids=range(7),
)
def test_odd_shapes_of_sweep_still_give_labelled_figures(keys):
    charts = scenarios.run(keys)._charts()
    assert charts
    for chart in charts:
        assert picture(figure_of(chart)).startswith(b"\x89PNG")
        assert len(getattr(chart, "legend", ())) <= 10
        assert len(getattr(chart, "panels", ())) <= 4
        assert "(" in getattr(chart, "x_label", "(")


def charts_of(root, example):
    return {
        chart.name: chart for chart in scenarios.run(root / f"configs/{example}.yaml")._charts()
    }


def test_each_water_example_draws_its_own_figures(root):
    drawn = [list(charts_of(root, f"water-figure-{number}")) for number in (1, 3, 4)]
    assert drawn == [["permittivity"], ["index"], ["temperature-coefficients"]]


def test_a_legend_lists_only_what_is_drawn():
    keys = {"kind": "permittivity", "frequency_ghz": [100, 300, 1000], "figures": ["parts"]}
    (parts,) = scenarios.run(keys | {"permittivity": ["malyshenko", "ellison2007"]})._charts()
    assert "ellison2007" not in parts.legend
    wet = {"rain": {"rate_mm_h": [5, 25]}, "cloud": {"type": "advection-fog"}}
    charts = scenarios.run(
        {"kind": "attenuation", "frequency_ghz": [50, 100, 200], **wet}
    )._charts()
    assert "mm/h" not in " ".join(next(c for c in charts if c.name == "cloud").legend)


def test_a_figure_stands_alone(root):
    assert "25 mm/h" in charts_of(root, "distributions")["rain"].title
    by_length = charts_of(root, "availability-by-length")
    assert by_length["outage"].level.value == pytest.approx(52.6, abs=0.01)  # 0.01 % of a year.
    assert by_length["exceedance"].x_level == (pytest.approx(0.01), "Target: 99.99 %")
    assert "80 GHz, 10 km" in by_length["budget"].title
    adaptive = charts_of(root, "adaptive-80ghz")
    assert adaptive["throughput"].panels[""][0].y[-1] == 9800
    assert list(adaptive["modulation"].y_names.values())[:2] == ["none", "QPSK"]


def test_a_sweep_in_logarithms_gets_a_log_axis_and_round_rows():
    band = {"from": 100, "to": 1000, "points": 120, "spacing": "log"}
    result = scenarios.run({"kind": "attenuation", "frequency_ghz": band, "rain": {"rate_mm_h": 5}})
    assert result.figures["rain"].axes[0].get_xscale() == "log"
    shown = [float(row[0]) for row in result._summary.displays[0].rows]
    assert all(min(abs(f / usual - 1) for f in shown) < 0.01 for usual in (140, 220, 300, 500))
