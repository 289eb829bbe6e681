"""What the fragility step needs from an IDA, whichever method made it."""

from dataclasses import dataclass
from typing import Literal, Protocol, TypeAlias

from spo2frag_app.engine.values import Array

DriftMeasure: TypeAlias = Literal["roof", "storey"]
Hysteresis: TypeAlias = Literal["pinching", "peak_oriented"]


@dataclass(frozen=True, eq=False)
class Scatter:
    """The capacity in Sa(T*, 5%) at each of some drifts."""

    median: Array
    below: Array  # ln(Sa50/Sa16)
    above: Array  # ln(Sa84/Sa50)


class Ida(Protocol):
    @property
    def sample_size(self) -> int: ...

    @property
    def end_drift(self) -> float:
        """The drift from which the median curve is flat."""

    def scatter(self, drift: Array) -> Scatter:
        """Returns the capacity at rising drifts, of which the last is infinite: collapse."""
