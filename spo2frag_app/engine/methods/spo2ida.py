"""The paper's method: SPO2IDA's fractiles for the backbone, turned into drift by Eq. 4 to 6."""

from dataclasses import replace

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.comparison import medians_apart
from spo2frag_app.engine.ida.converted import converted_ida
from spo2frag_app.engine.ida.drift import as_completed, drift_profile, higher_mode_notices
from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.ida.predicted import normalised_ida, predicted_ida
from spo2frag_app.engine.methods.method import HYSTERESIS_NAMES, Predictor
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.notices import Notice, Remedy, check, note, unsafe
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed

ESTIMATORS = {"lower": "ln(Sa50/Sa16) (Eq. 8)", "symmetric": "ln(Sa84/Sa16)/2"}
USE_DYNAMIC = Remedy("Use the dynamic method", "method", "dynamic")


class Spo2idaMethod(Predictor):
    name = "spo2ida"
    title = "SPO2IDA"
    phrase = "SPO2IDA"
    settings = (
        "hysteresis",
        "plateau",
        "second_opinion",
        "drift.higher_modes",
        "fragility.estimator",
        "fragility.damping_correction",
    )
    model_uncertainty = ("typed", "monte_carlo")
    other_measures = False
    single_records = False
    instant = True
    beside = "dynamic"

    def shake(self, project: Project, results: Results, progress: Progress) -> Results:
        normalised = normalised_ida(
            needed(results.oscillator),
            project.hysteresis,
            project.plateau,
            project.fragility.damping_correction,
        )
        return results.adding(*normalised.notices, normalised=normalised)

    def convert(self, project: Project, results: Results) -> Results:
        oscillator, settings = needed(results.oscillator), project.drift
        mode = oscillator.properties
        profile = drift_profile(needed(results.fit).curve, mode, settings, p58=True)
        profile = as_completed(profile, needed(results.completion))
        ida = predicted_ida(oscillator, needed(results.normalised), profile, settings.higher_modes)
        notices = higher_mode_notices(mode, settings.higher_modes) + profile.notices
        return results.adding(*notices, profile=profile, predicted=ida, ida=ida)

    def in_measure(
        self, results: Results, measure: IntensityMeasure
    ) -> tuple[Ida, tuple[Notice, ...]]:
        if measure.span:
            raise InputError(
                "SPO2IDA has no records, so it gives no average Sa. Use the dynamic method.",
                "--method dynamic",
            )
        ida = converted_ida(needed(results.ida), needed(results.oscillator).period, measure.period)
        text = (
            f"SPO2IDA's curves were converted from Sa(T*) to {measure.label} by our own rule: the "
            f"medians times {ida.ratio:.3g}, its suite's spectral ratio, with a dispersion of "
            f"{ida.dispersion:.2f} added. The dynamic method needs no such rule."
        )
        return ida, (check(text),)

    def compare(self, results: Results, other: Results) -> Results:
        if other.fragility is None:
            return results.adding(note(f"There is no second opinion. {other.problem}"))
        results = results.adding(second=other.fragility)
        if not (apart := medians_apart(needed(results.own_fragility), other.fragility)):
            return results.adding(
                note("The dynamic method agrees with every median, to within 20%.")
            )
        advice = "The dynamic method is usually the closer to full analysis."
        return results.adding(replace(unsafe(f"{apart} {advice}"), remedy=USE_DYNAMIC))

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
        if project.plateau != "paper" and "residual" in needed(results.fit).backbone.branches:
            words["ida"].append(
                "Our assumption, in place of the paper's rule: the residual plateau counts only "
                "for the length that would absorb its energy at the falling branch's strength."
            )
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
