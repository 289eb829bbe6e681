"""A hysteretic oscillator, ready to be shaken."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spo2frag_app.engine.motions.record import subdivided
from spo2frag_app.engine.values import Array, ArrayValue

STEPS_PER_CYCLE = 100
# The pinch's place along the reloading path, and its share of the force aimed at.
NO_PINCH, MODERATE_PINCH = (1.0, 1.0), (0.5, 0.25)
ELASTIC_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class HystereticOscillator(ArrayValue):
    displacement: Array  # m, rising from 0; passing the last value is collapse
    force: Array  # per unit mass, m/s²
    responses: Array  # (points, responses): what is measured, at each point of the backbone
    inertial: Array  # (responses,): what is added for a unit absolute acceleration
    damping: float
    pinching: bool = False
    geometric_stiffness: float = 0.0  # the P-Delta within `force`, which has no hysteresis

    @cached_property
    def _spring(self) -> Array:
        return np.array(
            [self.displacement, self.force + self.geometric_stiffness * self.displacement]
        )

    @cached_property
    def _secants(self) -> Array:
        return self._spring[1, 1:] / self._spring[0, 1:]

    @property
    def period(self) -> float:
        return 2 * math.pi / math.sqrt(self._secants.max() - self.geometric_stiffness)

    @property
    def elastic_limit(self) -> float:
        elastic = self._secants >= (1 - ELASTIC_TOLERANCE) * self._secants.max()
        return float(self.displacement[1:][elastic].max())

    @cached_property
    def _constants(self) -> Array:
        viscosity = 2 * self.damping * 2 * math.pi / self.period
        pinch = MODERATE_PINCH if self.pinching else NO_PINCH
        return np.array(
            [self._secants.max(), viscosity, self.geometric_stiffness, self.elastic_limit, *pinch]
        )

    def refined(
        self, acceleration: Array, time_step: float, refinement: int = 1
    ) -> tuple[Array, float]:
        """Returns the motion and its step (s), fine enough and with time to swing out."""
        parts = refinement * math.ceil(STEPS_PER_CYCLE * time_step / self.period - 1e-9)
        rest = np.zeros(math.ceil(2 * self.period / time_step))
        return subdivided(np.concatenate([acceleration, rest]), parts), time_step / parts

    def peaks(
        self, acceleration: Array, time_step: float, scale: float, added: Array | None = None
    ) -> Array | None:
        """Returns each response's peak under a `refined` motion in g; None where it collapses.

        `added` is (times, responses): linear response to the unscaled motion, such as higher modes.
        """
        from spo2frag_app.engine.motions.kernels.hysteretic import peak_response

        peaks = np.empty(self.responses.shape[1])
        added = np.empty((0, peaks.size)) if added is None else added
        collapsed = peak_response(
            acceleration,
            scale,
            time_step,
            self._spring,
            self._constants,
            self.responses,
            self.inertial,
            added,
            peaks,
        )
        return None if collapsed else peaks
