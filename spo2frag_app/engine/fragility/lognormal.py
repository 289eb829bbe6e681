"""Lognormal fragility curves, and the damage states between them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.values import Array

STEP = 1e-12  # stands in for a beta of 0, so that the curve is a step and never a NaN
MANY_SCORES = 1000  # fewer are not worth the time that it takes to load scipy


def standard_score(intensity: ArrayLike, median: ArrayLike, beta: ArrayLike) -> Array:
    """Returns ln(intensity/median)/beta."""
    return np.log(np.maximum(intensity, 1e-300) / median) / np.maximum(beta, STEP)


def normal_cdf(score: ArrayLike) -> Array:
    """Returns Φ(score)."""
    if np.size(score) > MANY_SCORES:
        from scipy.special import ndtr

        return ndtr(score)
    tails = map(math.erfc, (np.ravel(score) / -math.sqrt(2)).tolist())
    return np.fromiter(tails, float).reshape(np.shape(score)) / 2


def exceedance(intensity: ArrayLike, median: ArrayLike, beta: ArrayLike) -> Array:
    """Returns the lognormal probability Φ(ln(intensity/median)/beta)."""
    return normal_cdf(standard_score(intensity, median, beta))


def state_probabilities(exceeded: Array) -> Array:
    """Returns the probability of no damage and of each state, from exceedance, mildest first.

    To reach a state is to reach the milder ones, so where curves cross the graver one holds.
    """
    nested = np.maximum.accumulate(exceeded[..., ::-1], axis=-1)[..., ::-1]
    return np.abs(np.diff(nested, prepend=1.0, append=0.0))
