"""Fractile IDA curves in Sa at another period, for a method that has no records. It is ours."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.ida.fractiles import Ida, Scatter
from spo2frag_app.engine.motions.suite_spectra import firm_soil_ratio, ratio_dispersion
from spo2frag_app.engine.values import Array

RIGID_PERIOD = 0.02  # s; the suite's shortest period, which stands for PGA


@dataclass(frozen=True, eq=False)
class ConvertedIda:
    own: Ida
    ratio: float
    dispersion: float

    @property
    def sample_size(self) -> int:
        return self.own.sample_size

    @property
    def end_drift(self) -> float:
        return self.own.end_drift

    def scatter(self, drift: Array) -> Scatter:
        """Returns the medians times the ratio, with its dispersion added as independent."""
        own = self.own.scatter(drift)
        below, above = np.hypot([own.below, own.above], self.dispersion)
        return Scatter(own.median * self.ratio, below, above)


def converted_ida(own: Ida, own_period: float, period: float) -> ConvertedIda:
    """Returns the curves in Sa(period), in g, by the suite's mean spectral ratio. PGA is 0 s."""
    period = max(period, RIGID_PERIOD)
    return ConvertedIda(
        own, float(firm_soil_ratio(period, own_period)), ratio_dispersion(period, own_period)
    )
