"""Figures and the table of a project's cases, side by side."""

from spo2frag_app.engine.case_comparison import Ranking, Standing, ranking, same_site, standing
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.units import DISPLACEMENT, FORCE
from spo2frag_app.views.colours import palette_colour
from spo2frag_app.views.content import Cell, Table
from spo2frag_app.views.figure import Axis, Figure, Line, Stroke, thinned
from spo2frag_app.views.fragility import PROBABILITY_AXIS, intensity_grid
from spo2frag_app.views.verdict import OUTCOMES
from spo2frag_app.views.view import view

ONE_CASE = "Add a case, under Cases, to compare it with this one."
STROKES: tuple[Stroke, ...] = ("solid", "dashed", "dotted")
CURVE_POINTS = 300
REACH = 3.0  # of the intensity axis, times the largest median


def _line_style(results: Results, each: CaseResults) -> tuple[str, Stroke]:
    """A case has its own colour, and its group's stroke."""
    groups = list(dict.fromkeys(other.case.group for other in results.cases))
    stroke = STROKES[groups.index(each.case.group) % len(STROKES)]
    return palette_colour(results.cases.index(each)), stroke


@view("Pushovers of the cases", ONE_CASE)
def pushovers_figure(project: Project, results: Results) -> Figure | None:
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)
    lines = []
    for each in results.cases:
        if curve := each.results.curve:
            points = thinned(curve.roof / length.size, curve.shear / force.size, CURVE_POINTS)
            lines.append(Line(*points, each.case.name, *_line_style(results, each)))
    if not lines:
        return None
    across, up = Axis(length.label("Roof displacement"), 0), Axis(force.label("Base shear"), 0)
    return Figure("case-pushovers", "Pushovers of the cases, as analysed", across, up, lines)


@view("Fragility of the cases", ONE_CASE)
def fragilities_figure(project: Project, results: Results) -> Figure:
    states = needed(ranking(results.cases)).states
    chosen = project.fragility.compared_state
    state = chosen if chosen in states else states[-1]
    compared = [each for each in results.cases if each.common]
    curves = [next(c for c in needed(each.common).curves if c.name == state) for each in compared]
    top = project.fragility.plot_limit or REACH * max(curve.median for curve in curves)
    sa = intensity_grid(top, [curve.median for curve in curves])
    lines = [
        Line(sa, curve.probability(sa), each.case.name, *_line_style(results, each))
        for each, curve in zip(compared, curves, strict=True)
    ]
    across = Axis(f"{needed(compared[0].common).measure.label} (g)", 0, top)
    return Figure(
        "case-fragility", f"Fragility of the cases: {state}", across, PROBABILITY_AXIS, lines
    )


@view("The cases compared", ONE_CASE)
def case_table(project: Project, results: Results) -> Table:
    ranked = needed(ranking(results.cases))
    compared = [each for each in results.cases if each.common]
    rows = [_row(each, ranked) for each in compared]
    headers = [name for name in rows[0] if any(row[name] not in (None, "") for row in rows)]
    return Table(
        f"The cases compared, in {needed(compared[0].common).measure.label}",
        tuple(headers),
        tuple(tuple(row[name] for name in headers) for row in rows),
        tuple(_line_style(results, each)[0] for each in compared),
        remark=f"In each group, the case with {ranked.criterion} governs.",
    )


def _row(each: CaseResults, ranked: Ranking) -> dict[str, Cell]:
    gravest, oscillator = ranked.states[-1], each.results.oscillator
    own, governing = standing(each, gravest), ranked.governing[each.case.group]
    verdict = each.results.verdict
    medians = {curve.name: curve.median for curve in needed(each.common).curves}
    first = next(iter(ranked.governing.values()))
    gains = _gains(governing, first)
    if governing.of is not each or governing is first:
        gains = dict.fromkeys(gains)
    return {
        "Case": each.case.name,
        "Group": each.case.group,
        "Governs": "yes" if governing.of is each else "",
        "T* (s)": oscillator.period if oscillator else None,
        **{f"{state}: median (g)": medians[state] for state in ranked.states},
        f"{gravest}: annual rate (1/year)": own.annual_rate,
        "Annual loss (%)": None if own.annual_loss is None else 100 * own.annual_loss,
        "Verdict": OUTCOMES[verdict.met] if verdict else None,
        "Least ζE": own.shaking_ratio,
        "Sismabonus": verdict.sismabonus.risk_class if verdict and verdict.sismabonus else None,
        **gains,
    }


def _gains(own: Standing, first: Standing) -> dict[str, float | None]:
    """Of one group's governing case, over that of the first group."""
    pairs = {
        "Median": (own.median, first.median),
        "ζE": (own.shaking_ratio, first.shaking_ratio),
        "Rate": (own.annual_rate, first.annual_rate),
        "Loss": (own.annual_loss, first.annual_loss),
    }
    if not same_site(own.of, first.of):
        pairs |= dict.fromkeys(("ζE", "Rate", "Loss"), (None, None))
    return {
        f"{name} against {first.of.case.name} (%)": 100 * (new / old - 1) if new and old else None
        for name, (new, old) in pairs.items()
    }


def words(project: Project, results: Results) -> list[str]:
    names = ", ".join(each.case.name for each in results.cases)
    sentences = [f"There are {len(results.cases)} cases: {names}."]
    if (ranked := ranking(results.cases)) is None:
        return sentences
    first = next(iter(ranked.governing.values()))
    for group, own in ranked.governing.items():
        where = f"In '{group}'" if group else "Of the cases with no group"
        if len(ranked.governing) == 1:
            where = "Of these"
        sentences.append(f"{where}, '{own.of.case.name}' governs.")
        if own is not first:
            sentences.append(
                f"Its median at '{ranked.states[-1]}' is {own.median / first.median:.2f} times "
                f"that of '{first.of.case.name}'."
            )
    return [" ".join(sentences)]
