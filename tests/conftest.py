import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def root():
    return ROOT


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
