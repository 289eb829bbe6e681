"""Units, for converting at the edges. The engine itself works in kN, m, t, s and g."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

GRAVITY = 9.80665  # m/s²
INCH = 0.0254  # m
FOOT = 0.3048  # m
KILOPOUND = 0.45359237  # t

# The size of each unit that a file may use, in kN, m and g. A tonf is the metric one.
FORCE_UNITS = {
    "N": 1e-3,
    "daN": 1e-2,
    "kN": 1.0,
    "MN": 1e3,
    "kgf": GRAVITY * 1e-3,
    "tonf": GRAVITY,
    "lbf": KILOPOUND * GRAVITY * 1e-3,
    "kip": KILOPOUND * GRAVITY,
}
LENGTH_UNITS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": INCH, "ft": FOOT}
ACCELERATION_UNITS = {"g": 1.0} | {
    f"{name}/s2": size / GRAVITY for name, size in LENGTH_UNITS.items()
}

UnitSystem: TypeAlias = Literal["SI", "US"]


@dataclass(frozen=True)
class Unit:
    """A unit for display: shown value = engine value / size."""

    symbol: str
    size: float = 1.0

    def label(self, name: str) -> str:
        """Returns the name with the unit after it."""
        return f"{name} ({self.symbol})" if self.symbol else name

    def text(self, value: float, digits: int = 4) -> str:
        """Returns a value, given in the engine's unit, in this one and with its symbol."""
        return f"{number_text(value / self.size, digits)} {self.symbol}".rstrip()


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, and the unit that each system shows it in."""

    si: Unit
    us: Unit | None = None

    def unit(self, system: UnitSystem) -> Unit:
        """Returns the unit that this system shows."""
        return self.us if system == "US" and self.us else self.si


PLAIN = Dimension(Unit(""))
PERCENT = Dimension(Unit("%", 0.01))
SECONDS = Dimension(Unit("s"))
ACCELERATION = Dimension(Unit("g"))
FORCE = Dimension(Unit("kN"), Unit("kip", FORCE_UNITS["kip"]))
DISPLACEMENT = Dimension(Unit("m"), Unit("in", INCH))
LENGTH = Dimension(Unit("m"), Unit("ft", FOOT))
MASS = Dimension(Unit("t"), Unit("kip", KILOPOUND))  # US practice states the weight


def number_text(value: float, digits: int = 4) -> str:
    """Returns `digits` significant digits, with no exponent on an everyday large number."""
    return f"{value:.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:.{digits}g}"
