"""File systems without locks, stood in for by a `flock` that fails as theirs does."""

import errno
import fcntl
import os
import subprocess
import sys

import h5py
import pytest

from beachmark.files import locks
from beachmark.inference.posterior_file import read_fit
from beachmark.project import ROOT

HOLDER = """
import fcntl, pathlib, socket, sys
def flock(*_): raise OSError({code}, "no locks")
fcntl.flock = flock
socket.gethostname = lambda name=socket.gethostname(): {machine!r} or name
from beachmark.files import locks
locks.LEASE_SECONDS = {seconds}
held = locks.hold(pathlib.Path("run.lock"), wait=False)
print("held", flush=True)
sys.stdin.read()
"""
SECONDS = 0.5


def without_locks(code, machine, folder, monkeypatch):
    """A process that holds the lock. This one loses its locks too."""

    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(locks, "LEASE_SECONDS", SECONDS)
    command = [sys.executable, "-c", HOLDER.format(code=code, machine=machine, seconds=SECONDS)]
    holder = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert holder.stdout.readline() == b"held\n"
    return holder


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOSYS], ids=errno.errorcode.get)
def test_a_living_holder_excludes_others_and_a_killed_one_does_not(code, tmp_path, monkeypatch):
    with without_locks(code, "", tmp_path, monkeypatch) as holder:
        with pytest.raises(TimeoutError):
            locks.hold(tmp_path / "run.lock", wait=False)
        holder.kill()
    with locks.hold(tmp_path / "run.lock", wait=False):
        assert str(os.getpid()) in (tmp_path / "run.lease").read_text()
    assert not (tmp_path / "run.lease").exists()


def test_a_holder_that_was_killed_on_another_machine_is_outwaited(tmp_path, monkeypatch):
    with without_locks(errno.ENOLCK, "node17", tmp_path, monkeypatch) as holder:
        holder.kill()
    assert "node17" in (tmp_path / "run.lease").read_text()
    with locks.hold(tmp_path / "run.lock", wait=False):
        assert "node17" not in (tmp_path / "run.lease").read_text()


def test_a_posterior_is_read_without_a_lock(tmp_path):
    path = tmp_path / "posterior.nc"
    path.write_bytes((ROOT / "tests/released/format1/posterior.nc").read_bytes())
    with path.open("rb") as other:
        fcntl.flock(other, fcntl.LOCK_EX)
        with pytest.raises(OSError, match="lock"):
            h5py.File(path, locking=True)
        assert read_fit(path).diagnostics.passed
