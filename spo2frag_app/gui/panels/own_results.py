"""The panel for the user's own dynamic results."""

import contextlib
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.cases import standing_alone, with_own_results, with_results_apart
from spo2frag_app.engine.motions.measure import MEASURE_PERIOD
from spo2frag_app.engine.own import table
from spo2frag_app.engine.own.scales import INTENSITY_UNITS
from spo2frag_app.engine.own.table import DEMAND_UNITS, KINDS, ROLES, OwnResults, Role
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.own_results.reader import WhichSheetError, read_own_results
from spo2frag_app.files.sheets.numbers import DecimalMark, typed_number
from spo2frag_app.gui.panels.step import RESULTS, StepPanel
from spo2frag_app.gui.widgets.fields import Binding, ChoiceField
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views import ida, own_results, pushover
from spo2frag_app.views.view import View

FROM_FILE = "As the file shows"
USES = {False: "Lay them over the prediction", True: "Stand alone, with no pushover"}
DEMANDS = {"ratio": "Drift, as a ratio", "%": "Drift, in %", "other": "Another, as written"}
UNMARKED = {None: "Ask if it matters", "collapse": "Collapse", "stopped": "Stopped, or not run"}
LISTED_COLUMNS = 60


def open_own_results(bench: Workbench, path: Path | None = None, sheet: str | None = None) -> None:
    """Asks for the file, if none is given, and for its sheet where that is in doubt."""

    def read(path: Path, decimal: DecimalMark | None) -> OwnResults | WhichSheetError:
        try:
            return read_own_results(path, decimal, sheet)
        except WhichSheetError as question:
            return question

    def done(found: OwnResults | WhichSheetError) -> None:
        if isinstance(found, OwnResults):
            bench.store.edit(lambda project: with_own_results(project, found))
            bench.step_wanted.emit(OwnResultsPanel.step)
        elif answer := bench.ask(str(found), *found.names):
            open_own_results(bench, path, answer)

    if path := path or bench.choose_file("Open your own dynamic results"):
        bench.read_table(path, read, done)


def _measure(project: Project) -> str:
    return needed(project.own_results).measure or ""


def _period(project: Project) -> float:
    return typed_number(_measure(project).replace("@", ":").rpartition(":")[2])


def _with_period(project: Project, period: float) -> Project:
    stem = _measure(project).partition("@")[0] + "@" if "@" in _measure(project) else "sa:"
    return with_value_at(project, "own_results.measure", f"{stem}{period:.10g}")


class OwnResultsPanel(StepPanel):
    step = "own"
    views = (
        own_results.analyses_figure,
        own_results.overlay_figure,
        own_results.data_figure,
        own_results.difference_table,
    )
    alone_views = (
        own_results.analyses_figure,
        own_results.data_figure,
        own_results.fit_table,
        RESULTS,
    )
    # What the other steps show where there is no pushover.
    in_place_of: ClassVar[dict[View[Any, Any], View[Any, Any]]] = {
        pushover.backbone_figure: own_results.data_figure,
        ida.ida_figure: own_results.analyses_figure,
    }

    def build(self) -> None:
        opener = partial(open_own_results, self.bench)
        with self.when(lambda: not self.project.own_results):
            self.action("Open your own results…", lambda: opener())
            self.note(
                "IDA curves, capacities, stripes or a cloud from your own dynamic analyses. They "
                "are fitted, and laid over the prediction or used in its place."
            )
        with self.when(lambda: self.project.own_results):
            self.note(lambda: self._own.source, faint=False)
            self.buttons(button("Open others…", lambda: opener()), button("Remove", self._remove))
            alone = Binding(
                lambda _: not self.method.needs_pushover,
                lambda project, alone: standing_alone(self._at_fixed_period(project), alone),
            )
            self.choice(alone, "Use", USES, "Alone, they go on to risk and every export.")
            self._reading()
            self._censoring()
            with self.when_predicting():
                self.action(
                    "Make them a case of their own",
                    lambda: self.store.edit(lambda p: with_results_apart(self._at_fixed_period(p))),
                )
            self.heading("Columns")
            self.add(Rows(self.store, self._headers, self._column_row, stretches=(1, 1)))

    def _reading(self) -> None:
        self.choice(
            "own_results.kind", "They are", self._kinds, "This decides how they are fitted."
        )
        with self.when(lambda: len(self._own.cases) > 1):
            self.choice("own_results.case", "Case", self._cases, "The file holds several.")
        self.choice(
            "own_results.measure",
            "Intensity measure",
            self._measures,
            "The one that the analyses were scaled to. Risk and comparisons need it.",
        )
        with self.when(
            lambda: _measure(self.project).startswith("sa:") or "@" in _measure(self.project)
        ):
            self.number(Binding(_period, _with_period), MEASURE_PERIOD)
        units = {None: FROM_FILE} | {unit: unit for unit in INTENSITY_UNITS}
        self.choice("own_results.intensity_unit", "Intensity unit", units, "That of the file.")
        with self._with("demand"):
            demands = {unit: DEMANDS.get(unit, f"Displacement, in {unit}") for unit in DEMAND_UNITS}
            self.choice(
                "own_results.demand_unit", "Demand", {None: FROM_FILE, **demands}, "As in the file."
            )
        with self.when(lambda: len(self._own.having("exceedances", "share", "capacity")) == 1):
            self.choice("own_results.state", "Limit state", self._states, "What the file is about.")

    def _censoring(self) -> None:
        with (
            self._with("exceedances", "share"),
            self.when(lambda: not self._own.having("analyses")),
        ):
            self.number("own_results.analyses", table.ANALYSES, "")
        with self.when(lambda: self._own.having("capacity") or self._kind == "capacities"):
            self.number("own_results.stopped_at", table.STOPPED_AT, "not stopped")
        with self._with("demand"):
            self.choice(
                "own_results.unmarked",
                "A blank or bare end",
                UNMARKED,
                "What it means where a demand is blank, or an IDA curve just ends.",
            )
            self._demand("collapse_at", table.COLLAPSE_AT, "only as marked")
            with self.when(lambda: self._kind == "cloud"):
                self._demand("floor", table.FLOOR, "none")
                self._demand("cap", table.CAP, "none")

    def _with(self, *roles: Role) -> contextlib.AbstractContextManager[None]:
        return self.when(lambda: self._own.having(*roles))

    def _demand(self, field: str, parameter: Parameter, blank: str) -> None:
        def in_unit() -> Parameter:
            data = self.results.own_data
            return (
                replace(parameter, dimension=data.demand.dimension)
                if data and data.demand
                else parameter
            )

        self.number(f"own_results.{field}", in_unit, blank, parameter.label)

    @property
    def _own(self) -> OwnResults:
        return needed(self.project.own_results)

    @property
    def _kind(self) -> str | None:
        return self.results.own_data.kind if self.results.own_data else self._own.kind

    def _kinds(self) -> dict[str | None, str]:
        data = self.results.own_data
        shown = f"{FROM_FILE}: {KINDS[data.kind]}" if data and not self._own.kind else FROM_FILE
        return {None: shown, **{kind: name[0].upper() + name[1:] for kind, name in KINDS.items()}}

    def _measures(self) -> dict[str | None, str]:
        chosen, found = _measure(self.project), self.results.own_measure
        measures: dict[str | None, str] = {None: FROM_FILE}
        if found and not chosen:
            measures[None] = f"{FROM_FILE}: {found.label}" if found.named else "Not named"
        if self.method.needs_pushover or chosen == "sa":
            measures["sa"] = "Sa at T*"
        for start, name in (
            ("sa:", "Sa at a period"),
            ("avgsa@", "Average Sa, 0.2 to 1.5 T (GEM)"),
        ):
            measures[chosen if chosen.startswith(start) else f"{start}1"] = name
        measures["pga"] = "PGA"
        if chosen:
            measures.setdefault(chosen, chosen)
        return measures

    def _cases(self) -> dict[str | None, str]:
        return {None: "All, side by side", **{name: name for name in self._own.cases}}

    def _states(self) -> dict[str | None, str]:
        names = [*(state.name for state in self.project.limit_states), "Collapse", self._own.state]
        return {None: FROM_FILE, **{name: name for name in names if name}}

    def _headers(self) -> list[str]:
        return [column.header for column in self._own.columns[:LISTED_COLUMNS]]

    def _column_row(self, row: int) -> list[QWidget]:
        header = self._own.columns[row].header
        path = f"own_results.columns.{row}.role"
        return [Text(header), ChoiceField(self.store, path, f"Column {header}", ROLES)]

    def _at_fixed_period(self, project: Project) -> Project:
        """With no pushover there is no T*, so a measure at T* keeps its present period."""
        measure = self.results.own_measure
        if measure and measure.own:
            return with_value_at(project, "own_results.measure", measure.spelling)
        return project

    def _remove(self) -> None:
        self.store.edit(lambda project: replace(standing_alone(project, False), own_results=None))
