"""One description of a sheet, written as .xlsx, .xls or .ods."""

import zipfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.utils import get_column_letter, range_boundaries


class Shown(NamedTuple):
    """A number with Excel's format for it, and the attributes that OpenDocument has instead."""

    value: float
    code: str
    attributes: str = ""
    text: str = ""


@dataclass
class Page:
    rows: list
    merges: list = field(default_factory=list)
    hidden_rows: list = field(default_factory=list)
    hidden_columns: list = field(default_factory=list)  # from 1, as rows are
    visible: bool = True

    def cells(self):
        for row, cells in enumerate(self.rows, start=1):
            yield from ((row, column, cell) for column, cell in enumerate(cells, start=1) if cell is not None)


def write(path, **pages):
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[path.suffix](path, pages)
    return path


def _xlsx(path, pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, page in pages.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "visible" if page.visible else "hidden"
        for row, column, cell in page.cells():
            value, code, *_ = cell if isinstance(cell, Shown) else Shown(cell, "General")
            sheet.cell(row, column, value).number_format = code
        for merge in page.merges:
            sheet.merged_cells.add(merge)
        for row in page.hidden_rows:
            sheet.row_dimensions[row].hidden = True
        for column in page.hidden_columns:
            sheet.column_dimensions[get_column_letter(column)].hidden = True
    book.save(path)


def _xls(path, pages):
    book = xlwt.Workbook()
    for name, page in pages.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(not page.visible)
        for left, top, right, bottom in map(range_boundaries, page.merges):
            sheet.merge(top - 1, bottom - 1, left - 1, right - 1)
        for row, column, cell in page.cells():
            value, code, *_ = cell if isinstance(cell, Shown) else Shown(cell, "General")
            value = xlwt.Formula(value[1:]) if str(value).startswith("=") else value
            sheet.write(row - 1, column - 1, value, xlwt.easyxf(num_format_str=code))
        for row in page.hidden_rows:
            sheet.row(row - 1).hidden = True
        for column in page.hidden_columns:
            sheet.col(column - 1).hidden = True
    book.save(str(path))


def _ods_cell(cell, span):
    if isinstance(cell, Shown):
        return f"<table:table-cell {cell.attributes} {span}><text:p>{cell.text}</text:p></table:table-cell>"
    if isinstance(cell, int | float):
        return f'<table:table-cell office:value-type="float" office:value="{cell}" {span}/>'
    if cell is None or cell.startswith("="):
        return f'<table:table-cell table:formula="of:{cell}"/>' if cell else f"<table:table-cell {span}/>"
    return f'<table:table-cell office:value-type="string" {span}><text:p>{escape(cell)}</text:p></table:table-cell>'


def _ods_table(name, page):
    spans = {
        (top, left): f'table:number-rows-spanned="{bottom - top + 1}" table:number-columns-spanned="{right - left + 1}"'
        for left, top, right, bottom in map(range_boundaries, page.merges)
    }
    hidden = 'table:visibility="collapse"'
    parts = [f"<table:table-column {hidden * (column in page.hidden_columns)}/>" for column in range(1, 9)]
    for row, cells in enumerate(page.rows, start=1):
        inside = "".join(_ods_cell(cell, spans.get((row, column), "")) for column, cell in enumerate(cells, start=1))
        parts.append(f"<table:table-row {hidden * (row in page.hidden_rows)}>{inside}</table:table-row>")
    # As LibreOffice pads a sheet that has formatted columns.
    parts.append(
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    style = "" if page.visible else 'table:style-name="unseen"'
    return f'<table:table table:name="{name}" {style}>{"".join(parts)}</table:table>'


def _ods(path, pages):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("styles.xml", f"<office:document-styles {spaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>"
            '<style:style style:name="unseen" style:family="table"><style:table-properties table:display="false"/>'
            "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
            f"{''.join(_ods_table(name, page) for name, page in pages.items())}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
