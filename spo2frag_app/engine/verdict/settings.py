"""What the user decides about the verdict."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from spo2frag_app.engine.fragility.hazard import YEARS
from spo2frag_app.engine.fragility.limit_sets import NTC, rule_named
from spo2frag_app.engine.fragility.limit_states import STATE_YEARS, LimitState
from spo2frag_app.engine.motions.code_spectra import SpectrumCode, SpectrumSettings
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.performance.asce41 import SiteClass

Procedure: TypeAlias = Literal["n2", "ntc", "asce41", "atc40"]
UseClass: TypeAlias = Literal["I", "II", "III", "IV"]

# Each procedure's title, and how far it was checked.
PROCEDURES: dict[Procedure, tuple[str, str]] = {
    "n2": (
        "N2",
        "The N2 method of EN 1998-1, on an elastic-plastic curve that is fitted up to the target. "
        "Ours: past the peak, the fit stays that at the peak.",
    ),
    "ntc": (
        "N2, on NTC 2018's bilinear curve",
        "Recalled: the bilinear curve is elastic through 0.6 of the peak, with an equal area up to "
        "a 15% loss. The further rules for masonry are not applied.",
    ),
    "asce41": (
        "ASCE 41",
        "From two transcriptions, with C0 = Γ: we saw neither the standard nor a worked example. "
        "The idealised curve and the limit μmax are partly recalled.",
    ),
    "atc40": (
        "ATC-40",
        "ATC-40's capacity spectrum method, with the damping of the pushover's own loop.",
    ),
}
USUAL_PROCEDURES: dict[SpectrumCode, Procedure] = {"asce7": "asce41", "atc40": "atc40"}
# HAZUS's spectrum is that of one earthquake, with no return period and no ground acceleration.
CODES: tuple[SpectrumCode, ...] = ("ec8", "ntc2018", "asce7", "atc40", "rpa99", "file")
USE_FACTORS: dict[UseClass, float] = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}
SHORTEST_REFERENCE = 35  # years

SPECTRUM_YEARS = Parameter(
    "Its return period",
    "The return period that the spectrum is given for.",
    YEARS,
    1,
    1e5,
    option="--spectrum-years",
)
HAZARD_SLOPE = Parameter(
    "Hazard slope k",
    "Other return periods take a spectrum in proportion to the return period to the power 1/k.",
    low=1,
    high=10,
    option="--hazard-slope",
)
NOMINAL_LIFE = Parameter(
    "Nominal life", "NTC 2018's nominal life VN.", YEARS, 1, 500, option="--nominal-life"
)


@dataclass(frozen=True)
class NtcAction:
    """The site's values at one return period, from NTC 2018's national grid."""

    return_period: float | None = None
    ag: float | None = None
    f0: float | None = None
    tc_star: float | None = None


@dataclass(frozen=True)
class VerdictSettings:
    shaking: Literal["none", "code", "site"] = "none"
    procedure: Procedure | None = None  # None is the one that goes with the code
    spectrum: SpectrumSettings = SpectrumSettings(code="ec8")
    spectrum_years: float | None = None  # None is 475 years, or SLV's for NTC 2018
    hazard_slope: float | None = None  # None is 3, or 1/0.41 for NTC 2018
    ntc_site: tuple[NtcAction, ...] = ()  # in place of the one spectrum
    nominal_life: float = 50.0
    use_class: UseClass = "II"
    behaviour: Literal["A", "B", "C"] = "B"
    site_class: SiteClass = "D"

    @property
    def ntc_spectrum(self) -> bool:
        return self.shaking == "code" and self.spectrum.code == NTC

    def ntc_years(self, probability: float) -> float:
        """Returns -VR/ln(1 - P) in years, where VR = VN CU is at least 35 years."""
        reference = NOMINAL_LIFE.check(self.nominal_life) * USE_FACTORS[self.use_class]
        return -max(reference, SHORTEST_REFERENCE) / math.log(1 - probability)


def follows_ntc(settings: VerdictSettings, states: tuple[LimitState, ...]) -> bool:
    """Returns whether the spectrum or any of the states is that of NTC 2018."""
    return settings.ntc_spectrum or any(state.limit_set == NTC for state in states)


def procedure_of(settings: VerdictSettings, states: tuple[LimitState, ...]) -> Procedure:
    """Returns the user's procedure, or else the one that goes with the code."""
    if settings.procedure:
        return settings.procedure
    if follows_ntc(settings, states):
        return "ntc"
    if settings.shaking == "code":
        return USUAL_PROCEDURES.get(settings.spectrum.code, "n2")
    return "n2"


def years_of(state: LimitState, settings: VerdictSettings) -> float | None:
    """Returns the return period at which the state is checked: the user's, or else its rule's."""
    if state.return_period is not None:
        return STATE_YEARS.check(state.return_period, f"The return period of '{state.name}'")
    if not state.rule:
        return None
    rule = rule_named(state.rule)[1]
    return settings.ntc_years(rule.probability) if rule.probability else rule.return_period
