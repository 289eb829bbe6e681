"""The tables of storeys on a sheet, and what their columns hold."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

from spo2frag_app.engine.units import FORCE_UNITS, GRAVITY, LENGTH_UNITS
from spo2frag_app.files.sheets.headers import header_unit, header_words, unit_named
from spo2frag_app.files.sheets.sheet import Kind, Sheet

Role: TypeAlias = Literal["name", "mass", "height", "elevation"]

# In t. A weight in kgf, tonf or lbf is the same number as the mass in kg, t or lb.
MASS_UNITS = (
    {"t": 1.0, "kg": 1e-3}
    | {force: size / GRAVITY for force, size in FORCE_UNITS.items()}
    | {
        f"{force}-s2/{length}": FORCE_UNITS[force] / LENGTH_UNITS[length]
        for force in FORCE_UNITS
        for length in LENGTH_UNITS
    }
)
_FORCE_OVER_ACCELERATION = re.compile(r"([a-z]+?)[-.·* ]?s(?:ec)?\^?[2²] ?/ ?([a-z]+)", re.I)
_PER_AREA = re.compile(r"/ ?(m|ft)\^?[23²³]|\b(psf|kpa)\b", re.I)
# Running totals, centres, inertias and splices stand beside the wanted columns in ETABS's tables.
_UNWANTED = re.compile(
    r"\b(cum\w*|ac+um\w*|sum|above|cent(er|re)|moment|inertia|mmi|splice|self|ratio|source|master|"
    r"similar|clear|mass z)\b"
)
# An exported workbook also has tables by mode, load case or joint, with an Elevation or a UX.
_RESULTS = re.compile(r"(mode|joint|(output |load )?case|step|location)\b")
_STOREY = r"(stor(e?y|ies|eys)|floors?|levels?|piano|piso|nivel|planta|etage|niveau)"
_ROLES: dict[Role, re.Pattern[str]] = {
    "mass": re.compile(r"\b(mass(es|a|e)?|masa|weights?|peso|poids)\b|^(u[xy]|w[ix]?|mi)\b"),
    "elevation": re.compile(r"\b(elev\w*|quota|cota)\b|^z\b|\b(cum\w*|total) height|height above"),
    "height": re.compile(r"\b(heights?|altezza|altura|hauteur)\b|^h[ix]?\b"),
    "name": re.compile(rf"^({_STOREY}|name|group name)( (name|no|number|id|label|text))*$"),
}
MAX_ROWS = 5000  # a longer sheet holds results, and is not searched


@dataclass(frozen=True)
class Column:
    index: int
    header: str  # with the unit, where a row of its own has that
    role: Role


@dataclass(frozen=True, eq=False)
class StoreyTable:
    sheet: Sheet
    columns: tuple[Column, ...]
    rows: tuple[int, ...]
    by_diaphragm: bool  # a storey may then have several rows
    from_etabs: bool

    def columns_of(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def name(self, row: int) -> str:
        names = self.columns_of("name")
        return self.sheet.text(row, names[0].index) if names else ""


def mass_unit(header: str) -> str | None:
    """One of `MASS_UNITS`, if the header states it."""
    if found := _FORCE_OVER_ACCELERATION.search(header):
        unit = f"{unit_named(found[1])}-s2/{unit_named(found[2])}"
        return unit if unit in MASS_UNITS else None
    if "/" in header:
        return None
    force = header_unit(header, FORCE_UNITS)
    if force in ("kgf", "tonf") and not re.search(r"(kg|t|ton|tn)-?f\b", header, re.I):
        return "kg" if force == "kgf" else "t"
    return force


def _role(header: str) -> Role | None:
    words = header_words(header)
    if header.lstrip().upper().startswith("TABLE:"):
        return None
    is_length = header_unit(header, LENGTH_UNITS) and "/" not in header and not mass_unit(header)
    if words == "m" and mass_unit(header):
        return "mass"
    if is_length and re.fullmatch(rf"({_STOREY} ?)+(\w\w?)?", words):
        return "elevation"  # as in Level (m)
    role = next((role for role, pattern in _ROLES.items() if pattern.search(words)), None)
    if role == "mass" and (is_length or _PER_AREA.search(header)):
        return None  # UX is also a displacement, and a weight may be a load
    if role == "elevation":
        words = re.sub(r"cum\w*|above", "", words)
    return None if _UNWANTED.search(words) else role


def _is_words(sheet: Sheet, row: int) -> bool:
    return bool(sheet.kinds[row].any() and not sheet.numeric[row].any())


def _is_header(sheet: Sheet, row: int) -> bool:
    return _is_words(sheet, row) and any(
        _role(text) not in (None, "name") for text in sheet.texts(row)
    )


def _is_title(sheet: Sheet, row: int) -> bool:
    return "".join(sheet.texts(row)).upper().startswith("TABLE:")


def _is_units(sheet: Sheet, row: int) -> bool:
    cells = (text.strip("()[] ") for text in sheet.texts(row))
    return _is_words(sheet, row) and any(unit_named(text) or mass_unit(text) for text in cells)


def _headers(sheet: Sheet, row: int, below: int | None) -> list[str]:
    """With the units below, and words above such as Cumulative, which may span merged cells."""
    parts = [sheet.texts(row)]
    if row and _is_words(sheet, row - 1) and any(above := sheet.texts(row - 1)[1:]):
        spread = [""]
        for text in above:
            spread.append(text or spread[-1])
        parts.insert(0, [text if _UNWANTED.search(header_words(text)) else "" for text in spread])
    if below is not None:
        parts.append([f"({text.strip('()[]')})" if text else "" for text in sheet.texts(below)])
    return [" ".join(filter(None, texts)) for texts in zip(*parts, strict=True)]


def storey_tables(sheet: Sheet) -> list[StoreyTable]:
    """Every table with a column of masses, heights or elevations, from the top of the sheet."""
    if len(sheet.kinds) > MAX_ROWS:
        return []
    filled = [row for row in range(len(sheet.kinds)) if sheet.kinds[row].any()]
    starts = [row for row in filled if _is_title(sheet, row) or _is_header(sheet, row)]
    tables = []
    for top, end in pairwise([*starts, len(sheet.kinds)]):
        body = [row for row in filled if top < row < end]
        units = body.pop(0) if body and _is_units(sheet, body[0]) else None
        headers = _headers(sheet, top, units)
        columns = _columns(sheet, headers, body)
        words = set(map(header_words, headers))
        if any(column.role != "name" for column in columns) and not any(map(_RESULTS.match, words)):
            by_diaphragm = "diaphragm" in words
            from_etabs = by_diaphragm or bool(words & {"ux", "master story", "similar to"})
            tables.append(StoreyTable(sheet, columns, tuple(body), by_diaphragm, from_etabs))
    return tables


def _columns(sheet: Sheet, headers: list[str], rows: list[int]) -> tuple[Column, ...]:
    columns = [
        Column(index, header, role)
        for index, header in enumerate(headers)
        if (role := _role(header)) and (role == "name" or sheet.numeric[rows, index].any())
    ]
    if columns and all(column.role != "name" for column in columns):
        worded = (sheet.kinds[rows, : columns[0].index] == Kind.TEXT).sum(axis=0) > len(rows) / 2
        if worded.any():
            columns.insert(0, Column(int(worded.argmax()), "", "name"))
    return tuple(columns)
