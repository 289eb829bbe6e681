"""Figures and tables of hazard, annual rates and loss."""

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.fragility.risk import probability_in, return_period
from spo2frag_app.engine.fragility.site import (
    PGA_PERIOD,
    Curves,
    site_curves,
    spectral_curves,
    uniform_hazard,
)
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import PERCENT
from spo2frag_app.views.colours import INK, palette_colour
from spo2frag_app.views.content import Table, column_table, value_table
from spo2frag_app.views.figure import Axis, Figure, Guide, Item, Line, Points
from spo2frag_app.views.fragility import cap_name, colour_of, plotted_sa, sampling_remark
from spo2frag_app.views.ida import sa_label
from spo2frag_app.views.view import view

NO_HAZARD = "Open or type a hazard curve under Risk."
WITH_METHOD_ERROR = "The rates are means over the method's error, and the 5 and 95% values hold it."
RETURN_PERIODS = (100, 475, 2475)
NAMED_CURVES = 7
NO_LOSS = "This needs a hazard curve, and a loss ratio for every state."


@view("Hazard curve", NO_HAZARD)
def hazard_figure(project: Project, results: Results) -> Figure | None:
    given = _site(project)
    items: list[Item] = [
        Line(
            curve.sa,
            curve.rate,
            measure.label if len(given) <= NAMED_CURVES else "",
            palette_colour(index),
            width=1,
        )
        for index, (measure, curve) in enumerate(given.items())
    ]
    if risk := results.risk:
        label = f"Used: {needed(results.fragility).measure.label}"
        items.append(Line(risk.hazard.sa, risk.hazard.rate, label, INK, width=2.5))
    if not items:
        return None
    across = Axis("Intensity (g)", log=True)
    return Figure(
        "hazard",
        "Hazard curve",
        across,
        Axis("Annual rate of exceedance", log=True),
        items,
        "lower left",
    )


def _site(project: Project) -> Curves:
    """The curves as given, unless they are what the analysis stopped at."""
    try:
        return site_curves(project.risk.tables)
    except InputError:
        return {}


@view("Uniform hazard spectra", "This needs hazard curves at several periods.")
def spectra_figure(project: Project, results: Results) -> Figure | None:
    curves = spectral_curves(_site(project))
    if len(curves) < 2:
        return None
    items: list[Item] = []
    for index, years in enumerate(RETURN_PERIODS):
        periods, sa = uniform_hazard(curves, years)
        known = np.isfinite(sa)
        if known.any():
            place = (np.maximum(periods, PGA_PERIOD)[known], sa[known])
            items += [
                Line(*place, f"{years} years", palette_colour(index)),
                Points(*place, colour=palette_colour(index)),
            ]
    if results.oscillator:
        items.append(Guide(results.oscillator.period, "T*", in_legend=True))
    across = Axis(f"Period (s), with PGA at {PGA_PERIOD:g}", log=True)
    return Figure(
        "uniform-hazard",
        "Uniform hazard spectra",
        across,
        Axis("Sa, 5% (g)", log=True),
        items,
        "lower left",
    )


@view()
def hazard_table(project: Project, results: Results) -> Table:
    return column_table(
        "Hazard curve",
        {
            "Sa (g)": needed(results.risk).hazard.sa,
            "Annual rate (1/year)": needed(results.risk).hazard.rate,
        },
    )


@view("Contributions", NO_HAZARD)
def contribution_figure(project: Project, results: Results) -> Figure:
    risk = needed(results.risk)
    material = (risk.contributions > 0.002 * risk.contributions.max()).any(axis=0)
    sa = risk.bin_sa[material] if material.any() else risk.bin_sa
    lines = tuple(
        Line(risk.bin_sa, share, state.curve.name, colour_of(state.curve))
        for state, share in zip(risk.states, risk.contributions, strict=True)
    )
    across = Axis(sa_label(results), float(sa[0]) / 3, float(sa[-1]), log=True)
    return Figure(
        "contributions",
        "Intensities behind each rate",
        across,
        Axis("Share of the rate per unit ln Sa", 0),
        lines,
        "upper left",
    )


@view("Vulnerability curve", NO_LOSS)
def vulnerability_figure(project: Project, results: Results) -> Figure:
    risk = needed(results.risk)
    across = Axis(sa_label(results), 0, float(plotted_sa(project, needed(results.fragility))[-1]))
    return Figure(
        "vulnerability",
        "Vulnerability curve",
        across,
        Axis("Mean loss ratio (%)", 0),
        (Line(risk.sa, 100 * needed(risk.vulnerability)),),
    )


@view()
def vulnerability_table(project: Project, results: Results) -> Table:
    risk = needed(results.risk)
    return column_table(
        "Vulnerability curve",
        {
            sa_label(results): risk.sa[::8],
            "Mean loss ratio (%)": 100 * needed(risk.vulnerability)[::8],
        },
    )


@view("Annual rates", NO_HAZARD)
def risk_table(project: Project, results: Results) -> Table:
    risk = needed(results.risk)
    carried = project.risk.method_error and any(state.curve.method_error for state in risk.states)
    life = f"{project.risk.life:g} years"
    cap = f" (capped at {cap_name(needed(results.fragility))})"
    rows = tuple(
        (
            state.curve.name + (cap if state.curve.capped else ""),
            state.annual_rate,
            state.return_period,
            100 * state.life_probability,
            *state.interval,
            *map(return_period, state.interval[::-1]),
            *(100 * probability_in(project.risk.life, rate) for rate in state.interval),
        )
        for state in risk.states
    )
    headers = ("Annual rate (1/year)", "Return period (years)", f"P in {life} (%)")
    bounds = (
        f"{name} {share}%" for name in ("Rate", "Return period", "P (%)") for share in (5, 95)
    )
    return Table(
        "Annual rates",
        ("Limit state", *headers, *bounds),
        rows,
        tuple(colour_of(state.curve) for state in risk.states),
        remark=WITH_METHOD_ERROR if carried else sampling_remark(project),
    )


@view("Loss", NO_LOSS)
def loss_table(project: Project, results: Results) -> Table:
    risk = needed(results.risk)
    given = {state.name: state.loss_ratio for state in project.limit_states}
    return value_table(
        "Loss",
        ("Expected annual loss, of the replacement cost", needed(risk.annual_loss), PERCENT),
        *(
            (
                f"Loss ratio: {s.curve.name}",
                given.get(s.curve.name, project.risk.collapse_loss_ratio),
                PERCENT,
            )
            for s in risk.states
        ),
    )
