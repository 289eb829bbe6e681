"""What the user decides about an IM* study."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import (
    ACCELERATION,
    DISPLACEMENT,
    LENGTH,
    PERCENT,
    PLAIN,
    SECONDS,
    Dimension,
)
from spo2frag_app.engine.values import Array, ArrayValue

StructureKind: TypeAlias = Literal[
    "oscillator", "building", "modal", "first_tab", "pushover", "dampers", "samples"
]
DemandKind: TypeAlias = Literal["displacement", "drift", "acceleration"]

FEWEST_SAMPLES = 5
COUNT = Parameter(
    "Motions",
    "Number of motions, ns.",
    low=FEWEST_SAMPLES,
    high=20_000,
    whole=True,
    option="--count",
)
DURATION = Parameter(
    "Strong phase", "Length of the stationary part of each motion.", SECONDS, 5, 60
)
PERIOD = Parameter("Period", "First period of the structure.", SECONDS, 0.05, 10)
STOREYS = Parameter("Storeys", "Number of equal storeys.", low=1, high=30, whole=True)
LEVELS = Parameter(
    "Levels",
    "Number of intensity levels at which failures are counted.",
    low=4,
    high=100,
    whole=True,
)
TOP_LEVEL = Parameter("Top level", "Highest intensity level, for every measure.", PLAIN, 1e-6, 1e6)
DEMAND_DIMENSIONS: dict[DemandKind, Dimension] = {
    "displacement": DISPLACEMENT,
    "drift": PERCENT,
    "acceleration": ACCELERATION,
}
PLAN_PARAMETERS = {
    "length_x": Parameter("Plan in x", "Side of the rectangular floor.", LENGTH, 1, 500),
    "length_y": Parameter("Plan in y", "Side of the rectangular floor.", LENGTH, 1, 500),
    "period_x": Parameter(
        "Period in x", "First period in x, were there no eccentricity.", SECONDS, 0.05, 10
    ),
    "period_y": Parameter(
        "Period in y", "First period in y, were there no eccentricity.", SECONDS, 0.05, 10
    ),
    "period_twist": Parameter(
        "Period in twist", "First torsional period, were there no eccentricity.", SECONDS, 0.05, 10
    ),
    "eccentricity_x": Parameter(
        "Eccentricity x",
        "From the centre of mass to that of stiffness, over the side.",
        PERCENT,
        -0.5,
        0.5,
    ),
    "eccentricity_y": Parameter(
        "Eccentricity y",
        "From the centre of mass to that of stiffness, over the side.",
        PERCENT,
        -0.5,
        0.5,
    ),
}
PLAN_COORDINATE = Parameter(
    "Coordinate", "Distance from the centre of the floor.", LENGTH, -250, 250
)
DAMPER_PARAMETERS = {
    "stiffness_ratio": Parameter(
        "Damper stiffness", "Initial stiffness of a damper over its storey's.", low=0.01, high=20
    ),
    "yield_drift": Parameter(
        "Damper yield", "Storey drift at which a damper yields.", PERCENT, 2e-4, 0.05
    ),
    "hardening": Parameter(
        "Damper hardening", "Post-yield over initial stiffness of a damper.", low=0, high=1
    ),
}
NUMBERING_COLUMNS = "These columns only number the samples"  # how a routine note starts


def limit_parameter(dimension: Dimension) -> Parameter:
    """Returns the range and wording of a limit on demands of this dimension."""
    return Parameter(
        "Limit",
        "The demand fails where its peak exceeds this.",
        dimension,
        0,
        1e12,
        above_low=True,
        option="--limit",
    )


@dataclass(frozen=True)
class MotionSettings:
    kind: Literal["spectrum", "calibrated", "records"] = "spectrum"
    spectrum: SpectrumSettings = SpectrumSettings(code="ec8")
    duration: float = 20.0
    reference: tuple[Record, ...] = ()  # the seed or calibration record: one, or x then y
    records: tuple[Record, ...] = ()
    record_notes: tuple[str, ...] = ()
    count: int | float = 500
    two_components: bool = False
    reference_notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class PlanPoint:
    x: float = 0.0
    y: float = 0.0


@dataclass(frozen=True)
class PlanSettings:
    """An illustrative school, not the one in the paper."""

    length_x: float = 60.0
    length_y: float = 13.0
    period_x: float = 0.55
    period_y: float = 0.3
    period_twist: float = 0.27
    eccentricity_x: float = 0.08
    eccentricity_y: float = 0.05
    points: tuple[PlanPoint, ...] = (PlanPoint(-30, 0), PlanPoint(0, 0), PlanPoint(30, 0))


@dataclass(frozen=True)
class DamperSettings:
    stiffness_ratio: float = 2.0
    yield_drift: float = 0.002
    hardening: float = 0.02


@dataclass(frozen=True, eq=False)
class ModalData(ArrayValue):
    """Modes from the user's own model."""

    source: str
    names: tuple[str, ...]  # of the demands
    periods: Array
    participation: Array  # (2, modes): for shaking in x and in y
    ordinates: Array  # (modes, demands), on the scale that the participation factors assume
    damping: Array | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        modes = self.periods.size
        if self.participation.shape != (2, modes) or self.ordinates.shape != (
            modes,
            len(self.names),
        ):
            raise InputError(f"{self.source} needs every value for every mode.")


@dataclass(frozen=True, eq=False)
class Samples(ArrayValue):
    """Intensities and demands from the user's own analyses."""

    source: str
    names: tuple[str, ...]
    values: Array  # (samples, columns)
    intensity: int = 0  # the column that is the intensity measure
    notes: tuple[str, ...] = ()
    measures: tuple[str, ...] = ()  # columns that are intensities too, and so no demands

    @property
    def measure_names(self) -> tuple[str, ...]:
        """Returns the names of the intensity columns, the chosen one first."""
        first = self.names[self.intensity]
        return (first, *(name for name in self.names if name in self.measures and name != first))

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.values.shape[1:] != (len(self.names),) or not 0 <= self.intensity < len(self.names):
            raise InputError(f"{self.source} needs a name for each column.")


@dataclass(frozen=True)
class StudySettings:
    structure: StructureKind | None = None  # None: there is no study
    motions: MotionSettings = MotionSettings()
    period: float = 1.0
    damping: float = 0.05
    storeys: int | float = 4
    storey_height: float = 3.3
    plan: PlanSettings = PlanSettings()
    dampers: DamperSettings = DamperSettings()
    modal: ModalData | None = None
    samples: Samples | None = None
    direction: Literal["x", "y"] = "y"  # of the demands and intensities, where there are two
    demand: DemandKind = "displacement"
    left_out: tuple[str, ...] = ()  # demands that take no part in IM*
    shown: str | None = None  # the demand whose fragility is counted; None is the largest
    limit: float | None = None  # None is that demand's mean
    levels: int | float = 20
    top_level: float | None = None

    def with_new_demands(self, **changes: Any) -> "StudySettings":
        """Returns the changed settings, less what was chosen for the last structure or demand."""
        return replace(self, left_out=(), shown=None, limit=None, top_level=None, **changes)


PRESETS = {
    "oscillator": StudySettings(structure="oscillator", period=2 * math.pi / 6.28, limit=0.35),
    "building": StudySettings(
        structure="building",
        motions=MotionSettings(kind="calibrated", two_components=True),
        limit=0.02,
    ),
}
