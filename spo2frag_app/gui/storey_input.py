"""A storey table, pasted or opened, with a question wherever it is in doubt."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QApplication

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.files.sheets.sheet import Sheet
from spo2frag_app.files.storey_levels import Doubt
from spo2frag_app.files.storeys import (
    Storeys,
    is_storey_table,
    pasted_sheet,
    read_storeys,
    storey_sheets,
)
from spo2frag_app.gui.services import DECIMAL_MARKS, Services
from spo2frag_app.gui.widgets.fields import block_mark


def open_storeys(bench: Services) -> None:
    if path := bench.choose_file("Open a storey table"):
        bench.inputs.add(path)
        _take(bench, partial(storey_sheets, path))


def paste_storeys(bench: Services) -> None:
    text = QApplication.clipboard().text()
    if not text.strip():
        bench.complain(InputError("There is no table to paste. Copy it, with its headers, first."))
        return
    mark = block_mark([cell.strip() for cell in re.split(r"[\t\n]", text)])
    _take(bench, lambda decimal: [pasted_sheet(text, decimal)], mark)


def paste_if_table(bench: Services) -> bool:
    """False for plain columns of numbers, which go into the cells as they are."""
    try:
        is_table = is_storey_table(pasted_sheet(QApplication.clipboard().text()))
    except InputError as problem:
        bench.complain(problem)
        return True
    if is_table:
        paste_storeys(bench)
    return is_table


def _take(
    bench: Services,
    sheets: Callable[[DecimalMark | None], list[Sheet]],
    decimal: DecimalMark | None = None,
    answers: dict[str, str] | None = None,
) -> None:
    given, units = answers or {}, bench.store.project.units

    def failed(problem: InputError) -> None:
        if isinstance(problem, Doubt):
            if label := bench.ask(str(problem), *problem.answers):
                _take(bench, sheets, decimal, given | {problem.option: problem.answers[label]})
        elif problem.option != "--decimal":
            bench.complain(problem)
        elif label := bench.ask(str(problem), *DECIMAL_MARKS):
            _take(bench, sheets, DECIMAL_MARKS[label], given)

    def done(storeys: Storeys) -> None:
        bench.store.edit(
            lambda project: replace(project, building=storeys.put_in(project.building))
        )

    bench.run(
        "Reading the storeys", lambda _: read_storeys(sheets(decimal), given, units), done, failed
    )
