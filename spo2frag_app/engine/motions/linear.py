"""Exact linear response, and response spectra."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

SAMPLES_PER_CYCLE = 20  # a sine's peak is then missed by 1.2% at most
MAX_PARTS = 16  # far below a record's own step, an oscillator just follows the ground


def exact_step(periods: ArrayLike, damping: ArrayLike, time_step: float) -> Array:
    """Returns the recurrence of Nigam & Jennings (1969) for u'' + 2 z w u' + w² u = -a."""
    w = 2 * np.pi / np.atleast_1d(np.asarray(periods, dtype=float))
    z = np.asarray(damping, dtype=float)
    damped = w * np.sqrt(1 - z**2)
    decay = np.exp(-z * w * time_step)
    cosine, sine = decay * np.cos(damped * time_step), decay * np.sin(damped * time_step) / damped
    uu, uv, vu, vv = cosine + z * w * sine, sine, -(w**2) * sine, cosine - z * w * sine
    # Free vibration about the particular solutions for a constant load and for a ramp.
    u_constant, v_constant = (uu - 1) / w**2, vu / w**2
    lag = 2 * z / w
    u_ramp = (lag * (1 - uu) + uv - time_step) / (w**2 * time_step)
    v_ramp = (vv - 1 - lag * vu) / (w**2 * time_step)
    return np.array([uu, uv, u_constant - u_ramp, u_ramp, vu, vv, v_constant - v_ramp, v_ramp])


def parts_for(periods: ArrayLike, time_step: float) -> np.ndarray:
    """Returns into how many parts a step is cut, a power of two, to sample each cycle well."""
    needed = np.clip(SAMPLES_PER_CYCLE * time_step / np.asarray(periods), 1, MAX_PARTS)
    return 2 ** np.ceil(np.log2(needed) - 1e-9).astype(int)


@lru_cache(maxsize=16)
def _kept_step(periods: tuple[float, ...], damping: float, time_step: float) -> Array:
    """A suite's records have few time steps among them."""
    return exact_step(periods, damping, time_step)


def response_histories(
    acceleration: Array, time_step: float, periods: ArrayLike, damping: float
) -> Array:
    """Returns displacement (m) and velocity (m/s) as (2, periods, times), for a motion in g."""
    from spo2frag_app.engine.motions.kernels.linear import histories

    states = np.zeros((2, np.size(periods), acceleration.size))
    step = _kept_step(tuple(np.ravel(periods).tolist()), damping, time_step)
    histories(acceleration * GRAVITY, step, states)
    return states


@lru_cache(maxsize=16)
def _spectrum_steps(
    periods: tuple[float, ...], damping: float, time_step: float
) -> list[tuple[int, np.ndarray, Array]]:
    """For each number of parts in a step: that, which periods need it, and their recurrence."""
    parts = parts_for(periods, time_step)
    return [
        (n, parts == n, exact_step(np.array(periods)[parts == n], damping, time_step / n))
        for n in set(parts.tolist())
    ]


def response_spectra(
    motions: Array, time_step: float, periods: ArrayLike, damping: float = 0.05
) -> Array:
    """Returns Sa = w² max|u| in g, as (motions, periods), or (periods,) for one motion."""
    from spo2frag_app.engine.motions.kernels.linear import peak_displacements

    periods = np.atleast_1d(np.asarray(periods, dtype=float))
    rows = np.array(motions, float, order="C", ndmin=2)  # one signature to compile
    peaks = np.empty((len(rows), len(periods)))
    for parts, chosen, step in _spectrum_steps(tuple(periods.tolist()), damping, time_step):
        for index, ground in enumerate(rows):
            u, v, peak = np.zeros((3, step.shape[1]))
            peak_displacements(ground, step, parts, u, v, peak)
            peaks[index, chosen] = peak
    return (peaks * (2 * np.pi / periods) ** 2).reshape(*motions.shape[:-1], -1)
