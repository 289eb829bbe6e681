"""Shaking a structure with every motion of an ensemble."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from spo2frag_app.engine.imstar.ensemble import Ensemble
from spo2frag_app.engine.imstar.linear_structures import LinearStructure
from spo2frag_app.engine.imstar.nonlinear_structures import DamperStructure, PushoverStructure
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.parallel import map_threads
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.values import Array, ArrayValue

NonlinearStructure: TypeAlias = PushoverStructure | DamperStructure
Structure: TypeAlias = LinearStructure | NonlinearStructure


@dataclass(frozen=True, eq=False)
class Simulation:
    intensities: Array  # (motions, 2): PGA and Sa(T1) of the component along the demands
    demands: Array  # (motions, demands)


@long_stage
def simulate(progress: Progress, structure: Structure, motions: Ensemble) -> Simulation:
    """Returns each motion's PGA and Sa(T1) in g, and its peak demands (Eq. 5)."""

    def shake(index: int) -> Array:
        batch = motions.batch(index)
        along, step = batch.motions[:, 0], batch.time_step
        if isinstance(structure, LinearStructure):
            demands = structure.demands(batch.motions, step)
        else:
            demands = np.vstack(
                [structure.scaled_demands(motion, step, np.ones(1)) for motion in along]
            )
        sa = response_spectra(along, step, structure.period, structure.damping)
        return np.column_stack([np.abs(along).max(axis=1), sa, demands])

    rows = np.vstack(map_threads(shake, range(motions.batch_count), progress))
    return Simulation(rows[:, :2], rows[:, 2:])


@dataclass(frozen=True, eq=False)
class Scales(ArrayValue):
    factors: Array  # (motions, runs); the first motions of the ensemble, or all of them


@long_stage
def scaled_demands(
    progress: Progress,
    structure: NonlinearStructure,
    motions: Ensemble,
    demand: int,
    scales: Scales,
) -> Array:
    """Returns one demand's peak under each scaled motion, as (motions, runs)."""

    def shake(index: int) -> Array:
        batch = motions.batch(index)
        rows = []
        for motion, factors in zip(
            batch.motions[:, 0], scales.factors[batch.start :], strict=False
        ):
            # A batch is long, so Cancel is heard within it.
            progress(shaken[0] / len(scales.factors))
            rows.append(structure.scaled_demands(motion, batch.time_step, factors)[:, demand])
            shaken[0] += 1
        return np.array(rows)

    shaken = [0]
    per_batch = len(motions.batch(0).motions)
    return np.vstack(map_threads(shake, range(-(-len(scales.factors) // per_batch))))
