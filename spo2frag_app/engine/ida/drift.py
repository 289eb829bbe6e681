"""From the oscillator's ductility to the building's drift (Eq. 4 to 6 of the SPO2FRAG paper)."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.ida.fractiles import DriftMeasure
from spo2frag_app.engine.motions.suite_spectra import firm_soil_ratio
from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.completion import Completion, StructuralSystem
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.values import Array, ArrayValue

P58_STOREYS = 15
FITTED_STOREYS, FITTED_PERIODS = (2, 8), (0.25, 2.0)  # the frames behind Eq. 6 and 7


@dataclass(frozen=True)
class DriftSettings:
    measure: DriftMeasure | None = None  # None: storey drift where the curve has every storey
    system: StructuralSystem = "moment_frame"
    higher_modes: bool = True


@dataclass(frozen=True, eq=False)
class DriftProfile(ArrayValue, Noticing):
    """Drift against roof displacement. The coefficient of distortion is held past the end."""

    measure: DriftMeasure
    source: str
    roof: Array
    drift: Array  # never falls
    height: float
    notices: tuple[Notice, ...] = ()

    def drift_at(self, roof: ArrayLike) -> Array:
        """Returns the drift ratio at each roof displacement (m)."""
        return _extended(roof, self.roof, self.drift)

    def roof_at(self, drift: ArrayLike) -> Array:
        """Returns the roof displacement (m) at each drift ratio."""
        return _extended(drift, self.drift, self.roof)

    def distortion_at(self, roof: Array) -> Array:
        """Returns COD (Eq. 5) at each roof displacement (m)."""
        return self.drift_at(roof) * self.height / roof


def _extended(at: ArrayLike, x: Array, y: Array) -> Array:
    return np.interp(np.asarray(at), x, y) * np.maximum(np.asarray(at) / x[-1], 1.0)


@lru_cache(maxsize=4)
def drift_profile(
    curve: PushoverCurve, properties: DynamicProperties, settings: DriftSettings, p58: bool
) -> DriftProfile:
    """Returns drift against roof displacement (m), from the storeys or first mode (Eq. 4, 5)."""
    heights, height = np.array(properties.heights), properties.height
    every_storey = curve.floor_count == len(heights)
    measure = settings.measure or ("storey" if every_storey else "roof")
    ends = curve.roof[[0, -1]]
    notices = []
    if measure == "roof":
        if settings.measure is None:
            notices.append(
                check(
                    "The curve has the roof only, so thresholds are roof drifts. Storey drifts "
                    "are larger: lower the thresholds, or choose storey drift."
                )
            )
        source = "the roof displacement"
        return DriftProfile(measure, source, ends, ends / height, height, tuple(notices))
    if every_storey:
        drift = (np.abs(np.diff(curve.floors, axis=1, prepend=0.0)) / heights).max(axis=1)
        rising = np.maximum.accumulate(drift)
        return DriftProfile(measure, "the pushover's storeys", curve.roof, rising, height)
    blind = check("Storey drifts follow an assumed shape, so a soft storey is not seen.")
    if not p58:
        drift = (np.abs(np.diff(properties.shape, prepend=0.0)) / heights).max() * ends
        return DriftProfile(measure, "the assumed shape", ends, drift, height, (blind,))
    if len(heights) > P58_STOREYS:
        notices.append(
            note(
                f"The FEMA P-58 drift profile stops at {P58_STOREYS} storeys; its row for 10 to "
                f"{P58_STOREYS} was used."
            )
        )
    distortion = _p58_distortion(np.array(properties.shape), heights, settings.system)
    drift = distortion * ends / height
    return DriftProfile(measure, "the FEMA P-58 profile", ends, drift, height, (blind, *notices))


def as_completed(profile: DriftProfile, completion: Completion) -> DriftProfile:
    """Returns the profile with its source named as assumed, where the floors were added."""
    if completion.floors_of and profile.measure == "storey":
        return replace(profile, source="the floors that were added to the pushover")
    return profile


def _p58_distortion(shape: Array, heights: Array, system: StructuralSystem) -> float:
    """COD of the first-mode drifts times ln H = a0 + a1 T1 + a2 S + a3 z + a4 z² + a5 z³.

    The first three terms are the same at every storey, so they cancel in the ratio.
    """
    if system == "infilled_frame":  # P-58 has no row for it
        system = "moment_frame"
    row = next(
        row
        for row in published_rows("fema_p58_drift_correction")
        if row["system"] == system and min(len(heights), P58_STOREYS) <= int(row["storeys_max"])
    )
    z = np.cumsum(heights) / heights.sum()
    correction = np.exp(float(row["a3"]) * z + float(row["a4"]) * z**2 + float(row["a5"]) * z**3)
    sway = np.abs(np.diff(shape, prepend=0.0)) * correction
    return float((sway / heights).max() * heights.sum() / sway.sum())


def higher_mode_notices(mode: DynamicProperties, wanted: bool) -> tuple[Notice, ...]:
    """Returns what limits SPO2IDA's account of higher modes, by Eq. 6 and 7, in this building."""
    notices = []
    if wanted and mode.t2 and not mode.masses:
        notices.append(check("Higher modes are left out: they need the floor masses."))
    storeys = len(mode.heights)
    text = (
        f"The paper fitted its higher-mode terms (Eq. 6 and 7) on frames of {FITTED_STOREYS[0]} "
        f"to {FITTED_STOREYS[1]} storeys and {FITTED_PERIODS[0]:g} to {FITTED_PERIODS[1]:g} s, "
        f"and this building has {storeys} storeys and {mode.t1:.3g} s."
    )
    advice = "SPO2IDA may overstate its capacity: use the dynamic method."
    if storeys > FITTED_STOREYS[1]:
        notices.append(unsafe(f"{text} {advice}"))
    elif storeys > 1 and mode.t1 > FITTED_PERIODS[1]:
        notices.append(check(f"{text} {advice}"))
    elif storeys > 1 and mode.t1 < FITTED_PERIODS[0]:
        notices.append(note(f"{text} Higher modes matter little in so stiff a building."))
    return tuple(notices)


def second_mode_ratio(oscillator: Oscillator) -> float:
    """Returns rho = Sa(T2)/Sa(T*) of Eq. 6 and 7, kept within 1 to 3; 1 where T2 is unknown."""
    t2 = oscillator.properties.t2
    return 1.0 if t2 is None else float(np.clip(firm_soil_ratio(t2, oscillator.period), 1, 3))


def period_lengthening(period: float, t1: float) -> float:
    """Returns sqrt(period/T1) of Eq. 6 and 7, kept within 1 to 1.5."""
    return min(max(math.sqrt(period / t1), 1.0), 1.5)


def effective_gamma(
    oscillator: Oscillator, strength_ratio: Array, collapse_ratio: ArrayLike, higher_modes: bool
) -> Array:
    """Returns Gamma_eff by Eq. 6. Ours: its weight is linear in R from yield to collapse."""
    mode = oscillator.properties
    if not (higher_modes and mode.masses):
        return np.full_like(strength_ratio, mode.gamma)
    s = period_lengthening(oscillator.period, mode.t1)
    at_yield, at_collapse = 1 - 0.5 * s, 0.8 * s - 0.7
    weight = np.minimum(strength_ratio, 1) ** 2 * at_yield
    weight += (at_collapse - at_yield) * share_to_collapse(strength_ratio, collapse_ratio)
    headroom = sum(mode.masses) / mode.equivalent_mass - mode.gamma
    return mode.gamma + max(headroom, 0.0) * (second_mode_ratio(oscillator) - 1) * weight


def share_to_collapse(strength_ratio: Array, collapse_ratio: ArrayLike) -> Array:
    """Returns 0 up to yield, 1 from the collapse ratio on, and a straight line in R between."""
    return np.clip((strength_ratio - 1) / np.maximum(np.subtract(collapse_ratio, 1), 1e-9), 0, 1)
