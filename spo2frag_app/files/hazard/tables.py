"""Hazard curves in tables: OpenQuake and nshmp-haz csv, or columns of levels and rates."""

import re
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import (
    FROM_RETURN_PERIODS,
    TOTAL_WORDS,
    HazardKind,
    HazardTable,
)
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.hazard.words import (
    INTENSITY,
    RETURN_PERIOD,
    is_hazard,
    measure_at,
    measure_in,
    scale_to_g,
    stated_kind,
    stated_measure,
)
from spo2frag_app.files.sheets.headers import header_words
from spo2frag_app.files.sheets.numbers import typed_number
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import NumberTable, number_table, upright

_MEASURE_COLUMN = re.compile(r"imt|im type|intensity measure( type)?|measure|period[oe]?|t")


def sheet_tables(sheet: Sheet) -> list[HazardTable]:
    """A table for each intensity measure on the sheet."""
    return _sites_by_row(sheet) or _long_table(sheet) or _columns(upright(sheet))


def _measure_in(cell: str) -> str:
    """A cell under 'IMT' or 'Period' holds a measure's name, or a period with 0 for PGA."""
    period = typed_number(cell)
    if np.isnan(period):
        return measure_in(cell) or cell
    return measure_at(period)


def _period_in(header: str) -> str:
    """A column of hazard may be headed by its period alone: T = 0,5 or 0.5 s."""
    found = re.search(
        r"(?i)\bT\s*=\s*(\d+[.,]?\d*)(?![\d.,]*\s*[ay])|^(\d+[.,]?\d*)\s*s(ec)?$", header
    )
    return _measure_in(found[1] or found[2]) if found else ""


def _rows_by_measure(sheet: Sheet, rows: np.ndarray, column: int | None) -> dict[str, np.ndarray]:
    if column is None:
        return {"": rows}
    names = np.array([_measure_in(sheet.text(row, column)) for row in rows.tolist()])
    return {name: rows[names == name] for name in dict.fromkeys(names.tolist())}


def _measure_column(texts: list[str]) -> int | None:
    return next(
        (c for c, text in enumerate(texts) if _MEASURE_COLUMN.fullmatch(header_words(text))), None
    )


def _long_table(sheet: Sheet) -> list[HazardTable]:
    """A row for each level of each measure, with the measure or period in a column."""
    for row in range(min(len(sheet.kinds), 30)):
        texts = sheet.texts(row)
        column, words = _measure_column(texts), [plain_words(text) for text in texts]
        hazards = [c for c, text in enumerate(words) if is_hazard(text)]
        levels = [
            c
            for c, text in enumerate(words)
            if INTENSITY.search(text) and c not in (column, *hazards)
        ]
        if column is None or len(hazards) != 1 or len(levels) != 1:
            continue
        rows = np.flatnonzero(sheet.numeric[row + 1 :, hazards[0]]) + row + 1
        above = "\n".join(" ".join(sheet.texts(earlier)) for earlier in range(row))
        headers, tables = [texts[levels[0]], texts[hazards[0]]], []
        for name, own in _rows_by_measure(sheet, rows, column).items():
            table = NumberTable(sheet, headers, sheet.numbers(own, levels + hazards), above, ())
            tables.append(_curves(table, 0, [1], name))
        return tables
    return []


def _sites_by_row(sheet: Sheet) -> list[HazardTable]:
    """The levels are in the header, and each row below is a site."""
    for row in range(min(len(sheet.kinds), 30)):
        texts = sheet.texts(row)
        keys = {text.casefold(): column for column, text in enumerate(texts)}
        poes = {
            c: typed_number(text[4:])
            for c, text in enumerate(texts)
            if text.casefold().startswith("poe-")
        }
        located = "lon" in keys or "longitude" in keys
        levels = poes or {
            c: sheet.values[row, c]
            for c in np.flatnonzero(sheet.kinds[row] == Kind.NUMBER).tolist()
            if located
        }
        rows = np.flatnonzero(sheet.numeric[row + 1 :, list(levels)].any(axis=1)) + row + 1
        if len(levels) < 2 or not rows.size:
            continue
        above = " ".join(" ".join(sheet.texts(earlier)) for earlier in range(row))
        kind, years = stated_kind(above)
        if exact := re.search(r"investigation_time\s*=\s*([\d.]+)", above):
            years = typed_number(exact[1])
        named = [keys[key] for key in ("name", "custom_site_id", "site") if key in keys][:1]
        labels = named or [
            keys[key] for key in ("lon", "longitude", "lat", "latitude") if key in keys
        ]
        labels += [keys[key] for key in ("source", "component", "type") if key in keys]
        return [
            HazardTable(
                sheet.file,
                np.array(list(levels.values())),
                sheet.numbers(own, list(levels)),
                tuple(
                    ", ".join(sheet.text(site, c) for c in labels) or f"row {n + 1}"
                    for n, site in enumerate(own.tolist())
                ),
                name or stated_measure(above) or measure_in(sheet.name),
                "probability" if poes else kind or "rate",
                years,
            )
            for name, own in _rows_by_measure(sheet, rows, _measure_column(texts)).items()
        ]
    return []


def _columns(sheet: Sheet) -> list[HazardTable]:
    """A column of intensities, and one of hazard for each measure, site or source."""
    table = number_table([sheet], "Sa, and its annual rate or probability")
    title, headers = sheet.title, [plain_words(header) for header in table.headers]
    measures = [measure_in(header) or _period_in(header) for header in table.headers]
    hazards = [i for i, words in enumerate(headers) if is_hazard(words)]
    levels = [i for i, words in enumerate(headers) if INTENSITY.search(words) and i not in hazards]
    if (
        len(levels) > 1
        and hazards == [level + 1 for level in levels]
        and all(measures[i] for i in levels)
    ):
        return [_curves(table, i, [i + 1], measures[i]) for i in levels]  # side by side, in pairs
    if not measures[0] and 0 not in hazards and all(measures[1:]) and len(set(measures[1:])) > 1:
        by_measure = {
            name: [i for i, own in enumerate(measures) if own == name] for name in measures[1:]
        }
        return [_curves(table, 0, columns, name) for name, columns in by_measure.items()]
    if len(levels) > 1 or (not levels and (len(headers) > 2 or len(hazards) > 1)):
        raise InputError(
            f"{title} must have one column of intensities, headed Sa, and columns of rates. For "
            "several periods, head each of those with its measure, such as Rate SA(1.0)."
        )
    falls = (np.diff(table.values[:, 0]) < 0).any() and (np.diff(table.values[:, 1]) > 0).all()
    if not hazards and not levels and falls:
        raise InputError(
            f"{title} has no headers, and its first column falls. Put Sa first, rising, or head "
            "the columns."
        )
    level = 0
    if levels:
        level = levels[0]
    elif hazards:
        level = 1 - hazards[0]
    totals = [i for i, words in enumerate(headers) if TOTAL_WORDS.search(words)]
    columns = [
        i for i in range(len(headers)) if i != level and (not hazards or i in hazards + totals)
    ]
    measure = measures[level] or stated_measure(table.preamble) or measure_in(sheet.name)
    found = _curves(table, level, columns, measure)
    if unread := [
        text
        for c, text in enumerate(table.headers)
        if c != level and text and text not in found.sites
    ]:
        told = (
            f"{title}: the hazard was read from '{found.sites[0]}' and columns like it, and not "
            f"from {'; '.join(unread[:8])}."
        )
        found = replace(found, notes=(*found.notes, told))
    return [found]


def _curves(table: NumberTable, level: int, columns: list[int], measure: str) -> HazardTable:
    """Those of the columns that hold the same kind of value, the mean first."""
    headers = [plain_words(header) for header in table.headers]
    columns = sorted(columns, key=lambda i: not re.search(r"\b(mean|media|moyenne)\b", headers[i]))
    stated = {column: _hazard_column(table, column) for column in columns}
    # A column headed just Total holds what its sources hold.
    named = [c for c in columns if is_hazard(headers[c])] or columns
    meaning = stated[named[0]][1:]
    alike = [c for c in columns if stated[c][1:] == meaning or c not in named]
    return HazardTable(
        table.sheet.file,
        table.values[:, level] * scale_to_g(table.headers[level]),
        np.array([stated[c][0] for c in alike]),
        tuple(table.headers[c] or f"column {c + 1}" for c in alike),
        measure,
        *meaning,
        notes=table.warnings,
        stated=FROM_RETURN_PERIODS if RETURN_PERIOD.search(headers[named[0]]) else "",
    )


def _hazard_column(
    table: NumberTable, column: int
) -> tuple[Array, HazardKind | None, float | None]:
    values, header = table.values[:, column], table.headers[column]
    if RETURN_PERIOD.search(plain_words(header)):
        if not (values > 0).all():
            raise InputError(f"Each return period in {table.sheet.title} must be above zero.")
        return 1 / values, "rate", None
    kind, years = stated_kind(header)
    if kind is None or (kind == "probability" and years is None):
        kind, years = stated_kind(table.preamble)
    # A percent sign after a number names a fractile, not a unit.
    values = values / 100 if re.search(r"(?<![\d\s])\s*%|^%", header) else values
    return values, kind or ("rate" if values.max() > 1 else None), years
