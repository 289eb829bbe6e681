"""Fractile IDA curves: the form in which both methods are drawn."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from spo2frag_app.engine.values import Array, ArrayValue

DriftMeasure: TypeAlias = Literal["roof", "storey"]
Hysteresis: TypeAlias = Literal["pinching", "peak_oriented"]


@dataclass(frozen=True, eq=False)
class Fractiles(ArrayValue):
    """The 16, 50 and 84% fractiles of Sa(T*, 5%) against drift. Each is flat past its end."""

    drift: Array  # (3, points), rising along each row
    sa: Array  # (3, points), in g
