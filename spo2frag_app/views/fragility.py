"""Figures and tables of the limit states and their fragility."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from spo2frag_app.engine.fragility import bootstrap
from spo2frag_app.engine.fragility.estimates import Fragility, FragilityCurve
from spo2frag_app.engine.fragility.limit_sets import rule_named
from spo2frag_app.engine.fragility.limit_states import THRESHOLDS
from spo2frag_app.engine.fragility.lognormal import exceedance
from spo2frag_app.engine.measures import in_usual_measures
from spo2frag_app.engine.methods import METHODS, Method
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import GREY, palette_colour
from spo2frag_app.views.content import Cell, Table, column_table
from spo2frag_app.views.figure import Axis, Band, Bars, Cloud, Figure, Guide, Item, Line, Stroke
from spo2frag_app.views.ida import NO_RECORDS, drift_name, sa_label
from spo2frag_app.views.view import view

PROBABILITY_AXIS = Axis("Probability of exceedance", 0, 1.02)
NO_DAMAGE = "No limit exceeded"
SAMPLING_ONLY = (
    "The 5 and 95% values hold only the sampling error of the records. They leave out the error of "
    "the method itself, which is larger."
)
RANGES = "The 90% range holds the method's own error. The other 5 and 95% values leave it out."
REFITTED = "The 5 and 95% values are from refitting, and hold only the sampling error."
LATER_COLUMNS = ("90% range from (g)", "90% range to (g)", "Capped at")
TICK_WIDTH = 12  # letters to a line, under a bar
OTHER_STROKES: tuple[Stroke, ...] = ("dashed", "dotted")


def sampling_remark(project: Project) -> str:
    return SAMPLING_ONLY if METHODS[project.method].needs_pushover else REFITTED


def colour_of(curve: FragilityCurve) -> str:
    return palette_colour(curve.threshold.colour)


def cap_name(fragility: Fragility) -> str:
    """Where a capped curve takes its values from."""
    return "collapse" if fragility.curves[-1].threshold.is_collapse else "the curve's end"


def intensity_grid(top: float, medians: list[float]) -> Array:
    """Dense where each curve rises, and on both sides of its median, for a step."""
    near = np.outer(medians, [1 - 1e-6, 1 + 1e-6])
    return np.unique(np.append(top * np.linspace(0.01, 1, 120) ** 2, near[near < top]))


def plotted_sa(project: Project, fragility: Fragility) -> Array:
    curves = [(c.median, c.beta) for c in fragility.curves]
    curves += [(c.median, c.beta) for other in project.comparisons for c in other.curves]
    top = project.fragility.plot_limit or max(
        median * max(math.exp(1.8 * beta), 1.3) for median, beta in curves
    )
    return intensity_grid(top, [median for median, _ in curves])


def stroke_key(label: str, stroke: Stroke, width: float = 1.5) -> Line:
    """A legend entry for a stroke that several curves share."""
    return Line(np.empty(0), np.empty(0), label, GREY, stroke, width)


def second_method(project: Project) -> Method:
    return METHODS[needed(METHODS[project.method].beside)]


def _range_bar(curve: FragilityCurve, size: int) -> Line:
    """Across the median, with a tick at each end."""
    ends = np.repeat(bootstrap.median_range(curve, size), 3)
    return Line(ends, 0.5 + 0.02 * np.array([-1, 1, 0, 0, 1, -1]), "", colour_of(curve), width=1)


@view("Fragility curves")
def fragility_figure(project: Project, results: Results) -> Figure:
    fragility = needed(results.fragility)
    sa, settings = plotted_sa(project, fragility), project.fragility
    sampling = (fragility.sample_size, int(project.seed))
    items: list[Item] = []
    if settings.bootstrap == "bands":
        items += [
            Band(sa, *bootstrap.band(curve, sa, *sampling), colour=colour_of(curve))
            for curve in fragility.curves
        ]
    elif settings.bootstrap == "cloud":
        curve = next(
            (c for c in fragility.curves if c.name == settings.cloud_state),
            fragility.by_severity[-1],
        )
        medians, betas = bootstrap.resampled(curve, *sampling)
        few = np.minimum(
            curve.median * np.exp(max(curve.beta, 1e-6) * np.linspace(-4, 4, 25)), sa[-1]
        )
        items.append(Cloud(few, exceedance(few, medians[:, None], betas[:, None]), opacity=0.02))
    items += [
        Line(sa, curve.probability(sa), curve.name, colour_of(curve))
        for curve in fragility.curves
        if not curve.capped
    ]
    # Capped curves coincide, so they are dashed and on top.
    items += [
        Line(
            sa,
            c.probability(sa),
            f"{c.name} (capped at {cap_name(fragility)})",
            colour_of(c),
            "dashed",
        )
        for c in fragility.curves
        if c.capped
    ]
    if predicted := METHODS[project.method].needs_pushover:
        items += [_range_bar(c, fragility.sample_size) for c in fragility.curves if not c.capped]
        items.append(stroke_key("Median's 90% range, with method error", "solid", 1))
    if (other := results.second) and other.measure == fragility.measure:
        items += [
            Line(sa, curve.probability(sa), "", colour_of(curve), "dotted", 1.5)
            for curve in other.curves
        ]
        items.append(stroke_key(f"By {second_method(project).phrase}", "dotted"))
    for index, compared in enumerate(project.comparisons):
        stroke = OTHER_STROKES[index % len(OTHER_STROKES)]
        items += [
            Line(sa, exceedance(sa, c.median, c.beta), "", palette_colour(c.colour), stroke, 1.5)
            for c in compared.curves
        ]
        items.append(stroke_key(f"{compared.name}, in {compared.measure.label}", stroke))
    if settings.scenario_sa is not None:
        items.append(Guide(settings.scenario_sa, "Chosen Sa", handle="scenario"))
    title = (
        "Fragility; its 90% bands leave out the method's error"
        if settings.bootstrap == "bands" and predicted
        else "Fragility curves"
    )
    return Figure(
        "fragility", title, Axis(sa_label(results), 0, float(sa[-1])), PROBABILITY_AXIS, items
    )


def _state_table(title: str, fragility: Fragility, columns: Mapping[str, Sequence[Cell]]) -> Table:
    rows = zip((curve.name for curve in fragility.curves), *columns.values(), strict=True)
    return Table(
        title, ("Limit state", *columns), tuple(rows), tuple(map(colour_of, fragility.curves))
    )


@view("Results")
def results_table(project: Project, results: Results) -> Table:
    fragility = needed(results.fragility)
    curves, size = fragility.curves, fragility.sample_size
    medians, betas = (
        [interval(curve, size) for curve in curves]
        for interval in (bootstrap.median_interval, bootstrap.beta_interval)
    )
    columns: dict[str, list[Cell]] = {
        f"{drift_name(results)} (%)": [
            c.threshold.known_drift and 100 * c.threshold.drift for c in curves
        ],
        f"Median {fragility.measure.symbol} (g)": [curve.median for curve in curves],
        "β": [curve.beta for curve in curves],
    }
    if predicted := METHODS[project.method].needs_pushover:
        ranges = [bootstrap.median_range(curve, size) for curve in curves]
        columns |= {
            "90% range from (g)": [r[0] for r in ranges],
            "90% range to (g)": [r[1] for r in ranges],
        }
    elif not any(curve.threshold.known_drift for curve in curves):
        del columns[f"{drift_name(results)} (%)"]
    if any(curve.capped for curve in curves):
        columns["Capped at"] = [cap_name(fragility) if c.capped else None for c in curves]
    if results.risk:
        columns["Annual rate (1/year)"] = [state.annual_rate for state in results.risk.states]
    for name, intervals in (("Median {}% (g)", medians), ("β {}%", betas)):
        columns |= {
            name.format(share): [interval[end] for interval in intervals]
            for end, share in enumerate((5, 95))
        }
    return replace(
        _state_table(f"Results, in {fragility.measure.label}", fragility, columns),
        remark=RANGES if predicted else REFITTED,
    )


@view()
def results_with_context(project: Project, results: Results) -> Table:
    """The results, for a file that must make sense alone."""
    table, period = needed(results_table(project, results)), results.period
    columns = dict(zip(table.headers, zip(*table.rows, strict=True), strict=True))
    # Programs read the earlier columns by their place, so later ones go last.
    later = {name: columns.pop(name) for name in LATER_COLUMNS if name in columns}
    each = len(table.rows)
    columns |= {"Period T* (s)": (period,) * each, "Method": (project.method,) * each, **later}
    columns["Measure"] = (needed(results.fragility).measure.label,) * each
    return replace(table, headers=tuple(columns), rows=tuple(zip(*columns.values(), strict=True)))


@view("Limit states")
def limit_state_table(project: Project, results: Results) -> Table | None:
    if not results.thresholds or results.profile is None:
        return None
    length = DISPLACEMENT.unit(project.units)
    rows: list[tuple[Cell, ...]] = []
    for state, placed in zip(project.limit_states, results.thresholds, strict=False):
        parameter = THRESHOLDS[state.basis]
        given = f"{parameter.label} {parameter.dimension.unit(project.units).text(state.threshold)}"
        if state.basis == "rule":
            known, rule = rule_named(state.rule)
            formula = (
                rule.formula if state.threshold == 1 else f"{state.threshold:g} × ({rule.formula})"
            )
            given = f"{formula}, by {known.title}"
        rows.append(
            (
                state.name,
                given,
                100 * placed.drift,
                float(results.profile.roof_at(placed.drift)) / length.size,
                placed.dispersion,
            )
        )
    rows += [
        (t.name, "The flat-lines", None, None, None) for t in results.thresholds if t.is_collapse
    ]
    headers = (
        "Limit state",
        "Given as",
        f"{drift_name(results)} (%)",
        length.label("Roof displacement"),
        "Dispersion",
    )
    return Table(
        "Limit states",
        headers,
        tuple(rows),
        tuple(palette_colour(t.colour) for t in results.thresholds),
    )


@view("Sources of dispersion")
def variability_table(project: Project, results: Results) -> Table:
    fragility = needed(results.fragility)
    sources = {
        "Records": "record_beta",
        "At yield": "yield_beta",
        "Model": "model_beta",
        "Threshold": "threshold_beta",
        "Total β": "beta",
    }
    columns = {
        label: [getattr(curve, name) for curve in fragility.curves]
        for label, name in sources.items()
    }
    return _state_table("Sources of dispersion", fragility, columns)


@view("Intensity measures", NO_RECORDS)
def measure_table(project: Project, results: Results) -> Table | None:
    if not METHODS[project.method].other_measures:
        return None
    found = in_usual_measures(project, results)
    betas = {f"β in {each.measure.label}": [curve.beta for curve in each.curves] for each in found}
    least = [found[best].measure.label for best in np.argmin(list(betas.values()), axis=0)]
    return _state_table(
        "Intensity measures, by dispersion", found[0], {"Least dispersion": least, **betas}
    )


@view("Both methods", "Turn on the second opinion, under SPO2IDA or dynamic.")
def method_table(project: Project, results: Results) -> Table:
    dynamic, predicted = needed(results.own_fragility), needed(results.second)
    if second_method(project).single_records:
        dynamic, predicted = predicted, dynamic
    columns = {
        "Dynamic median (g)": [curve.median for curve in dynamic.curves],
        "SPO2IDA median (g)": [curve.median for curve in predicted.curves],
        "Difference (%)": [
            100 * (p.median / d.median - 1)
            for d, p in zip(dynamic.curves, predicted.curves, strict=True)
        ],
        "Dynamic β": [curve.beta for curve in dynamic.curves],
        "SPO2IDA β": [curve.beta for curve in predicted.curves],
    }
    return _state_table("Both methods, in Sa(T*)", dynamic, columns)


@view("Compared projects", "Add a project under Fragility fitting.")
def comparison_table(project: Project, results: Results) -> Table | None:
    rows = tuple(
        (other.name, other.period, c.name, c.median, c.beta, other.measure.label)
        for other in project.comparisons
        for c in other.curves
    )
    if rows:
        return Table(
            "Compared projects",
            ("Project", "T* (s)", "Limit state", "Median (g)", "β", "Measure"),
            rows,
        )
    return None


@view("Damage table")
def damage_table(project: Project, results: Results) -> Table:
    fragility, sa = needed(results.fragility), needed(results.scenario_sa)
    curves = fragility.by_severity
    names = [
        NO_DAMAGE,
        *(c.name if c.threshold.is_collapse else f"{c.name} exceeded" for c in curves),
    ]
    exceeded = [None, *(100 * float(c.probability(sa)) for c in curves)]
    rows = zip(names, exceeded, (100 * fragility.state_probabilities(sa)).tolist(), strict=True)
    headers = ("Damage", "This or worse (%)", "This and no worse (%)")
    return Table(
        f"Damage at {fragility.measure.label} = {sa:.3g} g",
        headers,
        tuple(rows),
        (GREY, *map(colour_of, curves)),
    )


@view("Damage")
def damage_figure(project: Project, results: Results) -> Figure:
    table = needed(damage_table(project, results))
    return bar_figure(
        "damage",
        table.title,
        table.headers[2],  # a bare "probability" would read as that of exceeding the state
        [str(row[0]) for row in table.rows],
        np.array([row[2] for row in table.rows]),
        table.colours,
    )


def bar_figure(
    name: str, title: str, measure: str, labels: list[str], heights: Array, colours: tuple[str, ...]
) -> Figure:
    """Each bar has its name and its height in % under it, so that nothing covers it."""
    bars = tuple(
        Bars(np.array([place]), heights[place : place + 1], colour=colour)
        for place, colour in enumerate(colours[: len(labels)])
    )
    ticks = tuple(
        f"{textwrap.fill(label, TICK_WIDTH, max_lines=3, placeholder='…')}\n{height:.1f}%"
        for label, height in zip(labels, heights, strict=True)
    )
    return Figure(name, title, Axis("", -0.6, len(bars) - 0.4, ticks=ticks), Axis(measure, 0), bars)


@view()
def curves_table(project: Project, results: Results) -> Table:
    fragility = needed(results.fragility)
    sa = np.linspace(0, plotted_sa(project, fragility)[-1], 101)
    columns = {sa_label(results): sa}
    for curve in fragility.curves:
        low, high = bootstrap.band(curve, sa, fragility.sample_size, int(project.seed))
        columns |= {
            f"P: {curve.name}": curve.probability(sa),
            f"P 5%: {curve.name}": low,
            f"P 95%: {curve.name}": high,
        }
    return replace(
        column_table("Fragility curves and bands", columns), remark=sampling_remark(project)
    )
