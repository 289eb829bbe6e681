"""The building behind a pushover curve: what the user gives, and the properties that follow."""

from dataclasses import dataclass, replace
from typing import Literal

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import LENGTH, MASS, PERCENT, SECONDS

MAX_STOREYS = 200
FLOOR_MASS = Parameter(
    "Mass",
    "Seismic mass of the floor; in US units, its weight.",
    MASS,
    0,
    1e6,
    above_low=True,
    option="--masses",
)
STOREY_HEIGHT = Parameter(
    "Height", "Height of the storey, floor to floor.", LENGTH, 0.1, 100, option="--heights"
)
SHAPE_VALUE = Parameter(
    "Shape",
    "Displacement of the floor in the first mode, on any scale.",
    low=0,
    above_low=True,
    option="--shape",
)
FIRST_PERIOD = Parameter("T1", "Period of the first mode.", SECONDS, 0.01, 30, option="--t1")
SECOND_PERIOD = Parameter(
    "T2",
    "Period of the second mode in the direction of the push. It brings in higher-mode effects.",
    SECONDS,
    0.005,
    30,
    option="--t2",
)
DAMPING = Parameter(
    "Damping", "Viscous damping ratio of the building.", PERCENT, 0.001, 0.3, option="--damping"
)
GAMMA = Parameter(
    "Gamma",
    "Participation factor of the first mode, with its shape 1 at the roof.",
    low=0.2,
    high=5,
    option="--gamma",
)
EQUIVALENT_MASS = Parameter(
    "Mass m*",
    "Mass of the equivalent oscillator: the sum of floor mass times shape.",
    MASS,
    0,
    1e8,
    above_low=True,
    option="--equivalent-mass",
)
MASS_RATIO = Parameter(
    "Participating mass",
    "Share of the total mass in the first mode: Gamma times m* over the total.",
    PERCENT,
    0.05,
    1,
    option="--mass-ratio",
)


@dataclass(frozen=True)
class Building:
    """Lists go from the ground up. `None` leaves a value to be estimated, or not yet typed."""

    masses: tuple[float | None, ...] = ()
    heights: tuple[float | None, ...] = ()
    t1: float | None = None
    t2: float | None = None
    damping: float = 0.05
    # The shape matters only where the curve has no storey displacements.
    # That of the structural system is a straight line where no floors are added.
    shape_kind: Literal["system", "linear", "sine", "uniform", "typed"] = "system"
    shape: tuple[float | None, ...] = ()
    gamma: float | None = None
    equivalent_mass: float | None = None
    mass_ratio: float | None = None
    notes: tuple[str, ...] = ()  # how a storey table was read, until the storeys are edited


def with_storeys(building: Building, count: int) -> Building:
    """Returns the building with each list cut at the top, or made up with blanks."""
    masses, heights, shape = (
        (*values, *[None] * count)[:count]
        for values in (building.masses, building.heights, building.shape)
    )
    return replace(building, masses=masses, heights=heights, shape=shape)


@dataclass(frozen=True)
class DynamicProperties:
    """A checked building, with every estimate filled in."""

    masses: tuple[float, ...]  # empty where the user gave Gamma and m* in their place
    heights: tuple[float, ...]
    shape: tuple[float, ...]  # elastic, 1 at the roof
    gamma: float
    equivalent_mass: float
    t1: float
    t2: float | None
    damping: float

    @property
    def height(self) -> float:
        return sum(self.heights)

    @property
    def relative_masses(self) -> tuple[float, ...]:
        """For what depends only on their proportions: equal, where they are not known."""
        return self.masses or (1.0,) * len(self.heights)

    @property
    def mass_ratio(self) -> float | None:
        return self.gamma * self.equivalent_mass / sum(self.masses) if self.masses else None
