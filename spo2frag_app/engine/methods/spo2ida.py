"""The paper's method: SPO2IDA's fractiles for the backbone, turned into drift by Eq. 4 to 6."""

from spo2frag_app.engine.ida.drift import drift_profile, higher_mode_notices
from spo2frag_app.engine.ida.predicted import normalised_ida, predicted_ida
from spo2frag_app.engine.methods.method import HYSTERESIS_NAMES, Method
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed

ESTIMATORS = {"lower": "ln(Sa50/Sa16) (Eq. 8)", "symmetric": "ln(Sa84/Sa16)/2"}


class Spo2idaMethod(Method):
    name = "spo2ida"
    title = "SPO2IDA"
    phrase = "SPO2IDA"
    settings = (
        "hysteresis",
        "drift.higher_modes",
        "fragility.estimator",
        "fragility.damping_correction",
    )
    model_uncertainty = ("typed", "monte_carlo")
    other_measures = False
    single_records = False

    def shake(self, project: Project, results: Results, progress: Progress) -> Results:
        normalised = normalised_ida(
            needed(results.oscillator), project.hysteresis, project.fragility.damping_correction
        )
        return results.adding(*normalised.notices, normalised=normalised)

    def convert(self, project: Project, results: Results) -> Results:
        oscillator, settings = needed(results.oscillator), project.drift
        mode = oscillator.properties
        profile = drift_profile(needed(results.fit).curve, mode, settings, p58=True)
        ida = predicted_ida(oscillator, needed(results.normalised), profile, settings.higher_modes)
        notices = higher_mode_notices(mode, settings.higher_modes) + profile.notices
        return results.adding(*notices, profile=profile, predicted=ida, ida=ida)

    def report(self, project: Project, results: Results) -> dict[str, list[str]]:
        ida = needed(results.predicted)
        words = {
            "ida": [
                f"SPO2IDA with {HYSTERESIS_NAMES[project.hysteresis]} hysteresis gives the "
                "fractiles of the strength ratio R, and Sa = R times Sa at yield. The IDA figure "
                "shows the fractiles from which the fragility curves are read."
            ],
            "drift": ["The median drifts are those of the first mode alone."],
            "fragility": [
                f"The median is Sa50, and β is {ESTIMATORS[project.fragility.estimator]}."
            ],
        }
        if ida.raises_gamma:
            words["drift"] = [
                "Higher modes raise Γ by Eq. 6. Our assumption: its weight is linear in R from "
                "yield to collapse."
            ]
        if ida.damping_factor != 1:
            words["fragility"].append(
                f"For damping, the collapse median is divided by {ida.damping_factor:.4f} (Eq. 9 "
                "and 10). Our assumption: the shift grows linearly in R from none at yield."
            )
        return words
