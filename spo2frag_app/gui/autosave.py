"""A recovery copy of unsaved work, and finding those that a dead window left."""

import contextlib
import uuid
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from spo2frag_app.engine.errors import InputError
from spo2frag_app.files.project_file import SUFFIX, save_project
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.workbench import Workbench

DELAY_MS = 3000


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone
    return lock


class Autosave(QObject):
    def __init__(self, bench: Workbench, folder: Path) -> None:
        super().__init__(bench)
        self._bench, self._folder = bench, folder
        self.copy = folder / f"{uuid.uuid4().hex}{SUFFIX}"
        self._task: Task | None = None
        self._held = _lock(self.copy)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._begin)
        bench.store.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._bench.store.modified:
            self.discard()
        elif not self._timer.isActive():  # not restarted, so that steady editing is saved too
            self._timer.start()

    def write(self) -> None:
        """Returns once the copy is written."""
        self._begin()
        self._wait()

    def _begin(self) -> None:
        """In a thread, since a large inventory takes a while."""
        self._wait()
        if not self._bench.store.modified:
            return
        project = self._bench.store.project
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as problem:
            self._complain(problem)
            return
        if not self._held.isLocked():
            self._held.tryLock(0)
        task = self._task = Task(self, lambda _: save_project(project, self.copy))
        task.finished.connect(lambda: self._finish(task))
        task.start()

    def _finish(self, task: Task) -> None:
        try:
            task.result()
        except InputError as problem:
            self._complain(problem)

    def _complain(self, problem: Exception) -> None:
        self._bench.reported.emit(f"No recovery copy could be kept. {problem}")

    def _wait(self) -> None:
        if self._task:
            self._task.wait()

    def discard(self) -> None:
        self._timer.stop()
        self._wait()
        with contextlib.suppress(OSError):
            self.copy.unlink()
        self._held.unlock()

    def orphans(self) -> Iterator[Path]:
        """Copies that no living window holds, newest first."""
        for copy in sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            if (lock := _lock(copy)).tryLock(0):
                lock.unlock()
                yield copy
