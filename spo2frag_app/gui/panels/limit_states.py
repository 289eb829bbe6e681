"""The limit states panel."""

import math
from dataclasses import replace
from functools import partial
from itertools import count

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.fragility.limit_sets import NTC, limit_sets
from spo2frag_app.engine.fragility.limit_states import (
    DEFAULT_LIMIT_STATES,
    THRESHOLD_DISPERSION,
    THRESHOLDS,
    LimitState,
    ThresholdBasis,
    sets_used,
    states_of_set,
    threshold_on,
)
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.engine.values import with_value_at, with_values_at
from spo2frag_app.engine.verdict.settings import VerdictSettings
from spo2frag_app.gui.panels.step import StepPanel
from spo2frag_app.gui.widgets.fields import Binding, ChoiceField, NumberField, TextField
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows, append_to, remove_button
from spo2frag_app.views.colours import palette_colour


def _colours(project: Project) -> list[int]:
    return [
        index if state.colour is None else state.colour
        for index, state in enumerate(project.limit_states)
    ]


def _renamed(index: int, project: Project, name: str) -> Project:
    """Choices that name the state follow it."""
    old = project.limit_states[index].name
    if project.variability.model_state == old:
        project = with_value_at(project, "variability.model_state", name)
    if project.fragility.cloud_state == old:
        project = with_value_at(project, "fragility.cloud_state", name)
    if project.fragility.drawn_state == old:
        project = with_value_at(project, "fragility.drawn_state", name)
    return with_value_at(project, f"limit_states.{index}.name", name)


def _set_of(project: Project) -> str:
    return next((state.limit_set for state in project.limit_states if state.rule), "")


def _with_set(project: Project, name: str) -> Project:
    """Choices that named one of the old states go back to their defaults."""
    changes: dict[str, object] = {
        "limit_states": states_of_set(name) if name else DEFAULT_LIMIT_STATES,
        "variability.model_state": None,
        "fragility.cloud_state": None,
    }
    if name == NTC and project.verdict.spectrum == VerdictSettings().spectrum:
        changes["verdict.spectrum.code"] = NTC
    return with_values_at(project, changes)


def add_set_choice(panel: StepPanel, label: str) -> None:
    """The published sets, with how far the chosen one was checked."""
    sets = {name: known.title for name, known in limit_sets().items()}
    panel.choice(
        Binding(_set_of, _with_set),
        label,
        {"": "Your own thresholds"} | sets,
        "A published set's thresholds follow the curve as it is edited. Each can be overridden.",
    )
    panel.note(lambda: " ".join(known.standing for known in sets_used(panel.project.limit_states)))


class LimitStatesPanel(StepPanel):
    step = "limits"

    def build(self) -> None:
        add_set_choice(self, "Set")
        self.add(
            Rows(
                self.store,
                lambda: _colours(self.project),
                self._row,
                ("", "Name", "Given as", "Value", "Scatter β", ""),
                (0, 1, 0, 0, 0, 0),
            )
        )
        self.note(self._collapse, faint=False)
        self.buttons(
            button("Add state", self._add),
            button(
                "Back to the defaults",
                lambda: self.store.set({"limit_states": DEFAULT_LIMIT_STATES}),
            ),
        )
        self.note(
            "Drag a threshold on the IDA plot to set a drift, or on the pushover to pick a "
            "point. A scatter β (its dispersion) above 0 makes it random."
        )

    def _bases(self, row: int) -> dict[ThresholdBasis, str]:
        length = DISPLACEMENT.unit(self.project.units).symbol
        bases: dict[ThresholdBasis, str] = {
            "drift": "drift %",
            "ductility": "ductility",
            "strength_loss": "loss %",
            "displacement": f"roof {length}",
        }
        if not self.method.needs_pushover or any(
            s.basis == "demand" for s in self.project.limit_states
        ):
            bases["demand"] = "demand"
        if self.project.limit_states[row].rule:
            bases["rule"] = "× rule"
        return bases

    def _row(self, row: int) -> list[QWidget]:
        path, name = f"limit_states.{row}", f"limit state {row + 1}"
        swatch = Text("■", wrap=False)
        swatch.setStyleSheet(f"color: {palette_colour(_colours(self.project)[row])}")
        basis = Binding(
            lambda project: project.limit_states[row].basis, partial(self._rebased, row)
        )
        return [
            swatch,
            TextField(
                self.store,
                Binding(lambda project: project.limit_states[row].name, partial(_renamed, row)),
                f"Name of {name}",
            ),
            ChoiceField(
                self.store,
                basis,
                f"Basis of {name}",
                partial(self._bases, row),
                "A drift, a ductility, a share of the peak strength lost, a roof displacement, "
                "or a factor on the set's rule.",
            ),
            NumberField(
                self.store,
                f"{path}.threshold",
                lambda: THRESHOLDS[self.project.limit_states[row].basis],
                name=f"Threshold of {name}",
            ),
            NumberField(
                self.store, f"{path}.dispersion", THRESHOLD_DISPERSION, name=f"Dispersion of {name}"
            ),
            remove_button(self.store, "limit_states", row, name),
        ]

    def _rebased(self, row: int, project: Project, basis: ThresholdBasis) -> Project:
        """The threshold keeps its place on the curve; where that is unknown, it must be typed."""
        found, value = self.results, math.nan
        if basis == "rule":
            value = 1.0
        elif found.fit and found.profile and found.thresholds:
            value = float(
                f"{threshold_on(basis, found.thresholds[row].drift, found.fit, found.profile):.4g}"
            )
        return with_value_at(
            project,
            f"limit_states.{row}",
            replace(project.limit_states[row], basis=basis, threshold=value),
        )

    def _collapse(self) -> str:
        if not self.results.fit:
            return ""
        if self.results.fit.collapses:
            return "Collapse is added, at the flat-lines."
        return "There is no collapse state: the backbone never softens."

    def _add(self) -> None:
        names, colours = {state.name for state in self.project.limit_states}, _colours(self.project)
        name = next(
            name for number in count(len(names) + 1) if (name := f"State {number}") not in names
        )
        append_to(
            self.store,
            "limit_states",
            LimitState(name, 0.03, colour=next(c for c in count() if c not in colours)),
        )
