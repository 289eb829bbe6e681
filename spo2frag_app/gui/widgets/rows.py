"""A small table of fields, with a row for each item of a list in the project."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QVBoxLayout, QWidget

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.values import value_at, with_value_at
from spo2frag_app.gui.store import Store
from spo2frag_app.gui.widgets.fields import Live, NumberField, TextField, block_mark, now
from spo2frag_app.gui.widgets.labels import Text, configured


class Rows(QWidget):
    """Rebuilt when `keys()` changes. Cells copied from a spreadsheet can be pasted into it."""

    def __init__(
        self,
        store: Store,
        keys: Callable[[], Sequence[Hashable]],
        build: Callable[[int], Sequence[QWidget]],
        headers: Live[Sequence[str]] = (),
        stretches: Sequence[int] = (),
        grow: Callable[[Project, int], Project] | None = None,
        take_table: Callable[[], bool] = lambda: False,  # true if it has dealt with a paste
    ) -> None:
        super().__init__()
        self.store = store
        self._keys = keys
        self._build = build
        self._headers = headers
        self._grow = grow
        self._take_table = take_table
        self._shown: Sequence[Hashable] | None = None
        self.cells: list[Sequence[QWidget]] = []
        self._titles: list[Text] = []
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        self._grid.setHorizontalSpacing(4)
        for column, stretch in enumerate(stretches):
            self._grid.setColumnStretch(column, stretch)
        self._complaint = Text()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._grid)
        layout.addWidget(self._complaint)

    def refresh(self) -> None:
        keys, headers = list(self._keys()), now(self._headers)
        if (keys, len(headers)) != (self._shown, len(self._titles)):
            self._shown = keys
            self._rebuild(len(keys), len(headers))
        for title, text in zip(self._titles, headers, strict=True):
            title.setText(text)
            title.setVisible(bool(keys))
        widgets = [widget for row in self.cells for widget in row]
        for widget in widgets:
            if hasattr(widget, "refresh"):
                widget.refresh()
        complaint = next(
            (w.complaint for w in widgets if isinstance(w, NumberField) and w.complaint), ""
        )
        self._complaint.say(complaint, "error")
        self._complaint.setVisible(bool(complaint))

    def _rebuild(self, count: int, width: int) -> None:
        for widget in (*self._titles, *(widget for row in self.cells for widget in row)):
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        self._titles = [Text(faint=True, wrap=False) for _ in range(width)]
        for title in self._titles[1:]:
            title.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.cells = [self._build(row) for row in range(count)]
        for row, widgets in enumerate([self._titles, *self.cells]):
            for column, widget in enumerate(widgets):
                self._grid.addWidget(widget, row, column)
                widget.show()
                if isinstance(widget, TextField):
                    widget.cells_pasted.connect(partial(self._paste, row - 1, column))
        place_in_tab_order(self, [widget for row in self.cells for widget in row])

    def move_down(self, field: object) -> bool:
        """To the field below, as in a spreadsheet. False where there is none."""
        for row, next_row in pairwise(self.cells):
            for widget, below in zip(row, next_row, strict=False):
                if widget is field and isinstance(below, TextField):
                    below.setFocus(Qt.FocusReason.TabFocusReason)
                    return True
        return False

    def _paste(self, top: int, left: int, texts: list[list[str]]) -> None:
        if self._take_table():
            return
        gesture = object()
        if (grow := self._grow) and top + len(texts) > len(self.cells):
            self.store.edit(lambda project: grow(project, top + len(texts)), gesture)
            self.refresh()

        mark = block_mark([text.strip() for line in texts for text in line])

        def fill(project: Project) -> Project:
            for widgets, line in zip(self.cells[top:], texts, strict=False):
                for widget, text in zip(widgets[left:], line, strict=False):
                    if isinstance(widget, TextField):
                        widget.take_cell(text, mark)
                        project = widget.binding.put(project, widget.value())
            return project

        self.store.edit(fill, gesture)


def place_in_tab_order(anchor: QWidget, widgets: Sequence[QWidget]) -> None:
    """Widgets that are made late would come last in the window; they belong after `anchor`."""
    stops = [
        w
        for w in widgets
        if isinstance(w, Rows)
        or (w.focusPolicy() & Qt.FocusPolicy.TabFocus and w.window() is anchor.window())
    ]
    # Qt orders only widgets that take focus, and a table of rows must keep its place for later.
    passive = [w for w in (anchor, *stops) if w.focusPolicy() == Qt.FocusPolicy.NoFocus]
    for widget in passive:
        widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    for first, second in pairwise([anchor, *stops]):
        QWidget.setTabOrder(first, second)
    for widget in passive:
        widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)


def remove_button(store: Store, path: str, index: int, name: str) -> QToolButton:
    """Takes one item out of the tuple at `path`."""

    def remove(project: Project) -> Project:
        items = value_at(project, path)
        return with_value_at(project, path, items[:index] + items[index + 1 :])

    return cross_button(name, lambda: store.edit(remove))


def cross_button(name: str, remove: Callable[[], object]) -> QToolButton:
    label = f"Remove {name}"
    widget = configured(
        QToolButton(), text="×", autoRaise=True, toolTip=label, accessibleName=label
    )
    widget.clicked.connect(lambda: remove())
    return widget


def append_to(store: Store, path: str, item: object) -> None:
    store.edit(lambda project: with_value_at(project, path, (*value_at(project, path), item)))
