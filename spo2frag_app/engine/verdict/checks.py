"""Each limit state's demand against its capacity. The check is global: no member is checked."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import MissingInputError
from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.fragility.limit_sets import NTC, end_of, ultimate
from spo2frag_app.engine.fragility.limit_states import LimitState
from spo2frag_app.engine.fragility.site import PGA_PERIOD, WIDE_GAP
from spo2frag_app.engine.ida.drift import DriftProfile
from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.pushover.fits import Fit
from spo2frag_app.engine.verdict.demand import Demand, Pushed, demand_at, years_reaching
from spo2frag_app.engine.verdict.settings import VerdictSettings, years_of
from spo2frag_app.engine.verdict.shaking import Shaking
from spo2frag_app.engine.verdict.sismabonus import Sismabonus, mean_annual_loss

SAME_ROOF = 1 + 1e-6
MORE_LIKELY_THAN_NOT = 0.5


@dataclass(frozen=True)
class StateCheck:
    state: LimitState
    curve: FragilityCurve  # in Sa(T*)
    return_period: float
    demand: Demand
    capacity: float  # a roof displacement, in m
    capped: bool  # the threshold lies past the end of the curve, which is taken in its place
    pga: float | None  # of the demand, with the site's amplification; None where not known
    shaking_ratio: float  # ζE: the shaking that just reaches the state, over that of the demand
    reaching_years: float  # the return period of that shaking
    sa: float | None  # the demand's Sa(T*)

    @property
    def met(self) -> bool:
        return self.demand.roof is not None and self.demand.roof <= self.capacity

    @property
    def ratio(self) -> float | None:
        """Returns demand over capacity."""
        return self.demand.roof and self.demand.roof / self.capacity

    @property
    def reaching_pga(self) -> float | None:
        """Returns the ground acceleration, in g, that just reaches the state."""
        return self.pga and self.pga * self.shaking_ratio

    @property
    def probability(self) -> float | None:
        """Returns the probability of exceeding the state at the demand's Sa(T*)."""
        return self.sa and float(self.curve.probability(self.sa))


@dataclass(frozen=True, eq=False)
class Verdict(Noticing):
    building: Pushed
    shaking: Shaking
    checks: tuple[StateCheck, ...]
    withheld: tuple[str, ...]  # the states that have a return period, but no spectrum there
    sismabonus: Sismabonus | None
    notices: tuple[Notice, ...]

    @property
    def met(self) -> bool | None:
        """Returns whether every state is met, or None where that is not known."""
        if not all(each.met for each in self.checks):
            return False
        return None if self.withheld else True

    @property
    def governing(self) -> StateCheck | None:
        """Returns the state that the smallest share of its shaking reaches."""
        return min(self.checks, key=lambda each: each.shaking_ratio, default=None)


def give_verdict(
    building: Pushed,
    shaking: Shaking,
    settings: VerdictSettings,
    states: tuple[LimitState, ...],
    fit: Fit,
    profile: DriftProfile,
    fragility: Fragility,
) -> Verdict:
    """Returns the check of every state that has a return period. The fragility is in Sa(T*)."""
    checks, withheld, by_years = [], {}, []
    for state, curve in zip(states, fragility.curves, strict=False):
        if (years := years_of(state, settings)) is None:
            continue
        demand = demand_at(building, shaking, years)
        period = demand.period or fragility.measure.period
        if reason := _out_of_reach(shaking, settings, years, period):
            withheld[state.name] = unsafe(f"'{state.name}' is not checked: {reason}.")
            continue
        threshold = float(profile.roof_at(curve.threshold.drift))
        capacity = min(threshold, end_of(fit))
        reaching = years_reaching(building, shaking, capacity, years)
        read_at = 0.0 if shaking.covers(0) else period
        ratio = float(shaking.at(reaching).sa(read_at) / shaking.at(years).sa(read_at))
        if (ratio - 1) * (reaching - years) < 0:
            ratio = (reaching / years) ** (1 / shaking.slope)
            by_years.append(f"'{state.name}'")
        checks.append(
            StateCheck(
                state,
                curve,
                years,
                demand,
                capacity,
                capped=threshold > SAME_ROOF * capacity,
                pga=_sa(shaking, years, 0.0),
                shaking_ratio=ratio,
                reaching_years=reaching,
                sa=_sa(shaking, years, fragility.measure.period),
            )
        )
    if not (checks or withheld):
        raise MissingInputError(
            "No limit state has a return period. Give one to each state that is to be checked, or "
            "choose the set of EN 1998-3 or NTC 2018.",
            "--limit-years, or --limit-set",
        )
    rating = _sismabonus(checks)
    notices = [
        *withheld.values(),
        *shaking.notices,
        *_shaking_notices(shaking, settings, checks),
        *_capacity_notices(checks, fit),
    ]
    if by_years:
        notices.append(
            check(
                "On this soil the ground acceleration falls as the return period rises. So ζE of "
                f"{', '.join(by_years)} is the ratio of return periods to the power "
                f"{1 / shaking.slope:.3g}, and not of accelerations."
            )
        )
    if rating and not settings.ntc_spectrum:
        notices.append(
            check("A Sismabonus class is defined for NTC 2018's spectrum, not this one.")
        )
    return Verdict(building, shaking, tuple(checks), tuple(withheld), rating, tuple(notices))


def _sa(shaking: Shaking, years: float, period: float) -> float | None:
    return float(shaking.at(years).sa(period)) if shaking.covers(period) else None


def _out_of_reach(shaking: Shaking, settings: VerdictSettings, years: float, period: float) -> str:
    if settings.shaking == "site" and not shaking.is_given_at(years):
        return (
            f"its return period is {years:.0f} years, and the hazard covers "
            f"{shaking.years[0]:.0f} to {shaking.years[1]:.0f}"
        )
    if not shaking.covers(period):
        return (
            f"the spectrum is needed at {period:.3g} s, and covers {shaking.periods[0]:g} to "
            f"{shaking.periods[-1]:g} s. It is not extrapolated"
        )
    return ""


def _sismabonus(checks: list[StateCheck]) -> Sismabonus | None:
    coded = {c.state.rule.partition("/")[2]: c for c in checks if c.state.limit_set == NTC}
    if not {"SLD", "SLV"} <= coded.keys():
        return None
    years = {name: each.reaching_years for name, each in coded.items()}
    return Sismabonus(mean_annual_loss(years), coded["SLV"].shaking_ratio)


def _names(checks: list[StateCheck]) -> str:
    return ", ".join(f"'{each.state.name}'" for each in checks)


def _shaking_notices(
    shaking: Shaking, settings: VerdictSettings, checks: list[StateCheck]
) -> list[Notice]:
    notices = []
    if scaled := [each for each in checks if not shaking.is_given_at(each.return_period)]:
        better = "the site's table" if settings.ntc_spectrum else "the site's hazard"
        notices.append(
            check(
                f"For {_names(scaled)}, the spectrum was scaled by the return period to the power "
                f"{1 / shaking.slope:.3g}. That is a rule of thumb: give {better} if you have it."
            )
        )
    read = [each.demand.period for each in checks if each.demand.period]
    if settings.shaking == "site" and read:
        periods, above = shaking.periods, max(int(np.searchsorted(shaking.periods, max(read))), 1)
        if periods[above] > WIDE_GAP * max(periods[above - 1], PGA_PERIOD):
            notices.append(
                check(
                    f"The spectrum is a straight line, in log-log, from {periods[above - 1]:g} to "
                    f"{periods[above]:g} s. The real one may bend between them."
                )
            )
    return notices


def _capacity_notices(checks: list[StateCheck], fit: Fit) -> list[Notice]:
    notices = []
    if capped := [each for each in checks if each.capped]:
        notices.append(
            note(
                f"The threshold of {_names(capped)} is past the curve's end, so that is its "
                "capacity."
            )
        )
    weakened = [c for c in checks if c.met and (c.demand.roof or 0) > SAME_ROOF * ultimate(fit)]
    if weakened:
        notices.append(
            check(
                f"At {_names(weakened)} the demand is within the threshold, but past a 20% loss of "
                "strength, where a static procedure may understate it."
            )
        )
    if likely := [c for c in checks if c.met and (c.probability or 0) > MORE_LIKELY_THAN_NOT]:
        notices.append(
            check(
                f"The static procedure meets {_names(likely)}, but by the fragility the same "
                "shaking is more likely than not to exceed it."
            )
        )
    if dynamic := [each for each in checks if each.demand.needs_dynamic]:
        notices.append(
            unsafe(
                f"At {_names(dynamic)} the strength ratio is past μmax, where ASCE 41, as we "
                "recall it, asks for dynamic analysis. The whole falling slope was counted as "
                "P-Delta."
            )
        )
    return notices
