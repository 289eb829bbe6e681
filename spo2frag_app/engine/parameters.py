"""A number that the user may set, declared once for checks, labels and tooltips."""

import math
from dataclasses import dataclass
from functools import partial

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.units import PLAIN, Dimension, UnitSystem


@dataclass(frozen=True)
class Parameter:
    """The name, meaning and permitted range (in engine units) of an input.

    A project may hold any number, and NaN where the user typed something else. The stage
    that uses the number calls `check`, so bad input blanks the results and is not lost.
    """

    label: str
    meaning: str
    dimension: Dimension = PLAIN
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False  # the lower bound itself is not permitted
    whole: bool = False
    option: str = ""

    def permits(self, value: float) -> bool:
        """Returns whether the value is a number within the range."""
        if not math.isfinite(value) or (self.whole and value != int(value)):
            return False
        return (value > self.low if self.above_low else value >= self.low) and value <= self.high

    def range_text(self, system: UnitSystem = "SI") -> str:
        """Returns the range in words."""
        unit = self.dimension.unit(system)
        bounds = []
        if math.isfinite(self.low):
            bounds.append(f"{'above' if self.above_low else 'at least'} {unit.text(self.low)}")
        if math.isfinite(self.high):
            bounds.append(f"at most {unit.text(self.high)}")
        return f"{'a whole number' if self.whole else 'a number'} {' and '.join(bounds)}".rstrip()

    def complaint(self, value: float, name: str = "", system: UnitSystem = "SI") -> str:
        """Returns what is wrong with a value and what to give instead, or no text."""
        if self.permits(value):
            return ""
        shown = self.dimension.unit(system).text(value, 6)
        fault = f"is {shown}" if math.isfinite(value) else "is not a number"
        return f"{name or self.label} {fault}. Give {self.range_text(system)}."

    def check(self, value: float, name: str = "") -> float:
        """Returns the value, or raises `InputError` where it is not permitted."""
        if complaint := self.complaint(value, name):
            raise InputError(complaint, self.option, (partial(self.complaint, value, name),))
        return value


SEED = Parameter(
    "Seed",
    "The same seed gives the same random draws.",
    low=0,
    high=2**32 - 1,
    whole=True,
    option="--seed",
)
