"""Figures drawn for print, with matplotlib."""

import io
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from spo2frag_app.views.colours import INK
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
PAGE_SIZE = (6.5, 4.2)  # inches
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "spo2frag",
}
LONGEST_LABEL = 70
LEVEL_TICKS = 7  # more names than this fit only when slanted


def figure_bytes(
    figure: Figure, file_format: str, size: tuple[float, float] = PAGE_SIZE, dpi: int = 300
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
        canvas = Canvas(size, layout="constrained")
        axes = canvas.add_subplot(
            title=_printable(figure.title),
            xlabel=_printable(figure.x.label),
            ylabel=_printable(figure.y.label),
        )
        axes.use_sticky_edges = False
        drawn = [(_draw(axes, item), getattr(item, "label", "")) for item in figure.items]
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
        # In print the guides are named too, so the legend may need another corner.
        crowded = any(isinstance(item, Corner) for item in figure.items)
        axes.set_axisbelow(True)
        if named := [(artist, _printable(label)) for artist, label in drawn if label]:
            axes.legend(
                *zip(*named, strict=True),
                loc="best" if crowded else figure.legend,
                fontsize=7.5,
                framealpha=0.85,
            )
        if lacking := fonts.lacking_letters(words):
            canvas.supxlabel(lacking, fontsize=7)
        buffer = io.BytesIO()
        canvas.savefig(buffer, format=file_format, dpi=dpi)
    return buffer.getvalue()


def _printable(text: str) -> str:
    text = "".join(c if c.isprintable() else " " for c in text)
    return text if len(text) <= LONGEST_LABEL else f"{text[: LONGEST_LABEL - 1]}…"


def _draw(axes: "Axes", item: Item) -> Any:
    from matplotlib.collections import LineCollection

    colour = "black" if item.colour == INK else item.colour
    match item:
        case Line():
            return axes.plot(
                item.x, item.y, color=colour, linestyle=item.stroke, linewidth=0.8 * item.width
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
                alpha=item.opacity,
                linewidths=0,
                zorder=3,
            )
        case Band():
            return axes.fill_between(
                item.x, item.low, item.high, color=colour, alpha=0.18, linewidth=0
            )
        case Bars():
            return axes.bar(item.x, item.height, item.width, item.base, color=colour)
        case Guide():
            return axes.axvline(item.x, color=colour, linestyle="dashdot", linewidth=1)
        case Label():
            text = _printable(item.text)
            return axes.text(item.x, item.y, text, color=colour, ha=item.align, va="center")
        case Corner():
            return axes.plot(item.x, item.y, "o", color=colour, markersize=4)[0]
