"""The report's set-up. Like any other edit, it is kept in the project and can be undone."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.logo import read_logo
from spo2frag_app.gui.placement import resize_within_screen
from spo2frag_app.gui.widgets.fields import Binding, CheckField, TextField, absent_from
from spo2frag_app.gui.widgets.figure_dialog import GREYSCALE
from spo2frag_app.gui.widgets.labels import Text, button, configured, side_by_side
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.exports import DOCX_REPORT, PDF_REPORT, Export
from spo2frag_app.jobs.report import UNTITLED
from spo2frag_app.views.tabs import TABS, Tab
from spo2frag_app.views.workflow import PARTS

PICTURES = "Pictures (*.png *.jpg *.jpeg *.gif *.bmp *.tif *.tiff *.webp);;All files (*)"
TEXTS = {
    "Title": "name",
    "Client": "report.client",
    "Engineer": "report.engineer",
    "Checked by": "report.checker",
    "Revision": "report.revision",
}
PREVIEW = (220, 60)  # pixels
SHARES = (3, 2, 2)  # of the width


class Particulars(Panel[None]):
    def build(self) -> None:
        self.heading("First page")
        for label, path in TEXTS.items():
            field = self.add(TextField(self.store, path, label), label)
            field.setPlaceholderText(UNTITLED if path == "name" else "")
        self._remove = button("Remove logo", lambda: self.store.set({"report.logo": None}))
        choose = button("Choose logo…", self._choose_logo, "The project keeps its own copy.")
        self.add(side_by_side(choose, self._remove), "Logo", self._show_logo)
        self._problem = self.add(Text())
        with self.when(lambda: self.project.report.logo):
            self._logo = self.add(configured(QLabel(), accessibleName="Logo"), " ")
        self.heading("Printing")
        self.choice("report.paper", "Paper", {"A4": "A4", "Letter": "Letter"}, "The page size.")
        self.check("report.greyscale", "Figures for greyscale", GREYSCALE)

    def _choose_logo(self) -> None:
        if path := self.bench.choose_file("Open a logo", PICTURES):
            self.bench.inputs.add(path)
            try:
                self.store.set({"report.logo": read_logo(path)})
                self._problem.say("")
            except InputError as problem:
                self._problem.say(str(problem), "error")
            self.refresh()

    def _show_logo(self) -> None:
        logo, picture = self.project.report.logo, QPixmap()
        self._remove.setEnabled(logo is not None)
        if logo and picture.loadFromData(logo.png):
            keep, smooth = (
                Qt.AspectRatioMode.KeepAspectRatio,
                Qt.TransformationMode.SmoothTransformation,
            )
            self._logo.setPixmap(picture.scaled(*PREVIEW, keep, smooth))


def _tab_chosen(name: str) -> Binding:
    absent = absent_from("report.tabs", name)
    return Binding(lambda p: not absent.get(p), lambda p, chosen: absent.put(p, not chosen))


class Sections(Panel[None]):
    def build(self) -> None:
        self.heading("Sections")
        for step, part in PARTS.items():
            self.check(absent_from("report.left_out", step), part.title, "Where it has results.")
        self.note("Page one and the results always go in, with every unsafe notice.")


class CasesAndTabs(Panel[Tab[Any]]):
    """`found` is the tab on show, which the report is made from."""

    def build(self) -> None:
        with self.when(lambda: len(self.project.cases) > 1):
            self.heading("Cases")
            self.add(Rows(self.store, self._names, self._row))
        self.heading("Other tabs")
        for tab in TABS:
            with self.when(partial(self._is_other, tab)):
                self.check(_tab_chosen(tab.name), tab.title, "It follows the tab on show.")

    def _is_other(self, tab: Tab[Any]) -> bool:
        return tab is not self.found

    def _names(self) -> list[str]:
        return [case.name for case in self.project.cases]

    def _row(self, row: int) -> list[QWidget]:
        return [CheckField(self.store, f"cases.{row}.reported", self._names()[row])]


class ReportDialog(QDialog):
    def __init__(self, bench: Workbench, export: Callable[[Export], None]) -> None:
        super().__init__(bench.window)
        self.setWindowTitle("Report set-up")
        self._export = export
        self._panels: list[Panel[Any]] = [Particulars(bench), Sections(bench), CasesAndTabs(bench)]
        columns = QHBoxLayout()
        for panel, share in zip(self._panels, SHARES, strict=True):
            area = configured(
                QScrollArea(), widgetResizable=True, frameShape=QScrollArea.Shape.NoFrame
            )
            area.setWidget(panel.packed())
            columns.addWidget(area, share)
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(button("Write PDF…", lambda: self._write(PDF_REPORT)))
        buttons.addWidget(button("Write Word file…", lambda: self._write(DOCX_REPORT)))
        buttons.addWidget(button("Close", self.accept))
        layout = QVBoxLayout(self)
        layout.addLayout(columns)
        layout.addLayout(buttons)
        resize_within_screen(self, 860, 480)
        bench.store.changed.connect(self._follow)

    def open_for(self, tab: Tab[Any]) -> None:
        self._panels[-1].found = tab
        self.open()
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            for panel in self._panels:
                panel.refresh()

    def _write(self, export: Export) -> None:
        self.accept()  # the window shows the progress, and any problem
        self._export(export)
