"""Sizes, colours and table layout that the PDF and the .docx share. Lengths are in points."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace

from spo2frag_app.engine.progress import Progress
from spo2frag_app.files.exports.figures import figure_bytes
from spo2frag_app.files.exports.tables import printable
from spo2frag_app.views.content import Table
from spo2frag_app.views.report import NumberedFigure, Report

INCH = 72.0
PAPERS = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}
MARGIN = 48.0
LOGO_BOX = (150.0, 45.0)
FIGURE_SIZE = (460.0, 205.0)
FIRST_FIGURE_HEIGHT, LEAST_FIGURE_HEIGHT = 270.0, 110.0
FIGURE_DPI = 200
CAPTION_HEIGHT = 32.0  # of two lines, and the space about them
PARTICULARS_TAB = 72
TABLE_FONT_SIZE = 7.5
CELL_PADDING = 3.0
LONGEST_CELL = 400  # letters, so that a row fits a page
LONGEST_WORD = 90.0  # a longer one is broken
SHORT_TABLE = 20  # rows; such a table is kept on one page
HEADING_COLOUR, HEADER_COLOUR, RULE_COLOUR = "#1F3552", "#E8ECF1", "#C0C6CE"
NOTICE_COLOURS = {"note": None, "check": "#FFF3D6", "unsafe": "#FBDDD9"}


@dataclass(frozen=True)
class Grid:
    """A table, or as many of its columns as fit across the page."""

    rows: list[list[str]]  # the headers first
    widths: list[float]
    numeric: list[bool]


@dataclass(frozen=True)
class Picture:
    png: bytes
    size: tuple[float, float]


def one_line(text: str) -> str:
    """A pasted tab or line break is a space, and other control characters are marked."""
    return printable(text.translate({9: " ", 10: " ", 13: " "}))


def text_width(report: Report) -> float:
    return PAPERS[report.setup.paper][0] - 2 * MARGIN


def pictures(report: Report, words_height: float, progress: Progress) -> dict[int, Picture]:
    """Each figure by its number. The first takes what the words of page one leave."""
    left = PAPERS[report.setup.paper][1] - 2 * MARGIN - words_height - CAPTION_HEIGHT
    figures = [block for block in report.blocks if isinstance(block, NumberedFigure)]
    drawn: dict[int, Picture] = {}
    for each in figures:
        progress(len(drawn) / len(figures))
        width, height = FIGURE_SIZE
        if each.number == 1 and left >= LEAST_FIGURE_HEIGHT:
            height = min(left, FIRST_FIGURE_HEIGHT)
        figure, inches = replace(each.figure, title=""), (width / INCH, height / INCH)
        png = figure_bytes(figure, "png", inches, FIGURE_DPI, report.setup.greyscale)
        drawn[each.number] = Picture(png, (width, height))
    return drawn


def grids(table: Table, room: float) -> Iterator[Grid]:
    """Columns that do not fit go on in another grid, which repeats the first."""
    rows = [
        [one_line(text[:LONGEST_CELL]) for text in row] for row in (table.headers, *table.texts())
    ]
    numeric = [table.is_numeric(column) for column in range(len(table.headers))]
    least, wanted = [], []
    for (header, *cells), is_number in zip(zip(*rows, strict=True), numeric, strict=True):
        words = header.split() + (cells if is_number else " ".join(cells).split())
        least.append(min(max(map(_width, ["", *words])), LONGEST_WORD))
        wanted.append(max([least[-1], *map(_width, cells)]))
    least[0] = max(least[0], min(wanted[0], LONGEST_WORD))
    for columns in _runs(least, room):
        yield Grid(
            [[row[c] for c in columns] for row in rows],
            _widths([least[c] for c in columns], [wanted[c] for c in columns], room),
            [numeric[c] for c in columns],
        )


def _runs(widths: list[float], room: float) -> list[list[int]]:
    """The fewest runs of about equal length, each led by column 0, that fit."""
    others = list(range(1, len(widths)))
    for number in range(1, len(others) + 1):
        size = -(-len(others) // number)
        runs = [[0, *others[start : start + size]] for start in range(0, len(others), size)]
        if all(sum(widths[column] for column in run) <= room for run in runs):
            return runs
    return [[0]]


def _widths(least: list[float], wanted: list[float], room: float) -> list[float]:
    """Long texts give way first, and room to spare goes to every column."""
    if sum(wanted) <= room:
        spare = min((room - sum(wanted)) / len(wanted), 40)
        return [width + spare for width in wanted]
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _width(text: str) -> float:
    """Of a cell, a little over what either format's font needs."""
    return 2 * CELL_PADDING + 1 + TABLE_FONT_SIZE * sum(map(_ems, text))


def _ems(letter: str) -> float:
    if letter in "mwMW%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in "fijlrtI.,:;()'/- ":
        return 0.42
    return 0.8 if letter.isupper() or letter in "+<=" else 0.64
