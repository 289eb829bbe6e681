"""Figures and tables of an IM* study."""

from collections.abc import Callable
from functools import partial

import numpy as np

from spo2frag_app.engine.fragility.lognormal import exceedance
from spo2frag_app.engine.imstar.counting import CountedCurve, wilson_interval
from spo2frag_app.engine.imstar.modified import Moments, z_scores
from spo2frag_app.engine.imstar.settings import DAMPER_PARAMETERS, PLAN_PARAMETERS
from spo2frag_app.engine.imstar.study import SA_NAME, Measure, Study
from spo2frag_app.engine.parameters import Parameter
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.units import LENGTH, PERCENT, PLAIN, Unit
from spo2frag_app.engine.values import Array
from spo2frag_app.engine.words import plain_words
from spo2frag_app.views.colours import palette_colour
from spo2frag_app.views.content import (
    Cell,
    Section,
    Table,
    column_table,
    present,
    value_table,
)
from spo2frag_app.views.figure import (
    MOST_DRAWN,
    Axis,
    Band,
    Bars,
    Figure,
    Item,
    Line,
    Points,
    thinned,
)
from spo2frag_app.views.fragility import PROBABILITY_AXIS
from spo2frag_app.views.view import View, view

REFERENCE = (
    "The paper on the modified intensity measure IM*, with a study of a school in Norcia: its Eq. "
    "4 and 6 to 10. Our copy lacks its title and authors."
)
IDEA = (
    "An ordinary intensity measure, such as PGA, says little about how far a building will move. "
    "IM* shifts each motion's intensity by the response that it caused, so that demands line up "
    "with it and the fragility curve is sharper."
)
_COLOURS = ((2, 1), (0, 3), (4, 5))  # of each measure, and of its starred form


def first_mode_words(study: Study) -> str:
    """Which T1, and in which direction. Empty for samples from a file."""
    mode = study.first_mode
    if mode is None:
        return ""
    if not mode.direction:
        return f"T1 = {mode.period:.3g} s, along the demands"
    return f"T1 = {mode.period:.3g} s, a mode in {mode.direction}; Sa in {mode.shaking}"


def _remark(study: Study) -> str:
    return f"{SA_NAME}: {first_mode_words(study)}." if study.first_mode else ""


def _limit_words(project: Project, study: Study) -> str:
    return f"{study.names[study.shown]} > {study.dimension.unit(project.units).text(study.limit)}"


def _forms(study: Study, measure: Measure) -> list[tuple[str, Array, str, CountedCurve | None]]:
    """The name, values, colour and curve of the measure, and of its starred form."""
    plain, starred = _COLOURS[study.measures.index(measure) % len(_COLOURS)]
    return [
        (measure.name, measure.values, palette_colour(plain), measure.curve),
        (f"{measure.name}*", measure.starred, palette_colour(starred), measure.starred_curve),
    ]


def _figure_name(kind: str, study: Study, measure: Measure) -> str:
    if study.first_mode:
        return f"{kind}-{plain_words(measure.name).split()[0]}"
    index = study.measures.index(measure)
    return f"{kind}-{index + 1}" if index else kind


def _with_mode(label: str, study: Study, measure: Measure) -> str:
    if study.first_mode and measure.name == SA_NAME:
        return f"{label}; {first_mode_words(study)}"
    return label


def _intensity_label(study: Study, name: str) -> str:
    return Unit(study.intensity_unit).label(name)


def scatter_figure(project: Project, study: Study, measure: Measure, standardised: bool) -> Figure:
    unit, demand = study.dimension.unit(project.units), study.demands[:, study.shown]
    rhos = (measure.correlation_before[study.shown], measure.correlation_after[study.shown])
    items: list[Item] = []
    for (name, values, colour, _), rho in zip(_forms(study, measure), rhos, strict=True):
        # Eq. 10 keeps the plain measure's mean and deviation for both forms.
        x = (
            (values - measure.values.mean()) / measure.values.std(ddof=1)
            if standardised
            else values
        )
        y = z_scores(demand) if standardised else demand / unit.size
        items.append(
            Points(
                x[:MOST_DRAWN],
                y[:MOST_DRAWN],
                f"{name}: ρ = {rho:.2f}",
                colour,
                5 if not items else 3.5,
                0.7,
            )
        )
    name = study.names[study.shown]
    across, up = (
        (f"z({measure.name})", f"z({name})")
        if standardised
        else (_intensity_label(study, measure.name), unit.label(f"Peak: {name}"))
    )
    title = f"{'z-scores' if standardised else 'Demand'} against {measure.name}"
    return Figure(
        _figure_name("scores" if standardised else "scatter", study, measure),
        title,
        Axis(_with_mode(across, study, measure)),
        Axis(up),
        items,
        "upper left",
    )


def distribution_figure(project: Project, study: Study, measure: Measure) -> Figure:
    forms = _forms(study, measure)
    edges = np.histogram_bin_edges(
        np.concatenate([measure.values, measure.starred]), min(30, 4 + len(measure.values) // 20)
    )
    width, centres = edges[1] - edges[0], (edges[:-1] + edges[1:]) / 2
    bars, top = [], 0.0
    for side, (name, values, colour, _) in zip((-1, 1), forms, strict=True):
        m, density = Moments.of(values), np.histogram(values, edges, density=True)[0]
        label = (
            f"{name}: mean {m.mean:.3g}, σ {m.deviation:.2g}, skew {m.skewness:.2f}, kurtosis "
            f"{m.kurtosis:.2f}"
        )
        bars.append(Bars(centres + side * width / 5, density, label, colour, 0.4 * width))
        top = max(top, density.max())
    across = Axis(_with_mode(_intensity_label(study, measure.name), study, measure))
    return Figure(
        _figure_name("distribution", study, measure),
        f"Distribution of {measure.name}",
        across,
        Axis("Density", 0, 1.35 * top),
        tuple(bars),
        "upper right",
    )


def _of_measures(
    label: str, build: Callable[[Project, Study, Measure], Figure]
) -> list[View[Study, Figure | None]]:
    """A view for the first measure, and one for the second."""

    def nth(index: int, project: Project, study: Study) -> Figure | None:
        return build(project, study, study.measures[index]) if index < len(study.measures) else None

    return [
        View(partial(nth, index), f"{label}, {name}", "These samples have one intensity measure.")
        for index, name in enumerate(("PGA or IM", "Sa or IM 2"))
    ]


first_scatter, sa_scatter = _of_measures("Scatter", partial(scatter_figure, standardised=False))
first_scores, sa_scores = _of_measures("z-scores", partial(scatter_figure, standardised=True))
first_distribution, sa_distribution = _of_measures("Distribution", distribution_figure)


@view("Counted fragility")
def fragility_figure(project: Project, study: Study) -> Figure:
    """The measures of a file may differ in unit, so they share no axis."""
    return _fragility(project, study, study.measures if study.first_mode else study.measures[:1])


@view("Counted fragility, second IM", "Only samples with a second intensity measure have this.")
def second_fragility(project: Project, study: Study) -> Figure | None:
    return next(iter(_further_fragilities(project, study)), None)


def _further_fragilities(project: Project, study: Study) -> list[Figure]:
    further = () if study.first_mode else study.measures[1:]
    return [_fragility(project, study, (measure,)) for measure in further]


def _fragility(project: Project, study: Study, measures: tuple[Measure, ...]) -> Figure:
    items: list[Item] = []
    top = 0.0
    for measure in measures:
        for starred, (name, _, colour, curve) in enumerate(_forms(study, measure)):
            if curve is None:
                continue
            top = max(top, curve.levels[-1])
            if curve.capacities is None:
                x, share = np.append(0.0, curve.levels), np.append(0.0, curve.share)
                items.append(Points(curve.levels, curve.share, colour=colour))
            else:  # the count is known at every intensity, not only at the levels
                x = np.array(
                    [0.0, *np.repeat(curve.capacities, 2), max(curve.capacities[-1], 10 * top)]
                )
                x, share = thinned(x, np.repeat(np.arange(curve.count + 1), 2) / curve.count)
            items.append(Band(x, *wilson_interval(share, curve.count), colour=colour))
            items.append(Line(x, share, name, colour, "dashed" if starred else "solid"))
            if curve.fit and curve.fit[1] > 0:
                smooth = np.linspace(0, curve.levels[-1], 200)
                items.append(Line(smooth, exceedance(smooth, *curve.fit), "", colour, "dotted", 1))
    up = Axis(f"P({_limit_words(project, study)})", PROBABILITY_AXIS.low, PROBABILITY_AXIS.high)
    label = _intensity_label(study, "Intensity")
    name = _figure_name("counted-fragility", study, measures[0])
    if study.first_mode:
        name, label = "counted-fragility", f"{label}; {first_mode_words(study)}"
    across = Axis(label, 0, float(top) or 1.0)
    return Figure(
        name,
        "Counted fragility, with 90% sampling bands (method error left out)",
        across,
        up,
        items,
    )


@view("Correlations")
def correlation_table(project: Project, study: Study) -> Table:
    headers = [name for measure in study.measures for name in (measure.name, f"{measure.name}*")]
    columns = [
        rhos.tolist()
        for m in study.measures
        for rhos in (m.correlation_before, m.correlation_after)
    ]
    rows = zip(
        study.names, *columns, ("yes" if chosen else "no" for chosen in study.chosen), strict=True
    )
    return Table("Correlations", ("Demand", *headers, "In IM*"), tuple(rows), remark=_remark(study))


@view("Fits and moments")
def fit_table(project: Project, study: Study) -> Table:
    rows: list[tuple[Cell, ...]] = []
    forms = [form for measure in study.measures for form in _forms(study, measure)]
    for name, values, _, curve in forms:
        m = Moments.of(values)
        median, beta = curve.fit if curve and curve.fit else (None, None)
        rows.append(
            (
                name,
                median,
                beta,
                curve.count if curve else 0,
                m.mean,
                m.deviation,
                m.skewness,
                m.kurtosis,
            )
        )
    headers = (
        "Measure",
        _intensity_label(study, "Fitted median"),
        "Fitted β",
        "Motions",
        _intensity_label(study, "Mean"),
        _intensity_label(study, "Deviation"),
        "Skewness",
        "Kurtosis",
    )
    return Table(
        "Lognormal fits and moments",
        headers,
        tuple(rows),
        tuple(form[2] for form in forms),
        remark=f"Failure: {_limit_words(project, study)}. {_remark(study)}".rstrip(),
    )


@view("Counts")
def count_table(project: Project, study: Study) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for measure in study.measures:
        for name, _, _, curve in _forms(study, measure):
            if curve:
                values = (
                    curve.levels,
                    curve.failures.astype(int),
                    curve.share,
                    *wilson_interval(curve.share, curve.count),
                )
                rows += [
                    (name, *row)
                    for row in zip(*(column.tolist() for column in values), strict=True)
                ]
    headers = (
        "Measure",
        _intensity_label(study, "Level"),
        "Failures",
        "Share",
        "Share 5%",
        "Share 95%",
    )
    return Table("Counts and their sampling error", headers, tuple(rows), bulk=True)


@view("Samples")
def sample_table(project: Project, study: Study) -> Table:
    unit = study.dimension.unit(project.units)
    columns = {
        _intensity_label(study, name): values
        for m in study.measures
        for name, values, _, _ in _forms(study, m)
    }
    return column_table(
        "Samples",
        columns
        | {
            unit.label(name): d / unit.size
            for name, d in zip(study.names, study.demands.T, strict=True)
        },
    )


@view()
def input_table(project: Project, study: Study) -> Table | None:
    """What the description leaves out, for a reader who must repeat the study."""
    settings = project.study
    groups: dict[object, tuple[object, dict[str, Parameter]]] = {
        "building": (settings.plan, PLAN_PARAMETERS),
        "dampers": (settings.dampers, DAMPER_PARAMETERS),
    }
    if settings.structure not in groups:
        return None
    values, parameters = groups[settings.structure]
    length = LENGTH.unit(project.units)
    points = settings.plan.points if settings.structure == "building" else ()
    return value_table(
        "Structure",
        ("Storey height", settings.storey_height, LENGTH),
        ("Damping", settings.damping, PERCENT),
        *((p.label, getattr(values, name), p.dimension) for name, p in parameters.items()),
        *(
            (f"Point {number}", f"{length.text(p.x)}, {length.text(p.y)}", PLAIN)
            for number, p in enumerate(points, 1)
        ),
        units=project.units,
    )


def _counting_words(project: Project, study: Study) -> str:
    curves = [c for m in study.measures for c in (m.curve, m.starred_curve) if c]
    if not curves:
        return "Too few samples can be scaled for a fragility curve to be counted."
    if curves[0].capacities is None:
        scaling = "The structure is analysed under each motion scaled to each level"
    else:
        scaling = "Each response is scaled in proportion to the intensity"
    limit = study.dimension.unit(project.units).text(study.limit)
    words = (
        f"{scaling}, and failures of {study.names[study.shown]} are counted at a limit of {limit}. "
        "The bands are Wilson's 90% intervals of the counts, and leave out the method's error."
    )
    if any(curve.fit for curve in curves):
        words += " The lognormal curves are fitted by maximum likelihood."
    return words


def study_sections(project: Project, study: Study) -> list[Section]:
    subject = f"{study.description}."
    if project.study.structure != "samples":
        subject += f" The demands are peaks of {project.study.demand}."
    words = (
        subject,
        IDEA,
        "IM* is the mean z-score of the chosen demands, put back on the mean and deviation of "
        f"the intensity. {_counting_words(project, study)}",
    )
    figures = [needed(fragility_figure(project, study)), *_further_fragilities(project, study)]
    for measure in study.measures:
        figures += [
            scatter_figure(project, study, measure, False),
            scatter_figure(project, study, measure, True),
            distribution_figure(project, study, measure),
        ]
    builders = (correlation_table, fit_table, input_table, count_table, sample_table)
    tables = present(*(build(project, study) for build in builders))
    return [Section("IM* study", words, tables, tuple(figures), study.notices, (REFERENCE,))]
