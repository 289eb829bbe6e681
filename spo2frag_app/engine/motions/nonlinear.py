"""A hysteretic oscillator, ready to be shaken."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.motions.lanes import (
    LANES,
    RESPONSE,
    STATE,
    Constants,
    Single,
    aligned_zeros,
)
from spo2frag_app.engine.motions.record import subdivided
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array, ArrayValue

STEPS_PER_CYCLE = 100
ADDED_MODES = 3  # at most: two higher modes, and the ground itself
# The pinch's place along the reloading path, and its share of the force aimed at.
NO_PINCH, MODERATE_PINCH = (1.0, 1.0), (0.5, 0.25)
ELASTIC_TOLERANCE = 1e-4
STRAIGHT_TO_PEAK = 0.01  # with less of its sway plastic, a curve has no knee before its peak
EFFECTIVE_SECANT = 0.6  # of the peak, so that cracking is not taken for yield


@dataclass(frozen=True, eq=False)
class AddedModes:
    """Linear responses to the unscaled motion, such as higher modes, which serve every scale."""

    histories: Array  # (modes, times)
    limits: Array  # (modes,): the size at which each scaled history is held
    responses: Array  # (modes, responses), for a unit of the history

    @cached_property
    def padded(self) -> list[np.ndarray]:
        """Returns the three arrays, with rows of zeros up to the number that the kernel adds."""
        arrays = []
        for rows in (self.histories, self.limits, self.responses):
            full = np.zeros((ADDED_MODES, *rows.shape[1:]), Single)
            full[: len(rows)] = rows
            arrays.append(full)
        return arrays


@dataclass(frozen=True, eq=False)
class HystereticOscillator(ArrayValue):
    displacement: Array  # m, rising from 0; passing the last value is collapse
    force: Array  # per unit mass, m/s²
    responses: Array  # (points, responses): what is measured, at each point of the backbone
    inertial: Array  # (responses,): what is added for a unit absolute acceleration
    damping: float
    pinching: bool = False
    geometric_stiffness: float = 0.0  # the P-Delta within `force`, which has no hysteresis
    deterioration: float | None = None  # gamma: the energy capacity over yield force times sway

    @cached_property
    def _spring(self) -> Array:
        return np.array(
            [self.displacement, self.force + self.geometric_stiffness * self.displacement]
        )

    @cached_property
    def _backbone(self) -> Array:
        most_ahead = np.maximum.accumulate(self._spring[1, ::-1])[::-1]
        return np.vstack([self._spring, most_ahead])

    @cached_property
    def _secants(self) -> Array:
        return self._spring[1, 1:] / self._spring[0, 1:]

    @cached_property
    def period(self) -> float:
        return 2 * math.pi / math.sqrt(self._secants.max() - self.geometric_stiffness)

    @cached_property
    def elastic_limit(self) -> float:
        elastic = self._secants >= (1 - ELASTIC_TOLERANCE) * self._secants.max()
        return float(self.displacement[1:][elastic].max())

    @cached_property
    def yield_point(self) -> tuple[float, float]:
        """Returns the spring's sway and force at the knee of an equal-area bilinear to the peak."""
        sway, force = self._spring[:, : self.force.argmax() + 1]
        least = EFFECTIVE_SECANT * force[-1]
        stiffness = least / np.interp(least, np.maximum.accumulate(force), sway)
        knee, plastic = float(force[-1]), sway[-1] - force[-1] / stiffness
        if plastic > STRAIGHT_TO_PEAK * sway[-1]:
            bulge = 2 * np.trapezoid(force, sway) - force[-1] * sway[-1]
            knee = float(np.clip(bulge / plastic, least, knee))
        return knee / float(stiffness), knee

    @cached_property
    def _constants(self) -> Constants:
        viscosity = 2 * self.damping * 2 * math.pi / self.period
        pinch = MODERATE_PINCH if self.pinching else NO_PINCH
        sway, force = self.yield_point
        capacity = (self.deterioration or 0.0) * force * sway
        values = (self._secants.max(), viscosity, self.geometric_stiffness, *pinch, capacity, sway)
        return Constants._make(map(Single, values))

    @cached_property
    def _lines(self) -> np.ndarray:
        """Each response's intercept and slope on each segment, as (segments, responses, 2)."""
        slopes = np.diff(self.responses, axis=0) / np.diff(self.displacement)[:, None]
        intercepts = self.responses[:-1] - slopes * self.displacement[:-1, None]
        return np.ascontiguousarray(np.stack([intercepts, slopes], axis=-1), Single)

    def refined(
        self, acceleration: Array, time_step: float, refinement: int = 1
    ) -> tuple[Array, float]:
        """Returns the motion and its step (s), fine enough and with time to swing out."""
        parts = refinement * math.ceil(STEPS_PER_CYCLE * time_step / self.period - 1e-9)
        rest = np.zeros(math.ceil(2 * self.period / time_step))
        return subdivided(np.concatenate([acceleration, rest]), parts), time_step / parts

    def peaks(
        self,
        acceleration: Array,
        time_step: float,
        scales: ArrayLike,
        added: AddedModes | None = None,
    ) -> Array:
        """Returns peaks as (scales, responses), or (responses,) for one; infinite at a collapse.

        The motion is a `refined` one, in g. Up to `LANES` scales take little longer than one.
        """
        factors = np.ravel(scales)
        peaks = np.empty((factors.size, self.responses.shape[1]))
        for start in range(0, factors.size, LANES):
            group = factors[start : start + LANES]
            state, responses = self._shaken(acceleration, time_step, group, added)
            reached = np.where(state["failed"], np.inf, responses["peak"])
            peaks[start : start + LANES] = reached.T[: group.size]
        return peaks.reshape(*np.shape(scales), -1)

    def _shaken(
        self, acceleration: Array, time_step: float, scales: Array, added: AddedModes | None
    ) -> tuple[np.void, np.ndarray]:
        """The lanes' state and responses at the end of the motion. Spare lanes stay at rest."""
        from spo2frag_app.engine.motions.kernels.hysteretic import shake

        count = self.responses.shape[1]
        added = added or AddedModes(
            np.empty((0, acceleration.size)), np.empty(0), np.empty((0, count))
        )
        histories, limits, shapes = added.padded
        state, responses = aligned_zeros(1, STATE)[0], aligned_zeros(count, RESPONSE)
        state["scale"][: scales.size] = scales
        state["move"] = GRAVITY * state["scale"] * acceleration[0] * time_step**2 / 2
        state["side"] = state["left"] = state["other_left"] = 1
        state["peak"] = state["other_peak"] = self.elastic_limit
        state["strength"] = state["other_strength"] = np.interp(self.elastic_limit, *self._spring)
        shake(
            acceleration,
            time_step,
            self._backbone,
            self._constants,
            self._lines,
            self.inertial.astype(Single),
            histories,
            limits,
            shapes,
            state,
            responses,
        )
        return state, responses
