"""The panel that supplies what a pushover lacks: its floors and its end."""

from spo2frag_app.engine.pushover.completion import SOFT_STOREY
from spo2frag_app.gui.panels.step import CURVES, RESULTS, StepPanel
from spo2frag_app.views import pushover

SYSTEMS = {
    "moment_frame": "Moment frame",
    "braced_frame": "Braced frame",
    "wall": "Wall",
    "infilled_frame": "Infilled frame",
}
ENDS = {
    None: "Not said: taken as failure",
    "failure": "The building fails there",
    "stopped": "The analysis was stopped",
}


class CompletionPanel(StepPanel):
    step = "completion"
    views = (pushover.backbone_figure, CURVES, pushover.storey_drift_figure, RESULTS)

    def build(self) -> None:
        self.choice(
            "drift.system",
            "Structural system",
            SYSTEMS,
            "It sets the mode shapes, and where the building yields.",
        )
        self.choice(
            "completion.curve_end",
            "Why the curve ends",
            ENDS,
            "A curve that was only stopped is continued on its last slope.",
        )
        with self.when(
            lambda: self.project.pushover and self.project.pushover.floors.shape[1] == 1
        ):
            self.check(
                "completion.add_floors",
                "Add the floors, for storey drift",
                "Without them, thresholds are roof drifts unless you choose otherwise.",
            )
            with self.when(lambda: self.project.completion.add_floors):
                self.number("completion.soft_storey", SOFT_STOREY, "none")
        self.note("What is added is our assumption, and is drawn dashed. Both methods use it.")
