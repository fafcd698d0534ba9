"""``import rainfade``, each time in a fresh interpreter."""

import json
import os
import subprocess
import sys
import tomllib

import pytest

import permittivity
import propagation
import rainfade
import scenarios


@pytest.fixture
def python(root, tmp_path):
    def start(*words):
        environment = os.environ | {"PYTHONPATH": str(root)}
        return subprocess.run(
            [sys.executable, *words], cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return start


def test_it_hands_on_the_very_same_objects():
    assert rainfade.run is scenarios.run
    assert rainfade.rain_attenuation is propagation.rain_attenuation
    assert issubclass(rainfade.ScenarioError, permittivity.InputError)
    assert dir(rainfade) == sorted(rainfade.__all__)
    with pytest.raises(AttributeError, match="rain_fade"):
        _ = rainfade.rain_fade


def test_one_version(root, python):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert rainfade.__version__ == project["version"]
    assert python("-m", "rainfade", "--version").stdout == f"rainfade {project['version']}\n"


def test_it_loads_only_what_is_used(python):
    loaded = "print(*(name in sys.modules for name in ('numpy', 'pandas')))"
    script = f"import sys, rainfade; {loaded}; rainfade.link_budget; {loaded}"
    assert python("-c", script).stdout.split() == ["False", "False", "True", "False"]


@pytest.mark.parametrize("name", ["link", "itu"])
def test_link_and_itu_hand_on_every_public_name(name):
    front, home = getattr(rainfade, name), getattr(propagation, name)
    assert front.__all__ == home.__all__
    assert all(getattr(front, public) is getattr(home, public) for public in home.__all__)


def test_link_has_the_link_functions_of_the_top_level():
    found = {name: getattr(propagation, name) for name in propagation.__all__}
    of_links = {
        name
        for name, thing in found.items()
        if getattr(thing, "__module__", "").startswith("propagation.link.")
    }
    assert {"free_space_loss_db", "slant_range_km"} <= of_links <= set(rainfade.link.__all__)


@pytest.mark.parametrize(
    "script",
    [
        "import rainfade; rainfade.link.dish_gain_dbi, rainfade.itu.p838.coefficients",
        "import rainfade.link, rainfade.itu.p618; rainfade.link.Budget, rainfade.itu.p618.rain_db",
        "from rainfade.itu import p838; from rainfade.link import *; p838.EDITION, outage_pct",
        "from rainfade.itu.p838 import coefficients; from rainfade import link; link.Radios",
        # A new public name needs no second edit.
        "import rainfade, propagation; from propagation import itu, link\n"
        "for home in itu, link: home.new = len; home.__all__.append('new')\n"
        "assert rainfade.link.new is rainfade.itu.new is len",
    ],
)
def test_link_and_itu_are_imported_in_every_usual_way(python, script):
    done = python("-c", f"{script}\nimport sys; print('pandas' in sys.modules)")
    assert (done.stdout, done.stderr) == ("False\n", "")


@pytest.mark.parametrize("name", ["link", "itu"])
def test_link_and_itu_do_not_run_a_users_file_either(python, write, name):
    path = write("propagation.py", "print('ran')")
    done = python("-c", f"import rainfade.{name}")
    assert (done.returncode, done.stdout) == (1, "")
    assert f"{path} hides rainfade's own package" in done.stderr


PRINTS = """
from typer.testing import CliRunner
from scenarios.cli.commands import app
commands = ["--help"], ["run", "--help"], ["models"], ["schema"]
runs = [CliRunner().invoke(app, words, catch_exceptions=False) for words in commands]
printed = [[done.exit_code, done.stderr, done.stdout] for done in runs]
"""


def test_the_command_prints_the_same_without_docstrings(python):
    stripped = python("-OO", "-c", f"{PRINTS}import json; print(json.dumps(printed))")
    assert (stripped.returncode, stripped.stderr) == (0, "")
    exec(PRINTS, usual := {})
    assert [each[:2] for each in usual["printed"]] == [[0, ""]] * 4
    assert json.loads(stripped.stdout) == usual["printed"]


def test_an_example_runs_without_docstrings(python, tmp_path):
    assert python("-OO", "-m", "rainfade", "init", "backhaul-140ghz").returncode == 0
    done = python("-OO", "-m", "rainfade", "run", "backhaul-140ghz.yaml", "--no-plots")
    assert done.returncode == 0, done.stderr
    assert done.stdout.strip() == str(rainfade.run(tmp_path / "backhaul-140ghz.yaml")).strip()


@pytest.mark.parametrize("mine", ["scenarios.py", "propagation/__init__.py"])
@pytest.mark.parametrize("words", [("-c", "import rainfade; rainfade.run"), ("-m", "rainfade")])
def test_a_users_file_that_hides_our_package_is_named_and_not_run(python, write, mine, words):
    path = write(mine, "print('ran')")
    done = python(*words)
    assert (done.returncode, done.stdout) == (1, "")
    assert f"{path} hides rainfade's own package" in done.stderr


def test_a_plain_folder_of_scenarios_hides_nothing(python, write):
    write("scenarios/hop.yaml", "kind: link")
    assert python("-c", "import rainfade; print(rainfade.run.__name__)").stdout == "run\n"
