"""Linear oscillators, stepped exactly for a ground motion that is linear between its values.

`step` is (8, oscillators): the displacement, then the velocity, at the end of a step, each as
coefficients of the displacement, the velocity and the ground acceleration at both ends.
"""

import numpy as np

from spo2frag_app.engine.motions.kernels import array_making_kernel, kernel
from spo2frag_app.engine.values import Array


@kernel
def peak_displacements(
    ground: Array, step: Array, parts: int, u: Array, v: Array, peak: Array
) -> None:
    """Raise each oscillator's `peak`, from the state (u, v), each step taken in `parts`."""
    uu, uv, ua, ub = step[0], step[1], step[2], step[3]
    vu, vv, va, vb = step[4], step[5], step[6], step[7]
    for i in range(ground.size - 1):
        rise = (ground[i + 1] - ground[i]) / parts
        for part in range(parts):
            a = ground[i] + part * rise
            b = a + rise
            for k in range(peak.size):
                moved = uu[k] * u[k] + uv[k] * v[k] + ua[k] * a + ub[k] * b
                v[k] = vu[k] * u[k] + vv[k] * v[k] + va[k] * a + vb[k] * b
                u[k] = moved
                peak[k] = max(peak[k], abs(moved))


@kernel
def histories(ground: Array, step: Array, states: Array) -> None:
    """Fill `states` with displacement and velocity, as (2, oscillators, times), from rest."""
    for k in range(step.shape[1]):
        uu, uv, ua, ub = step[0, k], step[1, k], step[2, k], step[3, k]
        vu, vv, va, vb = step[4, k], step[5, k], step[6, k], step[7, k]
        u = v = 0.0
        for i in range(1, ground.size):
            a, b = ground[i - 1], ground[i]
            u, v = ua * a + ub * b + uu * u + uv * v, va * a + vb * b + vu * u + vv * v
            states[0, k, i], states[1, k, i] = u, v


@array_making_kernel
def peak_demands(motions: Array, step: Array, parts: int, loads: Array, outputs: Array) -> Array:
    """Returns peaks as (motions, demands), of modes under (motions, components, times).

    `loads` is (components, modes). Each demand is a column of `outputs`, whose rows multiply the
    modal displacements, then the modal velocities, then the ground accelerations.
    """
    components, modes = loads.shape
    peaks = np.zeros((motions.shape[0], outputs.shape[1]))
    demands = np.empty(outputs.shape[1])
    for index in range(motions.shape[0]):
        state, before = np.zeros(2 * modes + components), np.zeros(modes)
        ground = motions[index]
        for c in range(components):
            before += loads[c] * ground[c, 0]
        for i in range(ground.shape[1] - 1):
            for part in range(1, parts + 1):
                for c in range(components):
                    state[2 * modes + c] = ground[c, i] + part / parts * (
                        ground[c, i + 1] - ground[c, i]
                    )
                for k in range(modes):
                    u, v, a, b = state[k], state[modes + k], before[k], 0.0
                    for c in range(components):
                        b += loads[c, k] * state[2 * modes + c]
                    state[k] = step[0, k] * u + step[1, k] * v + step[2, k] * a + step[3, k] * b
                    state[modes + k] = (
                        step[4, k] * u + step[5, k] * v + step[6, k] * a + step[7, k] * b
                    )
                    before[k] = b
                demands[:] = 0.0
                for row in range(outputs.shape[0]):
                    value = state[row]
                    for j in range(demands.size):
                        demands[j] += outputs[row, j] * value
                for j in range(demands.size):
                    peaks[index, j] = max(peaks[index, j], abs(demands[j]))
    return peaks
