"""Records as plain tables: one column, components side by side, or several values to a line."""

import re
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.files.records.bare_header import BareHeader, bare_header
from spo2frag_app.files.records.channel import (
    Channel,
    NoRecordError,
    RecordOptions,
    RecordQuestion,
    stated_number,
)
from spo2frag_app.files.records.orientation import direction_in, headed_vertical, is_vertical
from spo2frag_app.files.records.wrapped import wrapped_series
from spo2frag_app.files.sheets.cell_units import with_cell_units
from spo2frag_app.files.sheets.headers import header_unit, scaled_unit
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.sheet import Kind, Sheet, column_index, column_letters
from spo2frag_app.files.sheets.tables import NumberTable, number_table, words_above
from spo2frag_app.files.sheets.text import is_comment, text_sheet

TIME_ROUNDING = 0.3  # of a step: how far a printed time may lie from its place
MOSTLY_RISING = 0.9  # of its rows: a clock with a fault in it is still the clock
LONGEST_HEADER = 20  # rows of numbers; words after more than these start another block
COLUMNS_OPTION = "--record-columns"
_COUNT = r"\b(?:npts|(?:number|no\.?) of (?:data|points|samples|values)(?: points)?)\s*[=:]?"
_STEP = r"\b(?:dt|delta[ _]?t|time[ _]?step|sampl\w+ (?:interval|period))\s*(?:\(s\w*\))?\s*[=:]?"
_RATE = r"\bsampl\w*[ _]?(?:rate|freq\w*)\s*(?:\((?:hz|sps)\))?\s*[=:]?"
_MILLISECONDS = r"[(\[](?:ms|msec|millisec\w*)[)\]]"
_SCALE_FACTOR = r"\b(?:scal\w+|multipl\w+|conversion)[ _]?factor\s*[=:]?"
_PARTS_OF_G = {"mg|milli-?g": 1e-3, r"%\s*g": 1e-2}
_ACCELERATION = re.compile(r"ac+el|\bacc", re.I)
_OTHER_MOTION = re.compile(r"veloc|displ|spost|vitesse|\b(vel|disp?)(?![a-z])", re.I)
_RUN_TOGETHER = re.compile(r"\.\d*(?:[Ee][+-]\d+)?-?\d*\.")


def plain_sheet(lines: list[str], name: str, decimal: DecimalMark | None) -> Sheet:
    spaced = (_spaced(line) if _RUN_TOGETHER.search(line) else line for line in lines)
    return text_sheet("\n".join(spaced), name, decimal)


def _spaced(line: str) -> str:
    """Values of a fixed width all have as many decimals as the last, which parts them."""
    ending = re.search(r"\.(\d+)([Ee][+-]\d+)?\s*$", line)
    if not ending:
        return line
    exponent = rf"[Ee][+-]\d{{{len(ending[2]) - 2}}}" if ending[2] else ""
    values = re.findall(rf"-?\d*\.\d{{{len(ending[1])}}}{exponent}", line)
    if "".join(values) == "".join(line.split()):
        return " ".join(values)
    return re.sub(r"(?<=\d)-(?=\d*\.)", " -", line)


def plain_channels(sheets: list[Sheet], options: RecordOptions) -> list[Channel]:
    sheets = [with_cell_units(sheet, options.decimal) for sheet in sheets]
    sheet = max(sheets, key=lambda sheet: int(sheet.numeric.sum()))
    name, rows = sheet.file, np.flatnonzero(sheet.numeric.any(axis=1))
    if len(rows) < 3 or sheet.numeric.sum() < np.count_nonzero(sheet.kinds) / 2:
        raise NoRecordError(f"{name} holds no accelerogram: it has too few numbers.")
    _refuse_several_blocks(sheet)
    count = stated_number(_COUNT, words_above(sheet, len(sheet.kinds)))
    if wrapped := wrapped_series(sheet, count):
        headers = [""] * wrapped.values.shape[1]
        table = NumberTable(sheet, headers, wrapped.values, words_above(sheet, wrapped.top), ())
        layout, header = f"Text, {wrapped.width} to a line", wrapped.header
    else:
        table = number_table(sheets, "accelerations", least_columns=1)
        layout, header = "Columns", _header_in(table.values, name)
        table = replace(table, values=table.values[header.length :], headers=_labels(table))

    clock, columns = _roles(table, options)
    step = _stated_step(table.preamble) or header.time_step
    if clock is not None:
        seconds = 1e-3 if re.search(_MILLISECONDS, table.headers[clock], re.I) else 1.0
        step = _even_step(table.values[:, clock] * seconds, name)
    warnings = table.warnings
    if count and count != len(table.values):
        warnings += (f"{name} has {len(table.values)} values, but its header says {count:g}.",)
    channels = []
    for column in columns:
        label, component = table.headers[column], ""
        vertical = len(table.headers) > 1 and is_vertical(label)
        if len(columns) == 1:
            vertical = vertical or headed_vertical(table.preamble)
        else:
            component = direction_in(label) or column_letters(column)
        unit, factor = _scaled_unit(label, table.preamble, name)
        values = table.values[:, column] * factor
        channels.append(
            Channel(layout, values, step, unit, component, vertical, None, warnings, header)
        )
    return channels


def _refuse_several_blocks(sheet: Sheet) -> None:
    """A second channel, or velocities, must not be taken for more of the first."""
    worded = (sheet.kinds == Kind.TEXT).any(axis=1)
    numbers = np.flatnonzero(sheet.numeric.any(axis=1) & ~worded)
    if len(numbers) <= 2 * LONGEST_HEADER:
        return
    heading = words_above(sheet, int(numbers[0])).splitlines()
    start, end = numbers[LONGEST_HEADER], numbers[-LONGEST_HEADER]
    for row in np.flatnonzero(worded[start:end] & ~sheet.numeric[start:end, 0]) + start:
        text = " ".join(filter(None, sheet.texts(row)))
        titled = len(re.findall(r"[^\W\d]{3,}", text)) > 1 and not is_comment(text)
        announced = _OTHER_MOTION.search(text) or re.search(r"\b(chan|comp)", text, re.I)
        if (titled or announced) and text not in heading:
            raise InputError(
                f"{sheet.title} has another block of numbers after row {row + 1}, in a format "
                "that is not read. Save each horizontal component as a file of its own."
            )


def _header_in(values: Array, name: str) -> BareHeader:
    if values.shape[1] == 1:
        return bare_header(values[:, 0], name)
    if values.shape[1] == 2 and len(values) - 1 == values[0].max() > values[1].max():
        return BareHeader(1, float(values[0].min()), confirmed=True)
    return BareHeader()


def _labels(table: NumberTable) -> list[str]:
    """Taiwan's CWB lists its columns on a line of the header: 'Time U(+); N(+); E(+)'."""
    listed = re.search(r"DataSequence:(.*)", table.preamble, re.I)
    labels = re.findall(r"[A-Za-z][\w-]*", listed[1]) if listed else []
    return labels if len(labels) == len(table.headers) else table.headers


def _roles(table: NumberTable, options: RecordOptions) -> tuple[int | None, list[int]]:
    """The column of times, if any, and those of accelerations."""
    name, labels = table.sheet.file, table.headers
    columns = [i for i, label in enumerate(labels) if not _OTHER_MOTION.search(label)]
    steps = np.diff(table.values, axis=0)
    rising = [i for i in columns if len(labels) > 1 and np.mean(steps[:, i] > 0) > MOSTLY_RISING]
    counters = [i for i in rising if table.values[0, i] in (0, 1) and (steps[:, i] == 1).all()]
    clock = next((i for i in rising if i not in counters), None)
    columns = [i for i in columns if i not in rising]
    if not columns or _holds_other_motion(table.preamble):
        raise NoRecordError(f"{name} holds no accelerations: perhaps velocities or displacements.")
    named = [i for i in columns if _ACCELERATION.search(labels[i])]
    columns = named or columns
    directions = {direction_in(labels[i]) for i in columns} - {""}
    # Of three components one is vertical, and it must be known which.
    sorted_out = len(columns) == 2 or any(map(is_vertical, directions))
    evident = sorted_out and (named or len(directions) == len(columns))
    if len(columns) == 1 or (evident and not options.columns):
        return clock, columns
    if not options.columns:
        raise RecordQuestion(
            f"{name} has {len(labels)} columns, and does not say which are horizontal "
            "accelerations. Give their letters, such as B,C.",
            COLUMNS_OPTION,
        )
    return clock, [_chosen(word, columns, name) for word in dict.fromkeys(options.columns)]


def _holds_other_motion(preamble: str) -> bool:
    stated = re.search(
        r"(veloc|displ)\w* (time|in\b|\()|units?\W+[cm]?m/s(ec)?\s*$", preamble, re.I | re.M
    )
    return bool(stated) and not re.search(
        r"ac+el|\bacc|\bgal\b|/s\w*[/^*]*[2²s]|\(g\)", preamble, re.I
    )


def _chosen(word: str, columns: list[int], name: str) -> int:
    column = int(word) - 1 if word.isdecimal() else column_index(word.upper())
    if column not in columns:
        offered = ", ".join(map(column_letters, columns))
        raise InputError(
            f"Column {word} of {name} holds no accelerations. Choose among {offered}.",
            COLUMNS_OPTION,
        )
    return column


def _scaled_unit(label: str, preamble: str, name: str) -> tuple[str | None, float]:
    """The unit, and the factor in one such as mg, %g or (0.001 g)."""
    lines = [line for line in preamble.splitlines() if re.search(r"unit|ac+el", line, re.I)]
    words = "\n".join([label, *lines])
    if scaled_unit(label) or stated_number(_SCALE_FACTOR, preamble) not in (None, 1):
        raise InputError(
            f"{name} states a factor on its values, and not whether it is applied already. Save "
            "them in a plain unit such as g, without that factor."
        )
    for pattern, factor in _PARTS_OF_G.items():
        if re.search(rf"(?:[(\[]|units?\W+(?:of |in )?)\s*(?:{pattern})(?!\w)", words, re.I):
            return "g", factor
    counted = re.search(r"[(\[]\s*(0\.0*1)\s*([^)\]]+)[)\]]", label)
    if counted and (unit := header_unit(counted[2], ACCELERATION_UNITS)):
        return unit, float(counted[1])
    return _stated_unit(label, preamble), 1.0


def _stated_unit(label: str, preamble: str) -> str | None:
    stated = re.search(r"(?:units?\s*(?:of|in|[:=])?|acc\w*\s+in)\s*([\w/^²']+)", preamble, re.I)
    texts = [label, *([stated[1]] if stated else []), *preamble.splitlines()[::-1]]
    return next(filter(None, (header_unit(text, ACCELERATION_UNITS) for text in texts)), None)


def _stated_step(preamble: str) -> float | None:
    if milliseconds := stated_number(rf"{_STEP}(?=\s*[\d.,]+\s*ms)", preamble):
        return milliseconds / 1000
    if milliseconds := stated_number(rf"{_STEP}\s*{_MILLISECONDS}\s*[=:]?", preamble):
        return milliseconds / 1000
    rate = stated_number(_RATE, preamble)
    return stated_number(_STEP, preamble) or (1 / rate if rate else None)


def _even_step(times: Array, name: str) -> float:
    step = float(f"{(times[-1] - times[0]) / (len(times) - 1):.9g}")
    # Printed times are rounded, so compare each with where it should be.
    misplaced = np.abs(times - np.linspace(times[0], times[-1], len(times))).max()
    if step <= 0 or misplaced > TIME_ROUNDING * step:
        raise InputError(
            f"The times in {name} do not rise in equal steps. Resample it, or check its columns."
        )
    return step
