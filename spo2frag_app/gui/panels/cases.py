"""The cases panel, and the chooser of the open case."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine import cases
from spo2frag_app.engine.project import Project, SharedPart
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.gui.panels.step import RESULTS, StepPanel
from spo2frag_app.gui.panels.variability import state_choices
from spo2frag_app.gui.store import Store
from spo2frag_app.gui.widgets.fields import Binding, ChoiceField, TextField
from spo2frag_app.gui.widgets.labels import button
from spo2frag_app.gui.widgets.rows import Rows, cross_button
from spo2frag_app.views import cases as case_views

PARTS: dict[SharedPart, str] = {
    "storeys": "Its own masses, heights and damping",
    "limits": "Its own limit states",
    "site": "Its own site",
    "method": "Its own method",
}


def case_chooser(store: Store) -> ChoiceField:
    return ChoiceField(
        store,
        Binding(lambda project: project.open_case, cases.opened),
        "Open case",
        lambda: dict(enumerate(case.name for case in cases.cases_of(store.project))),
        "The case that the steps show and edit.",
    )


def _label(row: int, field: str) -> Binding:
    """The only case has no entry of its own until it is named."""

    def put(project: Project, text: str) -> Project:
        if field == "name":
            return cases.renamed(project, row, text)
        named = replace(project, cases=cases.cases_of(project))
        return with_value_at(named, f"cases.{row}.{field}", text)

    return Binding(lambda project: getattr(cases.cases_of(project)[row], field), put)


def _owning(part: SharedPart) -> Binding:
    return Binding(
        lambda project: part in project.cases[project.open_case].own,
        lambda project, own: cases.with_own(project, part, own),
    )


class CasesPanel(StepPanel):
    step = "cases"
    views = (
        case_views.pushovers_figure,
        case_views.fragilities_figure,
        RESULTS,
        case_views.case_table,
    )

    def build(self) -> None:
        self.add(
            Rows(
                self.store,
                lambda: [len(self.project.cases)] * len(cases.cases_of(self.project)),
                self._row,
                ("Case", "Group", ""),
                (3, 2, 0),
            )
        )
        self.buttons(
            button("Add from a file…", self._add, "A new case, from another pushover."),
            button("Copy the open case", lambda: self.store.edit(cases.with_copy)),
        )
        self.note(
            "Give cases a group, such as As built and Retrofitted. Each group has its governing "
            "case, and is compared with the first."
        )
        with self.when(lambda: len(self.project.cases) > 1):
            self.note(
                lambda: (
                    f"'{self.project.cases[self.project.open_case].name}' shares all but its "
                    "curve, unless it has:"
                ),
                faint=False,
            )
            for part, label in PARTS.items():
                self.check(
                    _owning(part), label, "Otherwise an edit holds for every case that shares it."
                )
            self.choice(
                "fragility.compared_state",
                "Draw the curves of",
                lambda: state_choices(self.results),
                "The state at which the cases are drawn.",
            )

    def _row(self, row: int) -> list[QWidget]:
        name = f"case {row + 1}"
        remove = cross_button(name, lambda: self.store.edit(lambda p: cases.without(p, row)))
        remove.setEnabled(len(self.project.cases) > 1)
        return [
            TextField(self.store, _label(row, "name"), f"Name of {name}"),
            TextField(self.store, _label(row, "group"), f"Group of {name}"),
            remove,
        ]

    def _add(self) -> None:
        if paths := self.bench.choose_files("Open the new case's pushover"):
            self.store.edit(
                lambda project: cases.with_new(project, cases.unused_name(project, paths[0].stem))
            )
            self.bench.importer.open_files(paths)
