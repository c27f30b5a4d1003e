import pytest

from beachmark.tables import units


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (1, "ksi", "MPa", 6.894757),
        (2, "kilocycle", "reversal", 4000),
        (1, "Mcycle", "cycles", 1e6),
        (3, "100 h", "h", 300),
        (212, "degF", "K", 373.15),
        (1000, "thou", "mm", 25.4),
        (2, "flight hours", "min", 120),
    ],
)
def test_conversions(value, source, target, expected):
    assert units.convert(value, source, target) == pytest.approx(expected)


def test_a_temperature_difference_has_no_offset():
    assert units.magnitude("9 degF", "K", difference=True) == pytest.approx(5)
    assert units.magnitude("0 degC", "K") == pytest.approx(273.15)


@pytest.mark.parametrize(
    ("unit", "dimension", "message"),
    [
        ("Mpa", "stress", "Did you mean 'MPa'"),
        ("h", "cycles", "does not measure cycles"),
        ("radian", "cycles", "does not measure cycles"),
        ("mil", "length", "does not measure length"),
        ("9**9**9**9", "time", "not a unit"),
        ("0 h", "time", "above zero"),
    ],
)
def test_wrong_units_are_refused(unit, dimension, message):
    with pytest.raises(ValueError, match=message):
        units.check_unit(unit, dimension)


def test_the_units_that_are_accepted_without_pint_are_pints():
    for unit in (*units._COMMON.split(), *units.DIMENSIONS.values()):
        assert units.convert(2.0, unit, unit) == pytest.approx(2.0)
