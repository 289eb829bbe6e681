"""Shortcuts and Enter, which do the same wherever the focus is."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QMessageBox,
    QWidget,
)

from spo2frag_app.gui.store import Store
from spo2frag_app.gui.widgets.rows import Rows

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Keys(QObject):
    """Watches only the widget with the focus: a filter on every event would slow each edit."""

    def __init__(self, window: QWidget, store: Store) -> None:
        super().__init__(window)
        self._window, self._store = window, store
        self.commands = [action for action in window.findChildren(QAction) if action.shortcuts()]
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self) -> None:
        if (widget := QApplication.focusWidget()) and self._is_ours(widget.window()):
            widget.installEventFilter(self)

    def _is_ours(self, window: QWidget) -> bool:
        if isinstance(window, QDialog) and not isinstance(window, QFileDialog | QMessageBox):
            return window.parent() is self._window
        return window is self._window

    def eventFilter(self, widget: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.ShortcutOverride and self._is_command(widget, event):
            self._store.settled()  # what is being typed can then be undone, saved or exported
            return True  # or a text field would take Ctrl+Z and Ctrl+E for its own
        if event.type() == QEvent.Type.KeyPress and event.key() in ENTER:
            return _enter(widget)
        return False

    def _is_command(self, widget: QObject, event: QKeyEvent) -> bool:
        if not (isinstance(widget, QWidget) and widget.window() is self._window):
            return False
        pressed = QKeySequence(event.keyCombination())
        return any(pressed in action.shortcuts() for action in self.commands)


def _enter(widget: QObject) -> bool:
    """Whether Enter has been dealt with. Qt gives it no such meanings."""
    if isinstance(widget, QAbstractButton):
        widget.click()
        return True
    if isinstance(widget, QComboBox):
        widget.showPopup()
        return True
    if isinstance(rows := widget.parent(), Rows):
        return rows.move_down(widget)
    return False
