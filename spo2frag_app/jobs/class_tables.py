"""The tables that say what each class is assessed on, and which class a taxonomy string means."""

from dataclasses import replace
from pathlib import Path

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.first_tab import PushoverFile
from spo2frag_app.engine.typology.library import Library
from spo2frag_app.engine.typology.settings import ClassCapacity, MappingRule
from spo2frag_app.engine.units import LENGTH_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.inventory_columns import ROLES, header_of
from spo2frag_app.files.sheets.headers import (
    header_unit,
    header_words,
    number_and_unit,
    scaled_unit,
)
from spo2frag_app.files.sheets.numbers import DecimalMark, readings, typed_number
from spo2frag_app.files.sheets.sheet import Kind
from spo2frag_app.files.sheets.tables import FieldTable
from spo2frag_app.jobs.batch.table import Row, option_rows, table_by_header
from spo2frag_app.jobs.options.run import project_from

MOST_CLASSES, MOST_RULES = 500, 2000
OPEN_CASE = "first tab"  # in the column of cases
_CLASS_FIELDS = {
    "class": ROLES["class"].headers,
    "sd": r"(sd|s d|spectral displacement)( p)?( \w\w?)?",
    "file": r"(pushover |curve )?files?|pushover( curve)?",
    "case": "case",
}
# The options of `run` that bear on a capacity curve.
_PUSHOVER_OPTIONS = {
    *("file", "masses", "heights", "shape", "gamma", "equivalent mass", "mass ratio", "t1", "t2"),
    *("system", "soft storey", "curve end", "no floors", "damping", "name"),
    *("curve", "force unit", "length unit", "sheet", "range", "no repair", "decimal"),
    *("displacement columns", "shear columns"),
}


def read_classes(
    path: Path, decimal: DecimalMark | None, known: Library
) -> tuple[tuple[ClassCapacity, ...], list[Path]]:
    """Each class's capacity, and the pushover files that were read for them."""
    complaint = (
        f"{path.name} is no table of classes. It needs a column headed class, and one headed "
        "Sd (m), or three headed file, masses and heights."
    )
    table = table_by_header(path, decimal, _CLASS_FIELDS, complaint)
    if len(table.rows) > MOST_CLASSES:
        raise InputError(f"{path.name} has over {MOST_CLASSES} classes, the limit.")
    options: dict[int, Row] = {}
    if "file" in table.columns:
        apart = {column for field, column in table.columns.items() if field != "file"}
        options = dict(zip(table.rows, option_rows(table, path, {}, apart), strict=True))
    elif {"masses", "heights"} & set(map(header_words, table.sheet.texts(table.header_row))):
        raise InputError(f"{path.name} has masses or heights, and no column headed file.")
    capacities: dict[str, ClassCapacity] = {}
    for row, name in zip(table.rows, table.texts("class"), strict=True):
        try:
            own = _capacity(table, row, known.find(name).name, options.get(row))
            if own.name in capacities:
                raise InputError(f"{own.name} is given twice. Keep one row.")
        except InputError as problem:
            option = problem.option if problem.option == "--decimal" else ""
            place = "" if str(problem).startswith(path.name) else f"{path.name}, row {row + 1}: "
            raise InputError(f"{place}{problem}", option) from problem
        capacities[own.name] = replace(own, source=table.sheet.title)
    return tuple(capacities.values()), [file for row in options.values() for file in row.inputs]


def _capacity(table: FieldTable, row: int, name: str, options: Row | None) -> ClassCapacity:
    given = {
        field: text
        for field, column in table.columns.items()
        if field != "class" and (text := table.sheet.text(row, column))
    }
    if len(given) > 1:
        raise InputError(f"{name} has {' and '.join(given)}. Give it only one.")
    if "sd" in given:
        return _with_sd(table, row, name)
    if "case" in given:
        case = None if plain_words(given["case"]) == OPEN_CASE else given["case"]
        return ClassCapacity(name, "case", case=case)
    if options and "file" in given:
        return ClassCapacity(name, "file", file=_pushover(options))
    if options and {"masses", "heights"} & dict(options.cells).keys():
        raise InputError(f"{name} has masses or heights, and no file.")
    return ClassCapacity(name)


def _with_sd(table: FieldTable, row: int, name: str) -> ClassCapacity:
    sheet, column, header = table.sheet, table.columns["sd"], header_of(table, "sd")
    word = plain_words(sheet.text(row, column))
    if word in ("paper", "hazus"):
        return ClassCapacity(name, "paper" if word == "paper" else "hazus")
    typed = number_and_unit(sheet.text(row, column))
    if typed and typed[1] in LENGTH_UNITS and len(set(readings(typed[0]).values())) == 1:
        return ClassCapacity(name, "sd", typed_number(typed[0]) * LENGTH_UNITS[typed[1]])
    if sheet.kinds[row, column] != Kind.NUMBER:
        raise sheet.cell_error(row, column, "Give a number, or write paper or HAZUS.")
    unit = header_unit(header, LENGTH_UNITS) or header_unit(
        sheet.text(table.header_row + 1, column), LENGTH_UNITS
    )
    if scaled_unit(header):
        raise InputError(f"The header '{header}' scales its unit. Give Sd in m, cm, mm or in.")
    doubt = "" if unit else f"{sheet.title} states no known unit for Sd, so m was assumed."
    sd = float(sheet.values[row, column]) * LENGTH_UNITS[unit or "m"]
    return ClassCapacity(name, "sd", sd, doubt=doubt)


def _pushover(options: Row) -> PushoverFile:
    if other := dict(options.cells).keys() - _PUSHOVER_OPTIONS:
        raise InputError(f"The column '{min(other)}' has no use for a class. Remove it.")
    project = project_from(options.arguments())
    if project.pushover is None:
        raise InputError("Its project has no pushover.")
    return PushoverFile(
        project.pushover, project.building, project.drift.system, project.completion, project.fit
    )


def read_mapping(path: Path, decimal: DecimalMark | None = None) -> tuple[MappingRule, ...]:
    complaint = f"{path.name} is no mapping. It needs columns headed taxonomy and class."
    fields = {"text": "taxonomy|attributes|text", "gives": "class|gives"}
    table = table_by_header(path, decimal, fields, complaint)
    if len(table.rows) > MOST_RULES:
        raise InputError(f"{path.name} has over {MOST_RULES} rules, the limit.")
    rules: dict[str, MappingRule] = {}
    for row, text, gives in zip(table.rows, table.texts("text"), table.texts("gives"), strict=True):
        if not gives:  # as in the mapping that we export, for a row that was not classified
            continue
        rule = MappingRule(text, gives, table.sheet.title)
        if not text or rules.setdefault(text, rule) != rule:
            raise InputError(
                f"{path.name}, row {row + 1}: each taxonomy needs one class, and each class a "
                "taxonomy."
            )
    return tuple(rules.values())
