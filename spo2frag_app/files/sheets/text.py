"""Delimited or aligned text as a sheet."""

import csv
import re
from collections import Counter

import numpy as np

from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark, marks_in, readings
from spo2frag_app.files.sheets.sheet import Sheet, SheetBuilder, check_size

SPACES = " "
CHUNK = 1000  # lines that are tried as plain numbers at once
# The layout is judged from the first lines, some spread over the rest, and the start of each.
FIRST_LINES, SPREAD_LINES, LINE_START, FIRST_CELLS = 40, 80, 20_000, 40
NEARLY_ALL = 0.8  # of the lines, which leaves room for titles and headers
REGULAR = 0.6  # of the lines have as many cells, in a table with words or lists in it
_COMMENT = re.compile(r"\s*(#(?![A-Z/0]+[!?]|N/A)|%|//|!)")  # but #DIV/0! is a cell's error
_QUANTITY = re.compile(r"(?<=\d)[ \u00a0]?([^\W\d_]+(?:/s\^?[2²])?)(?![\w+-])")  # the unit in 3 mm
_SIMPLE = re.compile(r"-?\d{1,30}(\.\d{1,30})?([eE][+-]?\d\d?)?", re.ASCII)
_RUN_TOGETHER = re.compile(r"(?<=[EeDd][+-]\d\d)(?=-[\d.])|(?<=[EeDd][+-]\d)(?=-[\d.])")


def text_sheet(
    text: str, file: str, decimal: DecimalMark | None = None, separator: str | None = None
) -> Sheet:
    if "\n" in text and text.count("\r") > text.count("\r\n"):
        # A return after a separator, or before a line, is a stray one.
        text = re.sub(r"(?<=[,;\n])\r(?=[^\r\n]*\n|[^\r\n]+$)(?![\r\n])", "", text)
    lines = (
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip().split("\n")
    )
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.I)
    if declared:
        lines[0] = ""
    sample = [
        line[:LINE_START]
        for line in (
            *lines[:FIRST_LINES],
            *lines[FIRST_LINES :: max(1, len(lines) // SPREAD_LINES)],
        )
    ]
    written = [line for line in sample if line.strip() and not _COMMENT.match(line)]
    sample = [_QUANTITY.sub(_number_alone, line) for line in written]
    separator = declared[1] if declared else separator or _separator(sample)
    if separator == SPACES and sum(map(str.__ne__, sample, written)) > len(sample) / 2:
        lines = [_QUANTITY.sub(_closed_up, line) for line in lines]
    if separator != SPACES and _wholly_quoted(sample, separator):
        unquoted = (
            line[1:-1].replace('""', '"') if line[:1] == line[-1:] == '"' else line
            for line in lines
        )
        return text_sheet("\n".join(unquoted), file, decimal)
    rows = [_split(line, separator) for line in sample]
    widths = Counter(len(row) for row in rows if row and readings(row[-1]))
    width = widths.most_common(1)[0][0] if widths else 0
    check_size(file, len(lines), width)
    builder = SheetBuilder(
        file,
        "",
        decimal or _decimal_mark([c for row in rows for c in row[:FIRST_CELLS]], separator),
    )
    for start in range(0, len(lines), CHUNK):
        chunk = lines[start : start + CHUNK]
        if (numbers := _plain_numbers(chunk, separator, builder.decimal)) is not None:
            builder.add_numbers(numbers)
            continue
        # Under a header the rest is often plain, and need not be read cell by cell.
        head, rest = chunk[:FIRST_LINES], chunk[FIRST_LINES:]
        if (numbers := _plain_numbers(rest, separator, builder.decimal)) is not None:
            builder.add_cells(_cells(head, separator, width))
            builder.add_numbers(numbers, [_split(line, separator) for line in rest])
        else:
            builder.add_cells(_cells(chunk, separator, width))
    return builder.sheet()


def _number_alone(found: re.Match[str]) -> str:
    return "" if unit_named(found[1]) else found[0]


def _closed_up(found: re.Match[str]) -> str:
    """So that a space does not part a number from its unit."""
    return found[1] if unit_named(found[1]) else found[0]


def is_comment(text: str) -> bool:
    return bool(_COMMENT.match(text))


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        if "-" in line:
            line = _RUN_TOGETHER.sub(" ", line)
        if '"' not in line:
            return list(filter(None, line.replace("\t", " ").replace("\f", " ").split(" ")))
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def _wholly_quoted(sample: list[str], separator: str) -> bool:
    """A spreadsheet that took each line for one cell saves it so."""
    return bool(sample) and all(
        len(_split(line, separator)) == 1 and line[:1] == line[-1:] == '"' and separator in line
        for line in sample
    )


def _separator(sample: list[str]) -> str:
    """The one that leaves the most digits inside numbers, or else the most regular one."""
    lines = [
        line[1:-1] if line.count('"') == 2 and line[0] == line[-1] == '"' else line
        for line in sample
    ]
    rows = {
        mark: [_split(line, mark) for line in lines if mark in line or mark == SPACES]
        for mark in (";", "\t", "|", SPACES, ",")
    }
    scores = {
        mark: round(sum(map(_numeric_share, rows[mark])) / max(len(lines), 1), 6) for mark in rows
    }
    one_value = sum(
        bool(re.fullmatch(r"\s*[+-]?\d+(,\d+)?([eE][+-]?\d+)?\s*", line)) for line in lines
    )
    if one_value > NEARLY_ALL * len(lines) and any(
        re.search(r"-0,\d|,0\d", line) for line in lines
    ):
        return SPACES  # one column with decimal commas
    best = max(scores, key=scores.__getitem__)  # on a tie, the comma comes last: it may be decimal
    # Where cells hold words or lists, no separator makes the lines all numbers.
    regular = {mark: _regular_rows(rows[mark]) for mark in (";", "\t", "|", ",")}
    if best == SPACES and regular["\t"] > max(_regular_rows(rows[SPACES]), REGULAR * len(lines)):
        return "\t"  # the spaces are within cells
    steadiest = max(regular, key=regular.__getitem__)
    if scores[best] < NEARLY_ALL and regular[steadiest] > REGULAR * len(lines):
        return steadiest
    return best if scores[best] else SPACES


def _regular_rows(rows: list[list[str]]) -> int:
    """How many rows have the commonest number of cells, where that is more than one."""
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


def _numeric_share(cells: list[str]) -> float:
    """Of a row's digits, the share that is in cells that are numbers."""
    if len(cells) < 2:
        return 0.0
    if all(map(_SIMPLE.fullmatch, cells)):  # the commonest case, kept quick
        return 1.0
    digits = [_digit_count(cell) for cell in cells[:FIRST_CELLS]]
    if not any(digits):
        return 0.0
    numbers = (
        count
        for count, cell in zip(digits, cells, strict=False)
        if readings(cell) and cell[-1] != ","
    )
    return sum(numbers) / sum(digits)


def _digit_count(cell: str) -> int:
    if cell.isascii():
        return len(cell) - len(cell.encode().translate(None, b"0123456789"))
    return sum(map(str.isdigit, cell))


def _decimal_mark(cells: list[str], separator: str) -> DecimalMark | None:
    marks = marks_in(cells)
    if marks:
        return marks.pop() if len(marks) == 1 else None
    doubtful = [
        cell
        for cell in cells
        if len(set(readings(cell).values())) > 1 and cell.strip()[-1:].isdigit()
    ]
    # A program that writes a bare 950 would not write 1.100 for 1.1.
    bare = any(re.fullmatch(r"\s*\d{3}\s*", cell) for cell in cells)
    uneven = bare and separator != SPACES and any(cell.strip().endswith("0") for cell in doubtful)
    if doubtful and (separator == ";" or uneven or any("," in cell for cell in doubtful)):
        return None
    return "."


def _plain_numbers(
    chunk: list[str], separator: str, decimal: DecimalMark | None
) -> np.ndarray | None:
    chunk = [line.rstrip(separator) for line in chunk]
    if decimal is None or not chunk or not all(map(str.strip, chunk)):
        return None
    if decimal == ",":
        if separator == "," or any("." in line for line in chunk):
            return None
        chunk = [line.replace(",", ".") for line in chunk]
    try:
        return np.loadtxt(
            chunk, delimiter=None if separator == SPACES else separator, comments=None, ndmin=2
        )
    except (ValueError, TypeError):
        return None


def _cells(chunk: list[str], separator: str, width: int) -> list[list[str]]:
    if separator == SPACES:
        return [_aligned_cells(line, width) for line in chunk]
    rows: list[list[str]] = []
    lines = iter(enumerate(chunk))
    for index, line in lines:
        # A quoted header may be wrapped over a few lines, which then count as one row.
        for more in range(1, 4):
            if (
                line.count('"') % 2
                and re.search(f'(^|{re.escape(separator)})"[^"]*$', line)
                and any('"' in later for later in chunk[index + more : index + 4])
            ):
                line = f"{line} {next(lines)[1]}"
        rows.append(_split(line, separator))
    return rows


def _aligned_cells(line: str, width: int) -> list[str]:
    """Spaces part a header's words as well as its cells, so try what gives the table's width."""
    cells = _split(line, SPACES)
    if not cells or (
        sum(bool(readings(cell)) for cell in cells) >= len(cells) / 2 and not is_comment(line)
    ):
        return cells
    words = line.strip().lstrip("#%/! ")
    for pattern in (r"\s{2,}|\t", r"(?<=[)\]])\s+", r"\s*[,;|]\s*", r"\s+(?![(\[])"):
        if len(parts := re.split(pattern, words)) == width:
            return [part.strip('"') for part in parts]
    if len(cells) == width and not is_comment(line):
        return cells
    # A step column has no unit to end its name.
    first, _, rest = words.partition(" ")
    parts = re.split(r"(?<=[)\]])\s+", rest.strip())
    return [first, *parts] if len(parts) == width - 1 > 1 else [line.strip()]
