"""Variability that the oscillator's IDA lacks: at yield (Eq. 7) and of the model (Eq. 12)."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Literal

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.ida.drift import (
    DriftProfile,
    effective_gamma,
    period_lengthening,
    second_mode_ratio,
)
from spo2frag_app.engine.ida.fitted_range import backbone_within_range, within_range
from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.motions.suite_spectra import firm_soil_ratio
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fits import fit_bilinear
from spo2frag_app.engine.pushover.oscillator import Oscillator, linear_limit
from spo2frag_app.engine.values import Array

YIELD_BETA = Parameter(
    "β at yield",
    "Record-to-record dispersion at yield, in place of the estimate by Eq. 7.",
    low=0,
    high=1.5,
    option="--beta-y",
)
MODEL_BETA = Parameter(
    "β model", "Dispersion due to model uncertainty.", low=0, high=1.5, option="--beta-u"
)
DRAWS = Parameter(
    "Draws", "Number of backbones drawn.", low=30, high=200_000, whole=True, option="--draws"
)
BACKBONE_DISPERSIONS = {
    name: Parameter(
        parameter.label, "Log standard deviation of this value.", low=0, high=1, option="--vary"
    )
    for name, parameter in BACKBONE_PARAMETERS.items()
}
DRAWS_AT_ONCE = 2000


@dataclass(frozen=True)
class BackboneDispersions:
    """The defaults are illustrative, not published values."""

    yield_displacement: float = 0.15
    yield_shear: float = 0.15
    hardening: float = 0.3
    capping_ductility: float = 0.3
    softening: float = 0.3
    residual: float = 0.3
    fracture_ductility: float = 0.3


@dataclass(frozen=True)
class VariabilitySettings:
    at_yield: bool = True
    yield_beta: float | None = None
    model: Literal["none", "typed", "monte_carlo"] = "none"
    model_beta: float = 0.2
    model_state: str | None = None  # where the typed value holds; None is the most severe state
    dispersions: BackboneDispersions = BackboneDispersions()
    draws: int | float = 1000
    model_everywhere: bool = False  # the typed value holds at every state


@dataclass(frozen=True)
class YieldVariability:
    curvature: float  # beta_yo
    higher_modes: float  # beta_yT2

    @property
    def total(self) -> float:
        return math.hypot(self.curvature, self.higher_modes)


@lru_cache(maxsize=4)
def yield_variability(
    curve: PushoverCurve, oscillator: Oscillator, secant: float, hysteresis: Hysteresis
) -> YieldVariability:
    """Returns the two parts of the dispersion at yield, by Eq. 7."""
    backbone = oscillator.backbone
    shear = min(backbone.yield_shear, curve.peak_shear)
    secant_period = oscillator.secant_period(curve.roof_reaching(shear), shear)
    lengthening = period_lengthening(secant_period, oscillator.properties.t1)
    higher_modes = 0.04 + 0.04 * second_mode_ratio(oscillator) * (2.6 - 1.6 * lengthening)

    early = curve.truncated(backbone.yield_displacement)
    if early.peak_shear <= 0 or linear_limit(early) >= early.roof[-1]:
        return YieldVariability(0.0, higher_modes)
    auxiliary = fit_bilinear(early, min(1.0, secant * curve.peak_shear / early.peak_shear))
    period = oscillator.secant_period(auxiliary.yield_displacement, auxiliary.yield_shear)
    curves = Spo2ida(backbone_within_range(auxiliary, period).used, hysteresis)
    low, _, high = curves.collapse_ratios()[:, 0]
    return YieldVariability(math.log(high / low) / 2, higher_modes)


def typed_model_beta(
    settings: VariabilitySettings, medians: dict[str, float]
) -> tuple[tuple[float, ...], tuple[float, ...], tuple[Notice, ...]]:
    """Returns points of median Sa (g) and beta_U. Ours: it grows with Sa up to its own state."""
    beta = MODEL_BETA.check(settings.model_beta)
    if settings.model_everywhere:
        return (0.0,), (beta,), ()
    state = settings.model_state or max(reversed(medians), key=medians.__getitem__)
    if state not in medians:
        raise InputError(
            f"The model uncertainty is given at '{state}', which is no limit state. Choose one.",
            "--beta-u-at",
        )
    mildest = min(medians, key=medians.__getitem__)
    least = beta * medians[mildest] / medians[state]
    notices = []
    if least < beta:
        notices.append(
            check(
                f"The model uncertainty of {beta:g} holds only from '{state}' on. Milder states "
                f"get less, down to {least:.2f} at '{mildest}'. It can be made to hold at every "
                "state (--beta-u-everywhere)."
            )
        )
    return (0.0, medians[state]), (0.0, beta), tuple(notices)


@dataclass(frozen=True)
class MonteCarlo(Noticing):
    betas: tuple[float, ...]  # one for each threshold
    draws: int
    outside: int

    @property
    def notices(self) -> tuple[Notice, ...]:
        if not self.outside:
            return ()
        return (
            note(
                f"{self.outside} of {self.draws} drawn backbones fell outside SPO2IDA's range. "
                "They were moved to its edge and kept, which narrows the model uncertainty "
                "somewhat."
            ),
        )


@long_stage
def monte_carlo(
    progress: Progress,
    oscillator: Oscillator,
    profile: DriftProfile,
    thresholds: tuple[Threshold, ...],
    dispersions: BackboneDispersions,
    draws: int,
    hysteresis: Hysteresis,
    higher_modes: bool,
    seed: int,
) -> MonteCarlo:
    """Returns beta_U at each threshold, by Eq. 12: the scatter of ln median Sa over backbones."""
    names = [field.name for field in fields(dispersions)]
    betas = [
        BACKBONE_DISPERSIONS[name].check(
            getattr(dispersions, name), f"The dispersion of the {name.replace('_', ' ')}"
        )
        for name in names
    ]
    factors = np.exp(np.random.default_rng(seed).standard_normal((draws, len(names))) * betas)
    roofs = profile.roof_at([threshold.drift for threshold in thresholds])
    medians, outside = [], 0
    for start in range(0, draws, DRAWS_AT_ONCE):
        progress(start / draws)
        drawn = dict(zip(names, factors[start : start + DRAWS_AT_ONCE].T, strict=True))
        sa, count = _drawn_medians(oscillator, drawn, roofs, hysteresis, higher_modes)
        medians.append(sa)
        outside += count
    return MonteCarlo(
        tuple(np.log(np.vstack(medians)).std(axis=0, ddof=1).tolist()), draws, outside
    )


def _drawn_medians(
    oscillator: Oscillator,
    factor: dict[str, Array],
    roofs: Array,
    hysteresis: Hysteresis,
    higher_modes: bool,
) -> tuple[Array, int]:
    """Median Sa at the nominal T*, as (draws, roofs), and how many draws were out of range."""
    backbone = oscillator.backbone
    period = oscillator.period * np.sqrt(factor["yield_displacement"] / factor["yield_shear"])
    fracture = np.maximum(backbone.fracture_ductility * factor["fracture_ductility"], 1.0)
    plain = backbone.capping_ductility >= backbone.fracture_ductility
    ranged = within_range(
        period,
        backbone.hardening * factor["hardening"],
        fracture if plain else backbone.capping_ductility * factor["capping_ductility"],
        backbone.softening * factor["softening"],
        backbone.residual * factor["residual"],
        fracture,
    )
    curves = Spo2ida(ranged.used, hysteresis)
    collapse = curves.collapse_ratios()[1][:, None]
    reach = roofs / (oscillator.yield_displacement * factor["yield_displacement"][:, None])
    ratio = curves.strength_ratios(reach / oscillator.properties.gamma)[1]
    # Gamma_eff depends weakly on R, so a few substitutions settle the ductility.
    for _ in range(3 if higher_modes and oscillator.properties.t2 else 0):
        ratio = curves.strength_ratios(reach / effective_gamma(oscillator, ratio, collapse, True))[
            1
        ]
    to_nominal = factor["yield_shear"] * firm_soil_ratio(oscillator.period, period)
    return ratio * oscillator.yield_sa * to_nominal[:, None], ranged.count_outside
