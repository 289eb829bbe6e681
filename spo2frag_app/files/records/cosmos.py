"""COSMOS V1c and V2c. Each block of a channel announces its length and layout."""

import re

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.values import Array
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

# Places in the header's integers and reals, which the format counts from 1.
AZIMUTH, RAW_STEP_S, STEP_MS = 53, 33, 61
VERTICAL_AZIMUTHS = (400, 401, 402)  # up, down, and of unknown sense
LENGTH_ROUNDING = 0.1  # the header gives the length only as "approx 210 secs"


def cosmos_channels(lines: list[str], name: str) -> list[Channel]:
    spans = channel_spans(lines, r"Format v\d+\.\d+ with +\d+ text lines")
    kinds = [lines[span.start].partition("(")[0].lower() for span in spans]
    wanted = [
        span
        for span, kind in zip(spans, kinds, strict=True)
        if "acc" in kind and "spec" not in kind
    ]
    if spans and not wanted:
        raise NoRecordError(
            f"{name} is a COSMOS file of velocities, displacements or spectra. Choose the file "
            "of accelerations."
        )
    return [_channel(lines, span, name) for span in wanted]


def _channel(lines: list[str], span: range, name: str) -> Channel:
    _, integers = _block(lines, span, "integer.header", name)
    _, reals = _block(lines, span, "real.header", name)
    index, values = _block(lines, span, r"[a-z. ]*\b(?:pts|points)\b", name)
    unit = re.search(r"units *= *([\w/]+)", lines[index], re.I)
    if not unit or len(integers) <= AZIMUTH or len(reals) <= STEP_MS:
        raise damaged_header(name)
    if unit[1].lower().startswith("count"):
        raise InputError(
            f"{name} is a COSMOS volume 0, in raw counts, which is not read. Choose its V2c file."
        )
    # The raw step is that before any resampling, so the record's length must bear a step out.
    length = stated_number("approx", lines[index])
    steps = [
        float(step)
        for step in (reals[STEP_MS] / 1000, reals[RAW_STEP_S])
        if step > 0
        and (not length or abs(step * len(values) - length) <= 1 + LENGTH_ROUNDING * length)
    ]
    header = "\n".join(lines[span.start : index])
    labels = [
        found[1]
        for pattern in (r"<SCNL>\w+\.(\w+)", r"Sta Chan *[\d?]+ *: *(\w+(?: deg)?)")
        if (found := re.search(pattern, header, re.I))
    ]
    return Channel(
        "COSMOS",
        values,
        steps[0] if steps else None,
        stated_unit(unit[1], name),
        labels[0] if labels else "",
        integers[AZIMUTH] in VERTICAL_AZIMUTHS or any(map(is_vertical, labels)),
    )


def _block(lines: list[str], span: range, words: str, name: str) -> tuple[int, Array]:
    """The line that announces a block, and the block's values."""
    announced = find_line(lines, span, rf"^\s*(\d{{1,9}}) +{words}.*Format *= *\((.+)\)")
    if not announced:
        raise damaged_header(name)
    index, found = announced
    return index, fixed_block(lines, index + 1, int(found[1]), found[2], name)
