"""What Excel's number formats make of a stored number. Rounding for display is never applied."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from beachmark.tables import cell_text
from beachmark.tables.numerals import Typed

# Quoted and escaped text, padding, and colours, conditions and locales, but not the [h] of elapsed time.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|am/pm|a/p')
_PERCENT_AS_TEXT = re.compile(r'" *% *"|\\%')
# Files name these East Asian and Thai formats only by number, and the libraries have no codes for them.
_LOCAL_CODES = dict.fromkeys((*range(27, 37), *range(50, 59), *range(71, 75), 77, 81), "yyyy-mm-dd")
_LOCAL_CODES |= dict.fromkeys((32, 33, 75, 76, 78, 79, 80), "h:mm:ss") | dict.fromkeys((67, 68), "0%")
EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)


@dataclass(frozen=True)
class NumberFormat:
    shows: str  # a number, percentage, percent sign, duration or date
    scaled: bool = False

    def text(self, value: float, epoch: datetime) -> str:
        if self.shows == "percentage":
            return cell_text.percentage(value)
        if self.shows == "percent sign":
            return Typed(f"{cell_text.number(value)}%")
        if self.shows == "number":
            return cell_text.number(value)
        try:
            span = timedelta(milliseconds=round(value * 86_400_000))
            # Excel counts a 29 February 1900.
            leap = timedelta(days=epoch == EPOCH_1900 and 0 < value < 60)
            return cell_text.moment(span if self.shows == "duration" else epoch + span + leap)
        except OverflowError:
            return "#VALUE!"


def number_format(code: str | None, identifier: int) -> NumberFormat:
    code = (code or "general").lower()
    if code == "general":
        code = _LOCAL_CODES.get(identifier, code)
    marks = _LITERAL.sub("", code).split(";")[0]
    timed = "h" in marks or "s" in marks or "[m" in marks
    # Beside hours or seconds, `m` is minutes; and days with no month, as in `d hh:mm`, are a count of days.
    if "y" in marks or re.search(r"mmm|ddd|d\W*m+(?![m:])|m\W*d", marks) or (re.search("[dm]", marks) and not timed):
        return NumberFormat("date")
    if timed:
        return NumberFormat("duration")
    if "%" in marks:
        return NumberFormat("percentage")
    if _PERCENT_AS_TEXT.search(code):
        return NumberFormat("percent sign")
    return NumberFormat("number", scaled=bool(re.search(r"[0#?],+(?![0#?,])", marks)))
