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
    size, axes = len(start), range(len(start))
    by_value, by_point = itemgetter(0), itemgetter(1)
    points = [start] + [[*start[:i], start[i] + step, *start[i + 1 :]] for i in axes]
    simplex = sorted(((function(point), point) for point in points), key=by_value)

    def beyond(factor: float) -> tuple[float, list[float]]:
        point = [centre[i] + factor * (centre[i] - worst[i]) for i in axes]
        return function(point), point

    for _ in range(STEPS_PER_DIMENSION * size):
        (lowest, best), (highest, worst) = simplex[0], simplex[-1]
        if highest - lowest <= tolerance / 10:
            reach = max([abs(p[i] - best[i]) for _, p in simplex for i in axes])
            if reach <= tolerance:
                break
        del simplex[-1]
        centre = [sum(axis) / size for axis in zip(*map(by_point, simplex), strict=True)]
        trial = reflected = beyond(1)
        if reflected[0] < lowest:
            trial = min(reflected, beyond(2), key=by_value)
        elif reflected[0] >= simplex[-1][0]:
            trial = beyond(0.5 if reflected[0] < highest else -0.5)
            if trial[0] > reflected[0] or trial[0] >= highest:
                others = [p for _, p in simplex[1:]] + [worst]
                halved = [[(p[i] + best[i]) / 2 for i in axes] for p in others]
                simplex = sorted([simplex[0], *((function(p), p) for p in halved)], key=by_value)
                continue
        insort(simplex, trial, key=by_value)
    return Vertex(*simplex[0])
