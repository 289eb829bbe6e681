"""Tables of numbers that users bring: IM* samples, modal data and response spectra."""

import re
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.settings import NUMBERING_COLUMNS, ModalData, Samples
from spo2frag_app.engine.motions.code_spectra import TabulatedSpectrum
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import plain_words
from spo2frag_app.files.sheets.headers import header_unit, header_words
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.tables import NumberTable, read_number_table

FEWEST_NUMBERED = 10  # rows; in fewer, a column of 1, 2, 3 may be a demand
_LABELS = re.compile(
    r"(record|motion|sample|gm|run|sim|simulation|mode)( (id|no|number))?|id|index|no|n|i|rsn|"
)
_INTENSITY = re.compile(
    r"(pg[avd]|p?s[avd]|avg ?sa|im|arias|cav)\b(?!.*\b(floor|roof|store?y)\b).*"
)
_PERIOD = re.compile(r"(period[oe]?|t)( s)?")


def _names(table: NumberTable) -> list[str]:
    """Each column's header, made unique."""
    names: list[str] = []
    for number, header in enumerate(table.headers, 1):
        names.append(header if header and header not in names else f"{header or 'Column'} {number}")
    return names


def _matching(table: NumberTable, pattern: re.Pattern[str] | str) -> list[int]:
    return [
        i for i, header in enumerate(table.headers) if re.fullmatch(pattern, header_words(header))
    ]


def read_samples(
    path: Path, intensity: str | None = None, decimal: DecimalMark | None = None
) -> Samples:
    """A row for each motion. `intensity` is a header, or a numeric column's number."""
    table = read_number_table(path, "a column of intensities and one for each demand", decimal)
    names, values = _names(table), table.values
    guessed = next(iter(_matching(table, _INTENSITY)), None)
    chosen = guessed if intensity is None else _column(intensity, names, path)
    counts = (np.diff(values, axis=0) == 1).all(axis=0)
    whole = (values == np.round(values)).all(axis=0)
    labels = [
        i
        for i in _matching(table, _LABELS)
        if i != chosen and (counts[i] or (whole[i] and table.headers[i]))
    ]
    labels += [
        i
        for i in np.flatnonzero(counts).tolist()
        if len(values) >= FEWEST_NUMBERED and values[0, i] in (0, 1) and i not in (chosen, *labels)
    ]
    kept = [i for i in range(len(names)) if i not in labels]
    if len(kept) < 2:
        raise InputError(f"{path.name} needs a column of intensities and at least one of demands.")
    notes = list(table.warnings)
    if labels:
        notes.append(
            f"{NUMBERING_COLUMNS}, and are no demands: {', '.join(names[i] for i in labels)}."
        )
    column = kept[0] if chosen is None else chosen
    measures = [i for i in _matching(table, _INTENSITY) if i in kept and np.ptp(values[:, i]) > 0]
    if {column, *measures} >= set(kept):  # some column must be the demand
        measures = []
    return Samples(
        table.sheet.file,
        tuple(names[i] for i in kept),
        values[:, kept],
        kept.index(column),
        tuple(notes),
        tuple(names[i] for i in measures),
    )


def _column(wanted: str, names: list[str], path: Path) -> int:
    for form in (str, plain_words, header_words, lambda text: header_words(text.partition("(")[0])):
        matches = [index for index, name in enumerate(names) if form(name) == form(wanted)]
        if len(matches) == 1:
            return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(
        f"{path.name} has no column of numbers named '{wanted}'. There are "
        f"{', '.join(names[:20])}.",
        "--im",
    )


def read_modal_data(path: Path, decimal: DecimalMark | None = None) -> ModalData:
    """A row for each mode: period, gamma x, gamma y, perhaps damping, and the demands."""
    table = read_number_table(path, "a row for each mode", decimal)
    periods, damping = _matching(table, _PERIOD), _matching(table, r"damping( ratio)?|zeta|ζ|ξ")
    factors = [_matching(table, rf"(gamma|γ|participation( factor)?) ?{axis}") for axis in "xy"]
    described = {
        *periods,
        *damping,
        *factors[0],
        *factors[1],
        *_matching(table, _LABELS),
        *_matching(table, "frequency"),
    }
    demands = [index for index in range(len(table.headers)) if index not in described]
    if not periods or not any(factors) or not demands:
        raise InputError(
            f"{path.name} needs columns headed period, gamma x and/or gamma y, and one column of "
            "modal ordinates for each demand."
        )
    values, names = table.values, _names(table)
    ratios = (
        values[:, damping[0]] / (100 if "%" in table.headers[damping[0]] else 1)
        if damping
        else None
    )
    participation = np.array(
        [values[:, found[0]] if found else np.zeros(len(values)) for found in factors]
    )
    return ModalData(
        table.sheet.file,
        tuple(names[i] for i in demands),
        values[:, periods[0]],
        participation,
        values[:, demands],
        ratios,
    )


def read_spectrum(path: Path, decimal: DecimalMark | None = None) -> TabulatedSpectrum:
    """Period in s against Sa at 5% damping, in g unless its header says otherwise."""
    table = read_number_table(path, "period and Sa", decimal)
    periods, ordinates = _matching(table, _PERIOD), _matching(table, r"(p?sa|se|.*ac+el).*")
    if _matching(table, r"(f|freq\w*)( hz)?") and not periods:
        raise InputError(f"{path.name} is in frequency. Give the spectrum against period.")
    if table.values.shape[1] > 2 and not (periods and ordinates):
        raise InputError(f"{path.name} has several columns. Keep two, or head them Period and Sa.")
    period = 0
    if periods:
        period = periods[0]
    elif ordinates:
        period = 1 - ordinates[0]
    ordinate = ordinates[0] if ordinates else 1 - period
    unit = header_unit(table.headers[ordinate], ACCELERATION_UNITS)
    order = np.argsort(table.values[:, period])
    source = table.sheet.file if unit else f"{table.sheet.file} (no unit stated: g assumed)"
    return TabulatedSpectrum(
        source,
        table.values[order, period],
        table.values[order, ordinate] * ACCELERATION_UNITS[unit or "g"],
    )
