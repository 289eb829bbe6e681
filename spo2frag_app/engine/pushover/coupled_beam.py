"""Columns that bend, restrained at each floor by beams: a wall, a frame, or anything between.

Its one ratio is the beams' stiffness over the columns'. At 0 it is a cantilever, whose T1/T2 is
about 6.3, and at infinity a shear building, whose T1/T2 is about 3.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.shear_building import HIGHER_MODES
from spo2frag_app.engine.values import Array

HALVINGS = 14  # of the logarithm's range, which finds the ratio to 0.1%


@dataclass(frozen=True)
class Beam:
    ratio: float
    taper: float  # the share of the base's stiffness that is gone at the roof


# Ours. A frame's members get lighter upwards, while a wall keeps its section.
CANTILEVER = Beam(ratio=1e-7, taper=0.0)
FRAME = Beam(ratio=0.25, taper=0.5)
SHEAR_BUILDING = Beam(ratio=100.0, taper=0.5)


def beam_modes(beam: Beam, masses: Array, heights: Array) -> tuple[Array, Array]:
    """Returns each period over the first, and the shapes as (modes, floors), from K u = w² M u.

    The base is fixed, and the first shape is 1 at the roof.
    """
    count = len(heights)
    lengths = heights / heights.mean()
    rigidities = 1 - beam.taper * (np.cumsum(heights) - heights) / heights.sum()
    # The unknowns are each storey's sway, and then each floor's rotation.
    sway, turn = np.eye(count, 2 * count), np.eye(count, 2 * count, k=count)
    chord = sway / lengths[:, None]
    top, bottom = turn - chord, np.vstack([np.zeros(2 * count), turn[:-1]]) - chord
    columns = (rigidities / lengths)[:, None]
    stiffness = top.T @ (columns * (4 * top + 2 * bottom))
    stiffness += bottom.T @ (columns * (2 * top + 4 * bottom))
    stiffness += turn.T @ (12 * beam.ratio * rigidities[:, None] * turn)
    floors = np.cumsum(sway, axis=0)
    flexibility = floors @ np.linalg.solve(stiffness, floors.T)
    root = np.sqrt(masses / masses.mean())
    squares, vectors = np.linalg.eigh(flexibility * np.outer(root, root))
    shapes = vectors.T[::-1] / root
    return np.sqrt(np.abs(squares[::-1]) / squares[-1]), shapes / shapes[0, -1]


def building_modes(usual: Beam, properties: DynamicProperties) -> tuple[Array, Array]:
    """Returns `beam_modes` for two or more storeys, with the ratio set by T1/T2 if T2 is known.

    Beyond a frame's ratio T1/T2 hardly changes, so it says nothing and the search stops there.
    """
    masses, heights = np.array(properties.relative_masses), np.array(properties.heights)
    if properties.t2 is None:
        return beam_modes(usual, masses, heights)
    low, high = CANTILEVER.ratio, max(usual.ratio, FRAME.ratio)
    for _ in range(HALVINGS):
        middle = math.sqrt(low * high)
        periods, shapes = beam_modes(replace(usual, ratio=middle), masses, heights)
        if periods[1] < properties.t2 / properties.t1:
            low = middle
        else:
            high = middle
    return periods, shapes


def wall_modes(properties: DynamicProperties, period: float) -> tuple[Array, Array] | None:
    """Returns what `shear_modes` does, for a building that bends. None without its masses."""
    masses = np.array(properties.masses)
    if masses.size < 2:
        return None
    periods, shapes = building_modes(CANTILEVER, properties)
    # The real first mode is not quite the beam's, so the others are made orthogonal to it.
    root = np.sqrt(masses)
    higher = slice(1, 1 + HIGHER_MODES)
    modes = np.linalg.qr((np.vstack([properties.shape, shapes[higher]]) * root).T)[0].T[1:] / root
    second = properties.t2 or period * periods[1]
    return periods[higher] * second / periods[1], modes * (modes @ masses)[:, None]
