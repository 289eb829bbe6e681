"""Starting the window, and keeping it alive through an unexpected error."""

import datetime
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

import shiboken6
from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, QSettings, QStandardPaths, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from spo2frag_app import __version__
from spo2frag_app.engine.cache import filled_by
from spo2frag_app.files.resources import RESOURCES
from spo2frag_app.gui.main_window import MainWindow
from spo2frag_app.gui.placement import keep_on_screen
from spo2frag_app.jobs.rehearsal import rehearse


class Application(QApplication):
    file_opened = Signal(str)  # macOS hands over a double-clicked file as an event

    def __init__(self, arguments: list[str]) -> None:
        super().__init__(arguments)
        self.setStyle("Fusion")
        # Cycles are collected on a timer alone. A Qt object freed on a worker crashes Qt, and
        # one freed inside another's destructor can deadlock it.
        self._collector = GarbageCollector()
        # Each call from Qt waits this long (s) for a busy worker, and a repaint makes hundreds.
        sys.setswitchinterval(0.0005)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


def run_window(paths: list[Path]) -> None:
    application = Application(["spo2frag"])
    application.setOrganizationName("spo2frag")
    application.setApplicationName("spo2frag")
    application.setDesktopFileName("spo2frag")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    folder = Path(
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation),
        "spo2frag",
    )
    window = MainWindow(QSettings(), folder)
    sys.excepthook = ErrorGuard(window, folder / "errors.log")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would hold Ctrl+C back
    application.file_opened.connect(lambda name: window.open_paths([Path(name)]))
    # Queued, so that the screen has left Qt's list.
    application.screenRemoved.connect(lambda: QTimer.singleShot(0, lambda: keep_on_screen(window)))
    window.show()

    def begin() -> None:
        window.documents.offer_recovery()
        window.open_paths(paths)

    QTimer.singleShot(0, window, begin)
    with filled_by(rehearse):
        application.exec()
    sys.excepthook = sys.__excepthook__
    shiboken6.delete(window)  # before the application, or Qt may crash on the way out


class ErrorGuard:
    """Logs an unexpected error, keeps a recovery copy, and lets the work go on."""

    def __init__(self, window: MainWindow, log: Path) -> None:
        self._window, self._log = window, log

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        report = "".join(traceback.format_exception(kind, error, trace))
        try:
            self._log.parent.mkdir(parents=True, exist_ok=True)
            with self._log.open("a", encoding="utf-8") as log:
                log.write(
                    f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S}, version "
                    f"{__version__}\n{report}\n"
                )
            where = f"The details are in {self._log}."
        except OSError:
            where = "No log could be written."
        self._window.documents.autosave.write()
        self._window.bench.noticed.emit(
            "error",
            f"An unexpected error occurred ({error!r}). Your project is kept: save it. {where}",
        )
