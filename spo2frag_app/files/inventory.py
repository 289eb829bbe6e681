"""A building inventory: a row for each building, or for each class."""

import re
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.typology.settings import UNUSED_COLUMNS, Inventory
from spo2frag_app.files.sheets.headers import header_words
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import no_table_error, read_sheets
from spo2frag_app.files.sheets.sheet import Kind
from spo2frag_app.files.sheets.tables import FieldTable, field_table

MAX_ROWS = 2_000_000
_LONGEST_CHANCE_RISE = 5  # counts that rise for more rows than this are ids
_LARGEST_NUMBER = 1e15
_COUNT_OF = r"((number|no|n|nb|num|numero|nombre)( of| de| di| d)? )?"
_FIELDS = {
    "class": r"(building |hazus )?(class[e]?|clase|typolog(y|ie)|tipologia|type|tipo)",
    "system": (
        r"(structural )?(system[e]?|sistema|structure|struttura|estru[c]?tura)( type| structural|"
        r" estru[c]?tural| strutturale)?"
    ),
    "storeys": (
        rf"{_COUNT_OF}(stor(eys?|ies|y)|floors|levels|piani|etages|niveaux|pisos|plantas|andares)"
    ),
    "year": r"((construction|building) )?(year|anno|annee|ano)( built| (of|de|di) [a-z]+)?|built",
    "count": (
        r"(building )?count|number|numero|n|nb|total|effectif|quantity|qty|quantita|nombre|"
        rf"cantidad|quantidade|{_COUNT_OF}(buildings|bldgs|edifici|batiments|edificios)"
    ),
    "occupancy": r"occupancy( class)?|use|uso|usage|occupation|ocupacion|ocupacao",
    "value": (
        r"(replacement |building )?(value|cost|valore|valeur|valor)( per building| each| usd|"
        r" eur)?"
    ),
    "id": r"(building )?(id|name|no)|building|nome|nom|ref|address",
}


def read_inventory(path: Path, decimal: DecimalMark | None = None) -> Inventory:
    table = _inventory_table(path, decimal)
    notes = _settle_count_or_id(table)
    classes, systems = _classes_and_systems(table)
    faults = _faults(table, classes)
    counts = table.values("count") if "count" in table.columns else np.ones(len(table.rows))
    values = table.values("value")
    if unused := [
        text
        for column, text in enumerate(table.sheet.texts(table.header_row))
        if text and column not in table.columns.values()
    ]:
        notes.append(f"{UNUSED_COLUMNS}: {', '.join(unused[:12])}.")
    return Inventory(
        table.sheet.title,
        np.array(table.rows) + 1.0,
        tuple(table.texts("id")),
        tuple(classes),
        tuple(systems),
        tuple(table.texts("occupancy")),
        table.values("storeys"),
        table.values("year"),
        np.where((counts >= 0) & (counts <= _LARGEST_NUMBER), counts, np.nan),
        np.where(values <= _LARGEST_NUMBER, values, np.nan),
        tuple(faults),
        tuple(notes),
    )


def _inventory_table(path: Path, decimal: DecimalMark | None) -> FieldTable:
    sheets = read_sheets(path, decimal)
    table = field_table(
        sheets,
        _FIELDS,
        lambda found: (
            {"system", "storeys", "year"} <= found or ("class" in found and len(found) > 1)
        ),
    )
    table = table or field_table(sheets, _FIELDS, lambda found: "class" in found)
    if table is None or not table.rows:
        raise no_table_error(
            sheets,
            f"{path.name} has no inventory. It needs a column headed class, or three headed "
            "system, storeys and year, with rows below. Start from the template.",
        )
    if len(table.rows) > MAX_ROWS:
        raise InputError(
            f"{path.name} has over {MAX_ROWS:,} rows, the limit. Give a count for each class."
        )
    return table


def _settle_count_or_id(table: FieldTable) -> list[str]:
    """N, Number and the like may as well number the rows. The note says how it was taken."""
    if "count" not in table.columns:
        return []
    header = table.sheet.text(table.header_row, table.columns["count"])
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


def _classes_and_systems(table: FieldTable) -> tuple[list[str], list[str]]:
    texts = table.texts("class")
    if "system" in table.columns or not {"storeys", "year"} <= table.columns.keys():
        return texts, table.texts("system")
    # With storeys and year beside it, a 'type' may be a structural system.
    return [
        text if ":" in text or (text.upper()[:3] == "RCF" and len(text) == 5) else ""
        for text in texts
    ], texts


def _faults(table: FieldTable, classes: list[str]) -> list[str]:
    """For each row, the cell that keeps it from being assessed, if any."""
    sheet, faults = table.sheet, [""] * len(table.rows)
    for field in ("value", "count", "year", "storeys"):
        if field not in table.columns:
            continue
        column = table.columns[field]
        kinds = sheet.kinds[table.rows, column]
        if (kinds == Kind.AMBIGUOUS).any():
            raise sheet.cell_error(table.rows[int((kinds == Kind.AMBIGUOUS).argmax())], column)
        unread = (kinds != Kind.NUMBER) & ((kinds != Kind.EMPTY) | (field == "count"))
        values = table.values(field)
        for index in np.flatnonzero(unread | (values < 0) | (values > _LARGEST_NUMBER)).tolist():
            if field in ("value", "count") or not classes[index]:
                row = table.rows[index]
                text = sheet.text(row, column)
                faults[index] = (
                    f"Cell {sheet.address(row, column)} "
                    f"{f'holds {text!r}' if text else 'is empty'}, which is no "
                    f"{field.replace('storeys', 'number of storeys')}."
                )
    return faults
