"""A figure on other axes than its own: logarithmic in place of linear, or the reverse."""

from dataclasses import replace

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.views.figure import MOST_DRAWN, Axis, Band, Cloud, Figure, Item, Line, reach

LOG_DECADES = 3  # how far a log axis reaches below its top, where the figure does not say
MOST_PARTS = 32  # of one segment
NEAR_ZERO = np.geomspace(1e-5, 1, 60)  # shares of a segment, since its end at zero is endless


def with_log_axes(figure: Figure, x: bool, y: bool) -> Figure:
    """What is straight on its own axes is curved on the others, so its lines gain points."""
    if (x, y) == (figure.x.log, figure.y.log):
        return figure
    across, up = reach(figure)
    return replace(
        figure,
        x=_turned(figure.x, x, across),
        y=_turned(figure.y, y, up),
        items=[_curved(item, figure) for item in figure.items],
    )


def _turned(axis: Axis, log: bool, values: Array) -> Axis:
    shown = values[np.isfinite(values) & (values > 0)]
    if log and not axis.log and not axis.low and shown.size:
        low = max(shown.min(), (axis.high or shown.max()) / 10**LOG_DECADES)
        return replace(axis, log=True, low=float(low))
    return replace(axis, log=log)


def _curved(item: Item, figure: Figure) -> Item:
    across, up = figure.x.log, figure.y.log
    match item:
        case Line() | Cloud() if np.size(item.y):
            at = _places(item.x, item.y)
            return replace(item, x=_between(item.x, at, across), y=_between(item.y, at, up))
        case Band() if np.size(item.x):
            at = _places(item.x, item.low)
            low, high = (_between(edge, at, up) for edge in (item.low, item.high))
            return replace(item, x=_between(item.x, at, across), low=low, high=high)
    return item


def _places(x: Array, y: Array) -> Array:
    """Along the lines, in points from their start."""
    x, y = np.broadcast_arrays(np.atleast_2d(x), np.atleast_2d(y))
    last, parts = y.shape[1] - 1, int(np.clip(MOST_DRAWN // y.size, 1, MOST_PARTS))
    starts = np.flatnonzero((np.diff(x == 0) | np.diff(y == 0)).any(axis=0))[:, None]
    near = np.append(starts + NEAR_ZERO, starts + 1 - NEAR_ZERO)
    return np.union1d(np.arange(last * parts + 1) / parts, near)


def _between(values: Array, places: Array, log: bool) -> Array:
    """On straight lines from point to point, in the scale that they were drawn for."""
    before, after = (np.take(values, end(places).astype(int), -1) for end in (np.floor, np.ceil))
    share = places % 1
    with np.errstate(invalid="ignore"):  # a line may be padded with NaN, or rise to infinity
        if log:
            return before ** (1 - share) * after**share
        return np.where(share == 0, before, before + share * (after - before))
