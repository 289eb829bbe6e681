"""Hazard curves: OpenQuake and USGS csv, or two columns."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import TOTAL_WORDS, HazardKind, HazardTable
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import header_unit
from spo2frag_app.files.sheets.numbers import DecimalMark, typed_number
from spo2frag_app.files.sheets.opening import read_sheets
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import NumberTable, number_table, upright

_RETURN_PERIOD = re.compile(r"return|ritorno|retour|retorno|^(tr|rp|years?|anni|annees|anos)\b")
_RATE = re.compile(r"\b(rate|mafe?|afe|lambda|λ|frequen\w*|frecuencia|tasso|taux|tasa|taxa)\b")
_PROBABILITY = re.compile(r"\b(poe|prob\w*)\b")
_INTENSITY = re.compile(r"\b(sa|pga|iml?|intensit\w*|ac+el\w*|ground motion)\b")
_PERIOD = r"(\d+)(?:[.p,](\d+))?(?![\d.,]*\s*%)"  # the 5 of 'Sa (5%)' is damping
_SA_AT_PERIOD = (
    rf"(?<![a-z])p?sa[\s_(\[]*(?:T\s*=\s*)?{_PERIOD}",
    rf"(?:(?<![a-z])p?sa|spectral acc\w*)\b[^\n]*?\b(?:at|T\s*=|period\W*)\s*"
    rf"{_PERIOD}\s*s(?:ec\w*)?\b",
    rf"{_PERIOD}[\s-]*s(?:ec\w*)?\s+(?:sa\b|spectral)",
)
_OTHER_MEASURES = {
    "AVGSA": r"avg[\W_]?sa|sa[\W_]*avg|average spectral",
    "PGA": r"pga|peak ground acc\w*",
    "PGV": r"pgv|peak ground vel\w*",
    "PGD": r"pgd",
    "MMI": r"mmi",
}
LONGEST_PERIOD = 20  # s; the number in a name such as sa_475.csv is no period


def read_hazard(path: Path, decimal: DecimalMark | None = None) -> HazardTable:
    sheets = read_sheets(path, decimal)
    found = [(sheet, table) for sheet in sheets if (table := _sites_by_row(sheet))]
    if not found:
        return _columns(sheets)
    sheet, table = found[0]
    if len(found) == 1:
        return table
    told = f"{sheet.file} has hazard curves on several sheets; the first, '{sheet.name}', was read."
    return replace(table, notes=(told,))


def _measure(text: str) -> str:
    """From a header or a file's name: SA(1.0), Sa 1 s, SA1P0 or PGA."""
    others = [
        name
        for name, words in _OTHER_MEASURES.items()
        if re.search(rf"(?<![a-z])({words})(?![a-z])", text, re.I)
    ]
    if "AVGSA" in others:
        return "AVGSA"
    for pattern in _SA_AT_PERIOD:
        found = re.search(pattern, text, re.I)
        if found and (period := float(f"{found[1]}.{found[2] or 0}")) <= LONGEST_PERIOD:
            return f"SA({period})"
    return others[0] if others else ""


def _stated_measure(preamble: str) -> str:
    """OpenQuake's imt may be a measure that is not known here, and is still not Sa."""
    named = re.search(r"\bimt\s*=\W*([\w().]+)", preamble, re.I)
    if named and named[1].upper() != "SA":
        return _measure(named[1]) or named[1]
    return _measure(preamble)


def _sites_by_row(sheet: Sheet) -> HazardTable | None:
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
        kind, years = _stated_kind(above)
        if exact := re.search(r"investigation_time\s*=\s*([\d.]+)", above):
            years = typed_number(exact[1])
        named = [keys[key] for key in ("name", "custom_site_id", "site") if key in keys][:1]
        labels = named or [
            keys[key] for key in ("lon", "longitude", "lat", "latitude") if key in keys
        ]
        labels += [keys[key] for key in ("source", "component", "type") if key in keys]
        return HazardTable(
            sheet.file,
            np.array(list(levels.values())),
            sheet.numbers(rows, list(levels)),
            tuple(
                ", ".join(sheet.text(site, column) for column in labels) or f"row {site + 1}"
                for site in rows.tolist()
            ),
            _stated_measure(above) or _measure(sheet.file),
            "probability" if poes else kind or "rate",
            years,
        )
    return None


def _stated_kind(text: str) -> tuple[HazardKind | None, float | None]:
    """What a header or title says that the values are, and the years that they refer to."""
    words = plain_words(text)
    window = re.search(r"(\d+(?: 0)?) ?(?:y|an|jahr)|investigation time (\d+)", words)
    years = float((window[1] or window[2]).split()[0]) if window else None
    annual = re.search(r"\b(annual|annua\w*|annuel\w*|anual)\b", words)
    if (
        _PROBABILITY.search(words)
        or "investigation time" in words
        or (years and "%" in text and not annual)
    ):
        return "probability", 1.0 if annual else years
    return ("rate" if _RATE.search(words) and (annual or years in (None, 1)) else None), None


def _columns(sheets: list[Sheet]) -> HazardTable:
    """One column of intensities, and one or more of hazard, which stand as sites do."""
    table = number_table(
        [upright(sheet) for sheet in sheets], "Sa, and its annual rate or probability"
    )
    title, headers = table.sheet.title, [plain_words(header) for header in table.headers]
    hazards = [
        i
        for i, words in enumerate(headers)
        if any(p.search(words) for p in (_RATE, _PROBABILITY, _RETURN_PERIOD))
    ]
    levels = [i for i, words in enumerate(headers) if _INTENSITY.search(words) and i not in hazards]
    if len(levels) > 1 or (len(headers) > 2 and not levels):
        raise InputError(
            f"{title} must have one column of intensities, headed Sa. Keep only the one for T*."
        )
    if (
        not hazards
        and not levels
        and (np.diff(table.values[:, 0]) < 0).any()
        and (np.diff(table.values[:, 1]) > 0).all()
    ):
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
    columns.sort(key=lambda i: not re.search(r"\b(mean|media|moyenne)\b", headers[i]))
    stated = {column: _hazard_column(table, column) for column in columns}
    # A column headed just Total holds what its sources hold.
    meaning = stated[next(c for c in columns if not hazards or c in hazards)][1:]
    alike = [c for c in columns if stated[c][1:] == meaning or (hazards and c not in hazards)]
    notes = table.warnings
    if unread := [table.headers[c] for c in range(len(headers)) if c not in (level, *alike)]:
        notes += (
            f"{title}: the hazard was read from '{table.headers[alike[0]]}' and columns like it, "
            f"and not from {'; '.join(unread[:8])}.",
        )
    level_header = table.headers[level]
    scale = (
        0.01
        if "%" in level_header
        else ACCELERATION_UNITS[header_unit(level_header, ACCELERATION_UNITS) or "g"]
    )
    return HazardTable(
        table.sheet.file,
        table.values[:, level] * scale,
        np.array([stated[c][0] for c in alike]),
        tuple(table.headers[c] or f"column {c + 1}" for c in alike),
        _measure(level_header) or _stated_measure(table.preamble) or _measure(table.sheet.file),
        *meaning,
        notes=notes,
    )


def _hazard_column(
    table: NumberTable, column: int
) -> tuple[Array, HazardKind | None, float | None]:
    values, header = table.values[:, column], table.headers[column]
    if _RETURN_PERIOD.search(plain_words(header)):
        if not (values > 0).all():
            raise InputError(f"Each return period in {table.sheet.title} must be above zero.")
        return 1 / values, "rate", None
    kind, years = _stated_kind(header)
    if kind is None or (kind == "probability" and years is None):
        kind, years = _stated_kind(table.preamble)
    # A percent sign after a number names a fractile, not a unit.
    values = values / 100 if re.search(r"(?<![\d\s])\s*%|^%", header) else values
    return values, kind or ("rate" if values.max() > 1 else None), years
