"""The names of a plot's vertical lines, each at the height where fewest curves cross it."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics
from PySide6.QtWidgets import QApplication, QGraphicsRectItem, QGraphicsSimpleTextItem

from spo2frag_app.engine.values import Array
from spo2frag_app.gui.theme import is_dark
from spo2frag_app.gui.widgets.legend import item_colour
from spo2frag_app.views.figure import Guide

Curve = tuple[Array, Array]
GAP = 2
SLACK = 3.0  # pixels of a name's line, above its capitals, that may be past the plot's edge
CONTRAST = 135  # per cent: a line's colour is too faint for small text
VEIL = 0.65  # its opacity
_HEIGHTS = np.append([1, 0], np.linspace(0, 1, 21))  # shares of the free height, ends first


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


class _Name(QGraphicsSimpleTextItem):
    """Upright, on a veil that lets a curve show through but not strike it out."""

    def __init__(self, box: pg.ViewBox, font: QFont) -> None:
        super().__init__()
        self.setParentItem(box)
        self.setFont(font)
        self.setRotation(-90)
        self.setZValue(1)
        self._veil = QGraphicsRectItem(self)
        self._veil.setFlag(self.GraphicsItemFlag.ItemStacksBehindParent)
        self._veil.setPen(Qt.PenStyle.NoPen)
        for item in (self, self._veil):
            item.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def say(self, words: str, colour: QColor) -> None:
        self.setText(words)
        self.setBrush(colour)
        veil = QApplication.palette().base().color()
        veil.setAlphaF(VEIL)
        self._veil.setBrush(veil)
        self._veil.setRect(self.boundingRect().adjusted(0, GAP, 0, -GAP))


class GuideNames:
    def __init__(self, box: pg.ViewBox, font: QFont) -> None:
        self._box, self._font = box, font
        self.texts: list[_Name] = []

    def place(self, guides: Sequence[tuple[float, Guide]], curves: Sequence[Curve]) -> None:
        """Each guide comes with its x. That and the curves are in the view's coordinates."""
        box, metrics = self._box, QFontMetrics(self._font)
        low, high = box.viewRange()[0]
        shown = sorted((pair for pair in guides if low <= pair[0] <= high), key=lambda p: p[0])
        while len(self.texts) > len(shown):
            box.scene().removeItem(self.texts.pop())
        while len(self.texts) < len(shown):
            self.texts.append(_Name(box, self._font))
        lines = [box.width() * (x - low) / (high - low) for x, _ in shown]
        places = name_places(lines, metrics.ascent() + 1, box.width() - GAP)
        room = int(box.height()) - 2 * GAP
        lefts = np.array(places)
        spans = self._spans(curves, lefts, lefts + metrics.height())
        for text, left, taken, (_, guide) in zip(self.texts, places, spans, shown, strict=True):
            colour = item_colour(guide)
            text.say(
                metrics.elidedText(guide.label, Qt.TextElideMode.ElideRight, room),
                colour.lighter(CONTRAST) if is_dark() else colour.darker(CONTRAST),
            )
            length = text.boundingRect().width()
            text.setPos(left, clearest_top(taken, length, room) + length)

    def _spans(self, curves: Sequence[Curve], lefts: Array, rights: Array) -> Array:
        """The pixel rows of each curve at both edges of each name, as (names, curves, 2)."""
        (low, high), (bottom, top) = self._box.viewRange()
        x = low + (high - low) * np.column_stack([lefts, rights]) / max(self._box.width(), 1)
        y = np.array([np.interp(x, *curve, np.nan, np.nan) for curve in curves])
        rows = self._box.height() * (top - y.reshape(len(curves), *x.shape)) / (top - bottom)
        return np.sort(rows).swapaxes(0, 1)
