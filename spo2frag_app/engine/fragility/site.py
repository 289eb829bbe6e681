"""A site's hazard at several periods: the curve in any measure between them, and its spectra."""

import math
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.hazard import HazardCurve, HazardTable, curve_from_table
from spo2frag_app.engine.motions.measure import GEM_SPAN, NAME_IT, IntensityMeasure
from spo2frag_app.engine.notices import Notice, Remedy, check, note, unsafe
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few

SAME_PERIOD = 0.01
NEAR_PERIOD = 0.1  # ours: a lone curve this near the measure's period stands for it
WIDE_GAP = 3.0  # the ratio of two periods between which a spectrum may well bend
PGA_PERIOD = 0.01  # s; ours: where PGA stands on a logarithmic axis of period

Curves = dict[IntensityMeasure, HazardCurve]


def measure_of(table: HazardTable) -> IntensityMeasure | None:
    """Returns the table's measure, if it is one of ours. AvgSA(T) is OpenQuake's: GEM's range."""
    if table.measure == "PGA":
        return IntensityMeasure(0.0)
    found = re.fullmatch(r"(SA|AVGSA)\((\d*\.?\d+)\)", table.measure)
    return (
        IntensityMeasure(float(found[2]), GEM_SPAN if found[1] == "AVGSA" else None)
        if found
        else None
    )


@lru_cache(maxsize=4)
def site_curves(tables: tuple[HazardTable, ...]) -> Curves:
    """Returns the annual rates in each known measure, by period. The first table picks the site."""
    curves = {
        measure: curve_from_table(_like(tables[0], table))
        for table in tables
        if (measure := measure_of(table))
    }
    return dict(sorted(curves.items(), key=lambda item: item[0].period))


def _like(first: HazardTable, table: HazardTable) -> HazardTable:
    """At the first table's site, and with its answers to what this one does not state."""
    table = replace(table, kind=table.kind or first.kind, years=table.years or first.years)
    if table.sites == first.sites:
        return replace(table, site=first.site)
    if len(table.sites) == 1 == len(first.sites):
        return table
    name = first.sites[first.site or 0]
    if name not in table.sites:
        raise InputError(
            f"{table.source} has no site '{name}', which {first.source} has. Open the hazard of "
            "one site.",
            "--hazard",
        )
    return replace(table, site=table.sites.index(name))


def hazard_in(tables: tuple[HazardTable, ...], measure: IntensityMeasure) -> HazardCurve | Notice:
    """Returns the annual rates in this measure, or the notice that says why there are none."""
    if not tables[0].measure:
        text = (
            f"The fragility is in {measure.label}, and the hazard file does not name its "
            "intensity measure. Check that it is the same, in g."
        )
        return _noticing(curve_from_table(tables[0]), check(text))
    if not measure.named:
        names = first_few([table.measure for table in tables])
        return unsafe(f"The hazard is in {names}, and rates are withheld. {NAME_IT} (--im).")
    alike = [m for table in tables if (m := measure_of(table)) and m.span == measure.span]
    if not alike:
        return _withheld(tables, measure)
    nearest = min(alike, key=lambda m: abs(m.period - measure.period))
    apart = abs(nearest.period - measure.period) / (measure.period or PGA_PERIOD)
    below = [m for m in alike if m.period < measure.period]
    above = [m for m in alike if m.period > measure.period]
    if apart <= SAME_PERIOD:
        return site_curves(tables)[nearest]
    if below and above:
        ends = max(below, key=lambda m: m.period), min(above, key=lambda m: m.period)
        return _between(site_curves(tables), *ends, measure)
    if len(alike) == 1 and apart <= NEAR_PERIOD:
        text = f"The hazard is in {nearest.label}, and stands for the fragility's {measure.label}."
        return _noticing(site_curves(tables)[nearest], replace(check(text), remedy=_use(nearest)))
    return _withheld(tables, measure)


def _noticing(curve: HazardCurve, notice: Notice) -> HazardCurve:
    return replace(curve, notices=(*curve.notices, notice))


def _use(measure: IntensityMeasure) -> Remedy:
    return Remedy(f"Give the fragility in {measure.label}", "fragility.measure", measure.spelling)


def _withheld(tables: tuple[HazardTable, ...], measure: IntensityMeasure) -> Notice:
    names = first_few([table.measure for table in tables])
    text = (
        f"The fragility is in {measure.label}, but the hazard is in {names}, so rates and losses "
        "are withheld. "
    )
    known = [m for table in tables if (m := measure_of(table))]
    if not known:
        return unsafe(
            f"{text}Give a hazard in PGA, in Sa, or in OpenQuake's AvgSA(T), whose periods are "
            "known."
        )
    nearest = min(known, key=lambda m: abs(m.period - measure.period))
    text += (
        f"A hazard is not extrapolated in period. The fragility can be given in {nearest.label} "
        f"instead (--im {nearest.spelling})."
    )
    return replace(unsafe(text), remedy=_use(nearest))


def _between(
    curves: Curves, short: IntensityMeasure, long: IntensityMeasure, measure: IntensityMeasure
) -> HazardCurve:
    """At each rate that both curves reach, ln Sa is linear in ln T."""
    low, high, start = curves[short], curves[long], max(short.period, PGA_PERIOD)
    share = max(math.log(measure.period / start), 0) / math.log(long.period / start)
    rates = np.union1d(low.rate, high.rate)[::-1]
    sa = low.sa_at(rates) ** (1 - share) * high.sa_at(rates) ** share
    known = np.isfinite(sa)
    if known.sum() < 2:
        raise InputError(
            f"The hazard curves in {short.label} and {long.label} share no range of rates, so "
            "none lies between them.",
            "--hazard",
        )
    text = (
        f"The hazard was interpolated between {short.label} and {long.label}, in log-log at equal "
        "rates."
    )
    notice = note(text)
    if long.period > WIDE_GAP * start:
        notice = check(f"{text} They are far apart, and the spectrum may bend between them.")
    zero_at = None
    if low.zero_at and high.zero_at:
        zero_at = max(low.zero_at ** (1 - share) * high.zero_at**share, float(sa[known][-1]))
    notices = tuple(dict.fromkeys((*low.notices, *high.notices, notice)))
    description = f"interpolated between {low.description} and {high.description}"
    return HazardCurve(description, sa[known], rates[known], zero_at, notices)


def spectral_curves(curves: Curves) -> Curves:
    """Returns the curves in PGA and Sa, by period."""
    return {m: curve for m, curve in curves.items() if m.span is None}


def uniform_hazard(curves: Curves, return_period: float) -> tuple[Array, Array]:
    """Returns periods (s) and the Sa (g) with this return period; NaN past a curve's range."""
    periods = np.array([measure.period for measure in curves])
    return periods, np.array([float(curve.sa_at(1 / return_period)) for curve in curves.values()])
