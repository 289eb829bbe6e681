"""Hazard curves: OpenQuake and USGS csv, or two columns."""

import re
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import HazardKind, HazardTable
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import header_unit
from spo2frag_app.files.sheets.numbers import DecimalMark, typed_number
from spo2frag_app.files.sheets.opening import read_sheets
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import number_table

_RETURN_PERIOD = re.compile(r"return|ritorno|retour|retorno|^(tr|rp)\b")
_RATE = re.compile(r"\b(rate|mafe?|afe|lambda|λ|frequen\w*|frecuencia|tasso|taux|tasa|taxa)\b")
_PROBABILITY = re.compile(r"\b(poe|prob\w*)\b")
_INTENSITY = re.compile(r"\b(sa|pga|iml?|intensit\w*|ac+el\w*|ground motion)\b")


def read_hazard(path: Path, decimal: DecimalMark | None = None) -> HazardTable:
    sheets = read_sheets(path, decimal)
    return next(filter(None, map(_sites_by_row, sheets)), None) or _two_columns(sheets)


def _measure(text: str) -> str:
    """From a header or a file's name: SA(1.0), Sa 1 s, SA1P0 or PGA."""
    if found := re.search(r"(?<![a-z])sa[\s_(\[]*(?:T\s*=\s*)?(\d+)(?:[.p,](\d+))?", text, re.I):
        return f"SA({float(f'{found[1]}.{found[2] or 0}')})"
    other = re.search(r"(?<![a-z])(PG[AVD]|AvgSA)(?![a-z])", text, re.I)
    return other[1].upper() if other else ""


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
        years = re.search(r"investigation_time\s*=\s*([\d.]+)", above)
        named = [keys[key] for key in ("name", "custom_site_id", "site") if key in keys][:1]
        labels = named or [
            keys[key] for key in ("lon", "longitude", "lat", "latitude") if key in keys
        ]
        return HazardTable(
            sheet.file,
            np.array(list(levels.values())),
            sheet.numbers(rows, list(levels)),
            tuple(
                ", ".join(sheet.text(site, column) for column in labels) or f"row {site + 1}"
                for site in rows.tolist()
            ),
            _measure(above.partition("imt")[2]) or _measure(sheet.file),
            "probability" if poes else "rate",
            typed_number(years[1]) if years else None,
        )
    return None


def _two_columns(sheets: list[Sheet]) -> HazardTable:
    table = number_table(sheets, "Sa, and its annual rate or probability")
    headers = [plain_words(header) for header in table.headers]
    hazards = [
        i
        for i, words in enumerate(headers)
        if any(p.search(words) for p in (_RATE, _PROBABILITY, _RETURN_PERIOD))
    ]
    levels = [i for i, words in enumerate(headers) if _INTENSITY.search(words) and i not in hazards]
    if table.values.shape[1] > 2 and not (hazards and levels):
        raise InputError(
            f"{table.sheet.title} has {len(headers)} columns. Keep two, or head them Sa and rate "
            "or probability."
        )
    if (
        not hazards
        and not levels
        and (np.diff(table.values[:, 0]) < 0).any()
        and (np.diff(table.values[:, 1]) > 0).all()
    ):
        raise InputError(
            f"{table.sheet.title} has no headers, and its first column falls. Put Sa first, "
            "rising, or head the columns."
        )
    level = levels[0] if levels else 1 - hazards[0] if hazards else 0
    column = hazards[0] if hazards else 1 - level
    values, words = table.values[:, column], headers[column]
    context = words if hazards else plain_words(table.preamble)
    kind: HazardKind | None = None
    years = None
    if _RETURN_PERIOD.search(words):
        if not (values > 0).all():
            raise InputError(f"Each return period in {table.sheet.title} must be above zero.")
        kind, values = "rate", 1 / values
    elif _PROBABILITY.search(context):
        window = re.search(r"(\d+) ?(y|an|jahr)", f"{words} {plain_words(table.preamble)}")
        kind, years = (
            "probability",
            1.0
            if re.search(r"\b(annual|annua\w*|anual)\b", context)
            else float(window[1])
            if window
            else None,
        )
        values = values / 100 if header_unit(table.headers[column], "%") else values
    elif _RATE.search(context) or values.max() > 1:
        kind = "rate"
    scale = ACCELERATION_UNITS[header_unit(table.headers[level], ACCELERATION_UNITS) or "g"]
    measure = _measure(table.preamble) or _measure(table.sheet.file)
    return HazardTable(
        table.sheet.file, table.values[:, level] * scale, values[None], ("",), measure, kind, years
    )
