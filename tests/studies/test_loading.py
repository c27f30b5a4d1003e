import pytest

from beachmark.core.table_settings import ExtraTable
from beachmark.errors import StudyError
from beachmark.pipeline.outlines import outline_studies
from beachmark.studies.loading import load_study
from beachmark.studies.validation import validate
from support import write_study

TABLE = "age,status\n10,failed\n20,survived\n"
LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}}


def problems_of(folder):
    with pytest.raises(StudyError) as caught:
        load_study(folder)
    return caught.value.problems


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"distrbution": "weibull"}, "distrbution is not a known key. Did you mean 'distribution'?"),
        ({"sampling": {"drawz": 5}}, "sampling.drawz is not a known key. Did you mean 'draws'?"),
        ({"predict": {"a": {"agee": 5}}}, "Did you mean 'age'?"),
        ({"predict": {"a": {"age": True}}}, "cannot be true or false"),
        ({"kind": "lief"}, "Did you mean 'life'?"),
        ({"units": {}}, "units.age is missing"),
        ({"units": {"age": "huors"}}, "Did you mean 'hours'?"),
        ({"columns": {"age": "agee"}}, "records.csv has no column 'agee'. Did you mean 'age'?"),
        ({"priors": {"sigma": "normal(0, 1)"}}, "priors.sigma is not known here"),
        ({"priors": {"shape": "uniform(-2, -1)"}}, "allows no value"),
        ({"data": "other.csv"}, "cannot read"),
        ({"data": None}, "give either `data`"),
    ],
)
def test_a_fault_names_the_file_the_key_and_the_cure(tmp_path, change, message):
    text = "\n".join(problems_of(write_study(tmp_path, {"blades": LIFE | change}, records=TABLE)))
    assert message in text
    assert "study.yaml: analysis 'blades'" in text


def test_the_faults_of_all_analyses_come_at_once(tmp_path):
    analyses = {"first": LIFE | {"typo": 1}, "second": LIFE | {"data": "bad.csv"}}
    write_study(tmp_path, analyses, records=TABLE, bad="age,status\nten,failed\n-1,maybe\n")
    assert len(problems_of(tmp_path)) == 4


@pytest.mark.parametrize("name", ["../up", "a/b", ".hidden", "tables"])
def test_a_name_cannot_lead_out_of_its_folder_or_onto_another_result(tmp_path, name):
    assert name in problems_of(write_study(tmp_path, {name: LIFE}, records=TABLE))[0]


def test_a_repeated_key_is_refused(tmp_path):
    (tmp_path / "study.yaml").write_text("analyses:\n  a: {kind: life}\n  a: {kind: life}\n")
    assert "line 3: `a` is given twice" in problems_of(tmp_path)[0]


def test_yaml_numbers_and_words_are_read_as_written(tmp_path):
    write_study(tmp_path, {}, records="age,status\n10,yes\n20,no\n")
    keys = "status: {failed: yes, survived: no}, figures: no, predict: {a: {age: 1e5}, 007: {age: 010}}"
    (tmp_path / "study.yaml").write_text(
        f"analyses:\n  x: {{kind: life, data: records.csv, units: {{age: h}}, {keys}}}"
    )
    settings = load_study(tmp_path).analyses["x"]
    assert {name: each.age for name, each in settings.predict.items()} == {"a": 1e5, "007": 10}
    assert settings.figures is False


def test_two_studies_cannot_share_a_name(tmp_path):
    folders = [write_study(tmp_path / parent / "fleet", {"a": LIFE}, records=TABLE) for parent in "xy"]
    with pytest.raises(StudyError, match="Rename one"):
        outline_studies(folders, tmp_path / "out")


class History(ExtraTable):
    ROLES = ("stress",)


def test_an_extra_table_is_read_once_and_travels_with_the_settings(tmp_path):
    (tmp_path / "h.csv").write_text("t,MPa\n0,10\n1,-5\n")
    history = validate(History, {"file": "h.csv", "columns": {"stress": "MPa"}}, tmp_path)
    assert History.model_validate(history.model_dump()).values == {"stress": [10, -5]}
    with pytest.raises(StudyError, match=r"h\.csv has no column 'stress'"):
        validate(History, "h.csv", tmp_path)


def test_a_wrong_key_does_not_hide_a_wrong_row(tmp_path):
    write_study(tmp_path, {"a": LIFE | {"distrbution": "normal"}}, records="age,status\nten,failed\n")
    assert ["distrbution" in problem or "row 2" in problem for problem in problems_of(tmp_path)] == [True, True]


def test_a_heading_that_contradicts_the_units_is_refused(tmp_path):
    write_study(tmp_path, {"a": LIFE}, records="after (min),by (min)\n1,2\n")
    assert "column 'after (min)' says that it is in min, but units.age is h" in problems_of(tmp_path)[0]


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: " + "[" * 5000, "nested past the limit"),
        (LAUGHS, "expands past the limit"),
        ("a: &a [*a]", "expands past the limit"),
        ("#" * 300_000, "larger than the limit"),
        ("analyses:\n" + "".join(f"  a{n}: {{}}\n" for n in range(501)), "at most 500"),
        ("analyses: !!python/object/apply:os.getcwd []", "could not determine a constructor"),
    ],
    ids=range(6),
)
def test_a_study_past_the_limits_is_refused(tmp_path, text, message):
    (tmp_path / "study.yaml").write_text(text)
    assert message in problems_of(tmp_path)[0]
