"""Accelerograms: PEER AT2, ESM/ITACA ASC, USGS SMC, and plain columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.motions.record import (
    COUNTED,
    LEFT_OUT,
    PASSED_OVER,
    TIME_STEP,
    TOO_STRONG,
    Record,
)
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.record_clues import (
    BareHeader,
    bare_header,
    headed_vertical,
    named_vertical,
    refuse_unread_format,
)
from spo2frag_app.files.sheets.decoding import decode, read_bytes
from spo2frag_app.files.sheets.headers import header_unit, unit_named
from spo2frag_app.files.sheets.numbers import DecimalMark, typed_number
from spo2frag_app.files.sheets.opening import sheets_of
from spo2frag_app.files.sheets.tables import NumberTable, number_table
from spo2frag_app.files.sheets.workbook import OLE, ZIP

TIME_ROUNDING = 0.3  # of a step: how far a printed time may lie from its place
MAX_RECORDS = 2000
CREDIBLE_PGA = 5.0  # g
# Few records in g peak higher, and most strong ones in m/s² do. The P-695 set ends at 0.82 g.
USUAL_PGA = 1.5
_NOT_RECORDS = re.compile(
    r"(.*[\W_])?(index|read[\W_]?me|licen[cs]e|metadata|eqdata|searchresults|thumbs|"
    r"desktop)([\W_].*)?|.*\.(md|pdf|png|jpe?g|docx?|html?|json|xml|zip|py|m|tcl|vt2|dt2)",
    re.I,
)
_NUMBER = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[EeDd][+-]?\d+)?"


class NoRecordError(InputError):
    """The file is sound, but holds something other than accelerations."""


class RecordQuestion(MissingInputError):
    """The file lacks its time step or unit; `option` says which."""


@dataclass(frozen=True)
class RecordOptions:
    """For files that do not state them."""

    time_step: float | None = None
    unit: str | None = None
    decimal: DecimalMark | None = None


@dataclass(frozen=True, eq=False)
class _Series:
    values: Array
    time_step: float | None
    unit: str | None
    vertical: bool = False
    warnings: tuple[str, ...] = ()
    header: BareHeader = BareHeader()


def read_records(
    paths: Sequence[Path], options: RecordOptions | None = None
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    """The horizontal records in these files and folders, by name, and notes on the reading."""
    options = options or RecordOptions()
    records, passed, vertical, assumed, counted, stepped = [], [], [], [], [], []
    notes: list[str] = []
    for path, in_folder in _files(paths):
        try:
            if in_folder and _NOT_RECORDS.fullmatch(path.name):
                raise NoRecordError(path.name)
            series = _series(path, options.decimal)
        except NoRecordError:
            if not in_folder:
                raise
            passed.append(path.name)
            continue
        if series.vertical or named_vertical(path):
            vertical.append(path.name)
            continue
        records.append(_record(path, series, options))
        notes += series.warnings
        if series.unit is None and options.unit is None:
            assumed.append(path.name)
        if series.header.confirmed:
            counted.append(path.name)
        elif series.header.length:
            stepped.append(f"{path.name} ({series.time_step:g} s)")
    if vertical and not records:
        raise InputError(
            f"There is no horizontal record. {LEFT_OUT}: {first_few(vertical)}.", "--records"
        )
    if not records:
        raise InputError(f"There is no record in {', '.join(map(str, paths))}.", "--records")
    strong = [record.name for record in records if record.pga > CREDIBLE_PGA]
    for opening, names in (
        (f"{PASSED_OVER}:", passed),
        (f"{LEFT_OUT}:", vertical),
        (f"{COUNTED} in", counted),
        ("A number above the values was taken as the time step in", stepped),
        ("No unit is stated, so g was assumed, in", assumed),
        (f"{TOO_STRONG}, so check their unit:", strong),
    ):
        if names:
            notes.append(f"{opening} {first_few(names)}.")
    return tuple(records), tuple(notes)


def _files(paths: Sequence[Path]) -> list[tuple[Path, bool]]:
    files = []
    for path in paths:
        try:
            inside = sorted(path.iterdir()) if path.is_dir() else None
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from error
        files += (
            [(path, False)]
            if inside is None
            else [(file, True) for file in inside if file.is_file() and file.name[0] != "."]
        )
    if len(files) > MAX_RECORDS:
        raise InputError(
            f"{len(files)} files are too many: the limit is {MAX_RECORDS} records.", "--records"
        )
    return files


def _record(path: Path, series: _Series, options: RecordOptions) -> Record:
    time_step = series.time_step or options.time_step
    if time_step is None:
        raise RecordQuestion(
            f"{path.name} does not state its time step. Give it.", TIME_STEP.option
        )
    unit = series.unit or unit_named(options.unit or "g")
    if unit not in ACCELERATION_UNITS:
        raise InputError(
            f"'{options.unit}' is no unit of acceleration. Use {', '.join(ACCELERATION_UNITS)}.",
            "--record-unit",
        )
    peak = np.abs(series.values).max(initial=0)
    if series.unit is None and options.unit is None and peak > USUAL_PGA:
        raise RecordQuestion(
            f"{path.name} states no unit, and its peak of {peak:.4g} is unlikely in g. Give the "
            "unit.",
            "--record-unit",
        )
    name = path.stem.encode("utf-8", "replace").decode()
    return Record(name, time_step, series.values * ACCELERATION_UNITS[unit])


def _series(path: Path, decimal: DecimalMark | None) -> _Series:
    content = read_bytes(path)
    if not content.startswith((ZIP, OLE)):
        lines = decode(content, path.name).strip("\r\n").splitlines()
        for reader in (_peer, _esm, _smc):
            if series := reader(lines, path.name):
                return series
        refuse_unread_format(lines[0] if lines else "", path.name)
    sheets = sheets_of(content, path.name, decimal)
    numbers, cells = (
        sum(int(mask.sum()) for mask in masks)
        for masks in ([s.numeric for s in sheets], [s.kinds > 0 for s in sheets])
    )
    if numbers < 0.5 * cells or max(sheet.numeric.any(axis=1).sum() for sheet in sheets) < 3:
        raise NoRecordError(f"{path.name} holds no accelerogram: it has too few numbers.")
    return _columns(number_table(sheets, "accelerations", least_columns=1), path.name)


def _values(lines: list[str], first_line: int, count: int, name: str) -> Array:
    """Free-format numbers, which may run together where one is negative."""
    values: list[float] = []
    for number, line in enumerate(lines, first_line):
        for word in re.sub(r"(?<=\d)-(?=\d*[.,])", " -", line).split():
            if not re.fullmatch(_NUMBER, word):
                if len(values) >= count:
                    break  # a closing remark
                raise InputError(
                    f"{name}, line {number}: '{word[:30]}' is not a number. Download it again."
                )
            values.append(float(word.upper().replace("D", "E").replace(",", ".")))
    # The last line may be padded with zeros.
    if len(values) < count or any(values[count:]):
        raise InputError(
            f"{name} has {len(values)} values, but its header says {count}. Download it again."
        )
    return np.array(values[:count])


def _peer(lines: list[str], name: str) -> _Series | None:
    for index, line in enumerate(lines[:12]):
        keyed = re.search(rf"NPTS\s*=\s*(\d+)\W+DT\s*=\s*({_NUMBER})", line, re.I)
        if found := keyed or re.match(rf"\s*(\d+)[\s,]+({_NUMBER})[\s,]+NPTS", line, re.I):
            header = "\n".join(lines[:index])
            if re.search(r"(VELOCITY|DISPLACEMENT) TIME", header, re.I):
                raise NoRecordError(
                    f"{name} holds velocities or displacements. Choose the AT2 file."
                )
            unit = re.search(r"UNITS OF\s+([\w/^*]+)", header, re.I)
            if not unit and len(lines) > index + 2 and len(lines[index + 2].split()) < 3:
                return None  # plain columns under a remark
            values = _values(lines[index + 1 :], index + 2, int(found[1]), name)
            return _Series(
                values,
                typed_number(found[2]),
                _stated_unit(unit[1], name) if unit else None,
                headed_vertical(header),
            )
    return None


def _stated_unit(text: str, name: str) -> str:
    unit = unit_named(text)
    if unit not in ACCELERATION_UNITS:
        raise NoRecordError(f"{name} is in {text}, which is no unit of acceleration.")
    return unit


def _esm(lines: list[str], name: str) -> _Series | None:
    keyed = [
        (index, found)
        for index, line in enumerate(lines[:100])
        if (found := re.match(r"\s*([A-Z][\w/^]*):(.*)", line))
    ]
    header = {found[1]: found[2].strip() for _, found in keyed}
    if not {"SAMPLING_INTERVAL_S", "NDATA"} <= header.keys():
        return None
    if "SPECTR" in header.get("DATA_TYPE", "").upper():
        raise NoRecordError(f"{name} holds a response spectrum, not an accelerogram.")
    unit = _stated_unit(header["UNITS"], name) if header.get("UNITS") else None
    if not header["NDATA"].isdecimal():
        raise InputError(f"The NDATA of {name} is not a number. Download it again.")
    start = keyed[-1][0] + 1
    return _Series(
        _values(lines[start:], start + 1, int(header["NDATA"]), name),
        typed_number(header["SAMPLING_INTERVAL_S"]),
        unit,
        header.get("STREAM", "").upper().endswith(("Z", "U")),
    )


def _smc(lines: list[str], name: str) -> _Series | None:
    """Eleven lines of text, 48 integers, 50 reals, the comments, then values ten columns wide."""
    kind = (
        re.match(
            r"\s*(\d) (UNCORRECTED ACC|CORRECTED ACC|VELOCITY|DISPLACEMENT|RESPONSE|FOURIER|"
            r"UNKNOWN)",
            lines[0].upper(),
        )
        if lines
        else None
    )
    if not kind:
        return None
    if kind[1] not in "12":
        raise NoRecordError(f"{name} is an SMC file of something other than accelerations.")
    integers, reals = (" ".join(part).split() for part in (lines[11:17], lines[17:27]))
    try:
        comments, count, rate = int(integers[15]), int(integers[16]), float(reals[1])
    except (IndexError, ValueError) as error:
        raise InputError(f"The SMC header of {name} is damaged. Download it again.") from error
    if not 0 < rate < 1e30 or comments < 0:
        raise InputError(f"{name} is not evenly sampled. Use the corrected accelerogram.")
    spaced = [
        " ".join(line[i : i + 10] for i in range(0, len(line), 10))
        for line in lines[27 + comments :]
    ]
    return _Series(
        _values(spaced, 28 + comments, count, name),
        1 / rate,
        "cm/s2",
        headed_vertical("\n".join(lines[:11])),
    )


def _columns(table: NumberTable, name: str) -> _Series:
    values, headers = table.values, table.headers
    named = [index for index, text in enumerate(headers) if re.search(r"ac+el|\bacc", text, re.I)]
    if values.shape[1] > 2 and len(named) != 1:
        raise InputError(
            f"{name} has {values.shape[1]} columns. A record has accelerations alone, or time "
            "and acceleration."
        )
    column = (
        named[0]
        if len(named) == 1
        and (named[0] or values.shape[1] == 1 or re.search(r"t[ie]", headers[-1], re.I))
        else values.shape[1] - 1
    )
    if re.search(r"veloc|displ|spost|vitesse", headers[column], re.I):
        raise NoRecordError(f"{name} holds velocities or displacements, not accelerations.")
    header = bare_header(values[:, 0], name) if values.shape[1] == 1 else BareHeader()
    values = values[header.length :]
    stated = re.search(
        r"(?:units?\s*(?:of|in|[:=])?|acc\w*\s+in)\s*([\w/^²']+)", table.preamble, re.I
    )
    texts = [headers[column], *([stated[1]] if stated else []), *table.preamble.splitlines()[::-1]]
    unit = next(filter(None, (header_unit(text, ACCELERATION_UNITS) for text in texts)), None)
    step = re.search(
        r"\b(?:dt|delta[ _]?t|time[ _]?step|"
        rf"sampling interval)\s*(?:\(s\w*\))?\s*[=:]?\s*({_NUMBER})",
        table.preamble,
        re.I,
    )
    time_step = typed_number(step[1]) if step else header.time_step
    clocks = [
        i
        for i in range(values.shape[1])
        if i != column and not (values[0, i] in (0, 1) and (np.diff(values[:, i]) == 1).all())
    ]
    if clocks:
        times = values[:, clocks[0]]
        time_step = float(f"{(times[-1] - times[0]) / (len(times) - 1):.9g}")
        # Printed times are rounded, so compare each with where it should be.
        if (
            time_step <= 0
            or np.abs(times - np.linspace(times[0], times[-1], len(times))).max()
            > TIME_ROUNDING * time_step
        ):
            raise InputError(
                f"The times in {name} do not rise in equal steps. Resample it, or check its "
                "columns."
            )
    vertical = headed_vertical(table.preamble, headers[column] if values.shape[1] > 1 else "")
    return _Series(values[:, column], time_step, unit, vertical, table.warnings, header)
