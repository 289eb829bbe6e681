"""A `Table` in the window."""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView

from spo2frag_app.files.exports.tables import table_text
from spo2frag_app.gui.widgets.labels import tooltip
from spo2frag_app.views.content import Table, cell_text

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
MEASURED_ROWS, WRAPPED_ROWS = 40, 200
NARROWEST_WORDS, WIDEST = 190, 900
ROW_PADDING, CELL_PADDING, SWATCH = 6, 8, 16
UNLIMITED = 2**24 - 1  # Qt's QWIDGETSIZE_MAX


class _Model(QAbstractTableModel):
    table = Table("", (), ())
    headers: tuple[str, ...] = ()

    def show_table(self, table: Table) -> None:
        if table.headers == self.table.headers and len(table.rows) == len(self.table.rows):
            self.table = table
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)
            return
        self.beginResetModel()
        self.table = table
        letters = 8 if len(table.headers) > 4 else 14
        self.headers = tuple(
            textwrap.fill(text, letters if column else 24, break_long_words=False)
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
    _DISPLAY: Table.text,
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
        self._only: Sequence[int] = ()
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
        self._widths = []  # a reset resizes the view, before the new widths are known
        self._model.show_table(table)
        self._widths = list(map(self._full_width, range(len(table.headers))))
        self._spread()

    def _full_width(self, column: int) -> int:
        table = self.table
        texts = [table.text(row, column) for row in range(min(len(table.rows), MEASURED_ROWS))]
        texts += self._model.headers[column].split("\n")
        widest = min(max(map(self.fontMetrics().horizontalAdvance, texts)), WIDEST)
        return widest + CELL_PADDING + (SWATCH if table.colours and not column else 0)

    def least_widths(self, room: int) -> list[int]:
        """Of each column, with its words wrapped, in a view that is `room` wide."""
        narrowest = min(NARROWEST_WORDS, room // 3)
        return [
            min(width, max(narrowest, self._header_width(column)))
            if self._is_worded(column)
            else width
            for column, width in enumerate(self._widths)
        ]

    def show_only(self, columns: Sequence[int]) -> None:
        """These columns, in a view as tall as its rows. With none, the whole table scrolls."""
        self._only = columns
        for column in range(len(self._widths)):
            self.setColumnHidden(column, bool(columns) and column not in columns)
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOff if columns else policy.ScrollBarAsNeeded
        )
        self.setMinimumHeight(0)
        self.setMaximumHeight(UNLIMITED)
        self._spread()

    def _header_width(self, column: int) -> int:
        return self.fontMetrics().size(0, self._model.headers[column]).width() + CELL_PADDING

    def _is_worded(self, column: int) -> bool:
        rows = self.table.rows
        return len(rows) <= WRAPPED_ROWS and any(isinstance(row[column], str) for row in rows)

    def _spread(self) -> None:
        """Where the table is too wide, its widest columns of words wrap, so that numbers show."""
        least = self.least_widths(self.viewport().width())
        widths = {c: width for c, width in enumerate(self._widths) if not self.isColumnHidden(c)}
        spare, wraps = self.viewport().width() - sum(widths.values()), False
        for column in sorted(widths, key=widths.__getitem__, reverse=True):
            if (given := min(-spare, widths[column] - least[column])) > 0:
                widths[column] -= given
                spare, wraps = spare + given, True
        for column, width in widths.items():
            self.setColumnWidth(column, width + min(max(spare, 0) // len(widths), 40))
        if wraps or self.wordWrap():
            self.setWordWrap(wraps)
            self.resizeRowsToContents()
        if self._only:
            header = self.horizontalHeader().sizeHint().height()
            self.setFixedHeight(header + self.verticalHeader().length())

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
