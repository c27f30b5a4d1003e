import re

import pytest

from beachmark.core.warnings import CODES, GRAVITIES, Caution, gravest_first
from beachmark.project import ROOT
from beachmark.report.notices import notices


def test_the_gravest_come_first_and_one_that_touches_no_leading_answer_last():
    cautions = [
        Caution("misfit", "aside", about=["b50"]),
        Caution("extrapolation", "by its condition", about=["service"]),
        Caution("prior", "by its last word", about=["b1"]),
        Caution("prior", "grave", serious=True),
        Caution("convergence", "failed"),
        Caution("convergence", "failed"),
    ]
    graded = gravest_first(cautions, ["service.b10", "strength_b1"])
    assert [(each.message, each.gravity) for each in graded] == [
        ("failed", "failure"),
        ("grave", "serious"),
        ("by its last word", "caution"),
        ("by its condition", "caution"),
        ("aside", "note"),
    ]


def test_b1_is_not_b10():
    assert not Caution("prior", "", about=["b1"]).touches("service.b10")


def test_a_shared_warning_is_said_once_and_the_gravest_of_any_analysis_leads():
    shared = {"code": "prior", "gravity": "caution", "message": "same"}
    own = {"code": "misfit", "gravity": "serious", "message": "own"}
    found = notices({"a": {"title": "A", "warnings": [shared]}, "b": {"title": "B", "warnings": [own, shared]}})
    assert [(each.warning.message, each.analyses) for each in found] == [("own", ["b"]), ("same", ["a", "b"])]


def test_the_docs_list_every_code_and_gravity_and_no_other_can_be_raised():
    section = (ROOT / "docs/results.md").read_text().partition("## Warnings")[2].partition("\n## ")[0]
    assert re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE) == [*GRAVITIES, *CODES]
    with pytest.raises(ValueError, match="not a warning's code"):
        Caution("other", "")
