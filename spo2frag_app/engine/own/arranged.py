"""From the table and its answers to the analyses of each case. What is in doubt is asked."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import Notice, check, note
from spo2frag_app.engine.own import table
from spo2frag_app.engine.own.columns import capacities_in, counts_in, runs_in, standing_rows
from spo2frag_app.engine.own.fits import Capacities, Stripes
from spo2frag_app.engine.own.runs import LEAST_STRIPE, Runs, kind_of
from spo2frag_app.engine.own.scales import Demand, demand_scale, intensity_scale, stated_measure
from spo2frag_app.engine.own.table import KINDS, Column, DataKind, OwnResults
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import first_few

MOST_CURVES = 40
UNNAMED_STATE = "Limit state"
COLLAPSE_DRIFT = 0.5  # ours: a diverged analysis, or a stand-in such as 999


@dataclass(frozen=True)
class GivenState:
    """A limit state that the table itself counts, or gives capacities for."""

    name: str
    drift: float | None
    sample: Stripes | Capacities


@dataclass(frozen=True)
class Case:
    name: str  # empty where only one is fitted
    states: tuple[GivenState, ...] = ()
    runs: Runs | None = None


@dataclass(frozen=True)
class Arranged:
    kind: DataKind
    cases: tuple[Case, ...]
    measure: str
    demand: Demand | None
    notices: tuple[Notice, ...]


@lru_cache(maxsize=16)
def arrange(own: OwnResults) -> Arranged:
    """Returns the analyses in g, and in ratios or m, or raises `InputError` with a question."""
    _check_roles(own)
    measure, (to_g, notices) = stated_measure(own), intensity_scale(own)
    if own.measure and (headed := stated_measure(replace(own, measure=""))) not in ("", measure):
        notices += (check(f"The header names the measure {headed}, but you chose {measure}."),)
    rows = _case_rows(own)
    demand = None
    if own.having("exceedances", "share"):
        kind = _agreed(own, "stripes", "counts")
        cases = [Case(name, _given(own, kept, to_g, kind)) for name, kept in rows.items()]
    elif _holds_capacities(own):
        kind = _agreed(own, "capacities", "a capacity for each record")
        cases = [Case(name, _given(own, kept, to_g, kind)) for name, kept in rows.items()]
        if own.kind is None and cases[0].states[0].name == UNNAMED_STATE:
            text = (
                "The file names no demand and no limit state. Each intensity is taken as a "
                "capacity."
            )
            notices += (check(text),)
    else:
        size, collapse_at = 1.0, math.inf
        if own.having("demand"):
            demand, size, said = demand_scale(own)
            notices += said
            collapse_at = _collapse_demand(own, demand)
        runs = {name: runs_in(own, kept, to_g, size) for name, kept in rows.items()}
        kind, said = _kind_of_runs(own, next(iter(runs.values())))
        cases = [Case(name, runs=_marked(own, r, kind, collapse_at)) for name, r in runs.items()]
        notices += said + _run_notices(own, list(runs.values()), collapse_at)
    if kind != "cloud" and (own.floor is not None or own.cap is not None):
        notices += (check("A floor and a cap are for a cloud alone, and are not used."),)
    if flags := [c.header for c in own.having("unused") if c.is_flag and len(set(c.labels)) > 1]:
        text = f"'{flags[0]}' is not used. If it marks collapses or standing records, say so."
        notices += (check(text),)
    if unused := [f"'{column.header}'" for column in own.having("unused")]:
        notices += (note(f"Columns not used: {first_few(unused)}."),)
    return Arranged(kind, tuple(cases), measure, demand, (*map(note, own.notes), *notices))


def _check_roles(own: OwnResults) -> None:
    free = first_few([f"'{column.header}'" for column in own.having("unused")], 8)
    among = f", among {free}" if free else ""
    if not own.having("intensity", "capacity"):
        raise InputError(
            f"It is not clear which column of {own.source} holds the intensity or the "
            f"capacities{among}. Say what the columns hold.",
            "--column NAME=intensity",
        )
    outcomes = own.having("demand", "exceedances", "share", "capacity", "collapsed", "standing")
    if not outcomes and own.kind != "capacities":
        raise InputError(
            f"It is not clear which column of {own.source} holds the demand, or the number of "
            f"analyses past the limit{among}. Say what the columns hold.",
            "--column NAME=demand",
        )
    if own.having("capacity") and (other := own.having("demand", "exceedances", "share")):
        raise InputError(
            f"'{other[0].header}' cannot be used together with capacities. Leave one unused.",
            "--column",
        )


def _agreed(own: OwnResults, kind: DataKind, held: str) -> DataKind:
    if own.kind not in (None, kind):
        raise InputError(
            f"{own.source} is read as {held}, which cannot be fitted as {KINDS[own.kind or kind]}. "
            "Choose another kind, or say what the columns hold.",
            "--kind",
        )
    return kind


def _holds_capacities(own: OwnResults) -> bool:
    """An intensity and an outcome in each row may be a capacity, or else one analysis."""
    if own.having("capacity") or own.having("demand"):
        return not own.having("demand")
    if own.kind:
        return own.kind == "capacities"
    intensity, standing = own.having("intensity")[0].values, standing_rows(own)
    if not standing.any() or intensity[standing].min() >= intensity.max():
        if len(np.unique(intensity)) * LEAST_STRIPE > len(intensity):
            return True
    elif len(np.unique(intensity)) * LEAST_STRIPE <= len(intensity):
        return False
    raise InputError(
        "Each row has an intensity and an outcome. The intensity could be the record's capacity, "
        "or just that of one analysis. Say whether these are capacities or stripes.",
        "--kind",
    )


def _case_rows(own: OwnResults) -> dict[str, Array]:
    column, names = own.only("case"), own.cases
    if own.case is not None and own.case not in names:
        there = f" There are {first_few(names, 12)}." if names else ""
        raise InputError(f"{own.source} has no case '{own.case}'.{there}", "--curve")
    if column is None or len(names) == 1:
        return {"": np.full(len(own.places), True)}
    if own.case is not None:
        return {"": column.labels == own.case}
    if len(names) > MOST_CURVES:
        raise InputError(
            f"'{column.header}' names {len(names)} cases. Choose one, or say what else it holds.",
            "--curve",
        )
    return {name: column.labels == name for name in names}


def _given(own: OwnResults, rows: Array, to_g: float, kind: DataKind) -> tuple[GivenState, ...]:
    """A state for each column of counts or capacities, or for each name in a column of states."""
    columns = own.having("exceedances", "share", "capacity") or own.having("intensity")
    read = counts_in if kind == "stripes" else capacities_in
    parts: list[tuple[str, Column, Array]]
    if named := own.only("state"):
        if len(columns) > 1:
            raise InputError(
                f"Both '{named.header}' and the headers name limit states. Leave some unused.",
                "--column",
            )
        names = dict.fromkeys(named.labels[rows])
        parts = [(name, columns[0], rows & (named.labels == name)) for name in names]
    elif len(columns) > 1:
        parts = [(column.state or column.header, column, rows) for column in columns]
    else:
        name = columns[0].state or next((c.state for c in own.having("collapsed")), "")
        parts = [(own.state or name or UNNAMED_STATE, columns[0], rows)]
    if len(parts) > MOST_CURVES:
        raise InputError(
            f"There are {len(parts)} limit states, and at most {MOST_CURVES} can be fitted. Say "
            "what the columns hold.",
            "--column",
        )
    return tuple(
        GivenState(name, column.drift, read(own, column, kept, to_g))
        for name, column, kept in parts
    )


def _kind_of_runs(own: OwnResults, runs: Runs) -> tuple[DataKind, tuple[Notice, ...]]:
    if own.kind == "capacities":
        _agreed(own, "ida", "a demand for each analysis")
    if own.kind == "cloud" and not own.having("demand"):
        _agreed(own, "stripes", "an outcome with no demand")
    if own.kind:
        return own.kind, ()
    kind, reason = kind_of(runs, len(own.having("record", "demand", "intensity")) > 2)
    return kind, (note(f"The analyses are read as {KINDS[kind]}, since {reason}."),)


def _collapse_demand(own: OwnResults, demand: Demand) -> float:
    if own.collapse_at is not None:
        return table.COLLAPSE_AT.check(own.collapse_at)
    return COLLAPSE_DRIFT if demand.basis == "drift" else math.inf


def _marked(own: OwnResults, runs: Runs, kind: DataKind, collapse_at: float) -> Runs:
    """With each collapse at an infinite demand, and no blanks."""
    runs = replace(runs, demand=np.where(runs.demand >= collapse_at, np.inf, runs.demand))
    blank = np.isnan(runs.demand)
    if kind == "ida":
        return _with_ends(runs) if own.unmarked == "collapse" else runs.where(~blank)
    if own.unmarked == "collapse":
        return replace(runs, demand=np.where(blank, np.inf, runs.demand))
    if blank.any() and own.unmarked is None:
        raise InputError(
            f"The demand is blank in {blank.sum()} of the analyses, the first at "
            f"{runs.intensity[blank][0]:.3g} g. Say whether they collapsed, or were not run.",
            "--unmarked",
        )
    return runs.where(~blank)


def _with_ends(runs: Runs) -> Runs:
    """A curve collapses at the blank after its end, or else there, unless the IDA stops there."""
    curves = runs.curves()
    top = runs.intensity.max()
    stops_at_top = sum(curve.intensity[-1] == top for curve in curves) > 1
    rows: list[tuple[float, ...]] = []
    for curve in curves:
        known = curve.where(~np.isnan(curve.demand))
        end = known.intensity[-1]
        rows += zip(known.intensity, known.demand, known.record, strict=True)
        if end < top or not stops_at_top:
            beyond = curve.intensity[curve.intensity > end]
            rows.append((beyond[0] if len(beyond) else end, np.inf, curve.record[0]))
    return Runs(*np.array(rows).T)


def _run_notices(own: OwnResults, cases: list[Runs], collapse_at: float) -> tuple[Notice, ...]:
    demand = np.concatenate([runs.demand for runs in cases])
    notices = []
    if marked := np.isinf(demand).sum():
        notices.append(note(f"Analyses that collapsed or gave no number: {marked}."))
    if own.collapse_at is None and (huge := (np.isfinite(demand) & (demand >= collapse_at)).sum()):
        notices.append(check(f"Drifts of {collapse_at:.0%} or more count as collapses: {huge}."))
    return tuple(notices)
