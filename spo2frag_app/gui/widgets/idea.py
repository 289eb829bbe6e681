"""A sketch of what IM* does. Its points are illustrative."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from spo2frag_app.views.colours import palette_colour

HEIGHT, POINTS, GAP = 96, 36, 36
_CENTRED = Qt.AlignmentFlag.AlignCenter


class IdeaSketch(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(HEIGHT)
        self.setAccessibleName("Sketch: demands scatter against IM, and line up against IM*")
        self._demands = np.linspace(0.1, 0.9, POINTS)
        self._scatter = np.random.default_rng(1).uniform(-1, 1, POINTS)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        line = self.fontMetrics().height()
        width, height = (self.width() - GAP) / 2 - line, HEIGHT - line - 2
        before = 0.35 + 0.3 * self._demands + 0.35 * self._scatter
        after = self._demands + 0.05 * self._scatter
        self._plot(painter, QRectF(line, 0, width, height), "IM, such as PGA", before, 2)
        self._plot(painter, QRectF(2 * line + width + GAP, 0, width, height), "IM*", after, 1)
        painter.drawText(QRectF(line + width, 0, GAP, height), _CENTRED, "→")
        painter.end()

    def _plot(self, painter: QPainter, box: QRectF, name: str, x: np.ndarray, colour: int) -> None:
        line = self.fontMetrics().height()
        painter.drawPolyline([box.topLeft(), box.bottomLeft(), box.bottomRight()])
        painter.drawText(QRectF(box.left(), box.bottom(), box.width(), line), _CENTRED, name)
        painter.save()
        painter.translate(box.bottomLeft())
        painter.rotate(-90)
        painter.drawText(QRectF(0, -line, box.height(), line), _CENTRED, "Demand")
        painter.rotate(90)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(palette_colour(colour)))
        for across, up in zip(x * box.width(), self._demands * box.height(), strict=True):
            painter.drawEllipse(QPointF(across, -up), 2.2, 2.2)
        painter.restore()
