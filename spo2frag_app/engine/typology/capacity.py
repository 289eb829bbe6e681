"""HAZUS's capacity curves."""

import math

import numpy as np

from spo2frag_app.engine.performance.capacity import CapacitySpectrum
from spo2frag_app.engine.typology.library import BuildingClass
from spo2frag_app.engine.units import INCH
from spo2frag_app.engine.values import Array


def hazus_ellipse(sd: Array, dy: float, ay: float, du: float, au: float) -> Array:
    """Returns Sa in g: straight to yield, flat from the ultimate point, and an ellipse between."""
    centre = (au**2 * dy - ay**2 * du) / (2 * au * dy - ay * dy - ay * du)
    b = au - centre
    c = math.sqrt(dy * b**2 * (du - dy) / (ay * (ay - centre)))
    arc = centre + b * np.sqrt(1 - ((np.clip(sd, dy, du) - du) / c) ** 2)
    return np.where(sd <= dy, sd * ay / dy, arc)


def class_capacity(building: BuildingClass, endless: bool = False) -> CapacitySpectrum:
    """Returns the class's HAZUS curve, whose plateau has no end in HAZUS's own method.

    Ours, for methods that need an end: it is at Du or the median Sd of complete damage, if later.
    """
    row = building.hazus("hazus_capacity")
    dy, du = float(row["Dy_in"]) * INCH, float(row["Du_in"]) * INCH
    sd = np.unique([0.0, *np.geomspace(dy, du, 200), max(du, building.sd.medians[-1])])
    sa = hazus_ellipse(sd, dy, float(row["Ay_g"]), du, float(row["Au_g"]))
    return CapacitySpectrum(
        f"the HAZUS curve of {building.hazus_type} at {building.design_level} code", sd, sa, endless
    )
