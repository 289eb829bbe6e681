"""Annual rates of reaching each limit state (Eq. 1), and expected loss."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.fragility.bootstrap import TAILS, resampled
from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.fragility.hazard import YEARS, HazardCurve, HazardPoint, HazardTable
from spo2frag_app.engine.fragility.limit_states import LimitState, still_default
from spo2frag_app.engine.notices import Notice, Noticing, check, note, unsafe
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import PERCENT
from spo2frag_app.engine.values import Array

LIFE = Parameter(
    "Service life", "Time over which probabilities are given.", YEARS, 0.01, 1e4, option="--life"
)
LOSS_RATIO = Parameter(
    "Loss ratio",
    "Repair cost in this state, over the replacement cost.",
    PERCENT,
    0,
    2,
    option="--loss-ratios",
)
MATERIAL_SHARE = 0.05
RESAMPLED_NODES = 29  # enough for a fractile, and quick for thousands of curves
WIDEST_BIN = 0.42  # in ln Sa


@dataclass(frozen=True)
class RiskSettings:
    hazard: HazardTable | None = None
    points: tuple[HazardPoint, ...] = ()  # used where there is no file
    life: float = 50.0
    collapse_loss_ratio: float | None = 1.0
    method_error: bool = False  # the rates and their intervals hold the method's error too
    more_hazards: tuple[HazardTable, ...] = ()  # the same site in other intensity measures

    @property
    def tables(self) -> tuple[HazardTable, ...]:
        return (self.hazard, *self.more_hazards) if self.hazard else ()


@dataclass(frozen=True)
class StateRisk:
    curve: FragilityCurve
    annual_rate: float
    interval: tuple[float, float]
    life_probability: float

    @property
    def return_period(self) -> float | None:
        """Returns 1/rate in years, or None where the rate is nil."""
        return return_period(self.annual_rate)


@dataclass(frozen=True, eq=False)
class Risk(Noticing):
    hazard: HazardCurve
    states: tuple[StateRisk, ...]
    sa: Array
    bin_sa: Array
    contributions: Array  # (states, bins): the share of each rate per unit of ln Sa
    vulnerability: Array | None  # the mean loss ratio at each Sa
    annual_loss: float | None
    notices: tuple[Notice, ...]


def annual_rate(
    hazard: HazardCurve,
    median: ArrayLike,
    beta: ArrayLike,
    nodes: int = 1601,
    from_sa: float = 1e-300,
) -> Array:
    """Returns the rate per year by Eq. 1, as the mean hazard at the capacity: exact for a step too.

    With `from_sa`, only the part that stronger shaking causes.
    """
    scores = np.linspace(-8, 6, nodes)
    weights = np.exp(-(scores**2) / 2)
    capacities = np.log(median)[..., None] + np.multiply.outer(beta, scores)
    return hazard.rate_at(np.maximum(capacities, math.log(from_sa))) @ weights / weights.sum()


def return_period(rate: float) -> float | None:
    """Returns 1/rate in years, or None where the rate is nil."""
    return 1 / rate if rate > 1e-30 else None


def probability_in(years: float, rate: float) -> float:
    """Returns the probability of at least one event of a Poisson process."""
    return -math.expm1(-rate * years)


def assess_risk(
    fragility: Fragility,
    hazard: HazardCurve,
    states: tuple[LimitState, ...],
    settings: RiskSettings,
    seed: int,
) -> Risk:
    """Returns each state's annual rate (Eq. 1) with its 90% interval, and the annual loss ratio."""
    life = LIFE.check(settings.life)
    intervals = [
        _interval(hazard, curve, fragility.sample_size, seed, settings.method_error)
        for curve in fragility.curves
    ]
    if settings.method_error:
        # The mean curve over an uncertain lognormal median is lognormal, with the wider beta.
        widened = (replace(c, beta=math.hypot(c.beta, c.method_error)) for c in fragility.curves)
        fragility = replace(fragility, curves=tuple(widened))
    risks = []
    for curve, interval in zip(fragility.curves, intervals, strict=True):
        rate = float(annual_rate(hazard, curve.median, curve.beta))
        risks.append(StateRisk(curve, rate, interval, probability_in(life, rate)))

    top = max(hazard.sa[-1], *(c.median * math.exp(3 * c.beta) for c in fragility.curves))
    edges = np.linspace(math.log(hazard.sa[0]), math.log(1.01 * top), 801)
    sa, rates = np.exp((edges[:-1] + edges[1:]) / 2), hazard.rate_at(edges)
    occurring = -np.diff(rates)
    shares = np.array(
        [risk.curve.probability(sa) * occurring / max(risk.annual_rate, 1e-300) for risk in risks]
    )
    ratios, notices = _loss_ratios(fragility, states, settings)
    vulnerability = None if ratios is None else fragility.state_probabilities(sa) @ ratios
    loss = (
        None
        if vulnerability is None
        else float(vulnerability @ occurring + vulnerability[-1] * rates[-1])
    )
    notices = hazard.notices + _cut_off_notices(hazard, risks) + notices
    return Risk(
        hazard, tuple(risks), sa, *_binned(hazard, edges, shares), vulnerability, loss, notices
    )


def _interval(
    hazard: HazardCurve, curve: FragilityCurve, size: int, seed: int, method_error: bool
) -> tuple[float, float]:
    medians, betas = resampled(curve, size, seed)
    if method_error:
        scores = np.random.default_rng([seed, 1]).standard_normal(len(medians))
        medians = medians * np.exp(curve.method_error * scores)
    low, high = np.quantile(annual_rate(hazard, medians, betas, RESAMPLED_NODES), TAILS)
    return float(low), float(high)


def _binned(hazard: HazardCurve, edges: Array, shares: Array) -> tuple[Array, Array]:
    """Over the hazard's own intervals, since its slope jumps at each of its points."""
    levels = np.log([*hazard.sa, hazard.zero_at * 1.01] if hazard.zero_at else hazard.sa)
    levels = np.append(levels[levels < edges[-1]], edges[-1])
    parts = [
        np.linspace(a, b, math.ceil((b - a) / WIDEST_BIN), endpoint=False)
        for a, b in pairwise(levels)
    ]
    bins = np.concatenate([*parts, edges[-1:]])
    totals = [np.interp(bins, edges, np.append(0.0, np.cumsum(row))) for row in shares]
    return np.exp((bins[:-1] + bins[1:]) / 2), np.diff(totals) / np.diff(bins)


def _loss_ratios(
    fragility: Fragility, states: tuple[LimitState, ...], settings: RiskSettings
) -> tuple[Array | None, tuple[Notice, ...]]:
    if not fragility.one_building:
        return None, ()
    states = tuple(s for s in states if any(s.name == curve.name for curve in fragility.curves))
    given = {state.name: state.loss_ratio for state in states}
    ratios = [0.0]
    for curve in fragility.by_severity:
        if curve.name not in given and not curve.threshold.is_collapse:
            text = (
                f"There is no loss, since no limit state with a loss ratio is named '{curve.name}'."
            )
            return None, (note(text),)
        ratio = given.get(curve.name, settings.collapse_loss_ratio)
        if ratio is None:
            return None, ()
        ratios.append(LOSS_RATIO.check(ratio, f"The loss ratio of '{curve.name}'"))
    notices = []
    # A total loss at the gravest state is anyone's choice, and no sign of a default.
    if any(given[name] != 1 for name in still_default(states, "loss_ratio")):
        notices.append(
            check(
                "Loss ratios are still at their illustrative defaults. Replace them before you "
                "quote a loss."
            )
        )
    if (np.diff(ratios) < 0).any():
        notices.append(
            check("A graver limit state has a lower loss ratio than a milder one. Check them.")
        )
    return np.array(ratios), tuple(notices)


def _cut_off_notices(hazard: HazardCurve, risks: list[StateRisk]) -> tuple[Notice, ...]:
    weak, strong = [], []
    for risk in risks:
        curve, material = risk.curve, MATERIAL_SHARE * risk.annual_rate
        if curve.probability(hazard.sa[0]) * hazard.rate[0] > material:
            weak.append(f"'{curve.name}'")
        if annual_rate(hazard, curve.median, curve.beta, from_sa=hazard.sa[-1]) >= material:
            strong.append(f"'{curve.name}'")
    notices = []
    if weak:
        notices.append(
            unsafe(
                f"The hazard curve starts at {hazard.sa[0]:.3g} g, too high for {', '.join(weak)}: "
                "weaker shaking is not counted, so the rate is understated. Add lower levels."
            )
        )
    if strong:
        notices.append(
            check(
                f"The hazard curve ends at {hazard.sa[-1]:.3g} g, too low for {', '.join(strong)}: "
                f"over {MATERIAL_SHARE:.0%} of the rate rests on continuing its last slope. Add "
                "higher levels."
            )
        )
    return tuple(notices)
