"""The panels that choose, define and assign building classes."""

from dataclasses import replace
from itertools import count

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.typology import settings
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.classification import (
    CONCRETE_FRAME,
    check_rules,
    classify,
    structural_systems,
)
from spo2frag_app.engine.typology.library import (
    DAMAGE_STATES,
    copy_as_custom,
    library,
    published_classes,
)
from spo2frag_app.engine.words import plain_words
from spo2frag_app.gui.widgets.fields import (
    Binding,
    ComboBox,
    NumberField,
    TextField,
    entered_number,
)
from spo2frag_app.gui.widgets.labels import Text, configured, tooltip
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.views import typology

CLASS_VIEWS = (
    typology.demand_figure,
    typology.class_figure,
    typology.damage_figure,
    typology.damage_table,
)
_NAME = Qt.ItemDataRole.UserRole


class LibraryPanel(Panel[Assessment]):
    title = "Library"
    views = CLASS_VIEWS

    def build(self) -> None:
        self._search = configured(
            QLineEdit(),
            placeholderText="Search: concrete frame, C1M, masonry…",
            accessibleName="Search the classes",
            clearButtonEnabled=True,
        )
        self._search.textChanged.connect(self._fill)
        self._list = configured(
            QListWidget(),
            accessibleName="Building classes",
            wordWrap=True,
            horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
        )
        self._list.setMinimumHeight(260)
        self._list.currentItemChanged.connect(
            lambda item: self.store.set({"typology.selected": item.data(_NAME)} if item else {})
        )
        self._list.itemChanged.connect(self._overlay)
        self._listed: dict[str, str] = {}
        self.add(self._search)
        self.add(self._list, update=self._fill)
        self.note(self._about, faint=False)
        self.number("typology.plot_limit", settings.PLOT_LIMIT, "by the curves")
        self.note("Click a class to assess it. Tick others to lay their curves over it.")

    def _fill(self) -> None:
        chosen, wanted = self.project.typology, plain_words(self._search.text()).split()
        known = {own.name: ("Your own class", "") for own in chosen.custom} | {
            c.name: (c.description, c.source) for c in published_classes()
        }
        listed = {
            name: about
            for name, (about, source) in known.items()
            if all(word in plain_words(f"{name} {about} {source}") for word in wanted)
        }
        with QSignalBlocker(self._list):
            if listed != self._listed:
                self._listed = listed
                self._list.clear()
                for name, about in listed.items():
                    item = QListWidgetItem(f"{name}   {about}", self._list)
                    item.setData(_NAME, name)
                    item.setToolTip(tooltip(f"{about}. {known[name][1]}"))
            for row, name in enumerate(listed):
                self._list.item(row).setCheckState(
                    Qt.CheckState.Checked if name in chosen.overlaid else Qt.CheckState.Unchecked
                )
            self._list.setCurrentRow(
                list(listed).index(chosen.selected) if chosen.selected in listed else -1
            )

    def _overlay(self, item: QListWidgetItem) -> None:
        others = tuple(name for name in self.project.typology.overlaid if name != item.data(_NAME))
        self.store.set(
            {
                "typology.overlaid": (*others, item.data(_NAME))
                if item.checkState() == Qt.CheckState.Checked
                else others
            }
        )

    def _about(self) -> str:
        building = self.found.damage.building if self.found else None
        if building:
            return f"{building.name}: {building.description}. Source: {building.source}."
        return ""


def _own_index(project: Project) -> int | None:
    names = [own.name for own in project.typology.custom]
    return names.index(project.typology.selected) if project.typology.selected in names else None


def _own(field: str) -> Binding:
    """A value of the selected class, which is one of the user's own."""

    def bound(project: Project) -> Binding:
        return Binding.of(f"typology.custom.{_own_index(project)}.{field}")

    return Binding(
        lambda project: bound(project).get(project),
        lambda project, value: bound(project).put(project, value),
    )


def _renamed(project: Project, name: str) -> Project:
    chosen = project.typology
    project = _own("name").put(project, name)
    overlaid = tuple(name if other == chosen.selected else other for other in chosen.overlaid)
    capacities = tuple(
        replace(own, name=name) if own.name == chosen.selected else own for own in chosen.capacities
    )
    renamed = replace(project.typology, selected=name, overlaid=overlaid, capacities=capacities)
    return replace(project, typology=renamed)


class CustomClassPanel(Panel[Assessment]):
    title = "Your own classes"
    views = (
        typology.demand_figure,
        typology.class_figure,
        typology.class_table,
        typology.damage_table,
    )

    def build(self) -> None:
        with self.when(lambda: self.found):
            self.action("New class from the selected one", self._copy)
        self.note("Median Sd = drift × α2 × roof height (Eq. 2).")
        with self.when(lambda: self.project.typology.custom):
            self.choice(
                "typology.selected",
                "Edit",
                lambda: {own.name: own.name for own in self.project.typology.custom},
                "One of your classes.",
            )
        with self.when(lambda: _own_index(self.project) is not None):
            self.add(
                TextField(self.store, Binding(_own("name").get, _renamed), "Name of the class"),
                "Name",
            )
            self.choice(
                _own("like"),
                "Capacity of",
                {c.name: c.name for c in published_classes()},
                "The class whose capacity curve, damping and collapse share it borrows.",
            )
            self.number(_own("modal_height"), settings.MODAL_HEIGHT)
            self.number(_own("roof_height"), settings.ROOF_HEIGHT)
            self.add(
                Rows(
                    self.store,
                    lambda: DAMAGE_STATES,
                    self._row,
                    ("State", "Drift (%)", "β"),
                    (0, 1, 1),
                )
            )
            self.action("Remove this class", lambda: self.store.edit(_without_own))

    def _row(self, row: int) -> list[QWidget]:
        state = DAMAGE_STATES[row]
        return [
            Text(state.capitalize(), wrap=False),
            NumberField(
                self.store,
                _own(f"drift_ratios.{row}"),
                settings.DRIFT_RATIO,
                name=f"Drift at {state} damage",
            ),
            NumberField(
                self.store, _own(f"betas.{row}"), settings.CLASS_BETA, name=f"β at {state} damage"
            ),
        ]

    def _copy(self) -> None:
        assert self.found
        custom = self.project.typology.custom
        name = next(
            name
            for number in count(1)
            if (name := f"My class {number}") not in [own.name for own in custom]
        )
        self.store.set(
            {
                "typology.custom": (*custom, copy_as_custom(self.found.damage.building, name)),
                "typology.selected": name,
            }
        )


def _without_own(project: Project) -> Project:
    chosen, index = project.typology, _own_index(project) or 0
    gone = chosen.custom[index]
    rest = replace(
        chosen,
        custom=chosen.custom[:index] + chosen.custom[index + 1 :],
        selected=gone.like,
        overlaid=tuple(n for n in chosen.overlaid if n != gone.name),
        capacities=tuple(own for own in chosen.capacities if own.name != gone.name),
    )
    return replace(project, typology=rest)


class ClassificationPanel(Panel[Assessment]):
    title = "Classification"
    views = CLASS_VIEWS

    def build(self) -> None:
        self.heading("Find a building's class")
        self._system = ComboBox("Structural system")
        self._system.offer(
            {code: f"{code}  {about}" for code, about in structural_systems().items()},
            CONCRETE_FRAME,
        )
        self._system.chosen.connect(self.refresh)
        self.add(self._system)
        self._storeys, self._year = (
            self.add(configured(QLineEdit(text), accessibleName=label), label)
            for label, text in (("Storeys", "5"), ("Year built", "2000"))
        )
        for entry in (self._storeys, self._year):
            entry.textEdited.connect(self.refresh)
        self.note(lambda: self._class()[1], faint=False)
        with self.when(lambda: self._class()[0]):
            self.action(
                "Assess this class", lambda: self.store.set({"typology.selected": self._class()[0]})
            )
        self.heading("First year of each design level")
        for index, level in enumerate(("Low", "Moderate", "High")):
            self.number(f"typology.rules.year_bands.{index}", settings.YEAR, label=f"{level} code")
        self.check(
            "typology.rules.frames_as_hazus",
            "Concrete frames take HAZUS C1",
            "In place of the Tizi-Ouzou classes.",
        )
        self.note("The years start as Algeria's. They also classify the inventory.")

    def _class(self) -> tuple[str | None, str]:
        rules = self.project.typology.rules
        try:
            check_rules(rules)
            found = library().find(
                classify(
                    self._system.current(),
                    entered_number(self._storeys.text()),
                    entered_number(self._year.text()),
                    rules,
                )
            )
        except InputError as problem:
            return None, str(problem)
        return found.name, f"{found.name}: {found.description}."
