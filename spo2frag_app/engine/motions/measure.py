"""Intensity measures: Sa at a period, PGA, and average Sa."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import ClassVar

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.units import SECONDS
from spo2frag_app.engine.values import Array

GEM_SPAN, WIDE_SPAN = (0.2, 1.5), (0.2, 3.0)  # times the period; the second after Nafeh & O'Reilly
AVERAGED_PERIODS = 10  # evenly spaced
MEASURE_PERIOD = Parameter(
    "Period", "Period of the intensity measure.", SECONDS, 0.01, 20, option="--im"
)
_NUMBER = r"(\d*\.?\d+)"


@dataclass(frozen=True)
class IntensityMeasure:
    """All are in g, and at 5% damping."""

    period: float  # 0 for PGA
    span: tuple[float, float] | None = None  # of an average, as multiples of the period
    own: bool = field(default=False, compare=False)  # the period is the building's T*
    named: ClassVar[bool] = True

    @property
    def periods(self) -> Array:
        """Returns those whose Sa has the measure as its geometric mean, in s."""
        if self.span is None:
            return np.array([self.period])
        return self.period * np.linspace(*self.span, AVERAGED_PERIODS)

    @property
    def label(self) -> str:
        if self.span:
            return f"AvgSa({self.periods[0]:.3g} to {self.periods[-1]:.3g} s)"
        if not self.period:
            return "PGA"
        return f"Sa({'T* = ' if self.own else ''}{self.period:.3g} s, 5%)"

    @property
    def symbol(self) -> str:
        """For a column's header."""
        if self.span:
            return "AvgSa"
        return "Sa" if self.period else "PGA"

    @property
    def definition(self) -> str:
        if self.span:
            return (
                f"the geometric mean of Sa at {AVERAGED_PERIODS} even periods from "
                f"{self.periods[0]:.4g} to {self.periods[-1]:.4g} s and 5% damping"
            )
        if not self.period:
            return "the peak ground acceleration"
        return f"Sa at {'T* = ' if self.own else ''}{self.period:.4g} s and 5% damping"

    @property
    def spelling(self) -> str:
        """As `measure_named` takes it, with its period fixed."""
        if self.span:
            return f"avgsa:{self.span[0]:g}-{self.span[1]:g}@{self.period:.10g}"
        return f"sa:{self.period:.10g}" if self.period else "pga"


class _Unnamed(IntensityMeasure):
    """That of the user's own results, until they say which it is."""

    named = False
    periods = np.empty(0)
    label = symbol = "IM"
    definition = "that of the analyses, which is not named"
    spelling = ""


UNNAMED = _Unnamed(math.nan)
NAME_IT = "The results do not name their intensity measure. Say which it is"


def measure_named(text: str, own_period: float | None) -> IntensityMeasure:
    """Returns the measure for sa, sa:1.0, pga, avgsa, avgsa:0.2-3 or avgsa:0.2-3@1.0."""
    text = text.strip().lower().replace(" ", "")
    if re.fullmatch(r"pga|sa:0(\.0*)?", text):
        return IntensityMeasure(0.0)
    found = re.fullmatch(
        rf"sa(?::{_NUMBER}s?)?|(avgsa)(?::{_NUMBER}-{_NUMBER})?(?:@{_NUMBER}s?)?", text
    )
    if not found:
        raise InputError(
            f"'{text}' is no intensity measure. Give sa, sa:1.0, pga, avgsa, or avgsa:0.2-3 for a "
            "range in multiples of T*.",
            "--im",
        )
    span = None
    if found[2]:
        span = (float(found[3]), float(found[4])) if found[3] else GEM_SPAN
        if not 0.01 <= span[0] < span[1] <= 10:
            raise InputError(
                "The range of average Sa must rise, within 0.01 to 10 times the period.", "--im"
            )
    if given := found[1] or found[5]:
        return IntensityMeasure(MEASURE_PERIOD.check(float(given), "The measure's period"), span)
    if own_period is None:
        raise InputError(
            f"There is no T* here, so give the period of '{text}', as in sa:1.0.", "--im"
        )
    return IntensityMeasure(own_period, span, own=True)


@lru_cache(maxsize=32)
def intensities(records: tuple[Record, ...], measure: IntensityMeasure) -> Array:
    """Returns each unscaled record's intensity, in g."""
    if not measure.period:
        return np.array([record.pga for record in records])
    spectra = [response_spectra(r.acceleration, r.time_step, measure.periods) for r in records]
    return np.exp(np.log(spectra).mean(axis=1))
