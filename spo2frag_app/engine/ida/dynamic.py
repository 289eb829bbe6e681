"""Incremental dynamic analysis: each record scaled up until the model collapses."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.ida.dynamic_model import DynamicModel
from spo2frag_app.engine.ida.fractiles import DriftMeasure, Scatter
from spo2frag_app.engine.motions.linear import response_spectra
from spo2frag_app.engine.motions.measure import IntensityMeasure, intensities
from spo2frag_app.engine.motions.record import Record
from spo2frag_app.engine.notices import Notice, Noticing, check
from spo2frag_app.engine.parallel import map_threads
from spo2frag_app.engine.progress import Progress, long_stage
from spo2frag_app.engine.units import GRAVITY
from spo2frag_app.engine.values import Array

SCALE_STEP = 1.07
BISECTIONS = 5
FEWEST_RECORDS, FEW_RECORDS = 3, 20
MAX_SCALE_STEPS = 400


@dataclass(frozen=True, eq=False)
class IdaCurve:
    """One record's peak drifts at rising scale factors. The last factor is its collapse."""

    scales: Array
    storey_drift: Array
    roof_drift: Array


@long_stage
def run_ida(
    progress: Progress, model: DynamicModel, records: tuple[Record, ...], refinement: int = 1
) -> tuple[IdaCurve, ...]:
    """Returns each record's peak drifts, at scale factors up to its collapse."""
    if len(records) < FEWEST_RECORDS:
        raise InputError(
            f"A dispersion needs at least {FEWEST_RECORDS} records, not {len(records)}. Add "
            "records, or use the built-in suite.",
            "--records",
        )
    return tuple(map_threads(lambda record: _trace(model, record, refinement), records, progress))


def _trace(model: DynamicModel, record: Record, refinement: int) -> IdaCurve:
    oscillator = model.oscillator
    shaking = model.prepared(record.acceleration, record.time_step, refinement)
    sa = response_spectra(
        record.acceleration, record.time_step, oscillator.period, oscillator.damping
    )[0]
    # The response is linear up to here, so no run is needed below.
    scale = 0.9 * oscillator.elastic_limit * (2 * np.pi / oscillator.period) ** 2 / (sa * GRAVITY)
    stable = [(0.0, 0.0, 0.0)]

    def survives(factor: float) -> bool:
        peaks = shaking.peaks(factor)
        if peaks is not None:
            stable.append((factor, peaks[:-1].max(), peaks[-1]))
        return peaks is not None

    while survives(scale):
        scale *= SCALE_STEP
        if len(stable) > MAX_SCALE_STEPS:
            raise InputError(
                f"No scaling of {record.name} reaches the end of the curve. Check both."
            )
    for _ in range(BISECTIONS):
        middle = (stable[-1][0] + scale) / 2
        if not survives(middle):
            scale = middle
    end = np.abs(oscillator.responses).max(axis=0)
    rows = np.array([*stable, ((stable[-1][0] + scale) / 2, end[:-1].max(), end[-1])])
    rows[-1] = rows.max(axis=0)
    return IdaCurve(*rows.T)


@dataclass(frozen=True, eq=False)
class DynamicIda(Noticing):
    """Single-record curves of intensity against drift, each flat past its last point."""

    drift: tuple[Array, ...]
    sa: tuple[Array, ...]

    @property
    def sample_size(self) -> int:
        return len(self.sa)

    @property
    def end_drift(self) -> float:
        return float(np.median([drift[-1] for drift in self.drift]))

    @property
    def notices(self) -> tuple[Notice, ...]:
        if self.sample_size >= FEW_RECORDS:
            return ()
        return (
            check(
                f"{self.sample_size} records fix the dispersion poorly: mind the confidence "
                f"intervals, or use at least {FEW_RECORDS}."
            ),
        )

    def capacities(self, drift: Array) -> Array:
        """Returns the first Sa (g) at which each record reaches each drift: (records, drifts)."""
        return np.array(
            [_first_passage(drift, *curve) for curve in zip(self.drift, self.sa, strict=True)]
        )

    def scatter(self, drift: Array) -> Scatter:
        """Returns the geometric mean (g) and log deviation of the capacities at each drift."""
        logs = np.log(self.capacities(drift))
        deviation = logs.std(axis=0, ddof=1)
        return Scatter(np.exp(logs.mean(axis=0)), deviation, deviation)


def _first_passage(targets: Array, drift: Array, sa: Array) -> Array:
    """An IDA curve weaves: interpolate on the step in which it first gets so far."""
    targets = np.minimum(targets, drift[-1])
    after = np.searchsorted(np.maximum.accumulate(drift), targets).clip(min=1)
    share = (targets - drift[after - 1]) / (drift[after] - drift[after - 1])
    return np.where(
        targets < drift[-1], sa[after - 1] + share * (sa[after] - sa[after - 1]), sa[-1]
    )


def dynamic_ida(
    curves: tuple[IdaCurve, ...],
    records: tuple[Record, ...],
    intensity: IntensityMeasure,
    measure: DriftMeasure,
) -> DynamicIda:
    """Returns the records' curves in that intensity measure, in g, against the chosen drift."""
    unscaled = intensities(records, intensity)
    return DynamicIda(
        tuple(curve.storey_drift if measure == "storey" else curve.roof_drift for curve in curves),
        tuple(curve.scales * sa for curve, sa in zip(curves, unscaled, strict=True)),
    )
