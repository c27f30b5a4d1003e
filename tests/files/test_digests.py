import os

import pytest

from beachmark.files.digests import file_digest, unchanged


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "records.csv"
    path.write_text("100")
    os.utime(path, (0, 0))
    return path


def test_a_file_that_is_only_read_passes(table):
    with unchanged({table: file_digest(table)}):
        assert table.read_text() == "100"


@pytest.mark.parametrize("edit", [lambda path: path.write_text("010"), lambda path: path.unlink()])
def test_an_edit_before_the_block_stops_it(table, edit):
    expected = {table: file_digest(table)}
    edit(table)
    with pytest.raises(OSError, match=r"records\.csv changed during the run"), unchanged(expected):
        pytest.fail("the block ran")


@pytest.mark.parametrize("fails", [False, True])
def test_an_edit_that_is_undone_within_the_block_is_noticed(table, fails):
    with pytest.raises(OSError, match="changed during the run"), unchanged({table: file_digest(table)}):
        table.write_text("010")
        table.write_text("100")
        if fails:
            raise ValueError("half a table")
