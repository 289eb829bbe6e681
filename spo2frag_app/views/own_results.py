"""The user's own dynamic results: the data against their fit, and against the prediction."""

from dataclasses import replace

import numpy as np

from spo2frag_app.engine.fragility import bootstrap
from spo2frag_app.engine.fragility.lognormal import exceedance
from spo2frag_app.engine.methods import METHODS
from spo2frag_app.engine.own.cloud import Regression
from spo2frag_app.engine.own.fits import Capacities, Stripes
from spo2frag_app.engine.own.fitted import FittedState, OwnFit
from spo2frag_app.engine.own.runs import LEAST_STRIPE, Runs, fractiles_at
from spo2frag_app.engine.own.table import KINDS
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import COLLAPSE_COLOUR, GREY, INK
from spo2frag_app.views.content import Cell, Table
from spo2frag_app.views.figure import Axis, Band, Cloud, Figure, Guide, Item, Line, Points
from spo2frag_app.views.fragility import PROBABILITY_AXIS, colour_of, intensity_grid, stroke_key
from spo2frag_app.views.ida import fractile_lines, padded
from spo2frag_app.views.pushover import BACKBONE_COLOUR
from spo2frag_app.views.view import view

NO_RESULTS = "Open your own dynamic results, under Own results."
NO_DEMANDS = "Only results with a demand for each analysis are drawn here."
NO_OVERLAY = "This needs both a pushover and your own results, in a named measure."
MOST_GROUPS = 20  # of analyses that each have their own intensity
_METHODS = {
    "stripes": "Each curve maximises the binomial likelihood of the stripes (Baker 2015, Eq. 11). "
    "A collapse is past every limit. Each refit draws the counts again from the fitted curve.",
    "capacities": "The median and β are the geometric mean and log standard deviation of the "
    "capacities, or by likelihood where records still stand (Baker 2015, Eq. 2, 3 and 7). Each "
    "refit resamples the records.",
    "cloud": "The regression ln D = a + b ln IM has the residual deviation σ, so the median is "
    "exp((ln d - a)/b) and β = σ/b. With a cap it is by likelihood. Otherwise any collapses have "
    "a logistic probability (Jalayer et al. 2017). Each refit resamples the analyses.",
}
_METHODS["ida"] = (
    f"A record's capacity is where its curve first reaches the threshold. {_METHODS['capacities']}"
)


def words(project: Project, results: Results) -> list[str]:
    if results.own_fit is None:
        return []
    own, data = needed(project.own_results), results.own_fit.data
    given = {"floor": own.floor, "cap": own.cap} if data.kind == "cloud" else {}
    given |= {"collapse from": own.collapse_at, "stopped at (g)": own.stopped_at}
    answers = [f"{name} {value:g}" for name, value in given.items() if value is not None]
    source = f"Source: {own.source}, read as {KINDS[data.kind]}"
    said = ["; ".join([source, *filter(None, [own.case]), *answers]) + ".", _METHODS[data.kind]]
    if any(state.curve.threshold_beta for state in results.own_fit.states):
        said.append(
            "Our assumption: a random threshold adds half the distance between the log medians at "
            "its 16 and 84% values, by root sum of squares."
        )
    return said


def _intensity_label(results: Results) -> str:
    return f"{needed(results.own_measure).label} (g)"


def _grid(fit: OwnFit, *medians: float) -> Array:
    curves = [state.curve for state in fit.states]
    top = max([*(c.median * np.exp(1.8 * c.beta) for c in curves), *(1.5 * m for m in medians)])
    return intensity_grid(top, [curve.median for curve in curves])


def _observed(state: FittedState) -> tuple[Array, Array]:
    """Intensities, and the share of the analyses that is past the limit at each."""
    sample = state.sample
    if isinstance(sample, Capacities):
        return sample.shares()
    if isinstance(sample, Regression):
        cloud = sample.cloud
        passed = cloud.demand >= (state.demand or np.inf)
        sample = Stripes.pooled(cloud.intensity, np.ones(len(passed)), passed)
    if sample.size >= LEAST_STRIPE * len(sample.intensity):
        return sample.intensity, sample.exceedances / sample.analyses
    width = max(LEAST_STRIPE, sample.size / MOST_GROUPS)
    group = np.unique((np.cumsum(sample.analyses) - 1) // width, return_inverse=True)[1]
    analyses = np.bincount(group, sample.analyses)
    centres = np.exp(np.bincount(group, sample.analyses * np.log(sample.intensity)) / analyses)
    return centres, np.bincount(group, sample.exceedances) / analyses


def _fitted_items(fit: OwnFit, sa: Array, seed: int) -> list[Item]:
    items: list[Item] = []
    for state in fit.states:
        curve, colour = state.curve, colour_of(state.curve)
        items += [
            Band(sa, *bootstrap.band(curve, sa, state.size, seed), colour=colour),
            Line(sa, curve.probability(sa), curve.name, colour),
        ]
    return items


@view("Own results: data and fit", NO_RESULTS)
def data_figure(project: Project, results: Results) -> Figure:
    fit = needed(results.own_fit)
    sa = _grid(fit)
    items = _fitted_items(fit, sa, project.checked_seed)
    for state in fit.states:
        items.append(Points(*_observed(state), colour=colour_of(state.curve)))
        if state.is_mixture and isinstance(state.sample, Regression):
            exact = state.sample.best.probability(np.log(sa), state.demand or np.inf)
            items.append(Line(sa, exact, "", colour_of(state.curve), "dotted", 1.5))
    if any(state.is_mixture for state in fit.states):
        items.append(stroke_key("Before it is made lognormal", "dotted"))
    across = Axis(_intensity_label(results), 0, float(sa[-1]))
    return Figure(
        "own-fit", "Your data, and their fit with 90% bands", across, PROBABILITY_AXIS, items
    )


@view("Own results: analyses", NO_DEMANDS)
def analyses_figure(project: Project, results: Results) -> Figure | None:
    data, states = needed(results.own_data), results.own_fit.states if results.own_fit else ()
    demand, runs = needed(data.demand), needed(data.cases[0].runs)
    measured = runs.demand[np.isfinite(runs.demand)]
    if len(data.cases) > 1 or not len(measured):
        return None
    unit = demand.dimension.unit(project.units)
    limits = [state for state in states if state.demand]
    end = 1.1 * max([measured.max(), *(state.demand or 0 for state in limits)]) / unit.size
    shown = replace(runs, demand=runs.demand / unit.size)
    items = _curves(shown, end) if data.kind == "ida" else _points(shown, end)
    if states and isinstance(fit := states[0].sample, Regression):
        sa = np.array([fit.cloud.intensity.min(), fit.cloud.intensity.max()])
        lines = [fit.best.demand_at(sa, score) / unit.size for score in (1, 0, -1)]
        items += fractile_lines(lines, np.array([sa] * 3), "Fit, ", INK)
    if results.overlay and demand.basis == "drift":
        predicted, name = results.overlay.predicted, METHODS[project.method].title
        drift = np.append(100 * predicted.drift, max(end, 100 * predicted.drift[-1]))
        flat = np.pad(predicted.fractiles, ((0, 0), (0, 1)), "edge")
        items += fractile_lines([drift] * 3, flat, f"{name}, ", BACKBONE_COLOUR)
    items += [Guide(needed(s.demand) / unit.size, s.curve.name, colour_of(s.curve)) for s in limits]
    across, up = Axis(unit.label(demand.name), 0, end), Axis(_intensity_label(results), 0)
    if data.kind == "cloud":
        across = Axis(across.label, measured.min() / unit.size / 1.2, 1.2 * end, log=True)
        up = Axis(up.label, log=True)
    return Figure("own-analyses", f"Your analyses, as {KINDS[data.kind]}", across, up, items)


def _curves(runs: Runs, end: float) -> list[Item]:
    curves = runs.curves()
    demands = [np.append(0, np.minimum(curve.demand, end)) for curve in curves]
    # A collapse is drawn as a flat-line from the last analysis that stands.
    levels = [np.append(0, curve.intensity) for curve in curves]
    for curve, level in zip(curves, levels, strict=True):
        if curve.collapses:
            level[-1] = level[-2]
    grid = np.linspace(0, end, 61)[1:]
    fractiles = fractiles_at(curves, grid)
    known = np.isfinite(fractiles).all(axis=0)
    return [
        Cloud(padded(demands), padded(levels), "Your records"),
        *fractile_lines([grid[known]] * 3, fractiles[:, known], "Yours, ", INK),
    ]


def _points(runs: Runs, end: float) -> list[Item]:
    standing, fallen = runs.where(np.isfinite(runs.demand)), runs.where(np.isinf(runs.demand))
    items: list[Item] = [Points(standing.demand, standing.intensity, "Analyses", GREY, 4, 0.7)]
    if runs.collapses:
        edge = np.full(len(fallen.demand), 0.98 * end)
        items.append(Points(edge, fallen.intensity, "Collapses", COLLAPSE_COLOUR))
    return items


@view("Own results: the fit", NO_RESULTS)
def fit_table(project: Project, results: Results) -> Table:
    fit = needed(results.own_fit)
    rows = []
    for state in fit.states:
        curve = state.curve
        cells: dict[str, Cell] = {
            "Limit state": curve.name,
            "Median (g)": curve.median,
            "β": curve.beta,
            "Records" if isinstance(state.sample, Capacities) else "Analyses": state.size,
            "Past the limit": state.reached,
            "Refits": state.refits,
            "Failed": state.failed,
        }
        if state.demand and (demand := fit.data.demand):
            unit = demand.dimension.unit(project.units)
            cells[unit.label(demand.name)] = state.demand / unit.size
        if isinstance(state.sample, Regression):
            cells |= state.sample.coefficients
        rows.append(cells)
    headers = tuple(dict.fromkeys(header for cells in rows for header in cells))
    return Table(
        f"Fit to {KINDS[fit.data.kind]}",
        headers,
        tuple(tuple(map(cells.get, headers)) for cells in rows),
        tuple(colour_of(state.curve) for state in fit.states),
        remark="This β has no model uncertainty. Refits that failed are left out of the intervals.",
    )


@view("Own results: overlay", NO_OVERLAY)
def overlay_figure(project: Project, results: Results) -> Figure:
    fit, pairs = needed(results.own_fit), needed(results.overlay).pairs
    sa = _grid(fit, *(pair.predicted.median for pair in pairs))
    items = _fitted_items(fit, sa, project.checked_seed)
    for pair in pairs:
        predicted = exceedance(sa, pair.predicted.median, pair.predicted_beta)
        items.append(Line(sa, predicted, "", colour_of(pair.own), "dashed", 1.5))
    items.append(stroke_key(f"By {METHODS[project.method].phrase}", "dashed"))
    across = Axis(_intensity_label(results), 0, float(sa[-1]))
    return Figure(
        "own-overlay", "Your results, and the prediction", across, PROBABILITY_AXIS, items
    )


@view("Own results: differences", NO_OVERLAY)
def difference_table(project: Project, results: Results) -> Table:
    overlay = needed(results.overlay)
    rows = tuple(
        (
            pair.own.name,
            pair.own.median,
            pair.predicted.median,
            100 * pair.difference,
            pair.own.beta,
            pair.predicted_beta,
            pair.predicted_beta - pair.own.beta,
        )
        for pair in overlay.pairs
    )
    medians = ("Yours (g)", "Predicted (g)", "Difference (%)")
    return Table(
        f"Your medians and the prediction's, in {overlay.predicted.measure.label}",
        ("Limit state", *medians, "Your β", "Predicted β", "β difference"),
        rows,
        tuple(colour_of(pair.own) for pair in overlay.pairs),
        remark="Each difference is the prediction less yours. Neither β has model uncertainty.",
    )


def summary(results: Results) -> dict[str, object] | None:
    """For the JSON."""
    if (fit := results.own_fit) is None:
        return None
    pairs = {pair.own.name: pair for pair in results.overlay.pairs} if results.overlay else {}
    states = []
    for state in fit.states:
        pair = pairs.get(state.curve.name)
        states.append(
            {
                "name": state.curve.name,
                "median_g": state.curve.median,
                "beta": state.curve.beta,
                "sample_size": state.size,
                "past_the_limit": state.reached,
                "refits": state.refits,
                "failed_refits": state.failed,
                "regression": state.sample.coefficients
                if isinstance(state.sample, Regression)
                else None,
                "predicted_median_g": pair.predicted.median if pair else None,
                "predicted_beta": pair.predicted_beta if pair else None,
            }
        )
    return {"kind": fit.data.kind, "limit_states": states}
