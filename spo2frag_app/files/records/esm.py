"""The ASC files of ESM and ITACA."""

import re

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.records.channel import (
    Channel,
    NoRecordError,
    counted_values,
    stated_unit,
)
from spo2frag_app.files.sheets.numbers import typed_number


def esm_channels(lines: list[str], name: str) -> list[Channel]:
    keyed = [
        (index, found)
        for index, line in enumerate(lines[:100])
        if (found := re.match(r"\s*([A-Z][\w/^]*):(.*)", line))
    ]
    header = {found[1]: found[2].strip() for _, found in keyed}
    if not {"SAMPLING_INTERVAL_S", "NDATA"} <= header.keys():
        return []
    if "SPECTR" in header.get("DATA_TYPE", "").upper():
        raise NoRecordError(f"{name} holds a response spectrum, not an accelerogram.")
    unit = stated_unit(header["UNITS"], name) if header.get("UNITS") else None
    if not header["NDATA"].isdecimal():
        raise InputError(f"The NDATA of {name} is not a number. Download it again.")
    start = keyed[-1][0] + 1
    return [
        Channel(
            "ESM",
            counted_values(lines[start:], start + 1, int(header["NDATA"]), name),
            typed_number(header["SAMPLING_INTERVAL_S"]),
            unit,
            vertical=header.get("STREAM", "").upper().endswith(("Z", "U")),
        )
    ]
