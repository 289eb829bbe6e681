"""What is added to a pushover, and the end that a stopped one lacks. The rules are our own."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.pushover.building import MAX_STOREYS
from spo2frag_app.engine.pushover.curve import PushoverCurve

StructuralSystem: TypeAlias = Literal["moment_frame", "braced_frame", "wall", "infilled_frame"]
CurveEnd: TypeAlias = Literal["failure", "stopped"]

SOFT_STOREY = Parameter(
    "Soft storey",
    "The storey, counted from 1 at the ground, in which the building sways once it yields.",
    low=1,
    high=MAX_STOREYS,
    whole=True,
    option="--soft-storey",
)
NEAR_PEAK = 0.98  # a flat top has no one peak, so strength counts as held down to this share
SPENT = 0.01  # of the peak: a curve that ends with less has no strength left to lose
LAST_OF_LOSS = (0.5, 0.1)  # the shares of the loss over which the last slope is read
LONGEST_REACH = 2.0  # a continued curve goes at most this many times as far as the analysis


@dataclass(frozen=True)
class CompletionSettings:
    add_floors: bool = True  # False leaves a roof-only curve with its one column
    soft_storey: int | float | None = None
    curve_end: CurveEnd | None = None  # None: not said, so failure wherever the curve has softened


@dataclass(frozen=True)
class Completion:
    curve: PushoverCurve
    continued_from: float | None = None  # the roof displacement at which the added end starts
    floors_of: str = ""  # the kind of building whose floors were added
    estimated_t2: float | None = None


def may_continue(curve: PushoverCurve) -> bool:
    """Returns whether the curve has begun to fall, and still has strength to lose."""
    return bool(SPENT < curve.shear[-1] / curve.peak_shear < NEAR_PEAK)


@lru_cache(maxsize=64)  # both ends of each case's curve
def with_end(curve: PushoverCurve, end: CurveEnd | None) -> Completion:
    """Returns the curve and, if it was stopped, one more point where its last slope leads."""
    if end != "stopped" or not may_continue(curve):
        return Completion(curve)
    roof, left, peak = float(curve.roof[-1]), float(curve.shear[-1]), curve.peak_shear

    def last_part(share: float) -> tuple[float, float]:
        """Where the last share of the loss starts, and how far its slope takes to reach zero."""
        shear = left + share * (peak - left)
        before = np.flatnonzero(curve.shear >= shear)[-1]
        step = [before + 1, before]
        start = float(np.interp(shear, curve.shear[step], curve.roof[step]))
        return start, (roof - start) * left / (shear - left)

    # The steeper slope, so that a fall that is gathering pace is never eased.
    start, to_zero = min(map(last_part, LAST_OF_LOSS), key=lambda part: part[1])
    reach = min(to_zero, (LONGEST_REACH - 1) * roof)
    if reach < 1e-6 * roof:
        return Completion(curve)  # it ends in a sheer drop
    floors = curve.floors[-1] + (curve.floors[-1] - curve.floors_at(start)) * reach / (roof - start)
    whole = PushoverCurve(
        np.vstack([curve.floors, floors]), np.append(curve.shear, left * (1 - reach / to_zero))
    )
    return Completion(whole, roof)
