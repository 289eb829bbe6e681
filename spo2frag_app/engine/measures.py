"""The stage of the fragility step, and a finished analysis in any other intensity measure."""

from dataclasses import replace

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.comparison import measure_notices
from spo2frag_app.engine.fragility.estimates import Fragility, estimate_fragility, scenario_sa
from spo2frag_app.engine.fragility.method_error import InputKind, with_method_error
from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.methods import PREDICTORS
from spo2frag_app.engine.motions.measure import GEM_SPAN, WIDE_SPAN, IntensityMeasure, measure_named
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed


def add_fragility(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with the fragility in Sa(T*), and in the project's measure."""
    oscillator = needed(results.oscillator)
    SEED.check(project.seed)
    own = _estimated(project, results, needed(results.ida), oscillator.measure)
    results = results.adding(own_fragility=own)
    fragility = fragility_in(
        project, results, measure_named(project.fragility.measure, oscillator.period)
    )
    notices = fragility.notices + measure_notices(project.comparisons, fragility.measure)
    return results.adding(
        *notices, fragility=fragility, scenario_sa=scenario_sa(fragility, project.fragility)
    )


def fragility_in(project: Project, results: Results, measure: IntensityMeasure) -> Fragility:
    """Returns the fragility in this measure, in g, or raises `InputError`."""
    own = needed(results.own_fragility)
    if measure == own.measure:
        return own
    if not measure.named or project.method not in PREDICTORS:
        raise InputError("Your own results cannot be turned into another intensity measure.")
    ida, notices = PREDICTORS[project.method].in_measure(results, measure)
    fragility = _estimated(project, results, ida, measure)
    return replace(fragility, notices=notices + fragility.notices)


def in_usual_measures(project: Project, results: Results) -> list[Fragility]:
    """Returns the fragility in Sa(T*), the usual other measures, and the project's own choice."""
    own = needed(results.oscillator).measure
    averages = (replace(own, span=span) for span in (GEM_SPAN, WIDE_SPAN))
    measures = (
        own,
        IntensityMeasure(0.0),
        IntensityMeasure(1.0),
        *averages,
        needed(results.fragility).measure,
    )
    return [fragility_in(project, results, measure) for measure in dict.fromkeys(measures)]


def _estimated(
    project: Project, results: Results, ida: Ida, measure: IntensityMeasure
) -> Fragility:
    symmetric = project.fragility.estimator == "symmetric"
    own = None if ida is results.ida else results.ida
    fragility = estimate_fragility(
        ida, results.thresholds, needed(results.added), symmetric, measure, own
    )
    return with_method_error(fragility, project.method, _input_kind(project, results))


def _input_kind(project: Project, results: Results) -> InputKind:
    if needed(results.completion).floors_of:
        return "completed"
    every_storey = needed(results.curve).floor_count == len(project.building.heights)
    return "every_storey" if every_storey else "roof_only"
