"""Tables and sections as plain data. The window, workbook and report all show these."""

from dataclasses import dataclass
from typing import TypeAlias

from spo2frag_app.engine.units import number_text
from spo2frag_app.plots.figure import Figure

Cell: TypeAlias = str | float | None


@dataclass(frozen=True)
class Table:
    """Headers name their units, and numbers are in those units, unrounded."""

    title: str
    headers: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    colours: tuple[str, ...] = ()  # a swatch for each row, where rows stand for curves
    bulk: bool = False  # data for a workbook, too long for the report


@dataclass(frozen=True, eq=False)
class Section:
    """All there is to say about one step: a sheet of the workbook, a part of the report."""

    title: str
    paragraphs: tuple[str, ...] = ()  # method and assumptions, as plain text
    tables: tuple[Table, ...] = ()
    figures: tuple[Figure, ...] = ()
    warnings: tuple[str, ...] = ()
    references: tuple[str, ...] = ()


def cell_text(cell: Cell, digits: int = 4) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str | int):
        return str(cell)
    return number_text(cell, digits)
