"""The SMC files of the USGS."""

import re

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.records.channel import (
    Channel,
    NoRecordError,
    counted_values,
    parted,
)
from spo2frag_app.files.records.orientation import headed_vertical


def smc_channels(lines: list[str], name: str) -> list[Channel]:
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
        return []
    if kind[1] not in "12":
        raise NoRecordError(f"{name} is an SMC file of something other than accelerations.")
    integers, reals = (" ".join(part).split() for part in (lines[11:17], lines[17:27]))
    try:
        comments, count, rate = int(integers[15]), int(integers[16]), float(reals[1])
    except (IndexError, ValueError) as error:
        raise InputError(f"The SMC header of {name} is damaged. Download it again.") from error
    if not 0 < rate < 1e30 or comments < 0:
        raise InputError(f"{name} is not evenly sampled. Use the corrected accelerogram.")
    values = counted_values(parted(lines[27 + comments :], 10), 28 + comments, count, name)
    vertical = headed_vertical("\n".join(lines[:11]))
    return [Channel("USGS SMC", values, 1 / rate, "cm/s2", vertical=vertical)]
