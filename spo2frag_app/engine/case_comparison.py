"""Cases side by side: in one measure, with each group's governing case and what it gains."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import geometric_mean

from spo2frag_app.engine.cases import MAX_CASES, SHARED
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.measures import fragility_in
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.values import value_at
from spo2frag_app.engine.words import first_few


@dataclass(frozen=True)
class Standing:
    """A case at the gravest state that all the cases have."""

    of: CaseResults
    median: float  # in the common measure, in g
    annual_rate: float | None
    annual_loss: float | None

    @property
    def shaking_ratio(self) -> float | None:
        """Returns the least share of the code's shaking that reaches any of its states."""
        verdict = self.of.results.verdict
        return verdict.governing.shaking_ratio if verdict and verdict.governing else None


@dataclass(frozen=True)
class Ranking:
    states: tuple[str, ...]  # those that every case has, mildest first
    criterion: str  # what makes a case govern
    governing: dict[str, Standing]  # by group


def in_common_measure(cases: tuple[CaseResults, ...]) -> tuple[CaseResults, ...]:
    """Returns the cases with their fragility in one measure, where there is one for all.

    Ours: where each is at its own T*, the common period is their geometric mean, to two digits.
    """
    measures = list(
        dict.fromkeys(c.results.fragility.measure for c in cases if c.results.fragility)
    )
    if len(measures) > 1 and all(measure.own for measure in measures):
        period = float(f"{geometric_mean(measure.period for measure in measures):.2g}")
        measures.insert(0, IntensityMeasure(period, measures[0].span))
    for measure in measures:
        try:
            return tuple(
                replace(c, common=_converted(c.project, c.results, measure)) for c in cases
            )
        except InputError:
            continue
    return cases


@lru_cache(maxsize=2 * MAX_CASES)
def _converted(project: Project, results: Results, measure: IntensityMeasure) -> Fragility | None:
    if results.fragility is None or results.fragility.measure == measure:
        return results.fragility
    return fragility_in(project, results, measure)


def case_notices(cases: tuple[CaseResults, ...], open_case: int) -> list[Notice]:
    """Returns what a reader of the comparison must know, of it and of the cases not open."""
    notices = []
    for each in cases[:open_case] + cases[open_case + 1 :]:
        if each.results.problem:
            notices.append(
                check(f"The case '{each.case.name}' is not finished. {each.results.problem}")
            )
        elif any(notice.level == "unsafe" for notice in each.results.notices):
            notices.append(
                check(
                    f"The results of the case '{each.case.name}' may be materially wrong. Open it "
                    "to see why."
                )
            )
    return notices + common_measure_notices(cases)


def common_measure_notices(cases: tuple[CaseResults, ...]) -> list[Notice]:
    """Returns notices where the cases were converted to be compared, or are not comparable."""
    notices = []
    finished = [each for each in cases if each.results.fragility]
    if finished and finished[0].common is None:
        notices.append(
            check("The cases have no intensity measure in common, so they are not compared.")
        )
    elif any(each.common is not each.results.fragility for each in finished):
        label = needed(finished[0].common).measure.label
        text = f"To be compared, the cases' curves are given in {label}."
        if any(each.results.risk for each in finished):
            text += " Each rate is still that of the case in its own measure."
        notices.append(note(text))
    if apart := [f"'{c.case.name}'" for c in finished if not same_site(c, finished[0])]:
        notices.append(
            check(
                f"The site or the code's shaking of {first_few(apart)} is not that of "
                f"'{finished[0].case.name}', so their rates, losses and verdicts are not like for "
                "like."
            )
        )
    return notices


def same_site(one: CaseResults, other: CaseResults) -> bool:
    """Returns whether two cases are under the same hazard and the same code."""
    return all(
        value_at(one.project, path) == value_at(other.project, path) for path in SHARED["site"]
    )


def ranking(cases: tuple[CaseResults, ...]) -> Ranking | None:
    """Returns each group's governing case, or None where the cases have no state in common."""
    compared = [each for each in cases if each.common]
    names = [[curve.name for curve in needed(each.common).by_severity] for each in compared]
    states = tuple(name for name in names[0] if all(name in own for own in names)) if names else ()
    if not states:
        return None
    standings = [standing(each, states[-1]) for each in compared]
    criterion, worst_first = (
        f"the lowest median at '{states[-1]}'",
        sorted(standings, key=lambda s: s.median),
    )
    if all(s.annual_rate is not None for s in standings):
        criterion = f"the highest annual rate of '{states[-1]}'"
        worst_first = sorted(standings, key=lambda s: -needed(s.annual_rate))
    if any(s.shaking_ratio for s in standings):
        otherwise = "" if all(s.shaking_ratio for s in standings) else f", or else {criterion},"
        criterion = f"the least capacity against the code's shaking{otherwise}"
        worst_first = sorted(worst_first, key=lambda s: s.shaking_ratio or math.inf)
    groups = dict.fromkeys(each.case.group for each in compared)
    governing = {
        group: next(s for s in worst_first if s.of.case.group == group) for group in groups
    }
    return Ranking(states, criterion, governing)


def standing(case: CaseResults, state: str) -> Standing:
    """Returns the case's median (g) and annual rate at this state, and its annual loss ratio."""
    median = next(curve.median for curve in needed(case.common).curves if curve.name == state)
    if (risk := case.results.risk) is None:
        return Standing(case, median, None, None)
    rate = next(each.annual_rate for each in risk.states if each.curve.name == state)
    return Standing(case, median, rate, risk.annual_loss)
