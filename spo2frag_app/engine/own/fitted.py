"""Each limit state's curve from the user's analyses, with what should be said of it."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import FragilityCurve
from spo2frag_app.engine.fragility.limit_states import Threshold, collapse_threshold
from spo2frag_app.engine.notices import Notice, check, note, unsafe
from spo2frag_app.engine.own.arranged import Arranged, Case, GivenState
from spo2frag_app.engine.own.cloud import Cloud, Regression, fit_cloud, regress
from spo2frag_app.engine.own.fits import (
    Capacities,
    Estimate,
    Stripes,
    UnfittableError,
    fit_capacities,
    fit_stripes,
)
from spo2frag_app.engine.own.runs import Runs, capacities_at
from spo2frag_app.engine.own.table import CAP, COLLAPSE_WORDS, FLOOR, OwnResults
from spo2frag_app.engine.words import first_few, plain_words

Sample = Stripes | Capacities | Regression
# Ours.
MANY_FAILED = 0.1  # of the refits
FEW_RECORDS = 10
FAR_OUTSIDE = 1.5  # a median, over the highest intensity analysed or under the lowest
FAR_ABOVE = 10.0  # a threshold, over the largest demand of a cloud: a slip of the unit
COARSE_STEP = 1.3  # the intensity of a collapse, over that of the analysis before it


@dataclass(frozen=True)
class FittedState:
    curve: FragilityCurve  # with no model uncertainty
    sample: Sample
    demand: float | None  # its threshold, where the analyses have a demand
    estimate: Estimate

    @property
    def failed(self) -> int:
        return self.estimate.failed

    @property
    def refits(self) -> int:
        return self.failed + len(self.estimate.refits.betas)

    @property
    def size(self) -> int:
        """Returns the number of analyses, or of records for capacities."""
        sample = self.sample
        return len(sample.cloud.demand) if isinstance(sample, Regression) else sample.size

    @property
    def reached(self) -> int:
        """Returns how many of those are past the limit."""
        if isinstance(self.sample, Regression):
            return int((self.sample.cloud.demand >= (self.demand or math.inf)).sum())
        return self.sample.reached

    @property
    def is_mixture(self) -> bool:
        """Returns whether the lognormal only stands for a cloud's curve with collapses."""
        return isinstance(self.sample, Regression) and self.sample.collapse is not None


@dataclass(frozen=True)
class OwnFit:
    data: Arranged
    states: tuple[FittedState, ...]
    notices: tuple[Notice, ...]

    @property
    def one_building(self) -> bool:
        return len(self.data.cases) == 1


def fit_own(own: OwnResults, data: Arranged, limits: tuple[Threshold, ...], seed: int) -> OwnFit:
    """Returns each state's curve, in g. The `drift` of each limit is on the analyses' demand.

    A state that cannot be fitted is left out with a notice. If none can be, that is an error.
    """
    states: list[FittedState] = []
    faults: list[tuple[str, UnfittableError]] = []
    notices: list[Notice] = []
    for case in data.cases:
        wanted = _wanted(own, data, case, limits)
        for threshold, given in wanted:
            if case.name:
                name = f"{case.name}: {threshold.name}" if len(wanted) > 1 else case.name
                threshold = replace(threshold, name=name, colour=len(states))
            try:
                states.append(_fitted(own, data, given, threshold, seed))
            except UnfittableError as problem:
                faults.append((threshold.name, problem))
        if case.runs and data.kind == "ida":
            notices += _curve_notices(own, case.runs)
    if not states:
        name, first = faults[0]
        raise InputError(f"'{name}' cannot be fitted. {first}", first.option)
    notices += [
        check(f"'{name}' cannot be fitted, and is left out of all results. {problem}")
        for name, problem in faults
    ]
    return OwnFit(
        data,
        tuple(states),
        tuple(dict.fromkeys(notices + _fit_notices(states) + _cloud_notices(states))),
    )


def _wanted(
    own: OwnResults, data: Arranged, case: Case, limits: tuple[Threshold, ...]
) -> list[tuple[Threshold, Runs | Stripes | Capacities]]:
    if case.runs is None:
        given = [(_placed(state, index), state.sample) for index, state in enumerate(case.states)]
        names = [threshold.name for threshold, _ in given]
        if twice := [name for index, name in enumerate(names) if name in names[:index]]:
            raise InputError(f"Two columns are for '{twice[0]}'. Leave one unused.", "--column")
        return [*sorted(given, key=lambda pair: pair[0].is_collapse)]
    censored = data.kind == "cloud" and own.cap is not None
    if case.runs.collapses and not censored:
        limits = (*limits, collapse_threshold([limit.name for limit in limits]))
    return [(limit, case.runs) for limit in limits or [collapse_threshold([])]]


def is_collapse(name: str) -> bool:
    """Returns whether a state of the file is collapse itself, and not collapse prevention."""
    return bool(re.fullmatch(COLLAPSE_WORDS, plain_words(name)))


def _placed(state: GivenState, index: int) -> Threshold:
    if is_collapse(state.name):
        return Threshold(state.name, math.inf)
    return Threshold(state.name, state.drift or math.nan, colour=index)


def _fitted(
    own: OwnResults, data: Arranged, given: Runs | Stripes | Capacities, limit: Threshold, seed: int
) -> FittedState:
    def at(demand: float) -> tuple[Sample, Estimate]:
        sample = _sample(own, data, given, demand, seed) if isinstance(given, Runs) else given
        if isinstance(sample, Regression):
            return sample, fit_cloud(sample, demand)
        if isinstance(sample, Stripes):
            return sample, fit_stripes(sample, seed)
        return sample, fit_capacities(sample, seed)

    sample, fit = at(limit.drift)
    if not len(fit.refits.betas):
        raise UnfittableError("No refit gives a curve, so the data are too few. Add analyses.")
    spread = 0.0
    if limit.dispersion:  # ours: half the distance between the medians at its 16 and 84% values
        low, high = (at(limit.drift * math.exp(k * limit.dispersion))[1] for k in (-1, 1))
        spread = abs(math.log(high.median / low.median)) / 2
    demand = limit.drift if data.demand and not limit.is_collapse else None
    if demand and data.demand and data.demand.basis != "drift":
        limit = replace(limit, drift=math.nan)
    curve = FragilityCurve(
        limit,
        fit.median,
        beta=math.hypot(fit.beta, spread),
        record_beta=fit.beta,
        yield_beta=0.0,
        model_beta=0.0,
        threshold_beta=spread,
        refits=fit.refits.widened(spread),
    )
    return FittedState(curve, sample, demand, fit)


def _sample(own: OwnResults, data: Arranged, runs: Runs, demand: float, seed: int) -> Sample:
    if data.kind == "stripes":
        return runs.stripes(demand)
    if data.kind == "cloud":
        kept = runs.where(runs.demand >= (0 if own.floor is None else FLOOR.check(own.floor)))
        cap = None if own.cap is None else CAP.check(own.cap)
        fit = regress(Cloud(kept.intensity, kept.demand, cap), seed)
        if math.isinf(demand) and fit.collapse is None:
            raise UnfittableError(
                "This cloud gives no curve of collapse. Add a limit state.", "--limit NAME=X"
            )
        if (
            math.isfinite(demand)
            and demand > FAR_ABOVE * kept.demand[np.isfinite(kept.demand)].max()
        ):
            raise UnfittableError(
                "Its threshold is far above every demand, so there are no failures to fit. Give "
                "a drift as a ratio and a length in m, or add stronger records."
            )
        return fit
    capacities = capacities_at(runs.curves(), demand)
    if capacities.standing.any() and _ends_in_doubt(own, runs):
        raise InputError(
            "The IDA curves end at different intensities, some short of a limit state, and none "
            "is marked as a collapse. Say whether they end in collapse, or were stopped.",
            "--unmarked",
        )
    return capacities


def _ends_in_doubt(own: OwnResults, runs: Runs) -> bool:
    ends = {curve.intensity[-1] for curve in runs.curves()}
    return own.unmarked is None and len(ends) > 1 and not runs.collapses


def _curve_notices(own: OwnResults, runs: Runs) -> list[Notice]:
    if _ends_in_doubt(own, runs):
        text = (
            "No analysis is marked as a collapse, so there is no collapse state. If each curve "
            "ends in one, say so (--unmarked collapse)."
        )
        return [check(text)]
    ends = [np.append(0, c.intensity)[-2:] for c in runs.curves() if np.isinf(c.demand[-1])]
    if not ends:
        return []
    text = "Each collapse is placed halfway from the last analysis that stands."
    if sum(fallen > COARSE_STEP * stood for stood, fallen in ends) > len(ends) / 2:
        return [check(f"{text} Most of those steps are over {COARSE_STEP - 1:.0%}: refine them.")]
    return [note(text)]


def _is_extrapolated(state: FittedState) -> bool:
    sample = state.sample
    levels = sample.cloud.intensity if isinstance(sample, Regression) else sample.intensity
    return not levels.min() / FAR_OUTSIDE <= state.curve.median <= levels.max() * FAR_OUTSIDE


def _fit_notices(states: list[FittedState]) -> list[Notice]:
    notices = []
    if outside := [f"'{state.curve.name}'" for state in states if _is_extrapolated(state)]:
        notices.append(
            unsafe(
                f"The median of {first_few(outside)} is far outside the intensities analysed, so "
                "it is an extrapolation. Check the threshold, or add analyses near it."
            )
        )
    shaky = [
        f"'{state.curve.name}' ({state.failed})"
        for state in states
        if state.failed > MANY_FAILED * state.refits
    ]
    if shaky:
        notices.append(
            check(
                f"Many refits gave no curve: {first_few(shaky)}. The data barely fix the fit, and "
                "its intervals are too narrow."
            )
        )
    if any(isinstance(s.sample, Capacities) and s.sample.reached < FEW_RECORDS for s in states):
        text = f"Fewer than {FEW_RECORDS} records reach a limit, which fixes its β poorly."
        notices.append(check(text))
    return notices


def _cloud_notices(states: list[FittedState]) -> list[Notice]:
    notices = []
    if any(isinstance(state.sample, Regression) and state.sample.bends for state in states):
        notices.append(
            unsafe(
                "The cloud bends in log-log, so one line fits it poorly. Leave out the small "
                "demands with a floor (--floor)."
            )
        )
    if unreached := [f"'{state.curve.name}'" for state in states if not state.reached]:
        text = (
            f"No analysis reaches {first_few(unreached)}: with no failures, the line is extended."
        )
        notices.append(check(text))
    if any(state.is_mixture for state in states):
        notices.append(
            check(
                "A cloud with collapses gives curves that are not lognormal. The rates and exports "
                "use the lognormal with the same median and the same ratio of IM84 to IM16."
            )
        )
    return notices
