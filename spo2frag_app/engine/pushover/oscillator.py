"""The first mode of the building, and the oscillator that stands for it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.pushover import building as inputs
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.building import Building, DynamicProperties
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

LINEAR_TOLERANCE = 0.002  # the linear segment ends where the secant has changed this much


@dataclass(frozen=True)
class Oscillator:
    backbone: Backbone
    properties: DynamicProperties

    @property
    def yield_displacement(self) -> float:
        return self.backbone.yield_displacement / self.properties.gamma

    @property
    def yield_force(self) -> float:
        return self.backbone.yield_shear / self.properties.gamma

    @property
    def yield_sa(self) -> float:
        return self.yield_force / self.properties.equivalent_mass / GRAVITY

    @property
    def period(self) -> float:
        """T*."""
        return self.secant_period(self.backbone.yield_displacement, self.backbone.yield_shear)

    @property
    def measure(self) -> IntensityMeasure:
        """Sa(T*, 5%)."""
        return IntensityMeasure(self.period, own=True)

    def secant_period(self, roof: float, shear: float) -> float:
        """Returns 2π √(m* roof/shear) in s, from m and kN."""
        return secant_period(self.properties.equivalent_mass, roof, shear)


def secant_period(equivalent_mass: float, roof: float, shear: float) -> float:
    """Returns 2π √(m* roof/shear) in s, from m and kN."""
    return 2 * math.pi * math.sqrt(equivalent_mass * roof / shear)


def linear_limit(curve: PushoverCurve) -> float:
    """Returns the roof displacement (m) at the end of the curve's linear segment."""
    early = curve.roof_reaching(0.1 * curve.peak_shear)
    later = curve.roof > early
    change = curve.shear[later] / curve.roof[later] / (0.1 * curve.peak_shear / early) - 1
    linear = np.logical_and.accumulate(np.abs(change) <= LINEAR_TOLERANCE)
    return float(curve.roof[later][linear].max(initial=early))


def building_curve(
    curve: PushoverCurve, imported: ImportedCurve, building: Building
) -> PushoverCurve:
    """Returns the curve in kN and m, where the file gave Sd and Sa, drift or V/W."""
    if imported.shear_kind == "force" and not imported.in_drift:
        return curve
    floors, shear = curve.floors, curve.shear
    heights = _heights(building, curve.floor_count)
    if imported.in_drift:
        # One column is the roof drift; several are the storeys' own drifts.
        floors = np.cumsum(floors * (heights if curve.floor_count > 1 else heights.sum()), axis=1)
    if imported.shear_kind == "weight ratio":
        shear = (
            shear * GRAVITY * _storey_values(building.masses, inputs.FLOOR_MASS, len(heights)).sum()
        )
    if imported.shear_kind == "acceleration":
        mode = dynamic_properties(PushoverCurve(floors, shear), building)
        floors = floors if imported.in_drift else floors * mode.gamma
        shear = shear * GRAVITY * mode.gamma * mode.equivalent_mass
    if (np.diff(floors[:, -1]) <= 0).any():
        raise InputError("The storey drifts add up to a roof displacement that does not rise.")
    return PushoverCurve(floors, shear)


@lru_cache(maxsize=4)  # a second opinion asks again
def dynamic_properties(curve: PushoverCurve, building: Building) -> DynamicProperties:
    """Returns the first mode: as typed, or else by Eq. 11 at the end of the linear segment."""
    heights = _heights(building, curve.floor_count)
    limit = linear_limit(curve)
    shape = curve.floors_at(limit) / limit if curve.floor_count > 1 else _shape(building, heights)
    masses = np.empty(0)
    typed_mode = building.gamma is not None and building.equivalent_mass is not None
    if not typed_mode or any(mass is not None for mass in building.masses):
        masses = _storey_values(building.masses, inputs.FLOOR_MASS, len(heights))
    if (shape < -0.05).any() or (masses.size and masses @ shape <= 0):
        raise InputError(
            "Some floors move against the roof. Check that each displacement column is a floor."
        )

    gamma = _typed(building.gamma, inputs.GAMMA) or float(masses @ shape / (masses @ shape**2))
    if building.equivalent_mass is not None and building.mass_ratio is not None:
        raise InputError(
            "Mass m* and the participating mass say the same thing. Give only one.", "--mass-ratio"
        )
    equivalent_mass = (
        _typed(building.equivalent_mass, inputs.EQUIVALENT_MASS)
        or (_typed(building.mass_ratio, inputs.MASS_RATIO) or 0.0) * float(masses.sum()) / gamma
        or float(masses @ shape)
    )
    t1 = _typed(building.t1, inputs.FIRST_PERIOD) or secant_period(
        equivalent_mass, limit, curve.shear_at(limit)
    )
    t2 = _typed(building.t2, inputs.SECOND_PERIOD)
    if t2 is not None and t2 >= t1:
        raise InputError(
            f"T2 is {t2:.3g} s, not shorter than T1 ({t1:.3g} s). Correct either period, or the "
            "units and masses from which T1 is estimated.",
            "--t2",
        )
    return DynamicProperties(
        masses=tuple(masses.tolist()),
        heights=tuple(heights.tolist()),
        shape=tuple(shape.tolist()),
        gamma=gamma,
        equivalent_mass=equivalent_mass,
        t1=t1,
        t2=t2,
        damping=inputs.DAMPING.check(building.damping),
    )


def _typed(value: float | None, parameter: Parameter) -> float | None:
    return None if value is None else parameter.check(value)


def _heights(building: Building, floor_count: int) -> Array:
    count = len(building.heights)
    if not any(value is not None for value in (*building.heights, *building.masses)):
        raise MissingInputError("Give each storey's mass and height.", "--masses and --heights")
    if count > inputs.MAX_STOREYS:
        raise InputError(f"{count} storeys are too many: the limit is {inputs.MAX_STOREYS}.")
    if floor_count > 1 and count and count != floor_count:
        raise InputError(
            f"The pushover has displacements for {floor_count} storeys, but {count} heights are "
            f"given. Give {floor_count} masses and heights, from the ground up.",
            "--heights",
        )
    return _storey_values(building.heights, inputs.STOREY_HEIGHT, count)


def _storey_values(values: tuple[float | None, ...], parameter: Parameter, count: int) -> Array:
    what = parameter.label.lower()
    if not values:
        raise MissingInputError(f"Give each storey's {what}.", parameter.option)
    if len(values) != count:
        raise InputError(
            f"There are {count} storey heights but {len(values)} values of {what}. Give one of "
            "each for every storey, from the ground up.",
            parameter.option,
        )
    for storey, value in enumerate(values, 1):
        if value is not None:
            parameter.check(value, f"The {what} of storey {storey}")
    if None in values:
        raise MissingInputError(
            f"Give the {what} of storey {values.index(None) + 1}.", parameter.option
        )
    return np.array(values, dtype=float)


def _shape(building: Building, heights: Array) -> Array:
    if building.shape_kind == "typed":
        typed = _storey_values(building.shape, inputs.SHAPE_VALUE, len(heights))
        return typed / typed[-1]
    level = np.cumsum(heights) / heights.sum()
    shapes = {
        "system": level,
        "linear": level,
        "sine": np.sin(level * np.pi / 2),
        "uniform": np.ones_like(level),
    }
    return shapes[building.shape_kind]
