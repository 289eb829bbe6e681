"""Which column of an inventory holds what: by its header, or as the user chose."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.typology.taxonomy import design_level
from spo2frag_app.files.sheets.headers import header_words
from spo2frag_app.files.sheets.opening import no_table_error
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import HEADER_SEARCH_ROWS, FieldTable, field_table

COLUMN_OPTION = "--column"
_COUNT_OF = r"((number|no|n|nb|num|numero|nombre)( of| de| di| d)? ?)?"
_GEM_STRING = re.compile(r"[A-Z][A-Z0-9+]*/(L[A-Z0-9]{2,}|H[A-Z]*:)")
_SIMCENTER_HEADERS = re.compile(r"structur(e|al)type,(numberofstories)?")
SAMPLED_ROWS = 20


@dataclass(frozen=True)
class Role:
    label: str
    headers: str  # a pattern of plain words


ROLES = {
    "class": Role(
        "Class", r"(building |hazus )?(class[e]?|clase|typolog(y|ie)|tipologia|type|tipo)"
    ),
    "taxonomy": Role(
        "Taxonomy string", r"(gem |building )?(taxonomy|taxonomia|tassonomia)( string)?"
    ),
    "system": Role(
        "Structural system",
        r"(structural )?(system[e]?|sistema|structure|struttura|estru[c]?tura)( type| structural|"
        r" estru[c]?tural| strutturale)?|structural type",
    ),
    "storeys": Role(
        "Storeys",
        rf"{_COUNT_OF}(stor(eys?|ies|y)|floors|levels|piani|etages|niveaux|pisos|plantas|andares)",
    ),
    "year": Role(
        "Year built",
        r"((construction|building) )?(year|anno|annee|ano)( built| (of|de|di) [a-z]+)?|built",
    ),
    "level": Role("Design level", r"(seismic )?(design|code) level"),
    "count": Role(
        "Buildings in the row",
        r"(building )?count|(value )?number|numero|n|nb|total|effectif|quantity|qty|quantita|"
        rf"nombre|cantidad|quantidade|{_COUNT_OF}(buildings|bldgs|edifici|batiments|edificios)",
    ),
    "occupancy": Role(
        "Occupancy", r"occupancy( class)?|use|uso|usage|occupation|ocupacion|ocupacao"
    ),
    "value": Role(
        "Value of one building",
        r"(replacement |building )?(value|cost|valore|valeur|valor)( per building| each| usd|"
        r" eur)?",
    ),
    "row-value": Role("Value of the whole row", r"bldg repl cost( usd| eur)?"),
    "longitude": Role("Longitude", r"lon|long|lng|longitude|longitudine|longitud"),
    "latitude": Role("Latitude", r"lat|latitude|latitudine|latitud"),
    "id": Role("Id", r"(building |asset )?(id|name|no)|building|nome|nom|ref|address"),
}


@dataclass(frozen=True)
class Offer:
    """A table's headers for the user to choose among, and those that seem to fill a role."""

    headers: tuple[str, ...]
    likely: Mapping[str, str]


def names_classes(roles: set[str]) -> bool:
    """Whether columns in these roles are enough to find a row's class."""
    if roles & {"class", "taxonomy"}:
        return True
    return "system" in roles and ("level" in roles or {"storeys", "year"} <= roles)


def inventory_table(sheets: list[Sheet], chosen: Mapping[str, str]) -> FieldTable:
    """`chosen` gives a role its header, or no text for no column. The rest go by their headers."""
    if unknown := chosen.keys() - ROLES.keys():
        raise InputError(f"'{unknown.pop()}' is none of {', '.join(ROLES)}.", COLUMN_OPTION)
    wanted = {role: re.escape(header_words(text)) for role, text in chosen.items() if text}
    patterns = wanted | {name: role.headers for name, role in ROLES.items() if name not in chosen}

    def enough(found: set[str]) -> bool:
        return wanted.keys() <= found and names_classes(found)

    # A title that reads 'Typology' is a header only where there is no fuller row.
    table = field_table(sheets, patterns, lambda found: enough(found) and len(found) > 1)
    table = table or field_table(sheets, patterns, enough)
    if table is None or not table.rows:
        given = f" with the columns {', '.join(chosen[role] for role in wanted)}" if wanted else ""
        raise no_table_error(
            sheets,
            f"{sheets[0].file} has no inventory{given}. It needs a column headed class or "
            "taxonomy, or three headed system, storeys and year, with rows below. Choose its "
            "columns, or start from the template.",
            COLUMN_OPTION,
        )
    headers = table.sheet.texts(table.header_row)
    for role in wanted:  # 'Cost (USD)' and 'Cost (EUR)' have the same words
        if chosen[role] in headers:
            table.columns[role] = headers.index(chosen[role])
    _settle_exposure(table, set(chosen))
    return table


def header_of(table: FieldTable, role: str) -> str:
    return table.sheet.text(table.header_row, table.columns[role]) if role in table.columns else ""


def is_exposure(table: FieldTable) -> bool:
    """Whether it is GEM's, OpenQuake's or SimCenter's."""
    headers = ",".join(header_words(header_of(table, role)) for role in ("system", "storeys"))
    return "taxonomy" in table.columns or bool(
        _SIMCENTER_HEADERS.fullmatch(headers.replace(" ", ""))
    )


def _settle_exposure(table: FieldTable, chosen: set[str]) -> None:
    """Some headers mean something else in an exposure table."""
    columns = table.columns
    if {"system", "storeys", "year"} <= columns.keys():  # enough, so the rest may be the user's own
        if "taxonomy" not in chosen:
            columns.pop("taxonomy", None)
        if "level" not in chosen and not any(
            map(design_level, table.texts("level")[:SAMPLED_ROWS])
        ):
            columns.pop("level", None)
    for role in ("class", "system"):
        if role in columns and "taxonomy" not in columns:
            texts = table.sheet.column_texts(table.rows[:SAMPLED_ROWS], columns[role])
            if sum(bool(_GEM_STRING.match(text)) for text in texts) > len(texts) / 2:
                columns["taxonomy"] = columns.pop(role)
    words = header_words(header_of(table, "class"))
    if is_exposure(table) and "class" not in chosen and words.endswith("type"):
        del columns["class"]  # SimCenter's says 'Building'
    if "taxonomy" in columns and "class" not in columns and "value" not in chosen:
        columns.pop("value", None)  # it may be of the row, of a building or of a square metre


def offer_of(sheets: list[Sheet]) -> Offer:
    """The headers of the inventory, or else of the first row that has the most words."""
    try:
        table = inventory_table(sheets, {})
    except InputError:
        sheet = max(sheets, key=lambda sheet: sheet.kinds.size)
        row = int((sheet.kinds[:HEADER_SEARCH_ROWS] == Kind.TEXT).sum(axis=1).argmax())
        if (sheet.kinds[row] != Kind.TEXT).all():
            raise
        headers = tuple(filter(None, sheet.texts(row)))
        likely = {
            name: header
            for header in reversed(headers)
            for name, role in ROLES.items()
            if re.fullmatch(role.headers, header_words(header))
        }
        return Offer(headers, likely)
    headers = tuple(filter(None, table.sheet.texts(table.header_row)))
    return Offer(headers, {role: header_of(table, role) for role in table.columns})
