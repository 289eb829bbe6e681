"""The shear building that has a given first mode: a stand-in for unknown higher modes."""

import math

import numpy as np

from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

HIGHER_MODES = 2


def chain_stiffness(storeys: Array) -> Array:
    """Returns the stiffness matrix of storey springs in series, from the ground up."""
    sway = np.eye(len(storeys)) - np.eye(len(storeys), k=-1)
    return sway.T @ (storeys[:, None] * sway)


def geometric_stiffness(masses: Array, heights: Array, floors: Array) -> float:
    """Returns P-Delta per unit modal mass, in 1/s²: sum(W sway²/h)/sum(m u²), W being above."""
    weight_above = GRAVITY * np.cumsum(masses[::-1])[::-1]
    return float(
        weight_above @ (np.diff(floors, prepend=0.0) ** 2 / heights) / (masses @ floors**2)
    )


def shear_modes(properties: DynamicProperties, period: float) -> tuple[Array, Array] | None:
    """Returns the periods (s) of modes 2 and 3, and their shapes times their participation.

    The periods are scaled to T2 where it is known. None where no such building exists.
    """
    masses, shape = np.array(properties.masses), np.array(properties.shape)
    sway = np.diff(shape, prepend=0.0)
    if masses.size < 2 or (sway <= 0).any():
        return None
    storeys = (2 * math.pi / period) ** 2 * np.cumsum((masses * shape)[::-1])[::-1] / sway
    root = np.sqrt(masses)
    squares, vectors = np.linalg.eigh(chain_stiffness(storeys) / np.outer(root, root))
    higher = slice(1, 1 + HIGHER_MODES)
    periods, modes = 2 * math.pi / np.sqrt(squares[higher]), vectors.T[higher] / root
    return periods * (properties.t2 or periods[0]) / periods[0], modes * (modes @ masses)[:, None]
