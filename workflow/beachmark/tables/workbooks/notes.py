"""Telling the user where the records that were read differ from those that the sheet shows."""

from collections.abc import Iterable, Iterator, Sequence

from beachmark.tables.row_numbers import listed
from beachmark.tables.workbooks.grid import Grid


def notes_on(grid: Grid, headings: Sequence[str], records: Sequence[int], merged: Iterable[int]) -> Iterator[str]:
    """`records` are the rows' numbers, and `merged` the columns in which merged cells were filled."""
    if columns := _named(merged, headings):
        yield f"Merged cells hold their value in every cell that they cover: {columns}."
    hidden = {number for rows in grid.hidden_rows for number in rows[: max(records[-1] + 1 - rows.start, 0)]}
    if rows := [number for number in records if number in hidden]:
        yield f"Hidden or filtered out, but read all the same: {listed(rows)}. To leave a record out, delete its row."
    unseen = (column for column in range(len(headings)) if any(column in each for each in grid.hidden_columns))
    if columns := _named(unseen, headings):
        yield f"Hidden, but treated like any other: {columns}."
    if columns := _named(sorted(grid.scaled_columns), headings):
        yield f"Shown in thousands or millions, but read in full: {columns}."
    if rows := [number for number in records if number in grid.doubtful_rows]:
        yield (
            f"Read as blank, but perhaps a formula that was never calculated: a cell in {listed(rows)}. "
            "To be sure, save the workbook as .xlsx."
        )


def _named(columns: Iterable[int], headings: Sequence[str]) -> str:
    names = [f"'{headings[column]}'" for column in columns if column < len(headings) and headings[column]]
    return f"column{'s' * (len(names) > 1)} {', '.join(names)}" if names else ""
