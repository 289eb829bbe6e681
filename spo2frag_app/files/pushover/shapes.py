"""What columns hold, going by their numbers alone."""

import numpy as np

from spo2frag_app.engine.values import Array

# The thresholds are our own.
BEND = 0.05  # a curve that fills its box within this of its mirror image is a straight line
JUMP_BACK = 0.1  # of the largest value: a test rig or a solver goes back in smaller steps


def sound(values: Array) -> Array:
    """The rows before any divergence, so that garbage does not set the scale."""
    size = np.abs(values).max(axis=1)
    known = size[np.isfinite(size) & (size > 0)]
    tame = size <= min(1e3 * np.quantile(known, 0.75), 1e30) if known.size else size == 0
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
        len(steps) > 1 and steps[0] != 0 and bool(np.allclose(steps, steps[0], rtol=0.02, atol=0))
    )


def proportional(first: Array, second: Array) -> bool:
    """In most rows, since a load factor starts afresh after the gravity steps."""
    loaded = np.abs(second) > 0.05 * np.abs(second).max()
    ratios = first[loaded] / second[loaded]
    return bool(
        ratios.size > 2
        and np.median(ratios) != 0
        and np.mean(np.abs(ratios / np.median(ratios) - 1) < 0.005) > 0.95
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
        retreat(displacement) > max(0.02, 3 * retreat(shear))
        and fullness(shear, displacement) > 0.45
    ):
        return False
    if retreat(shear) > max(0.02, 3 * retreat(displacement)):
        return True
    return fullness(displacement, shear) >= fullness(shear, displacement) - BEND


def is_straight(first: Array, second: Array) -> bool:
    """As an elastic push is, whose shape cannot tell its axes apart."""
    first, second = first - first[0], second - second[0]
    return bool(np.abs(first / (first[-1] or 1) - second / (second[-1] or 1)).max() < BEND)


def jumps_back(displacement: Array, shear: Array) -> bool:
    """Other than in a last snap-back, or to the origin as a new curve starts."""
    size, load = np.abs(displacement[:-1]), np.abs(shear[:-1])
    restarts = (size[1:] <= 0.02 * size.max()) & (load[1:] <= 0.3 * load.max())
    back = (np.diff(size) < -JUMP_BACK * size.max()) & ~restarts
    cyclic = min(displacement.max(), -displacement.min()) > 0.3 * size.max()
    return bool(back.any() and not cyclic)


def floor_order(displacements: Array) -> list[int] | None:
    """The columns from the ground up, if each moves farther than the last, as floors do."""
    travel = displacements - displacements[0] * (
        np.abs(displacements[0]).max() < 0.3 * np.abs(displacements).max()
    )
    size = np.abs(travel).max(axis=1)
    early = travel[int(np.argmax(size >= 0.1 * size.max()))]
    early = early * np.sign(early[np.abs(early).argmax()])
    farthest = travel[size.argmax()]
    if min(farthest.max(), -farthest.min()) > 0.05 * size.max():
        return None  # floors do not move against each other
    order = list(range(len(early)))[:: 1 if early[0] < early[-1] else -1]
    rises = np.diff(early[order], prepend=0.0)
    lowest = early.max() / (2 * len(early) ** 2 + 4)  # well under a cantilever's first floor
    one_level = early.min() > 0.98 * early.max()
    return order if (rises > 0).all() and rises[0] > lowest and not one_level else None
