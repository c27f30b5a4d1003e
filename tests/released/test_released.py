"""What a release stored must open whole in every later one. Never rewrite these files: add a new folder.

`format1_kinds` has a small study of each kind, on simulated data, as commit 099c9d4 ran it, and `format1_4abb572` has
the same from commit 4abb572. Beside each are its posteriors, its summary.csv, and the names and columns of all its
results.
"""

import re
import shutil
from pathlib import Path

import arviz_stats
import numpy as np
import pandas as pd
import pytest

import beachmark
from beachmark.cli import main
from beachmark.files import read_json
from beachmark.inference.posterior_file import read_fit
from beachmark.kinds.life.replacement import replacement_quantities
from beachmark.studies.loading import load_study
from support import SHARED, agree

HERE = Path(__file__).parent
STUDIES = sorted(path.parent for path in HERE.glob("format*/*/study.yaml"))
SLOW = {"crack_growth", "prognosis", "risk", "safe_life", "stress_life"}
# 099c9d4 passed over most readings of a dense record, and so overstated their error.
MENDED = {("format1_kinds/crack_growth", "laboratory", "reading_sd")}
# Its prognosis likelihood was no distribution, and misjudged long cracks and failures.
MENDED |= {("format1_kinds/prognosis", "shaft", name) for name in ("flaw", "coefficient", "error_sd", "length")}
# Each is one number chosen from all of a fit's draws, so it moves with them by an error that it does not show. Another
# processor can give other draws, so these are compared on the stored ones.
DECISIONS = {"replacement_age", "inspections", "first_inspection", "peak_level", "peak_age"}
# These tables are kept with the reference data, outside the project.
OUTSIDE = {"format1_kinds/stress_life": {"aluminium.csv": SHARED / "inputs/trials/history_notes/al.csv"}}


def label(folder):
    return f"{folder.parent.name}/{folder.name}"


def with_all_tables(folder, tmp_path):
    study = shutil.copytree(folder, tmp_path / "in" / folder.name)
    for name, source in OUTSIDE.get(label(folder), {}).items():
        if not source.is_file():
            pytest.skip("the reference data are not beside the checkout")
        shutil.copyfile(source, study / name)
    return study


def copy_with_stored_upstream_fits(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    study = tmp_path / "study.yaml"
    study.write_text(re.sub(r"\{analysis: (\w+)\}", r"{file: \1.nc}", study.read_text()))


def test_a_stored_study_and_its_posterior_still_open():
    folder = HERE / "format1"
    assert list(load_study(folder).analyses) == ["blades"]
    stored = pd.read_csv(folder / "summary.csv", index_col="quantity", keep_default_na=False)
    pd.testing.assert_frame_equal(beachmark.open_result(folder / "posterior.nc").summary(), stored)


@pytest.mark.parametrize("folder", STUDIES, ids=label)
def test_every_kinds_study_still_loads(folder, tmp_path):
    assert set(load_study(with_all_tables(folder, tmp_path)).analyses) == {path.stem for path in folder.glob("*.nc")}


@pytest.mark.parametrize("folder", STUDIES, ids=label)
def test_every_kinds_posteriors_give_the_stored_summary(folder):
    stored = pd.read_csv(folder / "results/summary.csv", index_col=["analysis", "quantity"]).fillna({"unit": ""})
    for path in folder.glob("*.nc"):
        expected = stored.loc[path.stem].drop(columns="data")
        pd.testing.assert_frame_equal(beachmark.open_result(path).summary(), expected, rtol=1e-8, check_dtype=False)


@pytest.mark.parametrize(
    "folder",
    [pytest.param(each, marks=pytest.mark.slow) if each.name in SLOW else each for each in STUDIES],
    ids=label,
)
@pytest.mark.filterwarnings("ignore:Estimated shape parameter")
def test_a_stored_posterior_has_all_that_a_new_result_has(folder, tmp_path):
    for path in folder.glob("*.nc"):
        result = beachmark.open_result(path)
        page = result.report(tmp_path / "report.html").read_text()
        assert page.count('class="notice') == len(result.warnings)
        assert "simulated data" in page
        tree = result.to_datatree()
        assert "constant_data" in tree if path.stem == "fastener_hole" else np.isfinite(arviz_stats.loo(tree).elpd)


def test_the_released_names_and_arguments_work():
    assert {"Result", "StudyError", "WithheldError", "fit", "open_result"} <= set(beachmark.__all__)
    fitted = beachmark.fit(study=HERE / "format1", analysis="blades", engine="stanli", seed=1)
    stored = beachmark.open_result(path=HERE / "format1/posterior.nc")
    assert isinstance(fitted, beachmark.Result)
    assert agree(fitted.draws(quantity="b10"), stored.draws("b10"))
    with pytest.raises(beachmark.StudyError) as caught:
        beachmark.fit(HERE / "format1", "blade")
    assert "Did you mean 'blades'?" in caught.value.problems[0]


def test_a_released_posterior_can_still_be_lent_to_a_new_fit(tmp_path):
    copy_with_stored_upstream_fits(HERE / "format1_kinds/initial_flaw", tmp_path)
    refitted = beachmark.fit(tmp_path, "inspection", engine="stanli")
    assert agree(refitted.draws("b1"), beachmark.open_result(tmp_path / "inspection.nc").draws("b1"))


def test_the_released_draws_give_the_released_replacement_age():
    stored = read_fit(HERE / "format1_4abb572/life/pumps.nc").posterior
    assert replacement_quantities(stored)["replacement_age"].draws.ravel() == pytest.approx(
        stored.flat("replacement_age")
    )


@pytest.mark.slow
def test_the_released_upstream_fits_give_the_released_schedule(tmp_path):
    copy_with_stored_upstream_fits(HERE / "format1_4abb572/risk", tmp_path)
    stored = beachmark.open_result(tmp_path / "fastener_hole.nc").summary()[["q05", "q50", "q95"]]
    new = beachmark.fit(tmp_path, "fastener_hole").summary()
    pd.testing.assert_frame_equal(new.loc[stored.index, stored.columns], stored, rtol=1e-8, atol=0)


@pytest.mark.slow
@pytest.mark.parametrize("folder", STUDIES, ids=label)
def test_a_released_command_makes_the_released_files_columns_and_numbers(folder, tmp_path):
    options = ["--out", str(tmp_path), "--", "--cores", "1", "--config", "engine=stanli", "seed=1"]
    study = str(with_all_tables(folder, tmp_path))
    assert main(["check", study]) == main(["run", study, *options]) == 0
    out = tmp_path / folder.name
    for name, columns in read_json(folder / "results/files.json").items():
        assert (out / name).is_file()
        if columns:
            assert set(columns) <= set(pd.read_csv(out / name, skiprows=int(name.endswith("simulated.csv"))))
    for path in folder.glob("*.nc"):
        stored, new = beachmark.open_result(path), beachmark.open_result(out / path.stem / "posterior.nc")
        pd.testing.assert_series_equal(new.summary()["unit"][stored.summary().index], stored.summary()["unit"])
        for quantity in stored.summary().index[np.isfinite(stored.summary()["q95"])]:
            if quantity not in DECISIONS and (label(folder), path.stem, quantity) not in MENDED:
                assert agree(stored.draws(quantity), new.draws(quantity), errors=5), quantity
