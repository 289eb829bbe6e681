"""What a project's tabs found, and its export in the format that a file's name asks for."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, TypeAlias

from spo2frag_app.engine.analysis import analyse
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.study import Study, run_study
from spo2frag_app.engine.notices import Notice, check
from spo2frag_app.engine.progress import Progress, part_of, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.typology.assessment import Assessment, assess
from spo2frag_app.engine.typology.settings import TypologySettings
from spo2frag_app.files.atomic import write_atomically, write_failure
from spo2frag_app.files.exports import summaries
from spo2frag_app.files.exports.risk_engines import FragilityFunction, nrml_bytes, pelicun_bytes
from spo2frag_app.files.exports.tables import csv_bytes, workbook_bytes
from spo2frag_app.plots import stock, study, typology
from spo2frag_app.plots.content import Section, Table
from spo2frag_app.plots.drawing import FORMATS, figure_bytes
from spo2frag_app.plots.figure import Figure
from spo2frag_app.plots.fragility import results_with_context
from spo2frag_app.plots.workflow import workflow_sections

Tab: TypeAlias = Literal["workflow", "study", "typology"]
Found: TypeAlias = Results | Study | Assessment
TAB_TITLES: dict[Tab, str] = {
    "workflow": "Pushover to fragility",
    "study": "IM* study",
    "typology": "Typologies",
}
SUFFIXES = (".xlsx", ".csv", ".json", ".xml", ".pdf", ".png", ".svg")


def find(project: Project, tab: Tab, progress: Progress = unwatched) -> Found:
    return (
        analyse(project, progress)
        if tab == "workflow"
        else run_study(project, progress)
        if tab == "study"
        else assess(project, progress)
    )


@dataclass(frozen=True, eq=False)
class Findings:
    """The results of one tab. Reports and workbooks take in the other tabs that were used."""

    project: Project
    tab: Tab
    found: Found
    progress: Progress = unwatched

    @property
    def title(self) -> str:
        return self.project.name or (
            self.project.pushover.source if self.project.pushover else TAB_TITLES[self.tab]
        )

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.found.notices

    @property
    def summary(self) -> summaries.Summary:
        if isinstance(self.found, Results):
            return summaries.workflow_summary(self.project, self.found)
        return (
            summaries.study_summary(self.found)
            if isinstance(self.found, Study)
            else summaries.typology_summary(self.found)
        )

    @property
    def table(self) -> Table:
        project, found = self.project, self.found
        if isinstance(found, Study):
            return study.correlation_table(project, found)
        if isinstance(found, Assessment):
            return stock.class_table(project, found) or typology.damage_table(project, found)
        table = results_with_context(project, found)
        assert table
        return table

    @cached_property
    def own_sections(self) -> list[Section]:
        if isinstance(self.found, Results):
            return workflow_sections(self.project, self.found)
        return (
            study.study_sections(self.project, self.found)
            if isinstance(self.found, Study)
            else stock.typology_sections(self.project, self.found)
        )

    @cached_property
    def sections(self) -> list[Section]:
        project = self.project
        used = {
            "workflow": project.pushover,
            "study": project.study.structure,
            "typology": project.typology != TypologySettings(),
        }
        sections = []
        for index, (tab, title) in enumerate(TAB_TITLES.items()):
            if tab == self.tab:
                sections += self.own_sections
            elif used[tab]:
                try:
                    found = find(project, tab, part_of(self.progress, index / 4, (index + 1) / 4))
                    sections += replace(self, tab=tab, found=found).own_sections
                except InputError as problem:
                    sections.append(
                        Section(title, notices=(check(f"This tab has no results. {problem}"),))
                    )
        return sections

    @property
    def function(self) -> FragilityFunction:
        found = self.found
        if not isinstance(found, Results) or not found.fragility or not found.oscillator:
            raise InputError(
                "OpenQuake and pelicun files hold the curves of the first tab. Export them from "
                "there.",
                "--export",
            )
        return FragilityFunction(
            self.title,
            found.oscillator.period,
            tuple((c.name, c.median, c.beta) for c in found.fragility.by_severity),
        )

    def export(self, path: Path) -> None:
        write_atomically(path, self.content(path.name))

    def export_figures(self, folder: Path) -> None:
        """Each of this tab's figures, in each format."""
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise write_failure(folder, error) from error
        for index, figure in enumerate(self.figures.values()):
            self.progress(index / len(self.figures))
            for kind in FORMATS:
                export_item(figure, folder / f"{figure.name}.{kind}")

    @property
    def figures(self) -> dict[str, Figure]:
        return {figure.name: figure for section in self.own_sections for figure in section.figures}

    def content(self, name: str) -> bytes:
        """By extension. NAME.FIGURE.png picks a figure; NAME.pelicun.csv is for pelicun."""
        suffix, inner = (
            check_suffix(Path(name)),
            Path(name).stem.rpartition(".")[2].lower() if "." in Path(name).stem else "",
        )
        if suffix == ".csv":
            return pelicun_bytes(self.function) if inner == "pelicun" else csv_bytes(self.table)
        if suffix == ".json":
            return (
                json.dumps(
                    self.summary | summaries.notice_summary(self.notices), indent=1, allow_nan=False
                ).encode()
                + b"\n"
            )
        if suffix == ".xml":
            return nrml_bytes(self.title, [self.function])
        if suffix == ".xlsx":
            return workbook_bytes(self.sections)
        figures = self.figures
        if suffix == ".pdf" and inner not in figures:
            from spo2frag_app.files.exports.report import report_bytes

            return report_bytes(self.title, self.project.seed, self.sections)
        return figure_bytes(figures.get(inner) or next(iter(figures.values())), suffix[1:])


def check_suffix(path: Path) -> str:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            f"{path.name} has no known extension. Use {', '.join(SUFFIXES)}.", "--export"
        )
    return path.suffix.lower()


def export_item(item: Figure | Table, path: Path) -> None:
    """One figure or table."""
    kind, kinds = path.suffix.lower()[1:], FORMATS if isinstance(item, Figure) else ("xlsx", "csv")
    if kind not in kinds:
        raise InputError(f"{path.name} needs one of these extensions: {', '.join(kinds)}.")
    if isinstance(item, Figure):
        write_atomically(path, figure_bytes(item, kind))
    else:
        write_atomically(
            path,
            csv_bytes(item)
            if kind == "csv"
            else workbook_bytes([Section(item.title, tables=(item,))]),
        )
