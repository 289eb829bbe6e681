"""The tables and sections of several cases as one, for a csv or a workbook."""

from collections.abc import Sequence
from dataclasses import replace

from spo2frag_app.engine.project import Case, Project
from spo2frag_app.engine.results import CaseResults, Results
from spo2frag_app.views.content import Section, Table, present
from spo2frag_app.views.fragility import results_with_context
from spo2frag_app.views.workflow import workflow_sections


def named_cases(project: Project, results: Results) -> list[CaseResults]:
    """Every case, the open one with all its results. None where the project names no case."""
    cases = list(results.cases)
    if project.cases:
        own = CaseResults(project.cases[project.open_case], project, results)
        cases[project.open_case : project.open_case + 1] = [own]
    return cases


def results_of_cases(project: Project, results: Results) -> Table | None:
    """The results table, with rows for each named case."""
    tables = []
    for each in named_cases(project, results):
        table = results_with_context(each.project, each.results)
        problem = Table("Results", ("Not finished",), ((str(each.results.problem),),))
        tables.append(
            _with_case(table if table and not each.results.problem else problem, each.case)
        )
    if not tables:
        return results_with_context(project, results)
    tables.sort(key=lambda table: "Not finished" in table.headers)
    return replace(_stacked(tables), title="Results of each case")


def sections_of_cases(project: Project, results: Results) -> list[Section]:
    """A section for each step, which holds every finished case and names it on every line."""
    if not project.cases:
        return workflow_sections(project, results)
    steps: dict[str, list[Section]] = {}
    comparison = []
    for each in named_cases(project, results):
        if each.results.problem:
            continue
        for section in workflow_sections(each.project, each.results):
            if section.step == "cases":
                comparison.append(section)
            else:
                steps.setdefault(section.title, []).append(_of_case(section, each.case))
    summary, *others = map(_merged, steps.values())
    return [
        replace(summary, tables=present(results_of_cases(project, results))),
        *others,
        *comparison,
    ]


def _with_case(table: Table, case: Case) -> Table:
    """The new columns go last, so that the others keep their places."""
    rows = tuple((*row, case.name, case.group) for row in table.rows)
    return replace(table, headers=(*table.headers, "Case", "Group"), rows=rows)


def _of_case(section: Section, case: Case) -> Section:
    return replace(
        section,
        paragraphs=tuple(f"{case.name}: {text}" for text in section.paragraphs),
        tables=tuple(_with_case(table, case) for table in section.tables),
        notices=tuple(replace(n, text=f"{case.name}: {n.text}") for n in section.notices),
    )


def _merged(sections: Sequence[Section]) -> Section:
    alike: dict[str, list[Table]] = {}
    for section in sections:
        for table in section.tables:
            alike.setdefault(table.title, []).append(table)
    return Section(
        sections[0].title,
        tuple(text for section in sections for text in section.paragraphs),
        tuple(map(_stacked, alike.values())),
        notices=tuple(notice for section in sections for notice in section.notices),
    )


def _stacked(tables: Sequence[Table]) -> Table:
    """Columns are matched by their headers, and are blank where a table lacks them."""
    headers = tuple(dict.fromkeys(header for table in tables for header in table.headers))
    rows = (dict(zip(t.headers, row, strict=True)) for t in tables for row in t.rows)
    remarks = dict.fromkeys(table.remark for table in tables if table.remark)
    return replace(
        tables[0],
        headers=headers,
        rows=tuple(tuple(map(row.get, headers)) for row in rows),
        colours=(),
        remark=" ".join(remarks),
    )
