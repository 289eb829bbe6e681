"""How much of a residual plateau SPO2IDA may count. The rule is ours, and not the paper's."""

import math
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.ida.fitted_range import backbone_within_range
from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.ida.spo2ida import Spo2ida
from spo2frag_app.engine.notices import Notice, note
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.pushover.shear_building import geometric_stiffness

PlateauRule: TypeAlias = Literal["equal_energy", "paper"]


def counted_backbone(
    oscillator: Oscillator, rule: PlateauRule, hysteresis: Hysteresis
) -> tuple[Backbone, tuple[Notice, ...]]:
    """Returns the backbone that SPO2IDA is given, and what was done to it.

    The regression lets capacity grow with a plateau's length, almost whatever its height. So the
    plateau keeps the length that would absorb its energy at the mean strength of the falling
    branch, or at its own before P-Delta if that is more: r/max((peak + r)/2, r + theta mu_f) of it.
    """
    backbone = oscillator.backbone
    corners = backbone.corners()
    if rule == "paper" or "residual" not in corners:
        return backbone, ()
    start, end = corners["residual"][0] / backbone.yield_displacement, backbone.fracture_ductility
    residual = backbone.residual
    falling = (backbone.peak_ratio + residual) / 2
    share = residual / max(falling, residual + _stability(oscillator) * end)
    counted = replace(backbone, fracture_ductility=start + share * (end - start))

    whole, shortened = (
        Spo2ida(backbone_within_range(b, oscillator.period).used, hysteresis).collapse_ratios()[
            1, 0
        ]
        for b in (backbone, counted)
    )
    return counted, (
        note(
            f"SPO2IDA overrates a residual plateau, so {share:.0%} of its length is counted, to a "
            f"ductility of {counted.fracture_ductility:.3g}. The paper's rule counts it all, and "
            f"gives {whole / shortened:.2f} times the collapse capacity. The dynamic method "
            "follows the whole curve."
        ),
    )


def _stability(oscillator: Oscillator) -> float:
    """Theta: the stiffness that P-Delta takes away, over the elastic stiffness."""
    mode = oscillator.properties
    lost = geometric_stiffness(*map(np.array, (mode.relative_masses, mode.heights, mode.shape)))
    return lost * (oscillator.period / (2 * math.pi)) ** 2
