"""The formats that findings are exported in. The menu and `--export` both read this list."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.results import needed
from spo2frag_app.files.atomic import write_atomically, write_failure
from spo2frag_app.files.exports.figures import FORMATS, figure_bytes
from spo2frag_app.files.exports.geojson import geojson_bytes
from spo2frag_app.files.exports.risk_engines import nrml_bytes, pelicun_bytes
from spo2frag_app.files.exports.tables import csv_bytes, workbook_bytes
from spo2frag_app.jobs.findings import Findings
from spo2frag_app.views.content import Section, Table
from spo2frag_app.views.figure import Figure
from spo2frag_app.views.summaries import notice_summary
from spo2frag_app.views.tabs import TYPOLOGY


@dataclass(frozen=True)
class Export:
    ending: str  # of a file's name
    kind: str  # in the file dialog
    label: str  # in the menu
    content: Callable[[Findings[Any]], bytes]
    shortcut: str = ""


def _report(findings: Findings[Any]) -> bytes:
    from spo2frag_app.files.exports.report import report_bytes

    return report_bytes(findings.title, findings.project.seed, findings.sections)


def _table(findings: Findings[Any]) -> bytes:
    return csv_bytes(needed(findings.tab.table(findings.project, findings.found)))


def _json(findings: Findings[Any]) -> bytes:
    fields = findings.summary | notice_summary(findings.found.notices)
    return json.dumps(fields, indent=1, allow_nan=False).encode() + b"\n"


def _geojson(findings: Findings[Any]) -> bytes:
    stock = findings.found.stock if findings.tab is TYPOLOGY else None
    return geojson_bytes(stock, notice_summary(findings.found.notices))


EXPORTS = (
    Export(".pdf", "PDF report", "&Report (PDF)…", _report, "Ctrl+P"),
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
    Export(".xml", "NRML", "&OpenQuake model (NRML)…", lambda f: nrml_bytes(f.title, [f.function])),
    Export(
        ".pelicun.csv",
        "pelicun fragility table",
        "&pelicun table…",
        lambda f: pelicun_bytes(f.function),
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


def content(findings: Findings[Any], name: str) -> bytes:
    """By the name's ending. NAME.FIGURE.png picks a figure, and NAME.png is the main one."""
    *stem, kind = name.lower().split(".")
    if kind in FORMATS and len(stem) > 1 and stem[-1] in findings.figures:
        return figure_bytes(findings.figures[stem[-1]], kind)
    if fitting := [export for export in EXPORTS if name.lower().endswith(export.ending)]:
        return max(fitting, key=lambda export: len(export.ending)).content(findings)
    return figure_bytes(next(iter(findings.figures.values())), kind)


def export_figures(findings: Findings[Any], folder: Path) -> None:
    """Each of the tab's figures, in each format."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise write_failure(folder, error) from error
    for index, figure in enumerate(findings.figures.values()):
        findings.progress(index / len(findings.figures))
        for kind in FORMATS:
            export_item(figure, folder / f"{figure.name}.{kind}")


def export_item(item: Figure | Table, path: Path) -> None:
    """One figure or table."""
    kind, kinds = path.suffix.lower()[1:], FORMATS if isinstance(item, Figure) else ("xlsx", "csv")
    if kind not in kinds:
        raise InputError(f"{path.name} needs one of these extensions: {', '.join(kinds)}.")
    if isinstance(item, Figure):
        write_atomically(path, figure_bytes(item, kind))
    elif kind == "csv":
        write_atomically(path, csv_bytes(item))
    else:
        write_atomically(path, workbook_bytes([Section(item.title, tables=(item,))]))
