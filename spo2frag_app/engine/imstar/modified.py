"""The modified intensity measure IM* (Eq. 6 to 10 of its paper), and the statistics around it."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.settings import FEWEST_SAMPLES
from spo2frag_app.engine.values import Array


def z_scores(values: Array) -> Array:
    """Returns (x - mean)/deviation down each column, with the sample's deviation."""
    return (values - values.mean(axis=0)) / values.std(axis=0, ddof=1)


def varies(values: Array) -> bool:
    """Returns whether the values differ by more than rounding."""
    return bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def check_samples(values: Array, name: str) -> None:
    """Raises `InputError` unless the values can have z-scores."""
    if len(values) < FEWEST_SAMPLES:
        raise InputError(
            f"There are {len(values)} samples, and a study needs at least {FEWEST_SAMPLES}."
        )
    if not np.abs(values).max() < 1e100:
        raise InputError(f"'{name}' has values that are not finite numbers.")
    if not varies(values):
        raise InputError(
            f"'{name}' is the same in every sample, so it has no z-score. Leave it out."
        )


def modified_intensity(intensity: Array, demands: Array) -> Array:
    """Returns IM* in the intensity's unit: mean z(demands) x std(IM) + mean(IM) (Eq. 6 to 10)."""
    mean_score = z_scores(demands).mean(axis=1)
    if mean_score.std() < 1e-9:
        raise InputError("The chosen demands cancel each other, so IM* is constant. Leave one out.")
    return mean_score * intensity.std(ddof=1) + intensity.mean()


def correlations(intensity: Array, demands: Array) -> Array:
    """Returns Pearson's correlation of the intensity with each demand."""
    return (z_scores(intensity) @ z_scores(demands) / (len(intensity) - 1)).clip(-1, 1)


@dataclass(frozen=True)
class Moments:
    mean: float
    deviation: float
    skewness: float
    kurtosis: float  # 3 for a normal variable

    @classmethod
    def of(cls, values: Array) -> "Moments":
        """Returns the mean and deviation in the values' unit, the skewness and the kurtosis."""
        scores = (values - values.mean()) / values.std()
        return cls(
            float(values.mean()),
            float(values.std(ddof=1)),
            float(np.mean(scores**3)),
            float(np.mean(scores**4)),
        )
