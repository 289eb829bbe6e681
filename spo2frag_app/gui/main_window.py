"""The main window."""

from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QMainWindow,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from spo2frag_app.engine.progress import Progress
from spo2frag_app.files.atomic import write_atomically
from spo2frag_app.files.project_file import is_project
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.documents import Documents
from spo2frag_app.gui.help_window import HelpWindow
from spo2frag_app.gui.keys import Keys
from spo2frag_app.gui.menus import build_menus
from spo2frag_app.gui.panels.importing import ImportPanel
from spo2frag_app.gui.panels.limit_states import LimitStatesPanel
from spo2frag_app.gui.placement import place_window
from spo2frag_app.gui.report_dialog import ReportDialog
from spo2frag_app.gui.tabs.study import StudyTab
from spo2frag_app.gui.tabs.tab import Tab
from spo2frag_app.gui.tabs.typology import TypologyTab
from spo2frag_app.gui.tabs.workflow import PANELS, WorkflowTab
from spo2frag_app.gui.theme import Level, apply_theme
from spo2frag_app.gui.toolbar import Toolbar
from spo2frag_app.gui.welcome import Welcome
from spo2frag_app.gui.widgets.banner import Banner
from spo2frag_app.gui.widgets.labels import Text, configured
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.jobs.exports import Export, export_figures
from spo2frag_app.jobs.findings import Findings, find

TABS: tuple[type[Tab[Any]], ...] = (WorkflowTab, StudyTab, TypologyTab)
STATUS_MS = 8000


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings, data_folder: Path) -> None:
        super().__init__()
        apply_theme(settings.value("theme") == "dark")
        self.bench = Workbench(self, settings)
        self.store = self.bench.store
        self.documents = Documents(self.bench, data_folder)
        self._made: dict[int, Tab[Any]] = {}  # each tab is built when it is first shown
        self.help: HelpWindow | None = None
        self.batch: QWidget | None = None
        self.report_setup: ReportDialog | None = None

        self.notice = Banner("Notice")
        self.notice.hide()
        self.tabs = configured(
            QTabWidget(),
            tabPosition=QTabWidget.TabPosition.West,
            documentMode=True,
            accessibleName="Tabs",
        )
        self._pages = [QStackedWidget() for _ in TABS]
        for page, kind in zip(self._pages, TABS, strict=True):
            self.tabs.addTab(page, kind.about.title)
        self.welcome = Welcome(self.bench, self.documents)
        self._pages[0].addWidget(self.welcome)
        self.setCentralWidget(centre := QWidget())
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.notice)
        layout.addWidget(self.tabs, 1)
        self._job = Banner("Background job")
        self._job.text.setWordWrap(False)
        self._job.hide()
        self.statusBar().addPermanentWidget(self._job)
        self.toolbar = Toolbar()
        self.addToolBar(self.toolbar)
        build_menus(self.menuBar(), self)
        self._keys = Keys(self, self.store)
        self.setAcceptDrops(True)
        place_window(self, settings)

        self.bench.noticed.connect(self._show_notice)
        self.bench.reported.connect(lambda text: self.statusBar().showMessage(text, STATUS_MS))
        self.bench.jobs_changed.connect(self._show_jobs)
        self.bench.help_wanted.connect(self.show_help)
        self.bench.importer.opened.connect(lambda: self._show_step(ImportPanel.step))
        self.bench.step_wanted.connect(self._show_step)
        self.store.changed.connect(self._follow)
        self.store.replaced.connect(self._show_project)
        self.tabs.currentChanged.connect(self._follow)
        self.documents.new()

    @property
    def tab(self) -> Tab[Any] | None:
        """The tab on show; None on the welcome page."""
        shown = self._pages[self.tabs.currentIndex()].currentWidget()
        return shown if isinstance(shown, Tab) else None

    def _follow(self) -> None:
        self.setWindowTitle(f"{self.documents.suggested_name.replace('[*]', '')}[*] - SPO2FRAG")
        self.setWindowModified(self.store.modified)
        index = self.tabs.currentIndex()
        if (
            index == 0
            and not self.store.project.source
            and len(self.store.project.cases) < 2
            and self.bench.importer.source is None
        ):
            self._pages[0].setCurrentWidget(self.welcome)
            return
        if index not in self._made:
            tab = self._made[index] = TABS[index](self.bench)
            self._pages[index].addWidget(tab)
        self._pages[index].setCurrentWidget(self._made[index])

    def _show_step(self, step: str) -> None:
        self.tabs.setCurrentIndex(0)
        self._follow()
        self._made[0].toolbox.select(PANELS[step])

    def _show_project(self) -> None:
        project = self.store.project
        used = [kind.about.used(project) for kind in TABS]
        self.tabs.setCurrentIndex(next((index for index, part in enumerate(used) if part), 0))
        self._follow()
        if project.source:
            self._made[0].toolbox.select(LimitStatesPanel)

    def _show_notice(self, level: Level, text: str) -> None:
        if text:
            self.notice.say(level, text, "Close", self.notice.hide)
        self.notice.setVisible(bool(text))

    def _show_jobs(self) -> None:
        jobs = self.bench.jobs
        self._job.setVisible(bool(jobs))
        if jobs:
            task = next(reversed(jobs))
            self._job.say("waiting", jobs[task], "Cancel", lambda: self.bench.cancel(task))
            self._job.show_progress(task.share)

    def set_units(self, system: str) -> None:
        self.bench.settings.setValue("units", system)
        self.store.set({"units": system})

    def set_dark(self, dark: bool) -> None:
        self.bench.settings.setValue("theme", "dark" if dark else "light")
        apply_theme(dark)
        for label in self.findChildren(Text):
            label.recolour()
        if self.tab:
            self.tab.refresh()

    def show_help(self, heading: str) -> None:
        if self.help is None:
            self.help = HelpWindow(self)
            self.help.addActions(self._keys.commands)
        self.help.show_topic(heading)

    def show_step_help(self) -> None:
        self.show_help(self.tab.toolbox.current.title if self.tab else "")

    def show_tab(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)

    def move_step(self, steps: int) -> None:
        if self.tab:
            self.tab.toolbox.move_by(steps)

    def reset_layout(self) -> None:
        self.bench.settings.remove("layout")
        for tab in self._made.values():
            tab.reset_layout()

    def show_batch(self) -> None:
        from spo2frag_app.gui.batch_dialog import BatchDialog

        self.batch = self.batch or BatchDialog(self.bench)
        self.batch.show()

    def show_report_setup(self) -> None:
        self.report_setup = self.report_setup or ReportDialog(self.bench, self.export)
        self.report_setup.open_for(TABS[self.tabs.currentIndex()].about)

    def _findings(self) -> Callable[[Progress], Findings[Any]]:
        """For a worker thread: the project as it is now, on the tab that is on show."""
        project, tab = self.store.settled(), TABS[self.tabs.currentIndex()].about
        return lambda progress: find(project, tab, progress)

    def _may_export(self) -> bool:
        self.store.settled()
        problem = self.tab.problem() if self.tab else "Open a pushover file first."
        if problem:
            self._show_notice("error", f"There is nothing to export yet. {problem}")
        return not problem

    def export(self, export: Export) -> None:
        suffix, kind = export.ending, export.kind
        extension = f".{suffix.rpartition('.')[2]}"
        stem = f"{self.documents.suggested_name} {suffix.removesuffix(extension)[1:] or 'results'}"
        if self._may_export() and (
            path := self.bench.choose_target(f"Export: {kind}", stem, {extension: kind})
        ):
            findings = self._findings()
            self.bench.write(
                path, lambda progress: write_atomically(path, export.content(findings(progress)))
            )

    def export_figures(self) -> None:
        if self._may_export() and (
            folder := self.bench.choose_folder("Write every figure as png, svg and pdf to")
        ):
            findings = self._findings()
            folder = next(
                path for number in count(1) if not (path := folder / f"figures-{number}").exists()
            )
            self.bench.write(folder, lambda progress: export_figures(findings(progress), folder))

    def open_paths(self, paths: list[Path]) -> None:
        if paths and is_project(paths[0]):
            self.documents.open(paths[0])
        elif paths and self.tab:
            self.tab.take_files(paths)
        else:
            self.bench.importer.open_files(paths)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_paths(
            [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_drop():
            event.ignore()
            return
        self.documents.autosave.discard()
        self.bench.settings.setValue("geometry", self.saveGeometry())
        for tab in self._made.values():
            tab.save_layout()
        self.hide()
        tasks = self.findChildren(Task)
        for task in tasks:
            task.cancel()
        for task in tasks:
            task.wait()
        event.accept()
