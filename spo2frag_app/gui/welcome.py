"""What an empty window offers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from spo2frag_app.gui.documents import Documents
from spo2frag_app.gui.panels.own_results import open_own_results
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.examples import EXAMPLES


class Welcome(QWidget):
    def __init__(self, bench: Workbench, documents: Documents) -> None:
        super().__init__()
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        title = Text("From a pushover curve to fragility curves", wrap=False, bold=True)
        font = title.font()
        font.setPointSizeF(1.8 * font.pointSizeF())
        title.setFont(font)
        layout.addWidget(title, alignment=Qt.AlignmentFlag.AlignHCenter)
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
            layout.addSpacing(16)
            layout.addWidget(
                Text(words, wrap=False, faint=True), alignment=Qt.AlignmentFlag.AlignHCenter
            )
            for label, action in actions.items():
                choice = button(label, action)
                choice.setMinimumSize(300, 34)
                layout.addWidget(choice, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
