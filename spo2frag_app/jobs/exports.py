"""The formats that findings are exported in. The menu and `--export` both read this list."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.report_setup import ReportSetup
from spo2frag_app.engine.results import needed
from spo2frag_app.files.atomic import write_atomically, write_failure
from spo2frag_app.files.exports.figures import FORMATS, figure_bytes
from spo2frag_app.files.exports.geojson import geojson_bytes
from spo2frag_app.files.exports.risk_engines import nrml_bytes, pelicun_bytes
from spo2frag_app.files.exports.tables import csv_bytes, workbook_bytes
from spo2frag_app.jobs.findings import Findings
from spo2frag_app.views.content import Section, Table
from spo2frag_app.views.every_case import named_cases
from spo2frag_app.views.figure import Figure
from spo2frag_app.views.summaries import FragilityFunction, fragility_function, notice_summary
from spo2frag_app.views.tabs import TYPOLOGY

FILE_DPI = 300
USUAL_SETUP = ReportSetup()
TITLE_IN_ID = 30  # letters, so that a short identifier still has room for the case


@dataclass(frozen=True)
class Export:
    ending: str  # of a file's name
    kind: str  # in the file dialog
    label: str  # in the menu
    content: Callable[[Findings[Any]], bytes]
    shortcut: str = ""


def _pdf(findings: Findings[Any]) -> bytes:
    from spo2frag_app.files.exports.report import report_bytes
    from spo2frag_app.jobs.report import report_of

    return report_bytes(report_of(findings), findings.progress)


def _docx(findings: Findings[Any]) -> bytes:
    from spo2frag_app.files.exports.report_docx import docx_bytes
    from spo2frag_app.jobs.report import report_of

    return docx_bytes(report_of(findings), findings.progress)


def _functions(findings: Findings[Any]) -> list[FragilityFunction]:
    """The open case's, and then each other finished case's."""
    project, own = findings.project, findings.function
    if not project.cases:
        return [own]
    cases = named_cases(project, findings.found)
    cases.insert(0, cases.pop(project.open_case))
    return [
        fragility_function(f"{project.name[:TITLE_IN_ID]} {each.case.name}".strip(), each.results)
        for each in cases
        if not each.results.problem
    ]


def _nrml(findings: Findings[Any]) -> bytes:
    """A model has one list of limit states, so it holds the cases that have the open one's."""
    functions, title = _functions(findings), findings.title
    states = [[name for name, _, _ in function.states] for function in functions]
    alike = [each for each, own in zip(functions, states, strict=True) if own == states[0]]
    remark = ""
    if (total := len(findings.project.cases)) > len(alike):
        remark = (
            f"It holds {len(alike)} of {total} cases: the others are not finished, or have other "
            "limit states"
        )
    return nrml_bytes(title, alike, remark)


def _table(findings: Findings[Any]) -> bytes:
    return csv_bytes(needed(findings.tab.table(findings.project, findings.found)))


def _json(findings: Findings[Any]) -> bytes:
    fields = findings.summary | notice_summary(findings.found.notices)
    return json.dumps(fields, indent=1, allow_nan=False).encode() + b"\n"


def _geojson(findings: Findings[Any]) -> bytes:
    stock = findings.found.stock if findings.tab is TYPOLOGY else None
    return geojson_bytes(stock, notice_summary(findings.found.notices))


PDF_REPORT = Export(".pdf", "PDF report", "&Report (PDF)…", _pdf, "Ctrl+P")
DOCX_REPORT = Export(".docx", "Word document", "Report for Wor&d…", _docx)
EXPORTS = (
    PDF_REPORT,
    DOCX_REPORT,
    Export(
        ".xlsx",
        "Excel workbook",
        "&Workbook of every step…",
        lambda f: workbook_bytes(f.sections),
        "Ctrl+E",
    ),
    Export(".csv", "Comma-separated text", "Results &table (csv)…", _table),
    Export(".json", "JSON", "Results as &JSON…", _json),
    Export(".geojson", "GeoJSON", "&Map of an inventory (GeoJSON)…", _geojson),
    Export(".xml", "NRML", "&OpenQuake model (NRML)…", _nrml),
    Export(
        ".pelicun.csv",
        "pelicun fragility table",
        "&pelicun table…",
        lambda f: pelicun_bytes(*_functions(f)),
    ),
)
SUFFIXES = tuple(
    dict.fromkeys(
        [*(Path(f"a{e.ending}").suffix for e in EXPORTS), *(f".{kind}" for kind in FORMATS)]
    )
)


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(
            f"{path.name} has no known extension. Use {', '.join(SUFFIXES)}.", "--export"
        )


def content(findings: Findings[Any], name: str, figure_title: str | None = None) -> bytes:
    """By the name's ending. NAME.FIGURE.png picks a figure, and NAME.png is the main one."""
    *stem, kind = name.lower().split(".")
    if kind in FORMATS and len(stem) > 1 and stem[-1] in findings.figures:
        figure = findings.figures[stem[-1]]
    elif fitting := [export for export in EXPORTS if name.lower().endswith(export.ending)]:
        return max(fitting, key=lambda export: len(export.ending)).content(findings)
    else:
        figure = next(iter(findings.figures.values()))
    if figure_title is not None:
        figure = replace(figure, title=figure_title)
    return printed_figure(figure, kind, findings.project.report)


def printed_figure(figure: Figure, kind: str, setup: ReportSetup, dpi: int = FILE_DPI) -> bytes:
    return figure_bytes(figure, kind, setup.figure_inches, dpi, setup.greyscale)


def export_figures(findings: Findings[Any], folder: Path) -> None:
    """Each of the tab's figures, in each format."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise write_failure(folder, error) from error
    for index, figure in enumerate(findings.figures.values()):
        findings.progress(index / len(findings.figures))
        for kind in FORMATS:
            export_item(figure, folder / f"{figure.name}.{kind}", findings.project.report)


def export_item(item: Figure | Table, path: Path, setup: ReportSetup = USUAL_SETUP) -> None:
    """One figure or table."""
    kind, kinds = path.suffix.lower()[1:], FORMATS if isinstance(item, Figure) else ("xlsx", "csv")
    if kind not in kinds:
        raise InputError(f"{path.name} needs one of these extensions: {', '.join(kinds)}.")
    if isinstance(item, Figure):
        write_atomically(path, printed_figure(item, kind, setup))
    elif kind == "csv":
        write_atomically(path, csv_bytes(item))
    else:
        write_atomically(path, workbook_bytes([Section(item.title, tables=(item,))]))
