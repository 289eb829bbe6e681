"""A plot's legend, painted as plain text. pyqtgraph's own takes markup, and is slow to rebuild."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QWidget

from spo2frag_app.gui.widgets.labels import tooltip
from spo2frag_app.views.colours import INK
from spo2frag_app.views.figure import Band, Bars, Guide, Item, Line, Points

STROKES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
}
SWATCH, PADDING, MARGIN = 16, 4, 6
TALLEST = 0.35  # of the plot's height; the tooltip names what is then left out


def item_colour(item: Item, opacity: float = 1.0) -> QColor:
    colour = QApplication.palette().text().color() if item.colour == INK else QColor(item.colour)
    colour.setAlphaF(opacity)
    return colour


def item_pen(item: Item, opacity: float = 1.0) -> QPen:
    stroke, width = "solid", 1.0
    if isinstance(item, Line):
        stroke, width = item.stroke, item.width
    elif isinstance(item, Guide):
        stroke, width = "dashed", 1.5
    # A cosmetic pen is measured in the screen's own pixels, which are small at a high scale.
    width *= QApplication.primaryScreen().devicePixelRatio()
    return _cosmetic_pen(item_colour(item, opacity).rgba(), width, stroke)


@lru_cache(maxsize=256)
def _cosmetic_pen(rgba: int, width: float, stroke: str) -> QPen:
    pen = QPen(QColor.fromRgba(rgba), width, STROKES[stroke])
    pen.setCosmetic(True)
    return pen


class Legend(QWidget):
    """Lines of entries above the plot, where they can cover nothing."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.entries: list[tuple[str, Item | None, QRectF]] = []
        font = self.font()
        font.setPointSizeF(0.88 * font.pointSizeF())
        self.setFont(font)

    def place(self, items: Sequence[Item], plot: QSize) -> None:
        named: list[tuple[str, Item | None]] = [
            (label, item)
            for item in items
            if (label := getattr(item, "label", ""))
            and (not isinstance(item, Guide) or item.in_legend)
        ]
        self.setToolTip("".join(tooltip(label) for label, _ in named))
        self._flow(named, plot.width())
        kept = len(named)
        while kept and self.height() > TALLEST * plot.height():
            kept -= 1
            self._flow([*named[:kept], (f"and {len(named) - kept} more", None)], plot.width())

    def _flow(self, named: Sequence[tuple[str, Item | None]], width: int) -> None:
        metrics, key = self.fontMetrics(), SWATCH + PADDING
        left, top = MARGIN, 0
        self.entries = []
        for label, item in named:
            text = metrics.elidedText(label, Qt.TextElideMode.ElideMiddle, width - key - 2 * MARGIN)
            length = key + metrics.horizontalAdvance(text) + 1
            if left > MARGIN and left + length > width - PADDING:
                left, top = MARGIN, top + metrics.height()
            self.entries.append((text, item, QRectF(left, top, length, metrics.height())))
            left += length + 2 * PADDING
        self.resize(width, top + metrics.height() if named else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for text, item, area in self.entries:
                if item:
                    _draw_key(painter, item, area.left(), area.center().y())
                painter.setPen(self.palette().text().color())
                painter.drawText(
                    area.adjusted(SWATCH + PADDING, 0, 0, 0),
                    Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine,
                    text,
                )


def _draw_key(painter: QPainter, item: Item, left: float, middle: float) -> None:
    painter.setPen(item_pen(item))
    painter.setBrush(item_colour(item))
    if isinstance(item, Points):
        painter.drawEllipse(QPointF(left + SWATCH / 2, middle), 3, 3)
    elif isinstance(item, Band | Bars):
        painter.drawRect(QRectF(left, middle - 4, SWATCH, 8))
    else:
        painter.drawLine(QPointF(left, middle), QPointF(left + SWATCH, middle))
