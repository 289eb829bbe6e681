"""Where the push starts, among rows of (floor displacements..., shear)."""

import numpy as np

from spo2frag_app.engine.pushover.row_order import ROOF, SHEAR
from spo2frag_app.engine.values import Array

ROUNDING = 1e-6  # a share of the largest value below which a number is zero
# The thresholds are our own.
NOISE = 0.03  # of the peak shear: the most that a load cell at rest is taken to read
SMALL_STEP = 0.25  # a shear under this share of the next step's rise is no step of the push
SAME_SLOPE = 0.1  # slopes this close are one elastic line
GAUGE_JITTER = 0.25  # of the travel that loading past the noise takes
ELASTIC = 0.3  # of the peak shear: the start is fitted with a line up to here
STRAIGHT = 0.02  # of the fitted travel: the most that a row may stray from that line
FEWEST_ROWS = 6  # the first points of a shorter, idealised curve lie on different branches


def rows_at_rest(rows: Array) -> int:
    """Returns how many first rows come before the push: gravity steps, or gauges' noise."""
    size = np.abs(rows[:, SHEAR])
    loaded = int(np.argmax(size > NOISE * size.max()))
    if not loaded:
        return 0
    roof, shear = (rows[: loaded + 1, ROOF:] * np.sign(rows[loaded, SHEAR])).T
    travel, rise = np.diff(roof, prepend=0.0), np.diff(shear, prepend=0.0)
    # A small first step of the push lies on one line with the steps on either side.
    into, onward = rise[:-1] * travel[1:], rise[1:] * travel[:-1]
    elastic = np.abs(into - onward) < SAME_SLOPE * np.abs(onward)
    still = (travel[:-1] <= 0) & (
        np.abs(roof[:-1] - roof[0]) <= GAUGE_JITTER * abs(roof[-1] - roof[0])
    )
    still[0] = False  # it has no row before it
    idle = still | (shear[:-1] <= SMALL_STEP * np.abs(rise[1:]))
    resting = (idle & ~elastic) | (size[:loaded] <= ROUNDING * size.max())
    return int(np.flatnonzero(resting).max(initial=-1)) + 1


def resting_place(rest: Array) -> Array:
    """Returns the row that the push starts from: gravity's last, or the middle of the jitter."""
    steps = np.diff(rest[:, ROOF])
    if (steps > 0).all() or (steps < 0).all():
        return rest[-1]
    settled = rest[len(rest) // 2 - 1 :]
    return np.median(settled, axis=0)


def extrapolated_start(rows: Array) -> Array | None:
    """Returns where a straight start that lacks its unloaded row meets zero shear, if clear."""
    shear = rows[:, SHEAR]
    count = max(int(np.argmax(shear > ELASTIC * shear.max())), 3)
    if len(rows) < FEWEST_ROWS or not 0 < shear[0] < shear[count - 1]:
        return None
    early = rows[:count]
    # Where it is still behind zero under load, the gauge is offset whatever the curve's shape.
    behind = rows[0, ROOF] <= 0
    if not behind and shear[count - 1] >= 0.5 * shear.max():
        return None
    slope, start = np.polyfit(early[:, SHEAR] / shear.max(), early, 1)
    fitted = start[ROOF] + slope[ROOF] * early[:, SHEAR] / shear.max()
    stray = np.abs(early[:, ROOF] - fitted).max()
    straight = stray < STRAIGHT * np.ptp(early[:, ROOF])
    clear = abs(start[ROOF]) > max(SAME_SLOPE * (fitted[0] - start[ROOF]), 5 * stray)
    if straight and clear:
        return start
    if behind and shear[1] > shear[0] and rows[1, ROOF] > rows[0, ROOF] and rows[0, ROOF] < 0:
        return rows[0] - (rows[1] - rows[0]) * shear[0] / (shear[1] - shear[0])
    return None
