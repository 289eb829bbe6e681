"""One quarter of the results area. It shows any of its tab's figures and tables."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QMenu,
    QStackedLayout,
    QToolButton,
    QVBoxLayout,
)

from spo2frag_app.gui.widgets.figure_dialog import FigureDialog, copy_figure
from spo2frag_app.gui.widgets.folded_table import FoldedTable
from spo2frag_app.gui.widgets.labels import Caption, Text, configured
from spo2frag_app.gui.widgets.picker import AnyView, ViewGroups, ViewPicker
from spo2frag_app.gui.widgets.table import copy_table
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.exports import export_item
from spo2frag_app.views.content import Table
from spo2frag_app.views.figure import Figure
from spo2frag_app.views.log_axes import with_log_axes

if TYPE_CHECKING:
    from spo2frag_app.gui.widgets.plot import PlotView

Content = Figure | Table | str  # words say why there is nothing to show
TABLE_KINDS = {".xlsx": "Excel workbook", ".csv": "Comma-separated text"}

MORE_WIDTH = 70  # the button and the margins of the header


class Pane(QFrame):
    dragged = Signal(object)

    def __init__(
        self, bench: Workbench, views: ViewGroups, build: Callable[[AnyView], Content]
    ) -> None:
        super().__init__()
        self.bench, self._build = bench, build
        self.view: AnyView | None = None
        self.content: Content = ""
        self.plot: PlotView | None = None  # made on first use, since pyqtgraph is slow to load
        self.table = FoldedTable()
        self._message = Text(faint=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._message.setMargin(16)
        self.remark = Text(faint=True)
        self.remark.setContentsMargins(5, 0, 5, 2)
        self.chooser = ViewPicker(views)
        self.chooser.chosen.connect(self.choose)
        self._caption, self._addition = Caption(), ""

        self.menu = QMenu(self)
        self._copy = self.menu.addAction("Copy", self.copy)
        self._export = self.menu.addAction("Export…", self.export)
        self.enlarged = self.menu.addAction("Enlarge")
        self.enlarged.setCheckable(True)
        self.menu.addSeparator()
        self._logs = [self.menu.addAction(f"Logarithmic {axis} axis") for axis in "xy"]
        for action in self._logs:
            action.setCheckable(True)
            action.triggered.connect(self._flip_log)
        self._reset = self.menu.addAction("Reset zoom", self.reset_zoom)
        bench.store.replaced.connect(self.reset_zoom)
        self._chosen_logs: tuple[bool, ...] | None = None
        more = configured(
            QToolButton(),
            text="More",
            autoRaise=True,
            accessibleName="Copy, export and axes",
            toolTip="Copy, export and axes",
        )
        more.setMenu(self.menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

        header = QHBoxLayout()
        header.setContentsMargins(3, 3, 3, 0)
        header.addWidget(self.chooser)
        header.addWidget(self._caption, 1)
        header.addWidget(more)
        self._pages = QStackedLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(header)
        layout.addLayout(self._pages, 1)
        layout.addWidget(self.remark)
        self._pages.addWidget(self._message)
        self._pages.addWidget(self.table)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setMinimumWidth(250)

    def select(self, view: AnyView) -> None:
        self.view = view
        self.chooser.show_view(view)
        self._chosen_logs = None

    def choose(self, view: AnyView) -> None:
        self.select(view)
        self.refresh()

    def refresh(self) -> None:
        content = self._build(self.chooser.current())
        if isinstance(content, Figure):
            if logs := self._chosen_logs:
                content = with_log_axes(content, *logs)
            for action, axis in zip(self._logs, (content.x, content.y), strict=True):
                action.setChecked(axis.log)
            self._plot().show_figure(content)
            self._pages.setCurrentWidget(self._plot())
        elif self.plot and self.plot.dragging and self.plot.figure:
            # Hiding it would end the drag.
            self.plot.show_figure(replace(self.plot.figure, items=()))
        elif isinstance(content, Table):
            self.table.show_table(content)
            self._pages.setCurrentWidget(self.table)
        else:
            self._message.setText(content)
            self._pages.setCurrentWidget(self._message)
        self.content = content
        self._describe()
        for action in (self._copy, self._export):
            action.setEnabled(not isinstance(content, str))
        self._reset.setEnabled(isinstance(content, Figure))
        for action in self._logs:
            action.setEnabled(isinstance(content, Figure) and not content.x.ticks)

    def reset_zoom(self) -> None:
        if self.plot:
            self.plot.reset_zoom()

    def _plot(self) -> "PlotView":
        if self.plot is None:
            from spo2frag_app.gui.widgets.plot import PlotView

            self.plot = PlotView()
            self.plot.dragged.connect(self.dragged)
            self.plot.released.connect(self.refresh, Qt.ConnectionType.QueuedConnection)
            self.plot.pointed.connect(self._point)
            self._pages.addWidget(self.plot)
        return self.plot

    def _describe(self) -> None:
        """What the title adds to the view's name stands beside it, or beneath if it is too long."""
        content, name = self.content, self.chooser.currentText()
        title = "" if isinstance(content, str) else content.title
        self._addition = re.sub(rf"^{re.escape(name)}s?\b[,: ]*", "", title)
        room = self.width() - self.chooser.sizeHint().width() - MORE_WIDTH
        remarks = [content.remark] if isinstance(content, Table) else []
        if self.fontMetrics().horizontalAdvance(self._addition) > max(room, 0):
            remarks.insert(0, f"{title}.")
            self._addition = ""
        self.remark.setText(" ".join(remarks).strip())
        self.remark.setVisible(bool(self.remark.text()))
        self._point("")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._describe()

    def _point(self, coordinates: str) -> None:
        self._caption.say(coordinates or self._addition)

    def _flip_log(self) -> None:
        self._chosen_logs = tuple(action.isChecked() for action in self._logs)
        self.refresh()

    def _as_shown(self) -> Content:
        if isinstance(self.content, Figure):
            return self._plot().as_zoomed(self.content)
        return self.content

    def copy(self) -> None:
        content = self._as_shown()
        if isinstance(content, Figure):
            copy_figure(self.bench, content)
        elif isinstance(content, Table):
            copy_table(content)
            self.bench.reported.emit("Copied.")

    def export(self) -> None:
        content, name = self._as_shown(), self.chooser.currentText()
        assert not isinstance(content, str)
        if isinstance(content, Figure):
            FigureDialog(self.bench, content, name).open()
        elif path := self.bench.choose_target(f"Export: {content.title}", name, TABLE_KINDS):
            self.bench.write(path, lambda _: export_item(content, path))
