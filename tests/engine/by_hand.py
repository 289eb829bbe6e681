"""Small buildings and curves whose numbers can be worked with a pencil."""

import math

import numpy as np

from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.fragility.limit_states import Threshold
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.pushover.backbone import Backbone
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator

G = 9.80665


def two_storeys(t1=1.0, t2=None, damping=0.05):
    """100 t and 3 m each, on a linear shape: m* = 150 t and Gamma = 150/125 = 1.2."""
    return DynamicProperties((100.0, 100.0), (3.0, 3.0), (0.5, 1.0), 1.2, 150.0, t1, t2, damping)


def roof_at(period, shear):
    """Where the two storeys carry this shear, at this secant period."""
    return shear / 150 * (period / (2 * math.pi)) ** 2


def oscillator_of(period, t1=None, t2=None, damping=0.05, shape=(0.05, 4.0, 0.2, 0.4, 12.0)):
    """The two storeys, yielding at 1000 kN."""
    backbone = Backbone(roof_at(period, 1000), 1000.0, *shape)
    return Oscillator(backbone, two_storeys(t1 or period, t2, damping))


def pushover(roof, shear):
    """Both floors, on the linear shape."""
    return PushoverCurve(np.outer(roof, [0.5, 1]), np.array(shear, float))


def fragility_of(*curves):
    """From (name, median, beta), mildest first."""
    made = tuple(
        FragilityCurve(Threshold(name, 0.01 * place), median, beta, beta, 0, 0, 0)
        for place, (name, median, beta) in enumerate(curves, 1)
    )
    return Fragility(made, 30, np.empty(0), np.empty((3, 0)), (), IntensityMeasure(1))


def levels(notices):
    return [notice.level for notice in notices]
