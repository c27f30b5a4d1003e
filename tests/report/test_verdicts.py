import pytest

from beachmark.report.verdicts import Computed, Printed, judge, reproduction_rows


@pytest.mark.parametrize(
    ("published", "width", "value", "mcse", "verdict"),
    [
        ("100.0", "", 101.9, 0, "matches"),
        ("100.0", "", 102.1, 0, "differs"),
        ("100.0", "", 102.9, 1, "matches"),
        ("4", "", 4.4, 0, "matches"),
        ("4.0", "", 4.4, 0, "differs"),
        ("1.000", "0.5", 1.049, 0, "matches"),
        ("100.0", "1.0", 101, 0, "differs"),
        ("0.0000", "", 0.0072, 0.0001, "differs"),
    ],
)
def test_the_one_rule(published, width, value, mcse, verdict):
    assert judge(Printed("t", "q", published, width), Computed("t", "q", value, mcse))[0] == verdict


def test_every_difference_has_a_note():
    assert judge(Printed("t", "q", "1.0"), Computed("t", "q", 2)) == ("differs", "The cause is unknown.")
    assert "Not computed" in judge(Printed("t", "q", "1.0"), None)[1]


def test_simulated_inputs_never_match():
    assert judge(Printed("t", "q", "1.0"), Computed("t", "q", 1.0, illustrative=True))[0] == "illustrative"


def test_a_computed_number_cannot_go_unreported():
    with pytest.raises(KeyError, match="does not list"):
        list(reproduction_rows("study", [], [Computed("t", "q", 1.0)]))
