"""The floors that a roof-only pushover lacks. Every rule here is our own assumption."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import mended_in
from spo2frag_app.engine.pushover import coupled_beam
from spo2frag_app.engine.pushover.building import SECOND_PERIOD, Building, DynamicProperties
from spo2frag_app.engine.pushover.completion import (
    NEAR_PEAK,
    SOFT_STOREY,
    Completion,
    CompletionSettings,
    StructuralSystem,
)
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.landmarks import HUMP_DIP
from spo2frag_app.engine.pushover.oscillator import dynamic_properties
from spo2frag_app.engine.values import Array

BEAMS = {
    "moment_frame": coupled_beam.FRAME,
    "braced_frame": coupled_beam.FRAME,
    "wall": coupled_beam.CANTILEVER,
    "infilled_frame": coupled_beam.SHEAR_BUILDING,
}
YIELD_SECANT = 0.75  # of the peak: cracking below this is spread over the whole building
FRAME_PERIOD_RATIO = 2.8  # T1/T2 of a shear building whose stiffness halves towards the roof
MECHANISM_STOREYS = 1.2  # times the root of their number: those in which a moment frame fails


@lru_cache(maxsize=8)
def with_floors(
    done: Completion, building: Building, system: StructuralSystem, settings: CompletionSettings
) -> Completion:
    """Returns the completion with every floor's displacement, in m, and with an estimate of T2."""
    if not _lacks_floors(done.curve, building, settings):
        return done
    properties = dynamic_properties(done.curve, _shaped(done.curve, building, system))
    yielding, failing, place = _mechanism(properties, system, settings.soft_storey)
    curve = _spread(done.curve, np.array(properties.shape), yielding, failing)
    t2 = _second_period(properties, system) if building.t2 is None else None
    return replace(done, curve=curve, floors_of=place, estimated_t2=t2)


def spectrum_building(
    curve: PushoverCurve, building: Building, system: StructuralSystem, settings: CompletionSettings
) -> Building:
    """Returns the building for a curve of Sa against Sd, with the first mode settled.

    Such a curve is turned into kN and m, and then completed, and both must use the one shape.
    """
    if not _lacks_floors(curve, building, settings):
        return building
    # The curve cannot yet give T1, so T2 counts only beside a typed one.
    timed = building if building.t1 is not None else replace(building, t2=None)
    return replace(_shaped(curve, timed, system), t2=building.t2)


def _shaped(curve: PushoverCurve, building: Building, system: StructuralSystem) -> Building:
    """With the system's first mode unless the user has chosen a shape."""
    if building.shape_kind != "system":
        return building
    shapes = coupled_beam.building_modes(BEAMS[system], dynamic_properties(curve, building))[1]
    return replace(building, shape_kind="typed", shape=tuple(shapes[0].tolist()))


def _second_period(properties: DynamicProperties, system: StructuralSystem) -> float | None:
    """None where it would be of no use: without the masses, or too short to count."""
    t2 = properties.t1 / FRAME_PERIOD_RATIO
    if system == "wall":
        t2 = properties.t1 * float(coupled_beam.building_modes(BEAMS[system], properties)[0][1])
    return t2 if properties.masses and SECOND_PERIOD.permits(t2) else None


def _lacks_floors(curve: PushoverCurve, building: Building, settings: CompletionSettings) -> bool:
    return settings.add_floors and curve.floor_count == 1 and len(building.heights) > 1


def _mechanism(
    properties: DynamicProperties, system: StructuralSystem, soft_storey: float | None
) -> tuple[Array, Array, str]:
    """The plastic shape while strength holds, that once it falls, and the building in words."""
    heights, shape = np.array(properties.heights), np.array(properties.shape)
    count = len(heights)

    def shape_of(drifts: Array) -> Array:
        return np.cumsum(drifts * heights) / (drifts @ heights)

    if soft_storey is not None:
        with mended_in("completion"):
            replace(SOFT_STOREY, high=count).check(soft_storey)
        sway = shape_of(np.arange(1, count + 1) == soft_storey)
        return sway, sway, f"a building that sways in storey {soft_storey:g} once it yields"
    if system == "wall":
        turn = shape_of(np.ones(count))
        return turn, turn, "a wall that turns about its base once it yields"
    ground = shape_of(np.arange(count) == 0)
    if system == "infilled_frame":  # its infills give way well before the peak
        return ground, ground, "an infilled frame that sways in its ground storey once it yields"
    # While strength holds, each storey yields in proportion to the shear that it carries.
    spread = shape_of(np.cumsum((shape * properties.relative_masses)[::-1])[::-1])
    if system == "braced_frame":  # once braces buckle, nothing spreads the sway
        return spread, ground, "a braced frame that fails in its ground storey"
    storeys = MECHANISM_STOREYS * math.sqrt(count)
    lowest = shape_of(np.clip(storeys - np.arange(count), 0, 1))
    return spread, lowest, f"a moment frame that fails in its lowest {round(storeys)} storeys"


def _spread(curve: PushoverCurve, elastic: Array, yielding: Array, failing: Array) -> PushoverCurve:
    """The roof displacement beyond V/K is plastic, and takes the mechanism's shape."""
    shear = YIELD_SECANT * curve.peak_shear
    onset = curve.roof_reaching(shear)
    beyond = np.where(curve.roof > onset, curve.roof - curve.shear * onset / shear, 0.0)
    plastic = np.maximum.accumulate(beyond)
    early = np.minimum(plastic, plastic[_capping_point(curve)])
    floors = np.outer(curve.roof - plastic, elastic) + np.outer(early, yielding)
    floors += np.outer(plastic - early, failing)
    floors[:, -1] = curve.roof  # to the last digit
    return PushoverCurve(floors, curve.shear)


def _capping_point(curve: PushoverCurve) -> int:
    """The last point that holds the strength reached so far, before the first clear fall."""
    first_hump = curve.roof <= (curve.roof_losing(HUMP_DIP) or np.inf)
    return int(np.flatnonzero(first_hump & (curve.shear >= NEAR_PEAK * curve.strength_reached))[-1])
