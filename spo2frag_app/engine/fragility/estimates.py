"""Each limit state's median and dispersion, from an IDA (Eq. 8 and 13)."""

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import NormalDist
from typing import Literal

import numpy as np

from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.fragility.lognormal import exceedance, state_probabilities
from spo2frag_app.engine.ida.fractiles import Ida, Scatter
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.notices import Notice, Noticing, note
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import ACCELERATION
from spo2frag_app.engine.values import Array, ArrayValue

SCENARIO_SA = Parameter(
    "At Sa",
    "The intensity at which damage-state probabilities are given.",
    ACCELERATION,
    0,
    100,
    option="--sa",
)
PLOT_LIMIT = Parameter(
    "Plot up to",
    "End of the intensity axis, in the window and in exports.",
    ACCELERATION,
    0.001,
    1000,
    option="--sa-max",
)
AT_THE_END = 1.001  # a threshold that is set at the curve's end is not beyond it
MATERIAL_CROSSING = 0.01  # in probability
_SCORES = np.linspace(-5, 5, 101)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()


@dataclass(frozen=True)
class FragilitySettings:
    estimator: Literal["lower", "symmetric"] = "lower"
    damping_correction: bool = True
    bootstrap: Literal["bands", "cloud", "none"] = "bands"
    cloud_state: str | None = None  # None is the most severe state
    scenario_sa: float | None = None  # None is the median of the middle state
    plot_limit: float | None = None
    compared_state: str | None = None  # drawn for every case; None is the most severe state
    measure: str = "sa"  # as `measure_named` takes it
    drawn_state: str | None = None  # of the elevation's drifts; None is the pushover's peak


@dataclass(frozen=True)
class AddedVariability:
    yield_beta: float = 0.0
    # beta_U is linear in the median Sa between these points, and constant beyond them.
    model_sa: tuple[float, ...] = (0.0,)
    model_beta: tuple[float, ...] = (0.0,)


@dataclass(frozen=True, eq=False)
class Refits(ArrayValue):
    """The curves that a bootstrap of the user's own analyses gave."""

    medians: Array
    betas: Array

    def widened(self, beta: float) -> "Refits":
        """Returns them with a dispersion added, by root sum of squares."""
        return Refits(self.medians, np.hypot(self.betas, beta))


@dataclass(frozen=True)
class FragilityCurve:
    threshold: Threshold
    median: float  # in g
    beta: float
    record_beta: float
    yield_beta: float
    model_beta: float
    threshold_beta: float
    capped: bool = False  # the threshold lies past the end of the IDA, and takes the values there
    method_error: float = 0.0  # the log deviation of the median that is due to the method
    refits: Refits | None = None  # they then give its intervals, in place of the closed forms

    @property
    def name(self) -> str:
        return self.threshold.name

    def probability(self, sa: Array | float) -> Array:
        """Returns the probability of exceeding the state at each Sa (g)."""
        return exceedance(sa, self.median, self.beta)


@dataclass(frozen=True, eq=False)
class Fragility(Noticing):
    curves: tuple[FragilityCurve, ...]  # in the user's order, collapse last
    sample_size: int
    drift: Array
    fractiles: Array  # Sa as (3, drifts), with the added variability
    notices: tuple[Notice, ...]
    measure: IntensityMeasure
    one_building: bool = True  # so that its curves are successive states

    @property
    def by_severity(self) -> list[FragilityCurve]:
        if any(np.isnan(curve.threshold.drift) for curve in self.curves):
            return sorted(
                self.curves, key=lambda curve: (curve.threshold.is_collapse, curve.median)
            )
        return sorted(self.curves, key=lambda curve: curve.threshold.drift)

    def state_probabilities(self, sa: Array | float) -> Array:
        """Returns the probability of no damage, then of each state by severity (last axis)."""
        return state_probabilities(np.stack([c.probability(sa) for c in self.by_severity], axis=-1))


def _scatter(ida: Ida, drift: Array) -> Scatter:
    """Past the end of the median curve, every fractile is at its flat-line."""
    return ida.scatter(np.where(drift > ida.end_drift, np.inf, drift))


def median_capacities(ida: Ida, thresholds: tuple[Threshold, ...]) -> Array:
    """Returns the median Sa (g) at each threshold."""
    drifts = [threshold.drift for threshold in thresholds]
    grid = np.union1d(drifts, np.inf)
    return _scatter(ida, grid).median[np.searchsorted(grid, drifts)]


def estimate_fragility(
    ida: Ida,
    thresholds: tuple[Threshold, ...],
    added: AddedVariability,
    symmetric: bool,
    measure: IntensityMeasure,
    own: Ida | None = None,
) -> Fragility:
    """Returns each threshold's median (g) and beta: Eq. 8, and Eq. 13 for a random threshold.

    Where `ida` is in another measure, `own` is the one in which the model uncertainty was placed.
    """
    nodes = [threshold.drift * np.exp(threshold.dispersion * _SCORES) for threshold in thresholds]
    drawn = ida.end_drift * np.linspace(0.02, 1.15, 150) ** 2
    drift = np.unique(np.concatenate([drawn, *nodes, [np.inf]]))
    records = _scatter(ida, drift)
    placing = records if own is None else _scatter(own, drift)
    model = np.interp(placing.median, added.model_sa, added.model_beta)
    total = _widened(records, np.hypot(added.yield_beta, model))

    def dispersion(scatter: Scatter) -> Array:
        return (scatter.below + scatter.above) / 2 if symmetric else scatter.below

    curves = []
    for threshold, values in zip(thresholds, nodes, strict=True):
        at = np.searchsorted(drift, values)
        log_median = np.log(records.median[at])
        eta = _WEIGHTS @ log_median
        spread = _root_mean_square(log_median - eta) if threshold.dispersion else 0.0
        curves.append(
            FragilityCurve(
                threshold,
                median=float(np.exp(eta)),
                beta=float(np.hypot(_root_mean_square(dispersion(total)[at]), spread)),
                record_beta=_root_mean_square(dispersion(records)[at]),
                yield_beta=added.yield_beta,
                model_beta=_root_mean_square(model[at]),
                threshold_beta=spread,
                capped=AT_THE_END * ida.end_drift < threshold.drift < np.inf,
            )
        )
    fractiles = total.median * np.exp([-total.below, 0 * total.below, total.above])
    shown = drift <= drawn[-1]
    notices = _capping_notices(curves, ida.end_drift) + crossing_notices(
        sorted(curves, key=lambda c: c.threshold.drift)
    )
    return Fragility(
        tuple(curves), ida.sample_size, drift[shown], fractiles[:, shown], notices, measure
    )


def scenario_sa(fragility: Fragility, settings: FragilitySettings) -> float:
    """Returns the Sa (g) at which damage is given: the user's, or the middle state's median."""
    if settings.plot_limit is not None:
        PLOT_LIMIT.check(settings.plot_limit)
    if settings.scenario_sa is not None:
        return SCENARIO_SA.check(settings.scenario_sa)
    return float(f"{fragility.by_severity[len(fragility.curves) // 2].median:.2g}")


def _root_mean_square(values: Array) -> float:
    return float(np.sqrt(_WEIGHTS @ values**2))


def _widened(records: Scatter, added: Array) -> Scatter:
    """Root sum of squares. Where that alone would make a fractile fall, it is widened more."""
    centre = np.log(records.median)
    low, high = centre - records.below, centre + records.above
    below, above = np.hypot(records.below, added), np.hypot(records.above, added)

    def fall_ahead(curve: Array) -> Array:
        return curve - np.minimum.accumulate(curve[::-1])[::-1]

    def fall_behind(curve: Array) -> Array:
        return np.maximum.accumulate(curve) - curve

    below = below + np.maximum(fall_ahead(centre - below) - fall_ahead(low), 0)
    above = above + np.maximum(fall_behind(centre + above) - fall_behind(high), 0)
    return Scatter(records.median, below, above)


def _capping_notices(curves: list[FragilityCurve], end_drift: float) -> tuple[Notice, ...]:
    names = ", ".join(f"'{curve.name}'" for curve in curves if curve.capped)
    if not names:
        return ()
    start, end = f"The threshold of {names} lies beyond", f"(a drift of {100 * end_drift:.3g}%)"
    if curves[-1].threshold.is_collapse:
        return (note(f"{start} collapse {end}, so it is capped at the collapse values."),)
    return (
        note(
            f"{start} the end of the pushover {end}, so it is capped at the values there, which "
            "understate its capacity. Push further."
        ),
    )


def _clear_of(mild: FragilityCurve, grave: FragilityCurve) -> bool:
    """Whether they meet only so far out in a tail that less than a material share lies beyond."""
    apart = math.log(grave.median / mild.median)
    return apart > -NormalDist().inv_cdf(MATERIAL_CROSSING) * abs(grave.beta - mild.beta)


def crossing_notices(curves: list[FragilityCurve]) -> tuple[Notice, ...]:
    """Returns a note for each two curves that cross. They are given mildest first."""
    notices = []
    for mild, grave in combinations(curves, 2):
        if _clear_of(mild, grave):
            continue
        sa = np.geomspace(mild.median / 20, grave.median * 20, 200)
        excess = grave.probability(sa) - mild.probability(sa)
        if excess.max() > MATERIAL_CROSSING:
            notices.append(
                note(
                    f"The curves of '{mild.name}' and '{grave.name}' cross: near Sa = "
                    f"{sa[excess.argmax()]:.2g} g the graver state is the likelier, by "
                    f"{excess.max():.0%}. There the milder state is given no share of the damage."
                )
            )
    return tuple(notices)
