"""The panel that gives each class HAZUS's curve, a pushover or a point of its own."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.first_tab import PushoverFile
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import (
    FLOOR_MASS,
    MAX_STOREYS,
    STOREY_HEIGHT,
    Building,
    with_storeys,
)
from spo2frag_app.engine.pushover.imported import DISPLACEMENT_AXIS_UNITS, SHEAR_AXIS_UNITS
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.library import library, published_classes
from spo2frag_app.engine.typology.own_points import paper_capacities, with_capacities
from spo2frag_app.engine.typology.settings import TYPED_SD, ClassCapacity
from spo2frag_app.engine.values import value_at, with_value_at
from spo2frag_app.files.pushover.found import ImportOptions
from spo2frag_app.files.pushover.reader import Reading, read_pushover
from spo2frag_app.files.sheets.numbers import DecimalMark
from spo2frag_app.gui.panels.completion import SYSTEMS
from spo2frag_app.gui.widgets.fields import Binding, NumberField
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.jobs.class_tables import read_classes
from spo2frag_app.views import stock, typology

KINDS = {
    "hazus": "HAZUS curve of the class",
    "file": "A pushover file",
    "case": "A case of the first tab",
    "sd": "A typed Sd",
    "paper": "The paper's result",
}


def _capacity(project: Project) -> ClassCapacity:
    """That of the selected class."""
    name = project.typology.selected or ""
    known = (own for own in project.typology.capacities if own.name.casefold() == name.casefold())
    return next(known, ClassCapacity(name))


def _own(path: str) -> Binding:
    def put(project: Project, value: object) -> Project:
        own = with_value_at(_capacity(project), path, value)
        return replace(project, typology=with_capacities(project.typology, (own,)))

    return Binding(lambda project: value_at(_capacity(project), path), put)


def _with_storeys(project: Project, count: int) -> Project:
    building = _own("file.building")
    return building.put(project, with_storeys(building.get(project), min(count, MAX_STOREYS)))


class CapacitiesPanel(Panel[Assessment]):
    title = "Each class's capacity"
    views = (
        typology.demand_figure,
        typology.class_figure,
        typology.point_table,
        stock.points_table,
    )

    def build(self) -> None:
        self.choice(
            "typology.selected", "Class", self._classes, "Those of the inventory are first."
        )
        with self.when(lambda: self.project.typology.selected):
            self.choice(
                _own("kind"), "Assessed on", self._kinds, "What gives this class its point."
            )
        with self.when(lambda: self._chosen.kind == "sd"):
            self.number(_own("sd"), TYPED_SD, "")
        with self.when(lambda: self._chosen.kind == "case"):
            self.choice(_own("case"), "Case", self._cases, "Its pushover, masses and heights.")
        with self.when(lambda: self._chosen.kind == "file"):
            self.action("Open its pushover…", self._open_pushover)
            with self.when(lambda: self._chosen.file):
                self._add_file_rows()
        self.action(
            "Open a table of classes…",
            self._open_table,
            "The columns class and Sd (m), or class, file, masses and heights.",
        )

    def _add_file_rows(self) -> None:
        self.note(lambda: _own("file.curve.source").get(self.project), faint=False)
        self.add(
            Rows(self.store, self._storeys, self._row, self._headers, (0, 1, 1), _with_storeys)
        )
        self.buttons(
            button("Add a storey", partial(self._add_storeys, 1)),
            button("Remove the top one", partial(self._add_storeys, -1)),
        )
        self.choice(_own("file.system"), "System", SYSTEMS, "It shapes a roof-only curve's floors.")
        for field, label, units in (
            ("force_unit", "Force unit", SHEAR_AXIS_UNITS),
            ("length_unit", "Length unit", DISPLACEMENT_AXIS_UNITS),
        ):
            options = {unit: unit for unit in units}
            self.choice(_own(f"file.curve.{field}"), label, options, "Of the file's numbers.")

    @property
    def _chosen(self) -> ClassCapacity:
        return _capacity(self.project)

    def _classes(self) -> dict[str, str]:
        settings = self.project.typology
        shares = self.found.stock.shares if self.found and self.found.stock else ()
        held = {s.damage.building.name: f", {s.count:,.0f} buildings" for s in shares}
        names = [
            *held,
            *(own.name for own in settings.capacities),
            *(own.name for own in settings.custom),
            *(known.name for known in published_classes()),
        ]
        return {name: name + held.get(name, "") for name in names}

    def _kinds(self) -> dict[str, str]:
        in_paper = self._chosen.name in [own.name for own in paper_capacities()]
        return {kind: label for kind, label in KINDS.items() if kind != "paper" or in_paper}

    def _cases(self) -> dict[str | None, str]:
        return {None: "The open one", **{case.name: case.name for case in self.project.cases}}

    def _storeys(self) -> list[tuple[str, int]]:
        heights = _own("file.building.heights").get(self.project)
        return [(self._chosen.name, storey) for storey in range(len(heights))]

    def _headers(self) -> tuple[str, ...]:
        units = self.project.units
        return (
            "Storey",
            *(p.dimension.unit(units).label(p.label) for p in (FLOOR_MASS, STOREY_HEIGHT)),
        )

    def _row(self, row: int) -> list[QWidget]:
        fields = (
            NumberField(
                self.store,
                _own(f"file.building.{path}.{row}"),
                p,
                "",
                f"{p.label} of storey {row + 1}",
            )
            for path, p in (("masses", FLOOR_MASS), ("heights", STOREY_HEIGHT))
        )
        return [Text(str(row + 1), wrap=False), *fields]

    def _add_storeys(self, more: int) -> None:
        count = max(len(self._storeys()) + more, 1)
        self.store.edit(lambda project: _with_storeys(project, count))

    def _open_pushover(self) -> None:
        own = self._chosen

        def read(path: Path, decimal: DecimalMark | None) -> Reading:
            return read_pushover(path, options=ImportOptions(decimal=decimal))

        def take(reading: Reading) -> None:
            before = own.file or PushoverFile(reading.curve)
            building = reading.building or Building(before.building.masses, before.building.heights)
            storeys = max(
                len(building.heights), len(building.masses), reading.curve.floors.shape[1]
            )
            file = PushoverFile(reading.curve, with_storeys(building, storeys), before.system)
            self._put((replace(own, file=file),))

        self.bench.open_table(f"Open the pushover of {own.name}", read, take)

    def _open_table(self) -> None:
        custom = self.project.typology.custom

        def take(read: tuple[tuple[ClassCapacity, ...], list[Path]]) -> None:
            self.bench.inputs.update(read[1])
            self._put(read[0])

        self.bench.open_table(
            "Open a table of classes",
            lambda path, decimal: read_classes(path, decimal, library(custom)),
            take,
        )

    def _put(self, capacities: tuple[ClassCapacity, ...]) -> None:
        self.store.set({"typology": with_capacities(self.project.typology, capacities)})
