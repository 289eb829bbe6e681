"""What the user decides on the Typologies tab."""

import math
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.first_tab import PushoverFile
from spo2frag_app.engine.motions.code_spectra import SpectrumSettings
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import DISPLACEMENT, LENGTH, PERCENT
from spo2frag_app.engine.values import Array, ArrayValue

PointMethod: TypeAlias = Literal["atc40", "hazus", "n2", "typed"]
CapacityKind: TypeAlias = Literal["hazus", "file", "case", "sd", "paper"]
UNUSED_COLUMNS = "These columns of the inventory were not used"  # how release 1's note starts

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
class ClassCapacity:
    """What gives one class its performance point. The values of the other kinds are kept."""

    name: str
    kind: CapacityKind = "hazus"
    sd: float | None = None
    file: PushoverFile | None = None
    case: str | None = None  # of the first tab; None is the open one
    source: str = ""  # the table of classes that it came from
    doubt: str = ""  # about how that table was read


@dataclass(frozen=True)
class MappingRule:
    attributes: str  # all that a text must have, as in CR/LFINF; A|B is either
    gives: str  # a class, a structural system, a design level, or system:level
    source: str = ""  # the file that it came from


@dataclass(frozen=True)
class ClassRules:
    # The first years of low, moderate and high code. The defaults are Algeria's.
    year_bands: tuple[float, float, float] = (1981.0, 1999.0, 2004.0)
    # Concrete frames take HAZUS C1 in place of the Tizi-Ouzou classes.
    frames_as_hazus: bool = False
    mapping: tuple[MappingRule, ...] = ()  # the user's, which outrank ours


@dataclass(frozen=True)
class Column:
    """A column of the user's sheet: one of the inventory's own fields, or else its texts."""

    header: str
    field: str = ""
    texts: tuple[str, ...] = ()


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
    notes: tuple[str, ...] = ()  # on how it was read, to be confirmed
    routine: tuple[str, ...] = ()  # and those that need no check
    # Each of the next three is empty where the sheet has no such column.
    taxonomies: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()
    coordinates: Array = field(default_factory=lambda: np.empty(0))  # longitude, latitude
    columns: tuple[Column, ...] = ()
    is_exposure: bool = False  # GEM's, OpenQuake's or SimCenter's, and so from any country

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
            *(each for each in (self.taxonomies, self.levels, self.coordinates) if len(each)),
            *(column.texts for column in self.columns if not column.field),
        )
        if len({len(column) for column in columns}) > 1:
            raise InputError(f"The columns of {self.source} differ in length.")
        if self.coordinates.shape[1:] != (2,) and self.coordinates.shape != (0,):
            raise InputError(f"The coordinates of {self.source} are not in pairs.")
        if unknown := {column.field for column in self.columns} - {"", *vars(self)}:
            raise InputError(f"An inventory has no field '{unknown.pop()}'.")

    def __hash__(self) -> int:
        """Returns a hash that is quick for any size, since every edit asks for it."""
        return hash((self.source, len(self.ids)))

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in self.columns)

    @property
    def illustrative(self) -> bool:
        return "illustrative" in self.source.casefold()

    @property
    def located(self) -> np.ndarray:
        """Whether each row has coordinates."""
        if not self.coordinates.size:
            return np.zeros(len(self.ids), bool)
        return np.asarray(~np.isnan(self.coordinates).any(axis=1))

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Returns how it was read."""
        doubts = (note(t) if t.startswith(UNUSED_COLUMNS) else check(t) for t in self.notes)
        return (*doubts, *map(note, self.routine))

    def texts(self, header: str) -> tuple[str, ...]:
        """Returns the cells of the column with this header."""
        column = self.columns[self.headers.index(header)]
        cells = getattr(self, column.field) if column.field else column.texts
        if isinstance(cells, tuple):
            return cells
        return tuple("" if math.isnan(value) else f"{value:.15g}" for value in cells.tolist())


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
    capacities: tuple[ClassCapacity, ...] = ()  # any other class has its HAZUS curve
    group_by: str | None = None  # a header of the inventory
