"""Tables and sections as plain data. The window, workbook and report all show these."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.units import Dimension, UnitSystem, number_text
from spo2frag_app.engine.values import Array
from spo2frag_app.views.figure import Figure

Cell: TypeAlias = str | float | None
Value: TypeAlias = tuple[str, Cell, Dimension]
T = TypeVar("T")


@dataclass(frozen=True)
class Table:
    """Headers name their units, and numbers are in those units, unrounded."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    colours: tuple[str, ...] = ()  # a swatch for each row, where rows stand for curves
    bulk: bool = False  # data for a workbook, too long for the report
    remark: str = ""  # a line under the table


@dataclass(frozen=True, eq=False)
class Section:
    """All there is to say about one step: a sheet of the workbook, a part of the report."""

    title: str
    paragraphs: tuple[str, ...] = ()  # method and assumptions, as plain text
    tables: tuple[Table, ...] = ()
    figures: tuple[Figure, ...] = ()
    notices: tuple[Notice, ...] = ()
    references: tuple[str, ...] = ()


def notice_label(notice: Notice) -> str:
    return "Check, acknowledged" if notice.acknowledged else notice.level.capitalize()


def cell_text(cell: Cell, digits: int = 4) -> str:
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
