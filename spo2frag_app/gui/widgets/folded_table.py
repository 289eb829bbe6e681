"""A table that is too wide for its pane goes on beneath itself, as it would in print."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from spo2frag_app.gui.widgets.labels import Text
from spo2frag_app.gui.widgets.table import TableView
from spo2frag_app.views.content import Table

FOLDED_ROWS = 30  # a longer table would hide its other parts, so it scrolls sideways instead
GLIMPSE = 12  # pixels of the second part that show that it is there


def folded(widths: Sequence[int], room: int) -> list[list[int]]:
    """The columns of each part. Every part starts with the first, which names the rows."""
    parts = [[0]]
    for column in range(1, len(widths)):
        if len(parts[-1]) > 1 and sum(widths[c] for c in (*parts[-1], column)) > room:
            parts.append([0])
        parts[-1].append(column)
    return parts


class FoldedTable(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.parts = [TableView()]
        self.setWidget(holder := QWidget())
        self._layout = QVBoxLayout(holder)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._hint = Text("More columns follow beneath these rows.", faint=True)
        self._hint.setContentsMargins(5, 0, 5, 0)
        self._layout.setSpacing(4)
        self._layout.addWidget(self._hint)
        self._layout.addWidget(self.parts[0], 1)
        self._layout.addStretch()
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        holder.setBackgroundRole(QPalette.ColorRole.Base)

    @property
    def table(self) -> Table:
        return self.parts[0].table

    def show_table(self, table: Table) -> None:
        if table != self.table:
            self.parts[0].show_table(table)
            self._fold()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fold()

    def _fold(self) -> None:
        room = self.width() - self.verticalScrollBar().sizeHint().width()
        groups = folded(self.parts[0].least_widths(room), room)
        # A quantity's value must never be parted from its unit.
        if len(groups) == 1 or len(self.table.rows) > FOLDED_ROWS or self.table.lists_quantities:
            groups = []
        while len(self.parts) < len(groups):
            self.parts.append(TableView())
            self._layout.insertWidget(len(self.parts), self.parts[-1])
        for index, part in enumerate(self.parts):
            part.setVisible(index < max(len(groups), 1))
        for part, columns in zip(self.parts, groups or [[]], strict=False):
            part.show_table(self.table)
            part.show_only(columns)
        next_is_hidden = self.parts[0].minimumHeight() + GLIMPSE > self.height()
        self._hint.setVisible(bool(groups) and next_is_hidden)
