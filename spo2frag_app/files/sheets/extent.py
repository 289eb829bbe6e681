"""Where a table of numbers starts and ends, among titles, gaps and the user's own sums."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import SUMMARY_WORDS
from spo2frag_app.files.sheets.sheet import LARGEST, Kind, Sheet
from spo2frag_app.files.sheets.text import is_comment

HEADER_ROWS = 4
HEADER_REACH = 12  # rows above the numbers, some of them blank
LONGER_STEP = 1.5  # of the longest so far; past it lie a user's own sums, as under an ETABS table
MOST_SUMS, SUMS_REACH = 10, 12  # labelled rows that are tried, and rows looked at below each
FEWEST_SUMMED = 4  # rows; of fewer, the last may be their sum by chance
SUM_ROUNDING = 1e-4  # a sum that was saved as it is shown


@dataclass(frozen=True, eq=False)
class Extent:
    rows: np.ndarray
    warnings: tuple[str, ...]


def headers_above(sheet: Sheet, top: int, column: int) -> list[tuple[int, str]]:
    """The rows and texts of the cells just above a column of numbers, nearest first."""
    above = np.flatnonzero(sheet.kinds[max(0, top - HEADER_REACH) : top, column]) + max(
        0, top - HEADER_REACH
    )
    found = []
    for row in above[::-1][:HEADER_ROWS].tolist():
        if sheet.kinds[row, column] != Kind.TEXT:
            break
        found.append((row, sheet.text(row, column)))
    # A unit that was typed in the cells reads as if it stood in their header.
    typed = [unit for (row, c), unit in sheet.cell_units.items() if c == column and row <= top]
    if typed:
        row, text = found[0] if found else (max(top - 1, 0), "")
        found[:1] = [(row, f"{text} ({typed[-1]})".lstrip())]
    return found


def main_block(sheet: Sheet, least_columns: int = 2) -> tuple[int, list[int]] | None:
    """The top row and the columns of the table that holds most of a sheet's numbers."""
    numeric = sheet.numeric
    rows = np.flatnonzero(numeric.sum(axis=1) >= least_columns)
    if len(rows) < 2:
        return None
    columns = np.flatnonzero(numeric[rows].mean(axis=0) > 0.5)
    whole = rows[numeric[np.ix_(rows, columns)].all(axis=1)]
    if len(columns) < least_columns or len(whole) < 2:
        return None
    # A lone row of numbers in a preamble is parted from the table by a row of words.
    worded = np.cumsum((sheet.kinds == Kind.TEXT).any(axis=1) & ~numeric[:, columns].any(axis=1))
    together = np.flatnonzero(np.diff(worded[whole]) == 0)
    top = int(whole[together[0] if together.size else 0])
    under_header = top > 1 and (sheet.kinds[top - 2, columns] == Kind.TEXT).all()
    if under_header and numeric[top - 1, columns].any():
        top -= 1  # a first row with a bad cell is still the table's
    return top, columns.tolist()


def table_extent(sheet: Sheet, top: int, columns: Sequence[int], key: int | None = None) -> Extent:
    """The rows from `top` on that have numbers in `columns`. A bad cell among them is an error.

    After a gap, the table goes on only where the `key` column carries on from where it was.
    """
    kinds = sheet.kinds[top:, columns]
    filled, numeric = kinds.max(axis=1) > Kind.EMPTY, kinds.min(axis=1) >= Kind.NUMBER
    good = np.flatnonzero(numeric & ~_labelled_sums(sheet, top, columns)) + top
    if not good.size or (good[0] != top and filled[0]):
        raise sheet.cell_error(top, columns[int((kinds[0] >= Kind.NUMBER).argmin())])
    headers = {text for column in columns for _, text in headers_above(sheet, top, column)}
    steps = np.abs(np.diff(sheet.values[good, columns[0] if key is None else key]))
    longest = np.fmax.accumulate(np.append(0.0, steps))
    end = len(good)
    for gap in np.flatnonzero(np.diff(good) > 1).tolist():
        between = [row for row in range(good[gap] + 1, good[gap + 1]) if filled[row - top]]
        stray = [row for row in between if not _is_furniture(sheet, row, columns, headers)]
        carries_on = key is None or _carries_on(
            sheet.values[good[max(gap - 1, 0) : gap + 2], key], longest[gap]
        )
        parted = len(between) < good[gap + 1] - good[gap] - 1
        resumes = (np.diff(good[gap + 1 : gap + 4]) <= 2).sum() == 2
        if (
            stray
            and carries_on
            and (resumes or not parted)
            and not numeric[stray[0] - top]
            and not is_summary(sheet, stray[0], columns)
        ):
            raise sheet.cell_error(
                stray[0], columns[int((kinds[stray[0] - top] >= Kind.NUMBER).argmin())]
            )
        if stray or not carries_on:
            end = gap + 1
            break
    rows = good[:end]
    rows = rows[: len(rows) - _unlabelled_sums(sheet, rows, columns)]
    below = np.flatnonzero((sheet.kinds[rows[-1] + 1 :, columns] >= Kind.NUMBER).any(axis=1))
    if not below.size:
        return Extent(rows, ())
    warning = (
        f"{sheet.title}: the table was taken to end at "
        f"{sheet.address(int(rows[-1]), columns[-1])}. The numbers past it were not read."
    )
    return Extent(rows, (warning,))


def _carries_on(values: np.ndarray, longest_step: float) -> bool:
    """From the last two values before a gap, and the first after it."""
    step = values[-1] - values[-2]
    onward = len(values) < 3 or (
        step * (values[1] - values[0]) >= 0 and abs(values[2]) >= abs(values[1])
    )
    return bool(
        onward or (abs(step) <= LONGER_STEP * longest_step and values[-1] != 0) or np.isnan(step)
    )


def _is_furniture(sheet: Sheet, row: int, columns: Sequence[int], headers: set[str]) -> bool:
    """A comment, a rule, or the header again on a new page."""
    texts = [text for column in columns if (text := sheet.text(row, column))]
    ruled = all(len(text) > 2 and not text.strip("-=_ ") for text in texts)
    return is_comment(sheet.text(row, 0)) or ruled or headers.issuperset(texts)


def is_summary(sheet: Sheet, row: int, columns: Sequence[int]) -> bool:
    near = range(max(min(columns) - 2, 0), min(columns) + 1)
    return any(SUMMARY_WORDS.fullmatch(plain_words(sheet.text(row, column))) for column in near)


def _labelled_sums(sheet: Sheet, top: int, columns: Sequence[int]) -> np.ndarray:
    """Rows marked Total, Max or the like just left of the table, where other rows have no words."""
    sums = np.zeros(len(sheet.kinds) - top, dtype=bool)
    for column in range(max(min(columns) - 2, 0), min(columns)):
        worded = np.flatnonzero(sheet.kinds[top:, column] == Kind.TEXT)
        for row in worded[worded > 1][-MOST_SUMS:].tolist():
            following = (
                sheet.kinds[top + row : top + row + SUMS_REACH, columns] >= Kind.NUMBER
            ).all(axis=1)
            unmarked = sheet.kinds[top + row : top + row + SUMS_REACH, column] != Kind.TEXT
            is_last = not (following & unmarked)[: following.argmin() or None].any()
            differs = sheet.text(top + row, column) != sheet.text(top, column)
            sums[row] = is_last and differs and is_summary(sheet, top + row, columns)
    return sums


def _unlabelled_sums(sheet: Sheet, rows: np.ndarray, columns: Sequence[int]) -> int:
    """How many last rows are just the sum, or after a gap the peak or mean, of those above."""
    for count in (3, 2, 1):
        if len(rows) < count + FEWEST_SUMMED:
            continue
        body, tail = np.split(sheet.values[rows[:, None], columns], [-count])
        if not np.abs(body).max() < LARGEST:
            return 0
        summaries = [body.sum(axis=0)]
        if rows[-count] - rows[-count - 1] > rows[1] - rows[0]:
            summaries += [body.max(axis=0), body.min(axis=0), body.mean(axis=0)]
        slack = SUM_ROUNDING * np.abs(summaries)
        if all(
            (np.abs(row - summaries) <= slack).any(axis=0).all() and (row != body[-1]).any()
            for row in tail
        ):
            return count
    return 0
