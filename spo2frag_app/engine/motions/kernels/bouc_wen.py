"""A shear building with a Bouc-Wen damper in each storey, by the classical Runge-Kutta rule.

Per unit floor mass, a storey's shear is k x + c x' + kd z, with the hysteretic variable
z' = x' (1 - (z/zy)² (1 + sign(x' z))/2). The state's rows are displacement, velocity and z.
"""

import math

import numpy as np

from spo2frag_app.engine.motions.kernels import array_making_kernel, inlined
from spo2frag_app.engine.values import Array

MAX_PARTS = 2000


@inlined
def _rates(state: Array, ground: float, constants: Array, out: Array) -> None:
    linear, damper, yield_drift, mass_damping, storey_damping = constants[:5]
    shear_above = 0.0
    for i in range(state.shape[1] - 1, -1, -1):
        sway = state[0, i] - (state[0, i - 1] if i else 0.0)
        speed = state[1, i] - (state[1, i - 1] if i else 0.0)
        z = state[2, i]
        shear = linear * sway + storey_damping * speed + damper * z
        out[0, i] = state[1, i]
        out[1, i] = shear_above - shear - mass_damping * state[1, i] - ground
        out[2, i] = speed * (1 - (z / yield_drift) ** 2) if speed * z > 0 else speed
        shear_above = shear


@array_making_kernel
def peak_responses(
    ground: Array, scale: float, time_step: float, constants: Array, storeys: int
) -> Array:
    """Returns peak displacement, storey sway and absolute acceleration, as (3, storeys)."""
    yield_drift, top_frequency = constants[2], constants[5]
    state, trial = np.zeros((3, storeys)), np.zeros((3, storeys))
    rate, total, peaks = np.zeros((3, storeys)), np.zeros((3, storeys)), np.zeros((3, storeys))
    fastest = 0.0
    for i in range(ground.size - 1):
        # A step must resolve the highest mode, and the yielding of the fastest damper.
        parts = min(
            math.ceil(time_step * max(top_frequency, 2.5 * fastest / yield_drift)), MAX_PARTS
        )
        h, rise = time_step / parts, scale * (ground[i + 1] - ground[i]) / parts
        for part in range(parts):
            start = scale * ground[i] + part * rise
            _rates(state, start, constants, rate)
            fastest = 0.0
            for j in range(storeys):
                sway = state[0, j] - (state[0, j - 1] if j else 0.0)
                fastest = max(fastest, abs(state[1, j] - (state[1, j - 1] if j else 0.0)))
                peaks[0, j] = max(peaks[0, j], abs(state[0, j]))
                peaks[1, j] = max(peaks[1, j], abs(sway))
                peaks[2, j] = max(peaks[2, j], abs(rate[1, j] + start))
            for stage in range(3):
                ahead = 1.0 if stage == 2 else 0.5
                for row in range(3):
                    for j in range(storeys):
                        total[row, j] = total[row, j] + 2 * rate[row, j] if stage else rate[row, j]
                        trial[row, j] = state[row, j] + ahead * h * rate[row, j]
                _rates(trial, start + ahead * rise, constants, rate)
            for row in range(3):
                for j in range(storeys):
                    state[row, j] += h / 6 * (total[row, j] + rate[row, j])
    return peaks
