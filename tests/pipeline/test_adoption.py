import json
import os

import pytest

from beachmark.files.receipts import Receipts
from beachmark.pipeline.adoption import adopt_earlier_results

ENDED = 1_700_000_000
SUMMARY = "analysis,quantity,mean,sd,q05,q50,q95,unit\n"


@pytest.fixture
def earlier(tmp_path):
    """The least that a run of a version without receipts left."""
    files = {
        ".programs/life.stan": "",
        ".snakemake/metadata/record": json.dumps({"endtime": ENDED}),
        "fleet/logs/prepare/a.log": "",
        "fleet/summary.csv": SUMMARY,
        "fleet/report.html": "<h1>The user's own</h1>",
        "other/summary.csv": SUMMARY,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        os.utime(tmp_path / name, (ENDED, ENDED))
    return Receipts(tmp_path)


def adopted(receipts):
    adopt_earlier_results(receipts)
    return {
        path.relative_to(receipts.results).as_posix()
        for path in receipts.results.glob("[!.]*/*.*")
        if receipts.is_ours(path)
    }


def test_a_result_is_known_by_its_place_and_its_content(earlier):
    assert adopted(earlier) == {"fleet/summary.csv"}


def test_a_result_that_was_edited_after_the_run_is_the_users(earlier):
    (earlier.results / "fleet/summary.csv").write_text(SUMMARY + "checked by JB\n")
    assert adopted(earlier) == set()


def test_nothing_that_comes_later_is_adopted(earlier, tmp_path):
    summary = (tmp_path / "fleet/summary.csv").rename(tmp_path / "aside")
    assert adopted(earlier) == set()
    summary.rename(tmp_path / "fleet/summary.csv")
    assert adopted(earlier) == set()
