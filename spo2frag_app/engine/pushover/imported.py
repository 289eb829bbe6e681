"""A pushover curve as its file has it. The project keeps this, so it needs the file no more."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.units import (
    ACCELERATION_UNITS,
    FORCE_UNITS,
    LENGTH_UNITS,
    UNIT_SYSTEMS,
    UnitSystem,
    system_of,
)
from spo2frag_app.engine.values import Array, ArrayValue

WEIGHT_RATIO = "V/W"
DRIFT_UNITS = {"drift": 1.0, "drift%": 0.01}
# The unit says what an axis holds: an acceleration makes the curve a capacity spectrum.
SHEAR_AXIS_UNITS = FORCE_UNITS | {WEIGHT_RATIO: 1.0} | ACCELERATION_UNITS
DISPLACEMENT_AXIS_UNITS = LENGTH_UNITS | DRIFT_UNITS

RepairName: TypeAlias = Literal[
    "diverged",
    "order",
    "direction",
    "offset",
    "origin",
    "envelope",
    "snap-back",
    "backward",
    "negative",
]


@dataclass(frozen=True, eq=False)
class ImportedCurve(ArrayValue):
    floors: Array  # (rows, floors) from the ground up, in the file's own numbers
    shear: Array
    force_unit: str | None = None  # None: neither the file nor the user has said
    length_unit: str | None = None
    source: str = ""  # the file's name, and where in it the curve is
    notes: tuple[str, ...] = ()  # how the file was read
    warnings: tuple[str, ...] = ()
    file_units: tuple[str | None, str | None] = (None, None)  # of force and length, as stated
    repairs_off: tuple[RepairName, ...] = ()
    routine: tuple[str, ...] = ()  # those of the warnings that need no check
    # Where no unit is stated. Settled on reading, so that a change of display moves no result.
    assumed_units: tuple[str, str] = ("kN", "m")

    def __post_init__(self) -> None:
        super().__post_init__()
        if (
            self.floors.ndim != 2
            or self.floors.shape[:1] != self.shear.shape
            or not self.floors.size
        ):
            raise InputError("A curve needs one row of floor displacements for each shear.")
        for unit, known, option in (
            (self.force_unit, SHEAR_AXIS_UNITS, "--force-unit"),
            (self.length_unit, DISPLACEMENT_AXIS_UNITS, "--length-unit"),
        ):
            if unit is not None and unit not in known:
                raise InputError(f"'{unit}' is no unit here. Use {', '.join(known)}.", option)
        if self.assumed_units not in UNIT_SYSTEMS.values():
            raise InputError("The assumed units must be one of force and one of length.")

    def assuming(self, system: UnitSystem) -> "ImportedCurve":
        """Returns the curve with this system's units wherever none is stated."""
        return replace(self, assumed_units=UNIT_SYSTEMS[system])

    @property
    def units(self) -> tuple[str, str]:
        """Returns the units of the shears and the displacements, stated or assumed."""
        return self.force_unit or self.assumed_units[0], self.length_unit or self.assumed_units[1]

    @property
    def own_system(self) -> UnitSystem:
        """Returns the file's units as working units. A ratio, such as V/W or drift, gives none."""
        force, length = self.units
        return system_of(
            force if force in FORCE_UNITS else self.assumed_units[0],
            length if length in LENGTH_UNITS else self.assumed_units[1],
        )

    @property
    def shear_kind(self) -> Literal["force", "weight ratio", "acceleration"]:
        if self.force_unit in ACCELERATION_UNITS:
            return "acceleration"
        return "weight ratio" if self.force_unit == WEIGHT_RATIO else "force"

    @property
    def in_drift(self) -> bool:
        return self.length_unit in DRIFT_UNITS

    @property
    def shear_scale(self) -> float:
        """From the file's numbers to kN, a share of the weight, or g."""
        return SHEAR_AXIS_UNITS[self.units[0]]

    @property
    def length_scale(self) -> float:
        """From the file's numbers to m or a drift ratio."""
        return DISPLACEMENT_AXIS_UNITS[self.units[1]]

    @property
    def unit_warnings(self) -> tuple[str, ...]:
        """Returns what was assumed of the units, and where the user overruled the file."""
        assumed, warnings = {}, []
        for what, default, used, stated in zip(
            ("force", "length"),
            self.assumed_units,
            (self.force_unit, self.length_unit),
            self.file_units,
            strict=True,
        ):
            if used is None:
                assumed[what] = default
            elif stated not in (None, used):
                warnings.append(
                    f"The file's unit of {what} is {stated}; {used} was used, as you chose."
                )
        if assumed:
            verb = "were" if len(assumed) > 1 else "was"
            warnings.append(
                f"The file states no unit of {' or '.join(assumed)}, so "
                f"{' and '.join(assumed.values())} {verb} assumed."
            )
        return tuple(warnings)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Returns the warnings of the reading and of the units, each at its level."""
        return tuple(
            note(text) if text in self.routine else check(text)
            for text in self.warnings + self.unit_warnings
        )


@dataclass(frozen=True)
class FileCurve:
    """One of a file's several curves. A project keeps them all, so that it can offer the others."""

    name: str
    curve: ImportedCurve
