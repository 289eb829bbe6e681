"""A pushover curve that is ready for analysis."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from spo2frag_app.engine.values import Array, ArrayValue


@dataclass(frozen=True, eq=False)
class PushoverCurve(ArrayValue):
    """Base shear against floor displacements.

    It starts at the origin, the roof displacement rises strictly, and no shear is negative.
    """

    # A drop from under this share of the peak is cracking or slip, not a loss of strength.
    LOWEST_HUMP: ClassVar[float] = 0.7

    floors: Array  # (points, floors) from the ground up; one column where only the roof is known
    shear: Array

    @property
    def roof(self) -> Array:
        return self.floors[:, -1]

    @property
    def floor_count(self) -> int:
        return self.floors.shape[1]

    @cached_property
    def peak_shear(self) -> float:
        return float(self.shear.max())

    @property
    def roof_at_peak(self) -> float:
        return float(self.roof[self.shear.argmax()])

    @property
    def area(self) -> float:
        """Returns the area under the curve, in kN m."""
        return float(np.trapezoid(self.shear, self.roof))

    @property
    def equal_area_yield(self) -> float:
        """Returns where an elastic-plastic curve of the same peak, end and area yields, in m."""
        end = float(self.roof[-1])
        return min(2 * (end - self.area / self.peak_shear), end)

    def floors_at(self, roof: float) -> Array:
        """Returns each floor's displacement (m) at this roof displacement."""
        return np.array([np.interp(roof, self.roof, floor) for floor in self.floors.T])

    def shear_at(self, roof: float) -> float:
        """Returns the base shear (kN) at this roof displacement (m)."""
        return float(np.interp(roof, self.roof, self.shear))

    def roof_reaching(self, shear: float) -> float:
        """Returns the roof displacement (m) at which the curve first carries `shear`, or peaks."""
        shear = min(shear, self.peak_shear)
        after = max(1, int(np.argmax(self.shear >= shear)))
        step = slice(after - 1, after + 1)
        return float(np.interp(shear, self.shear[step], self.roof[step]))

    def roof_falling_to(self, shear: float) -> float | None:
        """Returns the roof displacement (m), past the peak, where strength falls to `shear`."""
        peak = int(self.shear.argmax())
        fallen = np.flatnonzero(self.shear[peak:] <= shear)
        if not fallen.size:
            return None
        after = peak + int(fallen[0])
        step = [after, max(peak, after - 1)]
        return float(np.interp(shear, self.shear[step], self.roof[step]))

    @cached_property
    def strength_reached(self) -> Array:
        """Returns the greatest shear so far at each point, in kN; 0 below the lowest hump."""
        reached = np.maximum.accumulate(self.shear)
        return np.where(reached >= self.LOWEST_HUMP * self.peak_shear, reached, 0.0)

    def roof_losing(self, share: float) -> float | None:
        """Returns the roof displacement, in m, where that share of the strength is first lost.

        The loss is from the strength reached so far, so a later, higher hump does not undo it.
        """
        if share <= 0:
            return self.roof_at_peak
        reached = self.strength_reached
        fallen = np.flatnonzero((reached > 0) & (self.shear <= (1 - share) * reached))
        if not fallen.size:
            return None
        step = [fallen[0], fallen[0] - 1]
        return float(np.interp((1 - share) * reached[step[0]], self.shear[step], self.roof[step]))

    def loss_at(self, roof: float) -> float:
        """Returns the share of the strength reached so far that is lost at that displacement."""
        reached = self.strength_reached[self.roof <= roof].max(initial=0.0)
        return max(0.0, float(1 - self.shear_at(roof) / reached)) if reached else 0.0

    def roof_at_first_peak(self, loss: float) -> float:
        """Returns the roof displacement, in m, at the top before that share is first lost."""
        before = self.roof <= (self.roof_losing(loss) or np.inf)
        return float(self.roof[self.shear[before].argmax()])

    def truncated(self, roof: float) -> "PushoverCurve":
        """Returns the curve up to this roof displacement (m)."""
        if roof >= self.roof[-1]:
            return self
        before = self.roof < roof * (1 - 1e-9)
        return PushoverCurve(
            np.vstack([self.floors[before], self.floors_at(roof)]),
            np.append(self.shear[before], self.shear_at(roof)),
        )
