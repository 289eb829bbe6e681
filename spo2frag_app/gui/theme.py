"""Light and dark colours."""

from typing import Literal, TypeAlias

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

Level: TypeAlias = Literal["error", "warning", "waiting", "done"]
Role = QPalette.ColorRole

# Each colour in the light theme, then in the dark one.
_PALETTE = {
    (Role.Window,): ("#F3F4F6", "#17191D"),
    (Role.Base, Role.ToolTipBase, Role.Light): ("#FFFFFF", "#2B2F36"),
    (Role.AlternateBase,): ("#F6F7F9", "#32363E"),
    (Role.Button,): ("#F3F4F6", "#363A41"),
    (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText): ("#1C1F24", "#E6E8EB"),
    (Role.PlaceholderText,): ("#6B7280", "#9AA1AC"),
    (Role.Mid, Role.Dark): ("#C4C9D1", "#6A717D"),
    (Role.Highlight, Role.Link): ("#0072B2", "#3B97CF"),
    (Role.HighlightedText,): ("#FFFFFF", "#FFFFFF"),
}
_LEVELS: dict[Level, tuple[str, str]] = {
    "error": ("#B3261E", "#FF8A80"),
    "warning": ("#8A5A00", "#F2C14E"),
    "waiting": ("#005A8F", "#7CC4F0"),
    "done": ("#1B7340", "#74D39A"),
}


def apply_theme(dark: bool) -> None:
    palette = QPalette(QColor(_PALETTE[Role.Button,][dark]))
    for roles, colours in _PALETTE.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8B919B"))
    QApplication.setPalette(palette)


def is_dark() -> bool:
    return QApplication.palette().color(Role.Window).lightness() < 128


def level_colour(level: Level) -> QColor:
    return QColor(_LEVELS[level][is_dark()])


def faulty_field_colour() -> QColor:
    return QColor(("#FDE7E5", "#4A2523")[is_dark()])
