"""A building inventory: a row for each building, or for each class."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.typology.settings import Column, Inventory
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.exposure_model import exposure_sheet, is_exposure_model
from spo2frag_app.files.inventory_columns import (
    COLUMN_OPTION,
    header_of,
    inventory_table,
    is_exposure,
)
from spo2frag_app.files.sheets.decoding import decode, read_bytes
from spo2frag_app.files.sheets.headers import header_words
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import sheets_of
from spo2frag_app.files.sheets.sheet import Kind, Sheet, column_letters
from spo2frag_app.files.sheets.tables import FieldTable
from spo2frag_app.files.sheets.workbook import OLE, ZIP

MAX_ROWS = 2_000_000
_LONGEST_CHANCE_RISE = 5  # counts that rise for more rows than this are ids
_LEAST_COUNT, _LARGEST_NUMBER = 1e-9, 1e15
XML_START = 100  # bytes, within which its first tag opens
_OWN_FIELDS = {  # the inventory's fields that hold a column just as it stands
    "id": "ids",
    "taxonomy": "taxonomies",
    "system": "systems",
    "level": "levels",
    "storeys": "storeys",
    "year": "years",
    "count": "counts",
    "occupancy": "occupancies",
    "value": "values",
}
_UNCOUNTED = "No column counts the buildings, so each row was taken as one."
_GEM_OCCUPANCY = re.compile(r"/(RES|COM|IND)(?![A-Z0-9])")
_GEM_COSTS = ("cost structural", "cost nonstructural")  # of the whole row


def read_inventory(
    path: Path, decimal: DecimalMark | None = None, chosen: Mapping[str, str] | None = None
) -> Inventory:
    """`chosen` gives roles their headers, where the headers do not speak for themselves."""
    chosen = chosen or {}
    table = inventory_table(inventory_sheets(path, decimal), chosen)
    if len(table.rows) > MAX_ROWS:
        raise InputError(
            f"{path.name} has over {MAX_ROWS:,} rows, the limit. Give a count for each class."
        )
    notes = [] if "count" in chosen else _settle_count_or_id(table)
    routine = [] if chosen.get("value") or chosen.get("row-value") else _settle_costs(table)
    classes, systems = _classes_and_systems(table, "class" in chosen)
    taxonomies, levels = (
        tuple(table.texts(role)) if role in table.columns else () for role in ("taxonomy", "level")
    )
    counts = table.values("count") if "count" in table.columns else np.ones(len(table.rows))
    counts = np.where((counts >= 0) & (counts <= _LARGEST_NUMBER), counts, np.nan)
    coordinates, misplaced = _coordinates(table)
    return Inventory(
        table.sheet.title,
        np.array(table.rows) + 1.0,
        tuple(table.texts("id")),
        tuple(classes),
        tuple(systems),
        _occupancies(table),
        table.values("storeys"),
        table.values("year"),
        counts,
        _building_values(table, counts),
        tuple(_faults(table, classes)),
        (*notes, *misplaced),
        (*routine, *filter(None, [table.sheet.guess])),
        taxonomies,
        levels,
        coordinates,
        _columns(table, keep_coordinates=bool(misplaced)),
        is_exposure(table),
    )


def inventory_sheets(path: Path, decimal: DecimalMark | None) -> list[Sheet]:
    content = read_bytes(path)
    if b"<" in content[:XML_START] and not content.startswith((ZIP, OLE)):
        text = decode(content, path.name)
        if is_exposure_model(text):
            return [exposure_sheet(text, path.name)]
    return sheets_of(content, path.name, decimal)


def _columns(table: FieldTable, keep_coordinates: bool) -> tuple[Column, ...]:
    """Every column that has a header, so that results can be grouped by it."""
    roles = {column: role for role, column in table.columns.items()}
    columns: dict[str, Column] = {}
    for column, text in enumerate(table.sheet.texts(table.header_row)):
        role = roles.get(column, "")
        is_place = role in ("longitude", "latitude") and {"longitude", "latitude"} <= {
            *table.columns
        }
        if not text or (is_place and not keep_coordinates):
            continue
        header = f"{text} ({column_letters(column)})" if text in columns else text
        if role in _OWN_FIELDS:
            columns[header] = Column(header, _OWN_FIELDS[role])
        else:
            texts = tuple(table.sheet.column_texts(table.rows, column))
            columns[header] = Column(header, texts=texts)
    return tuple(columns.values())


def _settle_costs(table: FieldTable) -> list[str]:
    """GEM's total includes the contents, which HAZUS's repair ratios do not apply to."""
    if "taxonomy" not in table.columns or table.columns.keys() & {"row-value", "value"}:
        return []
    headers = table.sheet.texts(table.header_row)
    words = [re.sub(r" (usd|eur)$", "", header_words(header)) for header in headers]
    if set(_GEM_COSTS) <= set(words):
        table.columns.update({cost: words.index(cost) for cost in _GEM_COSTS})
        parts = " plus ".join(header_of(table, cost) for cost in _GEM_COSTS)
        return [f"The value of a row's buildings, all together, is {parts}. Contents are left out."]
    if any(re.search("structural|cost|value", each) for each in words):
        return [
            "No repair cost is given: OpenQuake's costs may be of a row, of a building or of a "
            "unit of area, and may be of the structure alone. Choose the column that has the "
            "value of one building, or of the whole row."
        ]
    return []


def _building_values(table: FieldTable, counts: Array) -> Array:
    """The value of one building, which may be given for all those of a row."""
    parts = [table.values(role) for role in ("row-value", *_GEM_COSTS) if role in table.columns]
    values = table.values("value")
    if parts and "value" in table.columns:
        raise InputError(
            f"{table.sheet.title} has a value for one building, and one for the row. Keep one.",
            COLUMN_OPTION,
        )
    if parts:
        values = np.sum(parts, axis=0) / np.where(counts > _LEAST_COUNT, counts, np.inf)
    return np.where(values <= _LARGEST_NUMBER, values, np.nan)


def _coordinates(table: FieldTable) -> tuple[Array, list[str]]:
    """In degrees, with NaN for a row that has none; and what is to be said of such rows."""
    if not {"longitude", "latitude"} <= table.columns.keys():
        return np.empty(0), []
    for role in ("longitude", "latitude"):
        _check_marks(table, role)
    points = np.column_stack([table.values("longitude"), table.values("latitude")])
    lost = ~(np.abs(points) <= (180, 90)).all(axis=1)
    if not lost.any():
        return points, []
    points[lost] = np.nan
    return points, [
        f"{lost.sum():,} rows, from row {table.rows[int(lost.argmax())] + 1}, have no longitude "
        "and latitude in decimal degrees. They are in the totals, but not on the map."
    ]


def _check_marks(table: FieldTable, role: str) -> None:
    column = table.columns[role]
    doubtful = table.sheet.kinds[table.rows, column] == Kind.AMBIGUOUS
    if doubtful.any():
        raise table.sheet.cell_error(table.rows[int(doubtful.argmax())], column)


def _settle_count_or_id(table: FieldTable) -> list[str]:
    """N, Number and the like may as well number the rows. The note says how it was taken."""
    header = header_of(table, "count")
    of_exposure = "taxonomy" in table.columns and "class" not in table.columns
    if not header and (likely := _possible_counts(table)):
        return [f"{_UNCOUNTED} If {first_few(likely, 3)} does, choose it as the count."]
    if of_exposure:  # OpenQuake's 'number' is always a count
        return [] if header else [_UNCOUNTED]
    if not re.fullmatch(r"n|number|numero", header_words(header)):
        return []
    meaning = "how many buildings each row has"
    steps = np.diff(table.values("count"))
    if (
        steps.size
        and (steps > 0).all()
        and (steps.size > _LONGEST_CHANCE_RISE or (steps == 1).all())
    ):
        table.columns.setdefault("id", table.columns.pop("count"))
        meaning = "an id, with one building to a row"
    return [f"The inventory's column '{header}' was taken as {meaning}."]


def _possible_counts(table: FieldTable) -> list[str]:
    """Columns with no role that hold whole numbers, and do not just number the rows."""
    headers = []
    for column, text in enumerate(table.sheet.texts(table.header_row)):
        values = table.sheet.values[table.rows, column]
        whole = ((values >= 0) & (values == np.round(values))).all() and values.max() > 1
        numbers_rows = len(values) > 1 and (np.diff(values) == 1).all()
        if column not in table.columns.values() and whole and not numbers_rows:
            headers.append(f"'{text}'")
    return headers


def _occupancies(table: FieldTable) -> tuple[str, ...]:
    """From their column, or else from the taxonomy strings."""
    if "occupancy" in table.columns or "taxonomy" not in table.columns:
        return tuple(table.texts("occupancy"))
    found = map(_GEM_OCCUPANCY.search, table.texts("taxonomy"))
    return tuple(each[1] if each else "" for each in found)


def _classes_and_systems(table: FieldTable, chosen: bool) -> tuple[list[str], list[str]]:
    texts = table.texts("class")
    if chosen or "system" in table.columns or not {"storeys", "year"} <= table.columns.keys():
        return texts, table.texts("system")
    # With storeys and year beside it, a 'type' may be a structural system.
    return [
        text if ":" in text or (text.upper()[:3] == "RCF" and len(text) == 5) else ""
        for text in texts
    ], texts


def _faults(table: FieldTable, classes: list[str]) -> list[str]:
    """For each row, the cell that keeps it from being assessed, if any."""
    sheet, faults = table.sheet, [""] * len(table.rows)
    named = [any(cells) for cells in zip(classes, table.texts("taxonomy"), strict=True)]
    for field in (*_GEM_COSTS, "row-value", "value", "count", "year", "storeys"):
        if field not in table.columns:
            continue
        column = table.columns[field]
        kinds = sheet.kinds[table.rows, column]
        _check_marks(table, field)
        unread = (kinds != Kind.NUMBER) & ((kinds != Kind.EMPTY) | (field == "count"))
        values = table.values(field)
        for index in np.flatnonzero(unread | (values < 0) | (values > _LARGEST_NUMBER)).tolist():
            if field not in ("year", "storeys") or not named[index]:
                row = table.rows[index]
                text = sheet.text(row, column)
                faults[index] = (
                    f"Cell {sheet.address(row, column)} "
                    f"{f'holds {text!r}' if text else 'is empty'}, which is no "
                    f"{field.replace('storeys', 'number of storeys')}."
                )
    return faults
