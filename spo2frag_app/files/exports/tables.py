"""Tables as csv, as clipboard text and as a workbook. Users' text stays text in each."""

import csv
import io
import re
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from spo2frag_app.engine.units import FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.files.atomic import write_failure
from spo2frag_app.views.content import Cell, NumberStyle, Section, Table, notice_label

SHEET_ROWS = 1_000_000
# Other words in a header's brackets may be the user's own.
_UNITS = {*FORCE_UNITS, *LENGTH_UNITS, "g", "%", "s", "t", "years", "1/year"}


def printable(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula; an apostrophe stops it."""
    if not isinstance(cell, str):
        return cell
    return f"'{printable(cell)}" if cell.lstrip()[:1] in ("=", "+", "-", "@") else printable(cell)


def table_text(table: Table, separator: str = ",") -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(
        map(_inert, row) for row in (table.headers, *table.rows)
    )
    return buffer.getvalue()


def csv_bytes(table: Table) -> bytes:
    return table_text(table).encode("utf-8-sig")  # the mark tells Excel that it is UTF-8


def _unit_of(header: str) -> str:
    return next((unit for unit in re.findall(r"\((.*?)\)", header)[::-1] if unit in _UNITS), "")


@cache
def _number_format(style: NumberStyle, unit: str, hidden: bool) -> str:
    """The spreadsheet's code for a style. A quoted % does not multiply by 100."""
    code = "#,##0" if style.grouped else "0"
    if style.decimals:
        code += "." + "0" * style.decimals
    if style.scientific:
        code += "E+00"
    unit = unit.removeprefix("1")  # 0.002 /year
    suffix = f'" {unit}"' if unit else ""
    if hidden:
        least = style.text(style.last_place)
        return f'[<{least}]"< {least} {unit}";{code}{suffix}'
    return code + suffix


def workbook_bytes(sections: Sequence[Section]) -> bytes:
    try:
        return _workbook_bytes(sections)
    except OSError as error:  # openpyxl drafts each sheet in the temporary folder
        raise write_failure(Path(tempfile.gettempdir()), error) from error


def _workbook_bytes(sections: Sequence[Section]) -> bytes:
    """A sheet for each section: its tables, then its notices and notes, then its long tables."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    book, bold = Workbook(write_only=True), Font(name="Calibri", size=11, bold=True)

    def words(sheet: Any, text: str, heading: bool = False) -> Any:
        cell = WriteOnlyCell(sheet, printable(text)[:32_000])
        cell.data_type = "s"  # never a formula or an error value
        if heading:
            cell.font = bold
        return cell

    def append_table(sheet: Any, table: Table) -> None:
        headers = [words(sheet, header, heading=True) for header in table.headers]
        for column, header in enumerate(headers):
            if table.is_numeric(column):
                header.alignment = Alignment(horizontal="right", wrap_text=True)
        sheet.append(headers)
        units = [_unit_of(header) for header in table.headers]
        for row, values in enumerate(table.rows[:SHEET_ROWS]):
            cells: list[Any] = list(values)
            for column, value in enumerate(values):
                if isinstance(value, str):
                    cells[column] = words(sheet, value)
                elif value is not None:
                    style, cells[column] = table.style(row, column), WriteOnlyCell(sheet, value)
                    cells[column].number_format = _number_format(
                        style, units[column], style.hides(value)
                    )
            sheet.append(cells)

    for section in sections:
        sheet = book.create_sheet(
            re.sub(r"[\[\]:?/\\]", "", printable(section.title).replace("*", " star"))[:31].strip(
                "'"
            )
            or "Table"
        )
        for index, letter in enumerate("ABCDEFGHIJKLMNOP"):
            sheet.column_dimensions[letter].width = 21 if index else 46
        notices = [f"{notice_label(n)}: {n.text}" for n in section.notices]
        notes = [
            Table(title, (title,), tuple((line,) for line in lines))
            for title, lines in (("Notices", notices), ("Notes", section.paragraphs))
            if lines
        ]
        tables = sorted([*section.tables, *notes], key=lambda table: table.bulk)
        for table in tables:
            if table is not tables[0] and table not in notes:
                sheet.append([words(sheet, table.title, heading=True)])
            append_table(sheet, table)
            if len(table.rows) > SHEET_ROWS:
                sheet.append(
                    [
                        f"{len(table.rows) - SHEET_ROWS} more rows do not fit on a sheet. Export "
                        "csv for them."
                    ]
                )
            if table.remark:
                sheet.append([])
                sheet.append([words(sheet, table.remark)])
            sheet.append([])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
