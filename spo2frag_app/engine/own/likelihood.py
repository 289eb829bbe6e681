"""Maximum likelihood for many resamples at once. Each row of weights is one, and NaN a failure."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from spo2frag_app.engine.values import Array

# A link returns the first derivative of ln F at each score, and minus the second.
Link: TypeAlias = Callable[[Array], tuple[Array, Array]]
MOST_STEPS = 60
SETTLED = 1e-9
SINGULAR = 1e-12  # of the determinant of a matrix that is scaled to a diagonal of ones


def probit(score: Array) -> tuple[Array, Array]:
    """Returns the slope of ln Φ, and minus its curvature."""
    from scipy.special import erfcx

    slope = np.sqrt(2 / np.pi) / erfcx(-score / np.sqrt(2))
    return slope, slope * (slope + score)


def logit(score: Array) -> tuple[Array, Array]:
    """Returns the slope of the logarithm of the logistic function, and minus its curvature."""
    slope = (1 - np.tanh(score / 2)) / 2
    return slope, slope * (1 - slope)


def overlapping(x: Array, passed: Array, survived: Array) -> Array:
    """Returns whether some analysis survives above one that passes the limit, in each row."""
    lowest_passed = np.where(passed > 0, x, np.inf).min(axis=-1)
    return lowest_passed < np.where(survived > 0, x, -np.inf).max(axis=-1)


def binary_regression(x: Array, passed: Array, survived: Array, link: Link) -> Array:
    """Returns (rows, 2) of c0 and c1 in P = F(c0 + c1 x), for counts at each x. c1 is positive."""
    design = np.column_stack([np.ones_like(x), x])

    def derivatives(estimate: Array, rows: Array) -> tuple[Array, Array]:
        score = estimate @ design.T
        (up, up_bend), (down, down_bend) = link(score), link(-score)
        slope = passed[rows] * up - survived[rows] * down
        return slope @ design, _moments(passed[rows] * up_bend + survived[rows] * down_bend, design)

    start = np.zeros((len(passed), 2))
    start[~overlapping(x, passed, survived)] = np.nan
    estimate = _maximised(derivatives, start)
    return np.where(estimate[:, 1:] > SETTLED, estimate, np.nan)


def least_squares(design: Array, y: Array, weights: Array) -> tuple[Array, Array]:
    """Returns each row's coefficients, and its residual deviation with n - p freedoms."""
    coefficients = _solved(_moments(weights, design), (weights * y) @ design)
    squares = (weights * (y - coefficients @ design.T) ** 2).sum(axis=1)
    freedoms = weights.sum(axis=1) - design.shape[1]
    deviation = np.sqrt(squares / np.where(freedoms > 0, freedoms, np.nan))
    return coefficients, np.where(deviation > SETTLED, deviation, np.nan)


def censored_regression(
    design: Array, y: Array, at_least: Array, weights: Array
) -> tuple[Array, Array]:
    """Returns each row's coefficients and normal deviation, where some y are only lower bounds.

    It is solved for coefficients/σ and 1/σ, in which the likelihood has one peak (Olsen 1978).
    """
    terms = np.column_stack([design, -y])
    exact, bounds = terms[~at_least], terms[at_least]
    exact_moments = _moments(weights[:, ~at_least], exact)
    count, bound_weights = weights[:, ~at_least].sum(axis=1), weights[:, at_least]

    def derivatives(estimate: Array, rows: Array) -> tuple[Array, Array]:
        slope, bend = probit(estimate @ bounds.T)
        gradient = (bound_weights[rows] * slope) @ bounds
        gradient -= np.einsum("rij,rj->ri", exact_moments[rows], estimate)
        gradient[:, -1] += count[rows] / estimate[:, -1]
        information = exact_moments[rows] + _moments(bound_weights[rows] * bend, bounds)
        information[:, -1, -1] += count[rows] / estimate[:, -1] ** 2
        return gradient, information

    coefficients, deviation = least_squares(design, y, weights)
    start = np.column_stack([coefficients, np.ones_like(deviation)]) / deviation[:, None]
    start[count <= design.shape[1]] = np.nan
    estimate = _maximised(derivatives, start)
    deviation = 1 / np.where(estimate[:, -1] > 0, estimate[:, -1], np.nan)
    return estimate[:, :-1] * deviation[:, None], deviation


def _moments(weights: Array, design: Array) -> Array:
    size = design.shape[1]
    products = (design[:, :, None] * design[:, None, :]).reshape(len(design), size * size)
    return (weights @ products).reshape(-1, size, size)


def _solved(matrices: Array, vectors: Array) -> Array:
    diagonals = np.einsum("rii->ri", matrices).prod(axis=1)
    with np.errstate(invalid="ignore"):
        regular = np.linalg.det(matrices) > SINGULAR * np.abs(diagonals)
    solutions = np.full(vectors.shape, np.nan)
    solutions[regular] = np.linalg.solve(matrices[regular], vectors[regular, :, None])[..., 0]
    return solutions


def _maximised(derivatives: Callable[[Array, Array], tuple[Array, Array]], start: Array) -> Array:
    """By Newton's method, on the rows that are still moving."""
    estimate, moving = start.copy(), np.flatnonzero(np.isfinite(start).all(axis=1))
    for _ in range(MOST_STEPS):
        if not len(moving):
            break
        gradient, information = derivatives(estimate[moving], moving)
        step = _solved(information, gradient)
        estimate[moving] += step
        moving = moving[(np.abs(step) > SETTLED * (1 + np.abs(estimate[moving]))).any(axis=1)]
    estimate[moving] = np.nan
    return estimate
