import gc
import os
import shutil
from functools import cache
from pathlib import Path
from textwrap import dedent

import pandas as pd
import pytest
from hypothesis import settings
from typer.testing import CliRunner

import rainfade
from scenarios.cli.commands import app

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ.pop("RAINFADE_CLOUD_MAPS", None)  # The released results are by the shipped maps.

ROOT = Path(__file__).parent.parent


def pytest_configure():
    gc.set_threshold(200_000)


def pytest_collection_finish():
    """The modules and the tests stay to the end, so the garbage collector need not search them."""
    gc.freeze()


def pytest_sessionfinish():
    """Nor need it search what is left, which pytest would have it do ten times."""
    gc.collect()
    gc.freeze()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def example_result():
    """An example's result, by its name. Tests share it, so they must not change it."""
    return cache(lambda name: rainfade.run(ROOT / f"configs/{name}.yaml"))


@pytest.fixture(scope="session")
def outside():
    """The path of a reference file that is not ours to ship. Skips the test without it."""
    folder = Path(os.environ.get("RAINFADE_REFERENCE_DATA", ROOT.parent / "shared"))

    def find(name):
        if not (folder / name).exists():
            pytest.skip(f"reference data is absent: {name}")
        return folder / name

    return find


@pytest.fixture(scope="session")
def reference(outside):
    return lambda name: pd.read_csv(outside(f"reference/{name}.csv"))


@pytest.fixture(scope="session")
def official(outside):
    """A table of ITU-R Study Group 3's validation examples."""
    return lambda name: pd.read_csv(outside(f"itu/validation/{name}.csv"))


@pytest.fixture
def write(tmp_path):
    """Put a file in the test's folder, and give its path."""

    def put(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).encode())
        return path

    return put


@pytest.fixture
def rainfade_command(tmp_path, monkeypatch):
    """Run the command in the test's folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


@pytest.fixture(scope="session")
def program():
    """The path of a program of the system. Without it the test is skipped, but fails in CI."""

    def find(*names):
        if path := next(filter(None, map(shutil.which, names)), None):
            return path
        stop = pytest.fail if os.environ.get("RAINFADE_NEED_PROGRAMS") else pytest.skip
        return stop(f"needs {names[0]}")

    return find


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        # With no graphics card, Chromium would spend time on imitating one.
        flags = ["--disable-gpu", "--disable-software-rasterizer", "--in-process-gpu"]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@pytest.fixture(params=[(1280, 800), (390, 800)], ids=["laptop", "phone"])
def page(browser, request):
    """A browser's page. It lists what it fetched, and the test fails on an error in a script."""
    width, height = request.param
    with browser.new_context(viewport={"width": width, "height": height}) as context:
        tab, errors = context.new_page(), []
        tab.fetched = []
        tab.on("request", lambda sent: tab.fetched.append(sent.url))
        tab.on("pageerror", lambda error: errors.append(error))
        yield tab
        assert errors == []
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
