"""A table of uniform hazard spectra, turned into a hazard curve at each period."""

import math
import re
from collections import defaultdict

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import FROM_RETURN_PERIODS, HazardTable
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.hazard.words import RETURN_PERIOD, measure_at, measure_in, scale_to_g
from spo2frag_app.files.sheets.headers import header_unit, header_words
from spo2frag_app.files.sheets.numbers import typed_number
from spo2frag_app.files.sheets.sheet import Sheet

HEADER_ROWS = 30
_PERIOD = re.compile(r"(spectral |vibration )?(period[oe]?|t|imt)( s| sec)?")
_NUMBER = r"\d+(?:[.,]\d+)?"
Points = dict[str, list[tuple[float, list[float]]]]  # by measure: a rate, and each site's Sa


def spectra_tables(sheet: Sheet) -> list[HazardTable]:
    for row in range(min(len(sheet.kinds), HEADER_ROWS)):
        texts = sheet.texts(row)
        above = " ".join(" ".join(sheet.texts(earlier)) for earlier in range(row))
        rows = (np.flatnonzero(sheet.numeric[row + 1 :].any(axis=1)) + row + 1).tolist()
        if not rows:
            break
        for layout in (_openquake, _periods_down, _periods_across):
            points, sites = layout(sheet, texts, rows, above)
            if points:
                return [_table(sheet, name, own, sites) for name, own in points.items()]
    return []


def _table(
    sheet: Sheet, measure: str, points: list[tuple[float, list[float]]], sites: list[str]
) -> HazardTable:
    rates, sa = (np.array(part) for part in zip(*sorted(points, reverse=True), strict=True))
    if len(points) < 2 or not (sa > 0).all() or (np.diff(sa, axis=0) <= 0).any():
        raise InputError(
            f"{sheet.title}: {measure} needs two return periods or more, with an Sa that is above "
            "zero and rises with them."
        )
    if len(sites) > 1:
        raise InputError(
            f"{sheet.title} has the spectra of {len(sites)} sites. Keep one site's row, or open "
            "the hazard curves."
        )
    return HazardTable(
        sheet.file, sa[:, 0], rates[None], tuple(sites), measure, "rate", stated=FROM_RETURN_PERIODS
    )


def _rate(header: str) -> float | None:
    """From '475', 'Tr = 475 years' or '10% in 50 years'."""
    header = re.sub(r"/s(ec)?\^?2", "", header)  # the 2 of m/s2
    if found := re.search(rf"({_NUMBER})\s*%\D*?({_NUMBER})", header):
        share, years = typed_number(found[1]) / 100, typed_number(found[2])
        return -math.log1p(-share) / years if 0 < share < 1 and years > 0 else None
    numbers = re.findall(r"\d+(?:[.,]\d{3})*(?:\.\d+)?", header)
    if len(numbers) != 1 or measure_in(header):
        return None
    years = float(re.sub(r"[.,](?=\d{3}\b)", "", numbers[0]))
    return 1 / years if years >= 1 else None


def _measure(cell: str) -> str:
    period = typed_number(re.sub(r"(?i)^t\s*=|s(ec)?$", "", cell).strip())
    if math.isnan(period):
        return measure_in(cell)
    return measure_at(period)


def _periods_down(
    sheet: Sheet, texts: list[str], rows: list[int], above: str
) -> tuple[Points, list[str]]:
    """A row for each period, and a column for each return period."""
    points: Points = defaultdict(list)
    first = next((c for c, text in enumerate(texts) if _PERIOD.fullmatch(header_words(text))), None)
    rates = {c: rate for c, text in enumerate(texts) if c != first and (rate := _rate(text))}
    others = [c for c, text in enumerate(texts) if text and c != first and c not in rates]
    if first is not None and len(rates) > 1 and not sheet.numeric[np.ix_(rows, others)].any():
        for row, values in zip(rows, sheet.numbers(np.array(rows), list(rates)), strict=True):
            if not (name := _measure(sheet.text(row, first))):
                raise sheet.cell_error(row, first)
            for column, sa in zip(rates, values, strict=True):
                points[name].append(
                    (rates[column], [sa * _scale(sheet, texts[column], rows[0], column, above)])
                )
    return points, ["the site"]


def _periods_across(
    sheet: Sheet, texts: list[str], rows: list[int], above: str
) -> tuple[Points, list[str]]:
    """A row for each return period, and a column for each period."""
    points: Points = defaultdict(list)
    first = next(
        (c for c, text in enumerate(texts) if RETURN_PERIOD.search(plain_words(text))), None
    )
    names = {c: name for c, text in enumerate(texts) if c != first and (name := _measure(text))}
    if first is not None and len(set(names.values())) > 1:
        for years, *values in sheet.numbers(np.array(rows), [first, *names]):
            if years <= 0:
                raise InputError(f"Each return period in {sheet.title} must be above zero.")
            for column, sa in zip(names, values, strict=True):
                points[names[column]].append(
                    (1 / years, [sa * _scale(sheet, texts[column], rows[0], column, above)])
                )
    return points, ["the site"]


def _openquake(
    sheet: Sheet, texts: list[str], rows: list[int], above: str
) -> tuple[Points, list[str]]:
    """A row for each site, and columns such as 0.1~SA(1.0): a probability, and a measure."""
    points: Points = defaultdict(list)
    found = {
        c: match for c, text in enumerate(texts) if (match := re.fullmatch(r"(0\.\d+)~(.+)", text))
    }
    years = re.search(r"investigation_time\s*=\s*(\d[\d.]*)", above)
    if found and years and typed_number(years[1]) > 0:
        for column, match in found.items():
            rate = -math.log1p(-float(match[1])) / typed_number(years[1])
            points[measure_in(match[2]) or match[2]].append(
                (rate, sheet.numbers(np.array(rows), [column])[:, 0].tolist())
            )
    return points, [f"row {row + 1}" for row in rows]


def _scale(sheet: Sheet, header: str, top: int, column: int, above: str) -> float:
    """To g, by the unit in the header, in a row of units over the numbers, or in the title."""
    over = sheet.text(top - 1, column)
    for text in (header, over, above):
        text = re.sub(rf"{_NUMBER}\s*%", "", text)  # a probability here, and no unit
        if "%" in text or header_unit(text, ACCELERATION_UNITS):
            return scale_to_g(text)
    return 1.0
