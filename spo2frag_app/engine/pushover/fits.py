"""Multilinear fits to a pushover curve. All are deterministic."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from spo2frag_app.engine.errors import MissingInputError
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.pushover.backbone import (
    BACKBONE_PARAMETERS,
    SECANT,
    TRUNCATION,
    Backbone,
    CornerName,
    FitScheme,
    FitSettings,
)
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.values import Array

CAP_TOLERANCE = 0.02  # the capping strength stays this near the peak
EARLIEST_CAP = 0.8  # and its displacement is at least this share of the peak's
SOFTENING_LOSS = 0.02  # a smaller loss of strength is not a softening branch
CODE_END = 0.8  # EC8: the curve ends where strength falls to this share of the peak
PLATEAU_GAIN = 0.7  # a residual plateau must bring the misfit down to this share
POOR_MISFIT = 0.1
STEEPEST_HARDENING = 0.9
GRID_POINTS = 150
RESTARTS = 8

Corners = dict[CornerName, tuple[float, float]]
Shape = Callable[[Sequence[float]], Corners]


@dataclass(frozen=True)
class Fit(Noticing):
    curve: PushoverCurve  # after any truncation
    backbone: Backbone
    misfit: float
    collapses: bool  # the backbone's end is a failure, not just the last step analysed
    notices: tuple[Notice, ...]


@lru_cache(maxsize=8)
def fit_backbone(whole: PushoverCurve, settings: FitSettings) -> Fit:
    notices = []
    curve = whole
    if settings.truncation is not None:
        curve = whole.truncated(TRUNCATION.check(settings.truncation))
        if settings.truncation > whole.roof[-1]:
            notices.append(
                note("The truncation lies beyond the end of the curve and has no effect.")
            )
    truncated = settings.truncation is not None and settings.truncation <= whole.roof[-1]
    span = curve
    if settings.scheme in ("bilinear", "elastoplastic"):
        span = curve.truncated(curve.roof_falling_to(CODE_END * curve.peak_shear) or np.inf)
    given = settings.overrides.given()
    if settings.scheme == "user":
        backbone = _user_backbone(given)
    else:
        fitted = _fitted(span, settings.scheme, SECANT.check(settings.secant))
        if fitted.capping_ductility == fitted.fracture_ductility:
            # With no softening branch, the two ductilities are one.
            given.setdefault(
                "capping_ductility", given.get("fracture_ductility", fitted.fracture_ductility)
            )
        backbone = replace(fitted, **given)
    backbone = backbone.checked()
    reach = backbone.corners()["end"][0] / curve.roof[-1]
    if reach > 1.01 and truncated:
        backbone = replace(
            backbone,
            fracture_ductility=max(float(curve.roof[-1]) / backbone.yield_displacement, 1.0),
        )
        notices.append(note("Your backbone went on past the truncation, so it was ended there."))
    elif reach > 1.01:
        notices.append(
            check("Your backbone goes on past the end of the pushover, where nothing supports it.")
        )
    error = misfit(span, backbone)
    fails = (
        truncated or reach < 0.99 or curve.roof_falling_to(CODE_END * curve.peak_shear) is not None
    )
    notices += _fit_notices(curve, backbone, error, fails)
    return Fit(curve, backbone, error, fails or backbone.softens, tuple(notices))


def misfit(curve: PushoverCurve, backbone: Backbone) -> float:
    """The area between curve and backbone, over the curve's area."""
    roof, shear = backbone.outline()
    breaks = np.append(roof, roof[-1] * (1 + 1e-9))
    grid = np.union1d(curve.roof, breaks[breaks < curve.roof[-1]])
    fitted = np.interp(grid, breaks, np.append(shear, 0.0))
    gap = np.interp(grid, curve.roof, curve.shear) - fitted
    left, right = np.abs(gap[:-1]), np.abs(gap[1:])
    # Where the gap changes sign, the strip is two triangles.
    crossing = gap[:-1] * gap[1:] < 0
    height = np.divide(left**2 + right**2, left + right, out=left + right, where=crossing)
    return float(height @ np.diff(grid) / 2 / np.trapezoid(curve.shear, curve.roof))


def fit_bilinear(curve: PushoverCurve, secant: float) -> Backbone:
    return _fitted(curve, "bilinear", secant)


def _user_backbone(given: dict[str, float]) -> Backbone:
    needed = ("yield_displacement", "yield_shear", "fracture_ductility")
    if missing := [BACKBONE_PARAMETERS[name].label.lower() for name in needed if name not in given]:
        raise MissingInputError(f"Type the backbone's {' and '.join(missing)}.", "--backbone")
    defaults = {"hardening": 0.0, "softening": 0.0, "residual": 0.0}
    return Backbone(**{**defaults, "capping_ductility": given["fracture_ductility"], **given})


def _fit_notices(
    curve: PushoverCurve, backbone: Backbone, error: float, fails: bool
) -> list[Notice]:
    notices = []
    if error > POOR_MISFIT:
        notices.append(
            check(
                f"The backbone misses the curve by {error:.0%} of its area. Look at the plot, and "
                "try another fit or elastic secant, or drag the corners."
            )
        )
    if backbone.fracture_ductility < 1.05:
        notices.append(
            check("The curve ends before it yields, so the backbone is all but elastic.")
        )
    early = curve.shear[curve.roof <= curve.roof_reaching(0.5 * curve.peak_shear)]
    if (np.diff(early) < 0).sum() > max(1, 0.05 * len(early)):
        notices.append(
            check(
                "The start of the curve is noisy, and so are the elastic slope and T*. Raise the "
                "elastic secant."
            )
        )
    left = curve.shear[-1] / curve.peak_shear
    if not (fails or backbone.softens):
        notices.append(
            check(
                "The backbone never softens, so there is no collapse state. Push further, or "
                "truncate the curve where the building would fail."
            )
        )
    elif not fails:
        notices.append(
            check(
                f"The pushover ends with {left:.0%} of its peak strength left. Collapse is taken "
                "there, which understates the capacity if the building can go further."
            )
        )
    return notices


@lru_cache(maxsize=8)
def _fitted(curve: PushoverCurve, scheme: FitScheme, secant: float) -> Backbone:
    peak, end = curve.peak_shear, float(curve.roof[-1])
    elastic_reach = curve.roof_reaching(secant * peak) / secant  # where the secant meets the peak
    if scheme == "elastoplastic":
        equal_areas = 2 * (end - float(np.trapezoid(curve.shear, curve.roof)) / peak)
        return Backbone.through({"yield": (min(equal_areas, end), peak), "end": (end, peak)})
    if elastic_reach * (1 + CAP_TOLERANCE) >= end:
        return Backbone.through({"yield": (end, peak), "end": (end, peak)})

    search = _Search(curve.roof / end, curve.shear / peak, elastic_reach / end)
    if scheme == "bilinear" or curve.roof_falling_to((1 - SOFTENING_LOSS) * peak) is None:
        found = search.refined(search.rough(search.bilinear, (6, 3)))
    else:
        found = search.refined(search.rough(search.trilinear, (3, 1, 6, 6)))
        needed = min(PLATEAU_GAIN * found.misfit, found.misfit - 1e-3)
        if needed > 0:
            plateau = search.rough(search.quadrilinear, (2, 1, 6, 5, 4))
            if plateau.misfit < found.misfit + 0.005:  # else no refining could gain enough
                plateau = search.refined(plateau)
            found = plateau if plateau.misfit < needed else found
    corners = found.corners
    return Backbone.through({name: (x * end, y * peak) for name, (x, y) in corners.items()})


class _Trial(NamedTuple):
    shape: Shape
    angles: Array  # the squares of their sines are the point of the unit cube
    misfit: float

    @property
    def corners(self) -> Corners:
        return self.shape([math.sin(angle) ** 2 for angle in self.angles.tolist()])


class _Search:
    """Least absolute area, on a curve scaled to end at 1 and peak at 1.

    Each shape maps a point of the unit cube to corners in a valid order, so the search needs
    no constraints: a coarse lattice finds the basin and Nelder-Mead its floor.
    """

    def __init__(self, roof: Array, shear: Array, elastic_reach: float) -> None:
        self.elastic_reach, self.peak_place = elastic_reach, float(roof[shear.argmax()])
        arc = np.append(0.0, np.cumsum(np.hypot(np.diff(roof), np.diff(shear))))
        even = np.linspace(0, 1, GRID_POINTS)
        along = roof if len(roof) <= GRID_POINTS else np.interp(even * arc[-1], arc, roof)
        edges = np.unique(np.concatenate([even, along, even[::3] * min(1, 3 * elastic_reach)]))
        self.roof = (edges[:-1] + edges[1:]) / 2
        self.shear = np.interp(self.roof, roof, shear)
        self.weights = np.diff(edges) / (np.diff(edges) @ self.shear)

    def _rise(self, yield_share: float, cap_share: float, cap_place: float) -> Corners:
        cap = 1 + CAP_TOLERANCE * (2 * cap_share - 1)
        # Both bounds keep the hardening slope below its steepest.
        lowest = (cap - STEEPEST_HARDENING / self.elastic_reach) / (1 - STEEPEST_HARDENING)
        lowest = min(max(0.05, lowest), cap)
        strength = lowest + yield_share * (cap - lowest)
        start = strength * self.elastic_reach
        earliest = start + (cap - strength) * self.elastic_reach / STEEPEST_HARDENING
        # Or the hardening branch could be spent on a round knee, and the plateau called softening.
        earliest = max(earliest, EARLIEST_CAP * self.peak_place)
        return {
            "yield": (start, strength),
            "capping": (earliest + cap_place**2 * (1 - earliest), cap),
        }

    def bilinear(self, point: Sequence[float]) -> Corners:
        rise = self._rise(point[0], point[1], 1.0)
        return {"yield": rise["yield"], "end": rise["capping"]}

    def trilinear(self, point: Sequence[float]) -> Corners:
        corners = self._rise(point[0], point[1], 0.9999 * point[2])
        roof, cap = corners["capping"]
        # The falling branch ends on the curve's last displacement, or on zero strength before it.
        fall = 2 * max(point[3], 0.002)
        corners["end"] = (
            (1.0, cap * (1 - fall)) if fall <= 1 else (1 - 0.999 * (fall - 1) * (1 - roof), 0.0)
        )
        return corners

    def quadrilinear(self, point: Sequence[float]) -> Corners:
        corners = self._rise(point[0], point[1], 0.9999 * point[2])
        roof, cap = corners["capping"]
        strength = cap * (0.01 + 0.97 * point[4])
        corners["residual"] = (roof + max(point[3] ** 2, 1e-4) * (1 - roof), strength)
        corners["end"] = (1.0, strength)
        return corners

    def _misfit(self, angles: Array, shape: Shape) -> float:
        roof, shear = zip((0.0, 0.0), *_Trial(shape, angles, 0.0).corners.values(), strict=True)
        return float(
            np.abs(np.interp(self.roof, roof, shear, right=0.0) - self.shear) @ self.weights
        )

    def _descended(self, shape: Shape, start: Array, step: float, tolerance: float) -> _Trial:
        from scipy.optimize import minimize

        simplex = np.vstack([start, start + step * np.eye(len(start))])
        options = {"initial_simplex": simplex, "xatol": tolerance, "fatol": tolerance / 10}
        result = minimize(self._misfit, start, (shape,), "Nelder-Mead", options=options)
        return _Trial(shape, result.x, result.fun)

    def rough(self, shape: Shape, lattice: tuple[int, ...]) -> _Trial:
        axes = [np.arcsin(np.sqrt((np.arange(count) + 0.5) / count)) for count in lattice]
        starts = sorted(map(np.array, product(*axes)), key=lambda start: self._misfit(start, shape))
        return min(
            (self._descended(shape, start, 0.2, 3e-2) for start in starts[:2]),
            key=lambda trial: trial.misfit,
        )

    def refined(self, trial: _Trial) -> _Trial:
        """A fresh simplex frees a search that has stalled on a ridge."""
        trial = self._descended(trial.shape, trial.angles, 0.1, 3e-3)
        for _ in range(RESTARTS):
            # A close fit is worth more digits and more tries: the curve may be a backbone itself.
            close, before = trial.misfit < 0.006, trial.misfit
            trial = self._descended(trial.shape, trial.angles, 0.05, 1e-5 if close else 5e-4)
            if not close or not 1e-5 < trial.misfit < 0.99 * before:
                break
        return trial
