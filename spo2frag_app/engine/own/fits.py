"""Stripes and capacities, and their lognormal fits with a bootstrap (Baker 2015)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import Refits
from spo2frag_app.engine.fragility.lognormal import exceedance
from spo2frag_app.engine.own.likelihood import (
    binary_regression,
    censored_regression,
    least_squares,
    overlapping,
    probit,
)
from spo2frag_app.engine.values import Array, ArrayValue

REFITS = 1000
MANY_POINTS, FEWER_REFITS = 2000, 200  # a large sample has narrow intervals, and slow refits
FEWEST_CAPACITIES = 3
WIDEST_BETA = 3.0  # ours: a curve as flat as this says nothing of a building
WIDEST_LOG = 14.0  # of a median in g, so that a wild refit cannot overflow


class UnfittableError(InputError):
    """Sound data that fix no curve."""


@dataclass(frozen=True)
class Estimate:
    median: float  # g
    beta: float
    refits: Refits
    failed: int  # refits that gave no curve

    @classmethod
    def of(cls, log_medians: Array, betas: Array) -> "Estimate":
        """From the fit to the data, followed by the refits."""
        sound = (np.abs(log_medians) < WIDEST_LOG) & (betas > 0) & (betas < WIDEST_BETA)
        if not sound[0]:
            raise UnfittableError(
                "The response hardly grows with the intensity, or it falls. Check the columns, or "
                "add analyses over a wider range."
            )
        medians, kept = np.exp(log_medians[sound]), betas[sound]
        refits = Refits(medians[1:], kept[1:])
        return cls(float(medians[0]), float(kept[0]), refits, int((~sound).sum()))


def refit_count(points: int) -> int:
    """Returns how many times a sample of this size is drawn again."""
    return REFITS if points <= MANY_POINTS else FEWER_REFITS


def resample_weights(size: int, seed: int) -> Array:
    """Returns a row of ones, then how often each item is in each resample."""
    draws = np.random.default_rng(seed).multinomial(
        size, np.full(size, 1 / size), refit_count(size)
    )
    return np.vstack([np.ones(size), draws])


@dataclass(frozen=True, eq=False)
class Stripes(ArrayValue):
    intensity: Array  # g, rising
    analyses: Array
    exceedances: Array

    @classmethod
    def pooled(cls, intensity: Array, analyses: Array, exceedances: Array) -> "Stripes":
        """With the rows at one intensity added up."""
        levels, level = np.unique(intensity, return_inverse=True)
        return cls(levels, np.bincount(level, analyses), np.bincount(level, exceedances))

    @property
    def size(self) -> int:
        return int(self.analyses.sum())

    @property
    def reached(self) -> int:
        return int(self.exceedances.sum())

    def check_overlap(self) -> None:
        """Raises `UnfittableError` where the likelihood has no peak."""
        survived = self.analyses - self.exceedances
        if not self.reached:
            raise UnfittableError(
                f"None of the {self.size} analyses passes the limit, so there are no failures to "
                f"fit. Add analyses above {self.intensity[-1]:.3g} g."
            )
        if not survived.any():
            raise UnfittableError(
                f"All {self.size} analyses pass the limit, so there are no survivals to fit. Add "
                f"analyses below {self.intensity[0]:.3g} g."
            )
        if len(self.intensity) == 1:
            raise UnfittableError("One intensity fixes no curve. Add analyses at another.")
        if not overlapping(self.intensity, self.exceedances, survived):
            low, high = self.intensity[survived > 0][-1], self.intensity[self.exceedances > 0][0]
            raise UnfittableError(
                f"No analysis survives above {low:.3g} g and none fails below {high:.3g} g. Such "
                "complete separation fixes no β. Add analyses near there, so that two levels have "
                "both outcomes."
            )


@dataclass(frozen=True, eq=False)
class Capacities(ArrayValue):
    intensity: Array  # g: where each record reaches the limit, or else its last level
    standing: Array  # 1 where it had not reached the limit there
    truncated: bool = False  # the analyses had a highest level, even if no record stood at it

    @property
    def size(self) -> int:
        return len(self.intensity)

    @property
    def reached(self) -> int:
        return self.size - int(self.standing.sum())

    def shares(self) -> tuple[Array, Array]:
        """Returns the capacities (g), and the share past the limit at each, by Kaplan and Meier."""
        order = np.lexsort((self.standing, self.intensity))
        reached = self.standing[order] == 0
        surviving = np.cumprod(1 - reached / np.arange(self.size, 0, -1))
        return self.intensity[order][reached], 1 - surviving[reached]


@lru_cache(maxsize=128)
def fit_stripes(stripes: Stripes, seed: int) -> Estimate:
    """Returns the median (g) and beta by Baker's Eq. 11. Refits redraw counts from the fit."""
    stripes.check_overlap()

    def fitted(passed: Array) -> tuple[Array, Array]:
        x = np.log(stripes.intensity)
        intercept, slope = binary_regression(x, passed, stripes.analyses - passed, probit).T
        return -intercept / slope, 1 / slope

    best = Estimate.of(*fitted(stripes.exceedances[None]))
    levels = len(stripes.intensity)
    redrawn = np.random.default_rng(seed).binomial(
        stripes.analyses.astype(int),
        exceedance(stripes.intensity, best.median, best.beta),
        (refit_count(levels), levels),
    )
    return Estimate.of(*fitted(np.vstack([stripes.exceedances, redrawn])))


@lru_cache(maxsize=128)
def fit_capacities(capacities: Capacities, seed: int) -> Estimate:
    """Returns the median (g) and beta by Baker's Eq. 2 and 3, or by Eq. 7 if truncated."""
    size, reached = capacities.size, capacities.reached
    if not reached:
        raise UnfittableError(
            f"None of the {size} records reaches the limit, so there are no failures to fit. "
            "Scale them further."
        )
    if reached < FEWEST_CAPACITIES:
        raise UnfittableError(
            f"A dispersion needs at least {FEWEST_CAPACITIES} records that reach the limit, not "
            f"{reached}. Add records, or scale them further."
        )
    standing, logs = capacities.standing > 0, np.log(capacities.intensity)
    if np.ptp(logs[~standing]) < 1e-9:
        raise UnfittableError(
            "Every record reaches the limit at the same intensity, which fixes no β. Analyse in "
            "finer steps."
        )
    design, weights = np.ones((size, 1)), resample_weights(size, seed)
    if standing.any() or capacities.truncated:
        means, betas = censored_regression(design, logs, standing, weights)
    else:
        means, betas = least_squares(design, logs, weights)
    return Estimate.of(means[:, 0], betas)
