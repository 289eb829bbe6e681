"""Figures and tables of the pushover, its backbone and the building."""

from dataclasses import asdict

import numpy as np

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.results import Results, needed
from spo2frag_app.engine.units import (
    ACCELERATION,
    DISPLACEMENT,
    FORCE,
    LENGTH,
    MASS,
    PERCENT,
    PLAIN,
    SECONDS,
)
from spo2frag_app.engine.values import Array
from spo2frag_app.views.colours import GREY, INK, palette_colour
from spo2frag_app.views.content import Table, column_table, value_table
from spo2frag_app.views.figure import Axis, Corner, Figure, Guide, Item, Line, thinned
from spo2frag_app.views.view import view

BACKBONE_COLOUR = "#AA3377"


@view("Curve as read")
def import_figure(project: Project, results: Results) -> Figure:
    imported, cleaned = needed(project.pushover), needed(results.cleaned)
    raw = slice(cleaned.sound_rows)
    shown = (np.abs(cleaned.floors[:, -1]) < 1e100) & (np.abs(cleaned.shear) < 1e100)
    is_spectrum = imported.shear_kind == "acceleration"
    across = "Sd" if is_spectrum else "Roof displacement"
    if imported.in_drift:
        across = "Top storey's drift" if imported.floors.shape[1] > 1 else "Roof drift"
    force_assumed, length_assumed = (f"{unit}, assumed" for unit in imported.assumed_units)
    length_unit = {"drift": "ratio", "drift%": "%", None: length_assumed}.get(
        imported.length_unit, imported.length_unit
    )
    return Figure(
        "import",
        "Curve as read and as cleaned",
        Axis(f"{across} ({length_unit})"),
        Axis(f"{'Sa' if is_spectrum else 'Base shear'} ({imported.force_unit or force_assumed})"),
        (
            Line(*thinned(imported.floors[raw, -1], imported.shear[raw]), "As read", GREY, width=3),
            Line(
                *thinned(cleaned.floors[shown, -1], cleaned.shear[shown]),
                "Cleaned",
                palette_colour(0),
                width=1.5,
            ),
        ),
    )


@view("Pushover")
def backbone_figure(project: Project, results: Results) -> Figure:
    done, fit = needed(results.completion), results.fit
    curve = done.curve
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)

    def line(roof: Array, shear: Array) -> tuple[Array, Array]:
        return thinned(roof / length.size, shear / force.size)

    items: list[Item] = []
    used = fit.curve if fit else curve
    if used.roof[-1] < curve.roof[-1]:
        items.append(Line(*line(curve.roof, curve.shear), "Cut off", GREY, "dotted", 1.5))
        items.append(Guide(used.roof[-1] / length.size, "Truncation", GREY, "truncation"))
    analysed = used.truncated(done.continued_from or np.inf)
    items.append(Line(*line(analysed.roof, analysed.shear), "Pushover", INK, width=1.5))
    if fit:
        items.append(
            Line(
                *line(*fit.backbone.outline()),
                f"Backbone (misfit {fit.misfit:.1%})",
                BACKBONE_COLOUR,
            )
        )
        items += [
            Corner(roof / length.size, shear / force.size, f"corner {name}", BACKBONE_COLOUR)
            for name, (roof, shear) in fit.backbone.corners().items()
        ]
    if analysed is not used:  # over the backbone, which would hide it
        added = used.roof >= analysed.roof[-1]
        items.append(
            Line(
                *line(used.roof[added], used.shear[added]),
                "Added end (assumed)",
                INK,
                "dashed",
                1.5,
            )
        )
    for index, threshold in enumerate(results.thresholds):
        if (
            results.profile
            and (roof := float(results.profile.roof_at(threshold.drift))) <= 1.05 * curve.roof[-1]
        ):
            items.append(
                Guide(
                    roof / length.size,
                    threshold.name,
                    palette_colour(threshold.colour),
                    f"roof {index}",
                )
            )
    falls = curve.shear[-1] < 0.5 * curve.peak_shear
    return Figure(
        "pushover",
        "Pushover and backbone",
        Axis(length.label("Roof displacement"), 0),
        Axis(force.label("Base shear"), 0, 1.3 * curve.peak_shear / force.size if falls else None),
        items,
        "upper right" if falls else "lower right",
    )


@view()
def curve_table(project: Project, results: Results) -> Table:
    curve = needed(results.curve)
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)
    names = [
        *(f"Floor {level} displacement" for level in range(1, curve.floor_count)),
        "Roof displacement",
    ]
    columns = {
        length.label(name): floor / length.size
        for name, floor in zip(names, curve.floors.T, strict=True)
    }
    return column_table(
        "Cleaned curve", columns | {force.label("Base shear"): curve.shear / force.size}
    )


@view()
def import_table(project: Project, results: Results) -> Table:
    curve, imported = needed(results.curve), needed(project.pushover)
    return value_table(
        "Pushover",
        ("Rows read", len(imported.shear), PLAIN),
        ("Points after cleaning", len(curve.shear), PLAIN),
        ("Displacement columns", curve.floor_count, PLAIN),
        (
            "Units in the file",
            ", ".join(
                stated or f"{assumed} (assumed)"
                for stated, assumed in zip(
                    (imported.force_unit, imported.length_unit), imported.assumed_units, strict=True
                )
            ),
            PLAIN,
        ),
        ("Peak base shear", curve.peak_shear, FORCE),
        ("Roof displacement at the peak", curve.roof_at_peak, DISPLACEMENT),
        ("Last roof displacement", float(curve.roof[-1]), DISPLACEMENT),
        units=project.units,
    )


@view("Storey drifts", "The curve has the roof only, and no floors are added.")
def storey_drift_figure(project: Project, results: Results) -> Figure | None:
    """Up the building, at yield, at the peak and at the end."""
    fit, heights = needed(results.fit), np.array(needed(results.oscillator).properties.heights)
    if fit.curve.floor_count != len(heights):
        return None
    done = needed(results.completion)
    assumed = bool(done.floors_of)
    places = {
        "Yield": fit.backbone.yield_displacement,
        "Peak": fit.curve.roof_at_peak,
        "End": fit.curve.roof[-1],
    }
    levels = np.repeat(np.arange(len(heights) + 1.0), 2)[1:-1]
    lines = []
    for index, (name, roof) in enumerate(places.items()):
        drifts = 100 * np.diff(fit.curve.floors_at(roof), prepend=0.0) / heights
        lines.append(
            Line(
                np.repeat(drifts, 2),
                levels,
                name,
                palette_colour(index),
                "dashed" if assumed or roof > (done.continued_from or np.inf) else "solid",
            )
        )
    title = "Storey drifts, dashed where assumed"
    return Figure(
        "storeys",
        title,
        Axis("Storey drift (%)", 0),
        Axis("Floor", 0, len(heights)),
        lines,
        "upper right",
    )


@view("Backbone values")
def backbone_table(project: Project, results: Results) -> Table:
    fit = needed(results.fit)
    typed = project.fit.overrides.given()
    rows = []
    for name, value in asdict(fit.backbone).items():
        parameter = BACKBONE_PARAMETERS[name]
        label = f"{parameter.label} (set by the user)" if name in typed else parameter.label
        rows.append((label, value, parameter.dimension))
    return value_table(
        "Backbone",
        *rows,
        ("Truncated at", project.fit.truncation, DISPLACEMENT),
        ("Misfit", fit.misfit, PERCENT),
        units=project.units,
    )


@view()
def storey_table(project: Project, results: Results) -> Table:
    mode = needed(results.oscillator).properties
    mass = MASS.unit(project.units)
    length = LENGTH.unit(project.units)
    masses = [mode.masses[i] / mass.size if mode.masses else None for i in range(len(mode.heights))]
    rows = zip(
        range(1, len(masses) + 1),
        masses,
        (h / length.size for h in mode.heights),
        mode.shape,
        strict=True,
    )
    return Table(
        "Storeys",
        ("Storey", mass.label("Mass"), length.label("Height"), "First-mode shape"),
        tuple(rows),
    )


@view("Equivalent oscillator")
def oscillator_table(project: Project, results: Results) -> Table:
    oscillator = needed(results.oscillator)
    mode, given = oscillator.properties, project.building

    def origin(name: str, *typed: float | None) -> str:
        return f"{name} ({'estimated' if all(value is None for value in typed) else 'given'})"

    return value_table(
        "Equivalent oscillator",
        ("Period T*", oscillator.period, SECONDS),
        ("Sa at yield", oscillator.yield_sa, ACCELERATION),
        ("Yield displacement dy*", oscillator.yield_displacement, DISPLACEMENT),
        ("Yield force Fy*", oscillator.yield_force, FORCE),
        (origin("Gamma", given.gamma), mode.gamma, PLAIN),
        (origin("Mass m*", given.equivalent_mass, given.mass_ratio), mode.equivalent_mass, MASS),
        ("Participating mass", mode.mass_ratio, PERCENT),
        (origin("T1", given.t1), mode.t1, SECONDS),
        (origin("T2", given.t2), mode.t2, SECONDS),
        ("Damping", mode.damping, PERCENT),
        units=project.units,
    )
