"""CSMIP volumes 1 and 2: channel after channel, each with its own header."""

import re
from dataclasses import replace

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.records.channel import (
    Channel,
    NoRecordError,
    channel_spans,
    damaged_header,
    find_line,
    fixed_block,
    stated_number,
    stated_unit,
)
from spo2frag_app.files.records.orientation import is_vertical

_OPENING = r"^\s*(un)?corrected accelerogram"
_DATA_LINE = r"^\s*(\d{1,9}) +(points of accel\w* data equally|accelerogram points at)"
_OLD_LAYOUT = "8f10.3"  # files of the last century do not state it


def csmip_channels(lines: list[str], name: str) -> list[Channel]:
    if re.match(r"\s*response and fourier", lines[0], re.I):
        raise NoRecordError(f"{name} is a CSMIP volume 3, which holds spectra. Choose volume 2.")
    spans = channel_spans(lines, _OPENING)
    if not spans or not re.search(r"\bchan\w* +\d+ *:", "\n".join(lines[:25]), re.I):
        return []
    # The second line of a volume 2 cites its volume 1, in the words of an opening line.
    starts = [span.start for span in spans if not re.search(_OPENING, lines[span.start - 1], re.I)]
    ends = [*starts[1:], len(lines)]
    channels = [_channel(lines, range(*both), name) for both in zip(starts, ends, strict=False)]
    labels = [channel.component for channel in channels]
    if len(set(labels)) == len(labels):
        return channels
    return [
        replace(
            channel,
            component=f"{number} {channel.component}",
            warnings=(
                f"{name} has several sensors in one direction. Keep only those on the ground.",
            ),
        )
        for number, channel in enumerate(channels, 1)
    ]


def _channel(lines: list[str], span: range, name: str) -> Channel:
    label = find_line(lines, span, r"\bchan\w* +\d+ *: *(\S+(?: deg)?)")
    data = find_line(lines, span, _DATA_LINE)
    corrected = "uncorrected" not in lines[span.start].lower()
    if not data and not corrected:
        raise InputError(
            f"{name} is a CSMIP volume 1 with no even time step, which is not read. Choose its "
            "volume 2."
        )
    if not label or not data:
        raise damaged_header(name)
    index, count = data[0], int(data[1][1])
    line, component = lines[index], label[1][1]
    spacing = stated_number(r"\bat", line)
    unit = re.search(r"\b(?:units(?: of|:)|in(?! units)) +([\w/]+)", line, re.I)
    layout = re.search(r"\((\d+[fe][\d.]+)\)", line, re.I)
    if not spacing or not unit:
        raise damaged_header(name)
    return Channel(
        f"CSMIP volume {2 if corrected else 1}",
        fixed_block(lines, index + 1, count, layout[1] if layout else _OLD_LAYOUT, name),
        spacing if "spaced" in line.lower() else 1 / spacing,
        stated_unit(unit[1], name),
        component,
        is_vertical(component),
        stated_number("peak acceleration *=", "\n".join(lines[span.start : index])),
    )
