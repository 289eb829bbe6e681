"""Where the window stands: as it was left, and always within reach on a screen."""

from PySide6.QtCore import QByteArray, QMargins, QRect, QSettings, QSize
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

FIRST_SIZE = QSize(1440, 860)  # on a screen that has the room
FRAME = QMargins(8, 32, 8, 8)  # Windows's title bar and borders, unknown until the window shows


def fitted(wanted: QRect, desktop: QRect) -> QRect:
    """Shrunk and moved no more than it takes for the window and its frame to be on the desktop."""
    room = desktop.marginsRemoved(FRAME)
    size = wanted.size().boundedTo(room.size())
    left = min(max(wanted.left(), room.left()), room.left() + room.width() - size.width())
    top = min(max(wanted.top(), room.top()), room.top() + room.height() - size.height())
    return QRect(left, top, size.width(), size.height())


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableGeometry().marginsRemoved(FRAME)
    window.resize(QSize(width, height).boundedTo(room.size()))


def keep_on_screen(window: QWidget) -> None:
    """A window may span two screens, but no part of it may be on none."""
    place = window.geometry()
    corners = (place.topLeft(), place.topRight(), place.bottomLeft(), place.bottomRight())
    if window.isMaximized() or all(map(QGuiApplication.screenAt, corners)):
        return
    screen = QGuiApplication.screenAt(place.center()) or QGuiApplication.primaryScreen()
    window.setGeometry(fitted(place, screen.availableGeometry()))


def place_window(window: QWidget, settings: QSettings) -> None:
    saved = settings.value("geometry")
    if isinstance(saved, QByteArray) and window.restoreGeometry(saved):
        keep_on_screen(window)
        return
    desktop = window.screen().availableGeometry()
    first = QRect(desktop.topLeft(), FIRST_SIZE)
    first.moveCenter(desktop.center())
    window.setGeometry(fitted(first, desktop))
