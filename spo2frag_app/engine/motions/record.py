"""An accelerogram."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note, unsafe
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import GRAVITY, SECONDS
from spo2frag_app.engine.values import Array, ArrayValue

TIME_STEP = Parameter(
    "Time step", "Time between a record's values.", SECONDS, 1e-4, 0.1, option="--record-dt"
)
POINT_RANGE = (20, 2_000_000)
MAX_DURATION = 3600.0
# A project keeps the notes on its records as text, so their first words give their level.
PASSED_OVER = "Passed over, as no accelerograms"
LEFT_OUT = "Left out, as vertical components"
COUNTED = "A count above the values was read as a header"
TOO_STRONG = "These peak above 5 g"
VERTICAL_USED = "These look like vertical components"  # in projects of release 1


@dataclass(frozen=True, eq=False)
class Record(ArrayValue):
    name: str
    time_step: float
    acceleration: Array  # g
    reading: str = ""  # its file's format and unit

    def __post_init__(self) -> None:
        super().__post_init__()
        TIME_STEP.check(self.time_step, f"The time step of {self.name}")
        values = self.acceleration
        if values.ndim != 1 or not POINT_RANGE[0] <= values.size <= POINT_RANGE[1]:
            raise InputError(
                f"{self.name} has {values.size} values. A record needs from {POINT_RANGE[0]} "
                f"to {POINT_RANGE[1]:,}."
            )
        if self.duration > MAX_DURATION:
            raise InputError(f"{self.name} lasts over an hour. Check its time step, or trim it.")
        if not 1e-12 < self.pga < 1e12:
            raise InputError(f"{self.name} is all zeros, or has values that are no acceleration.")

    @property
    def duration(self) -> float:
        return self.time_step * (self.acceleration.size - 1)

    @property
    def times(self) -> Array:
        return self.time_step * np.arange(self.acceleration.size, dtype=float)

    @property
    def pga(self) -> float:
        return float(np.abs(self.acceleration).max())

    def arias(self) -> Array:
        """Returns the build-up of Arias intensity in m/s: π g/2 ∫ a² dt, for a in g."""
        return math.pi * GRAVITY / 2 * self.time_step * np.cumsum(self.acceleration**2)

    def strong_phase(self) -> tuple[float, float]:
        """Returns the times, in s, at which 5 and 95% of the Arias intensity are reached."""
        arias = self.arias()
        start, end = np.searchsorted(arias, np.array([0.05, 0.95]) * arias[-1]) * self.time_step
        return float(start), float(end)


def record_notices(notes: Iterable[str]) -> tuple[Notice, ...]:
    """Returns the notes on the reading of records, each at its level."""
    notices = []
    for text in notes:
        if text.startswith((PASSED_OVER, LEFT_OUT, COUNTED)):
            notices.append(note(text))
        elif text.startswith((TOO_STRONG, VERTICAL_USED)):
            notices.append(unsafe(text))
        else:
            notices.append(check(text))
    return tuple(notices)


def coarsened(acceleration: Array, stride: int) -> Array:
    """Returns every `stride`th value as the mean around it, so that the impulse is kept."""
    if stride == 1:
        return acceleration
    weights = np.bartlett(2 * stride + 1) / stride
    return np.ascontiguousarray(np.convolve(acceleration, weights, "same")[::stride])


def subdivided(acceleration: Array, parts: int) -> Array:
    """Returns the same piecewise-linear motion, with each step of the last axis cut into parts."""
    if parts == 1:
        return acceleration
    steps = np.diff(acceleration)[..., None] * (np.arange(parts) / parts)
    fine = (acceleration[..., :-1, None] + steps).reshape(*acceleration.shape[:-1], -1)
    return np.concatenate([fine, acceleration[..., -1:]], axis=-1)
