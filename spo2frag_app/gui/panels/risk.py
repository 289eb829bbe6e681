"""The risk panel."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.fragility.hazard import (
    FROM_RETURN_PERIODS,
    HAZARD_SA,
    RETURN_PERIOD,
    WINDOW,
    HazardPoint,
    HazardTable,
)
from spo2frag_app.engine.fragility.risk import LIFE, LOSS_RATIO
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.words import first_few
from spo2frag_app.files.hazard.reader import read_hazards
from spo2frag_app.gui.panels.step import StepPanel
from spo2frag_app.gui.widgets.fields import NumberField
from spo2frag_app.gui.widgets.labels import Text, button
from spo2frag_app.gui.widgets.rows import Rows, remove_button
from spo2frag_app.gui.workbench import Workbench
from spo2frag_app.views import risk

KINDS = {"rate": "Annual rates", "probability": "Probabilities in some years"}
MAX_POINTS = 200


def _with_points(project: Project, count: int) -> Project:
    points = project.risk.points + (HazardPoint(),) * (
        min(count, MAX_POINTS) - len(project.risk.points)
    )
    return replace(project, risk=replace(project.risk, points=points))


def read_hazards_into(bench: Workbench, paths: list[Path]) -> None:
    def take(tables: tuple[HazardTable, ...]) -> None:
        bench.store.set({"risk.hazard": tables[0], "risk.more_hazards": tables[1:]})

    if paths:
        bench.read_table(paths, read_hazards, take)


class RiskPanel(StepPanel):
    step = "risk"
    views = (
        risk.hazard_figure,
        risk.contribution_figure,
        risk.spectra_figure,
        risk.risk_table,
    )

    def build(self) -> None:
        self.buttons(
            button(
                "Open hazard curves…",
                lambda: read_hazards_into(
                    self.bench, self.bench.choose_files("Open hazard curves")
                ),
                "One file, or one for each period.",
            ),
            button("Open a folder…", self._open_folder, "Of OpenQuake or nshmp-haz results."),
        )
        with self.when(lambda: self.project.risk.hazard):
            self.note(self._opened, faint=False)
            with self.when(lambda: len(self._sites()) > 2):
                self.choice("risk.hazard.site", "Site", self._sites, "The file has several sites.")
            with self.when(self._kind_is_open):
                self.choice(
                    "risk.hazard.kind",
                    "Its values are",
                    KINDS,
                    "What the file's second quantity is.",
                )
                with self.when(lambda: self.project.risk.tables[0].kind == "probability"):
                    self.number("risk.hazard.years", WINDOW, "")
            self.action("Remove the hazard", {"risk.hazard": None, "risk.more_hazards": ()})
        with self.when(lambda: not self.project.risk.hazard):
            headers = ("Return period (years)", "Intensity (g)", "")
            self.add(
                Rows(
                    self.store,
                    lambda: range(len(self.project.risk.points)),
                    self._point_row,
                    headers,
                    (1, 1, 0),
                    _with_points,
                )
            )
            self.action(
                "Type a return period and Sa",
                lambda: self.store.edit(lambda p: _with_points(p, max(len(p.risk.points) + 1, 2))),
            )
        self.number("risk.life", LIFE)
        with self.when_predicting():
            self.check(
                "risk.method_error",
                "Carry the method's error into the rates",
                "The rates become means over it, and their intervals hold it.",
            )
        self.heading("Loss")
        self.note(self._loss, faint=False)
        self.add(
            Rows(
                self.store,
                lambda: [*(s.name for s in self.project.limit_states), "Collapse"],
                self._loss_row,
                ("State", "Loss ratio (%)"),
                (2, 1),
            )
        )

    def _open_folder(self) -> None:
        if folder := self.bench.choose_folder("Open a folder of hazard curves"):
            read_hazards_into(self.bench, [folder])

    def _kind_is_open(self) -> bool:
        """Not for return periods, nor for several curves that each say what they hold."""
        first, *others = self.project.risk.tables
        return first.stated != FROM_RETURN_PERIODS and not any(each.stated for each in others)

    def _opened(self) -> str:
        tables = self.project.risk.tables
        if len(tables) == 1:
            return tables[0].source
        return f"{len(tables)} curves: {first_few([table.measure for table in tables])}."

    def _sites(self) -> dict[int | None, str]:
        table = self.project.risk.hazard
        return (
            {None: "The total, or else the first", **dict(enumerate(table.sites))} if table else {}
        )

    def _point_row(self, row: int) -> list[QWidget]:
        path, name = f"risk.points.{row}", f"hazard point {row + 1}"
        return [
            NumberField(
                self.store, f"{path}.return_period", RETURN_PERIOD, "", f"Return period of {name}"
            ),
            NumberField(self.store, f"{path}.sa", HAZARD_SA, "", f"Sa of {name}"),
            remove_button(self.store, "risk.points", row, name),
        ]

    def _loss_row(self, row: int) -> list[QWidget]:
        states = self.project.limit_states
        name, path = (
            (states[row].name, f"limit_states.{row}.loss_ratio")
            if row < len(states)
            else ("Collapse", "risk.collapse_loss_ratio")
        )
        return [Text(name), NumberField(self.store, path, LOSS_RATIO, "", f"Loss ratio of {name}")]

    def _loss(self) -> str:
        loss = self.results.risk.annual_loss if self.results.risk else None
        if loss is None:
            return ""
        return f"Expected annual loss: {100 * loss:.3g}% of the replacement cost."
