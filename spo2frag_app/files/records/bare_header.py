"""A count or a time step above the values, with no words to say what it is."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.motions.record import POINT_RANGE, TIME_STEP
from spo2frag_app.engine.values import Array

USUAL_STEPS = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.008, 0.01, 0.02, 0.025, 0.04, 0.05)  # s
MOST_HEADER_NUMBERS = 3  # the count of records, the count of values and the time step
STEP_STANDS_OUT = 4  # a lone step is this many times the next values: a record starts near rest
HEADER_SPIKE = 2  # no record starts at this many times the peak of all the rest


@dataclass(frozen=True)
class BareHeader:
    length: int = 0
    time_step: float | None = None
    confirmed: bool = False  # by a count that agrees with the values


def bare_header(values: Array, name: str) -> BareHeader:
    if len(values) < POINT_RANGE[0]:
        return BareHeader()
    first = values[:MOST_HEADER_NUMBERS].tolist()
    for length in range(MOST_HEADER_NUMBERS, 0, -1):
        counts = [value for value in first[:length] if value >= 1 and value.is_integer()]
        steps = [value for value in first[:length] if _is_step(value)]
        if not counts or len(steps) > 1 or len(counts) + len(steps) < length:
            continue
        step, following = next(iter(steps), None), len(values) - length
        if following in counts:
            return BareHeader(length, step, confirmed=True)
        if step in USUAL_STEPS and counts == [1]:
            return BareHeader(length, step)
    if first[0] in USUAL_STEPS and first[0] > STEP_STANDS_OUT * np.abs(values[1:4]).max():
        return BareHeader(1, first[0])
    miscounted = first[0] >= POINT_RANGE[0] and first[0].is_integer() and first[1] in USUAL_STEPS
    rest = np.abs(values[MOST_HEADER_NUMBERS:]).max()
    if miscounted or max(first) > HEADER_SPIKE * rest:
        raise InputError(
            f"{name} starts with {', '.join(f'{value:g}' for value in first)}, which looks like a "
            f"header, but gives no count of its {len(values)} numbers. Check that the file is "
            "whole, and remove the header."
        )
    return BareHeader()


def _is_step(value: float) -> bool:
    """In range, and as round as a step is: 1/256 s is the least round one in use."""
    if not TIME_STEP.low <= value <= TIME_STEP.high:
        return False
    return value in USUAL_STEPS or abs(1 / value - round(1 / value)) < 1e-9
