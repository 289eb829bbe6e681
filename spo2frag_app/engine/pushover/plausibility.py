"""Signs of a slip in the input: a curve, or a mode, that no such building would have."""

import math
from dataclasses import replace
from functools import partial
from itertools import pairwise

from spo2frag_app.engine.notices import Notice, check, unsafe
from spo2frag_app.engine.pushover.building import Building, DynamicProperties
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator, dynamic_properties
from spo2frag_app.engine.units import (
    FORCE_UNITS,
    GRAVITY,
    LENGTH,
    LENGTH_UNITS,
    MASS,
    PLAIN,
    Dimension,
    UnitSystem,
    states_weights,
)

# Ours: wide bounds on ordinary buildings, and the typical values that guesses aim at.
PLAUSIBLE_STRENGTH = (0.015, 3.0)  # g
PLAUSIBLE_DRIFT = (3e-4, 0.1)  # roof drift at peak strength
TYPICAL_STRENGTH, TYPICAL_DRIFT = 0.3, 0.015
PERIOD_FACTOR = 1.5
LONGEST_PUSH = 0.5  # roof drift
# T*/H^0.75, in s and m. Analysed buildings gave 0.05 (infills) to 0.21 (cracked bare frames).
STIFFEST, FLEXIBLE, MOST_FLEXIBLE = 0.012, 0.23, 0.3
MODE_TOLERANCE = 0.2  # a real shape moves Gamma and m* this far from an assumed one
SAME_NUMBER = 0.05
LONGEST_T2 = 0.6  # of T1; a uniform shear building has 0.38 at most
LOWEST_STOREY = 2.0  # m
UNITS_MISTAKE = "Likely units mistake"


def plausibility_notices(
    curve: PushoverCurve, imported: ImportedCurve, building: Building, oscillator: Oscillator
) -> tuple[Notice, ...]:
    """Returns a notice for each input that is hard to believe beside the others."""
    mode = oscillator.properties
    # Wrong units also give a wrong period, which then needs no notice of its own.
    scale = _unit_notices(curve, imported, mode) or _period_notices(building, oscillator)
    return (*scale, *_height_notices(mode.heights), *_mode_notices(curve, building, mode))


def _unit_notices(
    curve: PushoverCurve, imported: ImportedCurve, mode: DynamicProperties
) -> list[Notice]:
    weight = GRAVITY * (sum(mode.masses) or mode.gamma * mode.equivalent_mass)
    strength, drift = curve.peak_shear / weight, curve.roof_at_peak / mode.height
    faults = []
    if not PLAUSIBLE_STRENGTH[0] <= strength <= PLAUSIBLE_STRENGTH[1]:
        faults.append(
            f"the peak shear is {strength:.3g} g for this mass. "
            f"{_force_guess(imported, strength, curve.peak_shear)} Check the masses too."
        )
    if not PLAUSIBLE_DRIFT[0] <= drift <= PLAUSIBLE_DRIFT[1]:
        faults.append(
            f"the roof drift at peak strength is {100 * drift:.3g}%. "
            f"{_length_guess(imported, drift)} Check the heights too."
        )
    elif curve.roof[-1] > LONGEST_PUSH * mode.height:
        faults.append(
            f"the curve ends at a roof drift of {curve.roof[-1] / mode.height:.0%}. Check the "
            "length unit and the heights."
        )
    return [unsafe(f"{UNITS_MISTAKE}: {fault}", _mass_unit_advice) for fault in faults]


def _period_notices(building: Building, oscillator: Oscillator) -> list[Notice]:
    period, mode = oscillator.period, oscillator.properties
    found = f"the curve and masses give T* = {period:.3g} s"
    if building.t1 is not None:
        if 1 / PERIOD_FACTOR <= period / mode.t1 <= PERIOD_FACTOR:
            return []
        return [
            unsafe(
                f"{UNITS_MISTAKE}: {found}, but T1 is {mode.t1:.3g} s. Check the units of the "
                "curve and of the masses."
            )
        ]
    flexibility = period / mode.height**0.75
    height = partial(LENGTH.text, mode.height, digits=3)
    tall = f"for a building {height('SI')} tall"
    remedy = "If the period is right, give T1 to confirm it."
    if flexibility < STIFFEST:
        return [
            unsafe(
                f"{UNITS_MISTAKE}: {found}, too short a period {tall}. {_mass_unit_advice('SI')} "
                f"Check the units of the curve too. {remedy}",
                height,
                _mass_unit_advice,
            )
        ]
    if flexibility <= FLEXIBLE:
        return []
    heavy = partial(_heavy_advice, period)
    advice = f"{heavy('SI')} {remedy}"
    if flexibility > MOST_FLEXIBLE:
        return [
            unsafe(f"{UNITS_MISTAKE}: {found}, too long a period {tall}. {advice}", height, heavy)
        ]
    return [check(f"T* = {period:.3g} s is a long period {tall}. {advice}", height, heavy)]


def _mass_unit_advice(system: UnitSystem) -> str:
    if states_weights(system):
        return "Give weights in kip, not masses in kip-s²/in (but t on the command line)."
    return "Masses are in t, not kg."


def _heavy_advice(period: float, system: UnitSystem) -> str:
    if states_weights(system):
        return "Check that the weights are in kip (but t on the command line), and not cumulative."
    return (
        "The masses look like weights in kN: divided by 9.81, they give "
        f"{period / math.sqrt(GRAVITY):.2g} s."
    )


def _height_notices(heights: tuple[float, ...]) -> list[Notice]:
    if len(heights) < 2 or any(upper - lower < LOWEST_STOREY for lower, upper in pairwise(heights)):
        return []
    return [
        unsafe(
            "Each storey is far taller than the one below, so these look like elevations. Give "
            "heights from floor to floor."
        )
    ]


def _mode_notices(
    curve: PushoverCurve, building: Building, mode: DynamicProperties
) -> list[Notice]:
    """Analysis programs print several modal values with like names."""
    notices = []
    if mode.t2 is not None and mode.t2 > LONGEST_T2 * mode.t1:
        notices.append(
            check(
                f"T2 is {mode.t2 / mode.t1:.0%} of T1, as for a mode in the other direction or in "
                "torsion. Give the second mode in the direction of the push, usually a third of "
                "T1 or less."
            )
        )
    if not mode.masses:
        if mode.gamma < 1:
            notices.append(
                unsafe(
                    f"Gamma is {mode.gamma:.3g}, but a shape that is 1 at the roof and less below "
                    "has a Gamma of 1 or more. Is this the participating mass ratio?"
                )
            )
        return notices
    untyped = replace(building, gamma=None, equivalent_mass=None, mass_ratio=None, t2=None)
    own = dynamic_properties(curve, untyped)
    total, effective = sum(own.masses), own.gamma * own.equivalent_mass
    look_alikes = {"the participating mass ratio": effective / total}
    notices += _typed_notices("Gamma", building.gamma, own.gamma, look_alikes)
    look_alikes = {"the effective modal mass": effective, "the total mass": total}
    notices += _typed_notices(
        "Mass m*", building.equivalent_mass, own.equivalent_mass, look_alikes, MASS
    )
    notices += _typed_notices(
        "The participating mass ratio", building.mass_ratio, effective / total, {}
    )
    if mode.gamma * mode.equivalent_mass > 1.001 * total:
        notices.append(
            unsafe(
                f"Gamma and m* give a participating mass of {mode.mass_ratio:.0%}, which no mode "
                "has. Check them against the masses."
            )
        )
    return notices


def _typed_notices(
    name: str,
    typed: float | None,
    estimate: float,
    look_alikes: dict[str, float],
    dimension: Dimension = PLAIN,
) -> list[Notice]:
    if typed is None:
        return []
    apart = abs(math.log(typed / estimate))
    given, own = partial(dimension.text, typed), partial(dimension.text, estimate)
    found = f"{name} is given as {given('SI')}, but the masses and shape give {own('SI')}."
    for other, value in look_alikes.items():
        if abs(typed / value - 1) < SAME_NUMBER and apart > 2 * SAME_NUMBER:
            alike = partial(dimension.text, value)
            likeness = f"The given value looks like {other}, {alike('SI')}."
            return [unsafe(f"{found} {likeness}", given, own, alike)]
    if apart > MODE_TOLERANCE:
        return [unsafe(f"{found} Check it, and that its mode shape is 1 at the roof.", given, own)]
    return []


def _nearest(units: dict[str, float], current: str, value: float, typical: float) -> str:
    """The unit that would bring `value` nearest to `typical`, and the next if that is near too."""
    misses = {
        name: abs(math.log(value * size / units[current] / typical)) for name, size in units.items()
    }
    best, second = sorted(misses, key=misses.__getitem__)[:2]
    if current not in (best, second) and misses[second] < math.log(4):
        return f"{best} or {second}"
    return best


def _force_guess(imported: ImportedCurve, strength: float, peak: float) -> str:
    if imported.shear_kind != "force":
        return f"Is the file's force unit really {imported.force_unit}?"
    current = imported.units[0]
    if strength < PLAUSIBLE_STRENGTH[0] and 0.01 < peak / imported.shear_scale < 3:
        return "The file may hold V/W, or Sa in g: if so, set the force unit to V/W or g."
    likely = _nearest(FORCE_UNITS, current, strength, TYPICAL_STRENGTH)
    if likely == current:
        return _mass_unit_advice("SI")
    return f"The file's forces may be in {likely}, not {current}: if so, set the force unit."


def _length_guess(imported: ImportedCurve, drift: float) -> str:
    if imported.in_drift:
        return "Is the file's drift a ratio (unit drift) or a percentage (unit drift%)?"
    current = imported.units[1]
    likely = _nearest(LENGTH_UNITS, current, drift, TYPICAL_DRIFT)
    if likely == current:
        return "The file may hold drift: if so, set the length unit to drift."
    return (
        f"The file's displacements may be in {likely}, not {current}: if so, set the length unit."
    )
