import pytest

from beachmark.pipeline.fingerprint import imported_files
from beachmark.project import PACKAGE


@pytest.mark.parametrize("stage", ["prepare", "simulate", "fit", "replicate", "calibrate"])
def test_no_fit_depends_on_how_results_are_shown(stage):
    files = {path.relative_to(PACKAGE).as_posix() for path in imported_files([f"beachmark.pipeline.stages.{stage}"])}
    assert {"core/analysis.py", "tables/sheet.py"} <= files
    assert [file for file in files if file.startswith(("report/", "api", "core/plotting"))] == []
