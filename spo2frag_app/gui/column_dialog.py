"""Where the user says which column of a table holds what."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QVBoxLayout, QWidget

from spo2frag_app.files.inventory_columns import ROLES, Offer, names_classes
from spo2frag_app.gui.widgets.fields import ComboBox
from spo2frag_app.gui.widgets.labels import Text, button, side_by_side


class ColumnDialog(QDialog):
    def __init__(
        self, parent: QWidget, name: str, offer: Offer, done: Callable[[dict[str, str]], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Columns of the inventory")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(720)
        self._boxes = {role: ComboBox(about.label) for role, about in ROLES.items()}
        options = {"": "(none)", **{header: header for header in offer.headers}}
        grid, rows = QGridLayout(), math.ceil(len(ROLES) / 2)
        for index, (role, box) in enumerate(self._boxes.items()):
            box.offer(options, offer.likely.get(role, ""))
            box.chosen.connect(self._check)
            row, column = index % rows, 2 * (index // rows)
            grid.addWidget(Text(ROLES[role].label, wrap=False), row, column)
            grid.addWidget(box, row, column + 1)
            grid.setColumnStretch(column + 1, 1)
        self._complaint, self._read = Text(), button("Read the inventory", self.accept)
        self._complaint.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        question = f"Which column of {name} holds what? The others are kept for grouping."
        layout = QVBoxLayout(self)
        layout.addWidget(Text(question))
        layout.addLayout(grid)
        layout.addWidget(self._complaint)
        layout.addWidget(side_by_side(self._read, button("Cancel", self.reject)))
        self.accepted.connect(lambda: done(self._chosen()))
        self._check()

    def _chosen(self) -> dict[str, str]:
        return {role: box.current() for role, box in self._boxes.items()}

    def _check(self) -> None:
        filled = {role: header for role, header in self._chosen().items() if header}
        complaint = ""
        if not names_classes(set(filled)):
            complaint = "Choose a class, a taxonomy string, or a system with storeys and year."
        elif len(set(filled.values())) < len(filled):
            complaint = "A column can hold only one of these."
        self._complaint.say(complaint, "error")
        self._read.setEnabled(not complaint)
