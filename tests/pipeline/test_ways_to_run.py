"""Snakemake's own ways in: as a module, for its report, and from a Python that has little else."""

import os
import subprocess
import sys
import zipfile

import pytest

from beachmark.project import ROOT, SNAKEFILE
from support import snakemake, snakemake_command, write_study

pytestmark = pytest.mark.slow

TABLE = "age,inspected,failed\n100,40,4\n200,40,9\n300,40,20\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}}
USING_WORKFLOW = f"""
module fatigue:
    snakefile: {str(SNAKEFILE)!r}
    config: {{"studies": ["fleet"], "engine": "stanli"}}
    prefix: "lives"

use rule * from fatigue as fatigue_*

onstart:
    fatigue.onstart()

rule copy:
    default_target: True
    input: "lives/fleet/summary.csv", rules.fatigue_all.input
    output: "mine.csv"
    shell: "cp {{input[0]}} {{output}}"

rule second:
    input: "lives/fleet/summary.csv"
    output: "second.csv"
    shell: "cp {{input}} {{output}}"
"""


def run(command, folder, **variables):
    return subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)


def test_as_a_module_it_writes_under_its_prefix_and_leaves_the_working_directory_alone(tmp_path):
    write_study(tmp_path / "fleet", {"a": LIFE | {"figures": False}}, records=TABLE)
    (tmp_path / "Snakefile").write_text(USING_WORKFLOW)
    command = [sys.executable, "-m", "snakemake", "--cores", "2"]
    done = run(command, tmp_path)
    assert done.returncode == 0, done.stderr[-3000:]
    assert ",b10," in (tmp_path / "mine.csv").read_text()
    assert {path.name for path in tmp_path.iterdir()} == {".snakemake", "Snakefile", "fleet", "lives", "mine.csv"}
    assert "Nothing to be done" in run(command, tmp_path).stderr

    # This target exists, and lies beyond ours. So Snakemake would not notice that our results had gone.
    assert run([*command, "second.csv"], tmp_path).returncode == 0
    before = (tmp_path / "second.csv").read_text()
    (tmp_path / "fleet/records.csv").write_text(TABLE + "400,40,30\n")
    assert run([*command, "--rerun-triggers", "mtime", "--no-hooks", "--", "second.csv"], tmp_path).returncode == 0
    assert (tmp_path / "second.csv").read_text() != before
    assert run(command, tmp_path).returncode == 0

    (tmp_path / "lives/index.html").write_text("mine")
    assert "index.html has been changed" in run([*command, "--forceall"], tmp_path).stderr
    assert (tmp_path / "lives/index.html").read_text() == "mine"


def test_a_folder_is_a_target_and_snakemakes_report_has_its_figures_but_not_the_users(tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    assert snakemake([study], out, "fleet/figures").returncode == 0
    assert (out / "fleet/figures/a_cdf.png").is_file()
    assert not (out / "fleet/summary.csv").exists()
    (out / "fleet/figures/mine.png").write_text("mine")
    assert snakemake([study], out).returncode == 0
    done = snakemake([study], out, "--report", tmp_path / "report.zip")
    assert done.returncode == 0, done.stderr[-3000:]
    names = {name.rpartition("/")[2] for name in zipfile.ZipFile(tmp_path / "report.zip").namelist()}
    assert "a_cdf.png" in names
    assert "mine.png" not in names

    (study / "records.csv").write_text(TABLE + "400,40,30\n")
    assert "out of date" in snakemake([study], out, "--report", tmp_path / "old.zip").stderr
    assert not (tmp_path / "old.zip").exists()


@pytest.mark.parametrize("was_checked", [False, True])
def test_a_python_that_lacks_our_packages_is_told_the_command(was_checked, tmp_path):
    study = write_study(tmp_path / "fleet", {"a": LIFE | {"units": {"age": "100 h"}}}, records=TABLE)
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['pint'] = None")
    if was_checked:
        assert snakemake([study], tmp_path / "out", "fleet/a/prepared.json").returncode == 0
    done = run(snakemake_command([study], tmp_path / "out"), ROOT, PYTHONPATH=str(tmp_path))
    assert done.returncode != 0
    assert "lacks pint. Add --sdm conda" in done.stderr
    assert f"\n{sys.executable} -m pip install {ROOT}\n" in done.stderr
    assert "Traceback" not in done.stderr
