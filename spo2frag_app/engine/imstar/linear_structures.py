"""Linear structures, each reduced to its modes."""

import math
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.imstar.settings import (
    PERIOD,
    PLAN_COORDINATE,
    PLAN_PARAMETERS,
    STOREYS,
    DemandKind,
    StudySettings,
)
from spo2frag_app.engine.motions.linear import exact_step, parts_for
from spo2frag_app.engine.pushover.building import DAMPING, STOREY_HEIGHT, DynamicProperties
from spo2frag_app.engine.pushover.shear_building import chain_stiffness, shear_modes
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array, ArrayValue


@dataclass(frozen=True, eq=False)
class LinearStructure(ArrayValue):
    """The first component of shaking is along the demands, and any second one across them."""

    description: str
    names: tuple[str, ...]
    periods: Array
    dampings: Array
    participation: Array  # (2, modes)
    ordinates: Array  # (modes, demands)
    accelerations: bool

    @property
    def period(self) -> float:
        return float(self.periods.max())

    @property
    def damping(self) -> float:
        return float(self.dampings[self.periods.argmax()])

    def outputs(self, components: int) -> Array:
        """Returns the matrix from modal displacements, velocities and ground motion to demands."""
        if not self.accelerations:
            return self.ordinates.copy()
        w = 2 * np.pi / self.periods[:, None]
        # The modes that are left out move with the ground.
        rigid = np.eye(components, 1) - self.participation[:components] @ self.ordinates
        spring, dashpot = -(w**2) * self.ordinates, -2 * self.dampings[:, None] * w * self.ordinates
        return np.vstack([spring / GRAVITY, dashpot / GRAVITY, rigid])

    def demands(self, motions: Array, time_step: float) -> Array:
        """Returns peaks (Eq. 5) as (motions, demands), in m, drift ratio or g, for motions in g."""
        from spo2frag_app.engine.motions.kernels.linear import peak_demands

        components = motions.shape[1]
        parts = int(parts_for(max(self.periods.min(), self.period / 3), time_step))
        step = exact_step(self.periods, self.dampings, time_step / parts)
        loads = GRAVITY * self.participation[:components]
        return peak_demands(
            np.ascontiguousarray(motions), step, parts, loads, self.outputs(components)
        )


def level_names(count: int, demand: DemandKind) -> tuple[str, ...]:
    """Returns the names of the storeys or floors, from the ground up."""
    return tuple(
        f"{'Storey' if demand == 'drift' else 'Floor'} {level + 1}" for level in range(count)
    )


def planar_structure(
    description: str,
    periods: Array,
    modes: Array,
    heights: Array,
    damping: float,
    demand: DemandKind,
) -> LinearStructure:
    """Returns a structure in one plane. `modes` is (modes, floors), times their participation."""
    return LinearStructure(
        description,
        level_names(len(heights), demand),
        periods,
        np.full(len(periods), damping),
        np.array([np.ones(len(periods)), np.zeros(len(periods))]),
        np.diff(modes, prepend=0.0) / heights if demand == "drift" else modes,
        demand == "acceleration",
    )


def oscillator(settings: StudySettings) -> LinearStructure:
    """Returns a linear oscillator of the study's period (s) and damping."""
    period, damping = PERIOD.check(settings.period), DAMPING.check(settings.damping)
    height = STOREY_HEIGHT.check(settings.storey_height) if settings.demand == "drift" else 1.0
    description = f"a linear oscillator of period {period:.4g} s and {100 * damping:g}% damping"
    return planar_structure(
        description,
        np.array([period]),
        np.ones((1, 1)),
        np.array([height]),
        damping,
        settings.demand,
    )


def first_tab_building(properties: DynamicProperties, demand: DemandKind) -> LinearStructure:
    """Returns the first tab's building as elastic modes, the higher ones of a shear building."""
    shape, heights = np.array(properties.shape), np.array(properties.heights)
    periods, modes = np.array([properties.t1]), properties.gamma * shape[None]
    if higher := shear_modes(properties, properties.t1):
        periods, modes = np.append(periods, higher[0]), np.vstack([modes, higher[1]])
    description = f"the first tab's building, elastic, with {len(periods)} of its modes"
    return planar_structure(description, periods, modes, heights, properties.damping, demand)


def eccentric_building(settings: StudySettings) -> LinearStructure:
    """Returns the modes of equal storeys with rigid floors: two sways and a twist at each."""
    plan = settings.plan
    for name, parameter in PLAN_PARAMETERS.items():
        parameter.check(getattr(plan, name))
    count, damping = int(STOREYS.check(settings.storeys)), DAMPING.check(settings.damping)
    radius = math.hypot(plan.length_x, plan.length_y) / math.sqrt(12)

    def motion_at(x: float, y: float) -> Array:
        """A point's sway in x and y, from the floor's (x, y, twist times radius)."""
        return np.array([[1, 0, -y / radius], [0, 1, x / radius]])

    centre = motion_at(plan.eccentricity_x * plan.length_x, plan.eccentricity_y * plan.length_y)
    springs = np.vstack([centre, [0, 0, 1]])
    squares = (2 * np.pi / np.array([plan.period_x, plan.period_y, plan.period_twist])) ** 2
    chain = chain_stiffness(np.ones(count))
    stiffness = np.kron(
        chain / np.linalg.eigvalsh(chain)[0], springs.T @ (squares[:, None] * springs)
    )
    frequencies, vectors = np.linalg.eigh(stiffness)
    modes = vectors.T.reshape(-1, count, 3)

    if not plan.points:
        raise MissingInputError("Add a point in plan at which to measure the demand.")
    along = "xy".index(settings.direction)
    rows = []
    for number, point in enumerate(plan.points, 1):
        x, y = (
            PLAN_COORDINATE.check(value, f"A coordinate of point {number}")
            for value in (point.x, point.y)
        )
        if abs(x) > 0.501 * plan.length_x or abs(y) > 0.501 * plan.length_y:
            raise InputError(
                f"Point {number} lies outside the plan. Measure from the centre of the floor."
            )
        rows.append(motion_at(x, y)[along])
    ordinates = modes @ np.transpose(rows)
    if settings.demand == "drift":
        ordinates = np.diff(ordinates, axis=1, prepend=0.0) / STOREY_HEIGHT.check(
            settings.storey_height
        )
    return LinearStructure(
        f"an illustrative {count}-storey building with rigid floors and eccentric stiffness, "
        f"measured in {settings.direction}",
        tuple(
            f"{level}, point {n + 1}"
            for level in level_names(count, settings.demand)
            for n in range(len(rows))
        ),
        2 * np.pi / np.sqrt(frequencies),
        np.full(3 * count, damping),
        modes.sum(axis=1).T[[along, 1 - along]],
        ordinates.reshape(3 * count, -1),
        settings.demand == "acceleration",
    )


def imported_modes(settings: StudySettings) -> LinearStructure:
    """Returns the user's modes, with the direction of the demands first."""
    data = settings.modal
    if data is None:
        raise MissingInputError("Choose a file of modal data.")
    if not ((data.periods >= 1e-4) & (data.periods <= 30)).all():
        raise InputError(f"Each period in {data.source} must be from 0.0001 to 30 s.")
    dampings = (
        np.full(data.periods.size, settings.damping) if data.damping is None else data.damping
    )
    for damping in dampings:
        DAMPING.check(damping)
    along = "xy".index(settings.direction)
    if not data.participation[along].any():
        raise InputError(
            f"No mode in {data.source} takes part in {settings.direction}. Choose the other "
            "direction."
        )
    return LinearStructure(
        f"{data.periods.size} modes from {data.source}, measured in {settings.direction}",
        data.names,
        data.periods,
        dampings,
        data.participation[[along, 1 - along]],
        data.ordinates,
        settings.demand == "acceleration",
    )
