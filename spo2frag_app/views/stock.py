"""Figures and tables of an inventory, and the report's account of the Typologies tab."""

import numpy as np

from spo2frag_app.engine.performance.points import NO_POINT
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.damage import elastic_damping
from spo2frag_app.engine.typology.library import HAZUS_SOURCE
from spo2frag_app.engine.typology.settings import Inventory
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.views import typology
from spo2frag_app.views.colours import INK
from spo2frag_app.views.content import Cell, Section, Table, present
from spo2frag_app.views.figure import Axis, Bars, Figure
from spo2frag_app.views.typology import STATE_COLOURS, STATE_NAMES
from spo2frag_app.views.view import view

NO_INVENTORY = "Open an inventory to see this."
CLASSES_DRAWN = 14
LEGEND_ROOM = 1.7  # times the tallest bar, so that the legend hides none
REPORTED_ROWS = 200
CURVE_END = (
    "Our assumption for this method: a HAZUS capacity curve ends at the larger of its ultimate "
    "displacement and the median Sd of complete damage."
)
CONVERSION = (
    "The building's Sa(T*) is turned into the elastic Sd = Sa g (T*/2π)². The class's Sd is an "
    "inelastic peak. The two are taken as equal (equal displacement), which flatters the class "
    "at short periods."
)


@view("Expected buildings", NO_INVENTORY)
def totals_table(project: Project, assessment: Assessment) -> Table:
    stock = needed(assessment.stock)
    counts = [*stock.buildings.tolist(), stock.unclassified_count]
    names, total = (*STATE_NAMES, NO_POINT, "Not classified"), sum(counts)
    rows: list[tuple[Cell, ...]] = [
        (name, count, 100 * count / total if total else None)
        for name, count in (
            *zip(names, counts, strict=True),
            ("All buildings", total),
            ("Of which collapses", stock.collapses),
        )
    ]
    return Table(
        "Expected buildings in each state",
        ("State", "Buildings", "Share (%)"),
        tuple(rows),
        STATE_COLOURS,
    )


@view("Structural repair cost", "This needs an inventory with occupancy and value.")
def cost_table(project: Project, assessment: Assessment) -> Table | None:
    shares = [share for share in assessment.stock.shares if share.value] if assessment.stock else []
    if not shares:
        return None
    costs = [(share.damage.building.name, share.value, share.repair_cost) for share in shares]
    costs.append(
        ("Total", sum(share.value for share in shares), sum(share.repair_cost for share in shares))
    )
    rows = tuple((name, value, cost, 100 * cost / value) for name, value, cost in costs)
    return Table(
        "Structural repair cost",
        ("Class", "Value (your currency)", "Repair cost (your currency)", "Share of value (%)"),
        rows,
    )


@view("Damage by class", NO_INVENTORY)
def class_table(project: Project, assessment: Assessment) -> Table:
    stock = needed(assessment.stock)
    unit, total = DISPLACEMENT.unit(project.units), float(stock.buildings.sum())
    rows: list[tuple[Cell, ...]] = [
        (
            s.damage.building.name,
            s.count,
            100 * s.count / (total or 1),
            None if s.damage.point.sd is None else s.damage.point.sd / unit.size,
            *s.buildings.tolist(),
            s.collapses,
            s.damage.capacity_used,
        )
        for s in stock.shares
    ]
    rows.append(
        ("All classified", total, 100.0, None, *stock.buildings.tolist(), stock.collapses, None)
    )
    return Table(
        "Damage by class",
        (
            "Class",
            "Buildings",
            "Share (%)",
            unit.label("Sd"),
            *STATE_NAMES,
            "No point",
            "Collapses",
            "Capacity curve",
        ),
        tuple(rows),
    )


@view("Rows not classified", "There are no unclassified rows.")
def unclassified_table(project: Project, assessment: Assessment) -> Table | None:
    if not assessment.stock or not assessment.stock.unclassified:
        return None
    rows = tuple(
        (row.place, row.id, row.count, row.reason) for row in assessment.stock.unclassified
    )
    return Table(
        "Rows not classified",
        ("Row", "Id", "Buildings", "Reason"),
        rows,
        bulk=len(rows) > REPORTED_ROWS,
    )


@view("The stock and its damage", NO_INVENTORY)
def stock_figure(project: Project, assessment: Assessment) -> Figure | None:
    if not assessment.stock or not assessment.stock.shares:
        return None
    shares = sorted(assessment.stock.shares, key=lambda share: -share.count)
    names = [s.damage.building.name for s in shares]
    counts = np.array([share.buildings for share in shares])
    if len(shares) > CLASSES_DRAWN:
        names = [*names[: CLASSES_DRAWN - 1], "Others"]
        counts = np.vstack([counts[: CLASSES_DRAWN - 1], counts[CLASSES_DRAWN - 1 :].sum(axis=0)])
    places, bases = np.arange(len(names), dtype=float), np.cumsum(counts, axis=1) - counts
    bars = tuple(
        Bars(places, counts[:, state], name, colour, base=bases[:, state])
        for state, (name, colour) in enumerate(
            zip((*STATE_NAMES, "No performance point"), (*STATE_COLOURS, INK), strict=True)
        )
    )
    return Figure(
        "stock",
        "The stock and its damage",
        Axis("", ticks=tuple(names)),
        Axis("Buildings", 0, LEGEND_ROOM * float(counts.sum(axis=1).max()) or 1.0),
        bars,
        "upper right",
    )


def _method(project: Project, assessment: Assessment) -> str:
    settings = project.typology
    if assessment.spectrum is None:
        return "The spectral displacement was typed."
    names = {
        "atc40": f"the ATC-40 capacity spectrum, behaviour type {settings.behaviour}",
        "n2": "the N2 method of EC8, with the curve idealised up to the target or its peak",
    }
    if settings.method == "hazus":
        damping = elastic_damping(assessment.damage.building, settings)
        names["hazus"] = (
            f"the HAZUS capacity spectrum, for M {settings.spectrum.magnitude:g} and "
            f"{100 * damping:g}% elastic damping"
        )
    damage = assessment.damage
    outcome = "No performance point was" if damage.point.sd is None else "The performance point was"
    words = (
        f"The demand is {assessment.spectrum.description}. {outcome} found by "
        f"{names[settings.method]}, on {damage.capacity_used}."
    )
    if settings.capacity == "class" and not damage.capacity.endless:
        words += f" {CURVE_END}"
    return words


def _inventory_words(project: Project, stock: Stock, inventory: Inventory) -> str:
    settings = project.typology
    words = [f"Source: {inventory.source}."]
    if not all(inventory.classes):
        low, moderate, high = settings.rules.year_bands
        words.append(
            f"For rows that name no class, low code starts in {low:g}, moderate in {moderate:g} "
            f"and high in {high:g}."
        )
    if settings.method == "typed":
        words.append("Every class is assessed at the typed Sd.")
    else:
        words.append("Each class is assessed on the capacity curve that the table names.")
    words.append("The share of complete damage that is collapse is HAZUS's.")
    if any(share.value for share in stock.shares):
        words.append("So are the structural repair ratios.")
    return " ".join(words)


def typology_sections(project: Project, assessment: Assessment) -> list[Section]:
    building, both = assessment.damage.building, (project, assessment)
    figures = (
        typology.class_figure,
        typology.pga_figure,
        typology.demand_figure,
        typology.state_figure,
        typology.damage_figure,
        typology.building_figure,
    )
    paragraphs = [
        f"{building.name}: {building.description}. Source: {building.source}.",
        _method(*both),
    ]
    if assessment.building:
        paragraphs.append(CONVERSION)
    sections = [
        Section(
            "Building class",
            tuple(paragraphs),
            present(
                *(
                    build(*both)
                    for build in (typology.damage_table, typology.point_table, typology.class_table)
                )
            ),
            present(*(build(*both) for build in figures)),
            assessment.notices_of("class"),
            (
                "Cherifi, Farsi & Kaci. Fragility Curves: Seismic Damage of Reinforced Concrete "
                "Frame Buildings.",
                f"{HAZUS_SOURCE}.",
            ),
        )
    ]
    if assessment.stock and project.typology.inventory:
        words = _inventory_words(project, assessment.stock, project.typology.inventory)
        tables = present(
            *(build(*both) for build in (totals_table, class_table, cost_table, unclassified_table))
        )
        sections.append(
            Section(
                "Inventory",
                (words,),
                tables,
                present(stock_figure(*both)),
                assessment.notices_of("inventory"),
            )
        )
    return sections
