"""The roof displacement that a spectrum asks of the building, and the shaking that reaches one."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum
from spo2frag_app.engine.performance.asce41 import SiteClass, asce41_target
from spo2frag_app.engine.performance.bilinear import ntc_bilinear
from spo2frag_app.engine.performance.capacity import CapacitySpectrum, pushover_capacity
from spo2frag_app.engine.performance.points import (
    atc40_reduction,
    capacity_spectrum_point,
    n2_target,
)
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.completion import StructuralSystem
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.verdict.settings import Procedure
from spo2frag_app.engine.verdict.shaking import Shaking

SEARCH_STEP = 10.0  # in return period, from the state's own
MOST_STEPS = 40


@dataclass(frozen=True)
class Demand:
    roof: float | None  # in m; None where the capacity spectrum never meets the demand
    period: float | None  # at which the spectrum was read
    needs_dynamic: bool = False  # ASCE 41's μs is past μmax


@dataclass(frozen=True)
class Pushed:
    """The building, as one static procedure sees it."""

    curve: PushoverCurve
    mode: DynamicProperties
    system: StructuralSystem
    procedure: Procedure
    behaviour: str
    site_class: SiteClass

    @cached_property
    def capacity(self) -> CapacitySpectrum:
        curve = ntc_bilinear(self.curve) if self.procedure == "ntc" else self.curve
        return pushover_capacity(curve, self.mode)

    def demand(self, spectrum: ElasticSpectrum) -> Demand:
        """Returns the target displacement of the roof, in m."""
        if self.procedure == "asce41":
            target = asce41_target(self.curve, self.mode, self.system, self.site_class, spectrum)
            too_weak = target.strength_ratio > target.strength_ratio_limit
            return Demand(target.roof, target.period, too_weak)
        if self.procedure == "atc40":
            reduction = atc40_reduction(self.capacity, self.behaviour)
            point = capacity_spectrum_point(self.capacity, spectrum, reduction)
            return Demand(point.sd and self.mode.gamma * point.sd, point.period)
        n2 = n2_target(self.capacity, spectrum)
        return Demand(self.mode.gamma * n2.sd, n2.period)


@lru_cache(maxsize=256)
def demand_at(building: Pushed, shaking: Shaking, years: float) -> Demand:
    """Returns the demand at this return period."""
    return building.demand(shaking.at(years))


@lru_cache(maxsize=256)
def years_reaching(building: Pushed, shaking: Shaking, roof: float, start: float) -> float:
    """Returns the return period, the nearest to `start`, whose demand just reaches `roof` (m)."""
    from scipy.optimize import brentq

    def excess(log_years: float) -> float:
        asked = demand_at(building, shaking, math.exp(log_years)).roof
        return 1.0 if asked is None else math.log(asked / roof)

    near = math.log(start)
    step = math.copysign(math.log(SEARCH_STEP), -excess(near))
    for _ in range(MOST_STEPS):
        if excess(near) * excess(near + step) <= 0:
            break
        near += step
    return math.exp(brentq(excess, near, near + step, xtol=1e-5))
