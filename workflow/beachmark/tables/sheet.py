"""A table's columns by role, read as numbers, names or statuses. Faults are gathered and raised together."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from beachmark.errors import StudyError, suggest
from beachmark.tables import numerals
from beachmark.tables.cells import Cells
from beachmark.tables.headings import folded, positions

FAILED_WORDS = (
    "failed",
    "failure",
    "fail",
    "fracture",
    "fractured",
    "broken",
    "cracked",
    "rupture",
    "ruptured",
)
SURVIVED_WORDS = (
    *("survived", "survivor", "censored", "right-censored", "suspended", "suspension"),
    *("run-out", "unfailed", "sound", "intact"),
)
_FOUND_WORDS = dict.fromkeys(("yes", "true", "found", "hit", "detected"), True)
_FOUND_WORDS |= dict.fromkeys(("no", "false", "not found", "miss", "missed", "not detected"), False)
_STATUS_HEADING = re.compile(r"runout|censor|status|surviv|suspen|^(event|failed|failure|broken|fractured?)\??$")
_ROWS_NAMED = 5


class Sheet:
    """What a kind reads its records from. Call `check` before using the values: faulty cells read as NaN."""

    def __init__(
        self,
        cells: Cells,
        columns: Mapping[str, str] | None = None,
        status: Mapping[str, Sequence[str]] | None = None,
        decimal: str | None = None,
    ) -> None:
        self.cells = cells
        self._columns = dict(columns or {})
        self._status = status
        self._decimal = decimal
        self._problems: list[str] = []
        self._read: set[str] = set()
        missing = [
            f"columns.{role}: {cells.file} has no column '{heading}'. {suggest(heading, cells.headings)}"
            for role, heading in self._columns.items()
            if not self.has(role)
        ]
        if missing:
            raise StudyError(*missing)

    def __len__(self) -> int:
        return len(self.cells.rows)

    def has(self, role: str) -> bool:
        return bool(self._positions(role))

    def headings_read(self) -> dict[str, str]:
        return {role: self.cells.headings[self._positions(role)[0]] for role in sorted(self._read)}

    def unread_headings(self) -> list[str]:
        used = {self._positions(role)[0] for role in self._read}
        return [heading for index, heading in enumerate(self.cells.headings) if heading and index not in used]

    def names(self, role: str) -> np.ndarray:
        cells = np.array(self._column(role), dtype=object)
        self.refuse(cells == "", role, "is blank. Give every row a name.")
        first_spelling: dict[str, str] = {}
        respelt = np.array([first_spelling.setdefault(cell.casefold(), cell) != cell for cell in cells])
        self.refuse(respelt, role, "differs from an earlier name only in case. Spell each name one way.")
        return cells

    def numbers(
        self,
        role: str,
        *,
        above: float = -math.inf,
        at_least: float = -math.inf,
        whole: bool = False,
        blank: float | None = None,
    ) -> np.ndarray:
        """The column as floats. An empty cell takes the value `blank`, or is refused if that is None."""
        cells = self._column(role)
        decimal = self._decimal_mark(role)
        empty = np.array([not cell for cell in cells])
        values = np.array([numerals.parse(cell, decimal) for cell in cells])
        self.refuse(
            np.isnan(values) & ~empty,
            role,
            f"is not a number with a decimal {decimal}. Write digits only, with no unit.",
        )
        self.refuse(values <= above, role, f"must be above {above:g}.")
        self.refuse(values < at_least, role, f"must be at least {at_least:g}.")
        if whole:
            self.refuse(values % 1 > 0, role, "must be a whole number.")
        if blank is None:
            self.refuse(empty, role, "is blank. Fill it in, or remove the row.")
        else:
            values[empty] = blank
        return values

    def failed(self, role: str = "status") -> np.ndarray:
        """True for failures and False for survivors, by the study's `status` mapping or else by plain words."""
        mapping = self._status or {"failed": FAILED_WORDS, "survived": SURVIVED_WORDS}
        meaning = {_status_key(word): key == "failed" for key, words in mapping.items() for word in words}
        keys = [_status_key(cell) for cell in self._column(role)]
        cure = (
            "is not in the study's `status` mapping. Add it under failed or survived."
            if self._status
            else "could mean failed or survived. Write those words, or say which is which in the study, "
            "as in `status: {failed: VALUE, survived: VALUE}`."
        )
        self.refuse(np.array([bool(key) and key not in meaning for key in keys]), role, cure)
        blank = 'is blank. Fill it in, or list "" in the study\'s `status` mapping, under what a blank means.'
        self.refuse(np.array([not key and key not in meaning for key in keys]), role, blank)
        return np.array([meaning.get(key, False) for key in keys])

    def found(self, role: str, *, digits: bool = False) -> np.ndarray:
        """Whether each inspection found a crack, by the `status` mapping, plain words or, with `digits`, 1 and 0."""
        if self._status:
            return self.failed(role)
        words = _FOUND_WORDS | ({"1": True, "0": False} if digits else {})
        meaning = {_status_key(word): found for word, found in words.items()}
        keys = [_status_key(cell) for cell in self._column(role)]
        cure = (
            "is not yes or no. Write those, or name the value for a find as `failed`: "
            "`status: {failed: VALUE, survived: VALUE}`."
        )
        self.refuse(np.array([key not in meaning for key in keys]), role, cure)
        return np.array([meaning.get(key, False) for key in keys])

    def failed_or_all(self) -> np.ndarray:
        """As `failed`, where the column is optional. Run-outs must not pass as failures for want of a mapping."""
        if self.has("status") or self._status:
            return self.failed()
        survived = set(map(folded, SURVIVED_WORDS))
        for index, heading in enumerate(self.cells.headings):
            named = heading not in self._columns.values() and _STATUS_HEADING.search(folded(heading))
            if named or any(folded(row[index]) in survived for row in self.cells.rows):
                raise StudyError(
                    f"{self.cells.file}, column '{heading}' looks as if it marks run-outs. "
                    f"Name it, as in `columns: {{status: {heading}}}`, or remove it if every specimen failed."
                )
        return np.ones(len(self), dtype=bool)

    def refuse(self, faulty: np.ndarray, role: str, reason: str) -> None:
        """Notes a problem with `role` in the rows where `faulty` is true."""
        rows = np.flatnonzero(faulty)
        if not rows.size:
            return
        listed = ", ".join(str(self.cells.lines[row]) for row in rows[:_ROWS_NAMED])
        more = f" and {rows.size - _ROWS_NAMED} more" if rows.size > _ROWS_NAMED else ""
        cell = self._column(role)[rows[0]]
        self._problems.append(
            f"{self.cells.file}, row{'s' * (rows.size > 1)} {listed}{more}, "
            f"column '{self._columns.get(role, role)}': {repr(cell[:40]) if cell else 'the cell'} {reason}"
        )

    def check(self) -> None:
        headings = list(self.headings_read().values())
        if twice := [role for role, heading in self.headings_read().items() if headings.count(heading) > 1]:
            raise StudyError(f"columns: {' and '.join(twice)} name the same column of {self.cells.file}. Correct one.")
        if self._problems:
            raise StudyError(*self._problems)

    def _positions(self, role: str) -> list[int]:
        return positions(self._columns.get(role, role), self.cells.headings)

    def _column(self, role: str) -> list[str]:
        positions, file = self._positions(role), self.cells.file
        if not positions:
            raise StudyError(
                *self._problems,
                f"{file} has no column '{role}'. Name its heading in the study, as in `columns: {{{role}: HEADING}}`. "
                f"The file has: {', '.join(self.cells.headings)}.",
            )
        if len(positions) > 1:
            raise StudyError(f"{file} has more than one column '{self.cells.headings[positions[0]]}'. Rename one.")
        self._read.add(role)
        return [row[positions[0]] for row in self.cells.rows]

    def _decimal_mark(self, role: str) -> str:
        """The study's, or the one that this column shows, or the one that the rest of the file shows."""
        cells = self._column(role)
        if marks := [self._decimal] if self._decimal else numerals.marks_shown(cells):
            return marks[0]
        doubtful = np.array([("." in cell or "," in cell) and numerals.is_ambiguous(cell) for cell in cells])
        # With commas between the cells, a point is a decimal point.
        if not doubtful.any() or (self.cells.delimiter == "," and not any("," in cell for cell in cells)):
            return "point"
        marks = numerals.marks_shown(cell for row in self.cells.rows for cell in row)
        if len(marks) != 1:
            cure = "Add `decimal: point` or `decimal: comma` to the study."
            self.refuse(doubtful, role, f"could hold a decimal mark or a thousands separator. {cure}")
        return marks[0] if marks else "point"


def _status_key(word: object) -> str:
    """Case and spacing do not matter, and 1.0 is 1; a sign does matter."""
    text = str(word).strip()
    return f"{float(text):g}" if numerals.is_plain_number(text) else folded(text) or text
