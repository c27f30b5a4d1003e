import io

import pytest

from beachmark.cli import main
from beachmark.cli.outcome import say
from support import write_study


def test_check_says_what_it_read(tmp_path, capsys):
    life = {"kind": "life", "data": "records.csv", "units": {"age": "h"}}
    write_study(tmp_path, {"blades": life}, records="age,status,site\n10,failed,a\n20,run-out,b\n30,Censored,c\n")
    assert main(["check", str(tmp_path)]) == 0
    said = capsys.readouterr().out
    assert "1 failed and 2 survived" in said
    assert "Columns not used: site" in said
    assert "shape ~ lognormal(0.5, 1) (default)" in said


def test_a_missing_study_is_one_line(tmp_path, capsys):
    assert main(["check", str(tmp_path)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "study.yaml: cannot be read" in line


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "study.yaml").write_text("mine")
    assert main(["init", "life", str(tmp_path)]) == 1
    assert "Name a new folder" in capsys.readouterr().err
    assert (tmp_path / "study.yaml").read_text() == "mine"


def test_a_terminal_that_lacks_a_character_still_gets_the_line():
    file = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    say(["12 MPa√m"], file)
    assert file.buffer.getvalue() == b"12 MPa?m\n"


def test_naming_the_file_or_a_snakemake_option_gets_the_cure(tmp_path, capsys):
    (tmp_path / "study.yaml").write_text("")
    assert main(["check", str(tmp_path / "study.yaml")]) == 1
    assert "Name the folder" in capsys.readouterr().err
    with pytest.raises(SystemExit):
        main(["run", str(tmp_path), "--cores", "1"])
    assert "go after --" in capsys.readouterr().err
