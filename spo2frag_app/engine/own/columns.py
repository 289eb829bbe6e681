"""Counts, capacities and analyses out of the table's columns. A faulty cell is named."""

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.own.fits import Capacities, Stripes
from spo2frag_app.engine.own.runs import Runs
from spo2frag_app.engine.own.table import ANALYSES, STOPPED_AT, Column, OwnResults
from spo2frag_app.engine.values import Array

LEAST_G, MOST_G = 1e-6, 200.0
ROUNDED_SHARE = 0.0051  # a share written to two decimals


def _marked(column: Column, *marks: str) -> Array:
    return np.isin(column.marks, marks)


def _intensities(own: OwnResults, column: Column, rows: Array, to_g: float) -> Array:
    """The whole column in g, of which these rows must be sound."""
    own.refuse(column, rows & ~_marked(column, "number", "above"), "Give an intensity there.")
    values = column.values * to_g
    sound = (values >= LEAST_G) & (values <= MOST_G)
    own.refuse(column, rows & ~sound, f"An intensity is above 0, and at most {MOST_G:g} g.")
    return values


def standing_rows(own: OwnResults) -> Array:
    """Returns where a column of outcomes says that there was no failure."""
    standing = np.full(len(own.places), False)
    for column in own.having("collapsed", "standing"):
        yes = _marked(column, "yes") | (column.values == 1)
        no = _marked(column, "no") | (column.values == 0)
        fell, stood = (yes, no) if column.role == "collapsed" else (no, yes)
        fell, stood = fell | _marked(column, "failed"), stood | _marked(column, "standing")
        # Where only one outcome is ever written, a blank is the other.
        blank = _marked(column, "blank") & (fell.any() != stood.any())
        own.refuse(column, ~(fell | stood | blank), "Write yes or no, or 1 or 0.")
        standing |= stood | (blank & fell.any())
    return standing


def counts_in(own: OwnResults, column: Column, rows: Array, to_g: float) -> Stripes:
    """Returns the stripes of one column of counts or shares."""
    levels = own.only("intensity")
    assert levels is not None
    rows = rows & ~((levels.values == 0) & (column.values == 0))  # the origin of a plot
    analyses = _analyses(own, rows)
    own.refuse(column, rows & (column.marks != "number"), "Give a number there, or 0.")
    counts, slack = column.values, np.zeros(len(rows))
    if column.role == "share":
        percent = column.unit == "%" or np.nanmax(counts, initial=0) > 1
        counts, slack = counts * analyses / (100 if percent else 1), ROUNDED_SHARE * analyses
    sound = (np.abs(counts - counts.round()) <= slack) & (counts >= 0) & (counts <= analyses)
    own.refuse(
        column,
        rows & ~sound,
        "It must stand for a whole number of analyses, from none to all of those in its stripe.",
    )
    intensity = _intensities(own, levels, rows, to_g)
    return Stripes.pooled(intensity[rows], analyses[rows], counts[rows].round())


def _analyses(own: OwnResults, rows: Array) -> Array:
    if column := own.only("analyses"):
        sound = np.array([ANALYSES.permits(value) for value in column.values.tolist()])
        own.refuse(column, rows & ~sound, f"Give {ANALYSES.range_text()}.")
        return column.values
    if own.analyses is None:
        raise InputError(
            f"{own.source} does not say how many analyses each stripe has. Give that number.",
            ANALYSES.option,
        )
    return np.full(len(rows), ANALYSES.check(own.analyses), dtype=float)


def capacities_in(own: OwnResults, column: Column, rows: Array, to_g: float) -> Capacities:
    """Returns one column's capacities, with the records that were still standing."""
    flagged = standing_rows(own)
    if len(own.having("capacity")) > 1 and flagged.any():
        # One flag for several states is about the last; a milder one stands only at that level.
        last = np.fmax.reduce([other.values for other in own.having("capacity")])
        flagged &= ~(column.values < last)
    unreached = _marked(column, "blank", "overflow", "standing")
    intensity = _intensities(own, column, rows & ~unreached, to_g)
    standing = flagged | unreached | _marked(column, "above")
    if own.stopped_at is not None:
        top = STOPPED_AT.check(own.stopped_at)
        standing, intensity = standing | (intensity > top), np.fmin(intensity, top)
    else:
        remedy = "If that record was still standing, give the intensity at which it was stopped."
        own.refuse(column, rows & unreached, remedy, STOPPED_AT.option)
    return Capacities(intensity[rows], standing[rows], own.stopped_at is not None)


def runs_in(own: OwnResults, rows: Array, to_g: float, size: float) -> Runs:
    """Returns the analyses of a long table, or of a wide one with a column or two a record."""
    intensities, demands = own.having("intensity"), own.having("demand")
    count = max(len(intensities), len(demands))
    if {len(intensities), len(demands) or 1} - {1, count}:
        raise InputError(
            f"There are {len(intensities)} columns of intensities and {len(demands)} of demands, "
            "which do not pair up. Say what the columns hold.",
            "--column",
        )
    parts = []
    for index in range(count):
        levels = intensities[index % len(intensities)]
        response = demands[index % len(demands)] if demands else None
        demand = _demands(own, response, rows) * size
        unused = _marked(levels, "blank") & (np.isnan(demand) | (len(demands) < count))
        kept = rows & ~unused & ~((levels.values == 0) & ~(demand > 0))
        if response:
            own.refuse(response, kept & (demand <= 0), "Give the peak demand, above 0.")
        intensity = _intensities(own, levels, kept, to_g)[kept]
        record = np.full(kept.sum(), index) if count > 1 else _records(own, kept, intensity)
        parts.append(np.array([intensity, demand[kept], record]))
    runs = Runs(*np.hstack(parts))
    runs = runs.where(np.isin(runs.record, runs.record[~np.isnan(runs.demand)]) | (count == 1))
    if np.isnan(runs.demand).all():
        raise InputError(f"{own.source} has no analysis with both an intensity and a demand.")
    return runs


def _demands(own: OwnResults, column: Column | None, rows: Array) -> Array:
    demand = np.zeros(len(rows))
    if column:
        failed = _marked(column, "failed", "overflow")
        known = failed | _marked(column, "number", "blank")
        own.refuse(column, rows & ~known, "Give a number there, or the word collapse.")
        demand = np.where(failed, np.inf, column.values)
    if own.having("collapsed", "standing"):
        return np.where(standing_rows(own), demand, np.inf)
    return demand


def _records(own: OwnResults, rows: Array, intensity: Array) -> Array:
    """By name, or else a new one wherever the intensity stops rising."""
    if names := own.having("record"):
        keys = ["\n".join(row) for row in zip(*(c.labels[rows] for c in names), strict=True)]
        return np.unique(keys, return_inverse=True)[1]
    return np.cumsum(np.diff(intensity, prepend=np.inf) <= 0)
