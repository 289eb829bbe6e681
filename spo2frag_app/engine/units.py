"""Units, for converting at the edges. The engine itself works in kN, m, t, s and g."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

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

# "SI", "US", or a unit of force and one of displacement, such as "tonf-mm".
UnitSystem: TypeAlias = str
UNIT_SYSTEMS = {"SI": ("kN", "m"), "US": ("kip", "in")} | {
    f"{force}-{length}": (force, length) for force in FORCE_UNITS for length in LENGTH_UNITS
}
# A part of a message that depends on the working units. See `restated`.
Wording: TypeAlias = Callable[[UnitSystem], str]


def system_of(force: str, length: str) -> UnitSystem:
    """Returns the system that works in these units."""
    return next(name for name, units in UNIT_SYSTEMS.items() if units == (force, length))


def restated(text: str, wordings: Iterable[Wording], system: UnitSystem) -> str:
    """Returns a message, which the engine writes in SI, in the working units."""
    parts = {wording("SI"): wording(system) for wording in wordings}
    if not parts:
        return text
    # In one pass, and longest first: 95 t is also the end of 195 t.
    pattern = "|".join(map(re.escape, sorted(parts, key=len, reverse=True)))
    return re.sub(pattern, lambda found: parts[found[0]], text)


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
    follows: Callable[[str, str], Unit] | None = None  # the units of force and displacement

    def unit(self, system: UnitSystem) -> Unit:
        """Returns the unit that this system shows."""
        return self.follows(*UNIT_SYSTEMS[system]) if self.follows else self.si

    def text(self, value: float, system: UnitSystem, digits: int = 4) -> str:
        """Returns a value, given in the engine's unit, as this system shows it."""
        return self.unit(system).text(value, digits)


def _force(force: str, length: str) -> Unit:
    return Unit(force, FORCE_UNITS[force])


def _displacement(force: str, length: str) -> Unit:
    return Unit(length, LENGTH_UNITS[length])


def _length(force: str, length: str) -> Unit:
    return Unit("ft", FOOT) if length in ("in", "ft") else Unit("m")


def _mass(force: str, length: str) -> Unit:
    """US practice states the weight."""
    return Unit("kip", KILOPOUND) if force in ("kip", "lbf") else Unit("t")


PLAIN = Dimension(Unit(""))
PERCENT = Dimension(Unit("%", 0.01))
SECONDS = Dimension(Unit("s"))
ACCELERATION = Dimension(Unit("g"))
FORCE = Dimension(Unit("kN"), _force)
DISPLACEMENT = Dimension(Unit("m"), _displacement)
LENGTH = Dimension(Unit("m"), _length)
MASS = Dimension(Unit("t"), _mass)


def states_weights(system: UnitSystem) -> bool:
    """Returns whether this system shows a mass as its weight."""
    return MASS.unit(system) != MASS.si


def number_text(value: float, digits: int = 4) -> str:
    """Returns `digits` significant digits, with no exponent on an everyday large number."""
    return f"{value:.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:.{digits}g}"
