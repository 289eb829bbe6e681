"""What stands for a colour in a figure that is printed in black and white."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import cycle
from typing import Any

from spo2frag_app.views.colours import GREY, INK

# None of these is dashed or dotted, which keep the meaning that a figure gives them.
DASHES = ("solid", (0, (9, 2)), (0, (7, 2, 1, 2)), (0, (5, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 2, 3, 2)))
DARK = "#404040"
MARKERS = "os^DvPX*"
HATCHES = ("", "///", "...", "xxx", "\\\\\\", "---", "++")


@dataclass(frozen=True)
class Pen:
    colour: str
    dashes: Any = "solid"  # for a solid line
    marker: str = ""
    hatch: str | None = None


def pens(colours: Iterable[str], greyscale: bool) -> dict[str, Pen]:
    """A pen for each colour of a figure."""
    plain = {INK: Pen("black"), GREY: Pen(GREY)}
    used = dict.fromkeys(colours)
    hues = [colour for colour in used if colour not in plain]
    if not greyscale:
        return plain | {hue: Pen(hue) for hue in hues}
    free = DASHES[1:] if INK in used else DASHES  # ink keeps the solid line
    patterns = zip(hues, cycle(free), cycle(MARKERS), cycle(HATCHES))
    return plain | {
        hue: Pen(DARK, dashes, marker, hatch) for hue, dashes, marker, hatch in patterns
    }
