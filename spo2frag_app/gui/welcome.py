"""What an empty window offers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from spo2frag_app.gui.documents import Documents
from spo2frag_app.gui.panels.own_results import open_own_results
from spo2frag_app.gui.widgets.labels import Caption, Text, button
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.examples import EXAMPLES

COLUMN_WIDTH, BUTTON_HEIGHT = 340, 32


class Welcome(QScrollArea):
    def __init__(self, bench: Workbench, documents: Documents) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setWidget(holder := QWidget())
        self._documents = documents
        page, columns, layout = QVBoxLayout(holder), QHBoxLayout(), QVBoxLayout()
        page.addStretch(2)
        title = Text("From a pushover curve to fragility curves", wrap=False, bold=True)
        font = title.font()
        font.setPointSizeF(1.8 * font.pointSizeF())
        title.setFont(font)
        page.addWidget(title, alignment=Qt.AlignmentFlag.AlignHCenter)
        groups: dict[str, dict[str, Callable[[], object]]] = {
            "Drop a spreadsheet, an ETABS or SAP2000 export, or a pair of OpenSees recorder "
            "files here.": {
                "Open a pushover file…": bench.importer.browse,
                "Paste cells": bench.importer.paste,
                "Open a project…": documents.browse,
            },
            "Or start from an example:": {
                label: partial(documents.open_example, name) for name, label in EXAMPLES.items()
            },
            "Or fit IDA curves, stripes or a cloud from your own dynamic analyses:": {
                "Open your own results…": lambda: open_own_results(bench)
            },
        }
        for words, actions in groups.items():
            layout.addWidget(_heading(words))
            for label, action in actions.items():
                choice = button(label, action)
                choice.setMinimumHeight(BUTTON_HEIGHT)
                layout.addWidget(choice)
        layout.addStretch(1)
        self._columns = columns
        self._recent = QWidget()
        columns.setSpacing(40)
        layout.setSpacing(6)
        columns.addStretch(1)
        columns.addLayout(layout)
        columns.addWidget(self._recent)
        columns.addStretch(1)
        page.addLayout(columns)
        page.addStretch(3)
        QShortcut(QKeySequence.StandardKey.Paste, self).activated.connect(bench.importer.paste)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        old, self._recent = self._recent, _recent_projects(self._documents)
        self._columns.replaceWidget(old, self._recent)
        self._recent.setVisible(bool(self._documents.recent))
        old.hide()
        old.deleteLater()


def _heading(words: str) -> Text:
    text = Text(words, faint=True)
    text.setFixedWidth(COLUMN_WIDTH)
    text.setContentsMargins(0, 16, 0, 0)
    return text


def _recent_projects(documents: Documents) -> QWidget:
    """Whether each is still there is not asked, since a lost network drive is slow to answer."""
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(1)
    layout.addWidget(_heading("Recent projects:"))
    metrics = column.fontMetrics()
    for path in documents.recent:
        choice = button(path.stem, partial(documents.open, path), str(path))
        name = metrics.elidedText(path.stem, Qt.TextElideMode.ElideMiddle, COLUMN_WIDTH - 30)
        choice.setText(name.replace("&", "&&"))
        folder = Caption(Qt.TextElideMode.ElideLeft)
        folder.say(str(path.parent))
        layout.addSpacing(4)
        layout.addWidget(choice)
        layout.addWidget(folder)
    layout.addStretch(1)
    return column
