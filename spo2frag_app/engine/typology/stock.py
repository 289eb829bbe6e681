"""Expected damage across an inventory of buildings."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.typology.classification import classify
from spo2frag_app.engine.typology.damage import ClassDamage, class_damage
from spo2frag_app.engine.typology.library import DAMAGE_STATES, library
from spo2frag_app.engine.typology.settings import (
    UNUSED_COLUMNS,
    ClassRules,
    CustomClass,
    Inventory,
    TypologySettings,
)
from spo2frag_app.engine.values import Array

COMPLETE_DAMAGE = np.array([0.0, 0.0, 0.0, 0.0, 1.0])


@dataclass(frozen=True)
class Unclassified:
    place: int
    id: str
    count: float
    reason: str


@dataclass(frozen=True, eq=False)
class _Group:
    name: str
    count: float
    repair_costs: Array  # were every priced building in each state, from slight to complete
    value: float


@dataclass(frozen=True, eq=False)
class ClassShare:
    """Ours: for collapses and cost, a class with no performance point is completely damaged."""

    damage: ClassDamage
    count: float
    value: float  # of the buildings that have both an occupancy and a value
    repair_costs: Array

    @property
    def _states(self) -> Array:
        states = self.damage.states
        return COMPLETE_DAMAGE if states is None else states

    @property
    def buildings(self) -> Array:
        """In no damage, the four states, and with no performance point."""
        states = self.damage.states
        return self.count * (
            np.append(np.zeros(5), 1.0) if states is None else np.append(states, 0.0)
        )

    @property
    def collapses(self) -> float:
        return float(self.count * self._states[-1] * self.damage.building.collapse_fraction)

    @property
    def repair_cost(self) -> float:
        return float(self._states[1:] @ self.repair_costs)


@dataclass(frozen=True, eq=False)
class Stock(Noticing):
    shares: tuple[ClassShare, ...]
    unclassified: tuple[Unclassified, ...]
    notices: tuple[Notice, ...]

    @property
    def buildings(self) -> Array:
        return sum((share.buildings for share in self.shares), np.zeros(6))

    @property
    def collapses(self) -> float:
        return sum(share.collapses for share in self.shares)

    @property
    def unclassified_count(self) -> float:
        return sum(row.count for row in self.unclassified)


def assess_stock(
    progress: Progress,
    inventory: Inventory,
    settings: TypologySettings,
    own: ClassDamage | None = None,
) -> Stock:
    """Returns the expected buildings in each state. `own` is a class that is assessed already."""
    groups, unclassified, doubts = _grouped(progress, inventory, settings.rules, settings.custom)
    classes = library(settings.custom)
    notices = [
        note(text) if text.startswith(UNUSED_COLUMNS) else check(text)
        for text in inventory.notes + doubts
    ]
    shares = []
    for group in groups:
        if own and own.building.name == group.name:
            damage = own
            notices.append(
                check(
                    f"All {group.count:g} buildings of {group.name} are assessed on "
                    f"{own.capacity.description}. Any other class keeps its HAZUS curve."
                )
            )
        else:
            damage = class_damage(classes.find(group.name), settings)
        shares.append(ClassShare(damage, group.count, group.value, group.repair_costs))
    if failed := [share for share in shares if share.damage.states is None]:
        notices.append(
            unsafe(
                f"{sum(share.count for share in failed):g} buildings, in "
                f"{', '.join(s.damage.building.name for s in failed)}, have no performance point: "
                "demand exceeds capacity. They stay in the totals, and count as completely "
                "damaged, so collapses and cost are upper bounds."
            )
        )
    if settings.method == "typed" and len(shares) > 1:
        notices.append(check("The typed Sd is applied to every class of the inventory alike."))
    return Stock(tuple(shares), unclassified, tuple(notices))


@cache
def _repair_ratios() -> dict[str, list[float]]:
    return {
        row["occupancy"]: [
            float(row[f"{state}_pct_of_replacement"]) / 100 for state in DAMAGE_STATES
        ]
        for row in published_rows("hazus_structural_repair_cost")
    }


@long_stage
def _grouped(
    progress: Progress, inventory: Inventory, rules: ClassRules, custom: tuple[CustomClass, ...]
) -> tuple[list[_Group], tuple[Unclassified, ...], tuple[str, ...]]:
    classes = library(custom)

    @cache
    def outcome(
        name: str, system: str, storeys: float | None, year: float | None
    ) -> tuple[str, str]:
        """The class's name, or the reason that there is none."""
        try:
            numbers = (np.nan if value is None else value for value in (storeys, year))
            return classes.find(
                name or classify(system, next(numbers), next(numbers), rules)
            ).name, ""
        except InputError as error:
            # One column may hold both systems and the names of the user's own classes.
            if not name and system in (own.name for own in custom):
                return system, ""
            return "", str(error)

    members: dict[str, list[int]] = {}
    unclassified = []
    # NaN never equals itself, so it would defeat the cache.
    storeys, years = (
        [None if math.isnan(v) else v for v in column.tolist()]
        for column in (inventory.storeys, inventory.years)
    )
    for row, key in enumerate(
        zip(inventory.classes, inventory.systems, storeys, years, strict=True)
    ):
        if row % 10_000 == 0:
            progress(row / len(storeys))
        name, reason = ("", inventory.faults[row]) if inventory.faults[row] else outcome(*key)
        if name:
            members.setdefault(name, []).append(row)
        else:
            count = float(np.nan_to_num(inventory.counts[row]))
            unclassified.append(
                Unclassified(int(inventory.places[row]), inventory.ids[row], count, reason)
            )

    ratios, warnings = _priced(inventory)
    worth = np.nan_to_num(inventory.counts * inventory.values) * ratios.any(axis=1)
    groups = [
        _Group(
            name,
            float(inventory.counts[rows].sum()),
            worth[rows] @ ratios[rows],
            float(worth[rows].sum()),
        )
        for name, rows in sorted(members.items())
    ]
    if unclassified:
        warnings += (
            f"{len(unclassified)} of {len(storeys)} rows could not be classified. Each is listed "
            "with its reason, and has no damage estimate.",
        )
    return groups, tuple(unclassified), warnings


def _priced(inventory: Inventory) -> tuple[Array, tuple[str, ...]]:
    """Each row's repair ratios, zero where it has no known occupancy."""
    known = _repair_ratios()
    # HAZUS's subclasses RES3A to RES3F share the ratios of RES3.
    codes = {text: text.upper().replace(" ", "") for text in set(inventory.occupancies)}
    rows = {
        text: known.get("RES3" if code[:4] == "RES3" and code[4:] in "ABCDEF" else code, [0.0] * 4)
        for text, code in codes.items()
    }
    ratios = np.array([rows[text] for text in inventory.occupancies]).reshape(-1, 4)
    priced = ratios.any(axis=1) & ~np.isnan(inventory.values)
    warnings = []
    if unknown := sorted(text for text, row in rows.items() if text and not any(row)):
        warnings.append(
            "These occupancies are no HAZUS codes (such as RES1 or COM4), and have no repair "
            f"cost: {', '.join(unknown[:8])}."
        )
    if priced.any() and not priced.all():
        warnings.append(
            f"The repair cost leaves out {int((~priced).sum())} rows that lack an occupancy or a "
            "value."
        )
    return ratios, tuple(warnings)
