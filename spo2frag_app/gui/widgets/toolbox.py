"""The list of a tab's steps, above the chosen step's panel and its messages."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QScrollArea,
    QSizePolicy,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from spo2frag_app.engine.notices import Notice
from spo2frag_app.gui.theme import level_colour
from spo2frag_app.gui.widgets.labels import Text, button, configured, side_by_side
from spo2frag_app.gui.widgets.messages import Message, Messages
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import place_in_tab_order
from spo2frag_app.gui.workbench import Workbench

PanelKind = type[Panel[Any]]
MESSAGES_HEIGHT, LEAST_PANEL_HEIGHT, SPACING = 130, 100, 4
STEPS_SHARE, MESSAGES_SHARE = 0.42, 0.25  # of the height, at most; on a low screen they scroll


class Toolbox(QWidget):
    selected = Signal()

    def __init__(self, bench: Workbench, groups: Mapping[str, Sequence[PanelKind]]) -> None:
        super().__init__()
        self._bench = bench
        self._panels: dict[PanelKind, Panel[Any]] = {}
        self._items: dict[PanelKind, QTreeWidgetItem] = {}
        self.steps = configured(
            QTreeWidget(),
            columnCount=2,
            headerHidden=True,
            rootIsDecorated=False,
            itemsExpandable=False,
            indentation=12,
            accessibleName="Steps",
        )
        self.steps.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        bold = self.font()
        bold.setBold(True)
        for title, kinds in groups.items():
            group = QTreeWidgetItem(self.steps, [title])
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            group.setFont(0, bold)
            self._items |= {kind: QTreeWidgetItem(group, [kind.title]) for kind in kinds}
        self.steps.expandAll()
        self._steps_height = (len(groups) + len(self._items)) * self.steps.sizeHintForRow(0) + 6
        self.current = next(iter(self._items))
        self.steps.setCurrentItem(self._items[self.current])
        self.steps.currentItemChanged.connect(self._on_item)
        self.steps.itemActivated.connect(self._enter_panel)

        self._title = Text(bold=True)
        help_button = button(
            "Help", lambda: bench.help_wanted.emit(self.current.title), "What this step does (F1)."
        )
        help_button.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._scroll = configured(
            QScrollArea(),
            widgetResizable=True,
            frameShape=QFrame.Shape.NoFrame,
            focusPolicy=Qt.FocusPolicy.NoFocus,
        )
        self._scroll.setMinimumHeight(LEAST_PANEL_HEIGHT)
        self._scroll.setWidget(holder := QWidget())
        self._stack = QVBoxLayout(holder)
        self._stack.setContentsMargins(0, 0, 0, 0)
        self._stack.addStretch(1)
        self.messages = Messages(bench.store, "Messages of this step", MESSAGES_HEIGHT)
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(SPACING, SPACING, 0, SPACING)
        layout.setSpacing(SPACING)
        layout.addWidget(self.steps, 1000)  # whole, unless the panel would have too little room
        layout.addWidget(side_by_side(self._title, help_button))
        layout.addWidget(self._scroll, 1)
        layout.addWidget(self.messages)
        self._help_button = help_button
        self.setMinimumWidth(330)
        holder.installEventFilter(self)

    @property
    def panel(self) -> Panel[Any]:
        """The chosen step's panel, made on first use."""
        if self.current not in self._panels:
            panel = self._panels[self.current] = self.current(self._bench)
            self._stack.insertWidget(0, panel)
            place_in_tab_order(self._help_button, panel.findChildren(QWidget))
        return self._panels[self.current]

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.steps.setMaximumHeight(min(self._steps_height, int(STEPS_SHARE * self.height())))
        self._limit_messages()
        super().resizeEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):  # of the panel
            self._limit_messages()
        return False

    def _limit_messages(self) -> None:
        """To their share of the height, or to all that the panel leaves."""
        panel = max(
            self._stack.heightForWidth(self._scroll.width()),
            self._stack.minimumSize().height(),
            LEAST_PANEL_HEIGHT,
        )
        spare = self.height() - self._scroll.y() - panel - 2 * SPACING
        share = min(MESSAGES_HEIGHT, int(MESSAGES_SHARE * self.height()))
        self.messages.limit_to(max(spare, share))

    def put_above(self, widget: QWidget) -> None:
        self._layout.insertWidget(0, widget)

    def select(self, kind: PanelKind) -> None:
        self.steps.setCurrentItem(self._items[kind])

    def move_by(self, steps: int) -> None:
        kinds = list(self._items)
        self.select(kinds[(kinds.index(self.current) + steps) % len(kinds)])

    def _enter_panel(self) -> None:
        self._help_button.setFocus()
        self.focusNextChild()

    def _on_item(self, item: QTreeWidgetItem) -> None:
        self._bench.store.settled()
        self.current = next(
            (kind for kind, own in self._items.items() if own is item), self.current
        )
        self._scroll.verticalScrollBar().setValue(0)
        self.selected.emit()

    def refresh(
        self,
        found: object,
        states: Mapping[PanelKind, Message],
        notices: Sequence[Notice],
        problem: Message | None,
    ) -> None:
        self.panel.found = found
        self.panel.refresh()
        for kind, panel in self._panels.items():
            panel.setVisible(kind is self.current)
        self._title.setText(self.current.title)
        for kind, item in self._items.items():
            level, text = states.get(kind, ("done", ""))
            item.setText(1, text)
            item.setForeground(1, level_colour(level))
        self.messages.say(notices, problem)
