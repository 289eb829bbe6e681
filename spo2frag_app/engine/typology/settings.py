"""What the user decides on the Typologies tab."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import DISPLACEMENT, LENGTH, PERCENT
from spo2frag_app.engine.values import Array, ArrayValue

PointMethod: TypeAlias = Literal["atc40", "hazus", "n2", "typed"]
UNUSED_COLUMNS = "These columns of the inventory were not used"  # how a routine note starts

TYPED_SD = Parameter(
    "Sd", "Spectral displacement at the performance point.", DISPLACEMENT, 0, 20, option="--sd"
)
PLOT_LIMIT = Parameter(
    "Plot up to",
    "End of the Sd axis, in the window and in exports.",
    DISPLACEMENT,
    1e-4,
    100,
    option="--sd-max",
)
ELASTIC_DAMPING = Parameter(
    "Elastic damping",
    "In place of the middle of the HAZUS range for the type. Programs disagree on it.",
    PERCENT,
    0.01,
    0.3,
    option="--elastic-damping",
)
YEAR = Parameter(
    "Year", "A year of construction.", low=1000, high=2200, whole=True, option="--year-bands"
)
DRIFT_RATIO = Parameter(
    "Drift", "Drift ratio at the threshold of the damage state.", PERCENT, 1e-5, 0.3
)
CLASS_BETA = Parameter("β", "Dispersion of the damage state.", low=0, high=3)
MODAL_HEIGHT = Parameter(
    "α2", "Height at which the building moves by Sd, over the roof height.", low=0.1, high=1
)
ROOF_HEIGHT = Parameter("Roof height", "Typical height of the class.", LENGTH, 1, 1000)


@dataclass(frozen=True)
class CustomClass:
    """The user's own class. It starts as a copy of the class whose capacity curve it borrows."""

    name: str
    like: str
    drift_ratios: tuple[float, float, float, float]
    betas: tuple[float, float, float, float]
    modal_height: float
    roof_height: float


@dataclass(frozen=True)
class ClassRules:
    # The first years of low, moderate and high code. The defaults are Algeria's.
    year_bands: tuple[float, float, float] = (1981.0, 1999.0, 2004.0)
    # Concrete frames take HAZUS C1 in place of the Tizi-Ouzou classes.
    frames_as_hazus: bool = False


@dataclass(frozen=True, eq=False)
class Inventory(ArrayValue):
    """One entry for each row of the user's sheet. A missing number is NaN."""

    source: str
    places: Array  # the row's number in the sheet
    ids: tuple[str, ...]
    classes: tuple[str, ...]
    systems: tuple[str, ...]
    occupancies: tuple[str, ...]
    storeys: Array
    years: Array
    counts: Array
    values: Array  # of one building
    faults: tuple[str, ...]  # why a row could not be read; mostly empty
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        columns = (
            self.places,
            self.ids,
            self.classes,
            self.systems,
            self.occupancies,
            self.storeys,
            self.years,
            self.counts,
            self.values,
            self.faults,
        )
        if len({len(column) for column in columns}) > 1:
            raise InputError(f"The columns of {self.source} differ in length.")


@dataclass(frozen=True)
class TypologySettings:
    selected: str | None = "RCF2M"  # None: the commonest class of the inventory
    overlaid: tuple[str, ...] = ()
    custom: tuple[CustomClass, ...] = ()
    rules: ClassRules = ClassRules()
    spectrum: SpectrumSettings = SpectrumSettings()
    method: PointMethod = "atc40"
    behaviour: Literal["A", "B", "C"] = "B"
    elastic_damping: float | None = None
    capacity: Literal["class", "pushover"] = "class"
    typed_sd: float | None = None
    inventory: Inventory | None = None
    compare_building: bool = False
    plot_limit: float | None = None
