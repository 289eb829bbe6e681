"""The fragility fitting panel."""

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.fragility.estimates import PLOT_LIMIT, SCENARIO_SA
from spo2frag_app.engine.motions.measure import MEASURE_PERIOD
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.values import with_value_at
from spo2frag_app.files.project_file import SUFFIX
from spo2frag_app.files.sheets.numbers import typed_number
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.panels.variability import state_choices
from spo2frag_app.gui.widgets.fields import Binding
from spo2frag_app.gui.widgets.labels import Text
from spo2frag_app.gui.widgets.rows import Rows, append_to, remove_button
from spo2frag_app.jobs.comparisons import read_comparison
from spo2frag_app.views import fragility, ida

ESTIMATORS = {"lower": "ln(Sa50 / Sa16)", "symmetric": "ln(Sa84 / Sa16) / 2"}
BOOTSTRAPS = {"bands": "90% bands", "cloud": "Cloud of 2500 curves", "none": "Not shown"}


def _period(project: Project) -> float:
    return typed_number(project.fragility.measure.removeprefix("sa:"))


def _with_period(project: Project, period: float) -> Project:
    return with_value_at(project, "fragility.measure", f"sa:{period:.10g}")


class FragilityPanel(StepPanel):
    step = "fragility"
    views = (ida.ida_figure, CURVES, fragility.damage_figure, RESULTS)

    def build(self) -> None:
        with self.when_predicting():
            self.choice(
                "fragility.measure",
                "Intensity measure",
                self._measures,
                "Average Sa needs the dynamic method. The view Intensity measures compares them.",
            )
            with self.when(lambda: self.project.fragility.measure.startswith("sa:")):
                self.number(Binding(_period, _with_period), MEASURE_PERIOD)
        with self.when_read("fragility.estimator"):
            self.choice(
                "fragility.estimator",
                "Dispersion",
                ESTIMATORS,
                "The paper prefers the lower half, which a pushover predicts better.",
            )
        self.choice(
            "fragility.bootstrap",
            "Bootstrap",
            BOOTSTRAPS,
            "How the uncertainty of estimation is drawn.",
        )
        with self.when_predicting():
            self.note("Bands and intervals leave out the error of the method itself.")
        with self.when(lambda: self.project.fragility.bootstrap == "cloud"):
            self.choice(
                "fragility.cloud_state",
                "Cloud of",
                lambda: state_choices(self.results),
                "The state whose curves are drawn.",
            )
        self.number(
            "fragility.scenario_sa", SCENARIO_SA, lambda: self.results.scenario_sa, "Damage at"
        )
        self.number("fragility.plot_limit", PLOT_LIMIT, "by the curves")
        self.number("seed", SEED)
        self.heading("Compare")
        self.add(Rows(self.store, lambda: self.project.comparisons, self._row, stretches=(1, 0)))
        self.action(
            "Lay another project over this…",
            self._compare,
            "Its curves are copied as they are now.",
        )

    def _measures(self) -> dict[str, str]:
        chosen = self.project.fragility.measure
        measures = {
            "sa": "Sa at T*",
            chosen if chosen.startswith("sa:") else "sa:1": "Sa at another period",
            "pga": "PGA",
        }
        if self.method.other_measures:
            measures |= {
                "avgsa": "Average Sa, 0.2 to 1.5 T* (GEM)",
                "avgsa:0.2-3": "Average Sa, 0.2 to 3 T*",
            }
        return {**measures, chosen: measures.get(chosen, chosen)}

    def _row(self, row: int) -> list[QWidget]:
        other = self.project.comparisons[row]
        return [
            Text(f"{other.name}, in {other.measure.label}"),
            remove_button(self.store, "comparisons", row, f"comparison {row + 1}"),
        ]

    def _compare(self) -> None:
        if path := self.bench.choose_file("Compare with a project", f"Projects (*{SUFFIX})"):
            self.bench.inputs.add(path)
            self.bench.run(
                f"Analysing {path.name}",
                lambda progress: read_comparison(path, progress),
                lambda other: append_to(self.store, "comparisons", other),
            )
