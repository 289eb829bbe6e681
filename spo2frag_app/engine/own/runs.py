"""A table with a demand for each analysis: IDA curves, stripes or a cloud."""

from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.own.fits import Capacities, Stripes
from spo2frag_app.engine.own.table import DataKind
from spo2frag_app.engine.values import Array, ArrayValue

# Ours, for telling the kinds apart.
LEAST_STRIPE = 5  # analyses at a level, on average
LONE_LEVELS = 0.25  # of a cloud's intensities occur once, even where rounding makes others coincide
LEAST_CURVE = 3  # analyses of a record, on average
SAME_RECORDS, OTHER_RECORDS = 0.55, 0.25  # rank correlation of the demands at adjacent levels
LEAST_PAIRS = 20
MOST_WEAVING = 0.2  # of an IDA's steps lower the demand; among one event's records, far more do


@dataclass(frozen=True, eq=False)
class Runs(ArrayValue):
    intensity: Array  # g
    demand: Array  # infinite for a collapse; NaN for a blank; 0 where only the outcome is given
    record: Array  # a number for each record

    @property
    def collapses(self) -> bool:
        return bool(np.isinf(self.demand).any())

    def where(self, kept: Array) -> "Runs":
        return Runs(self.intensity[kept], self.demand[kept], self.record[kept])

    def curves(self) -> list["Runs"]:
        """Returns each record's analyses by rising intensity, up to its first collapse."""
        order = np.lexsort((self.demand, self.intensity, self.record))
        curves = []
        for rows in np.split(order, np.flatnonzero(np.diff(self.record[order])) + 1):
            collapses = np.flatnonzero(np.isinf(self.demand[rows]))
            curves.append(self.where(rows[: collapses.min(initial=len(rows)) + 1]))
        return curves

    def stripes(self, threshold: float) -> Stripes:
        """Returns the counts at or past a threshold. A collapse is past every one."""
        return Stripes.pooled(self.intensity, np.ones(len(self.demand)), self.demand >= threshold)


def capacities_at(curves: list[Runs], threshold: float) -> Capacities:
    """Returns the intensity (g) at which each curve first reaches a demand.

    Curves are linear between analyses. Ours: collapse is halfway from the last that stands.
    """
    found = []
    for curve in curves:
        intensity, demand = np.append(0, curve.intensity), np.append(0, curve.demand)
        first = int((demand >= threshold).argmax())
        step = slice(first - 1, first + 1)
        if not first:
            found.append((intensity[-1], True))
        elif np.isinf(demand[first]):
            found.append((intensity[step].mean(), False))
        else:
            found.append((np.interp(threshold, demand[step], intensity[step]), False))
    intensities, standing = np.array(found).T
    return Capacities(intensities, standing)


def fractiles_at(curves: list[Runs], demands: Array) -> Array:
    """Returns the 16, 50 and 84% intensities (g) at each demand; infinite where records stand."""
    found = (capacities_at(curves, demand) for demand in demands)
    levels = [np.where(each.standing, np.inf, each.intensity) for each in found]
    return np.quantile(levels, (0.16, 0.5, 0.84), axis=1, method="nearest")


def kind_of(runs: Runs, named_records: bool) -> tuple[DataKind, str]:
    """Returns the kind that the analyses leave no doubt of, and why. Else it asks."""
    runs = runs.where(~np.isnan(runs.demand))
    at_level = np.unique(runs.intensity, return_counts=True)[1]
    scattered = (at_level == 1).mean() >= LONE_LEVELS
    per_record = len(runs.demand) / len(np.unique(runs.record))
    if per_record < LEAST_CURVE:
        if scattered:
            return "cloud", "each analysis has its own intensity"
        if at_level.mean() >= LEAST_STRIPE:
            return "stripes", "many analyses share each intensity"
    elif scattered:
        if not named_records and (np.diff(runs.intensity) >= 0).all():
            return "cloud", "each analysis has its own intensity"
        if _falling_share(runs) <= MOST_WEAVING:
            return "ida", "each record is scaled in its own steps"
    else:
        likeness = _likeness(runs)
        if likeness >= SAME_RECORDS and _falling_share(runs) <= MOST_WEAVING:
            return "ida", "the records keep their order from level to level"
        if likeness <= OTHER_RECORDS:
            return "stripes", "the analyses at one level are unrelated to those at the next"
    raise InputError(
        "These analyses could be IDA curves (the same records, scaled up), stripes (other records "
        "at each level) or a cloud. Say which they are.",
        "--kind",
    )


def _falling_share(runs: Runs) -> float:
    falls = np.concatenate([curve.demand[1:] < curve.demand[:-1] for curve in runs.curves()])
    return float(falls.sum() / max(len(falls), 1))


def _likeness(runs: Runs) -> float:
    """The correlation of a record's rank at one level with that at its next; NaN for too few."""
    ranks = np.zeros(len(runs.demand))
    for level in np.unique(runs.intensity):
        demands = runs.demand[runs.intensity == level]
        rising = np.sort(demands)
        places = np.searchsorted(rising, demands) + np.searchsorted(rising, demands, "right")
        ranks[runs.intensity == level] = places / len(demands) - 1
    order = np.lexsort((runs.intensity, runs.record))
    before, after = ranks[order[:-1]], ranks[order[1:]]
    paired = (np.diff(runs.record[order]) == 0) & (before != 0) & (after != 0)
    if paired.sum() < LEAST_PAIRS:
        return np.nan
    before, after = before[paired], after[paired]
    return float(before @ after / np.sqrt((before @ before) * (after @ after)))
