"""The tables of an inventory."""

from spo2frag_app.engine.performance.points import NO_POINT
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.breakdown import NOT_CLASSIFIED, TRAITS, Breakdown, by_trait
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.engine.units import DISPLACEMENT, FORCE, Unit
from spo2frag_app.views.content import Cell, Table
from spo2frag_app.views.typology import STATE_COLOURS, STATE_NAMES
from spo2frag_app.views.view import view

NO_INVENTORY = "Open an inventory to see this."
REPORTED_ROWS = 200
OUTCOME_NAMES = (*STATE_NAMES, "No point", NOT_CLASSIFIED)


def left_out(stock: Stock) -> str:
    """What stands beside every total."""
    words = f"{stock.unclassified_count:,.0f} of {stock.total:,.0f} not classified"
    return f"illustrative; {words}" if stock.inventory.illustrative else words


def _shown(value: float | None, unit: Unit) -> float | None:
    return None if value is None else value / unit.size


@view("Expected buildings", NO_INVENTORY)
def totals_table(project: Project, assessment: Assessment) -> Table:
    stock = needed(assessment.stock)
    counts = [*stock.buildings.tolist(), stock.unclassified_count]
    names, total = (*STATE_NAMES, NO_POINT, NOT_CLASSIFIED), sum(counts)
    rows: list[tuple[Cell, ...]] = [
        (name, count, 100 * count / total if total else None)
        for name, count in (
            *zip(names, counts, strict=True),
            ("All buildings", total),
            ("Of which collapses", stock.collapses),
        )
    ]
    return Table(
        "Expected buildings in each state"
        + (", illustrative" if stock.inventory.illustrative else ""),
        ("State", "Buildings", "Share (%)"),
        tuple(rows),
        STATE_COLOURS,
    )


@view("Structural repair cost", "This needs an inventory with occupancy and value.")
def cost_table(project: Project, assessment: Assessment) -> Table | None:
    stock = needed(assessment.stock)
    shares = [share for share in stock.shares if share.value]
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
        (*rows, (f"{NOT_CLASSIFIED}: {stock.unclassified_count:,.0f} buildings", None, None, None)),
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
            _shown(s.damage.point.sd, unit),
            *s.buildings.tolist(),
            s.collapses,
            s.damage.basis,
        )
        for s in stock.shares
    ]
    left = f"{NOT_CLASSIFIED}: {stock.unclassified_count:,.0f} more"
    rows.append(
        ("All classified", total, 100.0, None, *stock.buildings.tolist(), stock.collapses, left)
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
            "Assessed on",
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


@view("Performance points by class", NO_INVENTORY)
def points_table(project: Project, assessment: Assessment) -> Table:
    """The paper's Table III."""
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)
    rows = tuple(
        (
            damage.building.name,
            _shown(damage.base_shear, force),
            _shown(damage.roof, length),
            damage.point.sa,
            "No point" if damage.point.sd is None else _shown(damage.point.sd, length),
            damage.basis,
        )
        for damage in (share.damage for share in needed(assessment.stock).shares)
    )
    headers = (force.label("Base shear"), length.label("Roof displacement"), "Sa (g)")
    return Table(
        "Performance points by class", ("Class", *headers, length.label("Sd"), "Assessed on"), rows
    )


@view("Damage by a column", "Choose a column under Groups and map.")
def group_table(project: Project, assessment: Assessment) -> Table:
    groups = needed(assessment.groups)
    return _breakdown_table(needed(assessment.stock), groups.by, [groups])


@view("The stock by system, height and material", NO_INVENTORY)
def trait_table(project: Project, assessment: Assessment) -> Table:
    stock = needed(assessment.stock)
    traits = [by_trait(stock, trait) for trait in TRAITS]
    return _breakdown_table(stock, "system, height and material", traits)


def _breakdown_table(stock: Stock, by: str, breakdowns: list[Breakdown]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for each in breakdowns:
        for label, counts in zip(each.labels, each.buildings.tolist(), strict=True):
            name = f"By {each.by}: {label}" if len(breakdowns) > 1 else label
            rows.append((name, sum(counts), *counts))
    rows.append(("All buildings", stock.total, *stock.buildings.tolist(), stock.unclassified_count))
    return Table(f"Damage by {by}", ("Group", "Buildings", *OUTCOME_NAMES), tuple(rows))


@view("Mapping to classes", NO_INVENTORY)
def mapping_table(project: Project, assessment: Assessment) -> Table:
    rows = tuple(
        (each.text, each.name or None, each.count, "yours" if each.by_user else "ours")
        for each in needed(assessment.stock).sorting.mapped
    )
    return Table(
        "Mapping to classes",
        ("Text", "Class", "Buildings", "Rules"),
        rows,
        bulk=len(rows) > REPORTED_ROWS,
        remark=left_out(needed(assessment.stock)).capitalize() + ".",
    )


@view("Our rules for taxonomy strings")
def rules_table(project: Project, assessment: Assessment) -> Table:
    return Table(
        "Our rules for taxonomy strings",
        ("Attributes", "Gives", "Meaning"),
        tuple(tuple(row.values()) for row in published_rows("our_taxonomy_rules")),
        remark="These are our own judgement, and no standard. The first that fits is used.",
    )
