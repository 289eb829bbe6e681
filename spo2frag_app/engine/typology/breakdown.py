"""A stock's damage, by the kind of building, by a column of the inventory, and by place."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.typology.library import BuildingClass
from spo2frag_app.engine.typology.settings import Inventory
from spo2frag_app.engine.typology.sorting import Sorting
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.engine.values import Array

NOT_CLASSIFIED = "Not classified"
MOST_GROUPS = 1000  # a column with more values is all but an id, and its smallest are added up
MAP_CELLS = 50  # across a map that has more rows than this squared
_SYSTEMS = {
    ("C1", "C3"): "RC frames",
    ("C2",): "RC walls, dual",
    ("PC",): "Precast",
    ("URM", "RM"): "Masonry",
    ("S",): "Steel",
    ("W", "MH"): "Wood",
}
_MATERIALS = {"RC frames": "Concrete", "RC walls, dual": "Concrete", "Precast": "Concrete"}


def _system(building: BuildingClass) -> str:
    return next(name for codes, name in _SYSTEMS.items() if building.hazus_type.startswith(codes))


def _height(building: BuildingClass) -> str:
    if building.hazus_type == "MH":  # a mobile home, whose H is no height
        return "Low-rise"
    return {"M": "Mid-rise", "H": "High-rise"}.get(building.hazus_type[-1], "Low-rise")


def _material(building: BuildingClass) -> str:
    return _MATERIALS.get(_system(building), _system(building))


TRAITS: dict[str, Callable[[BuildingClass], str]] = {
    "system": _system,
    "height": _height,
    "material": _material,
}


@dataclass(frozen=True, eq=False)
class Breakdown:
    by: str
    labels: tuple[str, ...]  # the largest group first
    buildings: Array  # (groups, outcomes): no damage, the four states, no point and no class


@dataclass(frozen=True, eq=False)
class Places:
    longitudes: Array
    latitudes: Array
    buildings: Array  # (places, outcomes)
    merged: bool  # into the cells of a grid


def by_trait(stock: Stock, trait: str) -> Breakdown:
    """Returns the expected buildings by the system, height or material of their class."""
    groups: dict[str, Array] = {}
    for share in sorted(stock.shares, key=lambda share: -share.count):
        label = TRAITS[trait](share.damage.building)
        groups[label] = groups.get(label, 0) + share.count * share.outcomes
    groups = dict(sorted(groups.items(), key=lambda group: -group[1].sum()))
    if stock.unclassified:
        groups[NOT_CLASSIFIED] = stock.unclassified_count * stock.outcomes[-1]
    return Breakdown(trait, tuple(groups), np.array(list(groups.values())))


def by_column(progress: Progress, stock: Stock, name: str) -> Breakdown:
    """Returns the expected buildings for each value in one of the inventory's columns."""
    headers = stock.inventory.headers
    header = next(
        (h for h in (name, *headers) if h in headers and h.casefold() == name.casefold()), None
    )
    if header is None:
        raise InputError(
            f"{stock.inventory.source} has no column '{name}' to group by. There are "
            f"{', '.join(headers)}.",
            "--group-by",
        )
    labels, counts = _column_counts(progress, stock.inventory, stock.sorting, header)
    return Breakdown(header, labels, counts @ stock.outcomes)


def by_place(progress: Progress, stock: Stock) -> Places | None:
    """Returns the expected buildings at each place (degrees), if any row has coordinates."""
    if not stock.inventory.located.any():
        return None
    longitudes, latitudes, counts, merged = _place_counts(progress, stock.inventory, stock.sorting)
    return Places(longitudes, latitudes, counts @ stock.outcomes, merged)


def _counts(groups: np.ndarray, members: np.ndarray, counts: Array, sorting: Sorting) -> Array:
    """The buildings of each group in each class, with the unclassified last."""
    table = np.zeros((groups.max() + 1, len(sorting.classes) + 1))
    np.add.at(table, (groups, members), np.nan_to_num(counts))
    return table


@long_stage
def _column_counts(
    progress: Progress, inventory: Inventory, sorting: Sorting, header: str
) -> tuple[tuple[str, ...], Array]:
    places: dict[str, int] = {}
    groups = np.array([places.setdefault(text, len(places)) for text in inventory.texts(header)])
    order = np.argsort(-np.bincount(groups, np.nan_to_num(inventory.counts)), kind="stable")
    texts = list(places)
    labels = [texts[place] or "(empty)" for place in order[:MOST_GROUPS].tolist()]
    if len(order) > MOST_GROUPS:
        labels.append(f"{len(order) - MOST_GROUPS:,} others")
    ranks = np.minimum(np.argsort(order), MOST_GROUPS)
    return tuple(labels), _counts(ranks[groups], sorting.members, inventory.counts, sorting)


@long_stage
def _place_counts(
    progress: Progress, inventory: Inventory, sorting: Sorting
) -> tuple[Array, Array, Array, bool]:
    rows = inventory.located
    points = inventory.coordinates[rows]
    cells, merged = points, len(points) > MAP_CELLS**2
    if merged:
        size = np.maximum(np.ptp(points, axis=0), 1e-9) / MAP_CELLS
        cells = np.floor((points - points.min(axis=0)) / size)
    groups = np.unique(cells[:, 0] + 1j * cells[:, 1], return_inverse=True)[1]
    longitudes, latitudes = (np.bincount(groups, each) / np.bincount(groups) for each in points.T)
    counts = _counts(groups, sorting.members[rows], inventory.counts[rows], sorting)
    return longitudes, latitudes, counts, merged
