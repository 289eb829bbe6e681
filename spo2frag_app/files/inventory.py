"""A building inventory: a row for each building, or for each class."""

import re
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.typology.settings import Inventory
from spo2frag_app.files.sheets.headers import header_words
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import no_table_error, read_sheets
from spo2frag_app.files.sheets.sheet import Kind
from spo2frag_app.files.sheets.tables import field_table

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
}  # fmt: skip


def read_inventory(path: Path, decimal: DecimalMark | None = None) -> Inventory:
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
    notes = []
    if "count" in table.columns:
        header = table.sheet.text(table.header_row, table.columns["count"])
        steps = np.diff(table.values("count"))
        # N, Number and the like may as well number the rows.
        if re.fullmatch(r"n|number|numero", header_words(header)):
            if steps.size and (steps > 0).all() and (steps.size > 5 or (steps == 1).all()):
                table.columns.setdefault("id", table.columns.pop("count"))
            meaning = (
                "how many buildings each row has"
                if "count" in table.columns
                else "an id, with one building to a row"
            )
            notes.append(f"The inventory's column '{header}' was taken as {meaning}.")
    sheet, faults = table.sheet, [""] * len(table.rows)
    classes, systems = table.texts("class"), table.texts("system")
    if "system" not in table.columns and {"storeys", "year"} <= table.columns.keys():
        # With storeys and year beside it, a 'type' may be a structural system.
        systems = classes
        classes = [
            text if ":" in text or (text.upper()[:3] == "RCF" and len(text) == 5) else ""
            for text in systems
        ]
    for field in ("value", "count", "year", "storeys"):
        if field not in table.columns:
            continue
        column = table.columns[field]
        kinds = sheet.kinds[table.rows, column]
        if (kinds == Kind.AMBIGUOUS).any():
            raise sheet.cell_error(table.rows[int((kinds == Kind.AMBIGUOUS).argmax())], column)
        unread = (kinds != Kind.NUMBER) & ((kinds != Kind.EMPTY) | (field == "count"))
        values = table.values(field)
        for index in np.flatnonzero(unread | (values < 0) | (values > 1e15)).tolist():
            if field in ("value", "count") or not classes[index]:
                row = table.rows[index]
                text = sheet.text(row, column)
                faults[index] = (
                    f"Cell {sheet.address(row, column)} "
                    f"{f'holds {text!r}' if text else 'is empty'}, which is no "
                    f"{field.replace('storeys', 'number of storeys')}."
                )
    counts = table.values("count") if "count" in table.columns else np.ones(len(table.rows))
    unused = [
        text
        for column, text in enumerate(sheet.texts(table.header_row))
        if text and column not in table.columns.values()
    ]
    if len(table.rows) > 2_000_000:
        raise InputError(
            f"{path.name} has over 2,000,000 rows, the limit. Give a count for each class."
        )
    return Inventory(
        sheet.title,
        np.array(table.rows) + 1.0,
        tuple(table.texts("id")),
        tuple(classes),
        tuple(systems),
        tuple(table.texts("occupancy")),
        table.values("storeys"),
        table.values("year"),
        np.where((counts >= 0) & (counts <= 1e15), counts, np.nan),
        np.where(table.values("value") <= 1e15, table.values("value"), np.nan),
        tuple(faults),
        (
            *notes,
            *[f"These columns of the inventory were not used: {', '.join(unused[:12])}."]
            * bool(unused),
        ),
    )
