"""A file of stripes, capacities, IDA curves or a cloud, as a table with a role for each column."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.own.table import Column, OwnResults
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.own_results.grid import Grid, find_grid, place_of
from spo2frag_app.files.own_results.roles import LEAST_WIDE, described, settled
from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark, marks_in, typed_number
from spo2frag_app.files.sheets.opening import no_table_error, read_sheets
from spo2frag_app.files.sheets.sheet import Kind, Sheet

MOST_NUMBERS = 200_000
MOST_ROWS = 20_000
MOST_ACROSS = 12  # quantities in a table that runs from left to right
_LEVEL = re.compile(r"((?:sa|pga|im)(?:\(.*\))?[ =_]*)?(\d*[.,]?\d+) ?(g?)", re.I)


class WhichSheetError(InputError):
    def __init__(self, file: str, names: list[str]) -> None:
        super().__init__(
            f"{file} has results on several sheets: {first_few(names)}. Choose one, or put them "
            "in one table.",
            "--sheet",
        )
        self.names = names


def read_own_results(
    path: Path, decimal: DecimalMark | None = None, sheet_name: str | None = None
) -> OwnResults:
    sheets = read_sheets(path, decimal)
    if sheet_name is not None:
        names = first_few([sheet.label for sheet in sheets])
        if not (sheets := [sheet for sheet in sheets if sheet.label == sheet_name]):
            raise InputError(f"There is no sheet '{sheet_name}', only {names}.", "--sheet")
    tables = {sheet.label: table for sheet in sheets if (table := _either_way(sheet))}
    tables = {name: table for name, table in tables.items() if _is_understood(table)} or tables
    if not tables:
        raise no_table_error(
            sheets,
            f"{sheets[0].file} has no table of numbers. It should hold stripes, capacities, IDA "
            "curves or a cloud.",
        )
    if len(tables) > 1:
        raise WhichSheetError(sheets[0].file, list(tables))
    return next(iter(tables.values()))


def _is_understood(table: OwnResults) -> bool:
    return bool(table.having("intensity", "capacity"))


def _either_way(sheet: Sheet) -> OwnResults | None:
    rows, columns = (int(sheet.numeric.any(axis=axis).sum()) for axis in (1, 0))
    if max(rows, columns) > MOST_ROWS or rows * columns > MOST_NUMBERS:
        raise InputError(
            f"{sheet.title} is past the limit for results: {MOST_ROWS:,} rows, or {MOST_NUMBERS:,} "
            "numbers. Keep only the peak demand of each analysis."
        )
    upright = _table(sheet)
    if upright and _is_understood(upright) and rows > 1:
        return upright
    turned = _table(sheet.transposed()) if rows <= MOST_ACROSS else None
    return turned if turned and _is_understood(turned) else upright


def _table(sheet: Sheet) -> OwnResults | None:
    if (grid := find_grid(sheet)) is None:
        return None
    if (by_level := _with_levels_across(grid)) and by_level.having("demand"):
        return by_level
    columns = [
        described(_column(grid, column, header), grid.preamble)
        for column, header in zip(grid.columns, grid.headers, strict=True)
    ]
    places = tuple(place_of(sheet, row) for row in grid.rows)
    return OwnResults(sheet.title, places, tuple(settled(columns, grid.preamble)), grid.notes)


def _column(grid: Grid, column: int, header: str) -> Column:
    sheet, rows = grid.sheet, grid.rows
    kinds, values = sheet.kinds[rows, column], sheet.values[rows, column]
    if (kinds == Kind.AMBIGUOUS).any():
        raise sheet.cell_error(rows[int((kinds == Kind.AMBIGUOUS).argmax())], column)
    texts = [""] * len(rows)
    for index in np.flatnonzero(kinds != Kind.NUMBER).tolist():
        texts[index] = sheet.text(rows[index], column)
        if kinds[index] == Kind.OVERFLOW:
            texts[index] = "NaN"
        elif texts[index].startswith((">", "≥")):
            values[index] = typed_number(texts[index].strip(">≥= g"))
    name = header or sheet.column_name(column)
    if with_units := _with_unit_in_cells(name, texts):
        return with_units
    # A cell such as 1.5% is already a ratio, whatever its header says.
    signed = any(sheet.text(row, column).endswith("%") for row in rows[:3])
    return Column(name, values, tuple(texts), unit="ratio" if signed else "")


def _with_unit_in_cells(name: str, texts: list[str]) -> Column | None:
    """Where every cell is like 0.25 g."""
    parts = [re.fullmatch(r"([\d.,]+) ?([a-z/2²]+)", text) for text in texts]
    units = {unit_named(part[2]) if part else None for part in parts}
    if len(units) > 1 or (unit := units.pop()) is None:
        return None
    numbers = [part[1] for part in parts if part]
    if len(marks_in(numbers)) != 1:
        return None
    return Column(name, np.array([*map(typed_number, numbers)]), ("",) * len(texts), unit=unit)


def _with_levels_across(grid: Grid) -> OwnResults | None:
    """A row for each record, under headers that are intensities, such as 0.2g or Sa=0.4."""
    sheet = grid.sheet
    corner = sheet.text(grid.rows[0], grid.columns[0])
    if not any(grid.headers) and re.fullmatch(r"\D+|.*\(.*\)", corner):  # a header of numbers
        headers = [sheet.text(grid.rows[0], column) for column in grid.columns]
        grid = replace(grid, rows=grid.rows[1:], headers=headers)
    found = [_LEVEL.fullmatch(header) for header in grid.headers[1:]]
    matches = [match for match in found if match]
    levels = np.array([typed_number(match[2]) for match in matches])
    if len(levels) < max(len(found), LEAST_WIDE) or (np.diff(levels) <= 0).any() or not grid.rows:
        return None
    if not matches[0][3] and (np.diff(levels) == 1).all():  # the records' numbers
        return None
    header = f"{(matches[0][1] or 'IM').strip(' =_')} {matches[0][3]}".strip()
    setting = f"{grid.preamble} {grid.headers[0]}"
    columns = [described(Column(header, levels, ("",) * len(levels)), setting)]
    across = Grid(sheet.transposed(), grid.columns[1:], grid.rows, [], "", ())
    for row in grid.rows:
        name = f"record {sheet.text(row, grid.columns[0])} ({place_of(sheet, row)})"
        columns.append(_column(across, row, name))
    places = tuple(map(sheet.column_name, grid.columns[1:]))
    return OwnResults(sheet.title, places, tuple(settled(columns, setting)), grid.notes)
