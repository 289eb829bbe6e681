"""JSON as sheets, one for each table in it, so that its curves are found as any others are."""

import json
import re
from collections.abc import Iterator
from typing import Any

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.decoding import decode
from spo2frag_app.files.sheets.sheet import Sheet, SheetBuilder

Rows = list[list[Any]]
_OPENING = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s\0]*[\[{]")  # after any byte-order mark


def json_sheets(content: bytes, name: str) -> list[Sheet]:
    """Empty where the content is no JSON."""
    if not _OPENING.match(content):
        return []
    name = name.encode("utf-8", "replace").decode()
    try:
        document = _parsed(decode(content, name))
        tables = list(_tables(document, "", []))
    except (json.JSONDecodeError, RecursionError) as error:
        if name.lower().endswith(".json"):
            raise InputError(f"{name} is damaged JSON ({error}). Export it again.") from error
        return []  # a header such as '[mm] [kN]'
    if isinstance(document, dict) and document.get("format") == "spo2frag-project":
        raise InputError(f"{name} is a project, not a pushover file. Open it as a project.")
    if not tables:
        raise InputError(f"{name} is JSON with no lists of displacement and shear in it.")
    sheets = []
    for path, rows in tables:
        builder = SheetBuilder(name, path if len(tables) > 1 else "", ".")
        builder.add_cells([["" if cell is None else cell for cell in row] for row in rows])
        sheets.append(builder.sheet())
    return sheets


def _parsed(text: str) -> Any:
    """One document, or one on each line."""
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        return [json.loads(line, parse_int=float) for line in text.splitlines() if line.strip()]


def _is_series(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and not any(map(_is_nested, value))


def _is_matrix(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(map(_is_series, value))


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _tables(value: Any, path: str, units: list[str]) -> Iterator[tuple[str, Rows]]:
    """Each table with its path. Units stated beside it or above it become its title."""
    if isinstance(value, dict):
        units = _units(value) or units
    if rows := _table(value):
        if units:  # in a column of its own, where it is no header
            rows = [[f"Units: {', '.join(units)}"], *(["", *row] for row in rows)]
        yield path, rows
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _tables(item, f"{path} {key}".strip(), units)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            label = item.get("name", number) if isinstance(item, dict) else number
            yield from _tables(item, f"{path} {label}".strip(), units)


def _units(fields: dict[str, Any]) -> list[str]:
    units: list[str] = []
    for key, value in fields.items():
        if "unit" in key.lower():
            if isinstance(value, dict):
                value = list(value.values())
            units += map(str, value if isinstance(value, list) else [value])
    return units


def _table(value: Any) -> Rows:
    if _is_matrix(value):
        is_by_column = len(value[0]) > len(value) and len({len(row) for row in value}) == 1
        return _side_by_side(value) if is_by_column else value
    if isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        if any(_is_nested(cell) for item in value for cell in item.values()):
            return []
        keys = list(dict.fromkeys(key for item in value for key in item))
        return [keys, *([item.get(key) for key in keys] for item in value)]
    if not isinstance(value, dict):
        return []
    if _is_series(value.get("columns")) and _is_matrix(value.get("data")):
        return [value["columns"], *value["data"]]  # as pandas splits a table
    return _named_series(value)


def _named_series(fields: dict[str, Any]) -> Rows:
    """Lists under their keys. A list of lists beside them holds the floors."""
    series = {}
    for key, value in fields.items():
        if isinstance(value, dict) and value and all(index.isdecimal() for index in value):
            value = list(value.values())  # as pandas writes a column
        elif isinstance(value, dict) and _is_series(value.get("values")):
            key, value = f"{key} ({value.get('unit', '')})", value["values"]
        if _is_series(value) and "unit" not in key.lower():
            series[key] = value
    length = max(map(len, series.values()), default=0)
    for key, value in fields.items():
        if series and _is_matrix(value) and length in (len(value), len(value[0])):
            floors = _side_by_side(value) if len(value) == length else value
            series |= {f"{key} floor {number}": floor for number, floor in enumerate(floors, 1)}
    # Short lists beside a curve are masses or heights.
    columns = [[key, *values] for key, values in series.items() if 2 * len(values) > length]
    has_tables = any(_is_nested(value) and _table(value) for value in fields.values())
    if len(columns) < 2 or (has_tables and set(series) <= set(fields)):
        return []
    if len({len(column) for column in columns}) > 1:
        lengths = ", ".join(f"'{column[0]}' has {len(column) - 1}" for column in columns[:6])
        raise InputError(f"The lists of a curve must be of one length, but {lengths}.")
    return _side_by_side(columns)


def _side_by_side(columns: Rows) -> Rows:
    return [list(row) for row in zip(*columns, strict=False)]
