from beachmark.cli import main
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
