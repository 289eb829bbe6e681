"""The range that SPO2IDA was fitted on, and what is done with a backbone outside it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.ida.spo2ida import Backbones, Spo2ida
from spo2frag_app.engine.notices import Notice, check, note, unsafe
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.values import Array

SAFE, UNSAFE = "tends to understate the capacity", "tends to overstate the capacity (unsafe)"
MATERIAL_GAIN = 1.3  # of collapse capacity, from a plateau
FAR_OUTSIDE = 1.5  # a factor on an input, beyond which even a safe change needs a look


@dataclass(frozen=True)
class _Range:
    name: str
    low: float
    high: float
    effect_below: str
    effect_above: str
    remark: str = ""


FITTED_RANGE = {
    "period": _Range("period (s)", 0.1, 4.0, UNSAFE, SAFE),
    "hardening": _Range("hardening slope", 0.0, 0.9, UNSAFE, SAFE),
    "capping_ductility": _Range(
        "capping ductility", 1.0, 9.0, UNSAFE, SAFE, ", with a milder softening"
    ),
    "softening": _Range("softening slope", 0.02, 4.0, SAFE, UNSAFE),
    "residual": _Range("residual strength", 0.0, 0.95, UNSAFE, SAFE),
}


@dataclass(frozen=True, eq=False)
class RangedBackbones:
    given: dict[str, Array]
    used: Backbones

    def outside(self, name: str) -> np.ndarray:
        """Returns, for each backbone, whether this input was moved."""
        used = getattr(self.used, name)
        return np.abs(self.given[name] - used) > 1e-8 + 1e-6 * np.abs(used)

    @property
    def count_outside(self) -> int:
        return int(np.any([self.outside(name) for name in FITTED_RANGE], axis=0).sum())

    def notices(self) -> tuple[Notice, ...]:
        """Returns a notice for each input of the first backbone that was moved."""
        notices = []
        for name, limits in FITTED_RANGE.items():
            if not self.outside(name)[0]:
                continue
            given, used = self.given[name][0], getattr(self.used, name)[0]
            effect = limits.effect_below if given < used else limits.effect_above
            text = (
                f"The {limits.name} is {given:.4g}, outside SPO2IDA's range ({limits.low:g} to "
                f"{limits.high:g}), so {used:g} was used instead{limits.remark}. That {effect}. "
                "The dynamic method has no such range."
            )
            # A fall at the range's steepest is already all but sheer.
            sheer = name == "softening" and given > used
            harmless = sheer or (effect == SAFE and given < FAR_OUTSIDE * used)
            notices.append(note(text) if harmless else check(text))
        return tuple(notices)


def within_range(
    period: ArrayLike,
    hardening: ArrayLike,
    capping_ductility: ArrayLike,
    softening: ArrayLike,
    residual: ArrayLike,
    fracture_ductility: ArrayLike,
) -> RangedBackbones:
    """Returns the inputs, each moved to the nearest edge of the range. A softening of 0 is none."""
    inputs = (period, hardening, capping_ductility, softening, residual, fracture_ductility)
    t, ah, mu_c, ac, rp, mu_f = np.broadcast_arrays(
        *(np.atleast_1d(np.asarray(v, float)) for v in inputs)
    )
    # Branches past the fracture do not count. The mildest softening stands in for them, and
    # is met only where a capping ductility above the range has been cut back.
    softens = mu_c < mu_f
    reaches_plateau = softens & (ac * (mu_f - mu_c) > 1 + ah * (mu_c - 1) - rp)
    # Where the capping ductility is cut back, strength falls more slowly, to end where it did.
    cut = np.maximum(mu_c - FITTED_RANGE["capping_ductility"].high, 0)
    fall = np.maximum(1 + ah * (mu_c - 1) - rp, 1e-9)
    eased = np.maximum((fall - ah * cut) * ac / (fall + cut * ac), FITTED_RANGE["softening"].low)
    ac = np.where(cut > 0, np.minimum(ac, eased), ac)
    given = {
        "period": t,
        "hardening": ah,
        "capping_ductility": np.minimum(mu_c, mu_f),
        "softening": np.where(softens, ac, FITTED_RANGE["softening"].low),
        "residual": np.where(reaches_plateau, rp, np.minimum(rp, FITTED_RANGE["residual"].high)),
    }
    used = {name: np.clip(given[name], edge.low, edge.high) for name, edge in FITTED_RANGE.items()}
    return RangedBackbones(given, Backbones(**used, fracture_ductility=mu_f))


def backbone_within_range(backbone: Backbone, period: float) -> RangedBackbones:
    """Returns one backbone at this period (s), within the range."""
    return within_range(
        period,
        backbone.hardening,
        backbone.capping_ductility,
        backbone.softening,
        backbone.residual,
        backbone.fracture_ductility,
    )


def plateau_notices(backbones: Backbones, hysteresis: Hysteresis) -> tuple[Notice, ...]:
    """Returns a notice where the first backbone's collapse capacity rests on its plateau."""
    bare = replace(backbones, residual=0 * backbones.residual)
    with_plateau, without = (
        Spo2ida(b, hysteresis).collapse_ratios()[1, 0] for b in (backbones, bare)
    )
    if with_plateau <= MATERIAL_GAIN * without:
        return ()
    return (
        unsafe(
            f"A residual plateau of {backbones.residual[0]:.0%} of the yield strength raises "
            f"SPO2IDA's collapse capacity {with_plateau / without:.1f} times, which may be "
            "unsafe: its regression knows no P-Delta. Check with the dynamic method, or set the "
            "residual to 0."
        ),
    )


def overshoot_notices(ductility: Array, median: Array) -> tuple[Notice, ...]:
    """Returns a notice where R runs far above equal displacement, as it does near 4 s."""
    if not ((ductility > 2) & (median > 1.5 * ductility)).any():
        return ()
    return (
        unsafe(
            "SPO2IDA's median strength ratio exceeds 1.5 times the ductility, an artefact of the "
            "regression that overstates the capacity. Check with the dynamic method."
        ),
    )
