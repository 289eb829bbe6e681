"""One site's hazard, from files and folders: a table for each intensity measure."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import HazardTable, meaning
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.hazard.services import nrml_tables, opensha_tables, usgs_tables
from spo2frag_app.files.hazard.spectra import spectra_tables
from spo2frag_app.files.hazard.tables import sheet_tables
from spo2frag_app.files.hazard.words import measure_in
from spo2frag_app.files.sheets.cell_units import with_cell_units
from spo2frag_app.files.sheets.decoding import decode, read_bytes
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import sheets_of
from spo2frag_app.files.sheets.sheet import Sheet
from spo2frag_app.files.sheets.workbook import OLE, ZIP

MAX_FILES = 500
TEXT_FORMATS = (nrml_tables, usgs_tables, opensha_tables)
_SUFFIXES = (".csv", ".tsv", ".txt", ".out", ".dat", ".xml", ".json", ".xlsx", ".xls", ".ods")
# What programs write beside their mean curves.
_BESIDE = re.compile(
    r"read.?me|config|quantile|rlz|realiz|hazard_(map|uhs)|^map\b|truncated|^~", re.I
)
_NSHMP_TOTALS = ("curves.csv", "total.csv")


def read_hazards(
    paths: Sequence[Path], decimal: DecimalMark | None = None
) -> tuple[HazardTable, ...]:
    files = [file for path in paths for file in (_files_in(path) if path.is_dir() else [path])]
    if len(files) > MAX_FILES:
        raise InputError(f"{len(files)} files are too many: the limit is {MAX_FILES}.", "--hazard")
    if not files:
        raise InputError(f"There is no hazard curve in {', '.join(map(str, paths))}.", "--hazard")
    tables = [table for file in dict.fromkeys(files) for table in _file_tables(file, decimal)]
    seen: dict[str, HazardTable] = {}
    for table in tables:
        if not table.measure and len(tables) > 1:
            raise InputError(
                f"{table.source} does not name its intensity measure, which each of several "
                "curves must. Put it in a header or the file's name, as SA(1.0) or PGA.",
                "--hazard",
            )
        if (other := seen.setdefault(table.measure, table)) is not table:
            raise InputError(
                f"There are two curves in {table.measure}: in {other.source} and in "
                f"{table.source}. Give one for each measure.",
                "--hazard",
            )
    return tuple(tables)


def _files_in(folder: Path) -> list[Path]:
    """nshmp-haz has a folder for each measure, with the total and then the sources below it."""
    try:
        inside = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}.") from error
    if totals := [path for path in inside if path.name in _NSHMP_TOTALS]:
        return totals[:1]
    files = []
    for path in inside:
        if path.is_dir() and not path.is_symlink():
            files += _files_in(path) if _folder_measure(path) else []
        elif (
            path.suffix.lower() in _SUFFIXES
            and not _BESIDE.search(path.name)
            and path.name[0] != "."
        ):
            files.append(path)
    return files


def _folder_measure(folder: Path) -> str:
    return (
        measure_in(folder.name)
        if re.fullmatch(r"PG[AVD]|SA[\d(_][\dP.)_]*", folder.name, re.I)
        else ""
    )


def _file_tables(path: Path, decimal: DecimalMark | None) -> list[HazardTable]:
    content, tables = read_bytes(path), []
    if not content.startswith((ZIP, OLE)):
        text = decode(content, path.name)
        tables = next((found for read in TEXT_FORMATS if (found := read(text, path.name))), [])
    tables = tables or _on_sheets(
        [_in_header_units(s, decimal) for s in sheets_of(content, path.name, decimal)]
    )
    if folder := _folder_measure(path.resolve().parent):
        tables = [
            replace(table, source=f"{table.source}, in {path.resolve().parent.name}")
            for table in tables
        ]
    named = measure_in(path.name) or folder
    return [
        replace(t, measure=t.measure or named, stated=t.stated or meaning(t.kind, t.years))
        for t in tables
    ]


def _in_header_units(sheet: Sheet, decimal: DecimalMark | None) -> Sheet:
    sheet = with_cell_units(sheet, decimal)
    for (row, column), unit in sheet.cell_units.items():
        if unit in ACCELERATION_UNITS and unit != "g":
            place = f"{sheet.title}, cell {sheet.address(row, column)}"
            raise InputError(f"{place} is in {unit}. Put that unit in its column's header.")
    return sheet


def _on_sheets(sheets: list[Sheet]) -> list[HazardTable]:
    """Every sheet where each names another measure, and else the first that has curves."""
    found, problems = [], []
    for sheet in sheets:
        try:
            found.append((sheet, spectra_tables(sheet) or sheet_tables(sheet)))
        except InputError as problem:
            if sheet.numeric.any() or len(sheets) == 1:
                problems.append((sheet, problem))
    if not found:
        raise (
            problems[0][1] if problems else InputError(f"{sheets[0].file} has no table of numbers.")
        )
    tables = [table for _, own in found for table in own]
    measures = {table.measure for table in tables}
    unread = [sheet.name for sheet, _ in problems]
    if len(measures) < len(tables) or ("" in measures and len(found) > 1):
        tables, unread = found[0][1], [*unread, *(sheet.name for sheet, _ in found[1:])]
    if not unread:
        return tables
    told = (
        f"{sheets[0].file} has numbers on several sheets, and these were not read: "
        f"{first_few(unread)}."
    )
    return [replace(table, notes=(*table.notes, told)) for table in tables]
