"""What the three tabs share: a toolbox, four panes, and results that follow the project."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.notices import Notice, Noticing
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.background import Computation
from spo2frag_app.gui.widgets.banner import Banner
from spo2frag_app.gui.widgets.drag import Drag
from spo2frag_app.gui.widgets.messages import Message, Messages, counted, unsafe_among
from spo2frag_app.gui.widgets.pane import Content, Pane
from spo2frag_app.gui.widgets.pane_grid import PaneGrid, ScrollingPanes
from spo2frag_app.gui.widgets.toolbox import PanelKind, Toolbox
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views import tabs
from spo2frag_app.views.view import View

T = TypeVar("T", bound=Noticing)
FIRST_SIZES = (416, 834)  # of the toolbox and the results
UNSAFE_HEIGHT = 130


def problem_message(problem: InputError) -> Message:
    return "waiting" if isinstance(problem, MissingInputError) else "error", str(problem)


class Tab(QSplitter, Generic[T]):
    about: ClassVar[tabs.Tab[Any]]
    groups: ClassVar[Mapping[str, Sequence[PanelKind]]]

    def __init__(self, bench: Workbench) -> None:
        super().__init__(childrenCollapsible=False)
        self.bench, self.store = bench, bench.store
        self.computation = Computation(self, self.compute, self.usable)
        self.toolbox = Toolbox(bench, self.groups)
        self.banner = Banner("Status")
        self.banner.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.panes = [Pane(bench, self.about.groups, self._content) for _ in range(4)]
        self.grid = PaneGrid(self.panes)
        self.unsafe = Messages(self.store, "Why these results may be wrong", UNSAFE_HEIGHT)
        results = QWidget()
        layout = QVBoxLayout(results)
        layout.setContentsMargins(0, 2, 4, 4)
        layout.setSpacing(2)
        layout.addWidget(self.banner)
        layout.addWidget(ScrollingPanes(self.grid), 1)
        layout.addWidget(self.unsafe)
        self.addWidget(self.toolbox)
        self.addWidget(results)
        for index, pane in enumerate(self.panes):
            pane.dragged.connect(self.drag)
            pane.chooser.chosen.connect(partial(self._remember_view, index))
        self.setStretchFactor(1, 1)
        self.setSizes(FIRST_SIZES)
        for key, splitter in self._splitters().items():
            if isinstance(state := bench.settings.value(key), QByteArray):
                splitter.restoreState(state)
        self._select_views()
        self.toolbox.selected.connect(self._on_step)
        self.computation.changed.connect(self.refresh)
        self.computation.progressed.connect(self.banner.show_progress)
        self.store.changed.connect(self._follow)

    def compute(self, project: Project, progress: Progress) -> T:
        return self.about.find(project, progress)

    def usable(self, found: T) -> bool:
        """Whether results that were had at once can stand while more is worked out."""
        return False

    def notices(self) -> Sequence[Notice]:
        found = self.computation.value
        return found.notices if found else ()

    def take_files(self, paths: list[Path]) -> None:
        """Files that were dropped on the tab."""
        raise NotImplementedError

    def drag(self, drag: Drag) -> None:
        """A handle on a plot has moved."""

    def problem(self) -> InputError | None:
        return self.computation.problem

    def step_states(self) -> Mapping[PanelKind, Message]:
        return {}

    def step_notices(self) -> Sequence[Notice]:
        return self.notices()

    def step_problem(self) -> Message | None:
        return None

    def step_views(self) -> Sequence[View[T, Any]]:
        return self.toolbox.current.views

    def announce(self) -> None:
        """Fill the banner, once nothing is running."""
        if problem := self.problem():
            self.banner.say(*problem_message(problem))
        else:
            self.banner.say(*self.standing())

    def standing(self) -> Message:
        tally = counted(self.notices())
        fresh = "The results are up to date."
        if self.computation.state == "refining":
            fresh += " A second opinion or other cases are still being analysed."
        if tally is None:
            return "done", fresh
        level, count = tally
        if level == "error":
            return level, f"{count}. The results may be materially wrong: see below them."
        return level, f"{count}. {fresh}"

    def refresh(self) -> None:
        computation = self.computation
        if computation.state == "running":
            self.banner.say(
                "waiting",
                "Analysing. The first run also compiles the solver, which takes a few seconds.",
                "Cancel",
                computation.cancel,
            )
            self.banner.show_progress(0)
        elif computation.state == "cancelled":
            self.banner.say(
                "warning", "The analysis was cancelled.", "Run again", computation.restart
            )
        else:
            self.announce()
        self.toolbox.refresh(
            computation.value, self.step_states(), self.step_notices(), self.step_problem()
        )
        self.unsafe.say(unsafe_among(self.notices()))
        for pane in self.panes:
            pane.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()
        self.refresh()  # the theme may have changed meanwhile

    def _follow(self) -> None:
        if self.isVisible():  # a hidden tab catches up when it is shown
            self.computation.follow(self.store.project)

    def _splitters(self) -> dict[str, QSplitter]:
        return {
            f"layout/{self.about.name}-{index}": splitter
            for index, splitter in enumerate([self, self.grid, *self.grid.pairs])
        }

    def save_layout(self) -> None:
        self.grid.enlarge(None)
        self.grid.stack(False)
        for key, splitter in self._splitters().items():
            self.bench.settings.setValue(key, splitter.saveState())

    def reset_layout(self) -> None:
        """Once the saved layout is gone."""
        self.setSizes(FIRST_SIZES)
        self.grid.reset_sizes()
        for pane in self.panes:
            pane.reset_zoom()
        self._on_step()

    def _view_key(self, pane: int) -> str:
        """A choice is kept for one step, and for as long as it replaces the same view there."""
        replaced = self.step_views()[pane].label
        return f"layout/{self.about.name}/{self.toolbox.current.title}/{pane} {replaced}"

    def _remember_view(self, pane: int, view: View[T, Any]) -> None:
        self.bench.settings.setValue(self._view_key(pane), view.label)

    def _select_views(self) -> None:
        for index, (pane, usual) in enumerate(zip(self.panes, self.step_views(), strict=True)):
            chosen = self.bench.settings.value(self._view_key(index))
            view = next((each for each in self.about.views if each.label == chosen), usual)
            if view is not pane.view:
                pane.select(view)

    def _on_step(self) -> None:
        self.grid.enlarge(None)
        self._select_views()
        self.computation.follow(self.store.project)
        self.refresh()

    def _content(self, view: View[T, Any]) -> Content:
        found = self.computation.value
        content = None if found is None else view(self.store.project, found)
        if content is not None:
            return content
        if self.computation.state != "done":
            return "Cancelled." if self.computation.state == "cancelled" else "Analysing…"
        if self.problem():
            return "No result yet. See the message above."
        return view.lacks
