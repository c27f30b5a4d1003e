import openpyxl
import pytest

from beachmark.cli import main
from support import analysis_in


def draft(folder, kind, table, name="mine.csv"):
    (folder / name).write_text(table, encoding="utf-8")
    assert main(["init", kind, str(folder / "study"), "--data", str(folder / name)]) == 0
    return (folder / "study/study.yaml").read_text(encoding="utf-8")


def answer(folder, text, **answers):
    for key, value in answers.items():
        assert f" {key}: ???" in text
        text = text.replace(f" {key}: ???", f" {key}: {value}", 1)
    (folder / "study/study.yaml").write_text(text, encoding="utf-8")
    return text


def test_a_unit_codes_and_a_possible_count_are_asked_until_they_are_answered(tmp_path, capsys):
    text = draft(tmp_path, "life", "Fleet of 2024,,\nAge (h),Event,Stück\n100,1,2\n200,0,30\n300,1,1\n")
    asked = [line.strip() for line in capsys.readouterr().out.splitlines() if line.startswith("  line")]
    assert [line.split("`")[1] for line in asked] == ["count: ???", "failed: ???", "survived: ???", "age: ???"]
    assert main(["check", str(tmp_path / "study")]) == 1
    assert [line.partition("study.yaml: ")[2] for line in capsys.readouterr().err.splitlines()] == asked

    text = answer(tmp_path, text, failed=1, survived=0, age="h")
    assert main(["check", str(tmp_path / "study")]) == 1
    (left,) = capsys.readouterr().err.splitlines()
    assert "It could be: Stück." in left

    answer(tmp_path, text, count="Stück")
    assert main(["check", str(tmp_path / "study")]) == 0
    assert "33 parts: 3 failed and 30 survived" in capsys.readouterr().out


def test_two_columns_that_could_be_the_age_are_a_question_and_a_cell_is_no_heading(tmp_path):
    text = draft(tmp_path, "life", "Hours at fitting,Hours at removal,Result\n10,100,failed\n20,300,survived\n")
    assert "age: ???  # Which column holds each part's age" in text
    assert "status: Result" in text
    assert "failed: ???" not in text


@pytest.mark.parametrize("heading", ["hours: #1 'a'", "true hours", "{hours}", "hours ??? # x"])
def test_a_heading_stays_text(tmp_path, heading):
    text = draft(tmp_path, "life", f"{heading},state\n100,failed\n200,survived\n", name="my: #1.csv")
    answer(tmp_path, text, age="h")
    assert list(analysis_in(tmp_path / "study", "life").records["after"]) == [100, 200]


def test_a_workbook_with_two_likely_sheets_asks_which(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("New")):
        for row in (("t", "s"), (len(sheet.title), "failed"), (9, "survived")):
            sheet.append(row)
    book.save(tmp_path / "mine.xlsx")
    assert main(["init", "life", str(tmp_path / "study"), "--data", str(tmp_path / "mine.xlsx")]) == 0
    text = (tmp_path / "study/study.yaml").read_text()
    text = "".join(line for line in text.splitlines(keepends=True) if "count: ???" not in line)
    answer(tmp_path, answer(tmp_path, text, sheet="New", age="t", status="s"), age="h")
    assert list(analysis_in(tmp_path / "study", "life").records["after"]) == [3, 9]


def test_it_drafts_beside_the_table_and_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("age,status\n1,failed\n")
    (tmp_path / "other").mkdir()
    (tmp_path / "other/t.csv").write_text("theirs")
    assert main(["init", "life", str(tmp_path), "--data", str(tmp_path / "t.csv")]) == 0
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    for folder in (tmp_path, tmp_path / "other"):
        assert main(["init", "life", str(folder), "--data", str(tmp_path / "t.csv")]) == 1
        assert "will not be overwritten" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


@pytest.mark.parametrize(("content", "message"), [(None, "there is no file"), ("", "is empty")])
def test_a_table_that_cannot_be_read_leaves_nothing_behind(tmp_path, capsys, content, message):
    if content is not None:
        (tmp_path / "t.csv").write_text(content)
    assert main(["init", "life", str(tmp_path / "study"), "--data", str(tmp_path / "t.csv")]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "study").exists()


def test_yes_is_a_find_only_under_a_heading_that_says_so(tmp_path):
    text = draft(tmp_path, "detection", "size,Missed\n1,yes\n2,no\n")
    assert "detected: ???" in text
    (tmp_path / "study/study.yaml").unlink()
    assert "found: ???" in draft(tmp_path, "detection", "size,Miss\n1,yes\n2,no\n", name="other.csv")
