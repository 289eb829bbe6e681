"""Incremental dynamic analysis: each record scaled up until the model collapses."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.ida.dynamic_model import DynamicModel, Shaking
from spo2frag_app.engine.ida.fractiles import DriftMeasure, Scatter
from spo2frag_app.engine.motions.lanes import LANES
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
    trace = partial(_trace, model, refinement=refinement)
    return tuple(map_threads(trace, records, progress, spare_a_core=True))


def _trace(model: DynamicModel, record: Record, refinement: int) -> IdaCurve:
    oscillator = model.oscillator
    shaking = model.prepared(record.acceleration, record.time_step, refinement)
    sa = response_spectra(
        record.acceleration, record.time_step, oscillator.period, oscillator.damping
    )[0]
    # The response is linear up to here, so no run is needed below.
    scale = 0.9 * oscillator.elastic_limit * (2 * np.pi / oscillator.period) ** 2 / (sa * GRAVITY)
    stable, failing = _climb(shaking, scale, record.name)
    stable, failing = _bisect(shaking, stable, failing)
    end = np.abs(oscillator.responses).max(axis=0)
    rows = np.vstack([stable, np.append((stable[-1, 0] + failing) / 2, end)])
    rows[-1] = rows.max(axis=0)
    return IdaCurve(rows[:, 0], rows[:, 1:-1].max(axis=1), rows[:, -1])


def _runs(shaking: Shaking, scales: Array) -> Array:
    """A row for each scale: the scale itself, then the peak responses."""
    return np.column_stack([scales, shaking.peaks(scales)])


def _climb(shaking: Shaking, first: float, name: str) -> tuple[Array, float]:
    """The runs at rising scales, from none up to the first collapse, and the scale of that."""
    runs = np.zeros((1, 1 + shaking.oscillator.responses.shape[1]))
    for start in range(0, MAX_SCALE_STEPS, LANES):
        scales = first * SCALE_STEP ** np.arange(start, start + LANES)
        runs = np.vstack([runs, _runs(shaking, scales)])
        if collapse := np.isinf(runs[:, -1]).argmax():
            return runs[:collapse], runs[collapse, 0]
    raise InputError(f"No scaling of {name} reaches the end of the curve. Check both.")


def _bisect(shaking: Shaking, stable: Array, failing: float) -> tuple[Array, float]:
    """Halve the last step again and again. Every scale that this could ask for is run at once."""
    low, high = 0, 2**BISECTIONS
    scales = np.linspace(stable[-1, 0], failing, high + 1)
    runs = _runs(shaking, scales[:-1])
    survivors = []
    while high - low > 1:
        middle = (low + high) // 2
        if np.isinf(runs[middle, -1]):
            high = middle
        else:
            low = middle
            survivors.append(runs[middle])
    return np.vstack([stable, *survivors]), scales[high]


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
