"""A nonlinear oscillator with any backbone, by central differences.

The spring unloads at its initial stiffness and reloads towards the farthest point reached
on that side, straight or through a pinch. All is per unit mass, in m and s.
"""

import numpy as np

from spo2frag_app.engine.motions.kernels import inlined, kernel
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array


@inlined
def _reloading(
    u: float,
    zero: float,
    peak: float,
    strength: float,
    stiffness: float,
    pinch: tuple[float, float],
) -> float:
    """The force on the path from (zero, 0) to (peak, strength), for zero < u <= peak."""
    along, height = pinch
    knee = zero + along * (peak - (1 - height) * strength / stiffness - zero)
    if u <= knee:
        return height * strength * (u - zero) / (knee - zero)
    return strength * (height + (1 - height) * (u - knee) / (peak - knee))


@inlined
def _aim(zero: float, peak: float, strength: float, backbone: Array) -> tuple[float, float]:
    """Move the target on wherever the backbone ahead is steeper than the path to it."""
    for knot in range(backbone.shape[1] - 1):
        u, force = backbone[0, knot], backbone[1, knot]
        if u > peak > zero and force * (peak - zero) > strength * (u - zero):
            peak, strength = u, force
    return peak, strength


@kernel
def peak_response(
    ground: Array,
    scale: float,
    time_step: float,
    backbone: Array,
    constants: Array,
    shapes: Array,
    inertial: Array,
    added: Array,
    peaks: Array,
) -> bool:
    """Run one motion, in g, times `scale`; return whether it passed the end of the backbone.

    `backbone` is (2, points) of displacement and force. Each response is the row of `shapes`
    (points, responses) at |u| with the sign of u, plus `inertial` times the absolute acceleration,
    plus `scale` times the row of `added` (times, responses), which may have no rows.
    `peaks` receives their largest sizes.
    """
    stiffness, viscosity, geometric, first_target, pinch_along, pinch_height = constants
    pinch = (pinch_along, pinch_height)
    knots, forces = backbone[0], backbone[1]
    last = knots.size - 1
    inverse_runs = 1 / (knots[1:] - knots[:-1])
    first_strength = np.interp(first_target, knots, forces)
    # For each side, mirrored to be positive: where reloading starts, and what it aims at.
    zero, peak = np.zeros(2), np.full(2, first_target)
    strength = np.full(2, first_strength)
    inertia = time_step**2 / (1 + viscosity * time_step / 2)
    memory = (1 - viscosity * time_step / 2) / (1 + viscosity * time_step / 2)
    u = force = 0.0
    move = GRAVITY * scale * ground[0] * time_step**2 / 2
    knot = 0
    peaks[:] = 0.0
    for i in range(ground.size - 1):
        move = memory * move - inertia * (GRAVITY * scale * ground[i] - geometric * u + force)
        side, sign = (0, 1.0) if move >= 0 else (1, -1.0)
        if sign * force < 0:
            zero[side] = sign * (u - force / stiffness)
            if sign * force + stiffness * abs(move) >= 0:
                peak[side], strength[side] = _aim(zero[side], peak[side], strength[side], backbone)
        u += move
        size = abs(u)
        if size >= knots[last]:
            return True
        while size >= knots[knot + 1]:
            knot += 1
        while size < knots[knot]:
            knot -= 1
        share = (size - knots[knot]) * inverse_runs[knot]

        ahead, trial = sign * u, sign * (force + stiffness * move)
        if ahead >= peak[side]:
            trial = forces[knot] + share * (forces[knot + 1] - forces[knot])
            peak[side], strength[side] = ahead, trial
        elif ahead > zero[side]:
            path = _reloading(ahead, zero[side], peak[side], strength[side], stiffness, pinch)
            trial = min(trial, path)
        force = sign * trial

        direction = 1.0 if u >= 0 else -1.0
        absolute = geometric * u - force - viscosity / time_step * move
        for k in range(peaks.size):
            response = direction * (
                shapes[knot, k] + share * (shapes[knot + 1, k] - shapes[knot, k])
            )
            response += inertial[k] * absolute
            if added.shape[0]:
                response += scale * added[i + 1, k]
            peaks[k] = max(peaks[k], abs(response))
    return False
