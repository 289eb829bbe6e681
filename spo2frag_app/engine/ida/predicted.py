"""The building's IDA curves as SPO2IDA predicts them, in Sa(T*, 5%) against drift."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.ida.drift import DriftProfile, effective_gamma, share_to_collapse
from spo2frag_app.engine.ida.fitted_range import (
    backbone_within_range,
    overshoot_notices,
    plateau_notices,
)
from spo2frag_app.engine.ida.fractiles import Hysteresis, Scatter
from spo2frag_app.engine.ida.plateau import PlateauRule, counted_backbone
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.values import Array

SUITE_SIZE = 30  # the records that SPO2IDA was fitted on
SUITE_DAMPING = 0.05
TRUSTED_CORRECTION = (0.5, 2.0)
EXACT_BEYOND = 2.0  # Eq. 9 holds as printed from this factor above or below 5% damping


@dataclass(frozen=True, eq=False)
class NormalisedIda(Noticing):
    ductility: Array
    ratios: Array  # R as (3, points); the last point is the flat-line
    notices: tuple[Notice, ...]
    damping_factor: float = 1.0  # C of Eq. 9, which the ratios do not hold

    @property
    def collapse_ratio(self) -> float:
        return float(self.ratios[1, -1])


@lru_cache(maxsize=4)
def normalised_ida(
    oscillator: Oscillator,
    hysteresis: Hysteresis,
    plateau: PlateauRule = "paper",
    correct_damping: bool = False,
) -> NormalisedIda:
    """Returns the 16, 50 and 84% fractiles of R against ductility, by SPO2IDA."""
    backbone, notices = counted_backbone(oscillator, plateau, hysteresis)
    ranged = backbone_within_range(backbone, oscillator.period)
    if plateau == "paper":
        notices = plateau_notices(ranged.used, hysteresis)
    corners = backbone.outline()[0] / backbone.yield_displacement
    inelastic = np.geomspace(1, backbone.fracture_ductility, 240)
    ductility = np.unique(np.concatenate([np.linspace(0, 1, 41), inelastic, corners]))
    ratios = Spo2ida(ranged.used, hysteresis).strength_ratios(ductility)[:, 0]
    factor, damping_notices = damping_correction(oscillator, correct_damping)
    return NormalisedIda(
        ductility,
        ratios,
        ranged.notices() + notices + overshoot_notices(ductility, ratios[1]) + damping_notices,
        factor,
    )


@dataclass(frozen=True, eq=False)
class PredictedIda:
    drift: Array  # (3, points), never falling
    sa: Array  # (3, points), at 5% damping
    effective_gamma: Array  # along the median
    yield_sa: float
    damping_factor: float = 1.0
    sample_size: int = SUITE_SIZE

    @property
    def end_drift(self) -> float:
        return float(self.drift[1, -1])

    @property
    def raises_gamma(self) -> bool:
        """Returns whether Eq. 6 added anything for higher modes."""
        return bool(np.ptp(self.effective_gamma) > 0)

    def scatter(self, drift: Array) -> Scatter:
        """Returns the capacity at rising drifts, of which the last is infinite: collapse."""
        low, median, high = (
            np.interp(drift, d, sa) for d, sa in zip(self.drift, self.sa, strict=True)
        )
        # Eq. 10 at collapse. Ours: the shift grows linearly in R from none at yield.
        share = share_to_collapse(median / self.yield_sa, self.sa[1, -1] / self.yield_sa)
        corrected = np.minimum.accumulate((median / self.damping_factor**share)[::-1])[::-1]
        return Scatter(
            corrected, np.maximum(np.log(median / low), 0), np.maximum(np.log(high / median), 0)
        )


def predicted_ida(
    oscillator: Oscillator, normalised: NormalisedIda, profile: DriftProfile, higher_modes: bool
) -> PredictedIda:
    """Returns the fractiles as Sa = R Sa_y (g) against drift, by Eq. 4 to 6."""
    gamma = effective_gamma(oscillator, normalised.ratios, normalised.collapse_ratio, higher_modes)
    roof = np.maximum.accumulate(
        gamma * normalised.ductility * oscillator.yield_displacement, axis=1
    )
    sa = normalised.ratios * oscillator.yield_sa
    return PredictedIda(
        profile.drift_at(roof), sa, gamma[1], oscillator.yield_sa, normalised.damping_factor
    )


def damping_factor(
    damping: float, period: float, softening: float, capping_ductility: float
) -> float:
    """Returns C of Eq. 9 (Han et al. 2010): the collapse capacity at 5% over that at `damping`.

    Ours: the printed regression is not quite 1 at 5%, so its miss there is faded out near 5%.
    """

    def damping_term(ratio: float) -> float:
        return 0.07 * math.log(ratio) + 0.20

    nearness = max(0.0, 1 - abs(math.log(damping / SUITE_DAMPING, EXACT_BEYOND)))
    term = damping_term(damping) - nearness * damping_term(SUITE_DAMPING)
    return 1 - term / (period**0.38 * softening**-0.26 * capping_ductility**-0.44)


def damping_correction(oscillator: Oscillator, wanted: bool) -> tuple[float, tuple[Notice, ...]]:
    """Returns the factor C of Eq. 9 for this oscillator, and its notices."""
    damping = oscillator.properties.damping
    if math.isclose(damping, SUITE_DAMPING):
        return 1.0, ()
    start = f"SPO2IDA assumes 5% damping and the building has {100 * damping:g}%"
    advice = "The dynamic method uses the real damping."
    if not wanted or not oscillator.backbone.softens:
        reason = "the correction is off" if not wanted else "it has no softening branch"
        return 1.0, (check(f"{start}, but {reason}, so nothing is corrected. {advice}"),)
    used = backbone_within_range(oscillator.backbone, oscillator.period).used
    factor = damping_factor(damping, used.period[0], used.softening[0], used.capping_ductility[0])
    if not TRUSTED_CORRECTION[0] <= factor <= TRUSTED_CORRECTION[1]:
        raise InputError(
            f"{start}, which is too far for the damping correction (its factor is {factor:.2g}). "
            "Turn the correction off, or use the dynamic method.",
            "--no-damping-correction",
        )
    return float(factor), (
        note(f"{start}. Collapse is corrected in full, but low limit states are not. {advice}"),
    )
