import shutil
from pathlib import Path

import pytest

from beachmark.errors import StudyError
from beachmark.files import write_text
from beachmark.files.receipts import Receipts
from beachmark.pipeline.results_folder import withdraw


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


def test_remaking_a_summary_withdraws_only_the_tables_that_go_with_it(receipts):
    study = receipts.results / "fleet"
    for name in ("findings.json", "a/forecast.csv", "a/simulated.csv", "tables/a_summary.csv"):
        write_text(study / name, "ours")
    (study / "a/mine.csv").write_text("theirs")
    withdraw(receipts.results, [study / "findings.json"], [])
    assert {path.name for path in study.rglob("*.*")} == {"a.png", "simulated.csv", "a_summary.csv", "mine.csv"}


def test_a_result_that_a_study_reads_is_not_withdrawn(receipts):
    table = receipts.results / "fleet/a/simulated.csv"
    write_text(table, "ours")
    with pytest.raises(StudyError, match=r"simulated.csv is a study's input"):
        withdraw(receipts.results, [table], [Path(table).resolve()])
    assert table.exists()
