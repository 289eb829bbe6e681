"""The first tab: from a pushover file to fragility curves and risk."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any, ClassVar

from spo2frag_app.engine.analysis import analyse_partly
from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import SCENARIO_SA
from spo2frag_app.engine.fragility.limit_states import THRESHOLDS, ThresholdBasis
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import Backbone, BackboneOverrides
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.steps import STEPS, Step
from spo2frag_app.engine.units import DISPLACEMENT, FORCE
from spo2frag_app.gui.panels.building import BuildingPanel
from spo2frag_app.gui.panels.cases import CasesPanel, case_chooser
from spo2frag_app.gui.panels.completion import CompletionPanel
from spo2frag_app.gui.panels.drift import DriftPanel
from spo2frag_app.gui.panels.fit import FitPanel
from spo2frag_app.gui.panels.fragility import FragilityPanel
from spo2frag_app.gui.panels.ida import IdaPanel
from spo2frag_app.gui.panels.importing import ImportPanel
from spo2frag_app.gui.panels.limit_states import LimitStatesPanel
from spo2frag_app.gui.panels.own_results import OwnResultsPanel, open_own_results
from spo2frag_app.gui.panels.risk import RiskPanel, read_hazards_into
from spo2frag_app.gui.panels.variability import VariabilityPanel
from spo2frag_app.gui.panels.verdict import VerdictPanel
from spo2frag_app.gui.tabs.tab import Tab, problem_message
from spo2frag_app.gui.theme import Level
from spo2frag_app.gui.widgets.drag import Drag, dragged_value
from spo2frag_app.gui.widgets.messages import Message, counted, open_checks, unsafe_among
from spo2frag_app.gui.widgets.sheet_preview import SheetPreview
from spo2frag_app.gui.widgets.toolbox import PanelKind
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views.tabs import WORKFLOW
from spo2frag_app.views.view import View

NOT_USED = "Not used: your own results stand alone. That is chosen under Own results."
PANELS: dict[str, PanelKind] = {
    panel.step: panel
    for panel in (
        ImportPanel,
        CompletionPanel,
        FitPanel,
        BuildingPanel,
        IdaPanel,
        DriftPanel,
        OwnResultsPanel,
        LimitStatesPanel,
        VariabilityPanel,
        FragilityPanel,
        RiskPanel,
        VerdictPanel,
        CasesPanel,
    )
}


class WorkflowTab(Tab[Results]):
    about = WORKFLOW
    groups: ClassVar = {
        group: [PANELS[step.name] for step in steps]
        for group, steps in groupby(STEPS, lambda step: step.group)
    }

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._dragged: tuple[object, Backbone] | None = None
        self._method = self.store.project.method
        self.preview = SheetPreview(bench.importer)
        self.grid.bottom.addWidget(self.preview)
        self.case = case_chooser(self.store)
        self.toolbox.put_above(self.case)
        bench.importer.changed.connect(self._on_import)

    def _on_import(self) -> None:
        if self.isVisible():
            self.refresh()

    def take_files(self, paths: list[Path]) -> None:
        if self.toolbox.current is RiskPanel:
            read_hazards_into(self.bench, paths)
        elif self.toolbox.current is OwnResultsPanel:
            open_own_results(self.bench, paths[0])
        else:
            self.bench.importer.open_files(paths)

    def problem(self) -> InputError | None:
        found = self.computation.value
        return self.bench.importer.problem or (found.problem if found else self.computation.problem)

    def compute(self, project: Project, progress: Progress) -> Results:
        return analyse_partly(project, progress)

    def usable(self, found: Results) -> bool:
        return found.provisional and found.stopped_at is None

    def step_views(self) -> Sequence[View[Results, Any]]:
        if not METHODS[self.store.project.method].needs_pushover:
            if self.toolbox.current is OwnResultsPanel:
                return OwnResultsPanel.alone_views
            return [OwnResultsPanel.in_place_of.get(view, view) for view in super().step_views()]
        if self.toolbox.current is IdaPanel and METHODS[self.store.project.method].single_records:
            return IdaPanel.record_views
        return super().step_views()

    def refresh(self) -> None:
        if self._method != self.store.project.method:
            self._method = self.store.project.method
            self._select_views()
        self.case.refresh()
        self.case.setVisible(len(self.store.project.cases) > 1)
        previewing = self.toolbox.current is ImportPanel and self.bench.importer.source is not None
        self.grid.bottom.setCurrentWidget(self.preview if previewing else self.grid.pairs[1])
        if previewing:
            self.preview.refresh()
        super().refresh()

    def step_states(self) -> Mapping[PanelKind, Message]:
        return {PANELS[step.name]: self._state_of(step) for step in STEPS}

    def _state_of(self, step: Step) -> Message:
        results, problem = self.computation.value or Results(), self.problem()
        if not step.is_used(self.store.project):
            return "waiting", "not used"
        if step.name == results.stopped_at:
            if problem is None:
                return "waiting", self.computation.state
            if problem_message(problem)[0] == "error":
                return "error", "× error"
            return "waiting", "→ needs input"
        if step.name == "verdict" and results.verdict and results.verdict.met is False:
            return "error", "× not met"  # a tick here would be read as a pass
        if tally := counted(results.notices_of(step.name)):
            return tally
        if getattr(results, step.product):
            return "done", "✓ done"
        return "waiting", "optional" if step.optional else "waiting"

    @property
    def _step(self) -> str:
        return next(step for step, kind in PANELS.items() if kind is self.toolbox.current)

    def step_notices(self) -> Sequence[Notice]:
        return [notice for notice in self.notices() if notice.step == self._step]

    def step_problem(self) -> Message | None:
        results, problem = self.computation.value or Results(), self.problem()
        if not any(step.name == self._step and step.is_used(self.store.project) for step in STEPS):
            return "waiting", NOT_USED
        return problem_message(problem) if problem and self._step == results.stopped_at else None

    def announce(self) -> None:
        results, problem = self.computation.value or Results(), self.problem()
        pending = unsafe_among(results.notices) + open_checks(results.notices)
        if problem and results.stopped_at:
            self._point_to(results.stopped_at, *problem_message(problem))
        elif pending and not problem:
            # The button leads through the steps that have any, in turn.
            steps = [step for step in PANELS if any(notice.step == step for notice in pending)]
            later = [
                step for step in steps if list(PANELS).index(step) > list(PANELS).index(self._step)
            ]
            self._point_to((later or steps)[0], *self.standing())
        else:
            super().announce()

    def _point_to(self, step: str, level: Level, text: str) -> None:
        kind = PANELS[step]
        self.banner.say(
            level,
            text,
            f"Go to {kind.title}",
            None if kind is self.toolbox.current else lambda: self.toolbox.select(kind),
        )

    def drag(self, drag: Drag) -> None:
        results, units = self.computation.value, self.store.project.units
        kind, _, which = drag.handle.partition(" ")
        roof = drag.x * DISPLACEMENT.unit(units).size
        changes: dict[str, object] = {}
        if kind == "corner" and results and results.fit:
            # The corners that are not dragged stay where they were at the press.
            if self._dragged is None or self._dragged[0] is not drag.gesture:
                self._dragged = (drag.gesture, results.fit.backbone)
            backbone = self._dragged[1].with_corner(which, roof, drag.y * FORCE.unit(units).size)  # type: ignore[arg-type]
            changes = {"fit.overrides": BackboneOverrides(**asdict(backbone))}
        elif kind == "truncation" and results and results.curve:
            changes = {
                "fit.truncation": dragged_value(
                    roof, *(share * float(results.curve.roof[-1]) for share in (0.01, 0.995))
                )
            }
        elif kind in ("drift", "roof"):
            basis: ThresholdBasis = "drift" if kind == "drift" else "displacement"
            value = dragged_value(
                drag.x / 100 if kind == "drift" else roof,
                THRESHOLDS[basis].low,
                THRESHOLDS[basis].high,
            )
            changes = {
                f"limit_states.{which}.basis": basis,
                f"limit_states.{which}.threshold": value,
            }
        elif kind == "scenario":
            changes = {
                "fragility.scenario_sa": dragged_value(drag.x, SCENARIO_SA.low, SCENARIO_SA.high)
            }
        self.store.set(changes, drag.gesture)
