"""Fractiles of Student's t and of chi-square, to seven digits, by summing their densities.

scipy has both, but loading it takes longer than a whole dynamic analysis.
"""

import math
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.values import Array

STRIPS = 20_000
REACH = 10  # standard deviations, beyond which a density adds nothing


def _fractile(edges: Array, log_density: Array, probability: float) -> float:
    below = np.append(0.0, np.cumsum(np.exp(log_density - log_density.max())))
    return float(np.interp(probability * below[-1], below, edges))


def _strips(low: float, high: float) -> tuple[Array, Array]:
    edges = np.linspace(low, high, STRIPS + 1)
    return edges, (edges[:-1] + edges[1:]) / 2


@lru_cache(maxsize=64)
def student_fractile(freedoms: int, probability: float) -> float:
    """Returns t = √ν tan θ, whose angle has a density in proportion to (cos θ)^(ν − 1)."""
    widest = min(math.pi / 2, REACH / math.sqrt(freedoms))
    edges, angle = _strips(-widest, widest)
    found = _fractile(edges, (freedoms - 1) * np.log(np.cos(angle)), probability)
    return math.sqrt(freedoms) * math.tan(found)


@lru_cache(maxsize=64)
def chi_fractile(freedoms: int, probability: float) -> float:
    """Returns χ, the root of chi-square, with a density in proportion to χ^(ν − 1) exp(−χ²/2)."""
    middle = math.sqrt(freedoms)
    edges, chi = _strips(max(middle - REACH, 0), middle + REACH)
    return _fractile(edges, (freedoms - 1) * np.log(chi) - chi**2 / 2, probability)
