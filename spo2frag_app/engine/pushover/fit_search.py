"""The search for the backbone that leaves the least area between itself and a curve."""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from spo2frag_app.engine.pushover.backbone import Backbone, CornerName
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.simplex import minimise
from spo2frag_app.engine.values import Array

CAP_TOLERANCE = 0.02  # the capping strength stays this near the peak
EARLIEST_CAP = 0.8  # and its displacement is at least this share of the first peak's
SOFTENING_LOSS = 0.02  # a smaller loss of strength is not a softening branch
PLATEAU_GAIN = 0.7  # a residual plateau must bring the misfit down to this share
LEAST_GAIN = 1e-3  # any further branch must take this much off the misfit
WORTH_REFINING = 0.005  # a rough plateau that trails by more cannot gain enough
OUT_OF_REACH = 0.01  # refining takes less than this off a rough misfit
LEAST_SAG = 0.2  # of the misfit: a fall that levels off less than this has no plateau to find
CLOSE_MISFIT = 0.006  # so close a fit gets more digits and tries: the curve may be a backbone
EXACT_MISFIT = 1e-5
STALLED_MISFITS = (1e-4, 3e-3)  # too close for a real curve, and too far for a backbone
STEEPEST_HARDENING = 0.9
LOWEST_YIELD = 0.05  # of the peak
GRID_POINTS = 150
RESTARTS = 8

Outline = tuple[tuple[float, ...], tuple[float, ...]]  # displacements and shears, from the origin
Shape = Callable[[Sequence[float]], Outline]
CORNER_NAMES: dict[int, tuple[CornerName, ...]] = {
    2: ("yield", "end"),
    3: ("yield", "capping", "end"),
    4: ("yield", "capping", "residual", "end"),
}


def closest_backbone(curve: PushoverCurve, secant: float, may_soften: bool) -> Backbone:
    """Returns the backbone of least misfit whose elastic slope is the secant at that share."""
    peak, end = curve.peak_shear, float(curve.roof[-1])
    elastic_reach = curve.roof_reaching(secant * peak) / secant  # where the secant meets the peak
    if elastic_reach * (1 + CAP_TOLERANCE) >= end:
        return Backbone.through({"yield": (end, peak), "end": (end, peak)})

    peak_place = curve.roof_at_first_peak(SOFTENING_LOSS) / end
    search = _Search(curve.roof / end, curve.shear / peak, elastic_reach / end, peak_place)
    if not may_soften or curve.roof_losing(SOFTENING_LOSS) is None:
        found = search.hardening()
    else:
        found = search.softening()
        if curve.shear[-1] > (1 - SOFTENING_LOSS) * peak:  # it dipped, and regained its strength
            simpler = search.hardening()
            if simpler.misfit < found.misfit + LEAST_GAIN:
                found = simpler
    roofs, shears = found.shape(_in_cube(found.angles))
    corners = zip(CORNER_NAMES[len(roofs) - 1], roofs[1:], shears[1:], strict=True)
    return Backbone.through({name: (roof * end, shear * peak) for name, roof, shear in corners})


def _in_cube(angles: Sequence[float]) -> list[float]:
    return [math.sin(angle) ** 2 for angle in angles]


@cache
def _lattice(counts: tuple[int, ...]) -> tuple[list[list[float]], list[list[float]]]:
    """Returns points that are spread evenly through the unit cube: their angles, and themselves."""
    axes = [[math.asin(math.sqrt((i + 0.5) / count)) for i in range(count)] for count in counts]
    angles = [list(each) for each in product(*axes)]
    return angles, [_in_cube(each) for each in angles]


class _Trial(NamedTuple):
    misfit: float
    angles: list[float]  # the squares of their sines are the point of the unit cube
    shape: Shape


class _Search:
    """Least absolute area, on a curve scaled to end at 1 and peak at 1.

    Each shape maps a point of the unit cube to corners in a valid order, so the search needs
    no constraints: a coarse lattice finds the basin and Nelder-Mead its floor.
    """

    def __init__(self, roof: Array, shear: Array, elastic_reach: float, peak_place: float) -> None:
        self.elastic_reach, self.peak_place = elastic_reach, peak_place
        # Or the hardening branch could be spent on a round knee, and the plateau called softening.
        self.earliest_cap = EARLIEST_CAP * peak_place
        arc = np.append(0.0, np.cumsum(np.hypot(np.diff(roof), np.diff(shear))))
        even = np.linspace(0, 1, GRID_POINTS)
        along = roof if len(roof) <= GRID_POINTS else np.interp(even * arc[-1], arc, roof)
        edges = np.unique(np.concatenate([even, along, even[::3] * min(1, 3 * elastic_reach)]))
        self.roof = (edges[:-1] + edges[1:]) / 2
        self.shear = np.interp(self.roof, roof, shear)
        self.weights = np.diff(edges) / (np.diff(edges) @ self.shear)

    def hardening(self) -> _Trial:
        return self._settled(self._rough(self._bilinear, (6, 3)))

    def softening(self) -> _Trial:
        found = self._rough(self._trilinear, (3, 1, 6, 6))
        if self._sag() < LEAST_SAG * found.misfit:
            return self._refined(found)
        plateau = self._rough(self._quadrilinear, (2, 1, 6, 5, 4))
        if plateau.misfit < PLATEAU_GAIN * (found.misfit - OUT_OF_REACH):
            return self._refined(plateau)
        found = self._refined(found)
        needed = min(PLATEAU_GAIN * found.misfit, found.misfit - LEAST_GAIN)
        if needed > 0 and plateau.misfit < found.misfit + WORTH_REFINING:
            plateau = self._refined(plateau)
        return plateau if plateau.misfit < needed else found

    def _sag(self) -> float:
        """Returns the area by which the falling curve hangs below a string drawn taut over it."""
        falling = self.roof >= self.peak_place
        roof, shear = self.roof[falling], self.shear[falling]
        string: list[tuple[float, float]] = []
        for x, y in zip(roof.tolist(), shear.tolist(), strict=True):
            while len(string) > 1:
                (x0, y0), (x1, y1) = string[-2:]
                if (y1 - y0) * (x - x0) > (y - y0) * (x1 - x0):
                    break
                string.pop()
            string.append((x, y))
        if not string:
            return 0.0
        places, heights = np.array(string).T
        return float((np.interp(roof, places, heights) - shear) @ self.weights[falling])

    def _rise(
        self, yield_share: float, cap_share: float, cap_place: float
    ) -> tuple[float, float, float, float]:
        """Returns the displacement and shear at yield, then at capping."""
        reach = self.elastic_reach
        cap = 1 + CAP_TOLERANCE * (2 * cap_share - 1)
        # Both bounds keep the hardening slope below its steepest.
        lowest = (cap - STEEPEST_HARDENING / reach) / (1 - STEEPEST_HARDENING)
        if lowest < LOWEST_YIELD:
            lowest = LOWEST_YIELD
        elif lowest > cap:
            lowest = cap
        strength = lowest + yield_share * (cap - lowest)
        start = strength * reach
        earliest = start + (cap - strength) * reach / STEEPEST_HARDENING
        if earliest < self.earliest_cap:
            earliest = self.earliest_cap
        return start, strength, earliest + cap_place**2 * (1 - earliest), cap

    def _bilinear(self, point: Sequence[float]) -> Outline:
        start, strength, roof, cap = self._rise(point[0], point[1], 1.0)
        return (0.0, start, roof), (0.0, strength, cap)

    def _trilinear(self, point: Sequence[float]) -> Outline:
        start, strength, roof, cap = self._rise(point[0], point[1], 0.9999 * point[2])
        # The falling branch ends on the curve's last displacement, or on zero strength before it.
        fall = 2 * max(point[3], 0.002)
        if fall <= 1:
            return (0.0, start, roof, 1.0), (0.0, strength, cap, cap * (1 - fall))
        return (0.0, start, roof, 1 - 0.999 * (fall - 1) * (1 - roof)), (0.0, strength, cap, 0.0)

    def _quadrilinear(self, point: Sequence[float]) -> Outline:
        start, strength, roof, cap = self._rise(point[0], point[1], 0.9999 * point[2])
        foot = roof + max(point[3] ** 2, 1e-4) * (1 - roof)
        residual = cap * (0.01 + 0.97 * point[4])
        return (0.0, start, roof, foot, 1.0), (0.0, strength, cap, residual, residual)

    def _misfit(self, shape: Shape, angles: list[float]) -> float:
        roofs, shears = shape(_in_cube(angles))
        gap = np.interp(self.roof, np.array(roofs), np.array(shears), 0.0, 0.0)
        gap -= self.shear
        return float(np.abs(gap, gap).dot(self.weights))

    def _misfits(self, outlines: list[Outline]) -> Array:
        """Laid side by side, many outlines take one interpolation."""
        roofs, shears = np.array(outlines).transpose(1, 0, 2)
        shifts = 2.0 * np.arange(len(outlines))[:, None]
        gaps = np.interp(self.roof + shifts, (roofs + shifts).ravel(), shears.ravel())
        gaps -= self.shear
        return np.abs(gaps, gaps) @ self.weights

    def _descended(self, shape: Shape, start: list[float], step: float, tolerance: float) -> _Trial:
        return _Trial(*minimise(partial(self._misfit, shape), start, step, tolerance), shape)

    def _rough(self, shape: Shape, lattice: tuple[int, ...]) -> _Trial:
        angles, points = _lattice(lattice)
        best = np.argsort(self._misfits([shape(point) for point in points]), kind="stable")[:2]
        trials = [self._descended(shape, angles[index], 0.2, 3e-2) for index in best]
        return min(trials, key=lambda trial: trial.misfit)

    def _refined(self, trial: _Trial) -> _Trial:
        trial = self._settled(trial)
        if STALLED_MISFITS[0] < trial.misfit < STALLED_MISFITS[1]:
            # A rise that is short beside the fall can stall on a bound: start it from the middle.
            middle = [math.pi / 4, math.pi / 4, *trial.angles[2:]]
            again = self._settled(trial._replace(angles=middle))
            if again.misfit < trial.misfit / 2:
                return again
        return trial

    def _settled(self, trial: _Trial) -> _Trial:
        """A fresh simplex frees a search that has stalled on a ridge."""
        trial = self._descended(trial.shape, trial.angles, 0.1, 3e-3)
        for _ in range(RESTARTS):
            close, before = trial.misfit < CLOSE_MISFIT, trial.misfit
            trial = self._descended(trial.shape, trial.angles, 0.05, 1e-5 if close else 5e-4)
            if not close or not EXACT_MISFIT < trial.misfit < 0.99 * before:
                break
        return trial
