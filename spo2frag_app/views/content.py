"""Tables and sections as plain data. The window, workbook and report all show these."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.units import Dimension, UnitSystem, number_text
from spo2frag_app.engine.values import Array
from spo2frag_app.views.figure import Figure

Cell: TypeAlias = str | float | None
Value: TypeAlias = tuple[str, Cell, Dimension]
T = TypeVar("T")

# Significant digits: of a column's smallest number, at most of its largest, and of a lone one.
LEAST_DIGITS, MOST_DIGITS, LONE_DIGITS = 3, 5, 4
PROBABILITY_DECIMALS = 2  # of a percentage
GROUPED_FROM = 10_000  # a column's largest number; 2475 years needs no separator
PLAIN_RANGE = (1e-3, 1e12)  # a column whose largest number is outside it takes exponents
_RATE = re.compile(r"\brates?\b|\(1/y", re.I)
_NO_PROBABILITY = re.compile(r"drift|loss|cost|damping", re.I)


@dataclass(frozen=True)
class NumberStyle:
    """How numbers are shown, in the window, the text output, reports and workbooks."""

    decimals: int
    scientific: bool = False
    grouped: bool = False

    @classmethod
    def of(cls, header: str, cells: Iterable[Cell], digits: int = LEAST_DIGITS) -> "NumberStyle":
        """The one style of a column, from its header and its values."""
        sizes = [abs(c) for c in cells if c and not isinstance(c, str) and math.isfinite(c)]
        if not sizes:
            return cls(0)
        largest, percent = max(sizes), "(%)" in header
        decimals = min(digits - _places(min(sizes)), MOST_DIGITS - _places(largest))
        if percent and not _NO_PROBABILITY.search(header):
            return cls(_needed(sizes, min(decimals, PROBABILITY_DECIMALS)))
        if (_RATE.search(header) and not percent) or not PLAIN_RANGE[0] <= largest < PLAIN_RANGE[1]:
            return cls(LEAST_DIGITS - 1, scientific=True)
        return cls(_needed(sizes, decimals), grouped=largest >= GROUPED_FROM)

    @property
    def last_place(self) -> float:
        return 10.0**-self.decimals

    def hides(self, value: float) -> bool:
        """Whether a value is above zero, but too small to show."""
        return not self.scientific and 0 < value < 0.95 * self.last_place

    def text(self, cell: Cell) -> str:
        if cell is None or isinstance(cell, str):
            return cell or ""
        if self.scientific:
            return f"{cell:.{self.decimals}e}"
        if self.hides(cell):
            return f"< {self.last_place:.{self.decimals}f}"
        rounded = round(float(cell), self.decimals) + 0.0  # never -0.00
        return f"{rounded:{',' if self.grouped else ''}.{self.decimals}f}"


def _places(size: float) -> int:
    """The digits before the point: 2 for 35, and -1 for 0.035."""
    return math.floor(math.log10(size)) + 1


def _needed(sizes: list[float], most: int) -> int:
    """No decimals that would be zeros all down the column."""
    for decimals in range(most):
        if all(math.isclose(size, round(size, decimals)) for size in sizes):
            return decimals
    return max(most, 0)


@dataclass(frozen=True)
class Table:
    """Headers name their units, and numbers are in those units, unrounded."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    colours: tuple[str, ...] = ()  # a swatch for each row, where rows stand for curves
    bulk: bool = False  # data for a workbook, too long for the report
    remark: str = ""  # a line under the table

    @property
    def lists_quantities(self) -> bool:
        """Whether each row, and not each column, is of one kind."""
        return self.headers[:1] == ("Quantity",)

    @cached_property
    def _styles(self) -> list[NumberStyle]:
        if not self.lists_quantities:
            return list(map(NumberStyle.of, self.headers, zip(*self.rows, strict=True)))
        styles = []
        for row in self.rows:
            unit = dict(zip(self.headers, row, strict=True)).get("Unit")
            styles.append(NumberStyle.of(f"{row[0]} ({unit})", row, LONE_DIGITS))
        return styles

    def style(self, row: int, column: int) -> NumberStyle:
        return self._styles[row if self.lists_quantities else column]

    def text(self, row: int, column: int) -> str:
        """A cell as it is shown."""
        return self.style(row, column).text(self.rows[row][column])

    def texts(self) -> list[list[str]]:
        columns = range(len(self.headers))
        return [[self.text(row, column) for column in columns] for row in range(len(self.rows))]

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.rows)


@dataclass(frozen=True, eq=False)
class Section:
    """All there is to say about one step: a sheet of the workbook, a part of the report."""

    title: str
    paragraphs: tuple[str, ...] = ()  # method and assumptions, as plain text
    tables: tuple[Table, ...] = ()
    figures: tuple[Figure, ...] = ()
    notices: tuple[Notice, ...] = ()
    references: tuple[str, ...] = ()
    step: str = ""  # on the first tab


def notice_label(notice: Notice) -> str:
    return "Check, acknowledged" if notice.acknowledged else notice.level.capitalize()


def cell_text(cell: Cell, digits: int = LONE_DIGITS) -> str:
    """A cell on its own. Within a table, `Table.text` makes it like the rest of its column."""
    if cell is None:
        return ""
    if isinstance(cell, str | int):
        return str(cell)
    return number_text(cell, digits)


def value_table(title: str, *rows: Value, units: UnitSystem = "SI") -> Table:
    """Named values, each in its unit. Those that are None are left out."""
    shown = []
    for name, value, dimension in rows:
        unit = dimension.unit(units)
        if value is not None:
            converted = value if isinstance(value, str) or not unit.symbol else value / unit.size
            shown.append((name, converted, unit.symbol))
    return Table(title, ("Quantity", "Value", "Unit"), tuple(shown))


def column_table(title: str, columns: Mapping[str, Array]) -> Table:
    """The numbers behind a figure."""
    rows = zip(*(values.tolist() for values in columns.values()), strict=True)
    return Table(title, tuple(columns), tuple(rows), bulk=True)


def present(*items: T | None) -> tuple[T, ...]:
    return tuple(item for item in items if item is not None)
