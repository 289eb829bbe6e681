"""The stages for the user's own dynamic results: standing alone, or laid over the prediction."""

import math
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError, mended_in
from spo2frag_app.engine.fragility import limit_states
from spo2frag_app.engine.fragility.comparison import METHOD_TOLERANCE, measure_notices
from spo2frag_app.engine.fragility.estimates import (
    AddedVariability,
    Fragility,
    FragilityCurve,
    crossing_notices,
    scenario_sa,
)
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.fragility.variability import typed_model_beta
from spo2frag_app.engine.measures import fragility_in
from spo2frag_app.engine.motions.measure import UNNAMED, measure_named
from spo2frag_app.engine.notices import Notice, Remedy, check, in_step, note, unsafe
from spo2frag_app.engine.own.arranged import arrange
from spo2frag_app.engine.own.fitted import OwnFit, fit_own
from spo2frag_app.engine.own.overlay import Overlay, laid_over
from spo2frag_app.engine.own.scales import ROOF_DRIFT, STOREY_DRIFT, Demand
from spo2frag_app.engine.progress import Progress
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.words import first_few


def add_analyses(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with the user's analyses, in g."""
    if project.own_results is None:
        raise MissingInputError("Open a file of your own results.")
    data = arrange(project.own_results)
    measure = measure_named(data.measure, results.period) if data.measure else UNNAMED
    return results.adding(*data.notices, own_data=data, own_measure=measure)


def add_limits(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with a curve for each limit state that the analyses can show."""
    demand = needed(results.own_data).demand
    notices: tuple[Notice, ...] = (note("The limit states are those of the results file."),)
    limits: tuple[Threshold, ...] = ()
    if demand:
        states = project.limit_states
        usable = tuple(state for state in states if state.basis == demand.basis)
        named = limit_states.placed(states, lambda state, value: value)
        limits = tuple(limit for limit, state in zip(named, states, strict=True) if state in usable)
        notices = limit_states.default_notices(usable)
        if others := [f"'{state.name}'" for state in states if state not in usable]:
            text = f"Left out, since they are not given as a {demand.basis}: {first_few(others)}."
            notices += (check(text),)
        if not limits and not any(needed(c.runs).collapses for c in needed(results.own_data).cases):
            raise MissingInputError(
                f"Give a limit state as a {demand.basis}, which is what the analyses measured.",
                "--limit NAME=X",
            )
    with mended_in("own"):
        results = _with_fit(project, results, limits)
    placed = tuple(state.curve.threshold for state in needed(results.own_fit).states)
    return results.adding(*notices, thresholds=placed)


def _with_fit(project: Project, results: Results, limits: tuple[Threshold, ...]) -> Results:
    own, data = needed(project.own_results), needed(results.own_data)
    fit = fit_own(own, data, limits, project.checked_seed)
    return results.adding(*in_step("own", fit.notices), own_fit=fit)


def add_typed_beta(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with any model uncertainty that the user typed."""
    settings, fit = project.variability, needed(results.own_fit)
    if settings.model == "none":
        return results.adding(added=AddedVariability())
    if settings.model != "typed":
        raise InputError("Your own results have no backbone to draw. Type a value.", "--beta-u")
    if not fit.one_building:
        settings = replace(settings, model_everywhere=True)
    medians = {state.curve.name: state.curve.median for state in fit.states}
    sa, betas, notices = typed_model_beta(settings, medians)
    return results.adding(*notices, added=AddedVariability(0.0, sa, betas))


def add_fitted_fragility(project: Project, results: Results, progress: Progress) -> Results:
    """Returns the results with the fitted curves as the project's, with their model uncertainty."""
    fit, measure = needed(results.own_fit), needed(results.own_measure)
    curves = [_widened(state.curve, needed(results.added)) for state in fit.states]
    size = max(state.size for state in fit.states)
    fragility = Fragility(
        tuple(curves), size, np.empty(0), np.empty((3, 0)), (), measure, fit.one_building
    )
    chosen_sa = scenario_sa(fragility, project.fragility)
    notices = measure_notices(project.comparisons, measure)
    if fit.one_building:
        notices += crossing_notices(fragility.by_severity)
    else:
        text = (
            f"The file holds {len(fit.data.cases)} cases, and each has its own curve. For damage, "
            "loss or a risk engine, choose one (--curve)."
        )
        notices += in_step("own", [check(text)])
    return results.adding(
        *notices,
        fragility=fragility,
        own_fragility=fragility,
        scenario_sa=chosen_sa if fit.one_building else None,
    )


def _widened(curve: FragilityCurve, added: AddedVariability) -> FragilityCurve:
    model = float(np.interp(curve.median, added.model_sa, added.model_beta))
    beta = math.hypot(curve.beta, model)
    return replace(curve, beta=beta, model_beta=model, refits=needed(curve.refits).widened(model))


def with_overlay(project: Project, results: Results, progress: Progress) -> Results:
    """Returns a prediction with the user's results over it. Their faults do not stop it."""
    try:
        results = add_analyses(project, results, progress)
        if not needed(results.own_measure).named:
            text = "Your results do not name their intensity measure, so they are not compared."
            at_period = Remedy("They are in Sa at T*", "own_results.measure", "sa")
            results = results.adding(replace(check(f"{text} Say which (--im)."), remedy=at_period))
        results = _with_fit(project, results, _predicted_limits(results))
        fit, measure = needed(results.own_fit), needed(results.own_measure)
        if not measure.named:
            return results
        if not fit.one_building:
            raise InputError("The file holds several cases. Choose one.", "--curve")
        predicted = fragility_in(project, results, measure)
    except InputError as problem:
        return results.adding(check(f"Your own results are not compared. {problem.with_option}"))
    overlay = laid_over(fit, predicted)
    converted = (notice for notice in predicted.notices if notice.text not in results.warnings)
    return results.adding(*converted, *_overlay_notices(fit, overlay), overlay=overlay)


def _predicted_limits(results: Results) -> tuple[Threshold, ...]:
    """The prediction's thresholds, on the demand that the analyses measured."""
    demand: Demand | None = needed(results.own_data).demand
    profile = needed(results.profile)
    limits = [limit for limit in results.thresholds if not limit.is_collapse]
    if demand is None:
        return ()
    if demand.basis == "displacement":
        return tuple(replace(t, drift=float(profile.roof_at(t.drift))) for t in limits)
    if demand == (ROOF_DRIFT if profile.measure == "roof" else STOREY_DRIFT):
        return tuple(limits)
    if demand.basis == "demand":
        raise InputError("Say whether their demand is a drift or a length.", "--demand-unit")
    raise InputError(
        f"They give {demand.name.lower()}, and the limit states are in {profile.measure} drift. "
        "Choose the same under EDP conversion."
    )


def _overlay_notices(fit: OwnFit, overlay: Overlay) -> list[Notice]:
    notices = []
    paired = [pair.own for pair in overlay.pairs]
    if alone := [f"'{state.curve.name}'" for state in fit.states if state.curve not in paired]:
        text = f"The prediction has no limit state like {first_few(alone)}. Name them alike."
        notices.append(check(text))
    if fit.data.demand and fit.data.demand.basis == "displacement":
        notices.append(check("The displacement in your results is taken as the roof's."))
    apart = [
        f"{pair.own.name} ({pair.difference:+.0%})"
        for pair in overlay.pairs
        if abs(pair.difference) > METHOD_TOLERANCE
    ]
    if apart:
        notices.append(
            unsafe(
                f"The predicted median differs from that of your own results by more than "
                f"{METHOD_TOLERANCE:.0%} for {', '.join(apart)}."
            )
        )
    return notices
