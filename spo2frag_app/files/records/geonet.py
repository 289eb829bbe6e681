"""GeoNet V1A and V2A. In a V2A, velocities and displacements follow each component."""

import re

from spo2frag_app.files.records.channel import (
    Channel,
    channel_spans,
    damaged_header,
    fixed_block,
    stated_number,
    stated_unit,
)
from spo2frag_app.files.records.orientation import is_vertical

TEXT_LINES, HEADER_LINES = 16, 26
LAYOUT = "10f8.1"
_COUNT = r"^\s*Number of points +(\d{1,9})"


def geonet_channels(lines: list[str], name: str) -> list[Channel]:
    if not re.search(_COUNT, "\n".join(lines[:TEXT_LINES]), re.I | re.M):
        return []
    spans = channel_spans(lines, r"^\s*(un)?corrected accelerogram")
    return [_channel(lines, span.start, name) for span in spans]


def _channel(lines: list[str], start: int, name: str) -> Channel:
    header = "\n".join(lines[start : start + TEXT_LINES])
    count = re.search(_COUNT, header, re.I | re.M)
    component = re.search(r"^\s*Component +(\S+)(.*)", header, re.I | re.M)
    if not count or not component or int(count[1]) < 2:
        raise damaged_header(name)
    step = stated_number(r"\bat(?= *[\d.]+ *s\w* intervals)", header)
    if not step and (duration := stated_number("Duration", header)):
        step = float(f"{duration / (int(count[1]) - 1):.2g}")  # the duration is rounded
    unit = re.search(r"Acceleration: +peak +\S+ +(\S+)", header, re.I)
    return Channel(
        "GeoNet",
        fixed_block(lines, start + HEADER_LINES, int(count[1]), LAYOUT, name),
        step,
        stated_unit(unit[1], name) if unit else "mm/s2",
        component[1],
        is_vertical(component[1]) or "vertical" in component[2].lower(),
        stated_number("Acceleration: +peak", header),
    )
