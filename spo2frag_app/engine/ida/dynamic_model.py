"""The building as the dynamic method sees it: its whole pushover, and its higher modes."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.ida.fractiles import Hysteresis
from spo2frag_app.engine.motions.linear import SAMPLES_PER_CYCLE, response_histories
from spo2frag_app.engine.motions.nonlinear import STEPS_PER_CYCLE, AddedModes, HystereticOscillator
from spo2frag_app.engine.motions.record import Record, coarsened
from spo2frag_app.engine.motions.suite import Buildup
from spo2frag_app.engine.notices import Notice, unsafe
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.pushover.building import DynamicProperties
from spo2frag_app.engine.pushover.completion import StructuralSystem
from spo2frag_app.engine.pushover.coupled_beam import wall_modes
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.shear_building import geometric_stiffness, shear_modes
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array, ArrayValue

# Basic: the elastic modes of a shear building, under steady built-in motions. Refined: a wall has
# its own modes, no mode asks more than the building can carry, and the motions come in a burst.
Mechanics: TypeAlias = Literal["basic", "refined"]

DETERIORATION = Parameter(
    "Deterioration γ",
    "The energy that the building can dissipate, over its yield force times its yield "
    "displacement. The smaller it is, the faster strength is lost in cycles.",
    low=1,
    high=10_000,
    option="--deterioration",
)
# Ours, for a whole building, from the values that are published for members.
DETERIORATION_PRESETS = {"Steel": 100.0, "Ductile concrete": 75.0, "Non-ductile concrete": 25.0}
PERIOD_RANGE = (0.02, 20.0)
MAX_POINTS = 200
THINNING_TOLERANCE = 5e-4


@dataclass(frozen=True)
class DynamicSettings:
    records: tuple[Record, ...] = ()  # none: the built-in suite
    record_notes: tuple[str, ...] = ()
    hysteresis: Hysteresis | None = None  # None: the usual one for the structural system
    p_delta: bool = True
    mechanics: Mechanics = "refined"
    deterioration: float | None = None  # gamma; None or 0 for no cyclic deterioration

    @property
    def buildup(self) -> Buildup:
        """Returns that of the built-in motions."""
        return "burst" if self.mechanics == "refined" else "steady"


def usual_hysteresis(system: StructuralSystem) -> Hysteresis:
    """Returns the loops of a system: infills pinch, as their cracks must close to carry load."""
    return "pinching" if system == "infilled_frame" else "peak_oriented"


@dataclass(frozen=True, eq=False)
class DynamicModel(ArrayValue):
    """Its responses are the drift of each storey from the ground up, then the roof drift."""

    oscillator: HystereticOscillator
    mode_periods: Array
    mode_responses: Array  # (modes, responses), for a unit displacement of the mode's oscillator
    mode_limits: Array  # the largest displacement of each mode's oscillator, in m
    notices: tuple[Notice, ...]
    accelerations: bool = False  # the responses are absolute accelerations in g, not drifts

    def prepared(self, acceleration: Array, time_step: float, refinement: int = 1) -> "Shaking":
        """Returns one motion (g), ready to be scaled."""
        fine, step = self.oscillator.refined(acceleration, time_step, refinement)
        damping = self.oscillator.damping
        modal, velocity = response_histories(fine, step, self.mode_periods, damping)
        if self.accelerations:
            w = 2 * np.pi / self.mode_periods[:, None]
            # The modes that are left out move with the ground.
            rest = 1 - GRAVITY * self.oscillator.inertial - self.mode_responses.sum(axis=0)
            added = AddedModes(
                np.vstack([-(w**2 * modal + 2 * damping * w * velocity) / GRAVITY, fine]),
                np.append(self.mode_limits * w[:, 0] ** 2 / GRAVITY, np.inf),
                np.vstack([self.mode_responses, rest]),
            )
            return Shaking(self.oscillator, fine, step, added)
        stride = max(int(self._longest_step / (refinement * step)), 1)
        added = AddedModes(modal[:, ::stride], self.mode_limits, self.mode_responses)
        return Shaking(self.oscillator, coarsened(fine, stride), stride * step, added)

    @property
    def _longest_step(self) -> float:
        """That still follows the drifts, in s. Many records are sampled far more finely."""
        own = self.oscillator.period / STEPS_PER_CYCLE
        return min([own, *(self.mode_periods / SAMPLES_PER_CYCLE)])


@dataclass(frozen=True, eq=False)
class Shaking:
    """One motion on one model, ready for any scale."""

    oscillator: HystereticOscillator
    acceleration: Array
    time_step: float
    higher_modes: AddedModes

    def peaks(self, scales: ArrayLike) -> Array:
        """Returns the peak of each response at each scale factor; infinite at a collapse."""
        return self.oscillator.peaks(self.acceleration, self.time_step, scales, self.higher_modes)


def dynamic_model(
    curve: PushoverCurve,
    properties: DynamicProperties,
    hysteresis: Hysteresis | None,
    p_delta: bool,
    mechanics: Mechanics = "basic",
    deterioration: float | None = None,
    system: StructuralSystem = "moment_frame",
) -> DynamicModel:
    """Returns the oscillator that follows the curve's changing shape, with modes 2 and 3.

    With no hysteresis named, it has the one that is usual for the system.
    """
    curve = _with_straight_start(curve)
    masses, heights, shape = map(
        np.array, (properties.masses, properties.heights, properties.shape)
    )
    floors = curve.floors if curve.floor_count == len(heights) else curve.floors * shape
    displacement, force = _first_mode_backbone(floors, curve.shear, properties)
    table = np.column_stack([force, _drifts(floors, heights)])
    rising = np.append(True, displacement[1:] > np.maximum.accumulate(displacement)[:-1])
    displacement, table = _thinned(displacement[rising], table[rising])
    geometric = geometric_stiffness(masses, heights, floors[-1]) if p_delta and masses.size else 0.0
    oscillator = HystereticOscillator(
        displacement,
        table[:, 0],
        table[:, 1:],
        np.zeros(len(heights) + 1),
        properties.damping,
        (hysteresis or usual_hysteresis(system)) == "pinching",
        geometric,
        DETERIORATION.check(deterioration) if deterioration else None,
    )
    if not PERIOD_RANGE[0] <= oscillator.period <= PERIOD_RANGE[1]:
        raise InputError(
            f"The curve and masses give a period of {oscillator.period:.3g} s, and the dynamic "
            f"method takes {PERIOD_RANGE[0]:g} to {PERIOD_RANGE[1]:g} s. Check their units."
        )
    wall = mechanics == "refined" and system == "wall"
    if higher := (wall_modes if wall else shear_modes)(properties, oscillator.period):
        periods, modes = higher
        limits = np.full(len(periods), np.inf)
        if mechanics == "refined":
            limits = _mode_limits(periods, modes, properties, curve.peak_shear, wall)
        return DynamicModel(oscillator, periods, _drifts(modes, heights), limits, ())
    notices: tuple[Notice, ...] = ()
    if len(heights) > 1:
        notices = (
            unsafe(
                "Higher modes are left out, which understates drifts: they need the floor masses "
                "and a shape that rises at every storey."
            ),
        )
    return DynamicModel(
        oscillator, np.empty(0), np.empty((0, len(heights) + 1)), np.empty(0), notices
    )


def _mode_limits(
    periods: Array, modes: Array, properties: DynamicProperties, strength: float, wall: bool
) -> Array:
    """The displacement at which each mode alone takes some storey to the building's strength.

    That is the peak base shear or, since a wall yields in bending, the base moment with it.
    """
    forces = modes * properties.masses * (2 * np.pi / periods[:, None]) ** 2
    shears = np.cumsum(forces[:, ::-1], axis=1)
    if wall:
        first = np.array(properties.masses) * properties.shape
        arm = first @ np.cumsum(properties.heights) / first.sum()
        moments = np.cumsum(shears * properties.heights[::-1], axis=1)
        return strength * arm / np.abs(moments).max(axis=1)
    return strength / np.abs(shears).max(axis=1)


def _with_straight_start(curve: PushoverCurve) -> PushoverCurve:
    """Straight up to a tenth of the peak, or noise in the first steps would set the stiffness."""
    roof = curve.roof_reaching(0.1 * curve.peak_shear)
    later = curve.roof > roof * (1 + 1e-9)
    floors = np.vstack([curve.floors[0], curve.floors_at(roof), curve.floors[later]])
    return PushoverCurve(floors, np.array([0.0, curve.shear_at(roof), *curve.shear[later]]))


def _drifts(floors: Array, heights: Array) -> Array:
    return np.column_stack([np.diff(floors, prepend=0.0) / heights, floors[:, -1] / heights.sum()])


def _first_mode_backbone(
    floors: Array, shear: Array, properties: DynamicProperties
) -> tuple[Array, Array]:
    """d = Q/L and f = V Q/L², with L = sum(m u) and Q = sum(m u²), so the shape may change.

    They are scaled to start on the building's Gamma and m*, which the user may have typed.
    """
    displacement = floors[:, -1] / properties.gamma
    force = shear / (properties.gamma * properties.equivalent_mass)
    if properties.masses:
        masses = np.array(properties.masses)
        shapes = np.vstack([properties.shape, floors[1:] / floors[1:, -1:]])
        excitation, inertia = shapes @ masses, shapes**2 @ masses
        if (excitation <= 0).any():
            raise InputError("Some floors move against the roof. Check the displacement columns.")
        gamma = excitation / inertia
        displacement = displacement * gamma[0] / gamma
        force = force * (gamma * excitation)[0] / (gamma * excitation)
    return displacement, force


def _thinned(x: Array, table: Array) -> tuple[Array, Array]:
    """The few rows that reproduce the table: each new one is where the last fit was worst."""
    # Errors count against the force, and against the largest drift, reached so far.
    size = np.maximum.accumulate(np.abs(table))
    size[:, 0] = size[:, 0].clip(min=0.1 * size[-1, 0])
    size[:, 1:] = size[:, 1:].max(axis=1, keepdims=True).clip(min=1e-4)

    def worst(start: int, stop: int) -> tuple[float, int, int, int]:
        rows = slice(start, stop + 1)
        chord = np.outer((x[rows] - x[start]) / (x[stop] - x[start]), table[stop] - table[start])
        error = (np.abs(table[rows] - table[start] - chord) / size[rows]).max(axis=1)
        return float(error.max()), start, start + int(error.argmax()), stop

    spans = [worst(0, len(x) - 1)]
    while len(spans) < MAX_POINTS and max(spans)[0] > THINNING_TOLERANCE:
        spans.sort()
        _, start, middle, stop = spans.pop()
        spans += [worst(start, middle), worst(middle, stop)]
    kept = sorted([0, *(span[3] for span in spans)])
    return x[kept], table[kept]
