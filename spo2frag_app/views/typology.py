"""Figures and tables of one building class: its curves, performance point and damage."""

import math

import numpy as np

from spo2frag_app.engine.fragility.lognormal import exceedance, state_probabilities
from spo2frag_app.engine.performance.capacity import spectral_displacement
from spo2frag_app.engine.performance.points import DRAWN_PERIODS, NO_POINT
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import needed
from spo2frag_app.engine.typology.assessment import Assessment
from spo2frag_app.engine.typology.damage import TYPED_FOR_ALL
from spo2frag_app.engine.typology.library import DAMAGE_STATES, Curves
from spo2frag_app.engine.units import ACCELERATION, DISPLACEMENT, FORCE, PERCENT, PLAIN, SECONDS
from spo2frag_app.views.colours import COLLAPSE_COLOUR, GREY, INK, palette_colour
from spo2frag_app.views.content import Cell, Table, value_table
from spo2frag_app.views.figure import Axis, Figure, Guide, Item, Line, Points, Stroke
from spo2frag_app.views.fragility import (
    PROBABILITY_AXIS,
    bar_figure,
    colour_of,
    intensity_grid,
    stroke_key,
)
from spo2frag_app.views.view import view

STATE_NAMES = ("No damage", *(state.capitalize() for state in DAMAGE_STATES))
STATE_COLOURS = (GREY, *map(palette_colour, range(4)))
_STROKES: tuple[Stroke, ...] = ("solid", "dashed", "dotted")


def _class_lines(
    named: dict[str, Curves], size: float, limit: float | None = None
) -> tuple[list[Item], float]:
    top = limit or max(c.medians[-1] * math.exp(0.8 * c.betas[-1]) for c in named.values())
    grid = intensity_grid(top, [median for curves in named.values() for median in curves.medians])
    items: list[Item] = []
    for index, (name, curves) in enumerate(named.items()):
        stroke, width = _STROKES[index % 3], 2.0 if index < 3 else 1.0
        for state, probability in enumerate(curves.exceedance(grid).T, 1):
            items.append(
                Line(
                    grid / size,
                    probability,
                    "" if index else STATE_NAMES[state],
                    STATE_COLOURS[state],
                    stroke,
                    width,
                )
            )
        items.append(stroke_key(name, stroke, width))
    return items, top / size


@view("Fragility in Sd")
def class_figure(project: Project, assessment: Assessment) -> Figure:
    unit, damage = DISPLACEMENT.unit(project.units), assessment.damage
    items, top = _class_lines(
        {c.name: c.sd for c in (damage.building, *assessment.overlaid)},
        unit.size,
        project.typology.plot_limit,
    )
    if damage.point.sd is not None:
        items.append(
            Guide(
                damage.point.sd / unit.size,
                "Performance point",
                handle="sd" if damage.basis == TYPED_FOR_ALL else "",
                in_legend=True,
            )
        )
        top = top if project.typology.plot_limit else max(top, 1.05 * damage.point.sd / unit.size)
    return Figure(
        "class-sd", "Fragility in Sd", Axis(unit.label("Sd"), 0, top), PROBABILITY_AXIS, items
    )


@view("Fragility in equivalent PGA", "Only the HAZUS classes have curves in PGA.")
def pga_figure(project: Project, assessment: Assessment) -> Figure | None:
    classes = (assessment.damage.building, *assessment.overlaid)
    if not (named := {c.name: c.pga for c in classes if c.pga}):
        return None
    items, top = _class_lines(named, 1.0)
    return Figure(
        "class-pga",
        "Fragility in equivalent PGA",
        Axis("Equivalent PGA (g)", 0, top),
        PROBABILITY_AXIS,
        items,
    )


@view("Damage states against Sd")
def state_figure(project: Project, assessment: Assessment) -> Figure:
    unit, curves = DISPLACEMENT.unit(project.units), assessment.damage.building.sd
    grid = intensity_grid(
        project.typology.plot_limit or 2 * curves.medians[-1], list(curves.medians)
    )
    shares = state_probabilities(curves.exceedance(grid)).T
    lines = tuple(
        Line(grid / unit.size, share, name, colour)
        for share, name, colour in zip(shares, STATE_NAMES, STATE_COLOURS, strict=True)
    )
    return Figure(
        "class-states",
        "Damage states against Sd",
        Axis(unit.label("Sd"), 0),
        Axis("Probability of being in the state", 0, 1.02),
        lines,
        "upper right",
    )


@view("The building and its class", "Turn the comparison on under Compare the building.")
def building_figure(project: Project, assessment: Assessment) -> Figure:
    building = needed(assessment.building)
    unit, own = DISPLACEMENT.unit(project.units), assessment.damage.building
    top = project.typology.plot_limit or 2 * max(
        own.sd.medians[-1], *map(building.median, building.curves)
    )
    grid = intensity_grid(top, [building.median(curve) for curve in building.curves])
    items = [
        Line(grid / unit.size, exceedance(grid, building.median(c), c.beta), c.name, colour_of(c))
        for c in building.curves
    ]
    items += [Line(grid / unit.size, p, "", GREY, "dashed", 1.5) for p in own.sd.exceedance(grid).T]
    items.append(stroke_key(f"{own.name}: slight to complete", "dashed"))
    across = Axis(unit.label(f"Sd, elastic at T* = {building.period:.3g} s"), 0, top / unit.size)
    return Figure(
        "building-and-class", "The building and its class", across, PROBABILITY_AXIS, items
    )


@view("Capacity and demand", "The point of this class is given, so no demand is used.")
def demand_figure(project: Project, assessment: Assessment) -> Figure:
    spectrum = needed(assessment.spectrum)
    unit = DISPLACEMENT.unit(project.units)
    capacity, point = needed(assessment.damage.capacity), assessment.damage.point
    elastic = spectrum.sa(DRAWN_PERIODS)
    items: list[Item] = [
        Line(
            spectral_displacement(DRAWN_PERIODS, elastic) / unit.size,
            elastic,
            "Elastic demand, 5%",
            GREY,
            "dashed",
            1.5,
        )
    ]
    if point.demand:
        items.append(
            Line(point.demand[0] / unit.size, point.demand[1], "Reduced demand", palette_colour(0))
        )
    reach = 1.5 * capacity.sd[-1] if point.sd is None else max(3 * point.sd, 0.4 * capacity.sd[-1])
    sd = np.append(capacity.sd, max(reach, capacity.sd[-1])) if capacity.endless else capacity.sd
    sa = np.pad(capacity.sa, (0, len(sd) - len(capacity.sa)), "edge")
    items.append(Line(sd / unit.size, sa, f"Capacity: {capacity.description}", INK))
    if point.sd is not None:
        items.append(
            Points(
                np.array([point.sd / unit.size]),
                np.array([point.sa]),
                "Performance point",
                COLLAPSE_COLOUR,
                10,
            )
        )
    title = "Capacity and demand" if point.sd is not None else NO_POINT
    return Figure(
        "demand",
        title,
        Axis(unit.label("Sd"), 0, reach / unit.size),
        Axis("Sa (g)", 0),
        items,
        "upper right",
    )


@view("Damage", f"{NO_POINT}.")
def damage_figure(project: Project, assessment: Assessment) -> Figure:
    states = needed(assessment.damage.states)
    return bar_figure(
        "class-damage",
        f"Damage to {assessment.damage.building.name}",
        "Probability (%)",
        list(STATE_NAMES),
        100 * states,
        STATE_COLOURS,
    )


@view("Damage table")
def damage_table(project: Project, assessment: Assessment) -> Table:
    damage = assessment.damage
    headers = ("Damage state", "Reached or passed (%)", "In this state (%)")
    title, exceeded, states = f"Damage to {damage.building.name}", damage.exceedance, damage.states
    basis = f"Assessed on {damage.basis}."
    if exceeded is None or states is None:
        return Table(title, headers, ((NO_POINT, None, 100.0),), remark=basis)
    rows: list[tuple[Cell, ...]] = [
        *zip(STATE_NAMES, [None, *(100 * exceeded).tolist()], (100 * states).tolist(), strict=True)
    ]
    rows.append(
        (
            "Collapse, within complete",
            None,
            100 * float(states[-1]) * damage.building.collapse_fraction,
        )
    )
    return Table(title, headers, tuple(rows), (*STATE_COLOURS, COLLAPSE_COLOUR), remark=basis)


@view("Performance point")
def point_table(project: Project, assessment: Assessment) -> Table:
    point = assessment.damage.point
    return value_table(
        "Performance point",
        ("Sd", NO_POINT if point.sd is None else point.sd, DISPLACEMENT),
        ("Sa", point.sa, ACCELERATION),
        (
            "Period T*" if project.typology.method == "n2" else "Secant period",
            point.period,
            SECONDS,
        ),
        ("Effective damping", point.damping, PERCENT),
        ("Ductility", point.ductility, PLAIN),
        ("Base shear", assessment.damage.base_shear, FORCE),
        ("Roof displacement", assessment.damage.roof, DISPLACEMENT),
        ("Assessed on", assessment.damage.basis, PLAIN),
        units=project.units,
    )


@view("Class parameters")
def class_table(project: Project, assessment: Assessment) -> Table:
    unit = DISPLACEMENT.unit(project.units)
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (
            c.name,
            state,
            c.sd.medians[i] / unit.size,
            c.sd.betas[i],
            c.pga.medians[i] if c.pga else None,
            c.pga.betas[i] if c.pga else None,
        )
        for c in (assessment.damage.building, *assessment.overlaid)
        for i, state in enumerate(STATE_NAMES[1:])
    )
    return Table(
        "Class parameters",
        ("Class", "Damage state", unit.label("Median Sd"), "β", "Median PGA (g)", "β in PGA"),
        rows,
    )
