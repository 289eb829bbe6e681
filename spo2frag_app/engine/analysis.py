"""Project in, results out. The stages are pure and cached, so this runs after every edit."""

from dataclasses import replace

from spo2frag_app.engine.case_comparison import case_notices, in_common_measure
from spo2frag_app.engine.cases import MAX_CASES, alone
from spo2frag_app.engine.errors import InputError, stated_in
from spo2frag_app.engine.fragility.variability import VariabilitySettings
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.notices import in_step
from spo2frag_app.engine.own_results import with_overlay
from spo2frag_app.engine.progress import Interrupted, Progress, cached_stage, part_of, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover import completion_notices
from spo2frag_app.engine.pushover.completion import may_continue
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.steps import STEPS
from spo2frag_app.engine.values import with_value_at

_ORDER = [step.name for step in STEPS]


def analyse(project: Project, progress: Progress = unwatched) -> Results:
    """Returns the whole workflow's results. Raises `InputError` where the project allows none."""
    return _finished(analyse_partly(project, progress))


def analyse_partly(project: Project, progress: Progress = unwatched) -> Results:
    """Returns as much of the workflow as the project allows, with where and why it stopped."""
    results = _with_own_results(project, _run(project, progress), progress)
    try:
        results = _with_other_end(project, results, progress)
        results = _with_cases(project, results, progress)
        return _with_second_opinion(project, results, progress)
    except Interrupted:
        if not results.notices_of("completion"):
            results = _with_completion_notices(project, results, None)
        return replace(results, provisional=True)


def analyse_up_to(step: str, project: Project, progress: Progress = unwatched) -> Results:
    """Returns the results of the steps as far as the one named, or raises `InputError`."""
    return _finished(_run(project, progress, step))


def _finished(results: Results) -> Results:
    if results.stopped_at or results.provisional:
        raise results.problem or Interrupted
    return results


def _run(project: Project, progress: Progress, last: str = _ORDER[-1]) -> Results:
    results = Results()
    for step in STEPS[: _ORDER.index(last) + 1]:
        try:
            for stage in step.stages_of(project):
                with stated_in(project.units):
                    before, results = results, stage(project, results, progress)
                if results.notices != before.notices:
                    results = _placed(results, step.name, project)
        except InputError as problem:
            return replace(results, stopped_at=problem.step or step.name, problem=problem)
        except Interrupted:
            return replace(results, stopped_at=step.name)
    return results


def _with_cases(project: Project, results: Results, progress: Progress) -> Results:
    if len(project.cases) < 2 or len(project.cases) > MAX_CASES:
        return results
    found = []
    for index, case in enumerate(project.cases):
        own = alone(project, index)
        share = part_of(progress, index / len(project.cases), (index + 1) / len(project.cases))
        found.append(
            CaseResults(
                case, own, results if index == project.open_case else _closed_case(share, own)
            )
        )
    cases = in_common_measure(tuple(found))
    return _placed(
        results.adding(*case_notices(cases, project.open_case), cases=cases), "cases", project
    )


@cached_stage(2 * MAX_CASES)
def _closed_case(progress: Progress, project: Project) -> Results:
    """Kept whole, so that an edit to another case costs this one nothing."""
    return _with_other_end(project, _uninterrupted(_run(project, progress)), progress)


def _uninterrupted(results: Results) -> Results:
    if results.stopped_at and not results.problem:
        raise Interrupted
    return results


def _with_other_end(project: Project, results: Results, progress: Progress) -> Results:
    other_collapse = _collapse_at_other_end(project, results, progress)
    return _with_completion_notices(project, results, other_collapse)


def _variant(project: Project, path: str, value: str, progress: Progress) -> Results:
    """The fragility under one other choice. Its faults neither stop nor qualify the result."""
    return _uninterrupted(_run(with_value_at(project, path, value), progress, "fragility"))


def _collapse_at_other_end(project: Project, results: Results, progress: Progress) -> float | None:
    """The collapse median under the other answer to why the curve ends."""
    if not (results.fragility and _end_counts(results) and may_continue(needed(results.curve))):
        return None
    answer = "failure" if project.completion.curve_end == "stopped" else "stopped"
    project = replace(project, variability=VariabilitySettings(at_yield=False))  # moves no median
    other = _variant(project, "completion.curve_end", answer, progress).fragility
    return other.curves[-1].median if other and other.curves[-1].threshold.is_collapse else None


def _end_counts(results: Results) -> bool:
    """Not where the user has cut the curve short of it."""
    return bool(results.fit and results.fit.curve.roof[-1] >= needed(results.curve).roof[-1])


def _with_completion_notices(
    project: Project, results: Results, other_collapse: float | None
) -> Results:
    if results.completion is None:
        return results
    about = (results.completion, project.drift.system, project.completion)
    notices = completion_notices.floor_notices(*about)
    if _end_counts(results):
        notices += completion_notices.ending_notices(needed(results.curve), *about, other_collapse)
    return _placed(results.adding(*completion_notices.as_one_check(notices)), "completion", project)


def _with_own_results(project: Project, results: Results, progress: Progress) -> Results:
    if not (project.own_results and results.fragility and METHODS[project.method].needs_pushover):
        return results
    return _placed(with_overlay(project, results, progress), "own", project)


def _with_second_opinion(project: Project, results: Results, progress: Progress) -> Results:
    method = METHODS[project.method]
    if not (results.fragility and method.beside):
        return results
    if not (project.second_opinion or METHODS[method.beside].instant):
        return results
    project = with_value_at(project, "fragility.measure", "sa")
    other = _variant(project, "method", method.beside, progress)
    return _placed(method.compare(results, other), "ida", project)


def _placed(results: Results, step: str, project: Project) -> Results:
    """The new notices get their step, and all are put in the steps' order."""
    notices = in_step(step, results.notices, project.acknowledged, project.units)
    return replace(results, notices=tuple(sorted(notices, key=lambda n: _ORDER.index(n.step))))
