from importlib import metadata

import pytest

from beachmark.engines.choice import find_cmdstan, get_engine
from beachmark.errors import StudyError
from beachmark.pipeline.plan import Plan
from support import write_study

LIFE = {"kind": "life", "data": "records.csv", "units": {"age": "h"}}


@pytest.fixture
def install(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(metadata, "version", lambda _: "1.3.2")
    for name in ("CMDSTAN", "CONDA_PREFIX"):
        monkeypatch.delenv(name, raising=False)

    def install(version):
        home = tmp_path / f".cmdstan/cmdstan-{version}"
        (home / "bin").mkdir(parents=True)
        (home / "bin/stanc").touch()
        (home / "makefile").write_text(f"CMDSTAN_VERSION := {version}\n")
        return home

    return install


def test_the_newest_is_chosen_by_its_number(install):
    homes = [install(version) for version in ("2.9.0", "2.37.0", "2.27.0")]
    assert find_cmdstan() == homes[1]


def test_one_that_is_too_old_is_passed_over_aloud_or_refused(install):
    install("2.26.1")
    with pytest.warns(UserWarning, match=r"CmdStan 2\.26\.1 in .* is too old\. stanli is used instead"):
        assert get_engine().name == "stanli"
    with pytest.raises(FileNotFoundError, match=r"too old\. Set CMDSTAN to the folder of CmdStan 2\.27 or later"):
        get_engine("cmdstan")


def test_a_run_says_why_it_does_not_take_the_cmdstan_that_was_named(install, tmp_path, monkeypatch):
    study = write_study(tmp_path / "fleet", {"a": LIFE}, records="age,inspected,failed\n100,40,4\n200,40,9\n")
    config = {"studies": [str(study)], "results": str(tmp_path / "out")}
    monkeypatch.setenv("CMDSTAN", str(install("2.18.0")))
    with pytest.raises(StudyError, match=r"2\.18\.0 in .* is too old"):
        Plan(config | {"engine": "cmdstan"})
    newer = install("2.36.0")
    plan = Plan(config)
    assert plan.config.engine == "cmdstan"
    assert f"is too old. The one in {newer} is used instead" in plan.notes[0]


def test_cmdstanpy_2_needs_a_newer_cmdstan_and_the_note_says_so(install, monkeypatch):
    install("2.27.0")
    monkeypatch.setattr(metadata, "version", lambda _: "2.0.0")
    with pytest.warns(UserWarning, match=r"too old for cmdstanpy 2: to use it, run `pip install 'cmdstanpy<2'`"):
        assert get_engine().name == "stanli"
    newer = install("2.37.0")
    assert find_cmdstan() == newer
