"""The panels for an IM* study's motions and demands."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.imstar.settings import (
    COUNT,
    DURATION,
    LEVELS,
    TOP_LEVEL,
    DemandKind,
    limit_parameter,
)
from spo2frag_app.engine.imstar.study import Study, demand_dimension
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.parameters import SEED, Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.side_tabs import demand_names
from spo2frag_app.engine.units import ACCELERATION
from spo2frag_app.gui.panels.records import choose_record_files, choose_record_folder
from spo2frag_app.gui.panels.spectrum import add_spectrum_rows
from spo2frag_app.gui.widgets.fields import Binding, CheckField, absent_from
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.views import study
from spo2frag_app.views.records import record_text

LISTED_RECORDS = 100
MOTIONS = {
    "spectrum": "Spectrum-compatible",
    "calibrated": "Calibrated to a record",
    "records": "A folder of records",
}
DEMANDS = {
    "displacement": "Peak displacement",
    "drift": "Peak storey drift",
    "acceleration": "Peak absolute acceleration",
}


class MotionsPanel(Panel[Study]):
    title = "Motions"
    views = (study.first_distribution, study.sa_distribution, study.first_scores, study.fit_table)

    def build(self) -> None:
        with self.when(lambda: self.project.study.structure == "samples"):
            self.note("Your own samples need no motions.")
        with self.when(lambda: self.project.study.structure != "samples"):
            self.choice(
                "study.motions.kind", "Motions", MOTIONS, "Where the ground motions come from."
            )
            self.check(
                "study.motions.two_components",
                "Two horizontal components",
                "The second acts only on a structure that has a plan.",
            )
            with self.when(lambda: self._kind == "spectrum"):
                add_spectrum_rows(self, "study.motions.spectrum")
                with self.when(lambda: not self.project.study.motions.reference):
                    self.number("study.motions.duration", DURATION)
            with self.when(lambda: self._kind != "records"):
                self.number("study.motions.count", COUNT, label="Number, ns")
                self.number("seed", SEED)
                self.note(self._reference, faint=False)
                self.action(
                    "Choose record…",
                    lambda: choose_record_files(self.bench, self._take_reference),
                    "One record, or one for each component.",
                )
                with self.when(lambda: self.project.study.motions.reference):
                    self.action("Use no record", {"study.motions.reference": ()})
            with self.when(lambda: self._kind == "records"):
                self.action(
                    "Open folder…", lambda: choose_record_folder(self.bench, self._take_records)
                )
                self.note(
                    lambda: (
                        f"{len(self.project.study.motions.records)} records. With two "
                        "components, they pair up in name order."
                    )
                )
            self.note(self._readings)

    @property
    def _kind(self) -> str:
        return self.project.study.motions.kind

    def _readings(self) -> str:
        motions = self.project.study.motions
        records = motions.records if self._kind == "records" else motions.reference
        return "\n".join(map(record_text, records[:LISTED_RECORDS]))

    def _reference(self) -> str:
        names = " and ".join(record.name for record in self.project.study.motions.reference)
        if self._kind == "spectrum":
            return f"Seed record: {names or 'none'}."
        return f"Calibrated to {names or 'a built-in synthetic record (illustrative)'}."

    def _take_reference(self, records: tuple[Record, ...], notes: tuple[str, ...]) -> None:
        if len(records) > 2:
            self.bench.complain(InputError("Choose one record, or two for the two components."))
            return
        self.store.set({"study.motions.reference": records, "study.motions.reference_notes": notes})

    def _take_records(self, records: tuple[Record, ...], notes: tuple[str, ...]) -> None:
        self.store.set({"study.motions.records": records, "study.motions.record_notes": notes})


def _with_demand(project: Project, demand: DemandKind) -> Project:
    return replace(project, study=project.study.with_new_demands(demand=demand))


class DemandsPanel(Panel[Study]):
    title = "Demands and limit"
    views = (study.first_scatter, study.fragility_figure, study.correlation_table, study.fit_table)

    def build(self) -> None:
        with self.when(lambda: self.project.study.structure != "samples"):
            self.choice(
                Binding(lambda project: project.study.demand, _with_demand),
                "Demand",
                DEMANDS,
                "What is measured at each point.",
            )
        with self.when(lambda: self.project.study.structure in ("building", "modal")):
            self.choice(
                "study.direction",
                "Direction",
                {"x": "x", "y": "y"},
                "Of the demands, and of the component that sets the intensity.",
            )
        self.choice(
            "study.shown",
            "Fragility of",
            lambda: {None: "The largest demand", **{n: n for n in self._names()}},
            "The demand that is plotted and counted.",
        )
        self.number(
            "study.limit",
            lambda: limit_parameter(demand_dimension(self.project.study)),
            lambda: self.found.limit if self.found else None,
        )
        self.number("study.levels", LEVELS)
        self.number("study.top_level", self._top_level, "by the response")
        self.heading("Demands that make up IM*")
        self.add(Rows(self.store, self._names, self._row))

    def _top_level(self) -> Parameter:
        if self.project.study.structure == "samples":
            return TOP_LEVEL
        return replace(TOP_LEVEL, dimension=ACCELERATION)

    def _names(self) -> tuple[str, ...]:
        try:
            return demand_names(self.project)
        except InputError:  # the banner says why
            return ()

    def _row(self, row: int) -> list[QWidget]:
        name = self._names()[row]
        return [CheckField(self.store, absent_from("study.left_out", name), name)]
