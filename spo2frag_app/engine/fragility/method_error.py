"""The error of a method's medians, as measured against full dynamic analysis.

`python -m benchmarks.validation --write` makes the table.
"""

from dataclasses import replace
from typing import Literal, TypeAlias

from spo2frag_app.engine.fragility.bootstrap import NORMAL_TAIL, student_tail
from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.tables import published_row

InputKind: TypeAlias = Literal["every_storey", "completed", "roof_only"]


def method_error(log_error: float, buildings: int) -> float:
    """Returns the log deviation for a new building: the measured one, widened by Student's t."""
    return log_error * student_tail(buildings) / NORMAL_TAIL


def with_method_error(fragility: Fragility, method: str, kind: InputKind) -> Fragility:
    """Returns the fragility with the measured error of each curve's median."""

    def measured(curve: FragilityCurve) -> FragilityCurve:
        state = "collapse" if curve.threshold.is_collapse or curve.capped else "drift"
        row = published_row("method_error", method=method, input=kind, state=state)
        return replace(
            curve, method_error=method_error(float(row["log_error"]), int(row["buildings"]))
        )

    return replace(fragility, curves=tuple(map(measured, fragility.curves)))
