"""Four panes: two by two, or one under another where there is no room for that."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSplitter, QStackedWidget

from spo2frag_app.gui.widgets.pane import Pane

READABLE_WIDTH = 320  # of a pane
PAIRED_HEIGHT, STACKED_HEIGHT = 220, 300  # the least
PAIRED_SIZES = (4100, 5900)


class PaneGrid(QSplitter):
    def __init__(self, panes: Sequence[Pane]) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._panes = panes
        self._paired: dict[QSplitter, QByteArray] = {}  # each divider, while the panes are stacked
        self.pairs = [QSplitter(childrenCollapsible=False) for _ in range(2)]
        for index, pane in enumerate(panes):
            self.pairs[index // 2].addWidget(pane)
            pane.enlarged.triggered.connect(partial(self._toggle, pane))
        # What stands in for the lower pair is stacked on it, and so takes no room of its own.
        self.bottom = QStackedWidget()
        self.bottom.addWidget(self.pairs[1])
        self.addWidget(self.pairs[0])
        self.addWidget(self.bottom)
        self.reset_sizes()

    def reset_sizes(self) -> None:
        self.enlarge(None)
        self.setSizes([5300, 4700])
        self._paired.clear()
        for pair in self.pairs:
            pair.setSizes(PAIRED_SIZES)

    def stack(self, stacked: bool) -> None:
        orientation = Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal
        for pane in self._panes:
            pane.setMinimumHeight(STACKED_HEIGHT if stacked else PAIRED_HEIGHT)
        for pair in self.pairs:
            if pair.orientation() == orientation:
                continue
            if stacked:
                self._paired[pair] = pair.saveState()
            pair.setOrientation(orientation)
            pair.setSizes(PAIRED_SIZES)
            if not stacked and pair in self._paired:
                pair.restoreState(self._paired.pop(pair))

    def enlarge(self, chosen: Pane | None) -> None:
        """One pane over the whole area, or all four again."""
        for pane in self._panes:
            pane.setVisible(chosen in (None, pane))
            pane.enlarged.setChecked(pane is chosen)
        self.pairs[0].setVisible(chosen not in self._panes[2:])
        self.bottom.setVisible(chosen not in self._panes[:2])

    def _toggle(self, pane: Pane, *_: object) -> None:
        self.enlarge(pane if pane.enlarged.isChecked() else None)


class ScrollingPanes(QScrollArea):
    """On a very small screen the panes scroll, since they cannot be read any smaller."""

    def __init__(self, grid: PaneGrid) -> None:
        super().__init__(widgetResizable=True)
        self._grid = grid
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(grid)
        self.setMinimumWidth(READABLE_WIDTH + self.verticalScrollBar().sizeHint().width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._grid.stack(self.width() < 2 * READABLE_WIDTH)
        super().resizeEvent(event)
