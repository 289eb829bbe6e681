"""The EDP conversion panel."""

from spo2frag_app.gui.panels.step import RESULTS, StepPanel
from spo2frag_app.views import ida

MEASURES = {None: "By the data", "storey": "Largest storey drift", "roof": "Roof drift"}


class DriftPanel(StepPanel):
    step = "drift"
    views = (ida.distortion_figure, ida.ida_figure, ida.conversion_table, RESULTS)

    def build(self) -> None:
        self.choice(
            "drift.measure",
            "Demand",
            MEASURES,
            "By the data: storey drift where the curve has or is given every floor, else roof "
            "drift.",
        )
        self.note(self._source, faint=False)
        with self.when_read("drift.higher_modes"):
            self.check(
                "drift.higher_modes", "Include higher modes (Γ effective)", "Eq. 6 of the paper."
            )
            with self.when(
                lambda: self.results.oscillator and not self.results.oscillator.properties.t2
            ):
                self.note("Higher modes take effect once T2 is given, under Dynamic properties.")

    def _source(self) -> str:
        profile = self.results.profile
        return f"Thresholds are {profile.measure} drifts, from {profile.source}." if profile else ""
