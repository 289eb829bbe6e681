"""The code verdict: its tables, its figures and its words."""

import numpy as np

from spo2frag_app.engine.fragility.limit_sets import end_of
from spo2frag_app.engine.fragility.limit_states import sets_used
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import DISPLACEMENT, FORCE, PERCENT, PLAIN
from spo2frag_app.engine.verdict.checks import StateCheck
from spo2frag_app.engine.verdict.settings import PROCEDURES
from spo2frag_app.engine.words import listed
from spo2frag_app.views.colours import INK
from spo2frag_app.views.content import Cell, Table, value_table
from spo2frag_app.views.figure import Axis, Figure, Guide, Item, Line, Points, thinned
from spo2frag_app.views.fragility import colour_of, stroke_key
from spo2frag_app.views.view import view

NO_VERDICT = "Choose the shaking under Code verdict."
GLOBAL_CHECK = (
    "This is a global check of the roof's displacement. No member is checked, in shear or in "
    "rotation."
)
COLUMNS = (
    "'Exceeded' is the fragility at the demanded Sa(T*). ζE is the shaking that reaches the state, "
    "over that demanded. PGA is with the site's amplification."
)
OUTCOMES = {True: "met", False: "NOT met", None: "incomplete"}
DRAWN_TO = 3.0  # s, or further where the building needs it


@view("Demand against capacity", NO_VERDICT)
def verdict_table(project: Project, results: Results) -> Table | None:
    verdict, length = needed(results.verdict), DISPLACEMENT.unit(project.units)

    def row(each: StateCheck) -> dict[str, Cell]:
        roof = each.demand.roof
        return {
            "Limit state": each.state.name,
            "Verdict": OUTCOMES[each.met],
            "Return period (years)": round(each.return_period),
            length.label("Demand"): "no point" if roof is None else roof / length.size,
            length.label("Capacity"): each.capacity / length.size,
            "Demand / capacity": each.ratio,
            "Exceeded (%)": each.probability and 100 * each.probability,
            "PGA demanded (g)": each.pga,
            "PGA reaching it (g)": each.reaching_pga,
            "ζE": each.shaking_ratio,
            "Sa(T*) demanded (g)": each.sa,
        }

    rows = [row(each) for each in verdict.checks]
    if not rows:
        return None
    rated = f"Sismabonus class {verdict.sismabonus.risk_class}. " if verdict.sismabonus else ""
    return Table(
        f"Demand against capacity, by {PROCEDURES[verdict.building.procedure][0]}",
        tuple(rows[0]),
        tuple(tuple(each.values()) for each in rows),
        tuple(colour_of(each.curve) for each in verdict.checks),
        remark=f"{rated}{GLOBAL_CHECK} {COLUMNS}",
    )


@view("Sismabonus class", "This needs the limit states of NTC 2018, and a verdict.")
def sismabonus_table(project: Project, results: Results) -> Table:
    rating = needed(needed(results.verdict).sismabonus)
    return value_table(
        "Sismabonus class, an estimate that cannot be filed without member checks",
        ("Risk class", rating.risk_class, PLAIN),
        ("PAM, the mean annual loss", rating.pam, PERCENT),
        ("Class by PAM", rating.pam_class, PLAIN),
        ("IS-V, the safety index at SLV", rating.safety_index, PERCENT),
        ("Class by IS-V", rating.safety_class, PLAIN),
    )


@view("Capacity and demand", NO_VERDICT)
def verdict_figure(project: Project, results: Results) -> Figure:
    verdict, fit = needed(results.verdict), needed(results.fit)
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)
    curve = fit.curve.truncated(end_of(fit))
    analysed = curve.truncated(needed(results.curve).roof[-1])
    items: list[Item] = [
        Line(*thinned(analysed.roof / length.size, analysed.shear / force.size), "Pushover", INK),
        stroke_key("Demand", "dashed"),
    ]
    if analysed is not curve:
        added = curve.roof >= analysed.roof[-1]
        place = curve.roof[added] / length.size, curve.shear[added] / force.size
        items.append(Line(*place, "Added end (assumed)", INK, "dotted", 1.5))
    top = 1.1 * curve.peak_shear / force.size
    for each in verdict.checks:
        colour, label = colour_of(each.curve), f"{each.state.name}: {OUTCOMES[each.met]}"
        roof, shear = each.capacity / length.size, curve.shear_at(each.capacity) / force.size
        items.append(Points(np.array([roof]), np.array([shear]), label, colour, size=10))
        if each.demand.roof:
            asked = np.full(2, each.demand.roof / length.size)
            items.append(Line(asked, np.array([0, top]), "", colour, "dashed", 1.5))
    across, up = Axis(length.label("Roof displacement"), 0), Axis(force.label("Base shear"), 0, top)
    return Figure("verdict", "Capacity and demand, as points and lines", across, up, items)


@view("Spectra of the verdict", NO_VERDICT)
def spectra_figure(project: Project, results: Results) -> Figure:
    verdict, period = needed(results.verdict), needed(results.oscillator).period
    shaking = verdict.shaking
    last = min(max(DRAWN_TO, 2 * period), shaking.periods[-1])
    periods = np.linspace(shaking.periods[0], last, 400)
    items: list[Item] = [
        Line(
            periods,
            shaking.at(each.return_period).sa(periods),
            f"{each.state.name}, {each.return_period:.0f} years",
            colour_of(each.curve),
        )
        for each in verdict.checks
    ]
    return Figure(
        "verdict-spectra",
        "Spectra of the verdict",
        Axis("Period (s)", 0),
        Axis("Sa, 5% (g)", 0),
        [*items, Guide(period, "T*", in_legend=True)],
        "upper right",
    )


def verdict_in_words(results: Results) -> str:
    """One paragraph for a client, or no text where there is no verdict."""
    if (verdict := results.verdict) is None:
        return ""
    codes = [known.title for known in sets_used(tuple(each.state for each in verdict.checks))]
    states = f"The limit states of {listed(codes)}" if codes else "The limit states"
    sentences = [f"{states} were checked under {verdict.shaking.description}."]
    for met, verb in ((False, "does not meet"), (True, "meets")):
        if names := [each.state.name for each in verdict.checks if each.met == met]:
            sentences.append(f"The building {verb} {listed(names)}.")
    if verdict.withheld:
        sentences.append(f"It could not be checked at {listed(verdict.withheld)}.")
    if worst := verdict.governing:
        sentences.append(
            f"{worst.state.name} governs: {worst.shaking_ratio:.0%} of the shaking that is "
            "demanded would reach it."
        )
    if verdict.sismabonus:
        sentences.append(f"Its Sismabonus class is estimated as {verdict.sismabonus.risk_class}.")
    return " ".join([*sentences, GLOBAL_CHECK])


def words(project: Project, results: Results) -> list[str]:
    verdict, settings = results.verdict, project.verdict
    if verdict is None:
        return []
    title, standing = PROCEDURES[verdict.building.procedure]
    details = {
        "asce41": f" The site is of class {settings.site_class}.",
        "atc40": f" The behaviour is of type {settings.behaviour}.",
    }
    paragraphs = [
        verdict_in_words(results),
        f"The demand is by {title}, from spectra at 5% damping. "
        f"{standing}{details.get(verdict.building.procedure, '')}",
    ]
    if verdict.sismabonus:
        paragraphs.append(
            "The class follows the conventional method of DM 58/2017, as replaced by DM 65/2017, "
            f"which we saw in one transcription. The nominal life is {settings.nominal_life:g} "
            f"years, in use class {settings.use_class}. Where the shaking is not given, the return "
            f"period goes as PGA to the power {verdict.shaking.slope:.3g}."
        )
    return paragraphs
