"""The fragility fitting panel."""

from PySide6.QtWidgets import QWidget

from spo2frag_app.engine.fragility.estimates import PLOT_LIMIT, SCENARIO_SA
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.files.project_file import SUFFIX
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.gui.panels.variability import state_choices
from spo2frag_app.gui.widgets.labels import Text
from spo2frag_app.gui.widgets.rows import Rows, append_to, remove_button
from spo2frag_app.jobs.comparisons import read_comparison
from spo2frag_app.views import fragility, ida

ESTIMATORS = {"lower": "ln(Sa50 / Sa16)", "symmetric": "ln(Sa84 / Sa16) / 2"}
BOOTSTRAPS = {"bands": "90% bands", "cloud": "Cloud of 2500 curves", "none": "Not shown"}


class FragilityPanel(StepPanel):
    step = "fragility"
    views = (ida.ida_figure, CURVES, fragility.damage_figure, RESULTS)

    def build(self) -> None:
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
        self.note("Bands and intervals leave out the error of the method itself.")
        with self.when(lambda: self.project.fragility.bootstrap == "cloud"):
            self.choice(
                "fragility.cloud_state",
                "Cloud of",
                lambda: state_choices(self.results),
                "The state whose curves are drawn.",
            )
        self.number(
            "fragility.scenario_sa", SCENARIO_SA, lambda: self.results.scenario_sa, "Damage at Sa"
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

    def _row(self, row: int) -> list[QWidget]:
        other = self.project.comparisons[row]
        return [
            Text(f"{other.name} (T* = {other.period:.3g} s)"),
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
