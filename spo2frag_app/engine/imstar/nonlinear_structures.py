"""Nonlinear structures, which must be analysed afresh at every scale. They sway in one plane."""

import math
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from spo2frag_app.engine.ida.dynamic_model import DynamicModel
from spo2frag_app.engine.imstar.linear_structures import level_names
from spo2frag_app.engine.imstar.settings import (
    DAMPER_PARAMETERS,
    PERIOD,
    STOREYS,
    DemandKind,
    StudySettings,
)
from spo2frag_app.engine.pushover.building import DAMPING, STOREY_HEIGHT, DynamicProperties
from spo2frag_app.engine.pushover.shear_building import chain_stiffness
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array


@dataclass(frozen=True)
class PushoverStructure:
    names: tuple[str, ...]
    model: DynamicModel
    description: str = (
        "the first tab's pushover as a hysteretic oscillator, with elastic higher modes"
    )

    @property
    def period(self) -> float:
        return self.model.oscillator.period

    @property
    def damping(self) -> float:
        return self.model.oscillator.damping

    def scaled_demands(self, motion: Array, time_step: float, scales: Array) -> Array:
        """Returns peaks as (scales, demands), in m, drift ratio or g; infinite at a collapse."""
        return self.model.prepared(motion, time_step).peaks(scales)


def pushover_structure(
    model: DynamicModel, properties: DynamicProperties, demand: DemandKind
) -> PushoverStructure:
    """Returns the dynamic model, set to measure each level's demand in m, drift ratio or g."""
    heights = np.array(properties.heights)

    def measured(drifts: Array) -> Array:
        return drifts[:, :-1] if demand == "drift" else np.cumsum(drifts[:, :-1] * heights, axis=1)

    responses, inertial = measured(model.oscillator.responses), np.zeros(len(heights))
    if demand == "acceleration":
        # Ours: floors share the oscillator's acceleration in the elastic shape.
        responses, inertial = 0 * responses, properties.gamma * np.array(properties.shape) / GRAVITY
    measuring = replace(
        model,
        oscillator=replace(model.oscillator, responses=responses, inertial=inertial),
        mode_responses=measured(model.mode_responses),
        accelerations=demand == "acceleration",
    )
    return PushoverStructure(level_names(len(heights), demand), measuring)


@dataclass(frozen=True)
class DamperStructure:
    """Equal storeys, per unit floor mass."""

    description: str
    names: tuple[str, ...]
    period: float  # with the dampers still elastic
    damping: float
    demand: DemandKind
    storey_height: float
    linear_stiffness: float  # the frame's, and the dampers' after yield
    hysteretic_stiffness: float
    yield_sway: float
    mass_damping: float
    storey_damping: float

    def scaled_demands(self, motion: Array, time_step: float, scales: Array) -> Array:
        """Returns peaks as (scales, demands), in m, drift ratio or g; infinite at a collapse."""
        from spo2frag_app.engine.motions.kernels.bouc_wen import peak_responses

        fastest = max(
            2 * math.sqrt(self.linear_stiffness + self.hysteretic_stiffness),
            4 * self.storey_damping,
        )
        # Peaks are read at the steps, so the first mode needs many of them in a cycle.
        pace = max(1.5 * fastest, 40 / self.period)
        constants = np.array(
            [
                self.linear_stiffness,
                self.hysteretic_stiffness,
                self.yield_sway,
                self.mass_damping,
                self.storey_damping,
                pace,
            ]
        )
        row = get_args(DemandKind).index(self.demand)
        peaks = [
            peak_responses(motion, GRAVITY * scale, time_step, constants, len(self.names))[row]
            for scale in scales
        ]
        return np.array(peaks) / (1.0, self.storey_height, GRAVITY)[row]


def damper_structure(settings: StudySettings) -> DamperStructure:
    """Returns the building. Ours: Rayleigh damping on the bare frame, exact in modes 1 and 3."""
    dampers = settings.dampers
    for name, parameter in DAMPER_PARAMETERS.items():
        parameter.check(getattr(dampers, name))
    count, damping = int(STOREYS.check(settings.storeys)), DAMPING.check(settings.damping)
    period, height = PERIOD.check(settings.period), STOREY_HEIGHT.check(settings.storey_height)
    squares = np.linalg.eigvalsh(chain_stiffness(np.ones(count)))
    frame = float((2 * math.pi / period) ** 2 / squares[0])
    first, third = np.sqrt(frame * squares[[0, min(2, count - 1)]]).tolist()
    damper = dampers.stiffness_ratio * frame
    return DamperStructure(
        description=(
            f"a {count}-storey shear building with Bouc-Wen dampers, whose bare frame has a "
            f"period of {period:g} s"
        ),
        names=level_names(count, settings.demand),
        period=period / math.sqrt(1 + dampers.stiffness_ratio),
        damping=damping,
        demand=settings.demand,
        storey_height=height,
        linear_stiffness=frame + dampers.hardening * damper,
        hysteretic_stiffness=(1 - dampers.hardening) * damper,
        yield_sway=dampers.yield_drift * height,
        mass_damping=2 * damping * first * third / (first + third),
        storey_damping=2 * damping * frame / (first + third),
    )
