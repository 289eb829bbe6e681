"""Motions calibrated to one record (after Grigoriu, Ruiz & Rosenblueth 1988): c(t) Y(phi(t))."""

from dataclasses import dataclass, replace

import numpy as np

from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.process import Harmonics, Stream
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.values import Array

# Ours: the standard deviations, in s, of the windows that smooth the amplitude and the pitch.
AMPLITUDE_WINDOW, PITCH_WINDOW = 0.2, 3.0
BANDWIDTH = 0.06  # of the window that smooths the spectrum, as a share of the frequency
SLOWEST_PITCH = 0.2  # of the mean, so that time never stands still in a quiet stretch
LARGEST_CORRECTION = 2.0  # of the spectrum, in one pass
OVERSAMPLING = 2
CHECKED_PERIODS = np.geomspace(0.05, 6.0, 48)


@dataclass(frozen=True, eq=False)
class CalibratedProcess:
    stream: Stream
    harmonics: Harmonics
    power: Array  # of Y, whose variance is 1
    amplitude: Array  # c(t)
    warp: Array  # phi(t), counted in time steps

    @property
    def time_step(self) -> float:
        return self.harmonics.time_step

    def batch(self, index: int) -> Array:
        """Returns a batch of motions in g, as (motions, times)."""
        fine = self.harmonics.samples(
            self.power, self.harmonics.phases((*self.stream, index)), OVERSAMPLING
        )
        before, share = np.divmod(self.warp * OVERSAMPLING, 1)
        at = before.astype(int)
        return self.amplitude * ((1 - share) * fine[:, at] + share * fine[:, at + 1])


def calibrated_process(record: Record, stream: Stream) -> CalibratedProcess:
    """Returns the process c(t) Y(φ(t)) with the record's amplitude, pitch and spectrum."""
    values, step = record.acceleration, record.time_step
    steps = np.arange(values.size, dtype=float)
    amplitude = np.sqrt(_running_mean(values**2, AMPLITUDE_WINDOW / step))
    crossings = np.append(0.0, np.signbit(values[1:]) != np.signbit(values[:-1]))
    pitch = _running_mean(crossings, PITCH_WINDOW / step)
    warp = np.cumsum(np.maximum(pitch, SLOWEST_PITCH * pitch.mean() + 1e-9))
    warp = (warp - warp[0]) / (warp[-1] - warp[0]) * steps[-1]

    # The amplitude stays in as the taper, so that the strong part sets the spectrum, not the noise.
    harmonics = Harmonics(values.size, step)
    unwarped = np.interp(np.interp(steps, warp, steps), steps, values)
    periodogram = np.abs(np.fft.rfft(unwarped, harmonics.length)[: len(harmonics.frequencies)]) ** 2
    process = CalibratedProcess(
        stream, harmonics, _unit_power(_smoothed(periodogram), harmonics), amplitude, warp
    )

    # Amplitude and pitch modulation smear the spectrum; two corrections bring it back.
    wanted = response_spectra(values, step, CHECKED_PERIODS)
    for _ in range(2):
        pilot = response_spectra(
            np.vstack([process.batch(0), process.batch(1)]), step, CHECKED_PERIODS
        )
        ratios = wanted / np.exp(np.log(pilot).mean(axis=0))
        factors = harmonics.at_frequencies(
            CHECKED_PERIODS, ratios.clip(1 / LARGEST_CORRECTION, LARGEST_CORRECTION) ** 2
        )
        process = replace(process, power=_unit_power(process.power * factors, harmonics))
    return process


def _running_mean(values: Array, width: float) -> Array:
    from scipy.ndimage import gaussian_filter1d

    return gaussian_filter1d(values, width, mode="reflect")


def _smoothed(periodogram: Array) -> Array:
    bins = np.arange(len(periodogram))
    low = np.floor(bins * (1 - BANDWIDTH)).astype(int)
    high = np.minimum(np.ceil(bins * (1 + BANDWIDTH)).astype(int) + 1, len(bins))
    total = np.append(0.0, np.cumsum(periodogram))
    return np.where(bins > 0, np.maximum(total[high] - total[low], 0) / (high - low), 0.0)


def _unit_power(power: Array, harmonics: Harmonics) -> Array:
    return power / (power.sum() * harmonics.spacing)
