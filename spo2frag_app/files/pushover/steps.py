"""The order of a table's rows, and where one stacked curve ends and the next starts."""

import re
from collections.abc import Sequence

import numpy as np

from spo2frag_app.files.pushover import shapes
from spo2frag_app.files.pushover.roles import described_column
from spo2frag_app.files.sheets.sheet import Sheet

_STEP = re.compile(r"(load ?)?(step|passo|paso|pas|etape|etapa|incremento?)( (n|no|num|number))?")
NEARBY = 4  # columns on either side of the curve's, as a case and a step type may stand between
# A stacked curve starts within these shares of the farthest displacement and the peak shear.
RESTART_ROOF, RESTART_SHEAR = 0.02, 0.3
FAR_ALONG = 0.3  # of the farthest displacement
FEW_TURNS = 0.25  # of its steps: shuffled rows turn back more often than any curve


def in_step_order(sheet: Sheet, rows: np.ndarray, used: Sequence[int]) -> np.ndarray:
    """The rows by their step numbers, where a column has them and they do not start again."""
    for index in range(max(min(used) - NEARBY, 0), min(max(used) + NEARBY, sheet.kinds.shape[1])):
        steps = sheet.values[rows, index]
        if index in used or not np.isfinite(steps).all():
            continue
        order = steps.argsort(kind="stable")
        repeated = np.diff(steps[order]) == 0
        if np.diff(sheet.values[rows[order][:, None], used], axis=0)[repeated].any():
            continue  # one number for two different rows
        column = described_column(sheet, int(rows.min()), index)
        # OpenSees calls its load factor time, so time counts only where it ticks evenly.
        counts = column.meaning == "other" and shapes.is_uniform(np.sort(steps))
        counts &= bool(re.match(r"time|temp|tiempo|ind|p[ou]i?nt|n[or]?$|i$", column.words))
        unheaded = not column.words and index < min(used) and shapes.is_shuffled_counter(steps)
        if _STEP.fullmatch(column.words) or counts or unheaded:
            return rows[order]
    return rows


def by_restart(sheet: Sheet, rows: np.ndarray, roof: int, shear: int) -> dict[str, np.ndarray]:
    """Curves stacked with no names: each jumps back to the origin from far along the last."""
    x, y = np.abs(shapes.sound(sheet.values[rows[:, None], [roof, shear]])).T
    if len(x) < 2:
        return {"": rows}
    steps = np.abs(np.diff(sheet.values[rows[: len(x)], roof]))
    restarts = (
        (x[1:] <= RESTART_ROOF * x.max())
        & (y[1:] <= RESTART_SHEAR * y.max())
        & (x[:-1] > FAR_ALONG * x.max())
        & (steps > 2 * np.median(steps))
    )
    cuts = [cut for cut in (np.flatnonzero(restarts) + 1).tolist() if 2 < cut < len(x) - 2]
    if not cuts or not all(map(_is_whole_curve, np.split(x, cuts))):
        return {"": rows}
    if any(x[cut + 1] > x[cut - 1] for cut in cuts):
        return {"": rows}  # it carries on from before the jump, so one row is misplaced
    return {str(number): part for number, part in enumerate(np.split(rows, cuts), 1)}


def _is_whole_curve(roof: np.ndarray) -> bool:
    steps = np.diff(roof)
    turns = np.sum(steps[1:] * steps[:-1] < 0)
    return bool(roof[0] < FAR_ALONG * roof.max() and turns <= FEW_TURNS * len(steps))
