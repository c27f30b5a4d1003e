"""Snakemake's own ways in: as a module, with conda, for its report, and from a Python that has little else."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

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
"""
# It answers what Snakemake asks of conda, and notes each environment that it is told to build.
CONDA = """#!/bin/sh
home=$(dirname "$(dirname "$0")")
case "$*" in
  --version) echo "conda 25.1.0" ;;
  info*) echo "{\\"conda_prefix\\": \\"$home\\", \\"platform\\": \\"linux-64\\"}" ;;
  config*) echo '{"get": {"channel_priority": "strict"}}' ;;
  *create*) while [ "$1" != --prefix ]; do shift; done; mkdir -p "$2"; echo "$2" >> "$home/built" ;;
esac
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


def test_a_python_that_lacks_our_packages_is_told_the_command(tmp_path):
    study = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE)
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['filelock'] = None")
    done = run(snakemake_command([study], tmp_path / "out", "--sdm", "conda"), ROOT, PYTHONPATH=str(tmp_path))
    assert done.returncode != 0
    assert f"Run: {sys.executable} -m pip install {ROOT}\n" in done.stderr
    assert "Traceback" not in done.stderr


def test_conda_environments_are_built_once_for_all_results_folders(tmp_path):
    study, conda = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "bin/conda"
    conda.parent.mkdir()
    conda.write_text(CONDA)
    conda.chmod(0o755)
    variables = {"PATH": f"{conda.parent}{os.pathsep}{os.environ['PATH']}", "BEACHMARK_CACHE": str(tmp_path / "cache")}
    for out in ("first", "second"):
        command = snakemake_command([study], tmp_path / out, "--sdm", "conda", "--conda-create-envs-only")
        done = run(command, ROOT, **variables)
        assert done.returncode == 0, done.stderr[-3000:]
    built = (tmp_path / "built").read_text().splitlines()
    assert [Path(folder).parent for folder in built] == [tmp_path / "cache/conda"] * 2
