"""Catching a unit in a file's heading that contradicts the study's. A heading never supplies a unit."""

import math
import re

from beachmark.tables import units
from beachmark.tables.headings import folded, last_word, name_and_unit

# Headings are careless about case, and use spellings that mean other things to pint.
_SPELLINGS = {
    "MPa": "mpa n/mm2 n/mm^2",
    "GPa": "gpa",
    "kPa": "kpa",
    "Pa": "pa",
    "ksi": "ksi",
    "psi": "psi",
    "kN": "kn",
    "degC": "c °c degc celsius",
    "degF": "f °f degf fahrenheit",
    "K": "k kelvin",
    "s": "s sec seconds",
    "min": "min minutes",
    "h": "h hr hrs hour hours",
    "day": "d day days",
    "year": "yr year years",
    "cycle": "cycle cycles cyc",
    "kilocycle": "kilocycle kilocycles kcycles kcyc thousandsofcycles",
    "megacycle": "megacycles mcycles millionsofcycles",
    "reversal": "reversal reversals",
    "flight": "flights",
    "km": "km",
    "mile": "miles",
    "m": "m",
    "cm": "cm",
    "mm": "mm",
    "um": "um μm micron microns",
    "inch": "in inch inches",
    "thou": "mil mils thou",
    "percent": "% percent pct",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
# Outside brackets these are more likely a subscript or a word, as in life_f or stress_min.
_ONLY_IF_SAME_DIMENSION = {"c", "f", "k", "s", "d", "m", "h", "in", "min", "mil", "pa"}
_MULTIPLE = re.compile(r"[x×]?(10+)?(.+)")
# As in `Cycles (x1000)`, and as `folded` leaves them.
_BARE_MULTIPLES = dict.fromkeys(("1000", "10^3", "103", "1e3", "thousands"), "1000")
_BARE_MULTIPLES |= dict.fromkeys(("1000000", "10^6", "106", "1e6", "millions"), "1000000")
_LENGTH = r"(mm|um|µm|μm|nm|m|inch|in)"
_INTENSITY = re.compile(
    rf"(mpa|ksi|psi)[\W_]*?(?:(?:√|sqrt|root)[\W_]*{_LENGTH}(?![a-z])|{_LENGTH}[\^*(]*(?:0\.5|1/2))"
)
_RATE = re.compile(rf"(?<![^\W_]){_LENGTH}[ _]*(?:/|per)[ _]*cyc")
_TORQUE = re.compile(r"[(\[_ ](k?n)[ ·*._-]?(mm|m)[)\]]?$")


def _compound_unit_in(heading: str) -> str | None:
    if match := _INTENSITY.search(heading.lower()):
        return f"{_UNITS[match[1]]}√{match[2] or match[3]}"
    if match := _RATE.search(heading.lower()):
        return f"{match[1]}/cycle"
    # A bare `nm` is more likely a nanometre.
    if (match := _TORQUE.search(heading.lower())) and "nm" not in heading.replace("knm", ""):
        return f"{match[1].replace('n', 'N')} {match[2]}"
    return None


def _unit_in(text: str) -> str | None:
    match = _MULTIPLE.fullmatch(folded(text))
    if not match or match[2] not in _UNITS:
        return None
    return f"{match[1]} {_UNITS[match[2]]}" if match[1] else _UNITS[match[2]]


def _named_in(heading: str) -> tuple[str | None, bool]:
    """The unit, and whether it may as well be a subscript or a word."""
    if compound := _compound_unit_in(heading):
        return compound, False
    name, bracketed = name_and_unit(heading)
    if (multiple := _BARE_MULTIPLES.get(folded(bracketed).strip("x×*"))) and (unit := unit_named(name)):
        return (f"{multiple} {unit}" if unit.isalpha() else None), False
    word = bracketed or (heading if _unit_in(heading) and len(heading) > 1 else last_word(heading))
    unit = _unit_in(word) if bracketed or len(heading) > 1 else None
    return unit, not bracketed and folded(word) in _ONLY_IF_SAME_DIMENSION


def unit_named(heading: str) -> str | None:
    """The unit that a heading plainly names."""
    unit, doubtful = _named_in(heading)
    return None if doubtful else unit


def contradiction(heading: str, stated: str | None) -> str | None:
    """The heading's unit, if it is not the `stated` one. A column with no stated unit must not be in percent."""
    unit, doubtful = _named_in(heading)
    if unit is None or stated is None:
        return unit if unit == "percent" else None
    if unit == stated:
        return None
    if not units.comparable(unit, stated):
        return None if doubtful or units.comparable(stated, "normalised_hour") else unit
    return None if math.isclose(units.convert(1.0, unit, stated), 1.0) else unit
