"""A grid of cells, whatever kind of file it came from."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import chain

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.values import Array
from spo2frag_app.files.sheets.headers import number_and_unit
from spo2frag_app.files.sheets.numbers import DecimalMark, readings

MAX_CELLS = 50_000_000
LARGEST = 1e100  # a number beyond this is an overflow, and would cause more of them
NO_STORED_VALUE = "=(formula with no stored value)"


class Kind(IntEnum):
    EMPTY = 0
    TEXT = 1
    NUMBER = 2
    OVERFLOW = 3  # NaN or infinity, as a diverged analysis writes them
    AMBIGUOUS = 4  # 1,234 where nothing shows which mark is the decimal one


_NUMBER = int(Kind.NUMBER)  # an enum is slow to look up for every cell


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    name: str  # empty for a text file
    values: Array  # NaN wherever there is no number
    kinds: np.ndarray
    written: dict[int, Sequence[object]]  # rows that hold more than plain numbers
    turned: bool = False  # rows and columns are swapped, to read a table that runs across
    guess: str = ""  # a sentence, where its code page was guessed
    # Units that were typed in the cells and not in their header, by the first of those cells.
    cell_units: dict[tuple[int, int], str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file

    @property
    def label(self) -> str:
        """The name by which the user picks it."""
        return self.name or self.file

    @property
    def numeric(self) -> np.ndarray:
        return self.kinds >= Kind.NUMBER

    def transposed(self) -> "Sheet":
        return replace(
            self, values=self.values.T, kinds=self.kinds.T, turned=not self.turned, cell_units={}
        )

    def text(self, row: int, column: int) -> str:
        cells = self.written.get(column if self.turned else row, ())
        index = row if self.turned else column
        if index < len(cells) and not isinstance(cells[index], float):
            return " ".join(str(cells[index]).split())
        value = self.values[row, column]
        return "" if self.kinds[row, column] == Kind.EMPTY else f"{value:.15g}"

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(self.kinds.shape[1])]

    def column_texts(self, rows: Sequence[int], column: int) -> list[str]:
        """`text` for many rows of an upright sheet, quickly."""
        cells = (self.written.get(row, ()) for row in rows)
        return [
            " ".join(cell.split())
            if column < len(row_cells) and isinstance(cell := row_cells[column], str)
            else self.text(row, column)
            for row, row_cells in zip(rows, cells, strict=True)
        ]

    def address(self, row: int, column: int) -> str:
        row, column = (column, row) if self.turned else (row, column)
        return f"{column_letters(column)}{row + 1}"

    def column_name(self, column: int) -> str:
        return f"row {column + 1}" if self.turned else f"column {column_letters(column)}"

    def cell_error(self, row: int, column: int, remedy: str = "Correct the cell.") -> InputError:
        """Why a cell that should hold a number does not."""
        text, place = self.text(row, column), f"{self.title}, cell {self.address(row, column)}"
        if self.kinds[row, column] == Kind.AMBIGUOUS:
            return InputError(
                f"{place}: the mark in '{text}' could be a decimal mark or group thousands. "
                "Say which mark is the decimal one.",
                "--decimal",
            )
        if text == NO_STORED_VALUE:
            return InputError(
                f"{place} is a formula with no stored value. Open the workbook in a spreadsheet "
                "program and save it, so that the values are stored."
            )
        if number_and_unit(text):
            return InputError(
                f"{place} holds '{text}', and its unit is not clearly that of its column. Give "
                "every cell a unit of one kind, or put the unit in the header."
            )
        fault = f"holds '{text[:60]}', which is not a number" if text else "is empty"
        return InputError(f"{place} {fault}. {remedy}")

    def numbers(self, rows: np.ndarray, columns: Sequence[int], overflow: bool = False) -> Array:
        """Those cells, which must all be numbers; with `overflow`, NaN may end them."""
        kinds = self.kinds[rows[:, None], columns]
        sound = kinds == Kind.NUMBER
        if overflow:
            whole = np.flatnonzero(sound.all(axis=1))
            ending = np.arange(len(rows)) > whole.max(initial=-1)
            sound |= (kinds == Kind.OVERFLOW) & ending[:, None]
        if not sound.all():
            row, column = np.unravel_index(sound.argmin(), sound.shape)
            raise self.cell_error(int(rows[row]), columns[int(column)])
        return self.values[rows[:, None], columns]

    def within(self, cell_range: str) -> "Sheet":
        """The same grid, empty outside a range such as B3:D40, B3:D or 3:40."""
        corners = re.fullmatch(
            r"([A-Z]{0,3})(\d{0,9}):([A-Z]{0,3})(\d{0,9})", re.sub(r"[$\s]", "", cell_range.upper())
        )
        if not corners:
            raise InputError(f"'{cell_range}' is no range. Write it as B3:D40.", "--range")
        left, top, right, bottom = corners.groups()
        inside = np.zeros(self.kinds.shape, dtype=bool)
        inside[
            max(int(top or 1) - 1, 0) : int(bottom) if bottom else None,
            column_index(left or "A") : column_index(right) + 1 if right else None,
        ] = True
        # The headers above the range still give the roles and units.
        above = np.arange(len(inside))[:, None] < inside.any(axis=1).argmax()
        inside |= above & inside.any(axis=0) & (self.kinds == Kind.TEXT)
        written: dict[int, Sequence[object]] = {
            row: [cell if keep else "" for cell, keep in zip(cells, inside[row], strict=False)]
            for row, cells in self.written.items()
        }
        values = np.where(inside, self.values, np.nan)
        return replace(self, values=values, kinds=self.kinds * inside, written=written)


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def check_size(title: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{title} spans {rows:,} rows by {columns:,} columns, past the limit of {MAX_CELLS:,} "
            "cells. Keep only the table, and delete stray cells far from it."
        )


class SheetBuilder:
    """Takes rows in order: as blocks of plain numbers, which is quick, or cell by cell."""

    def __init__(self, file: str, name: str, decimal: DecimalMark | None) -> None:
        self.file, self.name, self.decimal = file, name, decimal
        self._blocks: list[tuple[int, Array, np.ndarray]] = []
        self._written: dict[int, Sequence[object]] = {}
        self._known: dict[str, tuple[float, Kind]] = {"": (math.nan, Kind.EMPTY)}
        self._height = self._width = 0

    def add_numbers(self, values: Array, written: Sequence[Sequence[object]] = ()) -> None:
        self._written.update(enumerate(map(tuple, written), self._height))
        finite = np.isfinite(values)
        self._add(
            np.where(finite, values, np.nan),
            np.where(finite, Kind.NUMBER, Kind.OVERFLOW).astype(np.int8),
        )

    def add_cells(self, rows: Sequence[Sequence[object]]) -> None:
        width = max(map(len, rows), default=0)
        check_size(self.file, self._height + len(rows), width)
        cells = chain.from_iterable(
            row if len(row) == width else [*row, *[""] * (width - len(row))] for row in rows
        )
        parsed = np.fromiter(chain.from_iterable(map(self._cell, cells)), float).reshape(
            len(rows), width, 2
        )
        # As tuples, which the garbage collector soon stops sweeping.
        self._written.update(enumerate(map(tuple, rows), self._height))
        self._add(parsed[..., 0].copy(), parsed[..., 1].astype(np.int8))

    def _add(self, values: Array, kinds: np.ndarray) -> None:
        self._blocks.append((self._height, values, kinds))
        self._height += len(values)
        self._width = max(self._width, values.shape[1])
        check_size(self.file, self._height, self._width)

    def _cell(self, cell: object) -> tuple[float, int]:
        if type(cell) is float or type(cell) is int:
            return cell, _NUMBER
        text = str(cell)
        if known := self._known.get(text):
            return known
        if self.decimal == "." and text[0] <= "9" and text[-1].isdigit() and "_" not in text:
            try:
                if math.isfinite(value := float(text)):
                    return value, _NUMBER
            except ValueError:
                pass
        self._known[text] = self._parsed(text)
        return self._known[text]

    def _parsed(self, text: str) -> tuple[float, Kind]:
        values = readings(text)
        if not values:
            return math.nan, Kind.TEXT if text.strip(" \t\u00a0\u200b\ufeff") else Kind.EMPTY
        value = values.get(self.decimal or ".", next(iter(values.values())))
        if math.isnan(value):
            return value, Kind.OVERFLOW
        if self.decimal is None and len(set(values.values())) > 1:
            return math.nan, Kind.AMBIGUOUS
        return value, Kind.NUMBER

    def sheet(self) -> Sheet:
        shape = (self._height, self._width)
        values, kinds = np.full(shape, np.nan), np.zeros(shape, np.int8)
        for top, block, block_kinds in self._blocks:
            place = np.s_[top : top + len(block), : block.shape[1]]
            values[place], kinds[place] = block, block_kinds
        overflowed = (values > LARGEST) | (values < -LARGEST)
        values[overflowed], kinds[overflowed] = np.nan, Kind.OVERFLOW
        return Sheet(self.file, self.name, values, kinds, self._written)
