"""The extra variability panel."""

from spo2frag_app.engine.fragility.variability import (
    BACKBONE_DISPERSIONS,
    DRAWS,
    MODEL_BETA,
    YIELD_BETA,
)
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.tables import published_rows
from spo2frag_app.gui.panels.step import CURVES, StepPanel
from spo2frag_app.views import fragility, ida, pushover

MODELS = {"none": "None", "typed": "Typed", "monte_carlo": "Monte Carlo"}


def state_choices(results: Results) -> dict[str | None, str]:
    return {None: "The gravest state", **{t.name: t.name for t in results.thresholds}}


class VariabilityPanel(StepPanel):
    step = "variability"
    views = (ida.ida_figure, CURVES, pushover.backbone_figure, fragility.variability_table)

    def build(self) -> None:
        with self.when(lambda: not self.method.single_records):
            self.check(
                "variability.at_yield",
                "Add variability at yield",
                "A building's response scatters before yield too; an oscillator's does not.",
            )
            with self.when(lambda: self.project.variability.at_yield):
                self.number("variability.yield_beta", YIELD_BETA, self._yield_estimate)
        with self.when(lambda: self.method.single_records):
            self.note("This method already holds the variability at yield.")
        self.choice(
            "variability.model",
            "Model uncertainty",
            lambda: {kind: MODELS[kind] for kind in ("none", *self.method.model_uncertainty)},
            "Uncertainty in the model itself, added to that of the records.",
        )
        with self.when(lambda: self.project.variability.model == "typed"):
            self.number("variability.model_beta", MODEL_BETA)
            ratings = {
                float(row["beta"]): f"{row['rating']}, {row['label']}: {row['beta']}"
                for row in published_rows("fema_p695_quality_betas")
            }
            self.choice(
                "variability.model_beta",
                "FEMA P-695 rating",
                ratings,
                "Its values for the quality of a model, meant for collapse.",
            )
            self.check(
                "variability.model_everywhere",
                "It holds at every state",
                "Otherwise it holds from one state on, and milder states get less.",
            )
            with self.when(lambda: not self.project.variability.model_everywhere):
                self.choice(
                    "variability.model_state",
                    "Holds at",
                    lambda: state_choices(self.results),
                    "It scales with the median Sa below this state.",
                )
        with self.when(lambda: self.project.variability.model == "monte_carlo"):
            self.number("variability.draws", DRAWS)
            self.note(
                "Dispersion of each backbone value. These start as illustrative values: use "
                "your own."
            )
            self.numbers("variability.dispersions", BACKBONE_DISPERSIONS)

    def _yield_estimate(self) -> float | None:
        return self.results.yield_variability.total if self.results.yield_variability else None
