"""Estimation uncertainty: how well a sample of records fixes a median and a dispersion."""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from spo2frag_app.engine.fragility.distributions import chi_fractile, student_fractile
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.fragility.lognormal import normal_cdf, standard_score
from spo2frag_app.engine.values import Array

RESAMPLES = 2500
TAILS = (0.05, 0.95)  # of every 90% interval
NORMAL_TAIL = NormalDist().inv_cdf(TAILS[1])
_SCORES = np.linspace(-12, 12, 97)


def student_tail(freedoms: int) -> float:
    """Returns the 95% fractile of Student's t."""
    return student_fractile(freedoms, TAILS[1])


def _tails(values: Array) -> tuple[float, float]:
    low, high = np.quantile(values, TAILS)
    return float(low), float(high)


def median_interval(curve: FragilityCurve, size: int) -> tuple[float, float]:
    """Returns the 90% interval of the median, in g, by Student's t or from its refits."""
    if curve.refits:
        return _tails(curve.refits.medians)
    reach = math.exp(student_tail(size - 1) * curve.beta / math.sqrt(size))
    return curve.median / reach, curve.median * reach


def median_range(curve: FragilityCurve, size: int) -> tuple[float, float]:
    """Returns the 90% range of the median, in g, with both the sampling and the method's error."""
    if curve.refits:
        return median_interval(curve, size)
    sampling = math.log(median_interval(curve, size)[1] / curve.median)
    reach = math.exp(math.hypot(sampling, NORMAL_TAIL * curve.method_error))
    return curve.median / reach, curve.median * reach


def beta_interval(curve: FragilityCurve, size: int) -> tuple[float, float]:
    """Returns the 90% interval of beta, by chi-square or from its refits."""
    if curve.refits:
        return _tails(curve.refits.betas)
    high, low = (curve.beta * math.sqrt(size - 1) / chi_fractile(size - 1, p) for p in TAILS)
    return low, high


@lru_cache(maxsize=4)
def _standard_estimates(size: int, seed: int) -> tuple[Array, Array]:
    """The mean and standard deviation of each resample of a standard normal.

    Any lognormal curve is a shift and a stretch of these, so one set serves every edit.
    """
    samples = np.random.default_rng(seed).standard_normal((RESAMPLES, size))
    return samples.mean(axis=1), samples.std(axis=1, ddof=1)


def resampled(curve: FragilityCurve, size: int, seed: int) -> tuple[Array, Array]:
    """Returns the median (g) and beta of each resample: parametric, unless it has refits."""
    if curve.refits:
        return curve.refits.medians, curve.refits.betas
    means, deviations = _standard_estimates(size, seed)
    return curve.median * np.exp(curve.beta * means), curve.beta * deviations


@lru_cache(maxsize=4)
def _standard_band(size: int, seed: int) -> Array:
    means, deviations = _standard_estimates(size, seed)
    return np.quantile((_SCORES[:, None] - means) / deviations, TAILS, axis=1)


def band(curve: FragilityCurve, sa: Array, size: int, seed: int) -> tuple[Array, Array]:
    """Returns the 5 and 95% fractiles of the resampled curves at each Sa (g)."""
    if curve.refits:
        scores = standard_score(sa[:, None], curve.refits.medians, curve.refits.betas)
        low, high = normal_cdf(np.quantile(scores, TAILS, axis=1))
        return low, high
    score = standard_score(sa, curve.median, curve.beta)
    low, high = (normal_cdf(np.interp(score, _SCORES, edge)) for edge in _standard_band(size, seed))
    return low, high
