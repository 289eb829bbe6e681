"""The sheet being imported, with the cells that were read marked by their role."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu, QTableView, QVBoxLayout, QWidget

from spo2frag_app.files.pushover.found import Mark, Role
from spo2frag_app.files.sheets.sheet import Kind, Sheet, column_letters
from spo2frag_app.gui.importer import Importer
from spo2frag_app.gui.widgets.fields import ComboBox
from spo2frag_app.gui.widgets.labels import Text, configured, side_by_side, tooltip
from spo2frag_app.gui.widgets.table import ROOT, ROW_PADDING, Index

WRAPPED_ROWS = 40  # at the top, where the headers are
TINTS: dict[Role, QColor] = {
    "displacement": QColor(0, 114, 178, 60),
    "shear": QColor(230, 159, 0, 70),
}


def marked_letters(marks: tuple[Mark, ...], role: Role) -> tuple[str, ...]:
    return tuple(
        column_letters(c)
        for mark in marks
        if mark.role == role and not mark.sheet.turned
        for c in mark.columns
    )


class _SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget, sheet: Sheet, marks: list[Mark]) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self._tints = np.zeros(sheet.kinds.shape, np.int8)
        self._roles: dict[int, Role] = {}
        for mark in marks:
            (self._tints.T if mark.sheet.turned else self._tints)[
                mark.rows[:, None], mark.columns
            ] = 1 + list(TINTS).index(mark.role)
            self._roles |= {} if mark.sheet.turned else dict.fromkeys(mark.columns, mark.role)

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.sheet.kinds.shape[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.sheet.kinds.shape[1]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.sheet.text(index.row(), index.column())
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(self.sheet.text(index.row(), index.column()))
        if role == Qt.ItemDataRole.BackgroundRole:
            return (None, *TINTS.values())[self._tints[index.row(), index.column()]]
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return section + 1
        return ": ".join(filter(None, (column_letters(section), self._roles.get(section))))


class SheetPreview(QWidget):
    def __init__(self, importer: Importer) -> None:
        super().__init__()
        self._importer = importer
        self._shown: object = None
        self._chooser = ComboBox("Sheet shown")
        self._chooser.setMinimumContentsLength(28)
        self._chooser.chosen.connect(self._show)
        self.grid = configured(
            QTableView(),
            accessibleName="Preview of the sheet",
            tabKeyNavigation=False,
        )
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + ROW_PADDING)
        self.grid.horizontalHeader().setDefaultSectionSize(110)
        self.grid.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.menu = QMenu(self)
        hint = Text(
            "Blue cells are read as displacement, orange as shear. Click a column's letter to "
            "change its role.",
            faint=True,
        )
        header = side_by_side(self._chooser, hint)
        header.layout().setStretch(1, 1)  # type: ignore[union-attr]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(header)
        layout.addWidget(self.grid, 1)

    @property
    def _marks(self) -> tuple[Mark, ...]:
        return self._importer.reading.marks if self._importer.reading else ()

    def refresh(self) -> None:
        source = self._importer.source
        state = (self._importer.source, self._importer.reading, self._importer.problem)
        if source and state != self._shown:
            self._shown = state
            wanted = self._marks[0].sheet.title if self._marks else None
            sheet = next(
                (
                    s
                    for s in source.sheets
                    if s.title == wanted or s.label == self._importer.options.sheet
                ),
                source.sheets[0],
            )
            self._chooser.offer({each: each.label for each in source.sheets}, sheet)
            self._show(sheet)

    def _show(self, sheet: Sheet) -> None:
        old = self.grid.model()
        self.grid.setModel(
            _SheetModel(
                self, sheet, [mark for mark in self._marks if mark.sheet.title == sheet.title]
            )
        )
        if old:
            old.deleteLater()
        self._make_room_for_words(sheet.kinds[:WRAPPED_ROWS])

    def _make_room_for_words(self, kinds: np.ndarray) -> None:
        """A header wraps, so that its unit shows. A title runs on over the empty cells after it."""
        self.grid.clearSpans()
        usual = self.grid.verticalHeader().defaultSectionSize()
        for row, cells in enumerate(kinds):
            last = int(np.flatnonzero(cells).max(initial=0))
            if cells[last] == Kind.TEXT and last < len(cells) - 1:
                self.grid.setSpan(row, last, 1, len(cells) - last)
            needed = self.grid.sizeHintForRow(row) if Kind.TEXT in cells else usual
            self.grid.setRowHeight(row, max(needed, usual))

    def _offer_roles(self, column: int) -> None:
        letter, header = column_letters(column), self.grid.horizontalHeader()
        self.menu.clear()
        self.menu.addAction(
            "The roof displacement", lambda: self._assign(letter, "displacement", alone=True)
        )
        self.menu.addAction(
            "One more floor's displacement", lambda: self._assign(letter, "displacement")
        )
        self.menu.addAction("The base shear", lambda: self._assign(letter, "shear", alone=True))
        self.menu.addAction(
            "One more reaction, to add to the shear", lambda: self._assign(letter, "shear")
        )
        self.menu.addAction("Not used", lambda: self._assign(letter, None))
        self.menu.popup(
            header.mapToGlobal(QPoint(header.sectionViewportPosition(column), header.height()))
        )

    def _assign(self, letter: str, role: Role | None, alone: bool = False) -> None:
        source = self._importer.source
        options = self._importer.options
        sheet = self._chooser.current()
        assert source
        is_pair = len(source.books) == 2
        columns = {"displacement": options.displacement_columns, "shear": options.shear_columns}
        for each in TINTS:
            # In a pair of files, the other role's letters belong to the other file.
            elsewhere = (
                is_pair
                and each != role
                and not any(m.role == each and m.sheet.title == sheet.title for m in self._marks)
            )
            kept = tuple(
                c
                for c in columns[each] or marked_letters(self._marks, each)
                if c != letter or elsewhere
            )
            if each == role:
                kept = (letter,) if alone else (*kept, letter)
            columns[each] = kept
        on_sheet = options.sheet if is_pair or len(source.sheets) == 1 else sheet.name
        self._importer.choose(
            displacement_columns=columns["displacement"],
            shear_columns=columns["shear"],
            sheet=on_sheet,
            curve=None,
        )
