"""What goes into a report, as its set-up says."""

from dataclasses import replace
from typing import Any

from spo2frag_app.engine.analysis import analyse
from spo2frag_app.engine.case_comparison import common_measure_notices, in_common_measure
from spo2frag_app.engine.cases import alone, cases_of
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import check
from spo2frag_app.engine.progress import Progress, part_of
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import CaseResults, Results, needed
from spo2frag_app.engine.words import listed
from spo2frag_app.jobs.findings import Findings, no_results
from spo2frag_app.views.content import Section
from spo2frag_app.views.report import Chapter, Front, Report, chosen_sections, report
from spo2frag_app.views.report_front import (
    comparison_notices,
    study_front,
    typology_front,
    workflow_front,
)
from spo2frag_app.views.tabs import STUDY, TABS, WORKFLOW, Tab
from spo2frag_app.views.workflow import PARTS, workflow_sections

UNTITLED = "Seismic fragility assessment"


def report_of(findings: Findings[Any]) -> Report:
    """Of the findings' own tab, and then of the others that were chosen."""
    project, progress = findings.project, findings.progress
    front, chapters = _of_tab(project, findings.tab, progress)
    for tab in TABS:
        if tab is not findings.tab and tab.name in project.report.tabs:
            try:
                chapters += _of_tab(project, tab, progress)[1]
            except InputError as problem:
                chapters.append(Chapter("", [no_results(tab, problem)]))
    return report(project.name.strip() or UNTITLED, project, front, chapters, _omitted(findings))


def _of_tab(project: Project, tab: Tab[Any], progress: Progress) -> tuple[Front, list[Chapter]]:
    if tab is WORKFLOW:
        cases = _reported_cases(project, progress)
        return workflow_front(project, cases), _case_chapters(project, cases)
    found, front = tab.find(project, progress), study_front if tab is STUDY else typology_front
    return front(project, found), [Chapter("", tab.sections(project, found))]


def _reported_cases(project: Project, progress: Progress) -> tuple[CaseResults, ...]:
    """Each in full, second opinion and all, so that it does not matter which one is open."""
    cases, found = cases_of(project), []
    for index, case in enumerate(cases):
        if case.reported or len(cases) == 1:
            own = alone(project, index)
            try:
                results = analyse(
                    own, part_of(progress, index / len(cases), (index + 1) / len(cases))
                )
            except InputError as problem:
                results = Results(problem=problem)
            found.append(CaseResults(case, own, results))
    if not found:
        raise InputError(
            "No case is chosen for the report. Choose one in its set-up.", "--report-case"
        )
    if all(each.results.problem for each in found):
        raise needed(found[0].results.problem)
    return in_common_measure(tuple(found))


def _case_chapters(project: Project, cases: tuple[CaseResults, ...]) -> list[Chapter]:
    left_out = project.report.left_out
    if len(cases) == 1:
        return [Chapter("", _case_sections(cases[0], left_out))]
    chapters = [Chapter(_case_title(each), _case_sections(each, left_out)) for each in cases]
    if "cases" not in left_out:
        comparison = PARTS["cases"].section(project, Results(cases=cases))
        notices = (*common_measure_notices(cases), *comparison_notices(cases))
        chapters.insert(0, Chapter("", [replace(comparison, notices=notices)]))
    return chapters


def _case_title(each: CaseResults) -> str:
    name, group = each.case.name, each.case.group
    return f"{name} ({group})" if group.casefold() not in name.casefold() else name


def _case_sections(case: CaseResults, left_out: tuple[str, ...]) -> list[Section]:
    if case.results.problem:
        notice = check(f"This case is not finished. {case.results.problem}")
        return [Section("Results", notices=(notice,))]
    return chosen_sections(workflow_sections(case.project, case.results), left_out)


def _omitted(findings: Findings[Any]) -> str:
    project = findings.project
    if findings.tab is not WORKFLOW and WORKFLOW.name not in project.report.tabs:
        return ""
    omitted = [f"'{part.title}'" for step, part in PARTS.items() if step in project.report.left_out]
    sentences = [f"These sections were left out: {listed(omitted)}."] if omitted else []
    if hidden := sum(not case.reported for case in project.cases):
        sentences.append(f"The report leaves out {hidden} of {len(project.cases)} cases.")
    return " ".join(sentences)
