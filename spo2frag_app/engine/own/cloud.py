"""A cloud's regression, ln D = a + b ln IM: plain, censored (GEM) or with collapses (Jalayer)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.fragility.lognormal import normal_cdf
from spo2frag_app.engine.own.fits import (
    WIDEST_LOG,
    Estimate,
    Stripes,
    UnfittableError,
    resample_weights,
)
from spo2frag_app.engine.own.likelihood import (
    binary_regression,
    censored_regression,
    least_squares,
    logit,
)
from spo2frag_app.engine.values import Array, ArrayValue

FEWEST_POINTS = 5
BISECTIONS = 45
# Ours: an F statistic far past chance, and a tenth less scatter, as in ESRM20's whole cloud.
BEND_F, BEND_GAIN = 15, 0.9


@dataclass(frozen=True, eq=False)
class Cloud(ArrayValue):
    intensity: Array  # g
    demand: Array  # infinite for a collapse
    cap: float | None = None  # a demand above it counts as "at least the cap"


@dataclass(frozen=True, eq=False)
class Regression:
    """The first of each array is the fit to the data, and the others are refits."""

    cloud: Cloud
    intercept: Array  # a
    slope: Array  # b
    deviation: Array  # σ
    collapse: Array | None  # (2, fits): c0 and c1 of the logistic probability of collapse

    @property
    def best(self) -> "Regression":
        """Returns the fit to the data, without the refits."""
        collapse = None if self.collapse is None else self.collapse[:, :1]
        return Regression(
            self.cloud, self.intercept[:1], self.slope[:1], self.deviation[:1], collapse
        )

    @property
    def coefficients(self) -> dict[str, float]:
        """Returns those of the fit to the data, for IM in g and a demand as a ratio or in m."""
        named = {"a": self.intercept, "b": self.slope, "sigma": self.deviation}
        if self.collapse is not None:
            named |= {"c0": self.collapse[0], "c1": self.collapse[1]}
        return {name: float(values[0]) for name, values in named.items()}

    @property
    def bends(self) -> bool:
        """Returns whether a parabola in ln IM fits the measured demands clearly better."""
        measured = self.cloud.demand < (self.cloud.cap or math.inf)
        x, y = np.log(self.cloud.intensity[measured]), np.log(self.cloud.demand[measured])
        line, parabola = (
            least_squares(np.vander(x, terms), y, np.ones((1, len(x))))[1][0] for terms in (2, 3)
        )
        return bool(len(x) * ((line / parabola) ** 2 - 1) > BEND_F and parabola < BEND_GAIN * line)

    def demand_at(self, intensity: Array, score: float) -> Array:
        """Returns the demand that is so many deviations above the median, at each IM (g)."""
        return np.exp(self.intercept + self.slope * np.log(intensity) + score * self.deviation)

    def probability(self, log_intensity: Array, threshold: float) -> Array:
        """Returns Pc + (1 - Pc) Φ((a + b ln IM - ln d)/σ), with the fits along the last axis."""
        median = self.intercept + self.slope * log_intensity
        standing = normal_cdf((median - math.log(threshold)) / self.deviation)
        if self.collapse is None:
            return standing
        collapsed = (1 + np.tanh((self.collapse[0] + self.collapse[1] * log_intensity) / 2)) / 2
        return collapsed + (1 - collapsed) * standing


@lru_cache(maxsize=16)
def regress(cloud: Cloud, seed: int) -> Regression:
    """Returns a, b and σ for IM in g. Refits resample the pairs."""
    x, collapsed = np.log(cloud.intensity), np.isinf(cloud.demand)
    measured = ~collapsed & (cloud.demand <= (cloud.cap or math.inf))
    if measured.sum() < FEWEST_POINTS:
        raise UnfittableError(
            f"A cloud needs at least {FEWEST_POINTS} analyses with a measured demand, not "
            f"{measured.sum()}. Add analyses, or check any floor and cap."
        )
    if np.ptp(x[measured]) < 1e-9:
        raise UnfittableError("One intensity fixes no slope. Add analyses at others.")
    design, weights = np.column_stack([np.ones_like(x), x]), resample_weights(len(x), seed)
    collapse = None
    if cloud.cap:
        y = np.log(np.minimum(cloud.demand, cloud.cap))
        line, deviation = censored_regression(design, y, ~measured, weights)
    else:
        y = np.log(cloud.demand[measured])
        line, deviation = least_squares(design[measured], y, weights[:, measured])
        if collapsed.any():
            collapse = _collapse_curve(cloud, weights)
    if np.isnan(deviation[0]):
        raise UnfittableError("The points lie on one line, with no scatter, which fixes no β.")
    slope = np.where(line[:, 1] > 0, line[:, 1], np.nan)
    return Regression(cloud, line[:, 0], slope, deviation, collapse)


def _collapse_curve(cloud: Cloud, weights: Array) -> Array:
    collapsed = np.isinf(cloud.demand)
    fault = "The cloud's collapses cannot be fitted. {} Or censor the cloud with a cap."
    try:
        Stripes.pooled(cloud.intensity, weights[0], collapsed).check_overlap()
    except UnfittableError as problem:
        raise UnfittableError(fault.format(problem), "--cap") from problem
    x = np.log(cloud.intensity)
    curve = binary_regression(x, weights * collapsed, weights * ~collapsed, logit).T
    if np.isnan(curve[0, 0]):
        reason = "They are no likelier at higher intensities: check those analyses."
        raise UnfittableError(fault.format(reason), "--cap")
    return curve


def fit_cloud(fit: Regression, threshold: float) -> Estimate:
    """Returns the median (g) and beta = σ/b; with collapses, IM50 and ln(IM84/IM16)/2."""
    if fit.collapse is None:
        log_medians = (math.log(threshold) - fit.intercept) / fit.slope
        return Estimate.of(log_medians, fit.deviation / fit.slope)
    low, middle, high = log_fractiles(fit, threshold)
    return Estimate.of(middle, (high - low) / 2)


def log_fractiles(fit: Regression, threshold: float) -> Array:
    """Returns ln IM at 16, 50 and 84%, as (3, fits)."""
    shares = normal_cdf([[-1], [0], [1]])
    logs = np.zeros((3, len(fit.slope)))
    for halving in range(BISECTIONS):
        logs += np.sign(shares - fit.probability(logs, threshold)) * WIDEST_LOG / 2**halving
    return logs
