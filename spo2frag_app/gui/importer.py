"""The pushover file being imported: its sheets and the user's choices, which no project holds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from spo2frag_app.engine.cases import curve_name, in_units_of
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.pushover.imported import FileCurve, ImportedCurve
from spo2frag_app.files.pushover.found import ImportOptions
from spo2frag_app.files.pushover.reader import (
    PushoverSource,
    Reading,
    curve_names,
    file_curves,
    read_source,
)
from spo2frag_app.gui.background import Task
from spo2frag_app.gui.carry_over import with_reading
from spo2frag_app.gui.services import Services


@dataclass(frozen=True, eq=False)
class _Attempt:
    source: PushoverSource
    options: ImportOptions
    names: tuple[str, ...] = ()
    reading: Reading | None = None
    problem: InputError | None = None
    curves: tuple[FileCurve, ...] = ()


def _attempt(source: PushoverSource, options: ImportOptions) -> _Attempt:
    """A file that cannot be opened is an error. One whose curve is in doubt is a question."""
    names: tuple[str, ...] = ()
    _ = source.sheets
    try:
        names = curve_names(source, options)
        reading = read_source(source, options)
        return _Attempt(source, options, names, reading, curves=file_curves(source, options))
    except InputError as problem:
        return _Attempt(source, options, names, problem=problem)


class Importer(QObject):
    changed = Signal()
    opened = Signal()  # a new file

    def __init__(self, bench: Services) -> None:
        super().__init__(bench)
        self._bench, self._store = bench, bench.store
        self._last: _Attempt | None = None
        self._task: Task | None = None
        # While a question is open the project has no curve, but still the last one's settings.
        self._before: ImportedCurve | None = None
        self._unread = False  # the file has not given a curve yet
        self._store.replaced.connect(self._forget)
        self._case = 0
        self._store.changed.connect(self._follow_case)

    def _forget(self) -> None:
        self._last, self._before = None, None
        self.changed.emit()

    def _follow_case(self) -> None:
        if self._case != self._store.project.open_case:
            self._case = self._store.project.open_case
            self._before = None

    @property
    def _current(self) -> _Attempt | None:
        """The last attempt, unless an undo has since put another curve in the project."""
        last, curve = self._last, self._store.project.pushover
        if last is None or last.reading is None or curve is None:
            return last if last and last.reading is None and curve is None else None
        own = last.reading.curve
        if own.notes == curve.notes and np.array_equal(own.shear, curve.shear, equal_nan=True):
            return last
        return None

    @property
    def source(self) -> PushoverSource | None:
        return self._current.source if self._current else None

    @property
    def options(self) -> ImportOptions:
        return self._current.options if self._current else ImportOptions()

    @property
    def names(self) -> tuple[str, ...]:
        """Of the file's curves. A project that was reopened has kept them."""
        if self._current:
            return self._current.names
        return tuple(each.name for each in self._store.project.file_curves)

    @property
    def name(self) -> str | None:
        if self._current is None:
            return curve_name(self._store.project)
        return self.reading.name if self.reading else self.options.curve

    @property
    def reading(self) -> Reading | None:
        return self._current.reading if self._current else None

    @property
    def problem(self) -> InputError | None:
        return self._current.problem if self._current else None

    def browse(self) -> None:
        self.open_files(
            self._bench.choose_files("Open a pushover file, or a pair of recorder files")
        )

    def open_files(self, paths: list[Path]) -> None:
        if paths:
            self._bench.inputs.update(paths)
            self._read(lambda: PushoverSource.of_files(paths), ImportOptions(), new=True)

    def paste(self) -> None:
        if text := QApplication.clipboard().text().strip("\r\n"):
            self._read(
                lambda: PushoverSource((("Pasted cells", text.encode(errors="replace")),)),
                ImportOptions(),
                new=True,
            )
        else:
            self._bench.complain(
                InputError("There are no cells to paste. Copy them in your spreadsheet first.")
            )

    def choose(self, **choices: Any) -> None:
        """Read the same file again, with these options changed."""
        source, curve = self.source, self._store.project.pushover
        if source is None:
            self._take_kept(choices["curve"])
            return
        options = self.options
        if curve:  # units that the user has set stay set
            force, length = (
                None if unit == stated else unit
                for unit, stated in zip(
                    (curve.force_unit, curve.length_unit), curve.file_units, strict=True
                )
            )
            options = replace(options, force_unit=force, length_unit=length)
        options = replace(options, **choices)
        again = (
            source
            if (options.decimal, options.encoding) == (source.decimal, source.encoding)
            else PushoverSource(source.contents, options.decimal, options.encoding)
        )
        self._read(lambda: again, options, new=False)

    def _take_kept(self, name: str) -> None:
        project = self._store.settled()
        kept = next(each.curve for each in project.file_curves if each.name == name)
        reading = Reading(in_units_of(project.pushover, kept), name, self.names, None, ())
        project, remarks = with_reading(project, reading, project.pushover, True)
        self._store.edit(lambda _: project)
        self._bench.noticed.emit("warning", " ".join(remarks))

    def _read(
        self, source: Callable[[], PushoverSource], options: ImportOptions, new: bool
    ) -> None:
        self._bench.cancel(self._task)
        self._task = self._bench.run(
            "Reading the pushover",
            lambda _: _attempt(source(), options),
            lambda attempt: self._take(attempt, new),
        )

    def _take(self, attempt: _Attempt, new: bool) -> None:
        self._last, reading = attempt, attempt.reading
        project = self._store.settled()
        before = self._before = project.pushover or self._before
        self._unread = self._unread or new
        remarks: list[str] = []
        if reading:
            curve = reading.curve.assuming(project.units)
            if before and not self._unread:  # the same file keeps what was assumed of it
                curve = replace(curve, assumed_units=before.assumed_units)
            reading = replace(reading, curve=curve)
            switched = len(attempt.names) > 1 and before and before.source != reading.curve.source
            project, remarks = with_reading(
                project, reading, before, self._unread or bool(switched)
            )
            self._unread = False
        else:
            project = replace(project, pushover=None)
        self._store.edit(lambda _: replace(project, file_curves=attempt.curves))
        self.changed.emit()
        if new:
            self.opened.emit()
        if remarks:
            self._bench.noticed.emit("warning", " ".join(remarks))
