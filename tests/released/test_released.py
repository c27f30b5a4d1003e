"""What a release stored must open whole in every later one. Never rewrite these files: add a new folder.

`format1_kinds` has a small study of each kind, on simulated data, as commit 099c9d4 ran it. Beside each are its
posteriors, its summary.csv, and the names and columns of all its results.
"""

from pathlib import Path

import pandas as pd
import pytest

import beachmark
from beachmark.studies.loading import load_study

HERE = Path(__file__).parent
STUDIES = sorted(path.parent for path in HERE.glob("format*/*/study.yaml"))


def test_a_stored_study_and_its_posterior_still_open():
    folder = HERE / "format1"
    assert list(load_study(folder).analyses) == ["blades"]
    stored = pd.read_csv(folder / "summary.csv", index_col="quantity", keep_default_na=False)
    pd.testing.assert_frame_equal(beachmark.open_result(folder / "posterior.nc").summary(), stored)


@pytest.mark.parametrize("folder", STUDIES, ids=lambda folder: folder.name)
def test_every_kinds_study_and_posteriors_give_the_stored_summary(folder):
    stored = pd.read_csv(folder / "results/summary.csv", index_col=["analysis", "quantity"]).fillna({"unit": ""})
    assert set(load_study(folder).analyses) == {path.stem for path in folder.glob("*.nc")}
    for path in folder.glob("*.nc"):
        expected = stored.loc[path.stem].drop(columns="data")
        pd.testing.assert_frame_equal(beachmark.open_result(path).summary(), expected, rtol=1e-8, check_dtype=False)
