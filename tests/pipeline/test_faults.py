"""Runs that are killed, that collide, or that cannot write."""

import os
import signal
import subprocess
import sys

import pytest

from beachmark.project import ROOT
from support import snakemake, snakemake_command, wait_for, write_study

pytestmark = pytest.mark.slow

TABLE = "age,inspected,failed\n100,40,4\n200,40,9\n300,40,20\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}, "figures": False}


def test_a_killed_run_carries_on_and_a_second_run_is_refused_meanwhile(tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE, "b": LIFE}, records=TABLE), tmp_path / "out"
    inputs = {path: path.read_bytes() for path in study.iterdir()}
    run = subprocess.Popen(
        snakemake_command([study], out),
        cwd=ROOT,
        stderr=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        wait_for(lambda: len(list(out.glob("fleet/logs/fit/*.log"))) == 2, run)
        os.killpg(run.pid, signal.SIGSTOP)
        second = snakemake([study], out)
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    assert second.returncode != 0
    assert "Another run is writing" in second.stderr

    (finished,) = out.glob("fleet/*/posterior.nc")
    made = finished.stat().st_mtime_ns
    assert snakemake([study], out).returncode == 0
    assert finished.stat().st_mtime_ns == made
    assert (out / "fleet/summary.csv").read_text().count(",b10,") == 2
    assert {path: path.read_bytes() for path in study.iterdir()} == inputs

    # Now the data change, and no file may grow past 150 kB, as on a disk that fills during the fit.
    (study / "records.csv").write_text(TABLE + "400,40,30\n")
    limit = (
        "import os, resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, (150_000,) * 2); os.execv(sys.argv[1],"
        " sys.argv[1:])"
    )
    full = subprocess.run(
        [sys.executable, "-c", limit, *snakemake_command([study], out)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=False,
    )
    assert full.returncode != 0
    assert "File too large" in full.stderr
    left = {path.name for path in out.rglob("*") if ".snakemake" not in path.parts}
    assert not left & {"posterior.nc", ".posterior.nc.partial", "summary.csv", "report.html", "index.html"}
    assert "prepared.json" in left
