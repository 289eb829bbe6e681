"""Counted fragility curves (Eq. 4), their sampling error, and lognormal fits to them."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.values import Array

LEAST_SLOPE = 0.1  # 1/β; counts that rise more slowly are taken not to rise
Z_90 = 1.6448536269514722  # the normal score of a two-sided 90% interval


@dataclass(frozen=True, eq=False)
class CountedCurve:
    levels: Array
    failures: Array
    count: int
    fit: tuple[float, float] | None  # median and beta by maximum likelihood, where they exist
    capacities: Array | None = None  # sorted; known only where the response is linear

    @property
    def share(self) -> Array:
        return self.failures / self.count


def wilson_interval(share: Array, count: int) -> tuple[Array, Array]:
    """Returns the ends of Wilson's 90% interval of a counted share."""
    pull = Z_90**2 / count
    reach = np.sqrt(pull * share * (1 - share) + pull**2 / 4)
    return ((share + pull / 2 - reach) / (1 + pull)).clip(0, 1), (
        (share + pull / 2 + reach) / (1 + pull)
    ).clip(0, 1)


def count_capacities(capacities: Array, levels: Array) -> CountedCurve:
    """Returns Eq. 4 for a linear system, with the lognormal fitted to its known capacities."""
    ordered, logs = np.sort(capacities), np.log(capacities)
    beta = float(logs.std())
    failures = np.searchsorted(ordered, levels).astype(float)
    return CountedCurve(
        levels,
        failures,
        len(ordered),
        (float(np.exp(logs.mean())), beta if beta > 1e-9 else 0.0),
        ordered,
    )


def count_failures(failed: np.ndarray, levels: Array) -> CountedCurve:
    """Returns Eq. 4 from (motions, levels) of whether each run failed."""
    failures = failed.sum(axis=0).astype(float)
    return CountedCurve(levels, failures, len(failed), binomial_fit(levels, failures, len(failed)))


def binomial_fit(levels: Array, failures: Array, count: int) -> tuple[float, float] | None:
    """Returns the likeliest median and β, or None where under two levels have mixed outcomes."""
    from scipy.optimize import minimize
    from scipy.special import log_ndtr, ndtri

    mixed = (failures > 0) & (failures < count)
    if mixed.sum() < 2:
        return None
    x = np.log(levels)

    def unlikelihood(line: Array) -> float:
        score = line[0] * x + line[1]
        return -float(failures @ log_ndtr(score) + (count - failures) @ log_ndtr(-score)) / count

    start = np.polyfit(x[mixed], ndtri(failures[mixed] / count), 1)
    slope, intercept = minimize(
        unlikelihood, start, method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-12}
    ).x
    return (float(np.exp(-intercept / slope)), float(1 / slope)) if slope > LEAST_SLOPE else None
