"""Figures drawn for print, with matplotlib."""

import io
import textwrap
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from spo2frag_app.files.exports.greyscale import Pen, pens
from spo2frag_app.views.figure import (
    Band,
    Bars,
    Cloud,
    Corner,
    Figure,
    Guide,
    Item,
    Label,
    Line,
    Points,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("png", "svg", "pdf")
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "spo2frag",
}
LONGEST_LABEL, LONGEST_TITLE = 70, 200
# A longer legend would hide the curves, so it stands beside them in a figure of that many inches.
SHORT_LEGEND, ROOM_FOR_LEGEND, LEGEND_LETTERS = 4, 5.5, 28
# In a narrower one it stands beneath them, if that leaves this height, at so many inches a row.
ROOM_BENEATH, LEGEND_ROW = 2.6, 0.16
AXIS_DEPTH = 4.5  # of the ticks and the title, in lines of the legend
LETTERS_PER_INCH = 12  # a low figure wraps its upright label
MARKER_SPACING = 0.09  # of the axes' diagonal
FEW_POINTS = 6  # an unnamed line of no more is a mark, such as a range bar, and stays plain
LEVEL_TICKS = 7  # more names than this fit only when slanted


def figure_bytes(
    figure: Figure,
    file_format: str,
    inches: tuple[float, float],
    dpi: int = 300,
    greyscale: bool = False,
) -> bytes:
    import matplotlib
    from matplotlib.figure import Figure as Canvas
    from matplotlib.ticker import FuncFormatter, NullFormatter

    from spo2frag_app.files.exports import fonts

    labels = [getattr(item, "label", "") for item in figure.items]
    words = "".join(
        [figure.title, figure.x.label, figure.y.label, *figure.x.ticks, *figure.y.ticks, *labels]
    )
    style = dict(_STYLE)
    if families := fonts.figure_families(words):
        # Type 3 takes outlines of any kind, and type 42 only TrueType's.
        style |= {"font.family": ["DejaVu Sans", *families], "pdf.fonttype": 3}
    with matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # the figure itself says so
        canvas = Canvas(inches, layout="constrained")
        axes = canvas.add_subplot(
            xlabel=_printable(figure.x.label),
            ylabel=textwrap.fill(_printable(figure.y.label), round(LETTERS_PER_INCH * inches[1])),
        )
        axes.set_title(_printable(figure.title, LONGEST_TITLE), wrap=True)
        axes.use_sticky_edges = False
        pen = pens((item.colour for item in figure.items), greyscale)
        drawn = [
            (_draw(axes, item, pen[item.colour]), getattr(item, "label", ""))
            for item in figure.items
        ]
        if figure.y.low == 0 and not figure.y.log:  # or a level line would lie on the frame
            axes.update_datalim([(0, 0)], updatex=False)
        for axis, own, set_scale, set_limits in (
            (figure.x, axes.xaxis, axes.set_xscale, axes.set_xlim),
            (figure.y, axes.yaxis, axes.set_yscale, axes.set_ylim),
        ):
            if axis.log:
                set_scale("log")
                own.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                own.set_minor_formatter(NullFormatter())
            set_limits(None if axis.log and not axis.low else axis.low, axis.high)
            if 0 < len(axis.ticks) <= LEVEL_TICKS:
                own.set_ticks(range(len(axis.ticks)), axis.ticks)
            elif axis.ticks:
                own.set_ticks(range(len(axis.ticks)), axis.ticks, rotation=45, ha="right")
        axes.grid(alpha=0.25)
        axes.set_axisbelow(True)
        if named := [(artist, _printable(label)) for artist, label in drawn if label]:
            _add_legend(axes, figure, named, inches, greyscale)
        if lacking := fonts.lacking_letters(words):
            canvas.supxlabel(lacking, fontsize=7)
        buffer = io.BytesIO()
        canvas.savefig(buffer, format=file_format, dpi=dpi)
    return buffer.getvalue()


def _add_legend(
    axes: "Axes",
    figure: Figure,
    named: list[tuple[Any, str]],
    inches: tuple[float, float],
    greyscale: bool,
) -> None:
    artists, labels = zip(*named, strict=True)
    place: dict[str, Any] = {"loc": figure.legend}
    (width, height), long = inches, len(labels) > SHORT_LEGEND
    if long and width >= ROOM_FOR_LEGEND:
        labels = tuple(textwrap.fill(label, LEGEND_LETTERS) for label in labels)
        place = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False}
    elif long and height >= ROOM_BENEATH + LEGEND_ROW * len(labels) and not figure.x.ticks:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "frameon": False}
        place["borderaxespad"] = AXIS_DEPTH
    elif any(isinstance(item, Corner) for item in figure.items):
        place = {"loc": "best"}  # in print the guides are named too
    handle = 5 if greyscale else 2
    axes.legend(artists, labels, fontsize=7.5, framealpha=0.85, handlelength=handle, **place)


def _printable(text: str, most: int = LONGEST_LABEL) -> str:
    text = "".join(c if c.isprintable() else " " for c in text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _draw(axes: "Axes", item: Item, pen: Pen) -> Any:
    from matplotlib.collections import LineCollection

    colour = pen.colour
    match item:
        case Line():
            if not item.label and len(item.x) <= FEW_POINTS:
                pen = Pen(colour)
            return axes.plot(
                item.x,
                item.y,
                color=colour,
                linestyle=pen.dashes if item.stroke == "solid" else item.stroke,
                linewidth=0.8 * item.width,
                marker=pen.marker,
                markevery=MARKER_SPACING if pen.marker and len(item.x) > FEW_POINTS else None,
                markersize=4,
                markerfacecolor="white",
            )[0]
        case Cloud():
            segments = np.stack(np.broadcast_arrays(item.x, item.y), axis=-1)
            return axes.add_collection(
                LineCollection(list(segments), colors=colour, alpha=item.opacity, linewidths=0.6)
            )
        case Points():
            return axes.scatter(
                item.x,
                item.y,
                (0.9 * item.size) ** 2,
                colour,
                marker=pen.marker or "o",
                alpha=item.opacity,
                linewidths=0,
                zorder=3,
            )
        case Band():
            return axes.fill_between(
                item.x, item.low, item.high, color=colour, alpha=0.18, linewidth=0
            )
        case Bars() if pen.hatch is not None:
            return axes.bar(
                item.x, item.height, item.width, item.base, fc="white", ec=colour, hatch=pen.hatch
            )
        case Bars():
            return axes.bar(item.x, item.height, item.width, item.base, color=colour)
        case Guide():
            return axes.axvline(
                item.x,
                color=colour,
                linestyle="dashdot",
                linewidth=1,
                marker=pen.marker,
                markersize=4,
                markerfacecolor="white",
            )
        case Label():
            text = _printable(item.text)
            return axes.text(item.x, item.y, text, color=colour, ha=item.align, va="center")
        case Corner():
            return axes.plot(item.x, item.y, "o", color=colour, markersize=4)[0]
