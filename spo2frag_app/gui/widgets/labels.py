"""Labels and buttons. Text is always plain, so a user's words are never taken for markup."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QWidget

from spo2frag_app.gui.theme import Level, level_colour

W = TypeVar("W", bound=QWidget)


def configured(widget: W, **properties: object) -> W:
    """The widget with Qt properties set. Its constructor takes them too, but is not typed so."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


class Text(QLabel):
    def __init__(
        self, text: str = "", wrap: bool = True, bold: bool = False, faint: bool = False
    ) -> None:
        super().__init__()
        self._level: Level | None = None
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        if wrap:
            self.setMinimumWidth(1)  # a long file name must not widen the panel
        self.setText(text)
        if faint:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        font = self.font()
        font.setBold(bold)
        self.setFont(font)

    def say(self, text: str, level: Level | None = None) -> None:
        self.setText(text)
        self._level = level
        self.recolour()

    def recolour(self) -> None:
        palette = QPalette()
        if self._level:
            palette.setColor(QPalette.ColorRole.WindowText, level_colour(self._level))
        self.setPalette(palette)


class Caption(QWidget):
    """A faint line that takes what room is left. If it must be shortened, its tooltip is whole."""

    def __init__(self, cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight) -> None:
        super().__init__()
        self._text, self._cut = "", cut
        self.setMinimumHeight(self.fontMetrics().height())

    def say(self, text: str) -> None:
        self._text = text
        self.setToolTip(tooltip(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self._text, self._cut, self.width())
        with QPainter(self) as painter:
            painter.setPen(self.palette().placeholderText().color())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def tooltip(text: str) -> str:
    """Escaped, and wrapped: Qt wraps only rich text."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def button(label: str, action: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(label)
    widget.setAccessibleName(label)
    widget.setToolTip(tooltip(tip))
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


def side_by_side(*widgets: QWidget) -> QWidget:
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return row
