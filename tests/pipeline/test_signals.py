"""A run that is told to stop ends, with all its jobs, and the next one carries on."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
import pytest

from beachmark.project import ROOT
from support import snakemake_command, wait_for, write_study

pytestmark = pytest.mark.slow

TABLE = "age,inspected,failed\n100,40,4\n200,40,9\n300,40,20\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}, "figures": False}
ENDLESS = LIFE | {"sampling": {"chains": 32, "warmup": 100_000, "draws": 100_000, "adapt_delta": 0.99999}}


def beachmark_run(study, out, *words):
    return [sys.executable, "-m", "beachmark", "run", study, "--out", out, *words, "--", "--config", "engine=stanli"]


def in_group(leader):
    for process in psutil.process_iter():
        with suppress(OSError, psutil.Error):
            if os.getpgid(process.pid) == leader and process.status() != psutil.STATUS_ZOMBIE:
                yield process.cmdline()


@contextmanager
def started(command, **variables):
    """In a process group of its own, which must have emptied by itself soon after the block."""
    with subprocess.Popen(
        command,
        cwd=ROOT,
        env=os.environ | variables,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        try:
            yield run
            deadline = time.monotonic() + 45
            while left := list(in_group(run.pid)):
                assert time.monotonic() < deadline, left
                time.sleep(0.1)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGKILL)


@pytest.mark.parametrize(
    ("way", "send", "number"),
    [
        (beachmark_run, os.killpg, signal.SIGTERM),
        (beachmark_run, os.kill, signal.SIGTERM),
        (beachmark_run, os.killpg, signal.SIGINT),
        (lambda study, out: snakemake_command([study], out), os.killpg, signal.SIGTERM),
    ],
    ids=["timeout", "kill", "Ctrl-C", "timeout snakemake"],
)
def test_a_signal_during_a_fit_ends_everything_and_frees_the_folder(way, send, number, tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": ENDLESS}, records=TABLE), tmp_path / "out"
    with started(way(study, out)) as run:
        wait_for((out / "fleet/logs/fit/a.log").exists, run)
        send(run.pid, number)
    assert run.returncode == 128 + number if way is beachmark_run else run.returncode != 0

    write_study(study, {"a": LIFE})
    assert "B10 life" in subprocess.run(beachmark_run(study, out), capture_output=True, text=True).stdout


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_stopping_cancels_the_generic_profiles_jobs(number, tmp_path):
    study, out = write_study(tmp_path / "fleet", {"a": LIFE}, records=TABLE), tmp_path / "out"
    # A scheduler whose queue never moves.
    variables = {"BEACHMARK_SUBMIT": "echo job17 #", "BEACHMARK_CANCEL": f"echo >{tmp_path}/cancelled"}
    with started(beachmark_run(study, out, "--cluster", "generic"), **variables) as run:
        wait_for(lambda: any("job17" in log.read_text() for log in out.glob(".logs/run-*.log")), run)
        wait_for((out / "fleet/a/prepared.json").exists, run)
        os.killpg(run.pid, number)
    assert (tmp_path / "cancelled").read_text() == "job17\n"
