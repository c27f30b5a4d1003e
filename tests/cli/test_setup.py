"""scripts/setup says at once when the lock cannot be installed, and why."""

import os
import shutil
import subprocess
import sys

import pytest

from beachmark.project import ROOT

# Answers questions as the given version and system would, and reports a real install in place of making it.
PRETENDER = """#!{real} -S
import platform, sys
sys.version_info, platform.system, platform.machine = (3, {minor}, 0), lambda: "{system}", lambda: "x86_64"
if sys.argv[1] == "-m":
    sys.exit("installing with 3.{minor}")
print("Python 3.{minor}.0") if sys.argv[1] == "-V" else exec(sys.argv[2])
"""


@pytest.mark.parametrize(
    ("minors", "system", "compiler", "message"),
    [
        ([10], "Linux", "true", "needs Python 3.11 or later"),
        ([14], "Linux", "false", "needs a C compiler"),
        ([14], "Darwin", "true", "on an Intel Mac"),
        ([15], "Linux", "true", "no wheels for Python 3.15"),
        ([14, 12], "Linux", "false", "installing with 3.12"),
        ([14], "Linux", "drain", "installing with 3.14"),
    ],
)
def test_the_python_is_judged_before_anything_is_installed(tmp_path, minors, system, compiler, message):
    for file in ("scripts/setup", "envs/requirements.lock", "pyproject.toml"):
        (tmp_path / file).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / file, tmp_path / file)
    tools = tmp_path / "bin"
    tools.mkdir()
    for tool in ("bash", "cat", "cksum", "cut", "dirname"):
        (tools / tool).symlink_to(shutil.which(tool))
    scripts = {"drain": "#!/bin/sh\ncat\n"}
    for name, minor in zip(("python3", "python3.12"), minors, strict=False):
        scripts[name] = PRETENDER.format(real=os.path.realpath(sys.executable), minor=minor, system=system)
    for name, text in scripts.items():
        (tools / name).write_text(text)
        (tools / name).chmod(0o755)
    environment = {"PATH": str(tools), "CC": compiler}
    run = subprocess.run([tmp_path / "scripts/setup"], env=environment, capture_output=True, text=True, check=False)
    assert message in run.stderr
    assert not (tmp_path / ".venv").exists()
