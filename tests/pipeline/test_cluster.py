"""The same study, run in several ways, must give the same bytes."""

import os
import shlex
import subprocess
import sys

import pytest

from beachmark.project import ROOT
from support import snakemake, write_study

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("cluster")]
# Never submit to a real site's scheduler unasked: `.ci/slurm start` makes a cluster for this.
needs_slurm = pytest.mark.skipif(
    not os.environ.get("BEACHMARK_TEST_SLURM"), reason="no SLURM was started for the tests"
)

FLEET = {"truth": {"scale": 900, "shape": 2}, "records": 12, "parts": 10, "ages": [300, 1200], "replicates": 2}
ANALYSES = {"blades": {"kind": "life", "simulate": FLEET, "units": {"age": "h"}, "figures": False}}
NO_ACCOUNTING = ["--slurm-status-command=squeue", "--slurm-no-account", "--slurm-init-seconds-before-status-checks=3"]


def results(out):
    return [(out / "fleet" / name).read_bytes() for name in ("summary.csv", "blades/replicates.csv")]


@pytest.fixture(scope="module")
def on_one_core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    run = snakemake([write_study(folder / "fleet", ANALYSES)], folder / "out", cores=1)
    assert run.returncode == 0, run.stderr[-3000:]
    return results(folder / "out")


def submit(folder, cluster, *options, **variables):
    study = write_study(folder / "fleet", ANALYSES)
    command = [sys.executable, "-m", "beachmark", "run", study, "--out", "out", "--verbose"]
    return said_by([*command, "--cluster", cluster, "--", *options, "--config", "engine=stanli"], folder, **variables)


def said_by(command, folder, **variables):
    run = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True, timeout=900)
    assert run.returncode == 0, run.stderr[-3000:]
    return run.stdout + run.stderr


def test_two_cores_give_what_one_does(on_one_core, tmp_path):
    run = snakemake([write_study(tmp_path / "fleet", ANALYSES)], tmp_path / "out", cores=2)
    assert "threads: 2" in run.stdout + run.stderr
    assert results(tmp_path / "out") == on_one_core


@needs_slurm
def test_slurm_gives_what_a_local_run_does(on_one_core, tmp_path):
    said = submit(tmp_path, "slurm", *NO_ACCOUNTING)
    assert "submitted with SLURM jobid" in said
    assert "localrule report" in said
    assert results(tmp_path / "out") == on_one_core


@needs_slurm
def test_the_checkouts_slurm_command_takes_relative_paths_from_where_it_was_given(on_one_core, tmp_path):
    write_study(tmp_path / "fleet", ANALYSES)
    (tmp_path / "workflow").symlink_to(ROOT / "workflow")
    command = [ROOT / "scripts/run", "--profile", "workflow/profiles/slurm", *NO_ACCOUNTING]
    said = said_by([*command, "--config", "studies=[fleet]", "engine=stanli"], tmp_path)
    assert "submitted with SLURM jobid" in said
    assert not (tmp_path / "results/results").exists()
    assert results(tmp_path / "results") == on_one_core


def test_any_scheduler_serves_with_an_empty_environment_and_a_job_that_ran_out_of_memory_gets_more(
    on_one_core, tmp_path
):
    scheduler, asked = tmp_path / "submit", tmp_path / "asked"
    # It runs each job at once with no variables, but kills a fit that has asked for too little.
    scheduler.write_text(
        f"""echo "$CORES $MEM_MB $MINUTES $1" >> {shlex.quote(str(asked))}
        if grep -q '"rule": "fit"' "$1" && [ "$MEM_MB" -lt 4000 ]; then sed -i 's/-m snakemake/-c 1\\/0/' "$1"; fi
        env -i /bin/sh "$1" > /dev/null 2>&1 &
        echo $!"""
    )
    submit(tmp_path, "generic", "--seconds-between-status-checks", "1", BEACHMARK_SUBMIT=f"sh {scheduler}")
    fits = [line.split()[:3] for line in asked.read_text().splitlines() if ".fit." in line]
    assert fits == [["1", "2000", "60"], ["1", "4000", "120"]]
    assert results(tmp_path / "out") == on_one_core
