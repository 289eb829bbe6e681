"""Multilinear fits to a pushover curve. All are deterministic."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import MissingInputError
from spo2frag_app.engine.notices import Notice, Noticing, check, note
from spo2frag_app.engine.pushover.backbone import (
    BACKBONE_PARAMETERS,
    SECANT,
    TRUNCATION,
    Backbone,
    FitScheme,
    FitSettings,
)
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.fit_notices import (
    SAME_END,
    end_notices,
    secant_notices,
    shape_notices,
)
from spo2frag_app.engine.pushover.fit_search import PLATEAU_GAIN, closest_backbone
from spo2frag_app.engine.pushover.landmarks import (
    CODE_END,
    USUAL_SECANT,
    automatic_secant,
    shelf_end,
)

FAIR_MISFIT = 0.05  # a fit this close to the whole curve need not stop at a shelf


@dataclass(frozen=True)
class Fit(Noticing):
    curve: PushoverCurve  # after any truncation
    backbone: Backbone
    misfit: float  # over the part of the curve that was fitted
    collapses: bool  # the backbone's end is a failure, not just the last step analysed
    notices: tuple[Notice, ...]
    secant: float = USUAL_SECANT  # the one that was used, as a share of the peak shear


@lru_cache(maxsize=64)  # both ends of each case's curve
def fit_backbone(whole: PushoverCurve, settings: FitSettings, ends_in_failure: bool = False) -> Fit:
    """Returns the backbone that the settings ask for, with its misfit and notices."""
    notices = []
    curve, truncated = whole, False
    if settings.truncation is not None:
        curve = whole.truncated(TRUNCATION.check(settings.truncation))
        truncated = bool(settings.truncation <= whole.roof[-1])
        if not truncated:
            notices.append(
                note("The truncation lies beyond the end of the curve and has no effect.")
            )
    span, code_end = curve, curve.roof_losing(1 - CODE_END)
    if settings.scheme in ("bilinear", "elastoplastic") and code_end is not None:
        span = curve.truncated(code_end)
    given = settings.overrides.given()
    if settings.scheme == "user":
        secant, backbone = USUAL_SECANT, _user_backbone(given)
    else:
        secant = (
            automatic_secant(span) if settings.secant is None else SECANT.check(settings.secant)
        )
        if settings.scheme != "elastoplastic":
            notices += secant_notices(span, settings.secant)
        if settings.scheme == "quadrilinear" and settings.secant is None:
            span = _up_to_shelf(curve, secant)
        backbone = _overridden(_fitted(span, settings.scheme, secant), given)
    backbone = backbone.checked()

    reach = backbone.corners()["end"][0] / float(curve.roof[-1])
    if reach > 1 + SAME_END and truncated:
        backbone = replace(
            backbone,
            fracture_ductility=max(float(curve.roof[-1]) / backbone.yield_displacement, 1.0),
        )
        notices.append(note("Your backbone went on past the truncation, so it was ended there."))
    elif reach > 1 + SAME_END:
        notices.append(
            check("Your backbone goes on past the end of the pushover, where nothing supports it.")
        )
    error = misfit(span, backbone)
    collapses = (
        ends_in_failure
        or truncated
        or reach < 1 - SAME_END
        or code_end is not None
        or backbone.softens
    )
    notices += shape_notices(curve, backbone, error)
    notices += end_notices(curve, backbone, collapses, truncated)
    return Fit(curve, backbone, error, collapses, tuple(notices), secant)


def misfit(curve: PushoverCurve, backbone: Backbone) -> float:
    """Returns the area between curve and backbone, over the curve's area."""
    roof, shear = backbone.outline()
    breaks = np.append(roof, roof[-1] * (1 + 1e-9))
    grid = np.union1d(curve.roof, breaks[breaks < curve.roof[-1]])
    fitted = np.interp(grid, breaks, np.append(shear, 0.0))
    gap = np.interp(grid, curve.roof, curve.shear) - fitted
    left, right = np.abs(gap[:-1]), np.abs(gap[1:])
    # Where the gap changes sign, the strip is two triangles.
    crossing = gap[:-1] * gap[1:] < 0
    height = np.divide(left**2 + right**2, left + right, out=left + right, where=crossing)
    return float(height @ np.diff(grid) / 2 / curve.area)


def fit_bilinear(curve: PushoverCurve, secant: float) -> Backbone:
    """Returns the bilinear backbone of least misfit to the whole curve."""
    # Assumed floors follow the masses, which must not cost a new fit.
    return _fitted(replace(curve, floors=curve.floors[:, -1:]), "bilinear", secant)


def _user_backbone(given: dict[str, float]) -> Backbone:
    needed = ("yield_displacement", "yield_shear", "fracture_ductility")
    if missing := [BACKBONE_PARAMETERS[name].label.lower() for name in needed if name not in given]:
        raise MissingInputError(f"Type the backbone's {' and '.join(missing)}.", "--backbone")
    defaults = {"hardening": 0.0, "softening": 0.0, "residual": 0.0}
    return Backbone(**{**defaults, "capping_ductility": given["fracture_ductility"], **given})


def _overridden(fitted: Backbone, given: dict[str, float]) -> Backbone:
    if fitted.capping_ductility == fitted.fracture_ductility and "fracture_ductility" in given:
        # With no softening branch, the two ductilities are one.
        given = {"capping_ductility": given["fracture_ductility"], **given}
    return replace(fitted, **given)


def _up_to_shelf(curve: PushoverCurve, secant: float) -> PushoverCurve:
    """A drop, a shelf and a second fall are a branch too many: one line would bridge the drop."""
    end = shelf_end(curve)
    if end is None:
        return curve
    bridging = misfit(curve, _fitted(curve, "quadrilinear", secant))
    if bridging <= FAIR_MISFIT:
        return curve
    span = curve.truncated(end)
    stepped = _fitted(span, "quadrilinear", secant)
    if stepped.residual > 0 and misfit(span, stepped) < PLATEAU_GAIN * bridging:
        return span
    return curve


@lru_cache(maxsize=64)  # both ends of each case's curve
def _fitted(curve: PushoverCurve, scheme: FitScheme, secant: float) -> Backbone:
    if scheme != "elastoplastic":
        return closest_backbone(curve, secant, may_soften=scheme == "quadrilinear")
    peak, end = curve.peak_shear, float(curve.roof[-1])
    return Backbone.through({"yield": (curve.equal_area_yield, peak), "end": (end, peak)})
