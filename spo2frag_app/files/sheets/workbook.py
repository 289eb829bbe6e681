"""Excel and OpenDocument workbooks as sheets."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any
from xml.etree import ElementTree

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.numbers import DecimalMark, marks_in
from spo2frag_app.files.sheets.sheet import (
    NO_STORED_VALUE,
    Sheet,
    SheetBuilder,
    check_size,
    column_index,
)

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MAX_UNPACKED_BYTES = 2_000_000_000
CHUNK = 1000
Cells = dict[tuple[int, int], str]

_ADDRESS = rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d+)"'
_NO_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)(?:<v\s*/>|<v></v>)?</c>")
_ERROR_VALUE = re.compile(rb' t="e"')


def workbook_sheets(content: bytes, file: str, decimal: DecimalMark | None) -> list[Sheet]:
    import python_calamine as calamine

    protected = InputError(f"{file} is protected by a password. Save a copy without one.")
    if content.startswith(OLE) and "EncryptedPackage".encode("utf-16-le") in content:
        raise protected
    try:
        unreadable = _survey(content, file) if content.startswith(ZIP) else {}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == calamine.SheetTypeEnum.WorkSheet]
        tabs.sort(key=lambda tab: tab.visible != calamine.SheetVisibleEnum.Visible)
        return [
            _sheet(book.get_sheet_by_name(tab.name), file, decimal, unreadable.get(tab.name, {}))
            for tab in tabs
        ]
    except calamine.PasswordError as error:
        raise protected from error
    except (InputError, KeyboardInterrupt):
        raise
    except (
        BaseException
    ) as error:  # a damaged file can make the reader panic, which is no Exception
        raise InputError(
            f"{file} is damaged, or is no workbook ({str(error)[:80]}). Save it again, or export "
            "it as csv."
        ) from error


def _sheet(tab: Any, file: str, decimal: DecimalMark | None, unreadable: Cells) -> Sheet:
    check_size(
        f"{file}, sheet '{tab.name}'", *((end + 1 for end in tab.end) if tab.end else (0, 0))
    )
    rows: list[list[Any]] = tab.to_python(skip_empty_area=False)
    for (row, column), text in unreadable.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    sample = chain.from_iterable(rows[:: max(1, len(rows) // 300)])
    texts = list(islice((cell for cell in sample if isinstance(cell, str) and cell), 5000))
    marks = marks_in(texts) or ({"."} if not any("," in text for text in texts) else set())
    builder = SheetBuilder(file, tab.name, decimal or (marks.pop() if len(marks) == 1 else None))
    for start in range(0, len(rows), CHUNK):
        chunk = rows[start : start + CHUNK]
        if set(map(type, chain.from_iterable(chunk))) == {float} and len(set(map(len, chunk))) == 1:
            builder.add_numbers(np.array(chunk))
        else:
            builder.add_cells(chunk)
    return builder.sheet()


def _survey(content: bytes, file: str) -> dict[str, Cells]:
    """Refuse what would exhaust memory, and find cells that the reader would pass off as empty."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{file} unpacks to over {MAX_UNPACKED_BYTES // 10**9} GB, the limit. Keep only "
                "the sheet that you need."
            )
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        found: dict[str, Cells] = {}
        for name, part in _worksheet_parts(archive).items():
            found[name] = {}
            rows = columns = 1
            for piece in _pieces(archive, part):
                if (last := piece.rfind(b'<c r="')) >= 0 and (
                    cell := re.match(_ADDRESS, piece[last:])
                ):
                    rows = max(rows, int(cell[2]))
                wide = set(re.findall(rb'<c r="([A-Z]{2,3})', piece))
                columns = max(
                    [columns, 26, *(column_index(letters.decode()) + 1 for letters in wide)]
                )
                check_size(f"{file}, sheet '{name}'", rows, columns)
                found[name].update(_unreadable_cells(piece))
        return found


def _worksheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets.get(
            next((value for key, value in sheet.items() if key.endswith("}id")), None), ""
        )
        parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
    return {name: part for name, part in parts.items() if part in archive.namelist()}


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A worksheet's XML in pieces that end between rows."""
    rest = b""
    with archive.open(part) as stream:
        while block := stream.read(1 << 22):
            whole, _, rest = (rest + block).rpartition(b"</row>")
            rest = rest[-(1 << 22) :]
            yield whole
    yield rest


def _unreadable_cells(piece: bytes) -> Cells:
    cells = {}
    patterns = [(_ERROR_VALUE, "#ERROR!")]
    if b"<f" in piece:
        patterns.insert(0, (_NO_VALUE, NO_STORED_VALUE))
    for pattern, text in patterns:
        for match in pattern.finditer(piece):
            start = piece.rfind(b"<c ", 0, match.start())
            xml = piece[start : piece.find(b"</c>", start)]
            # A formula whose result is the empty text is an empty cell.
            if (cell := re.match(_ADDRESS, xml)) and b't="str"' not in xml:
                error = re.search(rb"<v>(#[^<]*)</v>", xml)
                cells[int(cell[2]) - 1, column_index(cell[1].decode())] = (
                    error[1].decode() if error else text
                )
    return cells
