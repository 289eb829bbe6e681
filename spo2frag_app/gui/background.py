"""Work off the GUI thread: one-off tasks, and results that follow the project."""

import threading
from collections.abc import Callable
from typing import Any, Generic, Literal, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.progress import Interrupted, Progress
from spo2frag_app.engine.project import Project

T = TypeVar("T")
POLL_MS = 25
PAUSE_MS = 500  # in the edits, before work that the results can do without is begun


class Task(QObject):
    """Runs `work(progress)` in a thread. A timer polls it, so the thread never touches Qt."""

    progressed = Signal()
    finished = Signal()  # not after a cancel

    def __init__(self, parent: QObject, work: Callable[[Progress], Any]) -> None:
        super().__init__(parent)
        self.share = 0.0
        self._value: Any = None
        self._error: Exception | None = None
        self._cancelled = False
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._timer = QTimer(self, interval=POLL_MS)
        self._timer.timeout.connect(self._poll)

    def start(self, patience: float = 0.0) -> None:
        """Work that ends within `patience` seconds is finished before this returns."""
        self._thread.start()
        self._timer.start()
        self._thread.join(patience)
        self._poll()

    def cancel(self) -> None:
        self._cancelled = True

    def wait(self) -> None:
        self._thread.join()

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._value

    def _report(self, share: float) -> None:
        if self._cancelled:
            raise Interrupted
        self.share = share

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self._value = work(self._report)
        except Exception as error:
            self._error = error

    def _poll(self) -> None:
        running = self._thread.is_alive()
        if not running:
            self._timer.stop()
            self.deleteLater()
        if not self._cancelled:
            (self.progressed if running else self.finished).emit()


class Computation(QObject, Generic[T]):
    """`compute(project, progress)`, at once where it is quick or cached, and else in a task.

    While a task runs, `value` is only what could be had at once: never an earlier project's.
    Where that is `usable` already, the state is "refining", and the task waits for a pause.
    """

    changed = Signal()
    progressed = Signal(float)

    def __init__(
        self,
        parent: QObject,
        compute: Callable[[Project, Progress], T],
        usable: Callable[[T], bool],
    ) -> None:
        super().__init__(parent)
        self.value: T | None = None
        self.problem: InputError | None = None
        self.state: Literal["done", "running", "refining", "cancelled"] = "done"
        self._compute = compute
        self._project: Project | None = None
        self._task: Task | None = None
        self._usable = usable
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._start)

    def follow(self, project: Project) -> None:
        if project is not self._project:
            self._project = project
            self.restart()

    def restart(self) -> None:
        project = self._project
        assert project is not None
        self._drop_task()
        self.state = "done"

        def too_long(share: float) -> None:
            self.state = "running"
            raise Interrupted

        def at_once() -> T:
            value = self._compute(project, too_long)
            if self.state == "running" and self._usable(value):
                self.state = "refining"
                self._pause.start()
            return value

        self._take(at_once)
        if self.state == "running":  # type: ignore[comparison-overlap]
            self._start()

    def _start(self) -> None:
        project = self._project
        assert project is not None
        task = self._task = Task(self, lambda progress: self._compute(project, progress))
        if self.state == "running":
            task.progressed.connect(lambda: self.progressed.emit(task.share))
        task.finished.connect(self._finish)
        task.start()

    def cancel(self) -> None:
        if self.state == "running":
            self._drop_task()
            self.state = "cancelled"
            self.changed.emit()

    def _drop_task(self) -> None:
        self._pause.stop()
        if self._task:
            self._task.cancel()
        self._task = None

    def _finish(self) -> None:
        task, self._task, self.state = self._task, None, "done"
        assert task
        self._take(task.result)

    def _take(self, outcome: Callable[[], T]) -> None:
        self.value = self.problem = None
        try:
            self.value = outcome()
        except InputError as problem:
            self.problem = problem
        except Interrupted:
            pass
        except Exception:
            self.problem = InputError(
                "An unexpected error stopped this analysis. Undo the last edit."
            )
            raise
        finally:
            self.changed.emit()
