"""Gaussian ground-motion processes, summed from cosines with random phases."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from spo2frag_app.engine.values import Array

LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 0.36, 2 * np.pi * 35  # rad/s
BATCH = 20
Stream: TypeAlias = tuple[int, ...]  # a seed, and what tells this use of it from the others


@dataclass(frozen=True, eq=False)
class Harmonics:
    """The frequencies of a Fourier series that does not repeat within a motion."""

    points: int
    time_step: float

    @property
    def length(self) -> int:
        return 1 << (self.points - 1).bit_length()

    @property
    def spacing(self) -> float:
        return 2 * np.pi / (self.length * self.time_step)

    @property
    def frequencies(self) -> Array:
        top = min(self.length // 2, int(HIGHEST_FREQUENCY / self.spacing))
        return self.spacing * np.arange(top, dtype=float)

    def phases(self, stream: Stream, count: int = BATCH) -> np.ndarray:
        """Returns exp(i phase) with uniform random phases, as (motions, frequencies)."""
        rng = np.random.default_rng(stream)
        return np.exp(2j * np.pi * rng.random((count, len(self.frequencies))))

    def samples(self, power: Array, phases: np.ndarray, oversampling: int = 1) -> Array:
        """Returns the sum of sqrt(2 G dw) cos(w t + phase), for a one-sided power spectrum G."""
        length = self.length * oversampling
        amplitudes = np.sqrt(2 * power * self.spacing) * length / 2
        return np.fft.irfft(amplitudes * phases, length)[..., : self.points * oversampling]

    def at_frequencies(self, periods: Array, factors: Array) -> Array:
        """Returns factors at each frequency, from rising periods: log-log, and held beyond."""
        own = 2 * np.pi / np.maximum(self.frequencies, 1e-6)
        return np.exp(np.interp(np.log(own), np.log(periods), np.log(factors)))


def envelope(times: Array, start: float, end: float, decay_time: float) -> Array:
    """Returns Jennings's form, from 0 to 1: a parabolic rise, a plateau, an exponential decay."""
    return np.minimum(times / start, 1) ** 2 * np.exp(-np.maximum(times - end, 0) / decay_time)
