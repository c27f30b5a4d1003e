import os
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

from beachmark.project import ROOT

pytestmark = pytest.mark.slow


def test_the_wheel_carries_the_whole_workflow(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--wheel", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")

    def beachmark(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, "-m", "beachmark", *words]
        run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
        assert run.returncode == 0, run.stderr[-3000:]
        return run.stdout + run.stderr

    beachmark("init", "life", "blades, mine")
    said = beachmark(
        "run", "blades, mine", "--out", "out", "--verbose", "--", "--cores", "1", "--config", "engine=stanli"
    )
    assert str(tmp_path / "site") in said
    assert "b10" in set(pd.read_csv(tmp_path / "out/blades, mine/summary.csv")["quantity"])
    assert "an2011/report.html" in beachmark("run", "--out", "papers", "--", "--dry-run")
