"""What a project's tab found, ready for any export."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import check
from spo2frag_app.engine.progress import Progress, part_of, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.views.content import Section
from spo2frag_app.views.figure import Figure
from spo2frag_app.views.summaries import FragilityFunction, Summary
from spo2frag_app.views.tabs import TABS, T, Tab


@dataclass(frozen=True, eq=False)
class Findings(Generic[T]):
    """The results of one tab. A workbook takes in the other tabs that were used."""

    project: Project
    tab: Tab[T]
    found: T
    progress: Progress = unwatched

    @property
    def title(self) -> str:
        return self.project.name or self.project.source or self.tab.title

    @property
    def summary(self) -> Summary:
        return self.tab.summary(self.project, self.found)

    @cached_property
    def own_sections(self) -> list[Section]:
        return (self.tab.sheets or self.tab.sections)(self.project, self.found)

    @cached_property
    def sections(self) -> list[Section]:
        sections = []
        for index, tab in enumerate(TABS):
            if tab is self.tab:
                sections += self.own_sections
            elif tab.used(self.project):
                try:
                    share = part_of(self.progress, index / 4, (index + 1) / 4)
                    sections += find(self.project, tab, share).own_sections
                except InputError as problem:
                    sections.append(no_results(tab, problem))
        return sections

    @cached_property
    def figures(self) -> dict[str, Figure]:
        sections = self.tab.sections(self.project, self.found)
        return {figure.name: figure for section in sections for figure in section.figures}

    @property
    def function(self) -> FragilityFunction:
        if self.tab.function is None:
            raise InputError(
                "OpenQuake and pelicun files hold the curves of the first tab. Export them from "
                "there.",
                "--export",
            )
        return self.tab.function(self.title, self.found)


def no_results(tab: Tab[Any], problem: InputError) -> Section:
    return Section(tab.title, notices=(check(f"This tab has no results. {problem}"),))


def find(project: Project, tab: Tab[T], progress: Progress = unwatched) -> Findings[T]:
    return Findings(project, tab, tab.find(project, progress), progress)
