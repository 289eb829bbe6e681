"""Limit states, and their thresholds as drifts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeAlias

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import YEARS
from spo2frag_app.engine.fragility.limit_sets import (
    LimitSet,
    limit_sets,
    roof_by_rule,
    rule_named,
    set_name,
    ultimate,
)
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.notices import Notice, check
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.units import DISPLACEMENT, PERCENT

ThresholdBasis: TypeAlias = Literal[
    "drift", "ductility", "strength_loss", "displacement", "demand", "rule"
]
MAX_LIMIT_STATES = 20
ALMOST_SPENT = 0.18  # an analysis that is stopped at a 20% loss may end a step short of it

THRESHOLDS: dict[ThresholdBasis, Parameter] = {
    "drift": Parameter(
        "Drift", "Drift that marks the state.", PERCENT, 1e-6, 0.3, option="--limit"
    ),
    "ductility": Parameter(
        "Ductility", "Roof displacement over that at yield.", low=0.001, high=1000, option="--limit"
    ),
    "strength_loss": Parameter(
        "Strength loss",
        "Share of the peak strength lost on the pushover; 0 is the peak.",
        PERCENT,
        0,
        1,
        option="--limit",
    ),
    "displacement": Parameter(
        "Roof displacement", "A point on the pushover.", DISPLACEMENT, 1e-6, 100, option="--limit"
    ),
    "demand": Parameter(
        "Demand", "As your own results write it.", low=0, above_low=True, option="--limit"
    ),
    "rule": Parameter(
        "Times the rule",
        "A factor on the roof displacement that the state's rule gives; 1 is the rule as it "
        "stands.",
        low=0.01,
        high=10,
        option="--limit",
    ),
}
STATE_YEARS = Parameter(
    "Return period",
    "The return period of the shaking at which the state is checked.",
    YEARS,
    1,
    1e5,
    option="--limit-years",
)
THRESHOLD_DISPERSION = Parameter(
    "Dispersion",
    "Log standard deviation of a random threshold, in drift; 0 for a fixed one.",
    low=0,
    high=1.5,
    option="--limit",
)


@dataclass(frozen=True)
class LimitState:
    name: str
    threshold: float
    basis: ThresholdBasis = "drift"
    dispersion: float = 0.0
    colour: int | None = None  # a place in the palette; None is its place in the list
    loss_ratio: float | None = None
    rule: str = ""  # of a published set, as in "ntc2018/SLV". It stays when it is overridden
    return_period: float | None = None  # at which it is checked; None is its rule's

    @property
    def limit_set(self) -> str:
        return self.rule.partition("/")[0]


# The loss ratios are illustrative.
DEFAULT_LIMIT_STATES = (
    LimitState("Fully operational", 0.005, colour=0, loss_ratio=0.02),
    LimitState("Immediate occupancy", 0.01, colour=1, loss_ratio=0.1),
    LimitState("Life safety", 0.02, colour=2, loss_ratio=0.5),
    LimitState("Collapse prevention", 0.04, colour=3, loss_ratio=1.0),
)


@dataclass(frozen=True)
class Threshold:
    """A limit state placed on the drift axis. Collapse is at an infinite drift.

    The drift is NaN where the user's own results do not give one.
    """

    name: str
    drift: float
    dispersion: float = 0.0
    colour: int | None = None  # None is collapse's own colour

    @property
    def is_collapse(self) -> bool:
        return self.drift == float("inf")

    @property
    def known_drift(self) -> float | None:
        return self.drift if math.isfinite(self.drift) else None


def still_default(states: tuple[LimitState, ...], field: str) -> list[str]:
    """Returns the names of the default states in which the user has not changed this field."""
    # A default state keeps its colour when it is renamed or moved.
    defaults = {(state.colour, getattr(state, field)) for state in DEFAULT_LIMIT_STATES}
    return [s.name for s in states if not s.rule and (s.colour, getattr(s, field)) in defaults]


def states_of_set(name: str) -> tuple[LimitState, ...]:
    """Returns the states of a published set, such as `ec8-3`, each following its rule."""
    name = set_name(name)
    return tuple(
        LimitState(
            rule.name,
            1.0,
            "rule",
            colour=place,
            loss_ratio=rule.loss_ratio,
            rule=f"{name}/{rule.name}",
        )
        for place, rule in enumerate(limit_sets()[name].rules)
    )


def sets_used(states: tuple[LimitState, ...]) -> list[LimitSet]:
    """Returns the published sets whose rules any of the states follow."""
    names = dict.fromkeys(state.limit_set for state in states if state.basis == "rule")
    return [limit_sets()[set_name(name)] for name in names]


def rule_notices(
    states: tuple[LimitState, ...],
    found: tuple[Threshold, ...],
    fit: Fit,
    added_from: float | None,
) -> tuple[Notice, ...]:
    """Returns what qualifies the rules on this curve, whose added end starts at `added_from`."""
    notices = []
    ruled = [(s, t) for s, t in zip(states, found, strict=False) if s.rule]
    for (mild, low), (grave, high) in pairwise(ruled):
        if high.drift < low.drift:
            notices.append(
                check(
                    f"On this curve '{grave.name}' is reached before '{mild.name}', which should "
                    "be the milder. Review both thresholds."
                )
            )
    if not any(rule_named(s.rule)[1].of_ultimate for s in states if s.basis == "rule"):
        return tuple(notices)
    if added_from and ultimate(fit) > added_from:
        notices.append(
            check("Du, which the thresholds follow, lies on the end that was added to the curve.")
        )
    elif fit.curve.loss_at(ultimate(fit)) < ALMOST_SPENT:
        notices.append(
            check(
                "The curve ends before it has lost 20% of its strength, so the thresholds take its "
                "end as Du. They are wrong unless the building fails there."
            )
        )
    return tuple(notices)


def default_notices(states: tuple[LimitState, ...]) -> tuple[Notice, ...]:
    """Returns a notice for as long as any of the default thresholds is in use."""
    names = still_default(states, "threshold")
    if not names:
        return ()
    which = "The drift thresholds"
    if len(names) < len(states):
        which += f" of {', '.join(names)}"
    return (check(f"{which} are the generic defaults. Review them for this building."),)


def thresholds(
    states: tuple[LimitState, ...], fit: Fit, profile: DriftProfile
) -> tuple[Threshold, ...]:
    """Returns the states as drifts, in the user's order, with any collapse last."""
    found = placed(states, lambda state, value: _drift(state, value, fit, profile))
    if fit.collapses:
        found += (collapse_threshold([state.name for state in states]),)
    if not found:
        raise InputError("There is no limit state, and no collapse. Add a limit state.", "--limit")
    return found


def collapse_threshold(taken: list[str]) -> Threshold:
    """Returns collapse, under a name that is not taken."""
    names = [name.strip().casefold() for name in taken]
    free = (name for name in ("Collapse", "Side-sway collapse") if name.casefold() not in names)
    return Threshold(next(free, "Collapse at the flat-lines"), float("inf"))


def placed(
    states: tuple[LimitState, ...], place: Callable[[LimitState, float], float]
) -> tuple[Threshold, ...]:
    """Returns the states once they are checked, each where `place` puts its value."""
    names = [state.name.strip().casefold() for state in states]
    if len(states) > MAX_LIMIT_STATES:
        raise InputError(f"There can be at most {MAX_LIMIT_STATES} limit states.", "--limit")
    found = []
    for index, state in enumerate(states):
        if not names[index]:
            raise InputError(f"Limit state {index + 1} has no name. Give it one.", "--limit")
        if names[index] in names[:index]:
            raise InputError(f"Two limit states are named '{state.name}'. Rename one.", "--limit")
        dispersion = THRESHOLD_DISPERSION.check(
            state.dispersion, f"The dispersion of '{state.name}'"
        )
        colour = index if state.colour is None else state.colour
        value = THRESHOLDS[state.basis].check(state.threshold, f"The threshold of '{state.name}'")
        found.append(Threshold(state.name, place(state, value), dispersion, colour))
    return tuple(found)


def _drift(state: LimitState, value: float, fit: Fit, profile: DriftProfile) -> float:
    if state.basis == "demand":
        raise InputError(f"'{state.name}' has no place on the pushover. Give a drift.", "--limit")
    if state.basis == "drift":
        return value
    roof: float | None = value
    if state.basis == "ductility":
        roof = value * fit.backbone.yield_displacement
    elif state.basis == "strength_loss":
        roof = fit.curve.roof_losing(value)
    elif state.basis == "rule":
        roof = value * roof_by_rule(state.rule, fit, profile.height)
    if roof is None:
        raise InputError(
            f"The pushover never loses {value:.0%} of its strength, so '{state.name}' has no "
            "place on it. Give a smaller loss, or a drift.",
            "--limit",
        )
    return float(profile.drift_at(roof))


def threshold_on(basis: ThresholdBasis, drift: float, fit: Fit, profile: DriftProfile) -> float:
    """Returns the same place, stated on another basis. Before the peak, no strength is lost."""
    roof = float(profile.roof_at(drift))
    lost = fit.curve.loss_at(roof)
    return {
        "drift": drift,
        "ductility": roof / fit.backbone.yield_displacement,
        "strength_loss": lost,
        "displacement": roof,
    }.get(basis, math.nan)
