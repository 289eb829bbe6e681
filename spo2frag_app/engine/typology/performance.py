"""Performance points: by the capacity spectrum (ATC-40 and HAZUS), and by N2."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from spo2frag_app.engine.motions.code_spectra import ElasticSpectrum
from spo2frag_app.engine.pushover.curve import PushoverCurve
from spo2frag_app.engine.pushover.landmarks import CODE_END
from spo2frag_app.engine.tables import published_row
from spo2frag_app.engine.typology.capacity import (
    CapacitySpectrum,
    spectral_displacement,
    spectral_period,
)
from spo2frag_app.engine.values import Array

NO_POINT = "No performance point: demand exceeds capacity"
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
    def reduction(sd: Array) -> tuple[Array, Array, Array]:
        # The loop's area is 4 A (D - A/K), and the damping it adds kappa Area/(2 pi D A).
        plastic_share = np.maximum(1 - capacity.sa_at(sd) / capacity.stiffness / sd, 0)
        damping = 100 * (elastic_damping + kappa * 2 / np.pi * plastic_share)
        return damping, *_reduction_factors(damping)

    return reduction


def capacity_spectrum_point(
    capacity: CapacitySpectrum, spectrum: ElasticSpectrum, reduction: Reduction
) -> PerformancePoint:
    """The first displacement that meets the demand reduced for its own damping.

    A scan brackets it and finer scans close in, so the search cannot fail to converge.
    """

    def meets(sd: Array) -> np.ndarray:
        sa = capacity.sa_at(sd)
        return (sa > 1e-9) & (sa >= spectrum.reduced(spectral_period(sd, sa), *reduction(sd)[1:]))

    end = capacity.sd[-1]
    trials = np.union1d(np.geomspace(1e-9 * end, end, 1000), capacity.sd[1:])
    found = bool(meets(trials).any())
    for _ in range(4 * found):
        first = int(meets(trials).argmax())
        trials = np.linspace(trials[max(first - 1, 0)], trials[first], 50)
    sd = trials[-1:]
    damping, sra, srv = (float(value[0]) for value in reduction(sd))
    reduced = spectrum.reduced(DRAWN_PERIODS, sra, srv)
    demand = (spectral_displacement(DRAWN_PERIODS, reduced), reduced)
    if not found:
        return PerformancePoint(None, demand=demand)
    sa = capacity.sa_at(sd)
    return PerformancePoint(
        float(sd[0]), float(sa[0]), float(spectral_period(sd, sa)[0]), damping / 100, demand=demand
    )


def n2_point(capacity: CapacitySpectrum, spectrum: ElasticSpectrum) -> PerformancePoint:
    """EC8 Annex B, on the elastic-plastic curve with equal area up to the peak."""
    curve = PushoverCurve(capacity.sd[:, None], capacity.sa)
    strength, mechanism = curve.peak_shear, curve.roof_at_peak
    yield_sd = min(
        2 * (mechanism - float(capacity.area_to(np.array(mechanism))) / strength), mechanism
    )
    period = float(spectral_period(yield_sd, strength))
    elastic_sa = float(spectrum.sa(period))
    sd, ratio = float(spectral_displacement(period, elastic_sa)), elastic_sa / strength
    if period < spectrum.corner and ratio > 1:
        sd = sd / ratio * (1 + (ratio - 1) * spectrum.corner / period)

    ductility = max(sd / yield_sd, 1.0)
    reduced = spectrum.sa(DRAWN_PERIODS) / (
        1 + (ductility - 1) * np.minimum(DRAWN_PERIODS / spectrum.corner, 1)
    )
    demand = (ductility * spectral_displacement(DRAWN_PERIODS, reduced), reduced)
    if sd > (curve.roof_losing(1 - CODE_END) or capacity.sd[-1]):
        return PerformancePoint(None, period=period, demand=demand)
    return PerformancePoint(
        sd, min(elastic_sa, strength), period, ductility=sd / yield_sd, demand=demand
    )
