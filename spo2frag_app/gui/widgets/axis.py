"""A plot's axis: plain units, log ticks, and names under bars."""

import math
import textwrap
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QTextOption

from spo2frag_app.engine.units import number_text

SLANT = 45  # degrees
LONGEST_NAME = 100  # pixels, on one line
LEVEL_LINES, GAP = 3, 5
OVERHANG = 12  # pixels by which a title may be longer than its axis
_LEVEL = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap


class AxisItem(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self._names: tuple[str, ...] = ()
        self._lines: list[str] = []  # the names as they are drawn
        self._angle = 0
        # Or g becomes mg. Called any later, it would leave a stale factor of 1000 on the ticks.
        self.enableAutoSIPrefix(False)
        self.label.document().setDefaultTextOption(QTextOption(Qt.AlignmentFlag.AlignHCenter))

    def resizeEvent(self, event: Any = None) -> None:
        """A title that is longer than its axis wraps."""
        if self.label is not None and self.style["tickFont"]:
            length = self.size().height() if self.orientation == "left" else self.size().width()
            needs = QFontMetrics(self.style["tickFont"]).horizontalAdvance(self.label.toPlainText())
            width = length + OVERHANG if 0 < length < needs - OVERHANG else -1
            if width != self.label.textWidth():
                self.label.setTextWidth(width)
                self._adjustSize()
        super().resizeEvent(event)

    def show_names(self, names: tuple[str, ...]) -> None:
        """One at each whole number. They are drawn here, since pyqtgraph drops what overlaps."""
        self._names = names
        self.setTicks([[(index, "") for index in range(len(names))]] if names else None)
        self.setHeight(None)
        self.fit_names()

    def fit_names(self) -> None:
        """Level where every word fits under its bar, and else slanted."""
        if not any(self._names):
            self._lines = []
            return
        metrics = QFontMetrics(self.style["tickFont"])
        room = self.size().width() / (self.range[1] - self.range[0])
        level = QRect(0, 0, int(room) - GAP, 0)
        sizes = [metrics.boundingRect(level, _LEVEL, name) for name in self._names]
        tallest = max(size.height() for size in sizes)
        self._lines, self._angle = list(self._names), 0
        widest = max(size.width() for size in sizes)
        if widest > level.width() or tallest > LEVEL_LINES * metrics.height():
            tallest = self._slant(metrics, room)
        title = metrics.height() if self.labelText else 0
        self.setHeight(tallest + title + 2 * GAP)

    def _slant(self, metrics: QFontMetrics, room: float) -> int:
        """Upright where a slanted name would run off the plot's left edge. Returns their height."""
        slope = math.sin(math.radians(SLANT))
        if room * slope >= 2 * metrics.height():
            self._lines = [textwrap.fill(name, len(name) // 2 + 5) for name in self._names]
        else:
            cut = Qt.TextElideMode.ElideMiddle
            self._lines = [metrics.elidedText(name, cut, LONGEST_NAME) for name in self._names]
        lengths = [metrics.size(0, line).width() for line in self._lines]
        first = self.pos().x() - room * self.range[0]
        if any(length * slope > first + room * index for index, length in enumerate(lengths)):
            self._angle = 90
            return max(lengths) + GAP
        self._angle = SLANT
        return int(max(lengths) * slope) + metrics.height()

    def drawPicture(self, painter: QPainter, *specs: Any) -> None:
        super().drawPicture(painter, *specs)
        low, high = self.range
        room = self.size().width() / (high - low)
        painter.setClipping(False)
        painter.setFont(self.style["tickFont"] or self.font())
        painter.setPen(self.textPen())
        for index, name in enumerate(self._lines):
            if low < index < high:
                painter.save()
                painter.translate(room * (index - low), GAP)
                if self._angle:
                    painter.translate(0, GAP)
                    painter.rotate(-self._angle)
                    flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                    painter.drawText(QRectF(-400, -50, 400, 100), flags, name)
                else:
                    width = int(room) - GAP
                    painter.drawText(QRectF(-width / 2, 0, width, 100), _LEVEL, name)
                painter.restore()

    def logTickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Whole decades, and 2 and 5 where there is room."""
        steps = "125" if self.range[1] - self.range[0] < 3.5 else "1"
        return [
            number_text(10**value, 3)
            if f"{10**value:e}"[0] in steps or self.range[1] - self.range[0] < 1
            else ""
            for value in np.add(values, 1e-9)
        ]
