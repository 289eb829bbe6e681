"""A plot's axis: plain units, log ticks, and slanted names under bars."""

import math
import textwrap
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter

SLANT = 45  # degrees
NAME_LETTERS = 16  # on each of a name's two lines


class AxisItem(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.names: list[str] = []
        # Or g becomes mg. Called any later, it would leave a stale factor of 1000 on the ticks.
        self.enableAutoSIPrefix(False)

    def show_names(self, names: tuple[str, ...]) -> None:
        """One at each whole number. They are drawn here, since pyqtgraph drops what overlaps."""
        self.names = [textwrap.fill(name, max(NAME_LETTERS, len(name) // 2 + 5)) for name in names]
        self.setTicks([[(index, "") for index in range(len(names))]] if names else None)
        if not any(names):
            self.setHeight(None)
            return
        metrics = QFontMetrics(self.style["tickFont"])
        reach = max(metrics.size(0, name).width() for name in self.names)
        self.setHeight(reach * math.sin(math.radians(SLANT)) + 2 * metrics.height())

    def drawPicture(self, painter: QPainter, *specs: Any) -> None:
        super().drawPicture(painter, *specs)
        low, high = self.range
        painter.setClipping(False)
        painter.setFont(self.style["tickFont"] or self.font())
        painter.setPen(self.textPen())
        for index, name in enumerate(self.names):
            if low < index < high:
                painter.save()
                painter.translate(self.size().width() * (index - low) / (high - low), 10)
                painter.rotate(-SLANT)
                flags = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(QRectF(-400, -50, 400, 100), flags, name)
                painter.restore()

    def logTickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Whole decades, and 2 and 5 where there is room."""
        steps = "125" if self.range[1] - self.range[0] < 3.5 else "1"
        return [
            f"{10**value:.3g}"
            if f"{10**value:e}"[0] in steps or self.range[1] - self.range[0] < 1
            else ""
            for value in np.add(values, 1e-9)
        ]
