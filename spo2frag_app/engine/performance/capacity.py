"""Capacity spectra: Sa in g against Sd in m."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array


@dataclass(frozen=True, eq=False)
class CapacitySpectrum:
    """From the origin to where the capacity ends."""

    description: str
    sd: Array
    sa: Array
    endless: bool = False  # the last Sa holds at any larger Sd

    @cached_property
    def curve(self) -> PushoverCurve:
        """The same points, for their landmarks."""
        return PushoverCurve(self.sd[:, None], self.sa)

    @cached_property
    def _areas(self) -> Array:
        return np.append(0.0, np.cumsum(np.diff(self.sd) * (self.sa[1:] + self.sa[:-1]) / 2))

    @cached_property
    def stiffness(self) -> float:
        """The secant at a tenth of the peak, as for a backbone."""
        tenth = 0.1 * self.sa.max()
        return float(tenth / self.curve.roof_reaching(tenth))

    def sa_at(self, sd: Array) -> Array:
        """Returns Sa in g, linear between the points and held past the last."""
        return np.interp(sd, self.sd, self.sa)

    def area_to(self, sd: Array) -> Array:
        """Returns the area under the curve up to each Sd, in g m."""
        last = np.searchsorted(self.sd, sd, side="right") - 1
        return self._areas[last] + (sd - self.sd[last]) * (self.sa[last] + self.sa_at(sd)) / 2


def spectral_period(sd: Array | float, sa: Array | float) -> Array:
    """Returns the secant period in s: 2π √(Sd/(Sa g))."""
    return 2 * np.pi * np.sqrt(sd / (GRAVITY * np.maximum(sa, 1e-12)))


def spectral_displacement(period: Array | float, sa: Array | float) -> Array:
    """Returns Sd in m: Sa g (T/2π)²."""
    return np.asarray(sa * GRAVITY * (period / (2 * np.pi)) ** 2)


def pushover_capacity(curve: PushoverCurve, properties: DynamicProperties) -> CapacitySpectrum:
    """Returns the pushover as Sd = roof/Γ in m, and Sa = V/(Γ m* g) in g."""
    modal_weight = GRAVITY * properties.gamma * properties.equivalent_mass
    return CapacitySpectrum(
        "the pushover of the first tab", curve.roof / properties.gamma, curve.shear / modal_weight
    )
