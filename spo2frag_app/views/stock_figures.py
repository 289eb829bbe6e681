"""The figures of an inventory. Each title says how many buildings were left unclassified."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.breakdown import NOT_CLASSIFIED, Breakdown, by_trait
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import COLLAPSE_COLOUR, GREY, INK, PALETTE
from spo2frag_app.views.figure import Axis, Bars, Figure, Points
from spo2frag_app.views.fragility import bar_figure
from spo2frag_app.views.stock import NO_INVENTORY, OUTCOME_NAMES, left_out
from spo2frag_app.views.typology import STATE_COLOURS
from spo2frag_app.views.view import view

GROUPS_DRAWN, LONGEST_TICK = 14, 18
LEGEND_ROOM = 1.7  # times the tallest bar, or the map's width, so that the legend hides nothing
PALE = "#CFCFCF"
OUTCOME_COLOURS = (*STATE_COLOURS, INK, PALE)
# The lowest share of extensive damage or worse that takes each colour of the map.
MAP_SHADES = (
    (0.0, "under 5%", PALETTE[0]),
    (0.05, "5 to 20%", PALETTE[4]),
    (0.2, "20 to 50%", PALETTE[2]),
    (0.5, "50% or more", COLLAPSE_COLOUR),
)


def _counted(stock: Stock, figure: Figure) -> Figure:
    return replace(figure, title=f"{figure.title}, {left_out(stock)}")


def _shares(
    stock: Stock,
    name: str,
    title: str,
    labels: Sequence[str],
    counts: Array,
    colours: tuple[str, ...],
) -> Figure:
    percents = 100 * counts / (stock.total or 1)
    return _counted(
        stock, bar_figure(name, title, "Buildings (%)", list(labels), percents, colours)
    )


@view("Damage to the whole stock", NO_INVENTORY)
def total_figure(project: Project, assessment: Assessment) -> Figure:
    """The paper's Fig. 26."""
    stock = needed(assessment.stock)
    counts = np.append(stock.buildings, stock.unclassified_count)
    return _shares(
        stock, "stock-damage", "Damage to the whole stock", OUTCOME_NAMES, counts, OUTCOME_COLOURS
    )


@view("The stock and its damage", NO_INVENTORY)
def stock_figure(project: Project, assessment: Assessment) -> Figure | None:
    stock = needed(assessment.stock)
    if not stock.shares:
        return None
    shares = sorted(stock.shares, key=lambda share: -share.count)
    classes = Breakdown(
        "class",
        tuple(share.damage.building.name for share in shares),
        np.array([share.count * share.outcomes for share in shares]),
    )
    return _counted(stock, _stacked("stock", "The stock and its damage", classes))


@view("Damage by a column: bars", "Choose a column under Groups and map.")
def group_figure(project: Project, assessment: Assessment) -> Figure:
    groups = needed(assessment.groups)
    figure = _stacked("stock-groups", f"By {_short(groups.by)}", groups)
    return _counted(needed(assessment.stock), figure)


def _stacked(name: str, title: str, groups: Breakdown) -> Figure:
    labels, counts = [_short(label) for label in groups.labels], groups.buildings
    if len(labels) > GROUPS_DRAWN:
        labels = [*labels[: GROUPS_DRAWN - 1], "Others"]
        counts = np.vstack([counts[: GROUPS_DRAWN - 1], counts[GROUPS_DRAWN - 1 :].sum(axis=0)])
    places, bases = np.arange(len(labels), dtype=float), np.cumsum(counts, axis=1) - counts
    bars = tuple(
        Bars(places, counts[:, outcome], label, colour, base=bases[:, outcome])
        for outcome, (label, colour) in enumerate(zip(OUTCOME_NAMES, OUTCOME_COLOURS, strict=True))
        if counts[:, outcome].any()
    )
    top = LEGEND_ROOM * float(counts.sum(axis=1).max()) or 1.0
    return Figure(
        name, title, Axis("", ticks=tuple(labels)), Axis("Buildings", 0, top), bars, "upper right"
    )


def _short(label: str) -> str:
    return label if len(label) <= LONGEST_TICK else f"{label[: LONGEST_TICK - 1]}…"


def _trait_figure(assessment: Assessment, trait: str) -> Figure:
    """The paper's Fig. 1 to 3."""
    stock = needed(assessment.stock)
    groups = by_trait(stock, trait)
    counts = groups.buildings.sum(axis=1)
    colours = tuple(PALE if label == NOT_CLASSIFIED else GREY for label in groups.labels)
    return _shares(stock, f"stock-{trait}", f"The stock by {trait}", groups.labels, counts, colours)


@view("The stock by system", NO_INVENTORY)
def system_figure(project: Project, assessment: Assessment) -> Figure:
    return _trait_figure(assessment, "system")


@view("The stock by height", NO_INVENTORY)
def height_figure(project: Project, assessment: Assessment) -> Figure:
    return _trait_figure(assessment, "height")


@view("The stock by material", NO_INVENTORY)
def material_figure(project: Project, assessment: Assessment) -> Figure:
    return _trait_figure(assessment, "material")


@view("Map of the damage", "This needs an inventory with longitudes and latitudes.")
def map_figure(project: Project, assessment: Assessment) -> Figure:
    """A place is coloured by its share of extensive damage or worse; no point counts as that."""
    places = needed(assessment.places)
    x, y, counts = places.longitudes, places.latitudes, places.buildings
    classified, assessed = counts[:, :-1].sum(axis=1), counts[:, :-2].sum(axis=1)
    grave = counts[:, 3:-1].sum(axis=1) / np.where(classified > 0, classified, 1)
    shades = np.digitize(grave, [low for low, _, _ in MAP_SHADES]) - 1
    kinds = [
        ((counts[:, -1] > 0) & (classified == 0), NOT_CLASSIFIED, PALE),
        *(
            ((assessed > 0) & (shades == shade), f"Extensive or worse: {label}", colour)
            for shade, (_, label, colour) in enumerate(MAP_SHADES)
        ),
        ((assessed == 0) & (classified > 0), "No performance point", INK),
    ]
    width = max(float(np.ptp(x)), 1e-3)
    across = "Longitude (°)" + (", with neighbours merged" if places.merged else "")
    figure = Figure(
        "map",
        "Map of the damage",
        Axis(across, x.min() - 0.05 * width, x.min() + LEGEND_ROOM * width),
        Axis("Latitude (°)"),
        [Points(x[at], y[at], label, colour, 7) for at, label, colour in kinds if at.any()],
        "upper right",
    )
    return _counted(needed(assessment.stock), figure)
