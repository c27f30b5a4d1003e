"""Whole runs into folders that hold the user's files."""

import os
import shutil
import subprocess
import sys

import pytest

from beachmark.files.receipts import Receipts
from beachmark.pipeline.adoption import adopt_earlier_results
from beachmark.project import ROOT, SNAKEFILE
from support import visible, write_study

pytestmark = pytest.mark.slow

RELEASE = "099c9d4"
TABLE = "age,inspected,failed\n100,40,4\n200,40,9\n300,40,20\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}}
FOLDERS = (
    "",
    "figures",
    "tables",
    "fleet",
    "fleet/figures",
    "fleet/figures/old",
    "fleet/tables",
    "fleet/a",
    "fleet/logs",
)


def by_out(study, out, *options):
    return ["beachmark", "run", study, "--out", out, "--", *options, "--config", "engine=stanli"]


def by_directory(study, out, *options):
    config = ["--config", f"studies=[{study}]", "engine=stanli"]
    return ["snakemake", "--snakefile", SNAKEFILE, "--cores", "2", "--directory", out, *options, *config]


both_ways = pytest.mark.parametrize("way", [by_out, by_directory])


def run(words, *, succeeds=True, **variables):
    done = subprocess.run([sys.executable, "-m", *words], env=os.environ | variables, capture_output=True, text=True)
    assert (done.returncode == 0) == succeeds, done.stderr[-3000:]
    assert "Traceback" not in done.stderr
    return done.stdout + done.stderr


def plant(out, stem):
    paths = [out / folder / f"{stem}.{suffix}" for folder in FOLDERS for suffix in ("csv", "png", "html", "log")]
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"my {path}")
    return paths


def intact(paths):
    return all(path.read_text() == f"my {path}" for path in paths)


@both_ways
def test_foreign_files_outlive_runs_and_a_changed_result_stops_one(way, tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    planted = plant(out, "calibration")
    run(way(study, out))
    planted += plant(out, "a_notes")
    assert not (out / "results").exists()

    write_study(study, {"a": LIFE | {"figures": False}}, records=TABLE + "400,40,30\n")
    table = out / "fleet/tables/a_summary.tex"
    table.write_text(table.read_text() + "% as it went to print\n")
    before = visible(out)
    assert f"{table} has been changed since beachmark wrote it" in run(way(study, out), succeeds=False)
    assert visible(out) == before

    table.rename(tmp_path / "kept.tex")
    run(way(study, out))
    assert (out / "fleet/summary.csv").read_bytes() != before["fleet/summary.csv"]
    assert not (out / "fleet/figures/a_cdf.png").exists()
    assert intact(planted)
    write_study(study, {"renamed": LIFE})
    run(way(study, out, "--delete-all-output"))
    assert {out / file for file in visible(out)} == {path for path in planted if "logs" not in path.parts[-2:]}
    assert set(out.glob("fleet/logs/**/*.*")) == {path for path in planted if path.parent.name == "logs"}
    assert not any(out.glob(".beachmark/[jr]*/*"))
    assert intact(planted)


@both_ways
def test_what_lies_at_an_outputs_name_stops_the_run_before_anything_is_touched(way, tmp_path):
    out = tmp_path / "out"
    study = write_study(tmp_path / "fleet", {"a": LIFE | {"data": "../out/fleet/summary.csv"}})
    (out / "fleet/logs").mkdir(parents=True)
    for name in ("index.html", "fleet/summary.csv", "fleet/logs/report.log", "fleet/figures"):
        (out / name).write_text(TABLE)
    (out / "reproduction.csv").symlink_to(tmp_path / "nowhere")
    before = visible(out)
    said = run(way(study, out), succeeds=False)
    assert all(str(out / path) in said for path in (*before, "fleet/logs/report.log", "reproduction.csv"))
    assert "Move it, or choose another results folder." in said
    assert len(said.splitlines()) < 10
    assert visible(out) == before


def test_a_result_that_another_study_reads_outlives_force_and_its_own_analysis(tmp_path):
    design = {"truth": {"scale": 900, "shape": 2}, "records": 12, "parts": 10, "ages": [300, 1200]}
    simulated = {"kind": "life", "simulate": design, "units": {"age": "h"}}
    maker, out, table = write_study(tmp_path / "maker", {"a": simulated}), tmp_path / "out", "maker/a/simulated.csv"
    user = write_study(tmp_path / "user", {"a": LIFE | {"data": f"../out/{table}"}})
    run(by_out(maker, out, table))
    assert "is a study's input" in run(by_directory(f"{maker},{user}", out, table, "--forceall"), succeeds=False)

    run(by_out(user, out, "user/a/prepared.json"))
    write_study(maker, {"b": simulated})
    run(by_out(maker, out, "maker/b/simulated.csv"))
    run(by_out(maker, out, "maker/b/simulated.csv", "--touch"))
    assert [path.name for path in (out / "maker/a").iterdir()] == ["simulated.csv"]


def test_a_calibration_table_of_the_users_stops_only_calibration(tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    planted = plant(out, "calibration")
    assert "calibration.csv was not written by beachmark" in run(by_out(study, out, "calibration"), succeeds=False)
    assert intact(planted)


def test_a_study_inside_the_working_directory_is_not_written_over(tmp_path):
    study = write_study(tmp_path / "fleet", {"a": LIFE | {"data": "summary.csv"}}, summary=TABLE)
    assert "among its inputs" in run(by_directory("fleet", tmp_path), succeeds=False)
    assert (study / "summary.csv").read_text() == TABLE


def test_the_releases_results_are_taken_over_but_not_the_users_files_among_them(tmp_path):
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if archive.returncode:
        pytest.skip("this copy has no history")
    subprocess.run(["tar", "-x", "-C", tmp_path], input=archive.stdout, check=True)
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    run(by_out(study, out, "--cores", "2"), PYTHONPATH=str(tmp_path / "workflow"))
    planted = plant(out, "a_notes")
    copy = shutil.copytree(out, tmp_path / "copy", copy_function=shutil.copyfile)
    adopt_earlier_results(Receipts(copy))
    assert Receipts(copy).is_ours(copy / "fleet/tables/a_summary.md")

    (out / "index.html").write_text("<h1>Our fleet</h1>")
    assert "index.html was not written by beachmark" in run(by_out(study, out), succeeds=False)
    (out / "index.html").unlink()
    assert "B10 life" in run(by_out(study, out))
    assert intact(planted)
    assert Receipts(out).is_ours(out / "fleet/figures/a_cdf.png")
