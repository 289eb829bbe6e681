"""Fields that show one value of the project, and edit it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from PySide6.QtCore import QLocale, QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLineEdit

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.units import Unit, number_text
from spo2frag_app.engine.values import value_at, with_value_at
from spo2frag_app.files.sheets.numbers import (
    DecimalMark,
    doubt_about,
    marks_in,
    plain_text,
    readings,
    typed_number,
)
from spo2frag_app.gui.store import Store
from spo2frag_app.gui.theme import faulty_field_colour, level_colour
from spo2frag_app.gui.widgets.labels import tooltip

T = TypeVar("T")
Live: TypeAlias = T | Callable[[], T]
TYPING_PAUSE_MS = 300


def now(value: Live[T]) -> T:
    return value() if callable(value) else value


def local_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


def block_mark(texts: list[str]) -> DecimalMark | None:
    """The decimal mark of pasted cells: their own, or else the one a spreadsheet here writes."""
    marks = marks_in(texts)
    if len(marks) == 1:
        return marks.pop()
    if marks or QLocale().language() == QLocale.Language.C:
        return None
    if QLocale().groupSeparator() not in (".", ","):
        return None
    return local_mark()


def entered_number(text: str) -> float:
    """NaN where the text is no number, or could be either of two."""
    return math.nan if doubt_about(text, local_mark()) else typed_number(text)


@dataclass(frozen=True)
class Binding:
    get: Callable[[Project], Any]
    put: Callable[[Project, Any], Project]

    @classmethod
    def of(cls, target: "str | Binding") -> "Binding":
        if isinstance(target, Binding):
            return target
        return cls(
            lambda project: value_at(project, target),
            lambda project, value: with_value_at(project, target, value),
        )


class TextField(QLineEdit):
    """Commits after a pause in typing. One spell of typing is one step of undo."""

    cells_pasted = Signal(list)  # rows of texts

    def __init__(self, store: Store, target: str | Binding, name: str) -> None:
        super().__init__()
        self.store, self.binding = store, Binding.of(target)
        self.setAccessibleName(name)
        self._gesture = object()
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._commit)
        self.textEdited.connect(lambda: self._pause.start())
        self.editingFinished.connect(self._finish)
        store.settling.connect(self._settle)

    def value(self) -> object:
        return self.text()

    def take_cell(self, text: str, mark: DecimalMark | None) -> None:
        """Show one cell of a pasted block, whose decimal mark may be known."""
        self.setText(text)

    def refresh(self) -> None:
        text = self.binding.get(self.store.project)
        if text != self.text() and not self._pause.isActive():
            self.setText(text)
            self.setCursorPosition(0)

    def _commit(self) -> None:
        self._pause.stop()
        self.store.edit(lambda project: self.binding.put(project, self.value()), self._gesture)

    def _settle(self) -> None:
        if self._pause.isActive():
            self._commit()

    def _finish(self) -> None:
        self._settle()
        self._gesture = object()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            rows = [
                line.split("\t")
                for line in QApplication.clipboard().text().strip("\r\n").splitlines()
            ]
            if sum(map(len, rows)) > 1:
                self.cells_pasted.emit(rows)
                return
        super().keyPressEvent(event)


class NumberField(TextField):
    """Takes a decimal point or comma. What is no number stays as typed, and is NaN in the project.

    So does 1,050 where it could be two numbers. Any other is rewritten as it was understood.
    With a `blank`, an empty field means None, and shows the value or words that then hold.
    """

    def __init__(
        self,
        store: Store,
        target: str | Binding,
        parameter: Live[Parameter],
        blank: Live[float | str | None] | None = None,
        name: str = "",
    ) -> None:
        super().__init__(store, target, name or now(parameter).label)
        self._parameter, self._blank = parameter, blank
        self.complaint = ""
        self.setAlignment(Qt.AlignmentFlag.AlignRight)

    def sizeHint(self) -> QSize:
        return QSize(
            self.fontMetrics().horizontalAdvance("0.000") + 14, super().sizeHint().height()
        )

    @property
    def unit(self) -> Unit:
        return now(self._parameter).dimension.unit(self.store.project.units)

    def parsed(self, text: str) -> float | None:
        if not text.strip() and self._blank is not None:
            return None
        # 5% of anything but a percentage is more likely a slip than a 5.
        value = (
            math.nan
            if "%" in text and self.unit.symbol != "%"
            else entered_number(text) * self.unit.size
        )
        if math.isnan(value):
            return math.nan
        if now(self._parameter).whole and value.is_integer() and abs(value) < 2**53:
            return int(value)
        return float(f"{value:.15g}")

    def value(self) -> float | None:
        return self.parsed(self.text())

    def take_cell(self, text: str, mark: DecimalMark | None) -> None:
        values = readings(text.strip())
        if mark in values and "%" not in text and math.isfinite(values[mark]):
            text = plain_text(values[mark], local_mark())
        self.setText(text)
        self._show_as_understood()

    def _finish(self) -> None:
        super()._finish()
        self._show_as_understood()

    def _show_as_understood(self) -> None:
        value = self.value()
        if value is not None and math.isfinite(value):
            self.setText(plain_text(entered_number(self.text()), local_mark()))

    def _text_of(self, value: float | None) -> str:
        if value is None:
            return ""
        if math.isnan(value):
            return "?"
        return plain_text(float(number_text(value / self.unit.size, 6)), local_mark())

    def refresh(self) -> None:
        parameter, system = now(self._parameter), self.store.project.units
        value, typed = self.binding.get(self.store.project), self.value()
        both_invalid = (
            value is not None and typed is not None and math.isnan(value) and math.isnan(typed)
        )
        if not (value == typed or both_invalid or self._pause.isActive()):
            self.setText(self._text_of(value))
        blank = now(self._blank)
        self.setPlaceholderText(
            blank or "" if isinstance(blank, str | None) else number_text(blank / self.unit.size)
        )
        self.complaint = (
            "" if value is None else parameter.complaint(value, self.accessibleName(), system)
        )
        if self.complaint and (doubt := doubt_about(self.text(), local_mark())):
            self.complaint = f"{self.accessibleName()}: {doubt}."
        self.setToolTip(tooltip(f"{parameter.meaning} Give {parameter.range_text(system)}."))
        palette = QPalette()
        if self.complaint:
            palette.setColor(QPalette.ColorRole.Text, level_colour("error"))
            palette.setColor(QPalette.ColorRole.Base, faulty_field_colour())
        self.setPalette(palette)


class ComboBox(QComboBox):
    """Options are values and their labels. `chosen` is sent only for the user's own choice."""

    chosen = Signal(object)

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__()
        self._options: list[tuple[Any, str]] = []
        self.setAccessibleName(name)
        self.setToolTip(tooltip(tip))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setPlaceholderText("choose…")
        self.currentIndexChanged.connect(lambda index: self.chosen.emit(self._options[index][0]))

    def offer(self, options: Mapping[Any, str], current: object) -> None:
        with QSignalBlocker(self):
            if list(options.items()) != self._options:
                self._options = list(options.items())
                self.clear()
                self.addItems(list(options.values()))
            self.setCurrentIndex(
                next((i for i, (value, _) in enumerate(self._options) if value == current), -1)
            )

    def current(self) -> Any:
        return self._options[self.currentIndex()][0]

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not change a choice


class ChoiceField(ComboBox):
    def __init__(
        self,
        store: Store,
        target: str | Binding,
        name: str,
        options: Live[Mapping[Any, str]],
        tip: str = "",
    ) -> None:
        super().__init__(name, tip)
        self.store, self.binding, self._live_options = store, Binding.of(target), options
        self.chosen.connect(self._commit)

    def _commit(self, value: object) -> None:
        self.store.edit(lambda project: self.binding.put(project, value))
        self.refresh()

    def refresh(self) -> None:
        self.offer(now(self._live_options), self.binding.get(self.store.project))


class CheckField(QCheckBox):
    def __init__(self, store: Store, target: str | Binding, label: str, tip: str = "") -> None:
        super().__init__(label.replace("&", "&&"))
        self.store, self.binding = store, Binding.of(target)
        self.setAccessibleName(label)
        self.setToolTip(tooltip(tip))
        self.clicked.connect(self._commit)

    def _commit(self, checked: bool) -> None:
        self.store.edit(lambda project: self.binding.put(project, checked))

    def refresh(self) -> None:
        self.setChecked(bool(self.binding.get(self.store.project)))


def absent_from(path: str, member: str) -> Binding:
    """True while `member` is not in the tuple at `path`."""

    def put(project: Project, absent: bool) -> Project:
        others = tuple(item for item in value_at(project, path) if item != member)
        return with_value_at(project, path, others if absent else (*others, member))

    return Binding(lambda project: member not in value_at(project, path), put)
