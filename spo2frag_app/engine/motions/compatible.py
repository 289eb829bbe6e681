"""Spectrum-compatible motions (Cacciola, Colajanni & Muscolino 2004; Cacciola 2010)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.process import LOWEST_FREQUENCY, Harmonics, Stream, envelope
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.parallel import map_threads
from spo2frag_app.engine.progress import Progress, part_of
from spo2frag_app.engine.values import Array

DAMPING = 0.05
TIME_STEP = 0.01
RISE_TIME, DECAY_TIME = 3.0, 2.0  # s; ours
MATCHED_PERIODS = np.geomspace(0.06, 6.0, 56)
PILOT_BATCHES = 25
HEADROOM = 0.8  # ours: a seed record that touched the target would leave no room for the process
FEWEST_CROSSINGS = 6.0  # counted both ways
LEAST_SHARE = 0.01  # of the target's square that is left to the process, beside a seed record
ITERATIONS = 4


def peak_factor(frequency: Array | float, duration: float, damping: float = DAMPING) -> Array:
    """Returns the median peak of an oscillator's response over its standard deviation."""
    z = damping
    delta = math.sqrt(1 - (1 - 2 / math.pi * math.atan(z / math.sqrt(1 - z**2))) ** 2 / (1 - z**2))
    # Below about three crossings the formula has no real value; the iteration mends the guess.
    crossings = np.maximum(2 * duration * frequency / (2 * math.pi * math.log(2)), FEWEST_CROSSINGS)
    clumped = 1 - np.exp(-(delta**1.2) * np.sqrt(math.pi * np.log(crossings)))
    return np.sqrt(2 * np.log(crossings * clumped))


def compatible_power(harmonics: Harmonics, sa: Array, duration: float) -> Array:
    """Returns the one-sided power in g² s/rad whose median spectrum is about `sa` (Cacciola)."""
    w, z = harmonics.frequencies, DAMPING
    variances = (sa / peak_factor(w, duration)) ** 2
    power, below = np.zeros_like(w), 0.0
    for i in np.flatnonzero(w > LOWEST_FREQUENCY):
        power[i] = max(0.0, 4 * z / (math.pi * w[i] - 4 * z * w[i - 1]) * (variances[i] - below))
        below += harmonics.spacing * power[i]
    return power


@dataclass(frozen=True, eq=False)
class CompatibleProcess:
    stream: Stream
    harmonics: Harmonics
    power: Array
    envelope: Array
    base: Array | float  # a scaled record under every motion, or zero

    @property
    def time_step(self) -> float:
        return self.harmonics.time_step

    def batch(self, index: int) -> Array:
        """Returns a batch of motions in g, as (motions, times)."""
        return self.shaped(self.harmonics.phases((*self.stream, index)))

    def shaped(self, phases: np.ndarray) -> Array:
        """Returns motions in g: the base, plus the envelope times the sum of cosines."""
        return self.base + self.envelope * self.harmonics.samples(self.power, phases)


def compatible_process(
    progress: Progress,
    target: Callable[[Array], Array],
    duration: float,
    stream: Stream,
    seed_record: Record | None = None,
) -> CompatibleProcess:
    """Returns a process whose median spectrum is `target(periods)`, stationary for `duration`.

    With a seed record, the process is added to it, scaled to lie under the target, and takes
    its timing from the record's strong phase.
    """
    wanted = target(MATCHED_PERIODS)
    base: Array | float = 0.0
    supplied = np.zeros_like(wanted)
    if seed_record is None:
        start, end = RISE_TIME, RISE_TIME + duration
        harmonics = Harmonics(round((end + 3.5 * DECAY_TIME) / TIME_STEP), TIME_STEP)
    else:
        start, end = seed_record.strong_phase()
        start = max(start, seed_record.time_step)
        harmonics = Harmonics(seed_record.acceleration.size, seed_record.time_step)
        own = response_spectra(seed_record.acceleration, seed_record.time_step, MATCHED_PERIODS)
        scale = min(1.0, HEADROOM * float((wanted / own).min()))
        base, supplied = scale * seed_record.acceleration, scale * own
    shape = envelope(harmonics.time_step * np.arange(harmonics.points), start, end, DECAY_TIME)
    left = harmonics.at_frequencies(
        MATCHED_PERIODS, np.maximum(1 - (supplied / wanted) ** 2, LEAST_SHARE)
    )
    sa = target(2 * np.pi / np.maximum(harmonics.frequencies, LOWEST_FREQUENCY)) * np.sqrt(left)
    process = CompatibleProcess(
        stream, harmonics, compatible_power(harmonics, sa, end - start), shape, base
    )

    # The pilot is the stream's own first 500 motions, however many are drawn later.
    pilot = [harmonics.phases((*stream, index)) for index in range(PILOT_BATCHES)]
    for index in range(ITERATIONS):
        achieved = _median_spectrum(
            part_of(progress, index / ITERATIONS, (index + 1) / ITERATIONS), process, pilot
        )
        needed = (wanted**2 - supplied**2) / np.maximum(
            achieved**2 - supplied**2, LEAST_SHARE * wanted**2
        )
        factors = harmonics.at_frequencies(MATCHED_PERIODS, needed)
        process = replace(process, power=process.power * factors)
    return process


def _median_spectrum(
    progress: Progress, process: CompatibleProcess, pilot: list[np.ndarray]
) -> Array:
    def spectra(phases: np.ndarray) -> Array:
        return response_spectra(process.shaped(phases), process.time_step, MATCHED_PERIODS)

    return np.median(np.vstack(map_threads(spectra, pilot, progress)), axis=0)
