"""Units typed inside cells, as in '12.5 kN'."""

from dataclasses import replace

import numpy as np

from spo2frag_app.engine.units import ACCELERATION_UNITS, FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.files.sheets.extent import headers_above
from spo2frag_app.files.sheets.headers import header_unit, number_and_unit, scaled_unit
from spo2frag_app.files.sheets.numbers import DecimalMark, marks_in, readings
from spo2frag_app.files.sheets.sheet import LARGEST, Kind, Sheet

FEWEST_CELLS = 3  # fewer are a remark beside the table, such as a height
TEXTS_SAMPLED = 200  # of a column, so that a long one of names costs nothing
_SIZES = (FORCE_UNITS, LENGTH_UNITS, ACCELERATION_UNITS, {"s": 1.0})
_EVERY_UNIT = {name for sizes in _SIZES for name in sizes} - {"s", "tonf"}  # S and T name things


def with_cell_units(sheet: Sheet, decimal: DecimalMark | None) -> Sheet:
    """Those cells as numbers, in their header's unit or else in that of the first of them.

    They stay text, and so are refused, where the unit of any number among them is in doubt.
    """
    worded = np.flatnonzero((sheet.kinds == Kind.TEXT).any(axis=0)).tolist()
    typed = {column: cells for column in worded if (cells := _typed_cells(sheet, column))}
    if not typed:
        return sheet
    marks = marks_in(number for cells in typed.values() for number, _ in cells.values())
    if decimal is None and len(marks) == 1:
        decimal = marks.pop()
    values, kinds, units = sheet.values.copy(), sheet.kinds.copy(), {}
    for column, cells in typed.items():
        unit = ""
        for rows in _runs(sheet, column, cells):
            own = [cells[row] for row in rows if row in cells]
            sizes = next((s for s in _SIZES if all(name in s for _, name in own)), {})
            headers = [text for _, text in headers_above(sheet, rows[0], column)[:2]]
            stated = next(filter(None, (header_unit(text, sizes) for text in headers)), None)
            bare = np.count_nonzero(np.nan_to_num(sheet.values[rows, column]))
            plain = not bare or (bare < len(own) and len({name for _, name in own}) == 1)
            other_kind = any(header_unit(text, _EVERY_UNIT) for text in headers[:1])
            if not sizes or any(map(scaled_unit, headers)):
                continue
            if not stated and (other_kind or not plain):
                continue
            # A table that goes on after a line of words keeps its unit.
            unit = stated or (unit if unit in sizes and not bare else own[0][1])
            if not stated:
                units[rows[0], column] = unit
            for row in cells.keys() & rows:
                number, name = cells[row]
                value, kinds[row, column] = _reading(number, decimal)
                values[row, column] = value * (sizes[name] / sizes[unit])
    return replace(sheet, values=values, kinds=kinds, cell_units=units)


def _typed_cells(sheet: Sheet, column: int) -> dict[int, tuple[str, str]]:
    rows = np.flatnonzero(sheet.kinds[:, column] == Kind.TEXT).tolist()
    if not any(number_and_unit(sheet.text(row, column)) for row in rows[:TEXTS_SAMPLED]):
        return {}
    return {row: found for row in rows if (found := number_and_unit(sheet.text(row, column)))}


def _runs(sheet: Sheet, column: int, cells: dict[int, tuple[str, str]]) -> list[list[int]]:
    """The rows of numbers between one text and the next, where some have a unit."""
    runs: list[list[int]] = [[]]
    for row in np.flatnonzero(sheet.kinds[:, column]).tolist():
        if row in cells or sheet.kinds[row, column] != Kind.TEXT:
            runs[-1].append(row)
        else:
            runs.append([])
    return [rows for rows in runs if len(rows) >= FEWEST_CELLS and cells.keys() & rows]


def _reading(number: str, decimal: DecimalMark | None) -> tuple[float, Kind]:
    values = readings(number)
    value = values.get(decimal or ".", next(iter(values.values())))
    if not abs(value) < LARGEST:
        return np.nan, Kind.OVERFLOW
    if decimal is None and len(set(values.values())) > 1:
        return np.nan, Kind.AMBIGUOUS
    return value, Kind.NUMBER
