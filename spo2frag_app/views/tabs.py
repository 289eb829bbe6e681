"""The three tabs. The window, the command line and the exports all read these descriptions."""

from collections.abc import Callable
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
    fragility,
    ida,
    own_results,
    pushover,
    risk,
    stock,
    study,
    summaries,
    typology,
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
    views: tuple[View[T, Any], ...]
    sections: Callable[[Project, T], list[Section]]
    table: Callable[[Project, T], Table | None]  # the one that a csv holds
    summary: Callable[[Project, T], summaries.Summary]
    function: Callable[[str, T], FragilityFunction] | None = None  # for risk engines


WORKFLOW = Tab(
    name="workflow",
    title="Pushover to fragility",
    find=analyse,
    used=lambda project: project.source,
    views=offered_by(pushover, ida, fragility, own_results, risk, verdict, cases, workflow),
    sections=workflow.workflow_sections,
    table=fragility.results_with_context,
    summary=summaries.workflow_summary,
    function=summaries.fragility_function,
)
STUDY = Tab(
    name="study",
    title="IM* study",
    find=run_study,
    used=lambda project: project.study.structure,
    views=offered_by(study),
    sections=study.study_sections,
    table=study.correlation_table,
    summary=summaries.study_summary,
)
TYPOLOGY = Tab(
    name="typology",
    title="Typologies",
    find=assess,
    used=lambda project: project.typology != TypologySettings(),
    views=offered_by(typology, stock),
    sections=stock.typology_sections,
    table=lambda *both: stock.class_table(*both) or typology.damage_table(*both),
    summary=summaries.typology_summary,
)
TABS: tuple[Tab[Any], ...] = (WORKFLOW, STUDY, TYPOLOGY)
