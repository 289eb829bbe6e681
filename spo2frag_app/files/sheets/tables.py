"""Two plain kinds of table: columns of numbers, and named fields with a row for each item."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.cell_units import with_cell_units
from spo2frag_app.files.sheets.extent import headers_above, is_summary, main_block, table_extent
from spo2frag_app.files.sheets.headers import SUMMARY_WORDS, header_words, unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.opening import no_table_error, read_sheets
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.text import is_comment

HEADER_SEARCH_ROWS = 200


@dataclass(frozen=True, eq=False)
class NumberTable:
    sheet: Sheet
    headers: list[str]  # with any units row joined on; empty where there is none
    values: Array  # (rows, columns)
    preamble: str  # all the words above the numbers
    warnings: tuple[str, ...]


def upright(sheet: Sheet) -> Sheet:
    """Turned, where it is two long rows of numbers with no row of headers over them."""
    rows, columns = (np.flatnonzero(sheet.numeric.any(axis=axis)) for axis in (1, 0))
    across = (
        len(rows) == 2 < len(columns) and (sheet.kinds[: rows[0], columns[1:]] != Kind.TEXT).all()
    )
    return sheet.transposed() if across else sheet


def words_above(sheet: Sheet, top: int) -> str:
    rows = range(min(top, HEADER_SEARCH_ROWS))
    return "\n".join(" ".join(filter(None, sheet.texts(row))) for row in rows)


def number_table(sheets: list[Sheet], what: str, least_columns: int = 2) -> NumberTable:
    """The largest table of numbers on any sheet."""
    blocks = [(sheet, block) for sheet in sheets if (block := main_block(sheet, least_columns))]
    if not blocks:
        raise no_table_error(
            sheets, f"{sheets[0].file} has no table of numbers. It should hold {what}."
        )
    sheet, (top, columns) = max(blocks, key=lambda found: found[0].numeric[:, found[1][1]].sum())
    extent = table_extent(sheet, top, columns)
    after = int(extent.rows[-1]) + 1
    if sheet.numeric[after : after + 1, columns].sum() >= len(columns) / 2 and not is_summary(
        sheet, after, columns
    ):
        sheet.numbers(np.array([after]), columns)  # a last row with a gap is still the table's
    patchy = [
        c
        for c in range(sheet.kinds.shape[1])
        if c not in columns and sheet.numeric[extent.rows, c].any()
    ]
    skipped = tuple(
        f"{sheet.title}: {sheet.column_name(c)} has numbers in few rows, and was not read."
        for c in patchy[:5]
    )
    above = [headers_above(sheet, top, column) for column in columns]
    # A title stands over one column, a header over most.
    rows = [row for cells in above for row, _ in cells]
    shared = sorted({row for row in rows if rows.count(row) > len(columns) / 2})
    first = shared[-2:][0] if shared else top
    headers = [
        " ".join(text for row, text in cells[::-1] if row >= first).lstrip("#% ") for cells in above
    ]
    preamble = words_above(sheet, top)
    if sheet.guess:
        skipped += (sheet.guess,)
    if len(blocks) > 1:
        skipped += (
            f"{sheet.file} has numbers on several sheets; '{sheet.name}' has the most and was "
            "read.",
        )
    return NumberTable(
        sheet, headers, sheet.numbers(extent.rows, columns), preamble, extent.warnings + skipped
    )


def read_number_table(path: Path, what: str, decimal: DecimalMark | None = None) -> NumberTable:
    sheets = [with_cell_units(sheet, decimal) for sheet in read_sheets(path, decimal)]
    return number_table(sheets, what)


@dataclass(frozen=True, eq=False)
class FieldTable:
    sheet: Sheet
    header_row: int
    columns: dict[str, int]
    rows: list[int]

    def texts(self, field: str) -> list[str]:
        if field not in self.columns:
            return [""] * len(self.rows)
        return self.sheet.column_texts(self.rows, self.columns[field])

    def values(self, field: str) -> Array:
        """NaN where a cell, or the whole column, has no number."""
        if field not in self.columns:
            return np.full(len(self.rows), np.nan)
        return self.sheet.values[self.rows, self.columns[field]]


def field_table(
    sheets: list[Sheet], fields: Mapping[str, str], enough: Callable[[set[str]], bool]
) -> FieldTable | None:
    """The first table whose headers, matched by the patterns in `fields`, are `enough`.

    Blank rows, comments, totals and repeated headers are passed over.
    """
    for sheet in sheets:
        worded = np.flatnonzero((sheet.kinds == Kind.TEXT).any(axis=1))
        gappy = worded[(sheet.kinds[worded, 1:] == Kind.EMPTY).any(axis=1)]  # no title fills a row
        titled = [row + 1 for row in gappy.tolist() if sheet.text(row, 0).startswith("TABLE:")]
        for row in sorted({*worded[:HEADER_SEARCH_ROWS].tolist(), *titled} - {len(sheet.kinds)}):
            columns: dict[str, int] = {}
            for column in np.flatnonzero(sheet.kinds[row] == Kind.TEXT)[:500].tolist():
                words = header_words(sheet.text(row, column))
                for field, pattern in fields.items():
                    if (
                        field not in columns
                        and column not in columns.values()
                        and re.fullmatch(pattern, words)
                    ):
                        columns[field] = column
            if enough(set(columns)):
                end = min((title - 1 for title in titled if title > row), default=len(sheet.kinds))
                return FieldTable(
                    sheet, row, columns, _item_rows(sheet, row, end, list(columns.values()))
                )
    return None


def _is_unit_or_rule(text: str) -> bool:
    return not plain_words(text) or unit_named(text.strip("()[]")) is not None


def _item_rows(sheet: Sheet, header_row: int, end: int, columns: list[int]) -> list[int]:
    kinds = sheet.kinds[header_row + 1 : end]
    filled = np.flatnonzero(kinds[:, columns].any(axis=1))
    has_gaps = (kinds[filled][:, columns] == Kind.EMPTY).any(axis=1) | (len(columns) < 3)
    rows, header = (filled + header_row + 1).tolist(), sheet.text(header_row, columns[0])

    def is_aside(row: int, first: str, gappy: bool) -> bool:
        if gappy and (
            is_comment(label := sheet.text(row, int((sheet.kinds[row] > 0).argmax())))
            or SUMMARY_WORDS.fullmatch(plain_words(label))
        ):
            return True
        doubtful = row == rows[0] or not first[:1].isalnum()
        return first == header or (
            doubtful and all(_is_unit_or_rule(sheet.text(row, c)) for c in columns)
        )

    described = zip(rows, sheet.column_texts(rows, columns[0]), has_gaps.tolist(), strict=True)
    return [row for row, first, gappy in described if not is_aside(row, first, gappy)]
