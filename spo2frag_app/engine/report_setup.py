"""What the user chose for the report and for exported figures. No result depends on it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import Dimension, Unit

Paper: TypeAlias = Literal["A4", "Letter"]

MM_PER_INCH = 25.4


def _printed_length(force: str, length: str) -> Unit:
    return Unit("in", MM_PER_INCH) if length in ("in", "ft") else Unit("mm")


PRINTED = Dimension(Unit("mm"), _printed_length)
FIGURE_WIDTH = Parameter(
    "Width", "Width of an exported figure.", PRINTED, 60, 500, option="--figure-width"
)
FIGURE_HEIGHT = Parameter(
    "Height", "Height of an exported figure.", PRINTED, 45, 500, option="--figure-height"
)


@dataclass(frozen=True)
class Logo:
    source: str  # the name of its file
    png: bytes


@dataclass(frozen=True)
class ReportSetup:
    """The title is the project's name, and each case says whether it is reported."""

    client: str = ""
    engineer: str = ""
    checker: str = ""
    revision: str = ""
    logo: Logo | None = None
    paper: Paper = "A4"
    left_out: tuple[str, ...] = ()  # steps that get no section
    tabs: tuple[str, ...] = ()  # that go in, beside the one that the report is made from
    greyscale: bool = False
    figure_width: float = 165.1  # mm
    figure_height: float = 106.68

    @property
    def figure_inches(self) -> tuple[float, float]:
        """Returns the width and height of an exported figure, or raises `InputError`."""
        return (
            FIGURE_WIDTH.check(self.figure_width, "The figures' width") / MM_PER_INCH,
            FIGURE_HEIGHT.check(self.figure_height, "The figures' height") / MM_PER_INCH,
        )
