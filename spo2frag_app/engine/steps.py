"""The steps from a pushover to fragility and risk. Each adds to the results of those before."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from spo2frag_app.engine.added_variability import add_model_beta, add_yield_beta
from spo2frag_app.engine.cases import check_cases
from spo2frag_app.engine.errors import MissingInputError, mended_in
from spo2frag_app.engine.fragility import limit_states
from spo2frag_app.engine.fragility.hazard import (
    curve_from_points,
)
from spo2frag_app.engine.fragility.risk import assess_risk
from spo2frag_app.engine.fragility.site import hazard_in
from spo2frag_app.engine.measures import add_fragility
from spo2frag_app.engine.methods import METHODS, PREDICTORS
from spo2frag_app.engine.notices import Notice, note
from spo2frag_app.engine.own_results import (
    add_analyses,
    add_fitted_fragility,
    add_limits,
    add_typed_beta,
)
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.completion import with_end
from spo2frag_app.engine.pushover.fits import fit_backbone
from spo2frag_app.engine.pushover.floors import spectrum_building, with_floors
from spo2frag_app.engine.pushover.oscillator import Oscillator, building_curve, dynamic_properties
from spo2frag_app.engine.pushover.plausibility import plausibility_notices
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.verdict.checks import give_verdict
from spo2frag_app.engine.verdict.demand import Pushed
from spo2frag_app.engine.verdict.settings import follows_ntc, procedure_of
from spo2frag_app.engine.verdict.shaking import shaking_of

Stage = Callable[[Project, Results, Progress], Results]


@dataclass(frozen=True)
class Step:
    name: str  # in notices and the JSON
    title: str  # in the toolbox and its help
    group: str
    product: str  # the field of `Results` that is filled once the step is done
    stages: tuple[Stage, ...]  # where one fails, what the earlier ones found is kept
    optional: bool = False
    alone: tuple[Stage, ...] = ()  # in their place, for a method that needs no pushover

    def is_used(self, project: Project) -> bool:
        """Returns whether the project's method goes through this step."""
        return METHODS[project.method].needs_pushover or self.group != _IDA

    def stages_of(self, project: Project) -> tuple[Stage, ...]:
        """Returns what the step does under the project's method."""
        if self.alone and not METHODS[project.method].needs_pushover:
            return self.alone
        return self.stages if self.is_used(project) else ()


def _clean(project: Project, results: Results, progress: Progress) -> Results:
    if project.pushover is None:
        raise MissingInputError("Open a pushover file.")
    cleaned = clean(project.pushover)
    return results.adding(*cleaned.notices, cleaned=cleaned)


def _scale(project: Project, results: Results, progress: Progress) -> Results:
    imported = needed(project.pushover)
    curve = usable_curve(needed(results.cleaned), imported.length_scale, imported.shear_scale)
    with mended_in("building"):  # a curve in drift, V/W or Sa needs the heights or masses
        building = project.building
        if imported.shear_kind == "acceleration":
            building = spectrum_building(curve, building, project.drift.system, project.completion)
        return results.adding(curve=building_curve(curve, imported, building))


def _add_end(project: Project, results: Results, progress: Progress) -> Results:
    return results.adding(completion=with_end(needed(results.curve), project.completion.curve_end))


def _fit(project: Project, results: Results, progress: Progress) -> Results:
    fails = project.completion.curve_end == "failure"
    fit = fit_backbone(needed(results.completion).curve, project.fit, fails)
    return results.adding(*fit.notices, fit=fit)


def _add_floors(project: Project, results: Results, progress: Progress) -> Results:
    """After the fit, which needs only the roof and so need not wait for masses and heights."""
    fit, building, system = needed(results.fit), project.building, project.drift.system
    done = with_floors(needed(results.completion), building, system, project.completion)
    fit = replace(fit, curve=done.curve.truncated(fit.curve.roof[-1]))
    return results.adding(completion=done, fit=fit)


def _oscillator(project: Project, results: Results, progress: Progress) -> Results:
    done = needed(results.completion)
    building = project.building
    if done.estimated_t2:
        building = replace(building, t2=done.estimated_t2)
    oscillator = Oscillator(needed(results.fit).backbone, dynamic_properties(done.curve, building))
    notices = plausibility_notices(
        done.curve.truncated(needed(results.curve).roof[-1]),
        needed(project.pushover),
        building,
        oscillator,
    )
    return results.adding(*map(note, building.notes), *notices, oscillator=oscillator)


def _shake(project: Project, results: Results, progress: Progress) -> Results:
    return PREDICTORS[project.method].shake(project, results, progress)


def _convert(project: Project, results: Results, progress: Progress) -> Results:
    return PREDICTORS[project.method].convert(project, results)


def _thresholds(project: Project, results: Results, progress: Progress) -> Results:
    states = project.limit_states
    placed = limit_states.thresholds(states, needed(results.fit), needed(results.profile))
    added_from = needed(results.completion).continued_from
    of_rules = limit_states.rule_notices(states, placed, needed(results.fit), added_from)
    return results.adding(*limit_states.default_notices(states), *of_rules, thresholds=placed)


def _risk(project: Project, results: Results, progress: Progress) -> Results:
    settings, fragility = project.risk, needed(results.fragility)
    if settings.hazard:
        hazard = hazard_in(settings.tables, fragility.measure)
    elif settings.points:
        hazard = curve_from_points(settings.points)
    else:
        return results
    if isinstance(hazard, Notice):
        return results.adding(hazard)
    risk = assess_risk(fragility, hazard, project.limit_states, settings, project.checked_seed)
    return results.adding(*risk.notices, risk=risk)


def _verdict(project: Project, results: Results, progress: Progress) -> Results:
    settings, states = project.verdict, project.limit_states
    if settings.shaking == "none":
        return results
    if (fit := results.fit) is None:
        return results.adding(note("A verdict needs a pushover, so there is none here."))
    building = Pushed(
        fit.curve,
        needed(results.oscillator).properties,
        project.drift.system,
        procedure_of(settings, states),
        settings.behaviour,
        settings.site_class,
    )
    shaking = shaking_of(settings, project.risk.tables, follows_ntc(settings, states))
    verdict = give_verdict(
        building,
        shaking,
        settings,
        states,
        fit,
        needed(results.profile),
        needed(results.own_fragility),
    )
    return results.adding(*verdict.notices, verdict=verdict)


def _check_cases(project: Project, results: Results, progress: Progress) -> Results:
    """The other cases are analysed once the steps are done."""
    check_cases(project.cases)
    return results


_IDA, _FRAGILITY = "SPO2IDA tools", "Fragility tools"  # the paper's two groups
STEPS = (
    Step("import", "Pushover import", _IDA, "cleaned", (_clean, _scale)),
    Step("completion", "Complete the curve", _IDA, "completion", (_add_end,)),
    Step("fit", "Multilinear fit", _IDA, "fit", (_fit,)),
    Step("building", "Dynamic properties", _IDA, "oscillator", (_add_floors, _oscillator)),
    Step("ida", "SPO2IDA or dynamic", _IDA, "ida", (_shake,)),
    Step("drift", "EDP conversion", _IDA, "profile", (_convert,)),
    # Over a prediction, own results are fitted once the steps are done.
    Step("own", "Own results", _FRAGILITY, "own_data", (), optional=True, alone=(add_analyses,)),
    Step("limits", "Limit states", _FRAGILITY, "thresholds", (_thresholds,), alone=(add_limits,)),
    Step(
        "variability",
        "Extra variability",
        _FRAGILITY,
        "added",
        (add_yield_beta, add_model_beta),
        alone=(add_typed_beta,),
    ),
    Step(
        "fragility",
        "Fragility fitting",
        _FRAGILITY,
        "fragility",
        (add_fragility,),
        alone=(add_fitted_fragility,),
    ),
    Step("risk", "Risk", _FRAGILITY, "risk", (_risk,), optional=True),
    Step("verdict", "Code verdict", _FRAGILITY, "verdict", (_verdict,), optional=True),
    Step("cases", "Cases", _FRAGILITY, "cases", (_check_cases,), optional=True),
)
TITLES = {step.name: step.title for step in STEPS}
