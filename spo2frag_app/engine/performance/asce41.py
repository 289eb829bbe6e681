"""ASCE 41's target displacement, from transcriptions: we have not seen the standard."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum
from spo2frag_app.engine.performance.bilinear import ELASTIC_SECANT, asce41_curves
from spo2frag_app.engine.performance.capacity import spectral_displacement
from spo2frag_app.engine.performance.points import first_meeting
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.completion import StructuralSystem
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.landmarks import USUAL_SECANT, flexibility
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

SiteClass: TypeAlias = Literal["A", "B", "C", "D", "E", "F"]
SITE_FACTORS: dict[SiteClass, float] = {"A": 130, "B": 130, "C": 90, "D": 60, "E": 60, "F": 60}
MASS_FACTORS: dict[StructuralSystem, float] = {
    "moment_frame": 0.9,
    "braced_frame": 0.9,
    "wall": 0.8,
    "infilled_frame": 1.0,
}


@dataclass(frozen=True)
class Target:
    roof: float  # m
    period: float  # Te
    strength_ratio: float
    strength_ratio_limit: float  # past it, the standard asks for dynamic analysis


def c1(strength_ratio: Array, period: Array, site_factor: float) -> Array:
    """Returns 1 + (μs - 1)/(a Te²), held below 0.2 s, and 1 above 1 s. Ours: 1 for μs under 1."""
    excess = np.maximum(strength_ratio - 1, 0)
    return np.where(period > 1, 1, 1 + excess / (site_factor * np.maximum(period, 0.2) ** 2))


def c2(strength_ratio: Array, period: Array) -> Array:
    """Returns 1 + ((μs - 1)/Te)²/800, and 1 above 0.7 s. Ours: 1 for μs under 1."""
    excess = np.maximum(strength_ratio - 1, 0)
    return np.where(period > 0.7, 1, 1 + (excess / period) ** 2 / 800)


def strength_ratio_limit(period: float, peak_ductility: float, slope_ratio: float) -> float:
    """Returns μmax = Δd/Δy + |αe|^(-h)/4, with h = 1 + 0.15 ln Te. This rule is recalled."""
    return float(peak_ductility + abs(slope_ratio) ** -(1 + 0.15 * math.log(period)) / 4)


def acting_weight(mode: DynamicProperties, system: StructuralSystem) -> float:
    """Returns Cm W in kN. Ours: where the floors' masses are not given, the first mode's weight."""
    if not mode.masses:
        return GRAVITY * mode.gamma * mode.equivalent_mass
    factor = 1.0 if len(mode.heights) <= 2 or mode.t1 > 1 else MASS_FACTORS[system]
    return factor * GRAVITY * sum(mode.masses)


def asce41_target(
    curve: PushoverCurve,
    mode: DynamicProperties,
    system: StructuralSystem,
    site_class: SiteClass,
    spectrum: ElasticSpectrum,
) -> Target:
    """Returns δt = C0 C1 C2 Sa g (Te/2π)² in m, with C0 = Γ, on the curve idealised up to it."""
    idealised, initial = asce41_curves(curve), 1 / flexibility(curve, USUAL_SECANT)

    def target(reach: Array) -> tuple[Array, Array, Array]:
        yield_shear, stiffness = idealised.at(reach)
        period = mode.t1 * np.sqrt(initial / stiffness)
        sa = spectrum.sa(period)
        ratio = sa * acting_weight(mode, system) / yield_shear
        factor = mode.gamma * c1(ratio, period, SITE_FACTORS[site_class]) * c2(ratio, period)
        return factor * spectral_displacement(period, sa), period, ratio

    peak = curve.roof_at_peak
    reach = np.array([first_meeting(lambda at: target(at)[0] <= at, curve.roof, peak) or peak])
    roof, period, ratio = (float(value[0]) for value in target(reach))
    return Target(roof, period, ratio, _limit(curve, period))


def _limit(curve: PushoverCurve, period: float) -> float:
    """Ours, on the safe side: the whole falling slope counts, as if it were all due to P-Delta."""
    peak, idealised = curve.roof_at_peak, asce41_curves(curve)
    yield_shear, stiffness = float(idealised.yield_shear[-1]), float(idealised.stiffness[-1])
    end = curve.roof_falling_to(ELASTIC_SECANT * yield_shear) or float(curve.roof[-1])
    lost = curve.peak_shear - curve.shear_at(end)
    if lost <= 0:
        return math.inf
    slope_ratio = lost / (end - peak) / stiffness
    return strength_ratio_limit(period, peak * stiffness / yield_shear, slope_ratio)
