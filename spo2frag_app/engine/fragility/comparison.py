"""Other buildings' curves, kept in a project to be laid over its own."""

from dataclasses import dataclass

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.estimates import Fragility
from spo2frag_app.engine.motions.measure import IntensityMeasure
from spo2frag_app.engine.notices import Notice, check

PERIOD_TOLERANCE = 0.05
METHOD_TOLERANCE = 0.2


@dataclass(frozen=True)
class ComparedCurve:
    name: str
    median: float
    beta: float
    colour: int | None = None

    def __post_init__(self) -> None:
        if not (0 < self.median < 1e12 and 0 <= self.beta < 100):
            raise InputError(f"The compared curve '{self.name}' has no valid median and beta.")


@dataclass(frozen=True)
class Comparison:
    name: str
    period: float
    curves: tuple[ComparedCurve, ...]
    other_measure: IntensityMeasure | None = None  # where the curves are not in Sa at the period

    @property
    def measure(self) -> IntensityMeasure:
        return self.other_measure or IntensityMeasure(self.period, own=True)

    @classmethod
    def of(cls, name: str, period: float, fragility: Fragility) -> "Comparison":
        curves = (
            ComparedCurve(c.name, c.median, c.beta, c.threshold.colour) for c in fragility.curves
        )
        in_own = fragility.measure.own and fragility.measure == IntensityMeasure(period)
        return cls(name, period, tuple(curves), None if in_own else fragility.measure)


def measure_notices(
    comparisons: tuple[Comparison, ...], measure: IntensityMeasure
) -> tuple[Notice, ...]:
    """Returns a notice for each compared project that is in another intensity measure."""
    return tuple(
        check(
            f"'{other.name}' is in {other.measure.label} and this building in {measure.label}. "
            "Their curves are in different intensity measures: compare annual rates, not medians."
        )
        for other in comparisons
        if not measure.named
        or other.measure.span != measure.span
        or abs(other.measure.period - measure.period) > PERIOD_TOLERANCE * measure.period
    )


def medians_apart(predicted: Fragility, dynamic: Fragility) -> str:
    """Returns a sentence on where SPO2IDA's medians are far from the dynamic method's, if any."""
    ratios = {
        own.name: own.median / other.median - 1
        for own, other in zip(predicted.curves, dynamic.curves, strict=True)
    }
    apart = [
        f"{name} ({ratio:+.0%})" for name, ratio in ratios.items() if abs(ratio) > METHOD_TOLERANCE
    ]
    if not apart:
        return ""
    return (
        f"SPO2IDA's median differs from the dynamic method's by more than {METHOD_TOLERANCE:.0%} "
        f"for {', '.join(apart)}."
    )
