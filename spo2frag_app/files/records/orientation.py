"""Which way a component points, by its file's name, its header or its column's label."""

import re
from pathlib import Path

_UP = r"up|dwn|down|u-?d|v|z|ver|vrt|vert|vertical\w*"
_CHANNEL = r"[HBE][NGLH]Z"
_VERTICAL_NAME = re.compile(
    rf"(^|[\W_])({_UP})$|dwn$|(^|[\W_])(vert|vertical[e]?|{_CHANNEL})([\W_]|$)", re.I
)
_HORIZONTAL = (
    r"n[-_]?s|e[-_]?w|north\w*|east\w*|south|west|h[12]|[hbe][nglh][en12]|long\w*|tran\w*|"
    r"[nexylt]"
)
# The start of 'Component: N-S', 'Channel 3: UP' or 'Component: 3 (vertical)'.
_COMPONENT = r"\b(comp(onent[e]?)?|dir(ection)?|orientation|channel|stream)\b[ \t.:=#\d(,-]*"
_VERTICAL_HEADER = re.compile(
    rf"{_COMPONENT}({_UP}|{_CHANNEL})\b"
    rf"|,[ \t]*({_UP}|{_CHANNEL})[ \t]*(\(.*)?$",  # PEER: event, date, station, component
    re.I | re.M,
)
_HORIZONTAL_HEADER = re.compile(rf"{_COMPONENT}({_HORIZONTAL}|horizontal)\b", re.I)
_VERTICAL_WORDS = re.compile(r"\bvertical (acc|comp|ground)", re.I)
_DIRECTION = re.compile(rf"(?<![a-z/])({_UP}|{_CHANNEL}|{_HORIZONTAL}|u(?!_g))(?![a-z/])", re.I)


def named_vertical(path: Path) -> bool:
    return bool(_VERTICAL_NAME.search(path.stem)) or path.suffix.lower() in (".ud", ".up", ".dwn")


def headed_vertical(header: str) -> bool:
    in_passing = _VERTICAL_WORDS.search(header) and not _HORIZONTAL_HEADER.search(header)
    return bool(_VERTICAL_HEADER.search(header) or in_passing)


def direction_in(label: str) -> str:
    """The word of a label that names a direction, such as the NS of 'AccNS (gal)'; else empty."""
    words = re.sub(r"(?i)\bacc(el\w*?(?=[\W_]|$))?|\ba(?=[xyz]\b)", " ", label)
    found: list[str] = _DIRECTION.findall(words)
    return found[-1] if found else ""


def is_vertical(label: str) -> bool:
    return bool(re.fullmatch(rf"{_UP}|{_CHANNEL}|u", direction_in(label), re.I))
