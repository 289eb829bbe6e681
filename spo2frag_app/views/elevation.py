"""The building drawn: its storeys and masses, first mode and drifts, against the same heights."""

from itertools import takewhile

import numpy as np

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import FLOOR_MASS, STOREY_HEIGHT
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import LENGTH, MASS, number_text
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import GREY, INK, palette_colour
from spo2frag_app.views.figure import Axis, Band, Figure, Item, Label, Line, Points
from spo2frag_app.views.pushover import BACKBONE_COLOUR
from spo2frag_app.views.view import view

# The three drawings stand side by side, centred on these places.
FRAME, MODE, DRIFT = 0, 1, 2
WIDTH = 0.8
LABELS = 11  # that can be read one above another in a small pane


@view("Elevation", "Give the storey heights, under Dynamic properties.")
def elevation_figure(project: Project, results: Results) -> Figure | None:
    """The frame is drawn as far up as heights are typed, and the rest once it is known."""
    masses = project.building.masses
    heights = list(takewhile(lambda h: h and STOREY_HEIGHT.permits(h), project.building.heights))
    if not heights:
        return None
    length, mass = LENGTH.unit(project.units), MASS.unit(project.units)
    levels = np.cumsum(np.array([0.0, *heights])) / length.size
    loads = {
        floor: value / mass.size
        for floor, value in enumerate(masses[: len(heights)], 1)
        if value is not None and FLOOR_MASS.permits(value)
    }
    items = _frame(levels, loads)
    title, names = "Elevation", [mass.label("Floors")]
    if results.oscillator:
        state, roof, colour = _chosen_state(project, results)
        drifts, assumed = _drifts(results, roof)
        items += _mode(levels, np.array(results.oscillator.properties.shape))
        items += _profile(levels, 100 * drifts, colour, assumed)
        title = f"Elevation, drifts at {state}"
        names += ["First mode", "Assumed drift (%)" if assumed else "Drift (%)"]
    return Figure(
        "elevation",
        title,
        Axis("", FRAME - 0.5, DRIFT + 0.75, ticks=tuple(names)),
        Axis(length.label("Height"), 0, 1.08 * levels[-1]),
        items,
    )


def _chosen_state(project: Project, results: Results) -> tuple[str, float, str]:
    """Its name, roof displacement (m) and colour. Nothing is drawn from past the curve's end."""
    curve = needed(results.fit).curve
    for state in results.thresholds:
        if state.name == project.fragility.drawn_state and not state.is_collapse:
            roof = float(needed(results.profile).roof_at(state.drift))
            if roof > curve.roof[-1]:
                return f"the curve's end, short of {state.name}", curve.roof[-1], GREY
            return state.name, roof, palette_colour(state.colour)
    return "the peak", curve.roof_at_peak, GREY


def _drifts(results: Results, roof: float) -> tuple[Array, bool]:
    """Each storey's drift ratio, and whether the pushover itself did not give it."""
    curve, done = needed(results.fit).curve, needed(results.completion)
    mode = needed(results.oscillator).properties
    if curve.floor_count == len(mode.heights):
        floors = curve.floors_at(roof)
        assumed = bool(done.floors_of) or roof > (done.continued_from or np.inf)
    else:
        floors, assumed = roof * np.array(mode.shape), True
    return np.abs(np.diff(floors, prepend=0.0)) / np.array(mode.heights), assumed


def _frame(levels: Array, loads: dict[int, float]) -> list[Item]:
    """Each floor is as thick as it is heavy, with its mass written beneath."""
    sides = FRAME + WIDTH / 2 * np.array([-1, 1])
    items: list[Item] = [Line(np.full(2, x), levels[[0, -1]], colour=GREY) for x in sides]
    heaviest = max(loads.values(), default=1.0)
    thickest = 5 if len(levels) <= LABELS else 2
    for floor, level in enumerate(levels[1:], 1):
        width = 1 + (thickest - 1) * loads.get(floor, 0) / heaviest
        items.append(Line(sides, np.full(2, level), colour=INK, width=width))
    values = np.array(list(loads.values()))
    middles = _middles(levels)[[floor - 1 for floor in loads]]
    return items + [
        Label(FRAME, middles[i], number_text(values[i]), "center")
        for i in _with_room(middles, values, levels[-1])
    ]


def _mode(levels: Array, shape: Array) -> list[Item]:
    base = MODE - 0.4 * WIDTH
    x = base + 0.8 * WIDTH * np.append(0.0, shape) / shape.max()
    return [
        Line(np.full(2, base), levels[[0, -1]], colour=GREY, width=1),
        Line(x, levels, colour=BACKBONE_COLOUR),
        Points(x[1:], levels[1:], colour=BACKBONE_COLOUR),
    ]


def _profile(levels: Array, drifts: Array, colour: str, assumed: bool) -> list[Item]:
    base, middles = DRIFT - WIDTH / 2, _middles(levels)
    ends = base + 0.8 * WIDTH * drifts / drifts.max()
    items: list[Item] = [
        Band(np.array([base, end]), np.full(2, low), np.full(2, high), colour=colour)
        for end, low, high in zip(ends, levels[:-1], levels[1:], strict=True)
    ]
    steps = np.array([base, *np.repeat(ends, 2), base]), np.repeat(levels, 2)
    items.append(Line(*steps, colour=colour, stroke="dashed" if assumed else "solid"))
    return items + [
        Label(ends[i] + 0.04, middles[i], f"{drifts[i]:.2f}", "left")
        for i in _with_room(middles, drifts, levels[-1])
    ]


def _middles(levels: Array) -> Array:
    return (levels[:-1] + levels[1:]) / 2


def _with_room(places: Array, values: Array, height: float) -> list[int]:
    """Which values to write where not all fit. Those furthest from the usual come first."""
    written: list[int] = []
    if not values.size:
        return written
    for index in np.argsort(-np.abs(values - np.median(values)), kind="stable").tolist():
        if all(abs(places[index] - places[other]) >= height / LABELS for other in written):
            written.append(index)
    return sorted(written)
