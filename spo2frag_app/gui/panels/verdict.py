"""The code verdict's panel."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.limit_sets import NTC
from spo2frag_app.engine.fragility.limit_states import STATE_YEARS
from spo2frag_app.engine.performance.asce41 import SITE_FACTORS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.engine.verdict import settings
from spo2frag_app.engine.verdict.settings import PROCEDURES, NtcAction, Procedure, VerdictSettings
from spo2frag_app.engine.verdict.shaking import NTC_COLUMNS, spectrum_years, usual_slope
from spo2frag_app.gui.panels.limit_states import add_set_choice
from spo2frag_app.gui.panels.performance import BEHAVIOURS
from spo2frag_app.gui.panels.spectrum import add_spectrum_rows
from spo2frag_app.gui.panels.step import StepPanel
from spo2frag_app.gui.widgets.fields import Binding, NumberField
from spo2frag_app.gui.widgets.labels import Text
from spo2frag_app.gui.widgets.rows import Rows, remove_button
from spo2frag_app.views import fragility, verdict

SHAKING = {"none": "None: no verdict", "site": "The site's hazard", "code": "A code's spectrum"}
MOST_ROWS = 20
GRID_YEARS = (30, 50, 475, 975)  # those of the four states, for an ordinary building


def _with_rows(project: Project, count: int) -> Project:
    rows = project.verdict.ntc_site
    blanks = (NtcAction(),) * (min(count, MOST_ROWS) - len(rows))
    return with_value_at(project, "verdict.ntc_site", rows + blanks)


class VerdictPanel(StepPanel):
    step = "verdict"
    views = (
        verdict.verdict_figure,
        verdict.spectra_figure,
        fragility.fragility_figure,
        verdict.verdict_table,
    )

    @property
    def _settings(self) -> VerdictSettings:
        return self.project.verdict

    @property
    def _procedure(self) -> Procedure:
        return settings.procedure_of(self._settings, self.project.limit_states)

    def build(self) -> None:
        add_set_choice(self, "Limit states")
        self.choice(
            "verdict.shaking",
            "Shaking",
            SHAKING,
            "The uniform hazard spectra of the curves opened under Risk, or a code's spectrum.",
        )
        with self.when(lambda: self._settings.shaking == "code"):
            self._add_spectrum()
        with self.when(lambda: self._settings.shaking != "none"):
            self._add_procedure()
            self._add_return_periods()
        self.note(lambda: verdict.verdict_in_words(self.results), faint=False)

    def _add_spectrum(self) -> None:
        def tabled() -> bool:
            return self._settings.ntc_spectrum and bool(self._settings.ntc_site)

        add_spectrum_rows(self, "verdict.spectrum", settings.CODES, tabled)
        with self.when(lambda: not tabled()):
            self.number("verdict.spectrum_years", settings.SPECTRUM_YEARS, self._usual_years)
        with self.when(tabled):
            self.add(
                Rows(
                    self.store,
                    lambda: range(len(self._settings.ntc_site)),
                    self._site_row,
                    ("Years", "ag (g)", "F0", "Tc* (s)", ""),
                    (1, 1, 1, 1, 0),
                    _with_rows,
                )
            )
        with self.when(lambda: self._settings.ntc_spectrum):
            self.action("Give ag, F0 and Tc* at more return periods", self._add_site_rows)
        self.number("verdict.hazard_slope", settings.HAZARD_SLOPE, self._usual_slope)

    def _add_procedure(self) -> None:
        self.choice(
            Binding(
                lambda _: self._procedure, lambda p, v: with_value_at(p, "verdict.procedure", v)
            ),
            "Demand by",
            {name: title for name, (title, _) in PROCEDURES.items()},
            "The static procedure that gives the roof's target displacement.",
        )
        self.note(lambda: PROCEDURES[self._procedure][1])
        with self.when(lambda: self._procedure == "asce41"):
            classes = {name: name for name in SITE_FACTORS}
            self.choice("verdict.site_class", "Site class", classes, "It sets the factor a of C1.")
        with self.when(lambda: self._procedure == "atc40"):
            self.choice(
                "verdict.behaviour", "Behaviour", BEHAVIOURS, "ATC-40's structural behaviour type."
            )

    def _add_return_periods(self) -> None:
        with self.when(lambda: any(s.limit_set == NTC for s in self.project.limit_states)):
            self.number("verdict.nominal_life", settings.NOMINAL_LIFE)
            classes = {name: f"{name}, CU = {cu:g}" for name, cu in settings.USE_FACTORS.items()}
            self.choice(
                "verdict.use_class", "Use class", classes, "It lengthens the return periods."
            )
        self.add(
            Rows(
                self.store,
                lambda: [state.name for state in self.project.limit_states],
                self._state_row,
                ("State", "Checked at (years)"),
                (1, 1),
            )
        )

    def _state_row(self, row: int) -> list[QWidget]:
        name = self.project.limit_states[row].name
        path, blank = f"limit_states.{row}.return_period", partial(self._rule_years, row)
        return [
            Text(name),
            NumberField(self.store, path, STATE_YEARS, blank, f"Return period of {name}"),
        ]

    def _site_row(self, row: int) -> list[QWidget]:
        fields = [
            NumberField(
                self.store,
                f"verdict.ntc_site.{row}.{name}",
                each,
                "",
                f"{each.label} of row {row + 1}",
            )
            for name, each in NTC_COLUMNS.items()
        ]
        return [*fields, remove_button(self.store, "verdict.ntc_site", row, f"row {row + 1}")]

    def _add_site_rows(self) -> None:
        rows = self._settings.ntc_site
        more = (NtcAction(),) if rows else tuple(map(NtcAction, GRID_YEARS))
        self.store.set({"verdict.ntc_site": rows + more})

    def _rule_years(self, row: int) -> float | str:
        state = replace(self.project.limit_states[row], return_period=None)
        try:
            return round(settings.years_of(state, self._settings) or 0) or "not checked"
        except InputError:
            return ""

    def _usual_years(self) -> float | str:
        try:
            return round(spectrum_years(replace(self._settings, spectrum_years=None)))
        except InputError:
            return ""

    def _usual_slope(self) -> float:
        return usual_slope(settings.follows_ntc(self._settings, self.project.limit_states))
