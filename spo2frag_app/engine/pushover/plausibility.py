"""Signs of a units mistake: a curve that no building of this mass and height would have."""

import math

from spo2frag_app.engine.notices import Notice, unsafe
from spo2frag_app.engine.pushover.building import Building
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.pushover.oscillator import Oscillator
from spo2frag_app.engine.units import FORCE_UNITS, GRAVITY, LENGTH_UNITS

# Ours: wide bounds on ordinary buildings, and the typical values that guesses aim at.
PLAUSIBLE_STRENGTH = (0.015, 3.0)  # g
PLAUSIBLE_DRIFT = (3e-4, 0.1)  # roof drift at peak strength
TYPICAL_STRENGTH, TYPICAL_DRIFT = 0.3, 0.015
PERIOD_FACTOR = 1.5
UNITS_MISTAKE = "Likely units mistake"


def unit_notices(
    curve: PushoverCurve, imported: ImportedCurve, building: Building, oscillator: Oscillator
) -> tuple[Notice, ...]:
    mode = oscillator.properties
    weight = GRAVITY * (sum(mode.masses) or mode.gamma * mode.equivalent_mass)
    strength, drift = curve.peak_shear / weight, curve.roof_at_peak / mode.height
    notices = []
    if not PLAUSIBLE_STRENGTH[0] <= strength <= PLAUSIBLE_STRENGTH[1]:
        notices.append(
            unsafe(
                f"{UNITS_MISTAKE}: the peak shear is {strength:.3g} g for this mass. "
                f"{_force_guess(imported, strength, curve.peak_shear)} Check the masses too."
            )
        )
    if not PLAUSIBLE_DRIFT[0] <= drift <= PLAUSIBLE_DRIFT[1]:
        notices.append(
            unsafe(
                f"{UNITS_MISTAKE}: the roof drift at peak strength is {100 * drift:.3g}%. "
                f"{_length_guess(imported, drift)} Check the heights too."
            )
        )
    elif curve.roof[-1] > 0.5 * mode.height:
        notices.append(
            unsafe(
                f"{UNITS_MISTAKE}: the curve ends at a roof drift of "
                f"{curve.roof[-1] / mode.height:.0%}. Check the length unit and the heights."
            )
        )
    if (
        building.t1 is not None
        and not 1 / PERIOD_FACTOR <= oscillator.period / mode.t1 <= PERIOD_FACTOR
    ):
        notices.append(
            unsafe(
                f"{UNITS_MISTAKE}: the curve and masses give T* = {oscillator.period:.3g} s, but "
                f"T1 is {mode.t1:.3g} s. Check the units of the curve and of the masses."
            )
        )
    if mode.mass_ratio is not None and mode.mass_ratio > 1.001:
        notices.append(
            unsafe(
                f"Gamma and m* give a participating mass of {mode.mass_ratio:.0%}, which no mode "
                "has. Check them against the masses."
            )
        )
    return tuple(notices)


def _nearest(units: dict[str, float], current: str, value: float, typical: float) -> str:
    """The unit that would bring `value` nearest to `typical`, and the next if that is near too."""
    misses = {
        name: abs(math.log(value * size / units[current] / typical)) for name, size in units.items()
    }
    best, second = sorted(misses, key=misses.__getitem__)[:2]
    return (
        f"{best} or {second}"
        if current not in (best, second) and misses[second] < math.log(4)
        else best
    )


def _force_guess(imported: ImportedCurve, strength: float, peak: float) -> str:
    if imported.shear_kind != "force":
        return f"Is the file's force unit really {imported.force_unit}?"
    current = imported.force_unit or "kN"
    if strength < PLAUSIBLE_STRENGTH[0] and 0.01 < peak / imported.shear_scale < 3:
        return "The file may hold V/W, or Sa in g: if so, set the force unit to V/W or g."
    likely = _nearest(FORCE_UNITS, current, strength, TYPICAL_STRENGTH)
    if likely == current:
        return "Masses are in t, not kg."
    return f"The file's forces may be in {likely}, not {current}: if so, set the force unit."


def _length_guess(imported: ImportedCurve, drift: float) -> str:
    if imported.in_drift:
        return "Is the file's drift a ratio (unit drift) or a percentage (unit drift%)?"
    current = imported.length_unit or "m"
    likely = _nearest(LENGTH_UNITS, current, drift, TYPICAL_DRIFT)
    if likely == current:
        return "The file may hold drift: if so, set the length unit to drift."
    return (
        f"The file's displacements may be in {likely}, not {current}: if so, set the length unit."
    )
