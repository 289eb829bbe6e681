"""The motions of a study, made a batch at a time so that memory does not grow with their number."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError, MissingInputError
from spo2frag_app.engine.imstar.settings import COUNT, DURATION, FEWEST_SAMPLES, MotionSettings
from spo2frag_app.engine.motions.calibrated import CalibratedProcess, calibrated_process
from spo2frag_app.engine.motions.code_spectra import elastic_spectrum
from spo2frag_app.engine.motions.compatible import CompatibleProcess, compatible_process
from spo2frag_app.engine.motions.process import BATCH
from spo2frag_app.engine.motions.record import Record, record_notices
from spo2frag_app.engine.motions.suite import illustrative_record
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.progress import Progress, long_stage, part_of
from spo2frag_app.engine.values import Array

SHORTEST_REFERENCE = 2.0  # s
MAX_REFERENCE_POINTS = 65_536


@dataclass(frozen=True, eq=False)
class Batch:
    start: int  # the index of its first motion
    time_step: float
    motions: Array  # (motions, components, times), in g


@dataclass(frozen=True, eq=False)
class Ensemble:
    description: str
    count: int
    batch_count: int
    batch: Callable[[int], Batch]
    notices: tuple[Notice, ...] = ()


@long_stage
def ensemble(progress: Progress, settings: MotionSettings, seed: int) -> Ensemble:
    """Returns the study's motions, in g: recorded, calibrated or spectrum-compatible."""
    components = 2 if settings.two_components else 1
    if settings.kind == "records":
        return _recorded(settings, components)
    count = int(COUNT.check(settings.count))
    reference = _reference(settings, components)
    names = " and ".join(record.name for record in reference)
    axes = range(components)
    processes: list[CalibratedProcess] | list[CompatibleProcess]
    if settings.kind == "calibrated":
        models = reference or (illustrative_record(),)
        processes = [calibrated_process(models[axis % len(models)], (seed, axis)) for axis in axes]
        description = f"calibrated to {names or 'a built-in synthetic record (illustrative)'}"
    else:
        spectrum, duration = elastic_spectrum(settings.spectrum), DURATION.check(settings.duration)
        processes = [
            compatible_process(
                part_of(progress, axis / components, (axis + 1) / components),
                spectrum.sa,
                duration,
                (seed, axis),
                reference[axis % len(reference)] if reference else None,
            )
            for axis in axes
        ]
        description = f"compatible with {spectrum.description}"
        description += f", seeded by {names}" if names else f", stationary for {duration:g} s"

    def batch(index: int) -> Batch:
        drawn = [process.batch(index)[: count - index * BATCH] for process in processes]
        return Batch(index * BATCH, processes[0].time_step, _stacked(drawn))

    kind = "two-component motions" if settings.two_components else "motions"
    notices = record_notices(settings.reference_notes if reference else ())
    return Ensemble(f"{count} {kind} {description}", count, -(-count // BATCH), batch, notices)


def _reference(settings: MotionSettings, components: int) -> tuple[Record, ...]:
    reference = settings.reference[:components]
    for record in reference:
        _check_pair(reference[0], record)
        if record.acceleration.size > MAX_REFERENCE_POINTS or record.duration < SHORTEST_REFERENCE:
            raise InputError(
                f"{record.name} cannot shape motions: it must last at least "
                f"{SHORTEST_REFERENCE:g} s and have at most {MAX_REFERENCE_POINTS:,} values."
            )
    return reference


def _check_pair(first: Record, second: Record) -> None:
    if not np.isclose(first.time_step, second.time_step):
        raise InputError(
            f"{first.name} and {second.name} would be two components of one motion, but their "
            "time steps differ. Use one component, or records that pair up in name order."
        )


def _stacked(components: list[Array]) -> Array:
    length = max(values.shape[1] for values in components)
    return np.stack(
        [np.pad(values, ((0, 0), (0, length - values.shape[1]))) for values in components], axis=1
    )


def _recorded(settings: MotionSettings, components: int) -> Ensemble:
    records = settings.records
    if not records:
        raise MissingInputError("Choose a folder of records.")
    count, odd = divmod(len(records), components)
    if odd or count < FEWEST_SAMPLES:
        raise InputError(
            f"There are {len(records)} records. A study needs at least {FEWEST_SAMPLES} motions, "
            "and with two components the records pair up in name order."
        )
    for index in range(0, len(records), components):
        _check_pair(records[index], records[index + components - 1])

    def batch(index: int) -> Batch:
        pair = records[index * components : (index + 1) * components]
        return Batch(
            index, pair[0].time_step, _stacked([record.acceleration[None] for record in pair])
        )

    return Ensemble(
        f"{count} recorded motions", count, count, batch, record_notices(settings.record_notes)
    )
