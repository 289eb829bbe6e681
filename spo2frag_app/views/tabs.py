"""The three tabs. The window, the command line and the exports all read these descriptions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from spo2frag_app.engine.analysis import analyse
from spo2frag_app.engine.notices import Noticing
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import assess, run_study
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.views import (
    cases,
    elevation,
    every_case,
    fragility,
    ida,
    own_results,
    pushover,
    risk,
    stock,
    stock_figures,
    study,
    summaries,
    typology,
    typology_report,
    verdict,
    workflow,
)
from spo2frag_app.views.content import Section, Table
from spo2frag_app.views.summaries import FragilityFunction
from spo2frag_app.views.view import View, offered_by

T = TypeVar("T", bound=Noticing)


@dataclass(frozen=True, eq=False)
class Tab(Generic[T]):
    name: str
    title: str
    find: Callable[[Project, Progress], T]
    used: Callable[[Project], object]  # true where the project holds anything for it
    groups: Mapping[str, tuple[View[T, Any], ...]]  # as the window offers its views
    sections: Callable[[Project, T], list[Section]]
    table: Callable[[Project, T], Table | None]  # the one that a csv holds
    summary: Callable[[Project, T], summaries.Summary]
    function: Callable[[str, T], FragilityFunction] | None = None  # for risk engines
    sheets: Callable[[Project, T], list[Section]] | None = None  # where they are not its sections

    @property
    def views(self) -> tuple[View[T, Any], ...]:
        return tuple(view for views in self.groups.values() for view in views)


WORKFLOW = Tab(
    name="workflow",
    title="Pushover to fragility",
    find=analyse,
    used=lambda project: project.source,
    groups={
        "Pushover and building": offered_by(pushover, elevation),
        "IDA and records": offered_by(ida),
        "Own results": offered_by(own_results),
        "Fragility": offered_by(fragility),
        "Risk and verdict": offered_by(risk, verdict),
        "Cases": offered_by(cases),
        "Notices": offered_by(workflow),
    },
    sections=workflow.workflow_sections,
    sheets=every_case.sections_of_cases,
    table=every_case.results_of_cases,
    summary=summaries.workflow_summary,
    function=summaries.fragility_function,
)
STUDY = Tab(
    name="study",
    title="IM* study",
    find=run_study,
    used=lambda project: project.study.structure,
    groups={"IM* study": offered_by(study)},
    sections=study.study_sections,
    table=study.correlation_table,
    summary=summaries.study_summary,
)
TYPOLOGY = Tab(
    name="typology",
    title="Typologies",
    find=assess,
    used=lambda project: project.typology != TypologySettings(),
    groups={"One class": offered_by(typology), "Inventory": offered_by(stock, stock_figures)},
    sections=typology_report.typology_sections,
    table=lambda *both: stock.class_table(*both) or typology.damage_table(*both),
    summary=summaries.typology_summary,
)
TABS: tuple[Tab[Any], ...] = (WORKFLOW, STUDY, TYPOLOGY)
