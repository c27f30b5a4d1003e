"""The sheets of an .xlsx workbook as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import openpyxl

from beachmark.errors import StudyError, suggest
from beachmark.tables import limits
from beachmark.tables.numerals import unambiguous

Rows = list[tuple[int, list[str]]]


def read_sheets(content: bytes, wanted: str | None) -> dict[str, Rows]:
    """The sheet named, or else every visible one."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.WORKBOOK_EXPANDED_BYTES:
                raise StudyError(
                    f"expands past the limit of {limits.WORKBOOK_EXPANDED_BYTES:,} bytes. Save the sheet as CSV."
                )
        with warnings.catch_warnings(action="ignore"):
            return _read(content, wanted)
    except StudyError:
        raise
    except Exception:  # a damaged workbook can fail anywhere in the zip, XML or openpyxl layers
        raise StudyError("is not a workbook that can be read. Save it as .xlsx or CSV.") from None


def _read(content: bytes, wanted: str | None) -> dict[str, Rows]:
    def opened(data_only: bool) -> Any:
        return closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only))

    with opened(True) as values, opened(False) as formulas:
        names = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible" or wanted]
        if wanted and wanted not in names:
            raise StudyError(f"has no sheet '{wanted}'. {suggest(wanted, names)}")
        return {name: list(_rows(values[name], formulas[name])) for name in ([wanted] if wanted else names)}


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[str]]]:
    # The size that a sheet declares can be wrong in either direction.
    values.reset_dimensions()
    formulas.reset_dimensions()
    cells = 0
    for number, (row, typed) in enumerate(zip(values.iter_rows(), formulas.values, strict=True), start=1):
        cells += len(row)
        if number > limits.ROWS or cells > limits.CELLS:
            raise StudyError(
                f"is past the limit of {limits.ROWS:,} rows or {limits.CELLS:,} cells. Remove what is not needed."
            )
        # A formula that was never calculated reads as empty, and an empty cell can mean a survivor.
        if any(
            cell.value is None and cell.data_type == "n" and formula for cell, formula in zip(row, typed, strict=True)
        ):
            raise StudyError(f"row {number} has a formula with no stored result. Open the workbook and save it again.")
        yield number, [_text(cell.value) for cell in row]


def _text(value: object) -> str:
    if isinstance(value, float):
        return unambiguous(value)
    return "" if value is None else str(value)
