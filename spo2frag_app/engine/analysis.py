"""Project in, results out. The stages are pure and cached, so this runs after every edit."""

import contextlib
from dataclasses import replace
from typing import Any

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.fragility import variability
from spo2frag_app.engine.fragility.comparison import method_notices, period_notices
from spo2frag_app.engine.fragility.estimates import (
    PLOT_LIMIT,
    SCENARIO_SA,
    AddedVariability,
    Fragility,
    estimate_fragility,
    median_capacities,
)
from spo2frag_app.engine.fragility.hazard import (
    curve_from_points,
    curve_from_table,
    measure_mismatch,
)
from spo2frag_app.engine.fragility.limit_states import (
    Threshold,
    default_notices,
    thresholds,
)
from spo2frag_app.engine.fragility.risk import assess_risk
from spo2frag_app.engine.ida.drift import drift_profile, higher_mode_notices
from spo2frag_app.engine.ida.dynamic import dynamic_ida, run_ida
from spo2frag_app.engine.ida.dynamic_model import dynamic_model
from spo2frag_app.engine.ida.fractiles import Ida
from spo2frag_app.engine.ida.predicted import damping_correction, normalised_ida, predicted_ida
from spo2frag_app.engine.motions.record import record_notices
from spo2frag_app.engine.motions.suite import TRUSTED_PERIOD, built_in_suite
from spo2frag_app.engine.notices import Notice, check, in_step, note, unsafe
from spo2frag_app.engine.parameters import SEED
from spo2frag_app.engine.progress import Interrupted, Progress, part_of, unwatched
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.cleaning import clean, usable_curve
from spo2frag_app.engine.pushover.fits import Fit, fit_backbone
from spo2frag_app.engine.pushover.oscillator import Oscillator, building_curve, dynamic_properties
from spo2frag_app.engine.pushover.plausibility import plausibility_notices
from spo2frag_app.engine.results import STEPS, Results, Step

QUICK_DRAWS = 2000  # so few take milliseconds, and need no progress


def analyse(project: Project, progress: Progress = unwatched) -> Results:
    """The whole workflow. Raises `InputError` where the project does not allow it."""
    run = _Run(project, progress)
    run.whole()
    return run.results


def analyse_partly(project: Project, progress: Progress = unwatched) -> Results:
    """As much of the workflow as the project allows, with where and why it stopped."""
    run = _Run(project, progress)
    try:
        run.whole()
    except InputError as problem:
        return replace(run.results, stopped_at=run.step, problem=problem)
    except Interrupted:
        return replace(run.results, stopped_at=run.step)
    return run.results


def building_of(project: Project) -> tuple[Fit, Oscillator]:
    """The first tab's building, for the other tabs."""
    try:
        return _Run(project, unwatched).building()
    except InputError as problem:
        raise type(problem)(f"The building of the first tab is not ready. {problem}") from problem


class _Run:
    def __init__(self, project: Project, progress: Progress) -> None:
        self.project, self.progress = project, progress
        self.results = Results()
        self.step: Step = "import"

    def keep(self, *notices: Notice, **found: Any) -> None:
        placed = in_step(self.step, notices, self.project.acknowledged)
        ordered = sorted(self.results.notices + placed, key=lambda n: STEPS.index(n.step))
        self.results = replace(self.results, notices=tuple(ordered), **found)

    def whole(self) -> None:
        project = self.project
        fit, oscillator = self.building()
        if project.method == "dynamic":
            beside = _Run(project, self.progress)
            # SPO2IDA is only shown alongside here: its limits neither stop nor qualify the result.
            with contextlib.suppress(InputError):
                beside.fragility(fit, oscillator, beside.predicted(fit, oscillator))
            self.keep(normalised=beside.results.normalised, predicted=beside.results.predicted)
            fragility = self.fragility(fit, oscillator, self.dynamic(fit, oscillator))
            if other := beside.results.fragility:
                self.keep(*method_notices(fragility, other), spo2ida_fragility=other)
        else:
            fragility = self.fragility(fit, oscillator, self.predicted(fit, oscillator))
        self.keep(*period_notices(project.comparisons, oscillator.period))
        self.risk(fragility, oscillator.period)

    def building(self) -> tuple[Fit, Oscillator]:
        project, imported = self.project, self.project.pushover
        if imported is None:
            raise MissingInputError("Open a pushover file.")
        cleaned = clean(imported)
        self.keep(*cleaned.notices, cleaned=cleaned)
        curve = usable_curve(cleaned, imported.length_scale, imported.shear_scale)
        self.step = "building"
        curve = building_curve(curve, imported, project.building)
        self.keep(curve=curve)

        self.step = "fit"
        fit = fit_backbone(curve, project.fit)
        self.keep(*fit.notices, fit=fit)

        self.step = "building"
        oscillator = Oscillator(fit.backbone, dynamic_properties(curve, project.building))
        self.keep(
            *plausibility_notices(curve, imported, project.building, oscillator),
            oscillator=oscillator,
        )
        return fit, oscillator

    def predicted(self, fit: Fit, oscillator: Oscillator) -> Ida:
        project = self.project
        self.step = "ida"
        normalised = normalised_ida(oscillator, project.hysteresis)
        self.keep(*normalised.notices, normalised=normalised)

        self.step = "drift"
        profile = drift_profile(fit.curve, oscillator.properties, project.drift, p58=True)
        ida = predicted_ida(oscillator, normalised, profile, project.drift.higher_modes)
        self.keep(*higher_mode_notices(oscillator.properties, project.drift.higher_modes))
        self.keep(*profile.notices, profile=profile, predicted=ida)

        self.step = "ida"
        factor, notices = damping_correction(oscillator, project.fragility.damping_correction)
        ida = replace(ida, damping_factor=factor)
        self.keep(*notices, predicted=ida)
        return ida

    def dynamic(self, fit: Fit, oscillator: Oscillator) -> Ida:
        settings = self.project.dynamic
        self.step = "drift"
        profile = drift_profile(fit.curve, oscillator.properties, self.project.drift, p58=False)
        self.keep(*profile.notices, profile=profile)

        self.step = "ida"
        if self.project.fit.scheme == "user" or self.project.fit.overrides.given():
            self.keep(
                check(
                    "The dynamic method shakes the curve itself. Your backbone values set only T*, "
                    "ductility thresholds and whether there is a collapse state."
                )
            )
        model = dynamic_model(
            fit.curve, oscillator.properties, settings.hysteresis, settings.p_delta
        )
        if not settings.records and oscillator.period > TRUSTED_PERIOD:
            self.keep(
                unsafe(
                    "The built-in motions are not realistic for periods beyond "
                    f"{TRUSTED_PERIOD:g} s. Use your own records."
                )
            )
        records = settings.records or built_in_suite(part_of(self.progress, 0, 0.5), self.seed)
        curves = run_ida(part_of(self.progress, 0 if settings.records else 0.5, 1), model, records)
        ida = dynamic_ida(curves, records, oscillator.period, profile.measure)
        self.keep(
            *record_notices(settings.record_notes),
            *model.notices,
            *ida.notices,
            records=records,
            dynamic=ida,
        )
        return ida

    def fragility(self, fit: Fit, oscillator: Oscillator, ida: Ida) -> Fragility:
        project, profile = self.project, self.results.profile
        assert profile is not None
        self.step = "limits"
        placed = thresholds(project.limit_states, fit, profile)
        self.keep(*default_notices(project.limit_states), thresholds=placed)

        self.step = "variability"
        added = AddedVariability(
            self.yield_beta(fit, oscillator), *self.model_beta(oscillator, ida, placed)
        )

        self.step = "fragility"
        settings = project.fragility
        fragility = estimate_fragility(ida, placed, added, settings.estimator == "symmetric")
        SEED.check(project.seed)
        if settings.plot_limit is not None:
            PLOT_LIMIT.check(settings.plot_limit)
        middle = float(f"{fragility.by_severity[len(placed) // 2].median:.2g}")
        scenario = (
            middle if settings.scenario_sa is None else SCENARIO_SA.check(settings.scenario_sa)
        )
        self.keep(*fragility.notices, fragility=fragility, scenario_sa=scenario)
        return fragility

    def yield_beta(self, fit: Fit, oscillator: Oscillator) -> float:
        project, settings = self.project, self.project.variability
        if self.results.dynamic and settings.yield_beta is not None:
            self.keep(
                note("Your β at yield is not added: the dynamic method holds that variability.")
            )
        if self.results.dynamic or not settings.at_yield:
            return 0.0
        estimate = variability.yield_variability(
            fit.curve, oscillator, fit.secant, project.hysteresis
        )
        self.keep(yield_variability=estimate)
        return (
            estimate.total
            if settings.yield_beta is None
            else variability.YIELD_BETA.check(settings.yield_beta)
        )

    def model_beta(
        self, oscillator: Oscillator, ida: Ida, placed: tuple[Threshold, ...]
    ) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Points of beta_U against median Sa."""
        project, settings = self.project, self.project.variability
        if settings.model == "none":
            return (0.0,), (0.0,)
        medians = median_capacities(ida, placed).tolist()
        if settings.model == "typed":
            named = dict(zip((threshold.name for threshold in placed), medians, strict=True))
            sa, betas, notices = variability.typed_model_beta(settings, named)
            self.keep(*notices)
            return sa, betas
        draws = int(variability.DRAWS.check(settings.draws))
        assert self.results.profile is not None
        drawn = variability.monte_carlo(
            self.progress if draws > QUICK_DRAWS else unwatched,
            oscillator,
            self.results.profile,
            placed,
            settings.dispersions,
            draws,
            project.hysteresis,
            project.drift.higher_modes,
            self.seed,
        )
        self.keep(*drawn.notices, monte_carlo=drawn)
        sa, betas = zip(*sorted(zip(medians, drawn.betas, strict=True)), strict=True)
        return sa, betas

    def risk(self, fragility: Fragility, period: float) -> None:
        self.step = "risk"
        settings = self.project.risk
        if settings.hazard and (mismatch := measure_mismatch(settings.hazard, period)):
            self.keep(mismatch)
        elif settings.hazard or settings.points:
            hazard = (
                curve_from_table(settings.hazard, period)
                if settings.hazard
                else curve_from_points(settings.points)
            )
            risk = assess_risk(fragility, hazard, self.project.limit_states, settings, self.seed)
            self.keep(*risk.notices, risk=risk)

    @property
    def seed(self) -> int:
        return int(SEED.check(self.project.seed))
