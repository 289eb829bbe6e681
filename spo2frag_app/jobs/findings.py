"""What a project's tab found, ready for any export."""

from dataclasses import dataclass
from functools import cached_property
from typing import Generic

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
    """The results of one tab. Reports and workbooks take in the other tabs that were used."""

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
        return self.tab.sections(self.project, self.found)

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
                    notice = check(f"This tab has no results. {problem}")
                    sections.append(Section(tab.title, notices=(notice,)))
        return sections

    @property
    def figures(self) -> dict[str, Figure]:
        return {figure.name: figure for section in self.own_sections for figure in section.figures}

    @property
    def function(self) -> FragilityFunction:
        if self.tab.function is None:
            raise InputError(
                "OpenQuake and pelicun files hold the curves of the first tab. Export them from "
                "there.",
                "--export",
            )
        return self.tab.function(self.title, self.found)


def find(project: Project, tab: Tab[T], progress: Progress = unwatched) -> Findings[T]:
    return Findings(project, tab, tab.find(project, progress), progress)
