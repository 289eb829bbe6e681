"""Whether rows of (floor displacements..., shear) are in the order of the push."""

import numpy as np

from spo2frag_app.engine.values import Array

ROOF, SHEAR = -2, -1
# The thresholds are our own, as shares of the farthest displacement or of the peak shear.
STUTTER = 0.01  # a solver steps back by less than this; a misplaced row, by more
OFF_CURVE = 0.03  # rows this far from the curve through the others are not on it
REVERSED_LOAD = 0.1  # more shear than this against the push makes a cyclic history
NEAR_ORIGIN = 0.35  # the first point of a four-point backbone may lie this far out
# Shuffled rows turn back at 2 steps in 3; cycles listed by their tips at 1 in 2, or at each.
SHUFFLED_TURNS = (0.55, 0.9)
FEWEST_SHUFFLED = 20  # fewer rows turn back that often by chance


def advancing(rows: Array) -> np.ndarray:
    """Returns which rows go farther than any before them."""
    return np.append(True, rows[1:, ROOF] > np.maximum.accumulate(rows[:-1, ROOF]))


def retreats(rows: Array) -> list[tuple[int, int]]:
    """Returns, for each run of rows that do not advance, the row before it and the row after."""
    ahead = np.append(np.flatnonzero(advancing(rows)), len(rows))
    return [(int(ahead[gap]), int(ahead[gap + 1])) for gap in np.flatnonzero(np.diff(ahead) > 1)]


def runs_toward_origin(rows: Array) -> bool:
    """Returns whether the rows start far out, and end unloaded or nearly so at the origin."""
    roof, shear = np.abs(rows[:, ROOF]), np.abs(rows[:, SHEAR])
    homeward = np.mean(np.diff(roof) <= 0) > 0.5
    far_first = roof[0] > (1 - NEAR_ORIGIN) * roof.max() and roof[-1] < NEAR_ORIGIN * roof.max()
    if not (homeward and far_first):
        return False
    if shear[0] > OFF_CURVE * shear.max():
        return True
    # An unloaded first row may be a gauge far off zero, unless the last rows aim at the origin.
    miss = roof[-1] * shear[-2] - roof[-2] * shear[-1]
    return bool(abs(miss) < NEAR_ORIGIN * roof[-2] * (shear[-2] - shear[-1]))


def outward(rows: Array) -> Array:
    """Returns the roof and the shear as shares of their range, both positive along the push."""
    roof, shear = rows[:, ROOF], rows[:, SHEAR]
    peak = np.abs(shear).argmax()
    starts_unloaded = abs(shear[0]) <= OFF_CURVE * abs(shear[peak])
    travel = roof[peak] - roof[0] if starts_unloaded else roof[peak]
    return rows[:, ROOF:] / [np.copysign(np.ptp(roof) or 1, travel), shear[peak] or 1]


def order_by_displacement(rows: Array) -> np.ndarray | None:
    """Returns the order that makes one smooth curve of misplaced rows, or None if none does."""
    pair = outward(rows)
    roof, shear = pair.T
    if _is_reversed_cyclic(pair) or (np.maximum.accumulate(roof) - roof).max() <= STUTTER:
        return None
    behind = ~advancing(pair)
    if behind[behind.argmax() :].all() and _heights(pair)[behind].max() < -OFF_CURVE:
        return None  # only the last rows go back, and they shed load: a snap-back
    order = np.lexsort((-shear, roof))
    rises = np.diff(shear[order])
    dips = np.minimum(-rises[:-1], rises[1:])
    # Sorting interleaves the branches of a snap-back or a cycle, which leaves dips.
    if dips.max(initial=0) > OFF_CURVE:
        return None
    return order


def is_jumbled(rows: Array) -> bool:
    """Returns whether rows go back in a way that neither unloading nor snap-back explains."""
    pair = outward(rows)
    if _is_reversed_cyclic(pair):
        steps = np.diff(pair[:, 0])
        turns = np.mean((steps[1:] * steps[:-1] < 0) & (np.abs(steps[1:]) > STUTTER))
        return bool(len(rows) >= FEWEST_SHUFFLED and SHUFFLED_TURNS[0] < turns < SHUFFLED_TURNS[1])
    far_behind = np.maximum.accumulate(pair[:, 0]) - pair[:, 0] > STUTTER
    before_first = pair[:, 0] < pair[0, 0] - STUTTER
    starts_loaded = pair[0, 1] > REVERSED_LOAD and before_first.any()
    heights = _heights(pair)
    above = (heights[far_behind] > OFF_CURVE).any()
    # Going back sheds load, unless the rows are only misplaced, or the cycle is elastic.
    loaded = pair[:, 1] > REVERSED_LOAD
    keeps_load = any(
        far_behind[run].any() and (heights[run] > -OFF_CURVE).all() and loaded[run].all()
        for run in (slice(tip + 1, after) for tip, after in retreats(pair))
    )
    return bool(starts_loaded or above or keeps_load or _has_early_row(pair))


def _has_early_row(pair: Array) -> bool:
    """A row far ahead of its neighbours, which carry on from each other with no loss."""
    before, row, after, later = pair[:-3], pair[1:-2], pair[2:-1], pair[3:]
    carries_on = (before[:, 0] < after[:, 0]) & (after[:, 0] < later[:, 0])
    ahead = row[:, 0] > np.maximum(later[:, 0], after[:, 0] + STUTTER)
    no_loss = after[:, 1] > np.minimum(before[:, 1], row[:, 1]) - OFF_CURVE
    return bool((carries_on & ahead & no_loss & (before[:, 1] > 0) & (row[:, 1] > 0)).any())


def _heights(pair: Array) -> Array:
    """Of each row above the curve through the rows that advance."""
    ahead = pair[advancing(pair)]
    return pair[:, 1] - np.interp(pair[:, 0], ahead[:, 0], ahead[:, 1])


def _is_reversed_cyclic(pair: Array) -> bool:
    """Negative shear past the peak is only P-delta outlasting the strength."""
    roof, shear = pair.T
    against = roof[shear < -REVERSED_LOAD]
    along = roof[shear > REVERSED_LOAD]
    return bool(against.size and against.min() < along.max())
