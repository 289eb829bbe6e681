"""A figure as plain data, in display units. The window and the file writers both draw it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import GREY, INK

Stroke: TypeAlias = Literal["solid", "dashed", "dotted"]


MOST_DRAWN = 3000


def thinned(x: Array, y: Array, most: int = MOST_DRAWN) -> tuple[Array, Array]:
    """No more points than can be seen, with the highest and lowest of each stretch kept."""
    stretch = -(-2 * len(y) // most)
    if stretch <= 2:
        return x, y
    starts = np.arange(0, len(y) - stretch + 1, stretch)
    parts = y[: starts[-1] + stretch].reshape(-1, stretch)
    kept = np.unique(
        [0, len(y) - 1, *(starts + parts.argmax(axis=1)), *(starts + parts.argmin(axis=1))]
    )
    return x[kept], y[kept]


@dataclass(frozen=True, eq=False)
class Line:
    x: Array
    y: Array
    label: str = ""  # an item with a label is in the legend
    colour: str = INK
    stroke: Stroke = "solid"
    width: float = 2.0


@dataclass(frozen=True, eq=False)
class Cloud:
    """Many faint lines. `x` is (points,) or (lines, points); NaN pads a short line."""

    x: Array
    y: Array
    label: str = ""
    colour: str = GREY
    opacity: float = 0.3


@dataclass(frozen=True, eq=False)
class Points:
    x: Array
    y: Array
    label: str = ""
    colour: str = INK
    size: float = 5.0
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Band:
    x: Array
    low: Array
    high: Array
    label: str = ""
    colour: str = GREY


@dataclass(frozen=True, eq=False)
class Bars:
    x: Array
    height: Array
    label: str = ""
    colour: str = GREY
    width: float = 0.8
    base: Array | None = None  # for stacking


@dataclass(frozen=True)
class Guide:
    """A vertical line. With a `handle`, the user can drag it in the window."""

    x: float
    label: str = ""
    colour: str = GREY
    handle: str = ""
    in_legend: bool = False


@dataclass(frozen=True)
class Corner:
    """A point that the user can drag in the window."""

    x: float
    y: float
    handle: str
    colour: str = INK


@dataclass(frozen=True)
class Label:
    """A few words at a point, which is at their left end or their middle."""

    x: float
    y: float
    text: str
    align: Literal["left", "center"]
    colour: str = INK


Item: TypeAlias = Line | Cloud | Points | Band | Bars | Guide | Corner | Label


@dataclass(frozen=True)
class Axis:
    label: str
    low: float | None = None  # None fits the data
    high: float | None = None
    log: bool = False
    ticks: tuple[str, ...] = ()  # names for the positions 0, 1, 2 and so on


@dataclass(frozen=True, eq=False)
class Figure:
    name: str  # for files and options: lower case, with hyphens
    title: str
    x: Axis
    y: Axis
    items: Sequence[Item]
    legend: Literal["upper left", "upper right", "lower left", "lower right"] = "lower right"


def reach(figure: Figure) -> tuple[Array, Array]:
    """Every x and every y that its items reach."""
    x, y = zip((np.empty(0), np.empty(0)), *map(_coordinates, figure.items), strict=True)
    return np.concatenate(x), np.concatenate(y)


def _coordinates(item: Item) -> tuple[Array, Array]:
    match item:
        case Band():
            return item.x, np.append(item.low, item.high)
        case Bars():
            base = 0 * item.height if item.base is None else item.base
            return np.append(item.x - item.width, item.x + item.width), np.append(
                base, base + item.height
            )
        case Guide():
            return np.array([item.x]), np.empty(0)
    return np.ravel(item.x), np.ravel(item.y)
