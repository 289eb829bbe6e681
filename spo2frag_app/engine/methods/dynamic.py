"""Our own method: a true incremental dynamic analysis of the whole pushover."""

from typing import Any

from spo2frag_app.engine.fragility.comparison import medians_apart
from spo2frag_app.engine.ida.drift import as_completed, drift_profile
from spo2frag_app.engine.ida.dynamic import dynamic_ida, run_ida
from spo2frag_app.engine.ida.dynamic_model import DynamicModel, dynamic_model, usual_hysteresis
from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.methods.method import HYSTERESIS_NAMES, Predictor
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.motions.record import record_notices
from spo2frag_app.engine.motions.suite import TRUSTED_PERIOD, built_in_suite
from spo2frag_app.engine.notices import Notice, check, in_step, note, unsafe
from spo2frag_app.engine.progress import Progress, long_stage, part_of, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed

BUILT_IN = "built-in synthetic motions with the spectral statistics of the FEMA P-695 far-field set"
MODE_NAMES = {1: "Mode 2", 2: "Modes 2 and 3"}


class Dynamic(Predictor):
    name = "dynamic"
    title = "Dynamic analysis"
    phrase = "the dynamic method"
    settings = ("dynamic.hysteresis", "dynamic.p_delta", "dynamic.records")
    model_uncertainty = ("typed", "monte_carlo")
    other_measures = True
    single_records = True
    instant = False
    beside = "spo2ida"

    def shake(self, project: Project, results: Results, progress: Progress) -> Results:
        model, records = (
            model_of(project, results, part_of(progress, 0, 0)),
            project.dynamic.records,
        )
        if not records:
            records = built_in_suite(
                part_of(progress, 0, 0.5), project.checked_seed, project.dynamic.buildup
            )
            progress = part_of(progress, 0.5, 1)
        runs = run_ida(progress, model, records)
        notices = _input_notices(project, needed(results.oscillator).period)
        return results.adding(
            *notices,
            *model.notices,
            records=records,
            runs=runs,
            built_in=not project.dynamic.records,
        )

    def convert(self, project: Project, results: Results) -> Results:
        oscillator = needed(results.oscillator)
        profile = drift_profile(
            needed(results.fit).curve, oscillator.properties, project.drift, p58=False
        )
        profile = as_completed(profile, needed(results.completion))
        ida = dynamic_ida(results.runs, results.records, oscillator.measure, profile.measure)
        return results.adding(
            *in_step("ida", ida.notices), *profile.notices, profile=profile, dynamic=ida, ida=ida
        )

    def in_measure(
        self, results: Results, measure: IntensityMeasure
    ) -> tuple[Ida, tuple[Notice, ...]]:
        ida = dynamic_ida(results.runs, results.records, measure, needed(results.profile).measure)
        if not results.built_in or measure.periods[-1] <= TRUSTED_PERIOD:
            return ida, ()
        text = (
            f"{measure.label} reaches past {TRUSTED_PERIOD:g} s, where the built-in motions are "
            "not realistic. Use your own records."
        )
        return ida, (check(text),)

    def compare(self, results: Results, other: Results) -> Results:
        results = results.adding(normalised=other.normalised, predicted=other.predicted)
        if other.fragility and (
            apart := medians_apart(other.fragility, needed(results.own_fragility))
        ):
            results = results.adding(note(f"{apart} The results are the dynamic method's."))
        return results.adding(second=other.fragility, spo2ida_fragility=other.fragility)

    def report(self, project: Project, results: Results) -> dict[str, list[str]]:
        model, settings = model_of(project, results), project.dynamic
        words = [
            "The dynamic method is this program's own. The whole pushover is the backbone of a "
            f"{HYSTERESIS_NAMES[settings.hysteresis or usual_hysteresis(project.drift.system)]} "
            "oscillator."
        ]
        drift = "The median drifts are those of the first mode alone."
        if model.oscillator.geometric_stiffness:
            words.append("P-Delta is kept out of its hysteresis.")
        if settings.deterioration:
            words.append(
                "It loses strength in cycles, by the rules of Ibarra, Medina and Krawinkler, "
                f"with γ = {settings.deterioration:g}."
            )
        if modes := len(model.mode_periods):
            words.append(_modes_sentence(project, modes))
            drift = "The higher modes' drifts are added at every time step."
        motions = "the user's records" if settings.records else BUILT_IN
        words.append(
            f"Each of {len(results.records)} motions, {motions}, is scaled up until the "
            "oscillator passes the end of the curve."
        )
        estimate = (
            "The median and β are the geometric mean and log standard deviation of the records' "
            "capacities."
        )
        return {"ida": [" ".join(words)], "drift": [drift], "fragility": [estimate]}


@long_stage
def _model(progress: Progress, *inputs: Any) -> DynamicModel:
    """Only the first step of long work, but an edit need not wait for it."""
    return dynamic_model(*inputs)


def model_of(project: Project, results: Results, progress: Progress = unwatched) -> DynamicModel:
    """Returns the oscillator and higher modes that are shaken."""
    curve, mode = needed(results.fit).curve, needed(results.oscillator).properties
    own = project.dynamic
    return _model(
        progress,
        curve,
        mode,
        own.hysteresis,
        own.p_delta,
        own.mechanics,
        own.deterioration,
        project.drift.system,
    )


def _modes_sentence(project: Project, modes: int) -> str:
    if project.dynamic.mechanics == "basic":
        return f"It has {MODE_NAMES[modes].lower()} of a shear building beside it, elastic."
    kind = "a bending wall" if project.drift.system == "wall" else "a shear building"
    return f"It has {MODE_NAMES[modes].lower()} of {kind} beside it, up to the building's strength."


def _input_notices(project: Project, period: float) -> list[Notice]:
    notices = []
    if project.fit.scheme == "user" or project.fit.overrides.given():
        notices.append(
            check(
                "The dynamic method shakes the curve itself. Your backbone values set only T*, "
                "ductility thresholds and whether there is a collapse state."
            )
        )
    if not project.dynamic.records and period > TRUSTED_PERIOD:
        notices.append(
            unsafe(
                f"The built-in motions are not realistic for periods beyond {TRUSTED_PERIOD:g} s. "
                "Use your own records."
            )
        )
    return [*notices, *record_notices(project.dynamic.record_notes)]
