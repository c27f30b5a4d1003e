"""Numbers that all have the same text attached, as `250 pcs`, `R=0.1` and `P-101` do."""

import re
from collections.abc import Collection
from typing import NamedTuple

_AFFIXED = re.compile(r"(\D{0,16}?)([-+−]?\d(?:[\d., ]*\d)?(?:[eE][-+]?\d+)?)(\D{0,16})")
_BEFORE_AMOUNT = re.compile(r"[x×]|.*[=:~≈<>≤≥±]")
_ENDS_CODE = re.compile(r"[-_/.].*|[A-Z]+|[a-wyz]")
_LONGEST = 60


class Affixed(NamedTuple):
    prefix: str
    suffix: str
    numerals: dict[str, str]  # by cell

    @property
    def is_amount(self) -> bool:
        """As against a code, whose number only tells things apart."""
        if self.prefix:
            return bool(_BEFORE_AMOUNT.fullmatch(self.prefix))
        return not _ENDS_CODE.fullmatch(self.suffix)


def split_affixes(cells: Collection[str]) -> Affixed | None:
    """None unless every cell has the same text round its number, but for case and a plural."""
    parts = {}
    for cell in cells:
        if len(cell) > _LONGEST or not (match := _AFFIXED.fullmatch(cell)):
            return None
        parts[cell] = match.groups()
    affixes = {(before.strip().casefold(), after.strip().casefold().rstrip("s")) for before, _, after in parts.values()}
    if len(affixes) != 1 or not all(before or after for before, _, after in parts.values()):
        return None
    before, _, after = next(iter(parts.values()))
    numerals = {cell: numeral for cell, (_, numeral, _) in parts.items()}
    if before[-1:].isalpha() and all(numeral.startswith("-") for numeral in numerals.values()):
        numerals = {cell: numeral[1:] for cell, numeral in numerals.items()}
    return Affixed(before.strip(), after.rstrip(), numerals)
