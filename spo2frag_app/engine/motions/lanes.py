"""What the hysteretic kernel is told, and what it remembers. All is per unit mass, in m and s.

It steps many scales of one motion at once. Each scale has a lane, and each quantity is a row of
lanes, so that the processor's vector instructions take several lanes at a time.
"""

from typing import NamedTuple

import numpy as np

LANES = 32
CACHE_LINE = 64  # bytes
# Seven digits, at twice the speed. They do because the kernel steps by increments of displacement.
Single = np.float32


def _rows(kind: type, *names: str) -> list[tuple[str, type, int]]:
    return [(name, kind, LANES) for name in names]


class Constants(NamedTuple):
    """Each is held as a `Single`."""

    stiffness: float
    viscosity: float
    geometric: float  # the stiffness that P-Delta takes away
    pinch_along: float
    pinch_height: float
    capacity: float  # the energy that the spring can dissipate; 0 for no limit
    yield_displacement: float


STATE = np.dtype(
    [
        *_rows(Single, "scale", "failed", "u", "move", "force"),
        # An excursion lasts while the force keeps its `side`, 1 or -1. Mirrored to be positive, it
        # began at (zero, 0) and aims at (peak, strength), with the share `left` of its strength.
        *_rows(Single, "side", "zero", "peak", "strength", "left"),
        *_rows(Single, "other_peak", "other_strength", "other_left"),
        *_rows(Single, "work", "spent"),  # in this excursion, and before it
        *_rows(np.int64, "segment"),  # of the backbone: the one that holds |u|
        *_rows(Single, "segment_start", "segment_end"),
        # What the responses are made of, mirrored to the side on which u is positive.
        *_rows(Single, "sway", "acceleration", "first_mode", "second_mode", "third_mode"),
    ]
)
# On its lane's segment, a response is the straight line intercept + slope |u|.
RESPONSE = np.dtype(_rows(Single, "intercept", "slope", "peak"))


def aligned_zeros(count: int, fields: np.dtype) -> np.ndarray:
    """Returns records of zeros that start on a cache line, so that no vector straddles two."""
    raw = np.zeros(count * fields.itemsize + CACHE_LINE, np.uint8)
    return np.frombuffer(raw, fields, count, offset=-raw.ctypes.data % CACHE_LINE)
