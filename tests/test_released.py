"""What a release stored still opens, and still gives its columns."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import scenarios

STORED = sorted(path.parent for path in Path(__file__).with_name("released").rglob("scenario.yaml"))


@pytest.mark.parametrize("stored", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_result_runs_again_in_its_own_folder(stored, tmp_path):
    folder = shutil.copytree(stored, tmp_path / stored.name)
    before = pd.read_csv(folder / "table.csv")
    scenarios.run(folder / "scenario.yaml").save(folder, plots=False)
    after = pd.read_csv(folder / "table.csv")
    pd.testing.assert_frame_equal(after[before.columns], before, rtol=1e-4)
    assert not list(folder.glob("*.edited-*"))
