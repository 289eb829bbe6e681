"""The built-in suite: synthetic motions with the spectral statistics of the FEMA P-695 set."""

from statistics import NormalDist
from typing import Literal, TypeAlias

import numpy as np
from msgspec import msgpack

from spo2frag_app.engine.cache import keep, recall
from spo2frag_app.engine.motions.compatible import TIME_STEP, compatible_power
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.process import LOWEST_FREQUENCY, Harmonics, Stream, envelope
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.motions.suite_spectra import suite_column
from spo2frag_app.engine.parallel import map_threads
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.tables import published_column, published_rows
from spo2frag_app.engine.values import Array

# How a motion's energy is spread in time. Real records put much of theirs into one burst.
Buildup: TypeAlias = Literal["steady", "burst"]

# The 5-95% significant duration of the 44 far-field components: geometric mean and log deviation.
MEDIAN_DURATION, DURATION_DISPERSION = 12.2, 0.54
# Ours, set on those records and on no building: their strongest 2 s hold 42% of the Arias
# intensity. The coda's share of the amplitude, and the decay times over the duration.
CODA, BURST_DECAY, CODA_DECAY = 0.35, 0.1, 0.75
ITERATIONS = 10
TRUSTED_PERIOD = 4.0  # s; the targets end at 6 s, and a building's period lengthens as it yields


@long_stage
def built_in_suite(
    progress: Progress, seed: int, buildup: Buildup = "steady"
) -> tuple[Record, ...]:
    """Returns 44 motions in g, with the log mean and covariance of the P-695 set's spectra."""
    key = f"suite {seed} {buildup}"
    if kept := recall(key):
        motions = [np.frombuffer(raw) for raw in msgpack.decode(kept)]
    else:
        motions = _synthesised(progress, seed, buildup)
        keep(key, msgpack.encode([values.tobytes() for values in motions]))
    return tuple(
        Record(f"Synthetic {number:02}", TIME_STEP, values)
        for number, values in enumerate(motions, 1)
    )


def _synthesised(progress: Progress, seed: int, buildup: Buildup) -> list[Array]:
    rng = np.random.default_rng([seed, 695])
    periods, targets = _random_targets(rng)
    count = len(targets)
    scores = rng.permutation([NormalDist().inv_cdf((i + 0.5) / count) for i in range(count)])
    durations = MEDIAN_DURATION * np.exp(DURATION_DISPERSION * scores)

    def motion(index: int) -> Array:
        return _matched(periods, targets[index], durations[index], (seed, 695, index + 1), buildup)

    return map_threads(motion, range(count), progress, spare_a_core=True)


def _random_targets(rng: "np.random.Generator") -> tuple[Array, Array]:
    """Spectra with exactly the set's log mean and covariance between periods.

    A random rotation mixes the records' residuals, and keeps both their sum and their products.
    """
    periods, *spectra = (
        published_column("p695_spectra_g", name) for name in published_rows("p695_spectra_g")[0]
    )
    used = np.flatnonzero(periods >= 0.05)[::2]
    logs = np.log(spectra)[:, used]
    count = len(logs)

    def orthonormal_to_mean(directions: Array) -> Array:
        q, r = np.linalg.qr(np.column_stack([np.ones(count), directions]))
        return (q * np.sign(np.diag(r)))[:, 1:]

    rotation = (
        orthonormal_to_mean(rng.standard_normal((count, count - 1)))
        @ orthonormal_to_mean(np.eye(count, count - 1)).T
    )
    return periods[used], np.exp(logs.mean(axis=0) + rotation @ logs)


def _matched(
    periods: Array, target: Array, duration: float, stream: Stream, buildup: Buildup
) -> Array:
    # Ours: an envelope whose significant duration is about `duration`, with a short strong part.
    start, end, decay = 0.2 * duration, 0.5 * duration, 0.6 * duration
    harmonics = Harmonics(round((end + 3.5 * decay) / TIME_STEP), TIME_STEP)
    times = TIME_STEP * np.arange(harmonics.points)
    if buildup == "burst":
        shape = (1 - CODA) * envelope(times, start, start, BURST_DECAY * duration)
        shape += CODA * envelope(times, start, start, CODA_DECAY * duration)
    else:
        shape = envelope(times, start, end, decay)
    w = np.maximum(harmonics.frequencies, LOWEST_FREQUENCY)
    sa = (
        harmonics.at_frequencies(periods, target)
        * np.minimum(w * periods[-1] / (2 * np.pi), 1) ** 2
    )
    power = compatible_power(harmonics, sa, duration)
    # The recurrence clips a spectrum's troughs to zero, which no factor could raise again.
    power = np.maximum(power, 1e-3 * sa**2 / w * (power.cumsum() > 0) * np.minimum(30 / w, 1) ** 3)
    phases = harmonics.phases(stream, 1)[0]
    trials = []
    for _ in range(ITERATIONS):
        values = shape * harmonics.samples(power, phases)
        ratios = target / response_spectra(values, TIME_STEP, periods)
        # Troughs are harder to reach than peaks, so each trial is scaled to be right on average.
        misses = np.log(ratios)
        trials.append((float(misses.var()), values * np.exp(misses.mean())))
        power = power * harmonics.at_frequencies(periods, ratios**2)
    return min(trials, key=lambda trial: trial[0])[1]


def illustrative_record() -> Record:
    """Returns one synthetic motion in g, with the set's mean spectrum and duration."""
    periods = np.geomspace(0.05, 5.5, 60)
    target = suite_column("p695_geomean_g", periods)
    values = _matched(periods, target, MEDIAN_DURATION, (0,), "steady")
    return Record("Synthetic", TIME_STEP, values)
