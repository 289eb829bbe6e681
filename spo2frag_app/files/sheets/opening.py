"""Opening a file as sheets. Its content decides what it is, not its name."""

from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.decoding import decoded, read_bytes
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.sheet import NO_STORED_VALUE, Sheet
from spo2frag_app.files.sheets.text import text_sheet
from spo2frag_app.files.sheets.workbook import OLE, ZIP, workbook_sheets


def read_sheets(
    path: Path, decimal: DecimalMark | None = None, separator: str | None = None
) -> list[Sheet]:
    return sheets_of(read_bytes(path), path.name, decimal, separator)


def sheets_of(
    content: bytes, name: str, decimal: DecimalMark | None = None, separator: str | None = None
) -> list[Sheet]:
    """Every sheet that has something in it."""
    name = name.encode("utf-8", "replace").decode()  # a file's name may be in no encoding at all
    if content.startswith((ZIP, OLE)):
        sheets = workbook_sheets(content, name, decimal)
    else:
        found = decoded(content, name)
        if found.text.lstrip()[:1] == "<":
            raise InputError(
                f"{name} is XML or HTML. Open it in a spreadsheet program and save it as xlsx or "
                "csv."
            )
        sheets = [replace(text_sheet(found.text, name, decimal, separator), guess=found.guess)]
    if not (filled := [sheet for sheet in sheets if sheet.kinds.any()]):
        raise InputError(f"{name} is empty. Export it again.")
    return filled


def no_table_error(sheets: list[Sheet], message: str, option: str = "") -> InputError:
    """`message`, unless formulas that were never computed are the likelier cause."""
    for sheet in sheets:
        for row, cells in sheet.written.items():
            if NO_STORED_VALUE in cells:
                return sheet.cell_error(row, list(cells).index(NO_STORED_VALUE))
    return InputError(message, option)
