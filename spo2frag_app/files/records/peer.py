"""PEER AT2, of NGA-West2 and before."""

import re

from spo2frag_app.files.records.channel import (
    NUMBER,
    Channel,
    NoRecordError,
    counted_values,
    stated_unit,
)
from spo2frag_app.files.records.orientation import headed_vertical
from spo2frag_app.files.sheets.numbers import typed_number


def peer_channels(lines: list[str], name: str) -> list[Channel]:
    for index, line in enumerate(lines[:12]):
        keyed = re.search(rf"NPTS\s*=\s*(\d+)\W+DT\s*=\s*({NUMBER})", line, re.I)
        if found := keyed or re.match(rf"\s*(\d+)[\s,]+({NUMBER})[\s,]+NPTS", line, re.I):
            header = "\n".join(lines[:index])
            if re.search(r"(VELOCITY|DISPLACEMENT) TIME", header, re.I):
                raise NoRecordError(
                    f"{name} holds velocities or displacements. Choose the AT2 file."
                )
            unit = re.search(r"UNITS OF\s+([\w/^*]+)", header, re.I)
            below = lines[index + 1 :]
            if (
                not unit
                and len(below) > 1
                and (len(below[1].split()) < 3 or len(below) >= int(found[1]))
            ):
                return []  # plain columns under a remark
            values = counted_values(below, index + 2, int(found[1]), name)
            return [
                Channel(
                    "PEER",
                    values,
                    typed_number(found[2]),
                    stated_unit(unit[1], name) if unit else None,
                    vertical=headed_vertical(header),
                )
            ]
    return []
