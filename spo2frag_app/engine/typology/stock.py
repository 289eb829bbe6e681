"""Expected damage across an inventory of buildings."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.typology.damage import TYPED_FOR_ALL, ClassDamage, class_damage
from spo2frag_app.engine.typology.library import DAMAGE_STATES
from spo2frag_app.engine.typology.settings import Inventory, TypologySettings
from spo2frag_app.engine.typology.sorting import Sorting, Unclassified, sort_rows
from spo2frag_app.engine.values import Array

COMPLETE_DAMAGE = np.array([0.0, 0.0, 0.0, 0.0, 1.0])
# A building ends in no damage or one of the four states, or else in one of these two.
NO_POINT_OUTCOME, UNCLASSIFIED_OUTCOME = np.eye(7)[5:]
QUICK_CLASSES = 12  # more performance points than these would hold up the window
GEM_OCCUPANCIES = {"RES": "RES1", "COM": "COM1", "IND": "IND2"}  # ours


@dataclass(frozen=True, eq=False)
class ClassShare:
    """Ours: for collapses and cost, a class with no performance point is completely damaged."""

    damage: ClassDamage
    count: float
    value: float  # of the buildings that have both an occupancy and a value
    repair_costs: Array  # were every priced building in each state, from slight to complete

    @property
    def _states(self) -> Array:
        states = self.damage.states
        return COMPLETE_DAMAGE if states is None else states

    @property
    def outcomes(self) -> Array:
        """The probabilities of no damage, the four states, no point and no class."""
        states = self.damage.states
        return NO_POINT_OUTCOME if states is None else np.append(states, [0.0, 0.0])

    @property
    def buildings(self) -> Array:
        """In no damage, the four states, and with no performance point."""
        return self.count * self.outcomes[:-1]

    @property
    def collapses(self) -> float:
        return float(self.count * self._states[-1] * self.damage.building.collapse_fraction)

    @property
    def repair_cost(self) -> float:
        return float(self._states[1:] @ self.repair_costs)


@dataclass(frozen=True, eq=False)
class Stock(Noticing):
    inventory: Inventory
    sorting: Sorting
    shares: tuple[ClassShare, ...]  # in the order of the sorting's classes
    unclassified_count: float
    notices: tuple[Notice, ...]

    @property
    def buildings(self) -> Array:
        return sum((share.buildings for share in self.shares), np.zeros(6))

    @property
    def total(self) -> float:
        """All the buildings, classified or not."""
        return sum(share.count for share in self.shares) + self.unclassified_count

    @property
    def collapses(self) -> float:
        return sum(share.collapses for share in self.shares)

    @property
    def unclassified(self) -> tuple[Unclassified, ...]:
        return self.sorting.unclassified

    @cached_property
    def outcomes(self) -> Array:
        """Each class's outcomes and then those of no class, so that a row's `members` finds its."""
        return np.array([*(share.outcomes for share in self.shares), UNCLASSIFIED_OUTCOME])


def assess_stock(
    progress: Progress,
    inventory: Inventory,
    settings: TypologySettings,
    own: Mapping[str, ClassDamage] | None = None,
) -> Stock:
    """Returns the expected buildings in each state. `own` are classes that are assessed already."""
    sorting = sort_rows(progress, inventory, settings.rules, settings.custom)
    sums, price_notices = _sums(progress, inventory, sorting)
    damages = dict(own or {})
    unsolved = [building for building in sorting.classes if building.name not in damages]
    for index, building in enumerate(unsolved):
        if len(unsolved) > QUICK_CLASSES and settings.method != "typed":
            progress(index / len(unsolved))
        damages[building.name] = class_damage(building, settings)
    shares = tuple(
        ClassShare(damages[building.name], float(row[0]), float(row[1]), row[2:])
        for building, row in zip(sorting.classes, sums[1:], strict=True)
    )
    left_out = float(sums[0, 0])
    notices = [*inventory.notices, *sorting.notices, *price_notices]
    if sorting.unclassified:
        notices.append(
            check(
                f"{len(sorting.unclassified)} of {len(inventory.ids)} rows, with {left_out:,.0f} "
                "buildings, could not be classified. Each is listed with its reason, and has no "
                "damage estimate."
            )
        )
    return Stock(inventory, sorting, shares, left_out, (*notices, *_point_notices(shares)))


def _point_notices(shares: tuple[ClassShare, ...]) -> list[Notice]:
    notices = []
    if failed := [share for share in shares if share.damage.states is None]:
        notices.append(
            unsafe(
                f"{sum(share.count for share in failed):,.0f} buildings, in "
                f"{', '.join(s.damage.building.name for s in failed)}, have no performance point: "
                "demand exceeds capacity. They stay in the totals, and count as completely "
                "damaged, so collapses and cost are upper bounds."
            )
        )
    if sum(share.damage.basis == TYPED_FOR_ALL for share in shares) > 1:
        notices.append(
            check("The typed Sd is applied alike to every class that has none of its own.")
        )
    if len({share.damage.capacity_used is None for share in shares}) > 1:
        notices.append(
            check(
                "Some classes have a given point, and the others follow the demand. The totals "
                "hold only if both are for the same earthquake."
            )
        )
    return notices


@cache
def _repair_ratios() -> dict[str, list[float]]:
    return {
        row["occupancy"]: [
            float(row[f"{state}_pct_of_replacement"]) / 100 for state in DAMAGE_STATES
        ]
        for row in published_rows("hazus_structural_repair_cost")
    }


@long_stage
def _sums(progress: Progress, inventory: Inventory, sorting: Sorting) -> tuple[Array, list[Notice]]:
    """Buildings, value and the four repair costs: of the unclassified rows, then of each class."""
    ratios, notices = _priced(inventory)
    worth = np.nan_to_num(inventory.counts * inventory.values) * ratios.any(axis=1)
    columns = (np.nan_to_num(inventory.counts), worth, *(worth * ratios.T))
    sums = [np.bincount(sorting.members + 1, each, len(sorting.classes) + 1) for each in columns]
    return np.transpose(sums), notices


def _hazus_occupancy(text: str, is_exposure: bool) -> str:
    code = text.upper().replace(" ", "")
    if code[:4] == "RES3" and code[4:] in "ABCDEF":  # these subclasses share the ratios of RES3
        return "RES3"
    return GEM_OCCUPANCIES.get(code, code) if is_exposure else code


def _priced(inventory: Inventory) -> tuple[Array, list[Notice]]:
    """Each row's repair ratios, zero where it has no known occupancy."""
    valued = ~np.isnan(inventory.values)
    if not valued.any():
        return np.zeros((len(valued), 4)), []
    places = {text: place for place, text in enumerate(dict.fromkeys(inventory.occupancies))}
    codes = {text: _hazus_occupancy(text, inventory.is_exposure) for text in places}
    table = np.array([_repair_ratios().get(code, [0.0] * 4) for code in codes.values()])
    ratios = table[[places[text] for text in inventory.occupancies]]
    priced = ratios.any(axis=1) & valued
    notices = []
    if inventory.is_exposure and (ours := [t for t in codes if t.upper() in GEM_OCCUPANCIES]):
        taken = ", ".join(f"{text} as {codes[text]}" for text in ours)
        notices.append(note(f"For HAZUS's repair ratios, we take the occupancy {taken}."))
    if unknown := sorted(t for t, code in codes.items() if t and code not in _repair_ratios()):
        notices.append(
            check(
                "These occupancies are no HAZUS codes (such as RES1 or COM4), and have no repair "
                f"cost: {', '.join(unknown[:8])}."
            )
        )
    if priced.any() and not priced.all():
        notices.append(
            check(
                f"The repair cost leaves out {int((~priced).sum())} rows that lack an occupancy "
                "or a value."
            )
        )
    return ratios, notices
