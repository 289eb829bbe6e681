"""Exporting or copying one figure, with its size, title and line styles."""

import contextlib
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QApplication, QDialog, QHBoxLayout, QLabel, QLineEdit

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.report_setup import FIGURE_HEIGHT, FIGURE_WIDTH
from spo2frag_app.gui.widgets.fields import TYPING_PAUSE_MS
from spo2frag_app.gui.widgets.labels import button, configured
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.exports import export_item, printed_figure
from spo2frag_app.views.figure import Figure

FIGURE_KINDS = {".png": "Picture", ".svg": "Vector drawing", ".pdf": "PDF"}
GREYSCALE = "Line styles and markers in place of colours, in reports and exported figures."
CLIPBOARD_DPI = 200
PREVIEW = (570, 400)  # pixels


def copy_figure(bench: Workbench, figure: Figure) -> None:
    try:
        png = printed_figure(figure, "png", bench.store.settled().report, CLIPBOARD_DPI)
    except InputError as problem:
        bench.complain(InputError(f"{problem} It is set under More > Export."))
        return
    QApplication.clipboard().setImage(QImage.fromData(png))
    bench.reported.emit("Copied.")


class _Form(Panel[None]):
    def build(self) -> None:
        self.caption = configured(
            QLineEdit(), accessibleName="Figure title", placeholderText="none"
        )
        self.add(self.caption, "Title")
        self.number("report.figure_width", FIGURE_WIDTH)
        self.number("report.figure_height", FIGURE_HEIGHT)
        self.check("report.greyscale", "Figures for greyscale", GREYSCALE)
        self.note("The project keeps the size and greyscale, for every figure.")


class FigureDialog(QDialog):
    def __init__(self, bench: Workbench, figure: Figure, stem: str) -> None:
        super().__init__(bench.window)
        self.setWindowTitle("Export the figure")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._bench, self._figure, self._stem = bench, figure, stem
        self._form = _Form(bench)
        self._form.setFixedWidth(330)
        self._form.caption.setText(figure.title)
        self._form.caption.setCursorPosition(0)
        self._buttons = (
            button("Copy", self._copy, "To the clipboard."),
            button("Save…", self._save),
        )
        self._form.buttons(*self._buttons, button("Close", self.accept))
        self._preview = configured(
            QLabel(), accessibleName="Preview", alignment=Qt.AlignmentFlag.AlignCenter
        )
        self._preview.setFixedSize(*PREVIEW)
        layout = QHBoxLayout(self)
        layout.addWidget(self._form.packed())
        layout.addWidget(self._preview)
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._follow)
        self._form.caption.textEdited.connect(lambda: self._pause.start())
        bench.store.changed.connect(self._follow)
        self._follow()

    @property
    def _titled(self) -> Figure:
        return replace(self._figure, title=self._form.caption.text())

    def _follow(self) -> None:
        self._form.refresh()
        setup, picture = self._bench.store.project.report, QPixmap()
        with contextlib.suppress(InputError):  # its field says what is wrong
            width, height = setup.figure_inches
            dpi = int(self.devicePixelRatio() * min(PREVIEW[0] / width, PREVIEW[1] / height))
            picture.loadFromData(printed_figure(self._titled, "png", setup, dpi))
            picture.setDevicePixelRatio(self.devicePixelRatio())
        self._preview.setPixmap(picture)
        for each in self._buttons:
            each.setEnabled(not picture.isNull())

    def _copy(self) -> None:
        copy_figure(self._bench, self._titled)

    def _save(self) -> None:
        figure, setup = self._titled, self._bench.store.settled().report
        if path := self._bench.choose_target("Export the figure", self._stem, FIGURE_KINDS):
            self._bench.write(path, lambda _: export_item(figure, path, setup))
            self.accept()
