"""The damage to one class under the chosen demand."""

from dataclasses import dataclass

from spo2frag_app.engine.errors import MissingInputError
from spo2frag_app.engine.fragility.lognormal import state_probabilities
from spo2frag_app.engine.motions.code_spectra import elastic_spectrum
from spo2frag_app.engine.performance import points as performance
from spo2frag_app.engine.performance.capacity import CapacitySpectrum
from spo2frag_app.engine.performance.points import PerformancePoint
from spo2frag_app.engine.typology.capacity import class_capacity
from spo2frag_app.engine.typology.library import BuildingClass
from spo2frag_app.engine.typology.settings import ELASTIC_DAMPING, TYPED_SD, TypologySettings
from spo2frag_app.engine.values import Array

SHORT_UP_TO, LONG_FROM = 5.5, 7.5  # magnitudes, for the duration of shaking


@dataclass(frozen=True, eq=False)
class ClassDamage:
    building: BuildingClass
    capacity: CapacitySpectrum
    point: PerformancePoint

    @property
    def capacity_used(self) -> str | None:
        """Returns the name of the capacity curve, or None where Sd was typed and none was used."""
        return None if self.point.demand is None else self.capacity.description

    @property
    def exceedance(self) -> Array | None:
        return None if self.point.sd is None else self.building.sd.exceedance(self.point.sd)

    @property
    def states(self) -> Array | None:
        """No damage, then slight to complete."""
        exceeded = self.exceedance
        return None if exceeded is None else state_probabilities(exceeded)


def class_damage(
    building: BuildingClass, settings: TypologySettings, capacity: CapacitySpectrum | None = None
) -> ClassDamage:
    """Returns the class's performance point, on `capacity` or else on its HAZUS curve."""
    capacity = capacity or class_capacity(building, endless=settings.method == "hazus")
    return ClassDamage(building, capacity, _point(building, capacity, settings))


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
    if settings.method == "typed":
        if settings.typed_sd is None:
            raise MissingInputError("Type the spectral displacement.", TYPED_SD.option)
        return PerformancePoint(TYPED_SD.check(settings.typed_sd))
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
