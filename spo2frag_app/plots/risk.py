"""Figures and tables of hazard, annual rates and loss."""

from spo2frag_app.engine.fragility.risk import probability_in, return_period
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.units import PERCENT
from spo2frag_app.plots.content import Table, column_table, value_table
from spo2frag_app.plots.figure import Axis, Figure, Line, Points
from spo2frag_app.plots.fragility import SAMPLING_ONLY, colour_of, plotted_sa
from spo2frag_app.plots.ida import sa_label


def hazard_figure(project: Project, results: Results) -> Figure | None:
    if results.risk is None:
        return None
    hazard = results.risk.hazard
    items = (Line(hazard.sa, hazard.rate), Points(hazard.sa, hazard.rate))
    return Figure(
        "hazard",
        "Hazard curve",
        Axis("Sa (g)", log=True),
        Axis("Annual rate of exceedance", log=True),
        items,
    )


def hazard_table(project: Project, results: Results) -> Table | None:
    if results.risk is None:
        return None
    return column_table(
        "Hazard curve",
        {"Sa (g)": results.risk.hazard.sa, "Annual rate (1/year)": results.risk.hazard.rate},
    )


def contribution_figure(project: Project, results: Results) -> Figure | None:
    if (risk := results.risk) is None:
        return None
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


def vulnerability_figure(project: Project, results: Results) -> Figure | None:
    risk = results.risk
    if risk is None or risk.vulnerability is None or results.fragility is None:
        return None
    across = Axis(sa_label(results), 0, float(plotted_sa(project, results.fragility)[-1]))
    return Figure(
        "vulnerability",
        "Vulnerability curve",
        across,
        Axis("Mean loss ratio (%)", 0),
        (Line(risk.sa, 100 * risk.vulnerability),),
    )


def vulnerability_table(project: Project, results: Results) -> Table | None:
    if (risk := results.risk) is None or risk.vulnerability is None:
        return None
    return column_table(
        "Vulnerability curve",
        {"Sa (g)": risk.sa[::8], "Mean loss ratio (%)": 100 * risk.vulnerability[::8]},
    )


def risk_table(project: Project, results: Results) -> Table | None:
    if (risk := results.risk) is None:
        return None
    life = f"{project.risk.life:g} years"
    rows = tuple(
        (
            state.curve.name,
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
        remark=SAMPLING_ONLY,
    )


def loss_table(project: Project, results: Results) -> Table | None:
    if (risk := results.risk) is None or risk.annual_loss is None:
        return None
    given = {state.name: state.loss_ratio for state in project.limit_states}
    return value_table(
        "Loss",
        ("Expected annual loss, of the replacement cost", risk.annual_loss, PERCENT.si),
        *(
            (
                f"Loss ratio: {s.curve.name}",
                given.get(s.curve.name, project.risk.collapse_loss_ratio),
                PERCENT.si,
            )
            for s in risk.states
        ),
    )
