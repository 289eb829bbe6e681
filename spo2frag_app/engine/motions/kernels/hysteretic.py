"""A nonlinear oscillator with any backbone, by central differences.

The spring unloads at its initial stiffness and reloads towards the farthest point reached
on that side, straight or through a pinch. Its strength may deteriorate with the work done on it,
by the strength and post-cap rules of Ibarra, Medina & Krawinkler (2005).
All is per unit mass, in m and s.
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


@inlined
def _worn(u: float, left: float, yield_displacement: float, backbone: Array) -> float:
    """The backbone's force at u > 0, once only the share `left` of its strength remains.

    A falling branch keeps its slope and moves towards the origin. A hardening one starts from
    the lower yield point, and loses slope as it loses strength.
    """
    force = _force_at(u / left, backbone)
    if u > left * yield_displacement:
        force = min(force, _force_at(u + (1 - left) * yield_displacement, backbone))
    return left * force


@inlined
def _force_at(u: float, backbone: Array) -> float:
    """As `np.interp`, which in numba makes arrays at every call."""
    knots, forces = backbone[0], backbone[1]
    after = min(np.searchsorted(knots, u, side="right"), knots.size - 1)
    share = min((u - knots[after - 1]) / (knots[after] - knots[after - 1]), 1.0)
    return float(forces[after - 1] + share * (forces[after] - forces[after - 1]))


@inlined
def _held(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)


@kernel
def peak_response(
    ground: Array,
    scale: float,
    time_step: float,
    backbone: Array,
    constants: Array,
    shapes: Array,
    inertial: Array,
    modes: Array,
    mode_limits: Array,
    mode_shapes: Array,
    peaks: Array,
) -> bool:
    """Run one motion, in g, times `scale`; return whether the spring failed.

    It fails past the end of the backbone, or once its energy capacity (0: no limit) is used up.
    `backbone` is (2, points) of displacement and force. Each response is the row of `shapes`
    (points, responses) at |u| with the sign of u, plus `inertial` times the absolute acceleration,
    plus each row of `mode_shapes` (3, responses) times `scale` times its history in `modes`
    (3, times), held within its limit. `peaks` receives their largest sizes.
    """
    stiffness, viscosity, geometric, first_target, pinch_along, pinch_height = constants[:6]
    capacity, yield_displacement = constants[6:]
    pinch = (pinch_along, pinch_height)
    knots, forces = backbone[0], backbone[1]
    last = knots.size - 1
    inverse_runs = 1 / (knots[1:] - knots[:-1])
    first_strength = np.interp(first_target, knots, forces)
    # For each side, mirrored to be positive: where reloading starts, and what it aims at.
    zero, peak = np.zeros(2), np.full(2, first_target)
    strength = np.full(2, first_strength)
    left = np.ones(2)  # the share of its strength that each side still has
    work = spent = 0.0  # since the force was last zero, and before that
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
                if capacity > 0:
                    strength[side] = _force_at(peak[side], backbone)
                peak[side], strength[side] = _aim(zero[side], peak[side], strength[side], backbone)
                if capacity > 0:
                    excursion = max(work - force**2 / (2 * stiffness), 0.0)
                    work, spent = work - excursion, spent + excursion
                    if excursion >= capacity - spent:
                        return True
                    left[side] *= 1 - excursion / (capacity - spent)
                    strength[side] = _worn(peak[side], left[side], yield_displacement, backbone)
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
            if left[side] < 1:
                trial = _worn(ahead, left[side], yield_displacement, backbone)
            peak[side], strength[side] = ahead, trial
        elif ahead > zero[side]:
            path = _reloading(ahead, zero[side], peak[side], strength[side], stiffness, pinch)
            trial = min(trial, path)
        work += (force + sign * trial) / 2 * move
        force = sign * trial

        direction = 1.0 if u >= 0 else -1.0
        absolute = geometric * u - force - viscosity / time_step * move
        # Three by name, as a loop over them within the loop below is slower.
        first = _held(scale * modes[0, i + 1], mode_limits[0])
        second = _held(scale * modes[1, i + 1], mode_limits[1])
        third = _held(scale * modes[2, i + 1], mode_limits[2])
        for k in range(peaks.size):
            response = direction * (
                shapes[knot, k] + share * (shapes[knot + 1, k] - shapes[knot, k])
            )
            response += inertial[k] * absolute
            response += first * mode_shapes[0, k] + second * mode_shapes[1, k]
            response += third * mode_shapes[2, k]
            peaks[k] = max(peaks[k], abs(response))
    return False
