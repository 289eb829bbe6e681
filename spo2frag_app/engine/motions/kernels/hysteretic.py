"""A nonlinear oscillator with any backbone, by central differences, at many scales at once.

The spring unloads at its initial stiffness and reloads towards the farthest point reached
on that side, straight or through a pinch. Its strength may deteriorate with the work done on it,
by the strength and post-cap rules of Ibarra, Medina & Krawinkler (2005).

The names are those of `motions.lanes`. A loop over all lanes must stay plain arithmetic, or it
loses its vector instructions. What needs the backbone is rare, and is done a lane at a time.
"""

from typing import Any, TypeAlias, cast

from numba.cpython.unsafe.numbers import trailing_zeros

from spo2frag_app.engine.motions.kernels import inlined, kernel
from spo2frag_app.engine.motions.lanes import LANES, Constants, Single
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

Fields: TypeAlias = Any  # a numpy record, whose fields numba reads as attributes
# A plain number would widen a lane to double precision.
ZERO, HALF, ONE = (cast(float, Single(value)) for value in (0, 0.5, 1))


@inlined
def _reloading(u: float, zero: float, peak: float, strength: float, spring: Constants) -> float:
    """The force on the path from (zero, 0) to (peak, strength), for zero < u <= peak."""
    pinched = spring.pinch_height * strength
    knee = zero + spring.pinch_along * (
        peak - (strength - pinched) * (ONE / spring.stiffness) - zero
    )
    start, end, low, high = zero, knee, ZERO, pinched
    if u > knee:
        start, end, low, high = knee, peak, pinched, strength
    return low + (high - low) * (u - start) / (end - start)


@inlined
def _knot_after(u: float, backbone: Array) -> int:
    """The first knot beyond u >= 0, or else the last."""
    before, after = 0, backbone.shape[1] - 1
    while after - before > 1:
        middle = (before + after) // 2
        if backbone[0, middle] <= u:
            before = middle
        else:
            after = middle
    return after


@inlined
def _aim(zero: float, peak: float, strength: float, backbone: Array) -> tuple[float, float]:
    """Move the target on wherever the backbone ahead is steeper than the path to it."""
    for knot in range(_knot_after(peak, backbone), backbone.shape[1] - 1):
        u, force, most_ahead = backbone[0, knot], backbone[1, knot], backbone[2, knot]
        if peak <= zero or most_ahead * (peak - zero) <= strength * (u - zero):
            break
        if force * (peak - zero) > strength * (u - zero):
            peak, strength = u, force
    return peak, strength


@inlined
def _force_at(u: float, backbone: Array) -> float:
    """As `np.interp`, which in numba makes arrays at every call."""
    after = _knot_after(u, backbone)
    before = after - 1
    share = min((u - backbone[0, before]) / (backbone[0, after] - backbone[0, before]), 1.0)
    return backbone[1, before] + share * (backbone[1, after] - backbone[1, before])


@inlined
def _worn(u: float, left: float, yield_displacement: float, backbone: Array) -> float:
    """The backbone's force at u > 0, once only the share `left` of its strength remains.

    A falling branch keeps its slope and moves towards the origin. A hardening one starts from
    the lower yield point, and loses slope as it loses strength.
    """
    force = _force_at(u / left, backbone)
    if left < 1 and u > left * yield_displacement:
        force = min(force, _force_at(u + (1 - left) * yield_displacement, backbone))
    return left * force


@inlined
def _held(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)


@inlined
def _force_reverses(state: Fields, lane: int, spring: Constants) -> bool:
    side, move = state.side[lane], state.move[lane]
    return (side * move < 0) & (side * (state.force[lane] + spring.stiffness * move) <= 0)


@inlined
def _begin_excursion(state: Fields, lane: int, spring: Constants, backbone: Array) -> bool:
    """Turn to the other side as the force passes zero; return whether any energy is left."""
    side, force = -state.side[lane], state.force[lane]
    zero = side * (state.u[lane] - state.move[lane] - force / spring.stiffness)
    peak, strength = state.other_peak[lane], state.other_strength[lane]
    left = state.other_left[lane]
    if spring.capacity > 0:
        strength = _force_at(peak, backbone)
    peak, strength = _aim(zero, peak, strength, backbone)
    if spring.capacity > 0:
        excursion = max(state.work[lane] - force * force / (2 * spring.stiffness), 0.0)
        state.work[lane] -= excursion
        state.spent[lane] += excursion
        remaining = spring.capacity - state.spent[lane]
        if excursion >= remaining:
            return False
        left *= 1 - excursion / remaining
        strength = _worn(peak, left, spring.yield_displacement, backbone)
    state.other_peak[lane], state.other_strength[lane] = state.peak[lane], state.strength[lane]
    state.other_left[lane] = state.left[lane]
    state.side[lane], state.zero[lane] = side, zero
    state.peak[lane], state.strength[lane], state.left[lane] = peak, strength, left
    return True


@inlined
def _off_segment(state: Fields, lane: int) -> bool:
    size = abs(state.u[lane])
    return (size < state.segment_start[lane]) | (size >= state.segment_end[lane])


@inlined
def _find_segment(
    state: Fields, lane: int, backbone: Array, lines: Array, responses: Fields
) -> None:
    size, segment = abs(state.u[lane]), state.segment[lane]
    while size >= backbone[0, segment + 1]:
        segment += 1
    while size < backbone[0, segment]:
        segment -= 1
    state.segment[lane] = segment
    state.segment_start[lane] = backbone[0, segment]
    state.segment_end[lane] = backbone[0, segment + 1]
    for k in range(responses.size):
        responses[k].intercept[lane] = lines[segment, k, 0]
        responses[k].slope[lane] = lines[segment, k, 1]


@kernel
def shake(
    ground: Array,
    time_step: float,
    backbone: Array,
    spring: Constants,
    lines: Array,
    inertial: Array,
    modes: Array,
    mode_limits: Array,
    mode_shapes: Array,
    state: Fields,
    responses: Fields,
) -> None:
    """Run one motion, in g, times each lane's scale, from the `state` at rest.

    A lane fails past the end of the backbone, or once its energy capacity is used up.
    `backbone` is (3, points) of displacement, force, and the most force from there on.
    Each response is its line in `lines`
    (segments, responses, 2) at |u| with the sign of u, plus `inertial` times the absolute
    acceleration, plus each row of `mode_shapes` (3, responses) times the scale times its history
    in `modes` (3, times), held within its limit. Its peak is its largest size.
    """
    damper = Single(spring.viscosity / time_step)
    drag = spring.viscosity * time_step / 2
    inertia, memory = Single(time_step * time_step / (1 + drag)), Single((1 - drag) / (1 + drag))
    end = backbone[0, backbone.shape[1] - 1]
    first_limit, second_limit, third_limit = mode_limits[0], mode_limits[1], mode_limits[2]
    for i in range(ground.size - 1):
        # Every lane moves. A bit of `eventful` marks each one that needs the backbone.
        load, eventful = Single(GRAVITY * ground[i]), 0
        for lane in range(LANES):
            u = state.u[lane]
            unbalanced = state.scale[lane] * load - spring.geometric * u + state.force[lane]
            move = memory * state.move[lane] - inertia * unbalanced
            u += move
            state.u[lane], state.move[lane] = u, move
            event = _off_segment(state, lane) | _force_reverses(state, lane, spring)
            event |= state.side[lane] * u >= state.peak[lane]
            eventful |= event << lane

        while eventful:
            lane = trailing_zeros(eventful)
            eventful &= eventful - 1
            standing = abs(state.u[lane]) < end
            if standing and _force_reverses(state, lane, spring):
                standing = _begin_excursion(state, lane, spring, backbone)
            if not standing:  # it rests from now on
                state.failed[lane] = 1.0
                state.scale[lane] = state.u[lane] = state.move[lane] = state.force[lane] = 0.0
            if _off_segment(state, lane):
                _find_segment(state, lane, backbone, lines, responses)
            ahead, left = state.side[lane] * state.u[lane], state.left[lane]
            if ahead >= state.peak[lane]:
                state.peak[lane] = ahead
                state.strength[lane] = _worn(ahead, left, spring.yield_displacement, backbone)

        # The spring is elastic, unless the backbone or the reloading path is lower.
        first, second, third = modes[0, i + 1], modes[1, i + 1], modes[2, i + 1]
        for lane in range(LANES):
            side, u, move = state.side[lane], state.u[lane], state.move[lane]
            zero, peak, strength = state.zero[lane], state.peak[lane], state.strength[lane]
            before = state.force[lane]
            force = side * (before + spring.stiffness * move)
            if side * u >= peak:
                force = strength
            elif (side * move > 0) & (side * u > zero):
                force = min(force, _reloading(side * u, zero, peak, strength, spring))
            force *= side
            state.force[lane] = force
            state.work[lane] += HALF * (before + force) * move

            mirror = -ONE if u < 0 else ONE
            scale = mirror * state.scale[lane]
            state.sway[lane] = mirror * u
            state.acceleration[lane] = mirror * (spring.geometric * u - force - damper * move)
            state.first_mode[lane] = _held(scale * first, first_limit)
            state.second_mode[lane] = _held(scale * second, second_limit)
            state.third_mode[lane] = _held(scale * third, third_limit)

        for k in range(responses.size):
            response, weight = responses[k], inertial[k]
            first, second, third = mode_shapes[0, k], mode_shapes[1, k], mode_shapes[2, k]
            for lane in range(LANES):
                value = response.intercept[lane] + response.slope[lane] * state.sway[lane]
                value += weight * state.acceleration[lane]
                value += first * state.first_mode[lane]
                value += second * state.second_mode[lane]
                value += third * state.third_mode[lane]
                response.peak[lane] = max(response.peak[lane], abs(value))
