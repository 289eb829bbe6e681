"""An inventory's rows, sorted into classes."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.typology.classification import classify
from spo2frag_app.engine.typology.library import BuildingClass, Library, library
from spo2frag_app.engine.typology.settings import ClassRules, CustomClass, Inventory
from spo2frag_app.engine.typology.taxonomy import Traits, by_rules, design_level, of_taxonomy
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few

UNCLASSIFIED = -1
TALLEST_LOW_RISE = 3  # storeys
ROWS_PER_REPORT = 5000

Doubt = Literal["our rules", "no height", "no level", "years", "too tall"]
_DOUBTS: dict[Doubt, str] = {
    "our rules": (
        "{} buildings were given a class by our own rules for taxonomy strings, which ignore "
        "soft storeys and other irregularities. Confirm the mapping, or add rules of your own."
    ),
    "no height": "{} buildings have no height in their taxonomy, and were taken as low-rise.",
    "no level": (
        "{} buildings have no code level, ductility or year in their taxonomy, and were taken "
        "as pre-code."
    ),
    "years": (
        "{} buildings have their design level from their year, by the dates of Algeria's codes. "
        "For another country, give the first years of its own low, moderate and high codes."
    ),
    "too tall": (
        f"{{}} buildings have over {TALLEST_LOW_RISE} storeys, and a type such as W1 whose "
        "curves are for low buildings only."
    ),
}


@dataclass(frozen=True)
class Unclassified:
    place: int
    id: str
    count: float
    reason: str


@dataclass(frozen=True)
class Mapped:
    """One text of the inventory, and a class that it led to."""

    text: str
    name: str  # empty where it led to none
    count: float
    by_user: bool


@dataclass(frozen=True, eq=False)
class Sorting:
    classes: tuple[BuildingClass, ...]  # by name
    counts: Array  # the buildings of each
    members: np.ndarray  # for each row, its class's place in `classes`, or `UNCLASSIFIED`
    unclassified: tuple[Unclassified, ...]
    mapped: tuple[Mapped, ...]  # the commonest first
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class _Kind:
    """The cells that decide a row's class. Most rows share theirs with many others."""

    fault: str
    name: str
    system: str
    taxonomy: str
    level: str
    storeys: float | None
    year: float | None

    @property
    def text(self) -> str:
        return self.name or self.taxonomy or self.system


@dataclass(frozen=True)
class _Outcome:
    name: str = ""
    reason: str = ""  # that there is no class
    doubts: tuple[Doubt, ...] = ()


@long_stage
def sort_rows(
    progress: Progress, inventory: Inventory, rules: ClassRules, custom: tuple[CustomClass, ...]
) -> Sorting:
    """Returns each row's class, or the reason that it has none."""
    known, counts = library(custom), np.nan_to_num(inventory.counts)
    kinds, kind_of_row = _kinds(progress, inventory)
    own = {text: by_rules(text, rules.mapping) for text in {kind.text for kind in kinds}}
    ours = {text: of_taxonomy(text) for text in {kind.taxonomy for kind in kinds}}
    outcomes = [_outcome(k, own[k.text], ours[k.taxonomy], rules, known) for k in kinds]
    names = sorted({outcome.name for outcome in outcomes} - {""})
    places = {name: place for place, name in enumerate(names)}
    members = np.array([places.get(o.name, UNCLASSIFIED) for o in outcomes], int)[kind_of_row]
    unclassified = tuple(
        Unclassified(
            int(inventory.places[row]),
            inventory.ids[row],
            float(counts[row]),
            outcomes[kind_of_row[row]].reason,
        )
        for row in np.flatnonzero(members == UNCLASSIFIED).tolist()
    )
    mapped: Counter[tuple[str, str]] = Counter()
    doubted: Counter[Doubt] = Counter()
    for kind, outcome, count in zip(
        kinds, outcomes, np.bincount(kind_of_row, counts).tolist(), strict=True
    ):
        mapped[kind.text, outcome.name] += count
        doubted.update(dict.fromkeys(outcome.doubts, count))
    if not inventory.is_exposure or rules.year_bands != ClassRules().year_bands:
        del doubted["years"]
    return Sorting(
        tuple(map(known.find, names)),
        np.bincount(members + 1, counts)[1:],
        members,
        unclassified,
        tuple(
            Mapped(text, name, count, own[text] != Traits())
            for (text, name), count in mapped.most_common()
        ),
        (*_doubt_notices(doubted), *_idle_rule_notices(rules, list(own))),
    )


def _kinds(progress: Progress, inventory: Inventory) -> tuple[list[_Kind], np.ndarray]:
    blank = ("",) * len(inventory.ids)
    # NaN never equals itself, so it would make each row a kind of its own.
    storeys, years = (
        [None if math.isnan(value) else value for value in column.tolist()]
        for column in (inventory.storeys, inventory.years)
    )
    rows = zip(
        inventory.faults,
        inventory.classes,
        inventory.systems,
        inventory.taxonomies or blank,
        inventory.levels or blank,
        storeys,
        years,
        strict=True,
    )
    places: dict[tuple[str, str, str, str, str, float | None, float | None], int] = {}
    kind_of_row = []
    for row, cells in enumerate(rows):
        if row % ROWS_PER_REPORT == 0:
            progress(row / len(blank))
        kind_of_row.append(places.setdefault(cells, len(places)))
    return [_Kind(*cells) for cells in places], np.array(kind_of_row, int)


def _outcome(kind: _Kind, own: Traits, ours: Traits, rules: ClassRules, known: Library) -> _Outcome:
    if kind.fault:
        return _Outcome(reason=kind.fault)
    try:
        return _classified(kind, own, ours, rules, known)
    except InputError as error:
        return _Outcome(reason=str(error))


def _classified(
    kind: _Kind, own: Traits, ours: Traits, rules: ClassRules, known: Library
) -> _Outcome:
    """The user's rules outrank the row's own cells, and those outrank its taxonomy string."""
    if kind.name and not own.system:
        return _Outcome(known.find(kind.name).name)
    if kind.level and not design_level(kind.level):
        raise InputError(f"'{kind.level}' is no design level. Use pre, low, moderate or high.")
    stated = Traits(
        "" if kind.taxonomy else kind.system, design_level(kind.level), kind.storeys, kind.year
    )
    traits = own.over(stated).over(ours)
    # A system, a rule or a taxonomy may name a whole class, such as one of the user's own.
    for name in (traits.system, f"{traits.system}:{traits.level}", traits.system or kind.taxonomy):
        if known.has(name):
            return _Outcome(known.find(name).name, doubts=_doubts(traits, own, ours, name))
    if kind.taxonomy and not traits.system:
        raise InputError(f"No rule of the mapping gives '{kind.taxonomy}' a structural system.")
    assumed: list[Doubt] = []
    if kind.taxonomy and traits.storeys is None:
        traits = traits.over(Traits(storeys=1))
        assumed.append("no height")
    if kind.taxonomy and traits.year is None and not traits.level:
        traits = traits.over(Traits(level="pre"))
        assumed.append("no level")
    if not traits.level:
        assumed.append("years")
    storeys, year = (math.nan if v is None else v for v in (traits.storeys, traits.year))
    name = known.find(classify(traits.system, storeys, year, rules, traits.level)).name
    return _Outcome(name, doubts=(*_doubts(traits, own, ours, name), *assumed))


def _doubts(traits: Traits, own: Traits, ours: Traits, name: str) -> tuple[Doubt, ...]:
    doubts: list[Doubt] = []
    if ours.system and not own.system:
        doubts.append("our rules")
    low_only = name.upper().startswith(("W1:", "W2:", "S3:", "PC1:", "MH:"))
    if low_only and (traits.storeys or 0) > TALLEST_LOW_RISE:
        doubts.append("too tall")
    return tuple(doubts)


def _doubt_notices(doubted: Counter[Doubt]) -> list[Notice]:
    """One check for them all, so that they are confirmed together."""
    texts = [text.format(f"{doubted[key]:,.0f}") for key, text in _DOUBTS.items() if doubted[key]]
    return [check(" ".join(texts))] if texts else []


def _idle_rule_notices(rules: ClassRules, texts: list[str]) -> list[Notice]:
    idle = [
        f"'{rule.attributes}'"
        for rule in rules.mapping
        if rule.attributes and all(by_rules(text, [rule]) == Traits() for text in texts)
    ]
    return [check(f"These rules of yours fit no row: {first_few(idle)}.")] if idle else []
