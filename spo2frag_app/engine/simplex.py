"""Nelder and Mead's simplex search, on plain floats.

It takes the same steps as scipy's, whose array bookkeeping costs more than a cheap function does.
"""

from bisect import insort
from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

STEPS_PER_DIMENSION = 200


class Vertex(NamedTuple):
    value: float
    point: list[float]


def minimise(
    function: Callable[[list[float]], float], start: list[float], step: float, tolerance: float
) -> Vertex:
    """Returns the lowest vertex, once the simplex is within `tolerance` and its values a tenth."""
    size, by_value = len(start), itemgetter(0)
    points = [start] + [[*start[:i], start[i] + step, *start[i + 1 :]] for i in range(size)]
    simplex = sorted(((function(point), point) for point in points), key=by_value)

    def beyond(factor: float) -> tuple[float, list[float]]:
        point = [c + factor * (c - w) for c, w in zip(centre, worst, strict=True)]
        return function(point), point

    for _ in range(STEPS_PER_DIMENSION * size):
        (lowest, best), (highest, worst) = simplex[0], simplex[-1]
        if highest - lowest <= tolerance / 10 and all(
            abs(a - b) <= tolerance for _, p in simplex[1:] for a, b in zip(p, best, strict=True)
        ):
            break
        del simplex[-1]
        centre = [sum(axis) / size for axis in zip(*[p for _, p in simplex], strict=True)]
        trial = reflected = beyond(1)
        if reflected[0] < lowest:
            trial = min(reflected, beyond(2), key=by_value)
        elif reflected[0] >= simplex[-1][0]:
            trial = beyond(0.5 if reflected[0] < highest else -0.5)
            if trial[0] > reflected[0] or trial[0] >= highest:
                others = [p for _, p in simplex[1:]] + [worst]
                halved = [[(a + b) / 2 for a, b in zip(p, best, strict=True)] for p in others]
                simplex = sorted([simplex[0], *((function(p), p) for p in halved)], key=by_value)
                continue
        insort(simplex, trial, key=by_value)
    return Vertex(*simplex[0])
