"""A handle on a plot, being dragged."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Drag:
    handle: str
    x: float  # in the plot's units
    y: float
    gesture: object  # the same object from press to release


def dragged_value(value: float, low: float, high: float) -> float:
    """Within bounds, and with no more digits than a hand can mean."""
    return min(max(float(f"{value:.3g}"), low), high)
