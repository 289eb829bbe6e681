"""The panel that chooses what an IM* study shakes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.imstar import settings
from spo2frag_app.engine.imstar.settings import PRESETS, PlanPoint, Samples, StructureKind
from spo2frag_app.engine.imstar.study import Study
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import DAMPING, STOREY_HEIGHT
from spo2frag_app.engine.units import LENGTH
from spo2frag_app.files.study_inputs import read_modal_data, read_samples
from spo2frag_app.gui.widgets.fields import Binding, CheckField, NumberField, absent_from
from spo2frag_app.gui.widgets.idea import IdeaSketch
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows, append_to, remove_button
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views import study

STRUCTURES: dict[StructureKind | None, str] = {
    None: "None: no study",
    "oscillator": "Linear oscillator",
    "building": "Eccentric building",
    "modal": "Modes of your own model",
    "first_tab": "First tab's building, linear",
    "pushover": "First tab's pushover, nonlinear",
    "dampers": "Building with Bouc-Wen dampers",
    "samples": "Your own samples, no simulation",
}


def _with_structure(project: Project, structure: StructureKind | None) -> Project:
    return replace(project, study=project.study.with_new_demands(structure=structure))


def read_samples_into(bench: Workbench, path: Path) -> None:
    def take(samples: Samples) -> None:
        bench.store.edit(
            lambda project: _with_structure(
                replace(project, study=replace(project.study, samples=samples)), "samples"
            )
        )

    bench.read_table(path, lambda file, decimal: read_samples(file, None, decimal), take)


class StructurePanel(Panel[Study]):
    title = "Structure"
    views = (study.first_scatter, study.fragility_figure, study.sa_scatter, study.correlation_table)

    def build(self) -> None:
        self.note(study.IDEA, faint=False)
        self.add(IdeaSketch())
        self.buttons(
            *(
                button(
                    f"{name.capitalize()} preset",
                    partial(self.store.set, {"study": preset}),
                    "After one of the paper's two studies.",
                )
                for name, preset in PRESETS.items()
            )
        )
        self.choice(
            Binding(lambda project: project.study.structure, _with_structure),
            "Structure",
            STRUCTURES,
            "What the motions shake.",
        )
        with self.when(self._is("oscillator", "dampers")):
            self.number("study.period", settings.PERIOD)
        with self.when(self._is("building", "dampers")):
            self.number("study.storeys", settings.STOREYS)
        with self.when(self._is("oscillator", "building", "dampers")):
            self.number("study.storey_height", STOREY_HEIGHT, label="Storey height")
        with self.when(self._is("oscillator", "building", "dampers", "modal")):
            self.number("study.damping", DAMPING)
        with self.when(self._is("dampers")):
            self.numbers("study.dampers", settings.DAMPER_PARAMETERS)
            self.note("The period is the bare frame's. Every storey has one damper.")
        with self.when(self._is("building")):
            self._plan_rows()
        with self.when(self._is("modal")):
            self.action(
                "Open modal data…",
                lambda: self.bench.open_table(
                    "Open modal data",
                    read_modal_data,
                    lambda data: self.store.set({"study.modal": data}),
                ),
            )
            self.note(
                lambda: self.project.study.modal.source if self.project.study.modal else "",
                faint=False,
            )
            self.note(
                "A row for each mode, with columns period, gamma x, gamma y, damping if you "
                "wish, and the mode's ordinate at each demand."
            )
        with self.when(self._is("first_tab", "pushover")):
            self.note(
                "Masses, periods, damping and hysteresis are the first tab's. Only one "
                "component acts."
            )
        with self.when(self._is("samples")):
            self.action("Open samples…", self._open_samples)
            self.note(
                lambda: (
                    self.project.study.samples.source
                    if self.project.study.samples
                    else "A row for each motion: its intensity and its demands."
                )
            )
            with self.when(lambda: self.project.study.samples):
                self.choice(
                    "study.samples.intensity",
                    "Intensity",
                    self._sample_columns,
                    "The measure that the figures show first.",
                )
                self.heading("Other intensities; the rest are demands")
                self.add(Rows(self.store, self._other_columns, self._measure_row))

    def _is(self, *kinds: StructureKind) -> Callable[[], bool]:
        return lambda: self.project.study.structure in kinds

    def _plan_rows(self) -> None:
        self.numbers("study.plan", settings.PLAN_PARAMETERS)
        self.heading("Points in plan, from the centre")

        def headers() -> list[str]:
            return ["", *(LENGTH.unit(self.project.units).label(axis) for axis in "xy"), ""]

        self.add(
            Rows(
                self.store,
                lambda: range(len(self.project.study.plan.points)),
                self._point_row,
                headers,
                (0, 1, 1, 0),
            )
        )
        self.action("Add point", lambda: append_to(self.store, "study.plan.points", PlanPoint()))

    def _point_row(self, row: int) -> list[QWidget]:
        name = f"point {row + 1}"
        fields = [
            NumberField(
                self.store,
                f"study.plan.points.{row}.{axis}",
                settings.PLAN_COORDINATE,
                name=f"{axis} of {name}",
            )
            for axis in "xy"
        ]
        return [
            Text(name.capitalize(), wrap=False),
            *fields,
            remove_button(self.store, "study.plan.points", row, name),
        ]

    def _sample_columns(self) -> dict[int, str]:
        return (
            dict(enumerate(self.project.study.samples.names)) if self.project.study.samples else {}
        )

    def _other_columns(self) -> tuple[str, ...]:
        samples = self.project.study.samples
        if samples is None:
            return ()
        return tuple(name for name in samples.names if name != samples.measure_names[0])

    def _measure_row(self, row: int) -> list[QWidget]:
        name = self._other_columns()[row]
        absent = absent_from("study.samples.measures", name)
        ticked = Binding(lambda p: not absent.get(p), lambda p, on: absent.put(p, not on))
        return [CheckField(self.store, ticked, name)]

    def _open_samples(self) -> None:
        if path := self.bench.choose_file("Open samples"):
            read_samples_into(self.bench, path)
