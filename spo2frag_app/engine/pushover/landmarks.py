"""What an engineer looks for on a curve before fitting it: the knee, a second hump, a shelf.

The thresholds are ours. Strengths are shares of the peak shear.
"""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.pushover.curve import PushoverCurve

USUAL_SECANT = 0.1  # De Luca, Vamvatsikos & Iervolino (2013)
CRACKED_SECANT = 0.6
CODE_END = 0.8  # EC8: a curve ends where strength falls to this share

# Flexibility over that at the usual secant. At 60% of the peak, frames with a clear elastic branch
# stay under 1.2, and columns and walls modelled from the uncracked state pass 3.
CRACKED_FLEXIBILITY = (1.25, 1.75)
LOWEST_YIELD_KNEE = 0.4  # a knee below this strength is cracking, whatever follows
NEAR_PEAK = 0.85
YIELD_PLATEAU = (0.4, 0.6)  # the share of the way spent near the peak that shows a second knee

HUMP_DIP = 0.1  # a fall and a rise of this much make two humps; less is a hinge letting go
SHELF_STRENGTHS = (0.25, 0.8)  # a bare frame's, once its infills fail; lower is only a tail


def flexibility(curve: PushoverCurve, secant: float) -> float:
    """Returns the displacement per unit shear, in m/kN, where that share of the peak is reached."""
    shear = secant * curve.peak_shear
    return curve.roof_reaching(shear) / shear


def automatic_secant(curve: PushoverCurve) -> float:
    """Returns the secant's share of the peak: 10%, rising to 60% on a curve that cracks early."""

    def cracked_by(secant: float) -> float:
        ratio = flexibility(curve, secant) / flexibility(curve, USUAL_SECANT)
        return float(np.interp(ratio, CRACKED_FLEXIBILITY, (0, 1)))

    # A lone knee at half the peak is the yield of a building that hardens, not cracking.
    climb = curve.roof_reaching(NEAR_PEAK * curve.peak_shear)
    plateau = _length_above(curve, NEAR_PEAK * curve.peak_shear)
    yields_later = float(np.interp(plateau / (climb + plateau), YIELD_PLATEAU, (0, 1)))
    weight = max(cracked_by(LOWEST_YIELD_KNEE), cracked_by(CRACKED_SECANT) * yields_later)
    return float(np.interp(weight, (0, 1), (USUAL_SECANT, CRACKED_SECANT)))


def _length_above(curve: PushoverCurve, shear: float) -> float:
    top = np.maximum(curve.shear[:-1], curve.shear[1:])
    rise = np.abs(np.diff(curve.shear))
    share = np.divide(top - shear, rise, out=(top >= shear).astype(float), where=rise > 0)
    return float(np.clip(share, 0, 1) @ np.diff(curve.roof))


@dataclass(frozen=True)
class Humps:
    """Strengths, as shares of the peak."""

    first: float
    valley: float
    second: float


def two_humps(curve: PushoverCurve) -> Humps | None:
    """Returns the first hump, the valley and the second hump, or None where there is one hump."""
    strength = curve.shear / curve.peak_shear
    before = curve.strength_reached / curve.peak_shear
    after = np.maximum.accumulate(strength[::-1])[::-1]
    depth = np.where(after >= curve.LOWEST_HUMP, np.minimum(before, after) - strength, 0.0)
    valley = int(depth.argmax())
    if depth[valley] < HUMP_DIP:
        return None
    return Humps(float(before[valley]), float(strength[valley]), float(after[valley]))


def shelf_end(curve: PushoverCurve) -> float | None:
    """Returns the roof displacement, in m, at which a shelf after the first drop gives way.

    The shelf starts furthest below the chord from the peak to the end, and lasts until a fifth
    of its own strength is lost.
    """
    falling = curve.roof >= curve.roof_at_first_peak(HUMP_DIP)
    roof, shear = curve.roof[falling], curve.shear[falling]
    foot = int((np.interp(roof, roof[[0, -1]], shear[[0, -1]]) - shear).argmax())
    lowest, highest = SHELF_STRENGTHS
    if not lowest <= shear[foot] / curve.peak_shear <= highest:
        return None
    shelf = PushoverCurve(roof[foot:, None], shear[foot:])
    return shelf.roof_falling_to(CODE_END * shelf.peak_shear)
