"""The damage to one class under the chosen demand."""

from dataclasses import dataclass, replace
from functools import cached_property

from spo2frag_app.engine.errors import MissingInputError
from spo2frag_app.engine.first_tab import PushedBuilding
from spo2frag_app.engine.fragility.lognormal import state_probabilities
from spo2frag_app.engine.motions.code_spectra import elastic_spectrum
from spo2frag_app.engine.performance import points as performance
from spo2frag_app.engine.performance.capacity import CapacitySpectrum, pushover_capacity
from spo2frag_app.engine.performance.points import PerformancePoint
from spo2frag_app.engine.typology.capacity import class_capacity
from spo2frag_app.engine.typology.library import BuildingClass
from spo2frag_app.engine.typology.settings import ELASTIC_DAMPING, TYPED_SD, TypologySettings
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

SHORT_UP_TO, LONG_FROM = 5.5, 7.5  # magnitudes, for the duration of shaking
TYPED_FOR_ALL = "the typed Sd"


@dataclass(frozen=True, eq=False)
class ClassDamage:
    building: BuildingClass
    capacity: CapacitySpectrum | None  # None where the point was given
    point: PerformancePoint
    basis: str  # what gave the point, in words
    base_shear: float | None = None  # at the point; a HAZUS curve has no weight, and so no shear
    roof: float | None = None
    pushed: bool = False  # the capacity is a building's pushover

    @property
    def capacity_used(self) -> str | None:
        """Returns the name of the capacity curve, or None where the point was given."""
        return self.capacity.description if self.capacity else None

    @property
    def on_hazus_curve(self) -> bool:
        return self.capacity is not None and not self.pushed

    @cached_property
    def exceedance(self) -> Array | None:
        return None if self.point.sd is None else self.building.sd.exceedance(self.point.sd)

    @cached_property
    def states(self) -> Array | None:
        """No damage, then slight to complete."""
        exceeded = self.exceedance
        return None if exceeded is None else state_probabilities(exceeded)


def given_damage(building: BuildingClass, point: PerformancePoint, basis: str) -> ClassDamage:
    """Returns the damage at a point that no capacity curve was used for."""
    return ClassDamage(building, None, point, basis)


def class_damage(building: BuildingClass, settings: TypologySettings) -> ClassDamage:
    """Returns the damage at the typed Sd, or on the HAZUS curve, whose roof moves by Sd/α2."""
    if settings.method == "typed":
        if settings.typed_sd is None:
            raise MissingInputError(
                f"Type the spectral displacement of {building.name}, or give a demand.",
                TYPED_SD.option,
            )
        point = PerformancePoint(TYPED_SD.check(settings.typed_sd))
        return given_damage(building, point, TYPED_FOR_ALL)
    capacity = class_capacity(building, endless=settings.method == "hazus")
    damage = damage_on_curve(building, capacity, settings)
    if damage.point.sd is None:
        return damage
    modal_height = float(building.hazus("hazus_building_properties")["alpha2"])
    return replace(damage, roof=damage.point.sd / modal_height)


def pushed_damage(
    building: BuildingClass, pushed: PushedBuilding, settings: TypologySettings
) -> ClassDamage:
    """Returns the damage on a pushover, with V = Sa g Γ m* in kN and the roof at Γ Sd in m."""
    properties = pushed.properties
    capacity = replace(pushover_capacity(pushed.curve, properties), description=pushed.description)
    damage = replace(damage_on_curve(building, capacity, settings), pushed=True)
    if damage.point.sd is None or damage.point.sa is None:
        return damage
    return replace(
        damage,
        base_shear=damage.point.sa * GRAVITY * properties.gamma * properties.equivalent_mass,
        roof=damage.point.sd * properties.gamma,
    )


def damage_on_curve(
    building: BuildingClass, capacity: CapacitySpectrum, settings: TypologySettings
) -> ClassDamage:
    """Returns the damage where this curve meets the demand, by the chosen method."""
    return ClassDamage(
        building, capacity, _point(building, capacity, settings), capacity.description
    )


def elastic_damping(building: BuildingClass, settings: TypologySettings) -> float:
    """Returns the damping ratio: the user's, or the middle of HAZUS's range for the type."""
    if settings.elastic_damping is not None:
        return ELASTIC_DAMPING.check(settings.elastic_damping)
    return float(building.hazus("hazus_elastic_damping")["suggested_pct"]) / 100


def _duration(magnitude: float) -> str:
    if magnitude <= SHORT_UP_TO:
        return "short"
    return "long" if magnitude >= LONG_FROM else "moderate"


def _point(
    building: BuildingClass, capacity: CapacitySpectrum, settings: TypologySettings
) -> PerformancePoint:
    spectrum = elastic_spectrum(settings.spectrum)
    if settings.method == "n2":
        return performance.n2_point(capacity, spectrum)
    if settings.method == "atc40":
        reduction = performance.atc40_reduction(capacity, settings.behaviour)
    else:
        duration = _duration(settings.spectrum.checked("magnitude"))
        kappa = float(building.hazus("hazus_kappa")[f"kappa_{duration}"])
        reduction = performance.hazus_reduction(
            capacity, elastic_damping(building, settings), kappa
        )
    return performance.capacity_spectrum_point(capacity, spectrum, reduction)
