"""One series written several values to a line, told from columns that stand side by side."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.values import Array
from spo2frag_app.files.records.bare_header import BareHeader, bare_header
from spo2frag_app.files.sheets.sheet import Kind, Sheet

# Mean squares of the step to the next value, along the lines over down the columns. A record
# is smooth in the direction of time: the ratio is far under 1 where it is wrapped, as in AT2
# files, and far over 1 in the side-by-side files of AFAD and Taiwan's CWB.
SMOOTHER_ALONG = 0.7
NOISE_ALONG = 1.5  # noise gives 1, and passes only with a count or a short last line
LINE_BREAK = 3.0  # the step over a line's end is within this factor of those along it
FEWEST_LINES = 3


@dataclass(frozen=True, eq=False)
class Wrapped:
    values: Array  # one column, or else time and acceleration
    width: int
    top: int  # the first row of values
    header: BareHeader


def wrapped_series(sheet: Sheet, stated_count: float | None) -> Wrapped | None:
    """None where the numbers are better read as columns."""
    widths = sheet.numeric.sum(axis=1) * ~(sheet.kinds == Kind.TEXT).any(axis=1)
    width = int(np.bincount(widths, minlength=2)[1:].argmax()) + 1
    full = np.flatnonzero(widths == width)
    if len(full) < FEWEST_LINES:
        return None
    top, columns = int(full[0]), np.flatnonzero(sheet.numeric[full[0]]).tolist()
    above = sheet.values[np.flatnonzero(widths[:top])]
    above = above[np.isfinite(above)]
    lines = sheet.values[full][:, columns]
    lines = lines[np.isfinite(lines).all(axis=1)]
    last = int(np.flatnonzero(sheet.numeric[:, columns[0]])[-1])
    ending = columns[: int(np.count_nonzero(sheet.kinds[last, columns]))]
    total = (len(full) - (last == full[-1])) * width + len(ending)
    vouched = len(ending) < width or total == stated_count or total in above
    paired = width > 2 and width % 2 == 0 and bool((np.diff(lines.ravel()[::2]) > 0).all())
    under_one_line = width == 1 and above.size > 0  # such as "400 0.02"
    if not (paired or under_one_line or _runs_along(lines, vouched)):
        return None

    rows = np.flatnonzero(sheet.kinds[:last].any(axis=1))
    # A first line with one bad value is no header.
    first = top - int(
        top > 0 and width > 2 and sheet.numeric[top - 1].sum() == width - 1 > widths[top - 1]
    )
    values = np.append(
        sheet.numbers(rows[rows >= first], columns), sheet.numbers(np.array([last]), ending)
    )
    if paired:
        return Wrapped(values[: values.size // 2 * 2].reshape(-1, 2), width, top, BareHeader())
    values = np.append(above, values)
    header = bare_header(values, sheet.file)
    if header.length < above.size:
        raise InputError(
            f"{sheet.file} has numbers above its values that are not their count and time step. "
            "Its format is not read: remove that header."
        )
    return Wrapped(values[header.length :, None], width, top, header)


def _runs_along(lines: Array, vouched: bool) -> bool:
    if min(lines.shape) < 2:
        return False
    along, down = (np.mean(np.diff(lines, axis=axis) ** 2) for axis in (1, 0))
    over_the_end = np.mean((lines[1:, 0] - lines[:-1, -1]) ** 2)
    unbroken = along / LINE_BREAK < over_the_end < along * LINE_BREAK
    return bool(unbroken and along < (NOISE_ALONG if vouched else SMOOTHER_ALONG) * down)
