"""One sheet of a workbook, whatever its format. Rows count from 1, as a spreadsheet shows them, and columns from 0."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from beachmark.errors import StudyError
from beachmark.tables import limits


class Merge(NamedTuple):
    rows: range
    columns: range


@dataclass
class Grid:
    rows: dict[int, list[str]] = field(default_factory=dict)  # those that hold something
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    scaled_columns: set[int] = field(default_factory=set)  # shown in thousands or millions
    doubtful_rows: set[int] = field(default_factory=set)  # with a blank that may be an uncalculated formula
    _size: int = 0

    def add_row(self, number: int, cells: dict[int, str]) -> None:
        """`cells` are by column. Formatting alone, which may run to a sheet's edge, takes no room."""
        width = max((column + 1 for column, cell in cells.items() if cell), default=0)
        if width:
            self._size += width
            limits.check_size(len(self.rows), self._size)
            self.rows[number] = [cells.get(column, "") for column in range(width)]

    def cell(self, row: int, column: int) -> str:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""


class Tab(NamedTuple):
    """A sheet that has yet to be read."""

    name: str
    visible: bool
    read: Callable[[], Grid]


def uncalculated(row: int) -> StudyError:
    """Such a formula reads as empty, and an empty cell can mean a survivor."""
    return StudyError(f"row {row} has a formula with no stored result. Open the workbook and save it again.")
