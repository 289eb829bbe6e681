"""The names of a plot's vertical lines, each at the height where fewest curves cross it."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QGraphicsSimpleTextItem

from spo2frag_app.engine.values import Array
from spo2frag_app.gui.theme import is_dark
from spo2frag_app.gui.widgets.legend import item_colour
from spo2frag_app.views.figure import Guide

Curve = tuple[Array, Array]
GAP = 2
SLACK = 4.0  # pixels of a name's line, above its capitals, that may be past the plot's edge
CONTRAST = 135  # per cent: a line's colour is too faint for small text
_HEIGHTS = np.append([0, 1], np.linspace(0, 1, 21))  # shares of the free height, ends first


def name_places(lines: Sequence[float], thickness: float, width: float) -> list[float]:
    """The left edge of each name: before its line if that side is clear, and else after it."""
    places: list[float] = []
    taken = -SLACK
    for line in lines:
        left = line - thickness - GAP
        if left < taken:
            left = max(line + GAP, taken)
        places.append(left)
        taken = max(line, left + thickness)
    for index in reversed(range(len(places))):  # back from the right edge
        width = places[index] = min(places[index], width - thickness)
    return places


def clearest_top(spans: Array, length: float, room: float) -> float:
    """Where a name crosses the fewest of these (top, bottom) spans: at an end, if that will do."""
    tops = GAP + max(room - length, 0) * _HEIGHTS
    crossed = (spans[:, :1] < tops + length) & (spans[:, 1:] > tops)
    return float(tops[crossed.sum(axis=0).argmin()])


class GuideNames:
    def __init__(self, box: pg.ViewBox, font: QFont) -> None:
        self._box, self._font = box, font
        self.texts: list[QGraphicsSimpleTextItem] = []

    def place(self, guides: Sequence[tuple[float, Guide]], curves: Sequence[Curve]) -> None:
        """Each guide comes with its x. That and the curves are in the view's coordinates."""
        box, metrics = self._box, QFontMetrics(self._font)
        low, high = box.viewRange()[0]
        shown = sorted((pair for pair in guides if low <= pair[0] <= high), key=lambda p: p[0])
        while len(self.texts) > len(shown):
            box.scene().removeItem(self.texts.pop())
        while len(self.texts) < len(shown):
            self.texts.append(self._new_text())
        lines = [box.width() * (x - low) / (high - low) for x, _ in shown]
        places = name_places(lines, metrics.ascent() + 1, box.width() - GAP)
        room = int(box.height()) - 2 * GAP
        lefts = np.array(places)
        spans = self._spans(curves, lefts, lefts + metrics.height())
        for text, left, taken, (_, guide) in zip(self.texts, places, spans, shown, strict=True):
            text.setText(metrics.elidedText(guide.label, Qt.TextElideMode.ElideRight, room))
            colour = item_colour(guide)
            text.setBrush(colour.lighter(CONTRAST) if is_dark() else colour.darker(CONTRAST))
            length = text.boundingRect().width()
            text.setPos(left, clearest_top(taken, length, room) + length)

    def _spans(self, curves: Sequence[Curve], lefts: Array, rights: Array) -> Array:
        """The pixel rows of each curve at both edges of each name, as (names, curves, 2)."""
        (low, high), (bottom, top) = self._box.viewRange()
        x = low + (high - low) * np.column_stack([lefts, rights]) / max(self._box.width(), 1)
        y = np.array([np.interp(x, *curve, np.nan, np.nan) for curve in curves])
        rows = self._box.height() * (top - y.reshape(len(curves), *x.shape)) / (top - bottom)
        return np.sort(rows).swapaxes(0, 1)

    def _new_text(self) -> QGraphicsSimpleTextItem:
        text = QGraphicsSimpleTextItem()
        text.setParentItem(self._box)
        text.setFont(self._font)
        text.setRotation(-90)
        text.setZValue(-1)  # under the curves
        text.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        return text
