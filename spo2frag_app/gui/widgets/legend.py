"""A plot's legend, painted as plain text. pyqtgraph's own takes markup, and is slow to rebuild."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QWidget

from spo2frag_app.views.colours import INK
from spo2frag_app.views.figure import Band, Bars, Guide, Item, Line, Points

STROKES = {
    "solid": Qt.PenStyle.SolidLine,
    "dashed": Qt.PenStyle.DashLine,
    "dotted": Qt.PenStyle.DotLine,
}
SWATCH, PADDING = 18, 4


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
    pen = QPen(item_colour(item, opacity), width, STROKES[stroke])
    pen.setCosmetic(True)
    return pen


class Legend(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.entries: list[tuple[str, Item]] = []
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        font = self.font()
        font.setPointSizeF(0.88 * font.pointSizeF())
        self.setFont(font)

    def place(self, items: Sequence[Item], corner: str, area: QRectF) -> None:
        metrics, room = self.fontMetrics(), int(area.width()) - SWATCH - 6 * PADDING
        named = [
            (getattr(item, "label", ""), item)
            for item in items
            if not isinstance(item, Guide) or item.in_legend
        ]
        self.entries = [
            (metrics.elidedText(label, Qt.TextElideMode.ElideRight, room), item)
            for label, item in named
            if label
        ]
        width = (
            max((metrics.horizontalAdvance(label) for label, _ in self.entries), default=0)
            + SWATCH
            + 3 * PADDING
        )
        height = len(self.entries) * metrics.height() + PADDING
        left = area.left() + PADDING if "left" in corner else area.right() - width - PADDING
        top = area.top() + PADDING if "upper" in corner else area.bottom() - height - PADDING
        self.setGeometry(int(left), max(int(top), 0), width, height)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.entries:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            backing = self.palette().base().color()
            backing.setAlphaF(0.8)
            painter.fillRect(self.rect(), backing)
            step = self.fontMetrics().height()
            for row, (label, item) in enumerate(self.entries):
                middle = PADDING / 2 + (row + 0.5) * step
                painter.setPen(item_pen(item))
                painter.setBrush(item_colour(item))
                if isinstance(item, Points):
                    painter.drawEllipse(QPointF(PADDING + SWATCH / 2, middle), 3, 3)
                elif isinstance(item, Band | Bars):
                    painter.drawRect(QRectF(PADDING, middle - 4, SWATCH, 8))
                else:
                    painter.drawLine(QPointF(PADDING, middle), QPointF(PADDING + SWATCH, middle))
                painter.setPen(self.palette().text().color())
                painter.drawText(
                    QRectF(SWATCH + 2 * PADDING, middle - step / 2, self.width(), step),
                    Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine,
                    label,
                )
