"""The base of every panel: a form whose rows follow the project."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtWidgets import QGridLayout, QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.widgets.fields import Binding, CheckField, ChoiceField, Live, NumberField, now
from spo2frag_app.gui.widgets.labels import Text, button, side_by_side
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views.view import View

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)
UNIT_WIDTH = 36


@dataclass(frozen=True)
class _Row:
    label: Text | None
    widget: QWidget
    conditions: tuple[Callable[[], object], ...]
    update: Callable[[], object] | None

    def refresh(self) -> None:
        shown = all(condition() for condition in self.conditions)
        if shown and self.update:
            self.update()
        if isinstance(self.widget, Text) and not self.widget.text():
            shown = False
        self.widget.setVisible(shown)
        if self.label:
            self.label.setVisible(shown)


class Panel(QWidget, Generic[T]):
    title: ClassVar[str]  # also the heading of its help
    views: ClassVar[tuple[View[Any, Any], ...]]  # what the four panes show at first

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench, self.store = bench, bench.store
        self.found: T | None = None
        # Not a QFormLayout, which keeps a row's old height when its contents change.
        self._form = QGridLayout(self)
        self._form.setContentsMargins(6, 4, 6, 4)
        self._form.setVerticalSpacing(4)
        self._form.setColumnStretch(1, 1)
        self._conditions: tuple[Callable[[], object], ...] = ()
        self._rows: list[_Row] = []
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def packed(self) -> QWidget:
        """The finished panel, with any spare height below its rows."""
        self._form.setRowStretch(self._form.rowCount(), 1)
        return self

    @property
    def project(self) -> Project:
        return self.store.project

    def refresh(self) -> None:
        for row in self._rows:
            row.refresh()

    @contextlib.contextmanager
    def when(self, condition: Callable[[], object]) -> Iterator[None]:
        """The rows added within are shown only while the condition holds."""
        outer = self._conditions
        self._conditions = (*outer, condition)
        yield
        self._conditions = outer

    def add(self, widget: W, label: str = "", update: Callable[[], object] | None = None) -> W:
        row, name = len(self._rows), Text(label, wrap=False) if label else None
        if name:
            self._form.addWidget(name, row, 0)
            self._form.addWidget(widget, row, 1)
        else:
            self._form.addWidget(widget, row, 0, 1, 2)
        update = update or getattr(widget, "refresh", None)
        self._rows.append(_Row(name, widget, self._conditions, update))
        return widget

    def heading(self, text: str) -> None:
        self.add(Text(text, bold=True)).setContentsMargins(0, 6, 0, 0)

    def note(self, text: Live[str], faint: bool = True) -> None:
        label = Text(faint=faint)
        self.add(label, update=lambda: label.setText(now(text)))

    def buttons(self, *widgets: QWidget) -> None:
        self.add(side_by_side(*widgets))

    def action(
        self, label: str, act: Callable[[], object] | dict[str, object], tip: str = ""
    ) -> None:
        """A button that calls a function, or that puts values at dotted paths."""
        self.add(button(label, act if callable(act) else lambda: self.store.set(act), tip))

    def attempt(self, change: Callable[[Project], Project]) -> None:
        """An edit that may be refused."""
        try:
            self.store.edit(change)
        except InputError as problem:
            self.bench.complain(problem)

    def number(
        self,
        target: str | Binding,
        parameter: Live[Parameter],
        blank: Live[float | str | None] | None = None,
        label: str = "",
    ) -> None:
        field = NumberField(self.store, target, parameter, blank, label)
        unit, complaint = Text(wrap=False), Text()
        unit.setFixedWidth(UNIT_WIDTH)

        def update() -> None:
            field.refresh()
            unit.setText(field.unit.symbol)
            complaint.say(field.complaint, "error")

        self.add(side_by_side(field, unit), field.accessibleName(), update)
        self.add(complaint)

    def numbers(self, path: str, parameters: Mapping[str, Parameter]) -> None:
        for name, parameter in parameters.items():
            self.number(f"{path}.{name}", parameter)

    def choice(
        self, target: str | Binding, label: str, options: Live[Mapping[Any, str]], tip: str
    ) -> None:
        self.add(ChoiceField(self.store, target, label, options, tip), label)

    def check(self, target: str | Binding, label: str, tip: str) -> None:
        self.add(CheckField(self.store, target, label, tip))
