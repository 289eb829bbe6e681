"""Where a table of results lies on a sheet. Words such as "collapse" may stand for its numbers."""

import re
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.own.table import mark_of
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import SUMMARY_WORDS, unit_named
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import HEADER_SEARCH_ROWS
from spo2frag_app.files.sheets.text import is_comment

HEADER_ROWS = 3
SUMMARY_ROWS = 4  # the most that stand unlabelled under a table, after a gap
_STATISTICS = re.compile(
    r"(geo\w* ?mean|geomean|beta|β|theta|θ|sigma|σ|dispersion\w*|mediana|st\w* dev\w*|cov)( .*)?"
)


@dataclass(frozen=True, eq=False)
class Grid:
    sheet: Sheet
    rows: list[int]
    columns: list[int]
    headers: list[str]  # with any row of units joined on; empty where there is none
    preamble: str
    notes: tuple[str, ...]


def find_grid(sheet: Sheet) -> Grid | None:
    counts = sheet.numeric.sum(axis=0)
    if not counts.any():
        return None
    core = np.flatnonzero(counts > counts.max() / 2).tolist()
    filled = [r for r in np.flatnonzero(sheet.kinds.any(axis=1)).tolist() if not _rule(sheet, r)]
    start = _first_of_data(sheet, filled, core)
    if start is None:
        return None
    above = filled[:start]
    heads = _header_rows(sheet, above, core)
    rows, notes = _body(sheet, filled[start:], core, heads)
    if not rows:
        return None
    columns = np.flatnonzero(sheet.kinds[rows].any(axis=0)).tolist()
    headers = [
        " ".join(filter(None, (sheet.text(row, column) for row in heads))).removeprefix("#").strip()
        for column in columns
    ]
    preamble = "\n".join(" ".join(sheet.texts(row)) for row in above if row not in heads)
    return Grid(sheet, rows, columns, headers, preamble, notes)


def _rule(sheet: Sheet, row: int) -> bool:
    if sheet.numeric[row].any():
        return False
    return bool(re.fullmatch(r"[-=_ |+:]{3,}|```\w*", "".join(sheet.texts(row))))


def _has_words(sheet: Sheet, row: int, core: list[int]) -> bool:
    worded = (column for column in core if sheet.kinds[row, column] == Kind.TEXT)
    return any(mark_of(sheet.text(row, column)) == "text" for column in worded)


def _is_data(sheet: Sheet, row: int, core: list[int]) -> bool:
    full = (sheet.kinds[row, core] > Kind.EMPTY).sum() >= min(2, len(core))
    bounded = any(sheet.text(row, column).startswith(">") for column in core[:1])
    numbered = bounded or sheet.numeric[row, core].any()
    return bool(full and numbered) and not _has_words(sheet, row, core)


def _first_of_data(sheet: Sheet, filled: list[int], core: list[int]) -> int | None:
    """The place in `filled`. A lone row of numbers in a preamble has the header after it."""
    for place, row in enumerate(filled[:HEADER_SEARCH_ROWS]):
        if not _is_data(sheet, row, core) or is_comment(sheet.text(row, 0)):
            continue
        headers = {
            near - place
            for near in range(max(place - 2, 0), place + 2)
            if near < len(filled) and _is_header(sheet, filled[near], core)
        }
        if 1 in headers and -1 not in headers:
            continue
        # A first row with a bad cell is still the table's.
        if -2 in headers and len(core) > 1 and sheet.numeric[filled[place - 1], core].any():
            return place - 1
        return place
    return None


def _is_header(sheet: Sheet, row: int, core: list[int]) -> bool:
    return bool((sheet.kinds[row, core] == Kind.TEXT).all()) and _has_words(sheet, row, core)


def _header_rows(sheet: Sheet, above: list[int], core: list[int]) -> list[int]:
    """The row over the numbers, and over it any that are as full and hold no number."""
    heads: list[int] = []
    for row in above[::-1][:HEADER_ROWS]:
        texts = [text for column in core if (text := sheet.text(row, column))]
        if heads and (heads[0] - row > 1 or sheet.numeric[row, core].any()):
            break
        is_unit_row = all(text[0] in "([-" or unit_named(text) for text in texts)
        if len(texts) <= len(core) / 2 and (heads or not is_unit_row):
            break
        # Over one column, a title looks just like a header.
        if heads and len(core) == 1 and len(sheet.text(heads[0], core[0])) > 7:
            break
        heads.insert(0, row)
    return heads


def _body(
    sheet: Sheet, filled: list[int], core: list[int], heads: list[int]
) -> tuple[list[int], tuple[str, ...]]:
    headers = [sheet.texts(row) for row in heads]
    last = max(row for row in filled if sheet.numeric[row, core].any() or row == filled[0])
    rows, skipped = [], []
    for row in filled:
        if (sheet.kinds[row] == Kind.TEXT).any():
            texts = sheet.texts(row)
            words = [text for text in texts if text]
            has_numbers = sheet.numeric[row, core].any()
            if texts in headers or (is_comment(words[0]) and not re.match(r"#\d", words[0])):
                continue
            aside = not has_numbers and mark_of(words[0]) == "text" and not words[0][0].isdigit()
            if _is_summary(words[0]) or (aside and _is_caption(sheet, row, core, last)):
                skipped.append(row)
                continue
        rows.append(row)
    if sums := _unlabelled_summaries(sheet, rows, core):
        rows, skipped = rows[:-sums], skipped + rows[-sums:]
    if not skipped:
        return rows, ()
    first = place_of(sheet, min(skipped))
    return rows, (f"Passed over as totals or remarks: {len(skipped)}, from {first} on.",)


def _is_caption(sheet: Sheet, row: int, core: list[int], last: int) -> bool:
    """A lone text among the numbers of a wider table, or any remark under it."""
    if (sheet.kinds[row] > Kind.EMPTY).sum() == 1:
        return row > last or len(core) > 1
    return row > last and _has_words(sheet, row, core)


def _is_summary(label: str) -> bool:
    return any(form.fullmatch(plain_words(label)) for form in (SUMMARY_WORDS, _STATISTICS))


def _unlabelled_summaries(sheet: Sheet, rows: list[int], core: list[int]) -> int:
    """How many last rows, after a gap, hold only statistics of the numbers above them."""
    gaps = np.flatnonzero(np.diff(rows) > 1)
    if len(gaps) != 1 or not 0 < (count := len(rows) - int(gaps[0]) - 1) <= SUMMARY_ROWS:
        return 0
    for column in core:
        body, tail = np.split(sheet.values[rows, column], [-count])
        body, tail = body[body > 0], tail[~np.isnan(tail)]
        if len(body) < SUMMARY_ROWS or not all(_is_statistic(value, body) for value in tail):
            return 0
    return count


def _is_statistic(value: float, of: Array) -> bool:
    logs = np.log(of)
    spreads = [values.std(ddof=freedom) for values in (of, logs) for freedom in (0, 1)]
    centres = [of.sum(), of.mean(), np.median(of), logs.mean(), np.exp(logs.mean())]
    return bool(np.isclose(value, centres + spreads, rtol=1e-3, atol=0).any())


def place_of(sheet: Sheet, row: int) -> str:
    return sheet.transposed().column_name(row)
