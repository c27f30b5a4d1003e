"""Names that YAML would take for numbers, dates or truth values."""

import pytest

from beachmark.errors import StudyError
from beachmark.studies.loading import load_study

NAMES = ["5.1", "5.10", "007", "7", "7.0", "1e3", "1.0e+3", "1_000", "1000", "0x1F", "no", "on", "2019-03-04"]
LIFE = "kind: life, data: t.csv, units: {age: h}"


def analyses(folder, *lines):
    (folder / "study.yaml").write_text("analyses:\n" + "".join(f"  {line}\n" for line in lines))
    return load_study(folder, check_records=False).analyses


def test_keys_stay_as_written(tmp_path):
    names = [*NAMES, "true", "null"]
    conditions = ", ".join(f"{name}: {{age: 1}}" for name in names)
    found = analyses(tmp_path, *(f"{name}: {{{LIFE}, predict: {{{conditions}}}}}" for name in names))
    assert list(found) == list(found["5.10"].predict) == names


@pytest.mark.parametrize("name", [*NAMES, "+5", ".50", ".inf", "1:30", "="])
def test_values_stay_as_written_where_text_is_wanted(tmp_path, name):
    keys = f"title: {name}, sheet: {name}, columns: {{group: {name}}}, status: {{failed: [{name}]}}"
    settings = analyses(tmp_path, f"a: {{{LIFE}, {keys}, predict: {{p: {{age: 1, group: {name}}}}}}}")["a"]
    texts = [settings.title, settings.sheet, settings.columns["group"], settings.predict["p"].group]
    assert [*texts, *settings.status.failed] == [name] * 5


def test_one_spelling_is_a_name_here_and_a_plain_number_there(tmp_path):
    keys = "title: &it 5.10, predict: {p: {age: *it}}, sampling: {draws: 2_000, warmup: 1.0e+3}"
    found = analyses(tmp_path, f"a: &a {{{LIFE}, {keys}}}", "b: {<<: *a, simulate: null}")
    for settings in found.values():
        numbers = (settings.predict["p"].age, settings.sampling.draws, settings.sampling.warmup)
        assert (settings.title, *map(str, numbers)) == ("5.10", "5.1", "2000", "1000")


def test_names_that_differ_only_by_a_space_are_refused(tmp_path):
    with pytest.raises(StudyError, match="is given twice"):
        analyses(tmp_path, f"a: {{{LIFE}}}", f"'a ': {{{LIFE}}}")


@pytest.mark.parametrize("keys", ["columns: {age: TRUE}", "columns: {age: null}", "sheet: false"])
def test_a_name_that_is_one_of_yamls_own_words_needs_quotes(tmp_path, keys):
    with pytest.raises(StudyError, match="in quotes"):
        analyses(tmp_path, f"a: {{{LIFE}, {keys}}}")
