"""Files and folders of accelerograms in, horizontal records out."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.record import (
    COUNTED,
    LEFT_OUT,
    PASSED_OVER,
    TIME_STEP,
    TOO_STRONG,
    Record,
)
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.records.channel import Channel, NoRecordError, RecordOptions, RecordQuestion
from spo2frag_app.files.records.cosmos import cosmos_channels
from spo2frag_app.files.records.csmip import csmip_channels
from spo2frag_app.files.records.esm import esm_channels
from spo2frag_app.files.records.geonet import geonet_channels
from spo2frag_app.files.records.knet import knet_channels
from spo2frag_app.files.records.orientation import named_vertical
from spo2frag_app.files.records.peer import peer_channels
from spo2frag_app.files.records.plain import plain_channels, plain_sheet
from spo2frag_app.files.records.smc import smc_channels
from spo2frag_app.files.records.unread import refuse_unread_format
from spo2frag_app.files.sheets.decoding import decode, read_bytes
from spo2frag_app.files.sheets.headers import unit_named
from spo2frag_app.files.sheets.opening import sheets_of
from spo2frag_app.files.sheets.workbook import OLE, ZIP

# Each takes a file's lines and name, and gives no channels where the file is not of its kind.
FORMATS = (
    cosmos_channels,
    geonet_channels,
    csmip_channels,
    knet_channels,
    peer_channels,
    esm_channels,
    smc_channels,
)
PEAK_ROUNDING = 0.05  # GeoNet prints a weak record's peak to two digits
MAX_RECORDS = 2000
CREDIBLE_PGA = 5.0  # g
# Few records in g peak higher, and most strong ones in m/s² do. The P-695 set ends at 0.82 g.
USUAL_PGA = 1.5
_NOT_RECORDS = re.compile(
    r"(.*[\W_])?(index|read[\W_]?me|licen[cs]e|metadata|eqdata|searchresults|thumbs|"
    r"desktop)([\W_].*)?|.*\.(md|pdf|png|jpe?g|docx?|html?|json|xml|zip|py|m|tcl|vt2|dt2)",
    re.I,
)


def read_records(
    paths: Sequence[Path], options: RecordOptions | None = None
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    """The horizontal records in these files and folders, by name, and notes on the reading."""
    records, notes = horizontal_records(paths, options or RecordOptions())
    if not records:
        raise InputError(f"There is no horizontal record. {' '.join(notes)}", "--records")
    return records, notes


def horizontal_records(
    paths: Sequence[Path], options: RecordOptions
) -> tuple[tuple[Record, ...], tuple[str, ...]]:
    """The same, but files that are all vertical are no fault."""
    records, passed, vertical, assumed, counted, stepped = [], [], [], [], [], []
    notes: list[str] = []
    for path, in_folder in _files(paths):
        try:
            if in_folder and _NOT_RECORDS.fullmatch(path.name):
                raise NoRecordError(path.name)
            channels = _channels(path, options)
        except NoRecordError:
            if not in_folder:
                raise
            passed.append(path.name)
            continue
        for channel in channels:
            label = f"{path.name} {channel.component}".rstrip()
            if channel.vertical or (len(channels) == 1 and named_vertical(path)):
                vertical.append(label)
                continue
            records.append(_record(path, channel, options))
            notes += [*channel.warnings, *_peak_doubts(channel, label)]
            if channel.unit is None and options.unit is None:
                assumed.append(label)
            if channel.header.confirmed:
                counted.append(label)
            elif channel.header.length:
                stepped.append(f"{label} ({channel.time_step:g} s)")
    if not records and not vertical:
        raise InputError(f"There is no record in {', '.join(map(str, paths))}.", "--records")
    strong = [record.name for record in records if record.pga > CREDIBLE_PGA]
    twice = [name for name, count in Counter(r.name for r in records).items() if count > 1]
    for opening, names in (
        (f"{PASSED_OVER}:", passed),
        (f"{LEFT_OUT}:", vertical),
        (f"{COUNTED} in", counted),
        ("A number above the values was taken as the time step in", stepped),
        ("No unit is stated, so g was assumed, in", assumed),
        (f"{TOO_STRONG}, so check their unit:", strong),
        ("Several records have one name, so a motion may count twice:", twice),
    ):
        if names:
            notes.append(f"{opening} {first_few(names)}.")
    return tuple(records), tuple(dict.fromkeys(notes))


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


def _channels(path: Path, options: RecordOptions) -> list[Channel]:
    content, name = read_bytes(path), path.name.encode("utf-8", "replace").decode()
    refuse_unread_format(content, name)
    if content.startswith((ZIP, OLE)):
        return plain_channels(sheets_of(content, name, options.decimal), options)
    lines = re.split(r"\r*\n|\r", decode(content, name).replace("\u00a0", " ").strip("\r\n"))
    for read in FORMATS:
        if channels := read(lines, name):
            return channels
    return plain_channels([plain_sheet(lines, name, options.decimal)], options)


def _peak_doubts(channel: Channel, label: str) -> list[str]:
    peak, stated = np.abs(channel.values).max(), abs(channel.stated_peak or 0)
    if not stated or abs(peak - stated) <= PEAK_ROUNDING * stated:
        return []
    return [f"{label} peaks at {peak:.4g} {channel.unit}, but its header says {stated:.4g}."]


def _record(path: Path, channel: Channel, options: RecordOptions) -> Record:
    time_step = channel.time_step or options.time_step
    if time_step is None:
        raise RecordQuestion(
            f"{path.name} does not state its time step. Give it.", TIME_STEP.option
        )
    unit = channel.unit or unit_named(options.unit or "g")
    if unit not in ACCELERATION_UNITS:
        raise InputError(
            f"'{options.unit}' is no unit of acceleration. Use {', '.join(ACCELERATION_UNITS)}.",
            "--record-unit",
        )
    peak = np.abs(channel.values).max(initial=0)
    if channel.unit is None and options.unit is None and peak > USUAL_PGA:
        raise RecordQuestion(
            f"{path.name} states no unit, and its peak of {peak:.4g} is unlikely in g. Give the "
            "unit.",
            "--record-unit",
        )
    name = f"{path.stem} {channel.component}".rstrip().encode("utf-8", "replace").decode()
    reading = f"{channel.format}, in {unit}"
    if channel.unit is None:
        reading += " (as you said)" if options.unit else " (assumed)"
    return Record(name, time_step, channel.values * ACCELERATION_UNITS[unit], reading)
