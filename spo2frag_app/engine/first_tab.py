"""What the other two tabs may ask of the first. Each answer is worked out only when asked for."""

from typing import Protocol

from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.ida.dynamic_model import DynamicModel
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.pushover.oscillator import Oscillator


class FirstTab(Protocol):
    """Each raises `InputError` where the first tab has not got so far."""

    def building(self) -> tuple[Fit, Oscillator]:
        """Returns the fitted pushover and its oscillator."""

    def system(self) -> str:
        """Returns the structural system."""

    def dynamic_model(self) -> DynamicModel:
        """Returns the building as the dynamic method shakes it."""

    def fragility(self) -> Fragility:
        """Returns its curves in Sa(T*, 5%)."""
