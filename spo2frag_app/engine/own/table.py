"""The user's results as a project keeps them: the table as it was read, and how to take it."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import ACCELERATION, LENGTH_UNITS
from spo2frag_app.engine.values import Array, ArrayValue
from spo2frag_app.engine.words import plain_words

DataKind: TypeAlias = Literal["stripes", "capacities", "ida", "cloud"]
Unmarked: TypeAlias = Literal["collapse", "stopped"]
Quantity: TypeAlias = Literal["", "drift", "roof drift", "displacement"]
Role: TypeAlias = Literal[
    "unused",
    "intensity",
    "demand",
    "capacity",
    "analyses",
    "exceedances",
    "share",
    "collapsed",
    "standing",
    "record",
    "state",
    "case",
]
KINDS: dict[DataKind, str] = {
    "stripes": "stripes",
    "capacities": "capacities",
    "ida": "IDA curves",
    "cloud": "a cloud",
}
ROLES: dict[Role, str] = {
    "unused": "Not used",
    "intensity": "Intensity",
    "demand": "Demand",
    "capacity": "Capacity, as an intensity",
    "analyses": "Number of analyses",
    "exceedances": "Number past the limit",
    "share": "Share past the limit",
    "collapsed": "Collapsed: yes or no",
    "standing": "Still standing: yes or no",
    "record": "Record",
    "state": "Limit state",
    "case": "Building or case",
}
DEMAND_UNITS = {"ratio": 1.0, "%": 0.01, **LENGTH_UNITS, "other": 1.0}

ANALYSES = Parameter(
    "Analyses", "Analyses in each stripe.", low=1, high=1e6, whole=True, option="--analyses"
)
STOPPED_AT = Parameter(
    "Stopped at",
    "The highest intensity analysed: a record with no capacity up to it was still standing.",
    ACCELERATION,
    0.001,
    100,
    option="--stopped-at",
)
COLLAPSE_AT = Parameter(
    "Collapse from",
    "The demand from which an analysis counts as a collapse.",
    low=0,
    above_low=True,
    option="--collapse-at",
)
FLOOR = Parameter(
    "Floor", "A cloud's demands under this are left out.", low=0, above_low=True, option="--floor"
)
CAP = Parameter(
    "Cap",
    "A cloud's demands over this, and its collapses, count as at least this.",
    low=0,
    above_low=True,
    option="--cap",
)

COLLAPSE_WORDS = r"collaps\w*|collass\w*|colaps\w*|effondr\w*|ruine|kollaps|einsturz|gocme|crollo"
_FAILED = (
    rf"{COLLAPSE_WORDS}|c|col|fail\w*|(non|not|no|un) ?converg\w*|diverg\w*|unstable|instab\w*"
)
_STANDING = (
    rf"(no|non|not|sin|sem|kein|pas d|did not) ?({COLLAPSE_WORDS}|reached)|standing|surviv\w*|"
    "stable|censored|ok|converged"
)
Mark: TypeAlias = Literal[
    "number", "blank", "overflow", "failed", "standing", "above", "yes", "no", "text"
]
_MARKS: dict[Mark, str] = {
    "overflow": r"nan( ind)?|inf(inity)?|1 (inf|ind|qnan)\d*|∞",
    "failed": _FAILED,
    "standing": _STANDING,
    "yes": r"yes|y|true|si|oui|ja|sim|evet|vero|vrai|wahr",
    "no": r"no|false|non|nein|nao|hayir|falso|faux|falsch|n",
    "blank": r"|n ?a|none|null",
}


def mark_of(text: str) -> Mark:
    """Returns what a cell that holds no plain number says."""
    if text.startswith((">", "≥")):
        return "above"
    words = "∞" if "∞" in text or "***" in text else plain_words(text)
    return next((mark for mark, form in _MARKS.items() if re.fullmatch(form, words)), "text")


@dataclass(frozen=True, eq=False)
class Column(ArrayValue):
    header: str
    values: Array  # NaN where a cell has no number; the bound, for a cell such as >1.3
    texts: tuple[str, ...]  # of the cells that are no plain numbers; empty for the others
    role: Role = "unused"
    # What the header says, if anything:
    unit: str = ""
    measure: str = ""  # as `measure_named` takes it
    quantity: Quantity = ""
    state: str = ""
    drift: float | None = None  # the threshold of that state

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.values.shape != (len(self.texts),):
            raise InputError(f"The column '{self.header}' has cells missing.")

    @cached_property
    def marks(self) -> Array:
        """Returns each cell's `Mark`."""
        known = {text: mark_of(text) for text in set(self.texts)}
        marks = np.array([known[text] for text in self.texts], dtype=object)
        marks[(marks == "blank") & ~np.isnan(self.values)] = "number"
        return marks

    @property
    def is_flag(self) -> bool:
        """Returns whether every cell is a yes or a no, in any form."""
        numbers = self.values[self.marks == "number"]
        forms = {"blank", "number", "yes", "no", "failed", "standing"}
        return bool(np.isin(numbers, (0, 1)).all()) and set(self.marks) <= forms

    @cached_property
    def labels(self) -> Array:
        """Returns each cell as a name. A blank takes the one above it, as under merged cells."""
        labels = [""]
        for text, value in zip(self.texts, self.values.tolist(), strict=True):
            labels.append(text or (labels[-1] if np.isnan(value) else f"{value:.15g}"))
        return np.array(labels[1:], dtype=object)


@dataclass(frozen=True)
class OwnResults:
    """An answer that is None is taken from the table, and asked for where that leaves doubt."""

    source: str
    places: tuple[str, ...]  # of the rows in the file, as in "row 7"
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()
    kind: DataKind | None = None
    measure: str | None = None
    intensity_unit: str | None = None
    demand_unit: str | None = None
    case: str | None = None
    state: str | None = None  # the name of the one limit state of counts or capacities
    unmarked: Unmarked | None = None  # what a blank demand, or a curve's bare end, means
    analyses: int | float | None = None
    stopped_at: float | None = None
    collapse_at: float | None = None  # these three are a ratio for a drift, and in m for a length
    floor: float | None = None
    cap: float | None = None

    def __post_init__(self) -> None:
        if any(len(column.texts) != len(self.places) for column in self.columns):
            raise InputError(f"The results from {self.source} have cells missing.")

    def having(self, *roles: Role) -> list[Column]:
        """Returns the columns in these roles."""
        return [column for column in self.columns if column.role in roles]

    def only(self, role: Role) -> Column | None:
        """Returns the column in a role that one alone may have."""
        first, *others = [*self.having(role), None]
        if len(others) > 1:
            names = " and ".join(f"'{column.header}'" for column in self.having(role)[:2])
            raise InputError(
                f"{names} are both taken as '{ROLES[role]}'. Leave one unused.", "--column"
            )
        return first

    @property
    def cases(self) -> list[str]:
        """Returns the names of the buildings or cases that the table holds, if it names any."""
        return list(dict.fromkeys(name for c in self.having("case")[:1] for name in c.labels))

    def refuse(self, column: Column, faulty: Array, remedy: str, option: str = "") -> None:
        """Raises `InputError` for the first of the column's cells that is faulty."""
        if faulty.any():
            row = int(faulty.argmax())
            held = f"is '{(column.texts[row] or f'{column.values[row]:g}')[:60]}'"
            if not column.texts[row] and np.isnan(column.values[row]):
                held = "is empty"
            raise InputError(
                f"{self.source}, {self.places[row]}: '{column.header}' {held}. {remedy}", option
            )
