"""Performance points: by the capacity spectrum (ATC-40 and HAZUS), and by N2."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum
from spo2frag_app.engine.performance.capacity import (
    CapacitySpectrum,
    spectral_displacement,
    spectral_period,
)
from spo2frag_app.engine.pushover.landmarks import CODE_END
from spo2frag_app.engine.tables import published_row
from spo2frag_app.engine.values import Array

NO_POINT = "No performance point: demand exceeds capacity"
FIRST_SCAN = np.geomspace(1e-9, 1, 1000)  # as shares of the whole range
FINER_SCANS, SCAN_POINTS = 4, 50  # together they narrow a bracket about six million times
STILL_ELASTIC = 1.02  # a ductility; the rounding in a printed curve gives a little over 1
DRAWN_PERIODS = np.geomspace(0.01, 20, 400)
Reduction: TypeAlias = Callable[[Array], tuple[Array, Array, Array]]
"""From trial displacements to the effective damping in percent, SRA and SRV."""


@dataclass(frozen=True, eq=False)
class PerformancePoint:
    sd: float | None  # None where there is no point
    sa: float | None = None
    period: float | None = None
    damping: float | None = None
    ductility: float | None = None
    # Sd and Sa, reduced for the point or for the curve's end.
    demand: tuple[Array, Array] | None = None


def _reduction_factors(damping: Array) -> tuple[Array, Array]:
    return (3.21 - 0.68 * np.log(damping)) / 2.12, (2.31 - 0.41 * np.log(damping)) / 1.65


def atc40_reduction(capacity: CapacitySpectrum, behaviour: str) -> Reduction:
    """Returns ATC-40's reduction, for a damping of 5 + κ β0 percent."""
    row = published_row("atc40_behaviour_types", type=behaviour)
    value = {name: float(text or "inf") for name, text in row.items() if name != "type"}

    def reduction(sd: Array) -> tuple[Array, Array, Array]:
        # For the equal-area bilinear, (ay dp - dy ap)/(ap dp) is 2E/(ap dp) - 1. Ours: at most 1.
        x = np.clip(2 * capacity.area_to(sd) / np.maximum(capacity.sa_at(sd) * sd, 1e-30) - 1, 0, 1)
        falling = value["kappa_intercept"] - value["kappa_slope"] * x
        damping = 5 + 63.7 * x * np.where(
            63.7 * x <= value["beta0_limit_pct"], value["kappa_up_to_limit"], falling
        )
        sra, srv = _reduction_factors(damping)
        return damping, np.maximum(sra, value["SRA_min"]), np.maximum(srv, value["SRV_min"])

    return reduction


def hazus_reduction(capacity: CapacitySpectrum, elastic_damping: float, kappa: float) -> Reduction:
    """Returns HAZUS's reduction, for the elastic damping plus κ Area/(2π D A)."""

    def reduction(sd: Array) -> tuple[Array, Array, Array]:
        # The loop's area is 4 A (D - A/K), and the damping it adds kappa Area/(2 pi D A).
        plastic_share = np.maximum(1 - capacity.sa_at(sd) / capacity.stiffness / sd, 0)
        damping = 100 * (elastic_damping + kappa * 2 / np.pi * plastic_share)
        return damping, *_reduction_factors(damping)

    return reduction


def first_meeting(meets: Callable[[Array], np.ndarray], corners: Array, end: float) -> float | None:
    """Returns the least displacement (m) up to `end` that meets a demand, on a curve's corners.

    A scan brackets it and finer scans close in, so it cannot fail to converge.
    """
    corners = corners[1:]
    trials = np.union1d(end * FIRST_SCAN, corners[corners <= end])
    for scan in range(FINER_SCANS):
        met = meets(trials)
        if scan == 0 and not met.any():
            return None
        first = int(met.argmax())
        trials = np.linspace(trials[max(first - 1, 0)], trials[first], SCAN_POINTS)
    return float(trials[-1])


def capacity_spectrum_point(
    capacity: CapacitySpectrum, spectrum: ElasticSpectrum, reduction: Reduction
) -> PerformancePoint:
    """Returns the first Sd (m) whose Sa (g) meets the demand reduced for its own damping."""

    def meets(sd: Array) -> np.ndarray:
        sa = capacity.sa_at(sd)
        return (sa > 1e-9) & (sa >= spectrum.reduced(spectral_period(sd, sa), *reduction(sd)[1:]))

    end = float(capacity.sd[-1])
    while capacity.endless and not meets(np.array([end]))[0]:
        end *= 2  # the period grows along a plateau, and every spectrum falls away
    found = first_meeting(meets, capacity.sd, end)
    sd = np.array([found or end])
    damping, sra, srv = (float(value[0]) for value in reduction(sd))
    reduced = spectrum.reduced(DRAWN_PERIODS, sra, srv)
    demand = (spectral_displacement(DRAWN_PERIODS, reduced), reduced)
    if found is None:
        return PerformancePoint(None, demand=demand)
    sa = capacity.sa_at(sd)
    return PerformancePoint(
        float(sd[0]), float(sa[0]), float(spectral_period(sd, sa)[0]), damping / 100, demand=demand
    )


def _elastic_plastic(capacity: CapacitySpectrum, sd: Array) -> tuple[Array, Array]:
    """Yield Sd and Sa, for the strength reached by `sd` and an equal area up to it."""
    passed = np.searchsorted(capacity.sd, sd, side="right") - 1
    strength = np.maximum(np.maximum.accumulate(capacity.sa)[passed], capacity.sa_at(sd))
    strength = np.maximum(strength, 1e-12)
    return np.minimum(2 * (sd - capacity.area_to(sd) / strength), sd), strength


def _first_yield(capacity: CapacitySpectrum) -> float:
    """The yield Sd of the curve idealised just past where it stops being straight."""
    end = float(capacity.sd[-1])
    bend = first_meeting(
        lambda sd: sd > STILL_ELASTIC * _elastic_plastic(capacity, sd)[0], capacity.sd, end
    )
    return float(_elastic_plastic(capacity, np.array([bend or end]))[0][0])


def _n2_displacement(spectrum: ElasticSpectrum, yield_sd: Array, strength: Array) -> Array:
    period = spectral_period(yield_sd, strength)
    elastic_sa = spectrum.sa(period)
    ratio = np.maximum(elastic_sa / strength, 1)
    lengthening = (1 + (ratio - 1) * np.maximum(spectrum.corner / period, 1)) / ratio
    return spectral_displacement(period, elastic_sa) * lengthening


class N2Target(NamedTuple):
    sd: float  # in m
    yield_sd: float  # of the idealised curve
    strength: float  # in g
    period: float


def n2_target(capacity: CapacitySpectrum, spectrum: ElasticSpectrum) -> N2Target:
    """Returns the target Sd (m) of EC8 Annex B, on a curve idealised up to that same target.

    Ours: for a target past the peak, the idealisation stays the one at the peak.
    """

    def meets(sd: Array) -> np.ndarray:
        return _n2_displacement(spectrum, *_elastic_plastic(capacity, sd)) <= sd

    peak = capacity.curve.roof_at_peak
    reach = first_meeting(meets, capacity.sd, peak) or peak
    idealised = _elastic_plastic(capacity, np.array([reach]))
    sd = float(_n2_displacement(spectrum, *idealised)[0])
    yield_sd, strength = (float(value[0]) for value in idealised)
    return N2Target(sd, yield_sd, strength, float(spectral_period(yield_sd, strength)))


def n2_point(capacity: CapacitySpectrum, spectrum: ElasticSpectrum) -> PerformancePoint:
    """Returns the N2 target, or no point where that is past a 20% loss or the curve's end."""
    sd, yield_sd, strength, period = n2_target(capacity, spectrum)
    ductility = max(sd / yield_sd, 1.0)
    reduced = spectrum.sa(DRAWN_PERIODS) / (
        1 + (ductility - 1) * np.minimum(DRAWN_PERIODS / spectrum.corner, 1)
    )
    demand = (ductility * spectral_displacement(DRAWN_PERIODS, reduced), reduced)
    if sd > (capacity.curve.roof_losing(1 - CODE_END) or capacity.sd[-1]):
        return PerformancePoint(None, period=period, demand=demand)
    if ductility < STILL_ELASTIC:  # a straight line, idealised, yields wherever it is cut
        yield_sd = max(yield_sd, _first_yield(capacity))
    sa = min(float(spectrum.sa(period)), strength)
    return PerformancePoint(sd, sa, period, ductility=sd / yield_sd, demand=demand)
