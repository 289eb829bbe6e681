"""A pushover curve that is ready for analysis."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.values import Array, ArrayValue


@dataclass(frozen=True, eq=False)
class PushoverCurve(ArrayValue):
    """Base shear against floor displacements.

    It starts at the origin, the roof displacement rises strictly, and no shear is negative.
    """

    floors: Array  # (points, floors) from the ground up; one column where only the roof is known
    shear: Array

    @property
    def roof(self) -> Array:
        return self.floors[:, -1]

    @property
    def floor_count(self) -> int:
        return self.floors.shape[1]

    @property
    def peak_shear(self) -> float:
        return float(self.shear.max())

    @property
    def roof_at_peak(self) -> float:
        return float(self.roof[self.shear.argmax()])

    def floors_at(self, roof: float) -> Array:
        return np.array([np.interp(roof, self.roof, floor) for floor in self.floors.T])

    def shear_at(self, roof: float) -> float:
        return float(np.interp(roof, self.roof, self.shear))

    def roof_reaching(self, shear: float) -> float:
        """The roof displacement at which the curve first carries `shear`, or its peak."""
        shear = min(shear, self.peak_shear)
        after = max(1, int(np.argmax(self.shear >= shear)))
        step = slice(after - 1, after + 1)
        return float(np.interp(shear, self.shear[step], self.roof[step]))

    def roof_falling_to(self, shear: float) -> float | None:
        """The roof displacement, past the peak, at which strength first falls to `shear`."""
        peak = int(self.shear.argmax())
        fallen = np.flatnonzero(self.shear[peak:] <= shear)
        if not fallen.size:
            return None
        after = peak + int(fallen[0])
        step = [after, max(peak, after - 1)]
        return float(np.interp(shear, self.shear[step], self.roof[step]))

    def truncated(self, roof: float) -> "PushoverCurve":
        if roof >= self.roof[-1]:
            return self
        before = self.roof < roof * (1 - 1e-9)
        return PushoverCurve(
            np.vstack([self.floors[before], self.floors_at(roof)]),
            np.append(self.shear[before], self.shear_at(roof)),
        )
