"""Page one of the report, in a client's words. Every sentence follows from what was computed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from spo2frag_app.engine.case_comparison import Ranking, ranking
from spo2frag_app.engine.fragility.bootstrap import median_range
from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.imstar.study import Study
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.notices import Notice, note, unsafe
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.library import DAMAGE_STATES
from spo2frag_app.engine.units import LENGTH, number_text
from spo2frag_app.engine.words import listed
from spo2frag_app.views import cases as case_views
from spo2frag_app.views import fragility as fragility_views
from spo2frag_app.views import stock_figures, study, typology
from spo2frag_app.views.content import present
from spo2frag_app.views.report import Front
from spo2frag_app.views.verdict import GLOBAL_CHECK, verdict_in_words

LEAST_CHANCE = 1e-4  # a smaller one says more of the lognormal's tail than of the building


def chance_text(probability: float) -> str:
    if probability < LEAST_CHANCE:
        return f"less than {100 * LEAST_CHANCE:g}%"
    if probability > 0.99:
        return "more than 99%"
    return f"{number_text(100 * probability, 2)}%"


def workflow_front(project: Project, cases: Sequence[CaseResults]) -> Front:
    """Of the reported cases, at least one of which is finished."""
    finished = [each for each in cases if each.results.fragility]
    first = finished[0]
    if len(cases) > 1 and (ranked := ranking(tuple(cases))):
        result = _compared(ranked, finished)
        figure = case_views.fragilities_figure(project, Results(cases=tuple(cases)))
    else:
        result = [_alone(each, named=len(cases) > 1) for each in finished]
        figure = needed(fragility_views.fragility_figure(first.project, first.results))
        if len(cases) > 1:
            figure = replace(figure, title=f"{first.case.name}: {figure.title}")
    caveats = [GLOBAL_CHECK] if any(each.results.verdict for each in finished) else []
    if not any(each.results.risk for each in finished):
        caveats.append("The chance of reaching each state at the site was not computed.")
    if caveats:
        result.append(" ".join(caveats))
    return Front(_assessed(project, cases, finished), tuple(result), _warnings(cases), figure)


def _assessed(
    project: Project, cases: Sequence[CaseResults], finished: Sequence[CaseResults]
) -> tuple[str, ...]:
    methods = dict.fromkeys(METHODS[each.project.method].phrase for each in finished)
    words = (
        f"This report estimates how strong earthquake shaking must be to bring "
        f"{_building(finished)} to each limit state, or level of damage. The estimate is by "
        f"{listed(list(methods))}."
    )
    if len(cases) == 1:
        words += f" It rests on the analysis in {cases[0].project.source}."
        if project.cases:
            words += f" The case is '{cases[0].case.name}'."
        return (words,)
    groups = []
    for group in dict.fromkeys(each.case.group for each in cases):
        names = listed([f"'{each.case.name}'" for each in cases if each.case.group == group])
        groups.append(f"{names} ({group})" if group else names)
    return (f"{words} There are {len(cases)} cases: {'; '.join(groups)}.",)


def _building(cases: Sequence[CaseResults]) -> str:
    oscillators = present(*(each.results.oscillator for each in cases))
    storeys = {tuple(each.properties.heights) for each in oscillators}
    if len(storeys) != 1:
        return "the building"
    heights = storeys.pop()
    height = LENGTH.unit(cases[0].project.units).text(sum(heights), 3)
    return f"a {len(heights)}-storey building, {height} high,"


def _alone(case: CaseResults, named: bool) -> str:
    """Its mildest and its gravest state."""
    fragility = needed(case.results.fragility)
    states = dict.fromkeys((fragility.by_severity[0].name, fragility.by_severity[-1].name))
    sentences = [f"In '{case.case.name}':"] if named else []
    sentences += [
        _verdict(case),
        _measure(fragility),
        *(_state(case, fragility, state) for state in states),
    ]
    if not any(curve.threshold.is_collapse for curve in fragility.curves):
        sentences.append("Collapse itself was not assessed.")
    return " ".join(filter(None, sentences))


def _verdict(case: CaseResults) -> str:
    """Less its caveat, which stands once for all the cases."""
    return verdict_in_words(case.results).replace(GLOBAL_CHECK, "").strip()


def _measure(fragility: Fragility) -> str:
    measure, kind = fragility.measure, "the acceleration that it gives an elastic structure"
    if not measure.named:
        return "Shaking is in the measure of those analyses, which is not named."
    if not measure.period:
        kind = "the ground's peak acceleration"
    return f"Shaking is measured by {measure.label}: {kind}, as a share of gravity (g)."


def _state(case: CaseResults, fragility: Fragility, state: str) -> str:
    curve = next(curve for curve in fragility.curves if curve.name == state)
    low, high = (number_text(end, 2) for end in median_range(curve, fragility.sample_size))
    words = (
        f"There is an even chance of reaching '{state}' at {number_text(curve.median, 2)} g "
        f"(90% range: {low} to {high} g)"
    )
    if risk := case.results.risk:
        chance = next(s.life_probability for s in risk.states if s.curve.name == state)
        words += (
            f", and at this site the chance of reaching it in {case.project.risk.life:g} years is "
            f"{chance_text(chance)}"
        )
    if not curve.capped:
        return f"{words}."
    if fragility.curves[-1].threshold.is_collapse:
        return f"{words}. Collapse comes before that state, so these are its values."
    return f"{words}. The pushover ends before that state, so these are the values at its end."


def _compared(ranked: Ranking, cases: Sequence[CaseResults]) -> list[str]:
    state, (first, *_) = ranked.states[-1], ranked.governing.values()
    paragraphs = [f"{_measure(needed(first.of.common))} The case with {ranked.criterion} governs."]
    for group, own in ranked.governing.items():
        sentences = [
            f"{group}:" if group else "",
            f"'{own.of.case.name}' is the governing case.",
            _verdict(own.of),
            _state(own.of, needed(own.of.common), state),
        ]
        if own is not first:
            sentences.append(
                f"That shaking is {own.median / first.median:.2f} times that of "
                f"'{first.of.case.name}'."
            )
        paragraphs.append(" ".join(filter(None, sentences)))
    governing = [own.of for own in ranked.governing.values()]
    others = [c for c in cases if c not in governing and c.results.verdict]
    if failing := [f"'{c.case.name}'" for c in others if needed(c.results.verdict).met is False]:
        paragraphs.append(f"Of the other cases, the demand is not met in {listed(failing)}.")
    return paragraphs


def _warnings(cases: Sequence[CaseResults]) -> tuple[str, ...]:
    """Each once. Those that differ only in their numbers stand as one, to keep to a page."""
    kinds: dict[str, dict[str, list[str]]] = {}
    for each in cases:
        texts = list(_unsafe(each.results.notices))
        if each.results.problem:
            texts.append(
                f"It has no result, and may be the one that governs. {each.results.problem}"
            )
        for text in texts:
            kind = kinds.setdefault(re.sub(r"[-+]?\d[\d.]*", "", text), {})
            kind.setdefault(text, []).append(f"'{each.case.name}'")
    notices = []
    for kind in kinds.values():
        (text, names), *others = kind.items()
        if len(names) < len(cases):
            text = f"In {listed(names)}: {text}"
        if others:
            alike = listed([name for _, names in others for name in names])
            text += f" The same holds, with other numbers, for {alike}."
        notices.append(text)
    return tuple(notices)


def comparison_notices(cases: Sequence[CaseResults]) -> Iterator[Notice]:
    """What the table of the cases does not show."""
    doubtful = [c for c in cases if c.results.problem or _unsafe(c.results.notices)]
    if doubtful:
        names = listed([f"'{each.case.name}'" for each in doubtful])
        yield unsafe(f"The comparison may be materially wrong: see page one, on {names}.")
    curves = [(each.case, curve) for each in cases if each.common for curve in each.common.curves]
    if capped := list(dict.fromkeys(f"'{case.name}'" for case, curve in curves if curve.capped)):
        yield note(
            f"In {listed(capped)}, some states lie past collapse or the pushover's end, and take "
            "the values there. Each case's results mark them."
        )


def _unsafe(notices: Sequence[Notice]) -> tuple[str, ...]:
    return tuple(notice.text for notice in notices if notice.level == "unsafe")


def study_front(project: Project, found: Study) -> Front:
    assessed = (
        f"{found.description}. The study asks how closely the structure's response follows a "
        "measure of the shaking, and how closely it follows that measure's modified form, IM*."
    )
    result = tuple(
        f"The correlation of {found.names[found.shown]} with {measure.name} is "
        f"{measure.correlation_before[found.shown]:.2f}, and with its modified form "
        f"{measure.correlation_after[found.shown]:.2f}. A perfect one is 1."
        for measure in found.measures
    )
    figure = study.fragility_figure(project, found)
    return Front((assessed,), result, _unsafe(found.notices), figure)


def typology_front(project: Project, found: Assessment) -> Front:
    damage = found.damage
    assessed = [
        f"The damage to buildings of the class {damage.building.name}: "
        f"{damage.building.description}."
    ]
    result = ["No damage could be estimated for that class."]
    if damage.exceedance is not None:
        chances = [
            f"{chance_text(chance)} for {state}"
            for state, chance in zip(DAMAGE_STATES, damage.exceedance, strict=True)
        ]
        result = [f"In that class, the chance of at least each damage is {listed(chances)}."]
    figure = typology.class_figure(project, found)
    if found.stock:
        counts = found.stock.buildings
        assessed.append(f"The damage to the buildings listed in {found.stock.inventory.source}.")
        words = (
            f"Of its {found.stock.total:.0f} buildings, {counts[-3:-1].sum():.0f} are expected to "
            "have extensive or complete damage."
        )
        if counts[-1]:
            words += (
                f" For another {counts[-1]:.0f}, no performance point was found: they may fail."
            )
        if found.stock.unclassified_count:
            words += f" {found.stock.unclassified_count:.0f} could not be classified."
        result.append(words)
        figure = stock_figures.total_figure(project, found)
    return Front(tuple(assessed), tuple(result), _unsafe(found.notices), figure)
