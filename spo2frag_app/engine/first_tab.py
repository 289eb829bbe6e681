"""What the other two tabs may ask of the first. Each answer is worked out only when asked for."""

from dataclasses import dataclass
from typing import Protocol

from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.ida.dynamic_model import DynamicModel
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.pushover.backbone import FitSettings
from spo2frag_app.engine.pushover.building import Building, DynamicProperties
from spo2frag_app.engine.pushover.completion import CompletionSettings, StructuralSystem
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator


@dataclass(frozen=True)
class PushoverFile:
    """A pushover from elsewhere, with all that the first tab would need to be told of it."""

    curve: ImportedCurve
    building: Building = Building()
    system: StructuralSystem = "moment_frame"
    completion: CompletionSettings = CompletionSettings()
    fit: FitSettings = FitSettings()


@dataclass(frozen=True, eq=False)
class PushedBuilding:
    """A pushover once it is cleaned and completed, and what needs a look in it."""

    description: str
    curve: PushoverCurve
    properties: DynamicProperties
    system: str
    notices: tuple[Notice, ...]


class FirstTab(Protocol):
    """Each raises `InputError` where the first tab has not got so far."""

    def building(self) -> tuple[Fit, Oscillator]:
        """Returns the fitted pushover and its oscillator."""

    def case(self, name: str | None) -> PushedBuilding:
        """Returns the building of the case with this name, or of the open one."""

    def like(self, file: PushoverFile) -> PushedBuilding:
        """Returns another building, put through the same steps."""

    def system(self) -> str:
        """Returns the structural system."""

    def dynamic_model(self) -> DynamicModel:
        """Returns the building as the dynamic method shakes it."""

    def fragility(self) -> Fragility:
        """Returns its curves in Sa(T*, 5%)."""
