"""All of a plot's lines as one item. Qt asks each item for its size many times in a repaint."""

from collections.abc import Iterable

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem

from spo2frag_app.engine.values import Array


class Strokes(QGraphicsItem):
    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__()
        self._area = box.viewRect
        self._strokes: list[tuple[QPainterPath, QPen]] = []
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def show_lines(self, lines: Iterable[tuple[Array, Array, QPen]]) -> None:
        self._strokes = [(pg.arrayToQPath(x, y), pen) for x, y, pen in lines]
        self.update()

    def boundingRect(self) -> QRectF:
        return self._area()

    def paint(self, painter: QPainter, *_: object) -> None:  # type: ignore[override]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for path, pen in self._strokes:
            painter.strokePath(path, pen)
