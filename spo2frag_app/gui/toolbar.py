"""The toolbar: the commonest commands of the menus."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QStyle, QToolBar, QToolButton

Themed, Plain = QIcon.ThemeIcon, QStyle.StandardPixmap
# The system's own icon, and Qt's where it has none.
ICONS = {
    "New": (Themed.DocumentNew, Plain.SP_FileIcon),
    "Open": (Themed.DocumentOpen, Plain.SP_DialogOpenButton),
    "Import pushover": (Themed.ListAdd, Plain.SP_FileDialogNewFolder),
    "Save": (Themed.DocumentSave, Plain.SP_DialogSaveButton),
    "Export": (Themed.DocumentPrint, Plain.SP_FileDialogDetailedView),
    "Undo": (Themed.EditUndo, None),  # Qt's arrows are black, and lost in the dark theme
    "Redo": (Themed.EditRedo, None),
}


class Toolbar(QToolBar):
    def __init__(self) -> None:
        super().__init__("Toolbar")
        self.setAccessibleName("Toolbar")
        self.setMovable(False)
        self.setIconSize(QSize(16, 16))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggleViewAction().setVisible(False)  # a stray right click must not hide it

    def offer(self, name: str, action: QAction) -> None:
        themed, plain = ICONS[name]
        fallback = QIcon() if plain is None else self.style().standardIcon(plain)
        action.setIcon(QIcon.fromTheme(themed, fallback))
        action.setIconVisibleInMenu(False)
        if keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            action.setToolTip(f"{action.toolTip()} ({keys})")
        action.setIconText(name)
        self.addAction(action)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setAccessibleName(name)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
