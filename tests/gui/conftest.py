import pytest
from PySide6.QtCore import QPointF, QSettings, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from spo2frag_app.gui import background
from spo2frag_app.gui.application import Application
from spo2frag_app.gui.main_window import MainWindow
from spo2frag_app.gui.workbench import Workbench
from tests.gui.clipping import clipped

LAYOUT_PASSES = 8  # a change of size climbs one parent at each turn of the event loop


class User:
    """Works the window through its widgets, which it finds by their accessible names."""

    def __init__(self, qtbot, folder, monkeypatch):
        self.qtbot, self.folder = qtbot, folder
        self.files, self.answers, self.questions = [], [], []
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(self.files.pop(0)), ""))
        monkeypatch.setattr(
            QFileDialog, "getOpenFileNames", lambda *_: ([str(self.files.pop(0))], "")
        )
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(self.files.pop(0)), ""))
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(self.files.pop(0)))
        monkeypatch.setattr(Workbench, "ask", lambda _, question, *__: self._answer(question))
        # The second opinion waits for a pause in the edits, which only its own tests give it.
        monkeypatch.setattr(background, "PAUSE_MS", 600_000)
        self.window = self.start()

    def _answer(self, question):
        self.questions.append(question)
        return self.answers.pop(0) if self.answers else "Discard"

    def start(self):
        window = MainWindow(
            QSettings(str(self.folder / "settings.ini"), QSettings.Format.IniFormat), self.folder
        )
        self.qtbot.addWidget(window)
        window.resize(1280, 680)  # a full HD laptop at 150%; the offscreen screen is smaller
        window.show()
        self.qtbot.waitExposed(window)
        return window

    @property
    def project(self):
        return self.window.store.project

    @property
    def tab(self):
        return self.window.tab

    def wait(self):
        self.qtbot.wait(1)
        self.qtbot.waitUntil(
            lambda: (
                not self.window.bench.jobs
                and not (self.tab and self.tab.computation.state == "running")
            ),
            timeout=120_000,
        )

    def visible(self, kind=QWidget):
        return [widget for widget in self.window.findChildren(kind) if widget.isVisible()]

    def clipped(self):
        for _ in range(LAYOUT_PASSES):
            QApplication.processEvents()
        return clipped(self.window)

    def find(self, name):
        return next(widget for widget in self.visible() if widget.accessibleName() == name)

    def click(self, name, *files):
        self.files += files
        self.find(name).click()
        self.wait()

    def type(self, name, text):
        field = self.find(name)
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key.Key_Return)
        self.wait()

    def choose(self, name, label):
        box = self.find(name)
        index = box.findText(label, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0, label
        box.setCurrentIndex(index)
        self.wait()

    def step(self, title):
        steps = self.tab.toolbox.steps
        (item,) = steps.findItems(title, Qt.MatchFlag.MatchRecursive)
        steps.scrollToItem(item)
        self.qtbot.mouseClick(
            steps.viewport(), Qt.MouseButton.LeftButton, pos=steps.visualItemRect(item).center()
        )
        self.wait()

    def menu(self, label, *files):
        self.files += files
        next(
            a
            for a in self.window.findChildren(QAction)
            if a.text().replace("&", "").startswith(label)
        ).trigger()
        self.wait()

    def show(self, view, pane=3):
        pane = self.tab.panes[pane]
        pane.chooser.setCurrentIndex(pane.chooser.findText(view))
        return pane

    def drag(self, pane, start, end):
        """With the mouse, between two points in the plot's own units."""
        plot = self.tab.panes[pane].plot
        first, last = (
            QPointF(plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(*point))))
            for point in (start, end)
        )
        self.qtbot.mouseMove(plot.viewport(), first.toPoint())
        self.qtbot.wait(20)
        self.qtbot.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=first.toPoint())
        for share in (0.4, 0.7, 1):
            self.qtbot.wait(20)
            self.qtbot.mouseMove(plot.viewport(), (first + (last - first) * share).toPoint())
        self.qtbot.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=last.toPoint())
        self.wait()

    @property
    def banner(self):
        return self.tab.banner.text.text()


@pytest.fixture(scope="session")
def qapp_cls():
    return Application


@pytest.fixture
def user(qtbot, tmp_path, monkeypatch):
    person = User(qtbot, tmp_path, monkeypatch)
    yield person
    person.answers.clear()


@pytest.fixture
def example(user):
    user.click("Six-storey concrete frame")
    return user
