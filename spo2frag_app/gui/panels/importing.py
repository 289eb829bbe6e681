"""The pushover import panel."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from spo2frag_app.engine.cases import MAX_CASES, unused_curves, with_every_curve
from spo2frag_app.engine.pushover.cleaning import Repair
from spo2frag_app.engine.pushover.imported import DISPLACEMENT_AXIS_UNITS, SHEAR_AXIS_UNITS
from spo2frag_app.engine.units import ACCELERATION_UNITS, UNIT_SYSTEMS
from spo2frag_app.files.pushover.found import Role
from spo2frag_app.files.sheets.code_pages import CODE_PAGES
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.widgets.fields import CheckField, ComboBox, absent_from
from spo2frag_app.gui.widgets.labels import button, configured, tooltip
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.gui.widgets.sheet_preview import marked_letters
from spo2frag_app.jobs.options.words import words
from spo2frag_app.views import ida, pushover

_UNIT_NAMES = {
    "V/W": "V/W (shear over weight)",
    "drift": "drift, as a ratio",
    "drift%": "drift, in %",
    "tonf": "tonf (metric)",
} | {unit: f"{unit} (Sa against Sd)" for unit in ACCELERATION_UNITS}
_ENCODINGS: dict[str | None, str] = {
    None: "found by itself",
    **{page.codec: f"{page.script} ({page.codec})" for page in CODE_PAGES},
}
_REPAIR_NAMES = {
    "diverged": "Drop diverged rows",
    "order": "Put the rows in order",
    "direction": "Make the push positive",
    "offset": "Remove gravity steps and offset",
    "origin": "Add the origin",
    "envelope": "Take the envelope of cycles",
    "snap-back": "Make snap-back a vertical drop",
    "backward": "Drop repeated or backward steps",
    "negative": "End at zero strength",
}


class ImportPanel(StepPanel):
    step = "import"
    views = (pushover.import_figure, CURVES, ida.ida_figure, RESULTS)

    def build(self) -> None:
        importer = self.bench.importer
        self.buttons(
            button("Open file…", importer.browse, "One file, or a pair of recorder files."),
            button("Paste cells", importer.paste),
        )
        self.note(self._source_name, faint=False)
        with self.when(lambda: len(importer.names) > 1):
            self._option(
                "curve",
                "Curve",
                lambda: {name: name for name in importer.names},
                lambda: importer.name,
            )
        with self.when(lambda: 0 < len(unused_curves(self.project)) < MAX_CASES):
            self.action("Make a case of each curve", lambda: self.attempt(with_every_curve))
        self._unit("force_unit", "Force unit", SHEAR_AXIS_UNITS, 0)
        self._unit("length_unit", "Length unit", DISPLACEMENT_AXIS_UNITS, 1)
        with self.when(self._repairs):
            self.heading("Repairs")
            self.add(Rows(self.store, self._repair_keys, self._repair_row))
        with self.when(lambda: importer.source):
            self.heading("Where the curve is")
            with self.when(lambda: importer.source and len(importer.source.books[0]) > 1):
                self._option("sheet", "Sheet", self._sheets, lambda: importer.options.sheet)
            self._entry(
                "cell_range",
                "Range",
                "Read only these cells, such as B3:D40.",
                lambda: "found by itself",
            )
            self._entry(
                "displacement_columns",
                "Displacement",
                "Column letters: the roof, or every floor, such as B,C,D.",
                lambda: self._found("displacement"),
            )
            self._entry(
                "shear_columns",
                "Shear",
                "Column letters. Several are added up.",
                lambda: self._found("shear"),
            )
            self._option(
                "decimal",
                "Decimal mark",
                lambda: {None: "found by itself", ".": "point", ",": "comma"},
                lambda: importer.options.decimal,
            )
            self._option(
                "encoding", "Encoding", lambda: _ENCODINGS, lambda: importer.options.encoding
            )

    def _source_name(self) -> str:
        if source := self.bench.importer.source:
            return source.name
        return self.project.pushover.source if self.project.pushover else ""

    def _sheets(self) -> dict[str | None, str]:
        source = self.bench.importer.source
        return {
            None: "any",
            **{sheet.label: sheet.label for sheet in (source.sheets if source else ())},
        }

    def _found(self, role: Role) -> str:
        reading = self.bench.importer.reading
        return ",".join(marked_letters(reading.marks, role)) if reading else "column letters"

    def _choose(self, option: str, value: object) -> None:
        importer = self.bench.importer
        choices: dict[str, object] = {"curve": None}
        if option.endswith("columns") and value and importer.reading:
            # The other role keeps its columns.
            choices["displacement_columns"] = (
                importer.options.displacement_columns
                or marked_letters(importer.reading.marks, "displacement")
            )
            choices["shear_columns"] = importer.options.shear_columns or marked_letters(
                importer.reading.marks, "shear"
            )
        elif option.endswith("columns") and not value:
            choices |= {"displacement_columns": (), "shear_columns": ()}
        importer.choose(**choices | {option: value})

    def _option(
        self,
        option: str,
        label: str,
        options: Callable[[], dict[Any, str]],
        current: Callable[[], object],
    ) -> None:
        box = ComboBox(label)
        box.chosen.connect(lambda value: self._choose(option, value))
        self.add(box, label, lambda: box.offer(options(), current()))

    def _entry(self, option: str, label: str, tip: str, found: Callable[[], str]) -> None:
        entry = configured(QLineEdit(), accessibleName=label, toolTip=tooltip(tip))

        def commit() -> None:
            if entry.isModified():
                entry.setModified(False)
                self._choose(
                    option,
                    words(entry.text())
                    if option.endswith("columns")
                    else entry.text().strip() or None,
                )

        def update() -> None:
            value = getattr(self.bench.importer.options, option) or ""
            entry.setPlaceholderText(found())
            if not entry.isModified():
                entry.setText(value if isinstance(value, str) else ",".join(value))

        entry.editingFinished.connect(commit)
        self.add(entry, label, update)

    def _unit(self, field: str, label: str, units: dict[str, float], axis: int) -> None:
        """The unit is the curve's, or with no curve, the answer to the reader's question."""
        importer, box = self.bench.importer, ComboBox(label, "The unit of the numbers in the file.")
        box.chosen.connect(
            lambda unit: (
                self.store.set({f"pushover.{field}": unit})
                if self.project.pushover
                else importer.choose(**{field: unit})
            )
        )

        def update() -> None:
            curve = self.project.pushover
            unit = getattr(curve or importer.options, field)
            assumed = (curve.assumed_units if curve else UNIT_SYSTEMS[self.project.units])[axis]
            unstated = {None: f"not stated: {assumed} assumed"} if unit is None else {}
            box.offer({**unstated, **{name: _UNIT_NAMES.get(name, name) for name in units}}, unit)

        with self.when(lambda: self.project.pushover or importer.source):
            self.add(box, label, update)

    def _repairs(self) -> tuple[Repair, ...]:
        return self.results.cleaned.repairs if self.results.cleaned else ()

    def _repair_keys(self) -> list[tuple[str, str]]:
        return [(repair.name, repair.description) for repair in self._repairs()]

    def _repair_row(self, row: int) -> list[QWidget]:
        repair = self._repairs()[row]
        return [
            CheckField(
                self.store,
                absent_from("pushover.repairs_off", repair.name),
                _REPAIR_NAMES[repair.name],
                repair.description,
            )
        ]
