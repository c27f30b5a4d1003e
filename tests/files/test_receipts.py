import shutil
from pathlib import Path

import pytest

from beachmark.errors import StudyError
from beachmark.files import write_text
from beachmark.files.receipts import Receipts
from beachmark.pipeline.job_records import JobRecord
from beachmark.pipeline.results_folder import check_replaceable, outdated, withdraw


@pytest.fixture
def receipts(tmp_path):
    kept = Receipts(tmp_path / "out")
    with kept.kept():
        write_text(kept.results / "fleet/figures/a.png", "ours")
        yield kept


def test_a_job_replaces_its_own_file_but_no_other(receipts):
    ours, theirs, link = (receipts.results / "fleet/figures" / name for name in ("a.png", "b.png", "c.png"))
    theirs.write_text("theirs")
    link.symlink_to(ours)
    write_text(ours, "newer")
    for path in (theirs, link):
        with pytest.raises(FileExistsError, match=f"{path.name} was not written by beachmark.*Move it"):
            write_text(path, "result")
    assert (ours.read_text(), theirs.read_text(), link.is_symlink()) == ("newer", "theirs", True)


def test_a_kill_between_the_receipt_and_the_file_leaves_the_file_ours(receipts, tmp_path):
    path = receipts.results / "fleet/figures/a.png"
    (tmp_path / "scratch").write_text("newer")
    receipts.before_replacing(path, tmp_path / "scratch")
    assert receipts.is_ours(path)


def test_a_log_is_ours_while_it_grows_but_not_once_another_has_changed_it(receipts):
    path = receipts.results / "job.log"
    with receipts.open_log(path) as log:
        print("so far", file=log)
        assert receipts.is_ours(path)
    assert receipts.is_ours(path)
    path.write_text("my notes")
    assert not receipts.is_ours(path)


def test_a_copy_of_the_folder_is_ours_too(receipts, tmp_path):
    copy = shutil.copytree(receipts.results, tmp_path / "copy", copy_function=shutil.copyfile)
    assert Receipts(copy).is_ours(copy / "fleet/figures/a.png")


def test_only_our_files_that_no_current_job_made_are_withdrawn(receipts):
    results = receipts.results
    for name in ("fleet/a/forecast.csv", "fleet/gone/posterior.nc", "other/summary.csv"):
        write_text(results / name, "ours")
    (results / "fleet/a/mine.csv").write_text("theirs")
    current = JobRecord("figures", {}, "", {}, {}, {"fleet/figures/a.png": ""}, "")
    withdraw(results, outdated(results, ["fleet"], [], [current]))
    assert {path.name for path in results.glob("[!.]*/**/*")} == {"figures", "a.png", "a", "mine.csv", "summary.csv"}


def test_a_result_that_a_study_reads_is_not_remade(receipts):
    table = receipts.results / "fleet/a/simulated.csv"
    write_text(table, "ours")
    with pytest.raises(StudyError, match=r"simulated.csv is a study's input"):
        check_replaceable(receipts.results, [table], [Path(table).resolve()])
