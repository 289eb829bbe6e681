"""The report's account of the Typologies tab."""

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.damage import elastic_damping
from spo2frag_app.engine.typology.stock import Stock
from spo2frag_app.views import stock, stock_figures, typology
from spo2frag_app.views.content import Section, present
from spo2frag_app.views.references import typology_references
from spo2frag_app.views.view import offered_by

CURVE_END = (
    "Our assumption for this method: a HAZUS capacity curve ends at the larger of its ultimate "
    "displacement and the median Sd of complete damage."
)
CONVERSION = (
    "The building's Sa(T*) is turned into the elastic Sd = Sa g (T*/2π)². The class's Sd is an "
    "inelastic peak. The two are taken as equal (equal displacement), which flatters the class "
    "at short periods."
)


def _method(project: Project, assessment: Assessment) -> str:
    settings = project.typology
    damage = assessment.damage
    if assessment.spectrum is None:
        return f"{damage.building.name} is assessed on {damage.basis}. No demand is used."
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
    if damage.capacity is None:
        return (
            f"{damage.building.name} is assessed on {damage.basis}. For any class with a capacity "
            f"curve, the demand is {assessment.spectrum.description}, and the method is "
            f"{names[settings.method]}."
        )
    outcome = "No performance point was" if damage.point.sd is None else "The performance point was"
    words = (
        f"The demand is {assessment.spectrum.description}. {outcome} found by "
        f"{names[settings.method]}, on {damage.capacity_used}."
    )
    if damage.on_hazus_curve and not damage.capacity.endless:
        words += f" {CURVE_END}"
    return words


def _inventory_words(project: Project, found: Stock) -> str:
    settings, inventory = project.typology, found.inventory
    words = [f"Source: {inventory.source} ({stock.left_out(found)})."]
    if not all(inventory.classes):
        low, moderate, high = settings.rules.year_bands
        words.append(
            f"For rows that name no class or design level, low code starts in {low:g}, moderate "
            f"in {moderate:g} and high in {high:g}."
        )
    words.append("The tables name what each class is assessed on.")
    words.append("The share of complete damage that is collapse is HAZUS's.")
    if any(share.value for share in found.shares):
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
            typology_references(*both),
        )
    ]
    if assessment.stock:
        sections.append(_inventory_section(project, assessment, assessment.stock))
    return sections


def _inventory_section(project: Project, assessment: Assessment, found: Stock) -> Section:
    tables = [
        stock.totals_table,
        stock.class_table,
        stock.points_table,
        stock.cost_table,
        stock.trait_table,
        stock.group_table,
        stock.unclassified_table,
    ]
    if not all(found.inventory.classes) or project.typology.rules.mapping:
        tables.append(stock.mapping_table)
    if found.inventory.taxonomies:
        tables.append(stock.rules_table)
    return Section(
        "Inventory",
        (_inventory_words(project, found),),
        present(*(build(project, assessment) for build in tables)),
        present(*(build(project, assessment) for build in offered_by(stock_figures))),
        assessment.notices_of("inventory"),
    )
