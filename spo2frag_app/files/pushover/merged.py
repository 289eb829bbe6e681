"""Headers that span several columns, as 'Displacement' does over 'Floor 1' and 'Floor 2'."""

import re
from dataclasses import replace

import numpy as np

from spo2frag_app.files.pushover.roles import Column, meaning_of
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import HEADER_SEARCH_ROWS


def with_spans_joined(sheet: Sheet) -> Sheet:
    """The same sheet, with each spanning header written into the labels below it."""
    joined: dict[tuple[int, int], str] = {}
    top = sheet.kinds[: min(HEADER_SEARCH_ROWS, len(sheet.kinds) - 1)]
    for row, left in np.argwhere((top[:, :-1] == Kind.TEXT) & (top[:, 1:] == Kind.EMPTY))[
        :500
    ].tolist():
        header = sheet.text(row, left)
        if (
            meaning_of(header) not in (None, "id", "other")
            and len(labels := _labels(sheet, row, left)) > 1
        ):
            joined[row, left] = ""
            joined |= {(row + 1, left + i): f"{header} {label}" for i, label in enumerate(labels)}
    if not joined:
        return sheet
    kinds, values, written = sheet.kinds.copy(), sheet.values.copy(), dict(sheet.written)
    for (row, column), text in joined.items():
        kinds[row, column], values[row, column] = Kind.TEXT if text else Kind.EMPTY, np.nan
        written[row] = [*written[row][:column], text, *written[row][column + 1 :]]
    return replace(sheet, kinds=kinds, values=values, written=written)


def _labels(sheet: Sheet, row: int, left: int) -> list[str]:
    """The floors or directions named under a header, as far as it reaches."""
    texts, labels = [], []
    for column in range(left, sheet.kinds.shape[1]):
        text = sheet.text(row + 1, column)
        level = Column(column, row, header=text)
        short = re.fullmatch(r"[A-Za-z]{0,2} ?(\d{1,3})", text)
        if (column > left and sheet.kinds[row, column]) or not (
            short or level.names_level or level.is_roof or re.fullmatch(r"[+-]?[XYxy]", text)
        ):
            break
        texts.append(text)
        labels.append(f"floor {short[1]}" if short else text)
    # Bare numbers are labels only where they count the floors; otherwise they are the data.
    bare = sorted(int(text) for text in texts if text.isdecimal())
    return labels if bare == list(range(1, len(bare) + 1)) and row + 1 in sheet.written else []
