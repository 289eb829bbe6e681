"""A line of status above the results, with progress and one button."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout, QProgressBar

from spo2frag_app.gui.theme import Level
from spo2frag_app.gui.widgets.labels import Text, button, configured


class Banner(QFrame):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.text = Text()
        self.text.setAccessibleName(name)
        self._action: Callable[[], object] | None = None
        self.button = button("", lambda: self._action and self._action())
        self._bar = configured(QProgressBar(), textVisible=False, accessibleName="Progress")
        self._bar.setFixedWidth(160)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 2, 0)
        layout.addWidget(self.text, 1)
        layout.addWidget(self._bar)
        layout.addWidget(self.button)

    def say(
        self, level: Level, text: str, label: str = "", action: Callable[[], object] | None = None
    ) -> None:
        self.text.say(text, level)
        self._action = action
        self.button.setText(label)
        self.button.setAccessibleName(label)
        self.button.setVisible(action is not None)
        self._bar.hide()

    def show_progress(self, share: float) -> None:
        self._bar.setMaximum(100 if share else 0)  # with no share yet, it just shows life
        self._bar.setValue(round(100 * share))
        self._bar.show()
