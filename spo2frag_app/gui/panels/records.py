"""Choosing records, for the panels that take them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QInputDialog

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.record import TIME_STEP, Record
from spo2frag_app.engine.units import ACCELERATION_UNITS
from spo2frag_app.files.records import RecordOptions, RecordQuestion, read_records
from spo2frag_app.files.records.plain import COLUMNS_OPTION
from spo2frag_app.gui.widgets.fields import entered_number
from spo2frag_app.gui.widgets.labels import tooltip
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.options.words import words

RECORD_FILES = (
    "Accelerograms (*.AT2 *.ASC *.smc *.V1 *.V2 *.V1c *.V2c *.V1A *.V2A *.EW *.NS *.EW2 *.NS2 "
    "*.txt *.csv *.dat);;All files (*)"
)
Receiver = Callable[[tuple[Record, ...], tuple[str, ...]], object]


def choose_record_files(bench: Workbench, done: Receiver) -> None:
    if paths := bench.choose_files("Open records", RECORD_FILES):
        _read(bench, paths, RecordOptions(), done)


def choose_record_folder(bench: Workbench, done: Receiver) -> None:
    if path := bench.choose_folder("Open a folder of records"):
        _read(bench, [path], RecordOptions(), done)


def _read(bench: Workbench, paths: list[Path], options: RecordOptions, done: Receiver) -> None:
    def ask(problem: InputError) -> None:
        if not isinstance(problem, RecordQuestion):
            bench.complain(problem)
        elif answered := _answer(bench, problem, options):
            _read(bench, paths, answered, done)

    bench.inputs.update(paths)
    bench.run(
        "Reading records", lambda _: read_records(paths, options), lambda found: done(*found), ask
    )


def _answer(
    bench: Workbench, question: RecordQuestion, options: RecordOptions
) -> RecordOptions | None:
    text = tooltip(f"{question} It will hold for every such file.")
    if question.option == TIME_STEP.option:
        typed, accepted = QInputDialog.getText(bench.window, "Time step, in seconds", text)
        return replace(options, time_step=entered_number(typed)) if accepted else None
    if question.option == COLUMNS_OPTION:
        typed, accepted = QInputDialog.getText(bench.window, "Columns of acceleration", text)
        return replace(options, columns=words(typed)) if accepted else None
    unit, accepted = QInputDialog.getItem(
        bench.window, "Unit of acceleration", text, list(ACCELERATION_UNITS), editable=False
    )
    return replace(options, unit=unit) if accepted else None
