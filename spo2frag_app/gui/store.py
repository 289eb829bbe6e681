"""The open project, with its undo history. Every edit in the window goes through here."""

from collections import deque
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.values import with_values_at

UNDO_DEPTH = 500


class Store(QObject):
    changed = Signal()
    replaced = Signal()  # another project was opened
    settling = Signal()  # a field that is being typed in must commit now

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.project = Project()
        self.path: Path | None = None
        self._saved: Project | None = self.project
        self._past: deque[Project] = deque(maxlen=UNDO_DEPTH)
        self._future: list[Project] = []
        self._gesture: object = None

    @property
    def modified(self) -> bool:
        return self.project != self._saved

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def settled(self) -> Project:
        """The project with whatever is being typed."""
        self.settling.emit()
        return self.project

    def edit(self, change: Callable[[Project], Project], gesture: object = None) -> None:
        """Edits of one `gesture`, such as a drag, are undone together."""
        project = change(self.settled())
        if project == self.project:
            return
        if gesture is None or gesture is not self._gesture:
            self._past.append(self.project)
        self._future.clear()
        self._show(project, gesture)

    def set(self, changes: dict[str, object], gesture: object = None) -> None:
        """Put values at dotted paths."""

        self.edit(lambda project: with_values_at(project, changes), gesture)

    def undo(self) -> None:
        current = self.settled()
        if self._past:
            self._future.append(current)
            self._show(self._past.pop())

    def redo(self) -> None:
        current = self.settled()
        if self._future:
            self._past.append(current)
            self._show(self._future.pop())

    def open(self, project: Project, path: Path | None = None, unsaved: bool = False) -> None:
        self.settled()
        self._past.clear()
        self._future.clear()
        self.path, self._saved = path, None if unsaved else project
        self._show(project)
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.project
        self._show(self.project)

    def _show(self, project: Project, gesture: object = None) -> None:
        self.project, self._gesture = project, gesture
        self.changed.emit()
