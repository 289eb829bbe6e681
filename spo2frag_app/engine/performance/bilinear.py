"""The bilinear curves that codes put in place of a pushover. Their rules are all recalled."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.values import Array

ELASTIC_SECANT = 0.6  # of the peak in NTC 2018's Circolare, and of the yield shear in ASCE 41
NTC_LOSS = 0.15
STRAIGHT = 1e-3  # ours: a curve with no more than this share of its area over its chord is elastic
TRIALS = 200


def ec8_yield(curve: PushoverCurve) -> float:
    """Returns the yield displacement in m of EC8's Annex B: 2 (dm - Em/Fy), with dm at the peak."""
    return curve.truncated(curve.roof_at_peak).equal_area_yield


def ntc_bilinear(curve: PushoverCurve) -> PushoverCurve:
    """Returns the elastic-plastic curve through 0.6 of the peak, of equal area up to a 15% loss."""
    end = curve.roof_losing(NTC_LOSS) or float(curve.roof[-1])
    span = curve.truncated(end)
    shear = ELASTIC_SECANT * span.peak_shear
    stiffness = shear / span.roof_reaching(shear)
    # The area is k dy (end - dy/2). A curve that bulges over its elastic line has no plateau.
    plateau = np.sqrt(max(end**2 - 2 * span.area / stiffness, (1e-6 * end) ** 2))
    yielding = end - float(plateau)
    return PushoverCurve(
        np.array([[0], [yielding], [end]]), stiffness * np.array([0, yielding, yielding])
    )


@dataclass(frozen=True, eq=False)
class Asce41Curves:
    """ASCE 41's idealised curve, for each displacement Δd up to the peak that it may end at."""

    reach: Array  # m
    yield_shear: Array  # kN
    stiffness: Array  # Ke, in kN/m

    def at(self, reach: Array) -> tuple[Array, Array]:
        """Returns Vy in kN and Ke in kN/m. Past the peak they are those at the peak."""
        return (
            np.interp(reach, self.reach, self.yield_shear),
            np.interp(reach, self.reach, self.stiffness),
        )


@lru_cache(maxsize=64)
def asce41_curves(curve: PushoverCurve) -> Asce41Curves:
    """Returns the curves whose first line is the secant at 0.6 Vy, and whose areas balance."""
    shears = np.linspace(0, curve.peak_shear, TRIALS + 1)[1:]
    yields = np.array([curve.roof_reaching(ELASTIC_SECANT * v) for v in shears]) / ELASTIC_SECANT

    def idealised(reach: float) -> tuple[float, float]:
        last = curve.shear_at(reach)
        bulge = 2 * curve.truncated(reach).area - last * reach
        if bulge <= STRAIGHT * last * reach:
            return curve.peak_shear, last / reach
        # Twice the area that the two lines hold over the curve's, for each Vy that yields by then.
        excess = (shears * reach - last * yields - bulge)[: max((yields <= reach).sum(), 1)]
        # Ours: the largest Vy that balances. A cracked curve has another, near its cracking load.
        changes = np.flatnonzero(np.diff(excess > 0))
        shear = float(shears[np.abs(excess).argmin()])
        if changes.size:
            low = changes[-1]
            share = excess[low] / (excess[low] - excess[low + 1])
            shear = float(shears[low] + share * (shears[low + 1] - shears[low]))
        return shear, shear / float(np.interp(shear, shears, yields))

    reaches = curve.roof_at_peak * np.linspace(0, 1, TRIALS + 1)[1:] ** 2
    return Asce41Curves(reaches, *np.transpose([idealised(reach) for reach in reaches]))
