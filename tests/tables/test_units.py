import pytest

from beachmark.tables import units
from beachmark.tables.heading_units import _UNITS, contradiction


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
        ("10 mreversal", "cycles", "two ways"),
        ("mh", "time", "two ways"),
        ("mPa", "stress", "two ways. Write MPa"),
        ("mPa√m", "stress intensity", "two ways. Write MPa"),
        ("Min", "length", "two ways"),
        ("rpm", "frequency", "speed of rotation"),
    ],
)
def test_wrong_units_are_refused(unit, dimension, message):
    with pytest.raises(ValueError, match=message):
        units.check_unit(unit, dimension)


def test_the_units_that_are_accepted_without_pint_are_pints():
    for unit in (*units._COMMON.split(), *units.DIMENSIONS.values()):
        assert units.convert(2.0, unit, unit) == pytest.approx(2.0)


@pytest.mark.parametrize(
    "unit", ["Mcycles", "kilocycle", "ms", "min", "mm/Mcycle", "flight hours", "revolutions", "kh"]
)
def test_a_unit_with_one_meaning_is_accepted(unit):
    units.check_unit(unit)


def test_no_spelling_has_one_size_in_a_study_and_another_in_a_heading():
    for known in _UNITS:
        for spelling in {known, known.upper(), known.title(), known[0] + known[1:].title()}:
            if units.is_everyday(spelling) and units.comparable(spelling, _UNITS[known]):
                assert contradiction(f"x ({spelling})", spelling) is None, spelling


@pytest.mark.parametrize(
    ("unit", "base", "size"),
    [("mcycles", "cycle", 1e6), ("mcycle", "cycle", 1e6), ("Mcycles", "cycle", 1e6), ("fh", "h", 1)],
)
def test_shorthand_means_what_engineers_mean_by_it(unit, base, size):
    units.check_unit(unit)
    assert units.convert(1.0, unit, base) == pytest.approx(size)


@pytest.mark.parametrize(
    ("heading", "right", "wrong"),
    [
        ("life (mcycles)", "megacycle", "cycle"),
        ("life_Mcycle", "1e6 cycle", "kilocycle"),
        ("Life (million cycles)", "Mcycle", "cycle"),
        ("N (10³ cycles)", "kilocycle", "cycle"),
        ("N [1e6 cycles]", "megacycle", "cycle"),
        ("Age (1,000 h)", "1000 h", "h"),
        ("Cycles (K)", "kilocycle", "cycle"),
        ("cycles_k", "kilocycle", "cycle"),
        ("Cycles x 10^-3", "kilocycle", "cycle"),
        ("Life (x1000)", "kilocycle", "cycle"),
        ("Life (thousands)", "kilocycle", "cycle"),
        ("age (kh)", "1000 h", "h"),
        ("age_months", "month", "year"),
        ("Length (10^-3 m)", "mm", "m"),
        ("Length (ft)", "12 inch", "inch"),
        ("Load (N m)", "N*m", "kN m"),
        ("Stress (N/mm²)", "MPa", "ksi"),
        ("Stress (bar)", "0.1 MPa", "MPa"),
        ("strain (µε)", "um/m", "percent"),
        ("strain (mm/mm)", "m/m", "percent"),
        ("da/dN (mm/kcycle)", "um/cycle", "mm/cycle"),
        ("da/dN (10⁻⁶ mm/cycle)", "nm/cycle", "mm/cycle"),
        ("T (K)", "K", "degC"),
    ],
)
def test_a_headings_unit_has_the_size_that_it_has_in_a_study(heading, right, wrong):
    assert contradiction(heading, right) is None
    assert contradiction(heading, wrong)


@pytest.mark.parametrize(
    ("heading", "stated"), [("Life (Nf)", "cycle"), ("Time (Ts)", "h"), ("Crack (am)", "mm"), ("Stress (Sa)", "MPa")]
)
def test_a_symbol_in_a_heading_is_no_unit(heading, stated):
    assert contradiction(heading, stated) is None
