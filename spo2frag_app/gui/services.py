"""The project, with file dialogs, background jobs and notices."""

import os
import re
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.progress import Progress
from spo2frag_app.files.overwriting import check_not_inputs, check_not_sources, identity
from spo2frag_app.files.project_file import is_project
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.store import Store

T = TypeVar("T")
P = TypeVar("P", Path, list[Path])
TABLE_FILES = (
    "Spreadsheets and text (*.xlsx *.xlsm *.xls *.xlsb *.ods *.csv *.tsv *.txt *.out "
    "*.dat *.xml *.json);;All files (*)"
)
DECIMAL_MARKS: dict[str, DecimalMark] = {"Decimal point": ".", "Decimal comma": ","}
REPLACE = "Replace"
PATIENCE = 0.04  # s; a shorter job shows no progress


class Services(QObject):
    noticed = Signal(str, str)  # level and text, for the bar at the top of the window
    reported = Signal(str)  # for the status bar
    jobs_changed = Signal()
    help_wanted = Signal(str)
    step_wanted = Signal(str)  # of the first tab, by name

    def __init__(self, window: QWidget, settings: QSettings) -> None:
        super().__init__(window)
        self.window, self.settings = window, settings
        self.store = Store(self)
        self.jobs: dict[Task, str] = {}
        self.inputs: set[Path] = set()  # files and folders that were read, and are never written

    def run(
        self,
        title: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], object] | None = None,
    ) -> Task:
        task = Task(self, work)

        def finish() -> None:
            del self.jobs[task]
            self.jobs_changed.emit()
            try:
                value = task.result()
            except InputError as problem:
                (failed or self.complain)(problem)
            else:
                done(value)

        self.jobs[task] = title
        self.noticed.emit("", "")
        task.progressed.connect(self.jobs_changed)
        task.finished.connect(finish)
        task.start(PATIENCE)
        return task

    def cancel(self, *tasks: Task | None) -> None:
        for task in tasks:
            if task in self.jobs:
                task.cancel()
                del self.jobs[task]
        self.jobs_changed.emit()

    def complain(self, problem: InputError) -> None:
        self.noticed.emit("error", str(problem))

    def read_table(
        self,
        path: P,
        reader: Callable[[P, DecimalMark | None], T],
        done: Callable[[T], object],
        decimal: DecimalMark | None = None,
    ) -> None:
        """Read a file in the background, asking for its decimal mark if that is in doubt."""

        def failed(problem: InputError) -> None:
            if problem.option != "--decimal":
                self.complain(problem)
            elif answer := self.ask(str(problem), *DECIMAL_MARKS):
                self.read_table(path, reader, done, DECIMAL_MARKS[answer])

        paths = path if isinstance(path, list) else [path]
        self.inputs.update(paths)
        self.run(f"Reading {paths[0].name}", lambda _: reader(path, decimal), done, failed)

    def open_table(
        self,
        title: str,
        reader: Callable[[Path, DecimalMark | None], T],
        done: Callable[[T], object],
    ) -> None:
        if path := self.choose_file(title):
            self.read_table(path, reader, done)

    def ask(self, question: str, *answers: str) -> str | None:
        """One of the answers, or None for Cancel."""
        box = QMessageBox(QMessageBox.Icon.Question, "SPO2FRAG", question, parent=self._front)
        box.setTextFormat(Qt.TextFormat.PlainText)
        buttons = {
            box.addButton(answer, QMessageBox.ButtonRole.AcceptRole): answer for answer in answers
        }
        cancel = box.addButton(QMessageBox.StandardButton.Cancel)
        box.setDefaultButton(cancel if REPLACE in answers else next(iter(buttons)))
        box.exec()
        box.deleteLater()
        return next(
            (answer for button, answer in buttons.items() if button is box.clickedButton()), None
        )

    @property
    def _front(self) -> QWidget:
        """The window or dialog that the user is in, which gets the keyboard back."""
        active = QApplication.activeWindow()
        return active if active and active.isVisible() else self.window

    @property
    def _folder(self) -> Path:
        return Path(str(self.settings.value("folder", str(Path.home()))))

    def _remember(self, name: str) -> Path | None:
        if name:
            self.settings.setValue("folder", str(Path(name).parent))
        return Path(name) if name else None

    def choose_file(self, title: str, kinds: str = TABLE_FILES) -> Path | None:
        return self._remember(
            QFileDialog.getOpenFileName(self._front, title, str(self._folder), kinds)[0]
        )

    def choose_files(self, title: str, kinds: str = TABLE_FILES) -> list[Path]:
        names = QFileDialog.getOpenFileNames(self._front, title, str(self._folder), kinds)[0]
        return [path for name in names if (path := self._remember(name))]

    def choose_folder(self, title: str) -> Path | None:
        return self._remember(
            QFileDialog.getExistingDirectory(self._front, title, str(self._folder))
        )

    def choose_target(self, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
        """`kinds` maps each suffix to its name. A name typed without one gets the chosen kind's."""
        filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
        name, chosen = QFileDialog.getSaveFileName(
            self._front,
            title,
            str(self._unused(stem, kinds)),
            ";;".join(filters),
            "",
            QFileDialog.Option.DontConfirmOverwrite,  # its question may default to Yes
        )
        path = self._remember(name)
        if path is None:
            return None
        if path.suffix.lower() not in kinds:
            path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
        return path if self.may_write(path) else None

    def _unused(self, stem: str, kinds: dict[str, str]) -> Path:
        """A name to propose, which no file of these kinds has."""
        stem = re.sub(r"[^\w()-]+", "-", stem).strip("-") or "spo2frag"
        path, numbers = self._folder / stem, count(2)
        while any(os.path.lexists(f"{path}{suffix}") for suffix in kinds):
            path = self._folder / f"{stem}-{next(numbers)}"
        return path

    def may_write(self, path: Path) -> bool:
        """Never over an input, and over another file only if the user says so."""
        opened = [self.store.path] if self.store.path else []
        if not (is_project(path) and identity(path) in map(identity, opened)):
            try:
                check_not_inputs([path], [*self.inputs, *opened])
                check_not_sources([path], self.store.project)
            except InputError as problem:
                self.complain(problem)
                return False
        return not os.path.lexists(path) or bool(self.ask(f"{path.name} already exists.", REPLACE))

    def write(self, path: Path, work: Callable[[Progress], object]) -> None:
        self.run(f"Writing {path.name}", work, lambda _: self.reported.emit(f"Wrote {path}"))
