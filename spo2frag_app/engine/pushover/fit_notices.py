"""What the user should know about a fitted backbone."""

import numpy as np

from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.landmarks import (
    CODE_END,
    USUAL_SECANT,
    automatic_secant,
    flexibility,
    two_humps,
)

POOR_MISFIT = 0.1
ALL_BUT_ELASTIC = 1.05  # fracture ductility
NOISY_STEPS = 0.05  # the share of early steps that lose strength
SAME_STIFFNESS = 1.01  # both secants lie on one straight branch
OTHER_STIFFNESS = 1.2  # two secants this far apart differ by a tenth in T*
SAME_END = 0.01  # a backbone ends with its curve, to within this share
MUCH_LEFT, SOME_LEFT = 0.5, 0.2  # of the peak strength, where collapse is taken


def secant_notices(curve: PushoverCurve, typed: float | None) -> list[Notice]:
    """Returns a notice where the secant was raised, or where a typed one misses the knee."""
    automatic = automatic_secant(curve)
    lower = USUAL_SECANT if typed is None else typed
    if automatic <= lower:
        return []
    stiffer = flexibility(curve, automatic) / flexibility(curve, lower)
    if typed is None and stiffer > SAME_STIFFNESS:
        return [
            note(
                "The curve cracks well before it yields, so the elastic secant was raised from "
                f"{lower:.0%} to {automatic:.0%} of the peak shear. That makes T* "
                f"{stiffer**0.5:.2f} times as long. Type a secant to choose another."
            )
        ]
    if stiffer > OTHER_STIFFNESS:
        return [
            check(
                f"The elastic secant at {typed:.0%} of the peak shear misses the knee: the curve "
                "cracks well before it yields, so ductilities and β come out too high. Clear the "
                f"secant, and {automatic:.0%} is used."
            )
        ]
    return []


def shape_notices(curve: PushoverCurve, backbone: Backbone, misfit: float) -> list[Notice]:
    """Returns notices of a curve that a backbone describes badly."""
    notices = []
    if misfit > POOR_MISFIT:
        notices.append(
            check(
                f"The backbone misses the curve by {misfit:.0%} of its area. Look at the plot, and "
                "try another fit or elastic secant, or drag the corners."
            )
        )
    if backbone.fracture_ductility < ALL_BUT_ELASTIC:
        notices.append(
            check("The curve ends before it yields, so the backbone is all but elastic.")
        )
    early = curve.shear[curve.roof <= curve.roof_reaching(0.5 * curve.peak_shear)]
    if (np.diff(early) < 0).sum() > max(1, NOISY_STEPS * len(early)):
        notices.append(
            check(
                "The start of the curve is noisy, and so are the elastic slope and T*. Raise the "
                "elastic secant."
            )
        )
    if humps := two_humps(curve):
        level = check if humps.second >= CODE_END else note  # a low one changes no threshold
        notices.append(
            level(
                f"The curve has two humps: it falls from {humps.first:.0%} of its peak strength "
                f"to {humps.valley:.0%}, then regains {humps.second:.0%}. A loss of strength "
                "counts where it first occurs. No backbone can follow both humps: look at the "
                "plot, and truncate the curve if the first drop is a failure."
            )
        )
    return notices


def end_notices(
    curve: PushoverCurve, backbone: Backbone, collapses: bool, truncated: bool
) -> list[Notice]:
    """Returns a notice where there is no collapse, or where it is taken with strength left."""
    if not collapses:
        return [
            check(
                "The backbone never softens, so there is no collapse state. Push further, "
                "truncate the curve where the building would fail, or say that it ends in failure."
            )
        ]
    roof, shear = backbone.corners()["end"]
    reach = roof / curve.roof[-1]
    left = curve.shear_at(roof) / curve.peak_shear
    level = check if left >= MUCH_LEFT else note
    if left < SOME_LEFT or reach > 1 + SAME_END:
        if shear < SOME_LEFT * curve.peak_shear:
            return []
        return [
            note(
                "Collapse is taken at the end of the backbone, which still has "
                f"{shear / curve.peak_shear:.0%} of the peak strength."
            )
        ]
    if reach < 1 - SAME_END:
        return [
            level(
                f"The backbone ends where the pushover still has {left:.0%} of its peak strength. "
                "SPO2IDA takes collapse there, and leaves the rest of the curve unused."
            )
        ]
    if truncated:
        return [note(f"Collapse is taken at the truncation, with {left:.0%} of the strength left.")]
    return []  # the completion speaks of the curve's own end
