"""Tables as csv, as clipboard text and as a workbook. Users' text stays text in each."""

import csv
import io
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from spo2frag_app.files.atomic import write_failure
from spo2frag_app.views.content import Cell, Section, Table, notice_label

SHEET_ROWS = 1_000_000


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


def workbook_bytes(sections: Sequence[Section]) -> bytes:
    try:
        return _workbook_bytes(sections)
    except OSError as error:  # openpyxl drafts each sheet in the temporary folder
        raise write_failure(Path(tempfile.gettempdir()), error) from error


def _workbook_bytes(sections: Sequence[Section]) -> bytes:
    """A sheet for each section: its tables, then its notices and notes, then its long tables."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    book, bold = Workbook(write_only=True), Font(bold=True)

    def append(sheet: Any, cells: Sequence[Cell], heading: bool = False) -> None:
        row: list[Any] = list(cells)
        for index, cell in enumerate(cells):
            if isinstance(cell, str):
                row[index] = WriteOnlyCell(sheet, printable(cell)[:32_000])
                row[index].data_type = "s"  # never a formula or an error value
                if heading:
                    row[index].font = bold
        sheet.append(row)

    for section in sections:
        sheet = book.create_sheet(
            re.sub(r"[\[\]:?/\\]", "", printable(section.title).replace("*", " star"))[:31].strip(
                "'"
            )
            or "Table"
        )
        for index, letter in enumerate("ABCDEFGHIJKLMNOP"):
            sheet.column_dimensions[letter].width = 21 if index else 36
        notices = [f"{notice_label(n)}: {n.text}" for n in section.notices]
        notes = [
            Table(title, (title,), tuple((line,) for line in lines))
            for title, lines in (("Notices", notices), ("Notes", section.paragraphs))
            if lines
        ]
        tables = sorted([*section.tables, *notes], key=lambda table: table.bulk)
        for table in tables:
            if table is not tables[0] and table not in notes:
                append(sheet, [table.title], heading=True)
            append(sheet, table.headers, heading=True)
            for cells in table.rows[:SHEET_ROWS]:
                append(sheet, cells)
            if len(table.rows) > SHEET_ROWS:
                append(
                    sheet,
                    [
                        f"{len(table.rows) - SHEET_ROWS} more rows do not fit on a sheet. Export "
                        "csv for them."
                    ],
                )
            if table.remark:
                append(sheet, [])
                append(sheet, [table.remark])
            append(sheet, [])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
