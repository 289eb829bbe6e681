"""What columns hold, going by their numbers alone."""

import numpy as np

from spo2frag_app.engine.values import Array

# The thresholds are our own.
BEND = 0.05  # a curve that fills its box within this of its mirror image is a straight line
JUMP_BACK = 0.1  # of the largest value: a test rig or a solver goes back in smaller steps
GARBAGE_FACTOR, GARBAGE_SIZE = 1e3, 1e30  # a diverged OpenSees run may end on a row of 1e55
USUAL_QUANTILE = 0.75  # the size that garbage is measured against
STEP_ROUNDING = 0.02  # printed steps differ by this
LOADED = 0.05  # of the peak shear: below it lie the gravity steps of OpenSees recorders
RATIO_ROUNDING, MOST_ROWS = 0.005, 0.95  # a printed load factor follows the shear this closely
REAL_RETREAT, RETREAT_FACTOR = 0.02, 3  # strength falls far more than an ETABS snap-back goes back
ABOUT_HALF = 0.45  # of its box, which a pushover fills at the least
ORIGIN_SWAY, ORIGIN_LOAD = 0.02, 0.3  # of the largest: a new curve starts within these
REVERSED = 0.3  # of the largest: a cyclic push and pull goes this far both ways
LARGEST_OFFSET = 0.3  # of the largest: a first row within it is a gravity offset, as in ETABS
EARLY = 0.1  # of the largest: floors are compared here, before a soft storey forms
OPPOSED = 0.05  # of the largest: more than noise in the other direction
FIXED_BASE = 1e-6  # of the largest motion: only the solver's noise
ONE_LEVEL = 0.98  # the roof nodes of one recorder move alike within this


def sound(values: Array) -> Array:
    """The rows before any divergence, so that garbage does not set the scale."""
    size = np.abs(values).max(axis=1)
    known = np.sort(size[np.isfinite(size) & (size > 0)])
    tame = size == 0
    if known.size:
        usual = np.interp(USUAL_QUANTILE * (known.size - 1), np.arange(known.size), known)
        tame = size <= min(GARBAGE_FACTOR * usual, GARBAGE_SIZE)
    if tame[0]:
        return values[: len(values) if tame.all() else max(int(tame.argmin()), 1)]
    return np.zeros_like(values[:1])


def is_counter(values: Array) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def is_shuffled_counter(values: Array) -> bool:
    return is_counter(np.sort(values))


def is_uniform(values: Array) -> bool:
    steps = np.diff(values)
    return (
        len(steps) > 1
        and steps[0] != 0
        and bool(np.allclose(steps, steps[0], rtol=STEP_ROUNDING, atol=0))
    )


def proportional(first: Array, second: Array) -> bool:
    """In most rows, since a load factor starts afresh after the gravity steps."""
    loaded = np.abs(second) > LOADED * np.abs(second).max()
    ratios = first[loaded] / second[loaded]
    return bool(
        ratios.size > 2
        and np.median(ratios) != 0
        and np.mean(np.abs(ratios / np.median(ratios) - 1) < RATIO_ROUNDING) > MOST_ROWS
    )


def retreat(values: Array) -> float:
    size = np.abs(values)
    return float((np.maximum.accumulate(size) - size).max() / (size.max() or 1))


def fullness(displacement: Array, shear: Array) -> float:
    """The share of its bounding box that the rising curve fills: over a half for a pushover."""
    x, y = np.abs(np.append(0.0, displacement)), np.abs(np.append(0.0, shear))
    ahead = (x >= np.maximum.accumulate(x)) & (np.arange(len(x)) <= y.argmax())
    return float(np.trapezoid(y[ahead], x[ahead]) / (x[ahead].max() * y[ahead].max() or 1))


def comes_first(displacement: Array, shear: Array) -> bool:
    """Whether they look the right way round: strength may fall and levels off, displacement not."""
    if (
        retreat(displacement) > max(REAL_RETREAT, RETREAT_FACTOR * retreat(shear))
        and fullness(shear, displacement) > ABOUT_HALF
    ):
        return False
    if retreat(shear) > max(REAL_RETREAT, RETREAT_FACTOR * retreat(displacement)):
        return True
    return fullness(displacement, shear) >= fullness(shear, displacement) - BEND


def is_straight(first: Array, second: Array) -> bool:
    """As an elastic push is, whose shape cannot tell its axes apart."""
    first, second = first - first[0], second - second[0]
    return bool(np.abs(first / (first[-1] or 1) - second / (second[-1] or 1)).max() < BEND)


def jumps_back(displacement: Array, shear: Array) -> bool:
    """Other than in a last snap-back, or to the origin as a new curve starts."""
    size, load = np.abs(displacement[:-1]), np.abs(shear[:-1])
    restarts = (size[1:] <= ORIGIN_SWAY * size.max()) & (load[1:] <= ORIGIN_LOAD * load.max())
    back = (np.diff(size) < -JUMP_BACK * size.max()) & ~restarts
    cyclic = min(displacement.max(), -displacement.min()) > REVERSED * size.max()
    return bool(back.any() and not cyclic)


def floor_order(displacements: Array) -> list[int] | None:
    """The columns from the ground up, if each moves farther than the last, as floors do."""
    travel = displacements - displacements[0] * (
        np.abs(displacements[0]).max() < LARGEST_OFFSET * np.abs(displacements).max()
    )
    size = np.abs(travel).max(axis=1)
    early = travel[int(np.argmax(size >= EARLY * size.max()))]
    early = early * np.sign(early[np.abs(early).argmax()])
    farthest = travel[size.argmax()]
    if min(farthest.max(), -farthest.min()) > OPPOSED * size.max():
        return None  # floors do not move against each other
    order = list(range(len(early)))[:: 1 if early[0] < early[-1] else -1]
    rises = np.diff(early[order], prepend=0.0)
    lowest = early.max() / (2 * len(early) ** 2 + 4)  # well under a cantilever's first floor
    one_level = early.min() > ONE_LEVEL * early.max()
    return order if (rises > 0).all() and rises[0] > lowest and not one_level else None
