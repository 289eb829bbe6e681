"""K-NET and KiK-net: one component in counts, with a scale factor and an offset."""

import re

from spo2frag_app.files.records.channel import (
    Channel,
    counted_values,
    damaged_header,
    stated_number,
    stated_unit,
)
from spo2frag_app.files.records.orientation import is_vertical

HEADER_LINES = 17
_KIK_NET = {
    "1": "N-S borehole",
    "2": "E-W borehole",
    "3": "U-D borehole",
    "4": "N-S",
    "5": "E-W",
    "6": "U-D",
}


def knet_channels(lines: list[str], name: str) -> list[Channel]:
    header, body = "\n".join(lines[:HEADER_LINES]), lines[HEADER_LINES:]
    if not re.match(r"\s*Origin Time +\d{4}/", header):
        return []
    rate = stated_number(r"Sampling Freq\(Hz\)", header)
    duration = stated_number(r"Duration Time\(s\)", header)
    direction = re.search(r"^\s*Dir\.[ \t]+(\S+)", header, re.M)
    scale = re.search(r"Scale Factor\s+(\d+\.?\d*)\((\S+)\)/([1-9]\d*\.?\d*)", header)
    if not rate or not duration or not direction or not scale or not 0 < rate * duration < 1e9:
        raise damaged_header(name)
    # The duration is in whole seconds.
    count = max(sum(len(line.split()) for line in body), round(rate * (duration - 1)), 1)
    counts = counted_values(body, HEADER_LINES + 1, count, name)
    component = _KIK_NET.get(direction[1], direction[1])
    warnings = []
    if "borehole" in component:
        warnings.append(f"{name} was recorded down a borehole, not at the surface.")
    return [
        Channel(
            f"{'KiK-net' if direction[1] in _KIK_NET else 'K-NET'} counts less their mean",
            (counts - counts.mean()) * float(scale[1]) / float(scale[3]),
            1 / rate,
            stated_unit(scale[2], name),
            component,
            is_vertical(component),
            stated_number(r"Max\. Acc\. \(gal\)", header),
            tuple(warnings),
        )
    ]
