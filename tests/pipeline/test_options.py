"""Snakemake's own options do what they say, or refuse."""

import os
import shutil
import subprocess
import sys

import pytest

from beachmark.pipeline import snakemake_internals
from beachmark.project import ROOT
from support import rules_run, snakemake, visible, write_study

TABLE = "age,inspected,failed\n100,40,4\n200,40,9\n300,40,20\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}, "figures": False}


@pytest.fixture
def finished(tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    rules_run(snakemake([study], out, cores=2))
    return study, out


@pytest.mark.slow
def test_touch_renews_current_results_and_refuses_others(finished):
    study, out = finished
    before, made = visible(out), (out / "fleet/a/posterior.nc").stat().st_mtime
    rules_run(snakemake([study], out, "--touch", "--forceall"))
    assert (out / "fleet/a/posterior.nc").stat().st_mtime > made
    assert rules_run(snakemake([study], out)) == set()

    (study / "records.csv").write_text(TABLE + "400,40,30\n")
    refused = snakemake([study], out, "--touch")
    assert refused.returncode != 0
    assert "--touch would pass them off as current. Run without that option" in refused.stderr
    assert visible(out) == before


@pytest.mark.slow
def test_looking_changes_nothing_and_tells_the_truth(finished):
    study, out = finished
    (study / "records.csv").write_text(TABLE + "400,40,30\n")
    shutil.rmtree(out / ".snakemake")
    (out / ".run.lock").unlink()
    before, others = visible(out), out / ".snakemake/locks/0.output.lock"
    others.parent.mkdir(parents=True)
    others.write_text("another/workflows.txt\n")
    assert "summarise" in snakemake([study], out, "--list-rules").stdout
    assert "digraph" in snakemake([study], out, "--rulegraph").stdout
    rows = [line.split("\t") for line in snakemake([study], out, "--summary").stdout.splitlines()]
    assert [row[-1] for row in rows if row[0] == "fleet/summary.csv"] == ["update pending"]
    assert "summarise" in rules_run(snakemake([study], out, "--executor", "dryrun"))
    (out.parent / "config.yaml").write_text("summary: true")
    assert "update pending" in snakemake([study], out, "--profile", out.parent).stdout
    assert "Would delete" in snakemake([study], out, "--delete-all-output", "--dry-run").stdout
    refused = snakemake([study], out, "--archive", out.parent / "all.tar")
    assert (refused.returncode, "Use tar" in refused.stderr, (out.parent / "all.tar").exists()) == (1, True, False)
    assert (visible(out), others.exists(), (out / ".run.lock").exists()) == (before, True, False)


@pytest.mark.slow
def test_a_read_only_home_is_no_obstacle(tmp_path):
    study = write_study(tmp_path / "fleet", {"a": LIFE | {"figures": True}}, records=TABLE)
    # Not even root can write under a file.
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "MPL", "BEACHMARK_"))}
    environment = kept | {"HOME": str(study / "records.csv/home")}
    config = ["--config", "engine=stanli", f"studies=[{study}]", f"results={tmp_path / 'out'}"]
    commands = [[sys.executable, "-m", "beachmark", "run", study, "--out", tmp_path / "out", "--", *config]]
    commands += [[ROOT / "scripts/run", *config]] if (ROOT / ".venv/.installed").exists() else []
    for command in commands:
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr[-3000:]


def test_only_a_lock_on_our_own_outputs_is_taken_for_dead(tmp_path):
    locks = tmp_path / ".snakemake/locks"
    locks.mkdir(parents=True)
    texts = {"0.output": "theirs.txt", "0.input": "index.html", "1.output": ".passed\nindex.html", "1.input": "x"}
    for name, text in texts.items():
        (locks / f"{name}.lock").write_text(text)
    snakemake_internals.clear_dead_locks(tmp_path, {tmp_path / "index.html"})
    assert {path.stem for path in locks.iterdir()} == {"0.output", "0.input"}


def test_every_option_that_we_look_for_is_snakemakes():
    from snakemake.cli import get_argument_parser

    ours = {*snakemake_internals._ONLY_LOOKING, "archive", "executor", "reporter", "report_after_run", "touch"}
    assert ours | {"delete_all_output"} <= set(vars(get_argument_parser().parse_args([])))


def test_no_rule_reaches_into_snakemake():
    rules = "".join(path.read_text() for path in (ROOT / "workflow/Snakefile", *ROOT.glob("workflow/rules/*.smk")))
    assert {word.split(")")[0] for word in rules.split("(workflow.")[1:]} == {"snakefile"}
    assert " workflow." not in rules
