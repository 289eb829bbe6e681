"""A `Table` in the window."""

import textwrap
from collections.abc import Callable
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView

from spo2frag_app.files.exports.tables import table_text
from spo2frag_app.gui.widgets.labels import tooltip
from spo2frag_app.plots.content import Table, cell_text

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
MEASURED_ROWS, WIDEST = 40, 520
ROW_PADDING, CELL_PADDING, SWATCH = 6, 10, 16


class _Model(QAbstractTableModel):
    table = Table("", (), ())
    headers: tuple[str, ...] = ()

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        self.headers = tuple(
            textwrap.fill(text, 8 if column else 24, break_long_words=False)
            for column, text in enumerate(table.headers)
        )
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.headers)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        read = _READERS.get(role)
        return read(self.table, index.row(), index.column()) if read else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        return self.headers[section] if role == _DISPLAY and orientation is _ACROSS else None


# Qt asks for every role of every cell at each repaint, and its enums are slow to look up.
_DISPLAY, _ACROSS = int(Role.DisplayRole), Qt.Orientation.Horizontal
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_READERS: dict[int, Callable[[Table, int, int], object]] = {
    _DISPLAY: lambda table, row, column: cell_text(table.rows[row][column]),
    int(Role.ToolTipRole): lambda table, row, column: tooltip(
        cell_text(table.rows[row][column], 8)
    ),
    int(Role.TextAlignmentRole): lambda table, row, column: (
        None if isinstance(table.rows[row][column], str) else _RIGHT
    ),
    int(Role.DecorationRole): lambda table, row, column: (
        QColor(table.colours[row]) if not column and row < len(table.colours) else None
    ),
}


class TableView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self._widths: list[int] = []
        self.setModel(self._model)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setIconSize(QSize(10, 10))
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING)
        self.horizontalHeader().setMinimumSectionSize(20)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table) -> None:
        if table == self.table:
            return
        self.setAccessibleName(table.title)
        self._model.show_table(table)
        measure = self.fontMetrics().horizontalAdvance
        self._widths = [
            min(
                max(
                    map(
                        measure,
                        (
                            "",
                            *header.split("\n"),
                            *(cell_text(row[column]) for row in table.rows[:MEASURED_ROWS]),
                        ),
                    )
                ),
                WIDEST,
            )
            + CELL_PADDING
            + SWATCH * (not column and bool(table.colours))
            for column, header in enumerate(self._model.headers)
        ]
        self._spread()

    def _spread(self) -> None:
        spare = max(self.viewport().width() - sum(self._widths), 0) // max(len(self._widths), 1)
        for column, width in enumerate(self._widths):
            self.setColumnWidth(column, width + min(spare, 40))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_table(self.table)
        else:
            super().keyPressEvent(event)


def copy_table(table: Table) -> None:
    QApplication.clipboard().setText(table_text(table, "\t"))
