import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from beachmark.errors import StudyError
from beachmark.pipeline import warm_start

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="jobs start warm on Linux only"),
    pytest.mark.xdist_group("warm start"),
]


def call(code):
    return warm_start.call(eval, code, {})


@pytest.fixture(scope="module")
def warm():
    with warm_start.running():
        yield


def test_with_no_warm_process_a_job_does_its_own_work(monkeypatch):
    monkeypatch.setenv("BEACHMARK_WARM_ADDRESS", "one-that-has-gone")
    assert call("__import__('os').getpid()") == os.getpid()


def test_it_can_be_switched_off(monkeypatch):
    monkeypatch.delenv("BEACHMARK_WARM_ADDRESS", raising=False)
    monkeypatch.setenv("BEACHMARK_WARM_START", "off")
    with warm_start.running():
        assert call("__import__('os').getpid()") == os.getpid()
    monkeypatch.setenv("BEACHMARK_WARM_START", "0")
    with pytest.raises(StudyError, match="Set it to on or off"), warm_start.running():
        pass


def test_each_job_gets_a_fresh_copy_with_the_imports_done_and_its_own_folder_and_variables(warm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OF_THE_JOB", "yes")
    code = "[(os := __import__('os')).getpid(), os.getcwd(), os.getenv('OF_THE_JOB'), 'seaborn' in os.sys.modules]"
    first, second = call(code), call(code)
    assert len({first[0], second[0], os.getpid()}) == 3
    assert first[1:] == [str(tmp_path), "yes", True]


def test_a_kind_that_one_job_imported_is_there_for_the_next(warm):
    is_there = "'beachmark.kinds.life.settings' in __import__('sys').modules"
    assert not call(is_there)
    call("__import__('beachmark.kinds.life.settings').__name__")
    assert call(is_there)


def test_the_templates_are_compiled_in_a_lull(warm):
    compiled = "[name for _, name in __import__('sys').modules['beachmark.report.pages']._environment().cache]"
    deadline = time.monotonic() + 60
    while not (names := call(compiled)):
        assert time.monotonic() < deadline, "no template was compiled"
        time.sleep(2 * warm_start._LULL_SECONDS)
    assert {"report.html", "index.html"} <= set(names)


def test_a_copy_that_is_killed_fails_its_job(warm):
    assert "was killed" in call("__import__('signal').raise_signal(9)")


def test_a_job_that_is_killed_takes_its_copy_with_it(warm, tmp_path):
    work = f"import os, time; open({str(tmp_path / 'pid')!r}, 'w').write(str(os.getpid())); time.sleep(600)"
    job = f"from beachmark.pipeline import warm_start; warm_start.call(exec, {work!r}, {{}})"
    with subprocess.Popen([sys.executable, "-c", job]) as process:
        while not ((tmp_path / "pid").exists() and (copy := (tmp_path / "pid").read_text())):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGKILL)
    assert int(copy) != process.pid
    deadline = time.monotonic() + 60
    while Path("/proc", copy).exists():
        assert time.monotonic() < deadline, "the copy is still running"
        time.sleep(0.02)
