"""Figures and tables of the pushover, its backbone and the building."""

from dataclasses import asdict

import numpy as np

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import BACKBONE_PARAMETERS
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.units import (
    ACCELERATION,
    DISPLACEMENT,
    FORCE,
    LENGTH,
    MASS,
    PERCENT,
    SECONDS,
)
from spo2frag_app.engine.values import Array
from spo2frag_app.plots.content import Table, column_table, value_table
from spo2frag_app.plots.figure import (
    GREY,
    INK,
    Axis,
    Corner,
    Figure,
    Guide,
    Item,
    Line,
    palette_colour,
    thinned,
)

BACKBONE_COLOUR = "#AA3377"


def import_figure(project: Project, results: Results) -> Figure | None:
    imported, cleaned = project.pushover, results.cleaned
    if imported is None or cleaned is None:
        return None
    raw = slice(cleaned.sound_rows)
    shown = (np.abs(cleaned.floors[:, -1]) < 1e100) & (np.abs(cleaned.shear) < 1e100)
    is_spectrum = imported.shear_kind == "acceleration"
    across = "Roof drift" if imported.in_drift else "Sd" if is_spectrum else "Roof displacement"
    if imported.in_drift and imported.floors.shape[1] > 1:
        across = "Top storey's drift"
    length_unit = {"drift": "ratio", "drift%": "%", None: "m, assumed"}.get(
        imported.length_unit, imported.length_unit
    )
    return Figure(
        "import",
        "Curve as read and as cleaned",
        Axis(f"{across} ({length_unit})"),
        Axis(f"{'Sa' if is_spectrum else 'Base shear'} ({imported.force_unit or 'kN, assumed'})"),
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


def backbone_figure(project: Project, results: Results) -> Figure | None:
    curve, fit = results.curve, results.fit
    if curve is None:
        return None
    length, force = DISPLACEMENT.unit(project.units), FORCE.unit(project.units)

    def line(roof: Array, shear: Array) -> tuple[Array, Array]:
        return thinned(roof / length.size, shear / force.size)

    items: list[Item] = []
    if fit and fit.curve != curve:
        items.append(Line(*line(curve.roof, curve.shear), "Cut off", GREY, "dotted", 1.5))
        items.append(Guide(fit.curve.roof[-1] / length.size, "Truncation", GREY, "truncation"))
    used = fit.curve if fit else curve
    items.append(Line(*line(used.roof, used.shear), "Pushover", INK, width=1.5))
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
        tuple(items),
        "upper right" if falls else "lower right",
    )


def curve_table(project: Project, results: Results) -> Table | None:
    if (curve := results.curve) is None:
        return None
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


def import_table(project: Project, results: Results) -> Table | None:
    curve, imported = results.curve, project.pushover
    if curve is None or imported is None:
        return None
    length = DISPLACEMENT.unit(project.units)
    return value_table(
        "Pushover",
        ("Rows read", len(imported.shear), None),
        ("Points after cleaning", len(curve.shear), None),
        ("Displacement columns", curve.floor_count, None),
        (
            "Units in the file",
            f"{imported.force_unit or 'kN (assumed)'}, {imported.length_unit or 'm (assumed)'}",
            None,
        ),
        ("Peak base shear", curve.peak_shear, FORCE.unit(project.units)),
        ("Roof displacement at the peak", curve.roof_at_peak, length),
        ("Last roof displacement", float(curve.roof[-1]), length),
    )


def backbone_table(project: Project, results: Results) -> Table | None:
    if (fit := results.fit) is None:
        return None
    typed = project.fit.overrides.given()
    return value_table(
        "Backbone",
        *(
            (
                f"{BACKBONE_PARAMETERS[name].label}{' (set by the user)' * (name in typed)}",
                value,
                BACKBONE_PARAMETERS[name].dimension.unit(project.units),
            )
            for name, value in asdict(fit.backbone).items()
        ),
        ("Truncated at", project.fit.truncation, DISPLACEMENT.unit(project.units)),
        ("Misfit", fit.misfit, PERCENT.si),
    )


def storey_table(project: Project, results: Results) -> Table | None:
    if results.oscillator is None:
        return None
    mode, mass, length = (
        results.oscillator.properties,
        MASS.unit(project.units),
        LENGTH.unit(project.units),
    )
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


def oscillator_table(project: Project, results: Results) -> Table | None:
    if (oscillator := results.oscillator) is None:
        return None
    mode, given = oscillator.properties, project.building

    def origin(name: str, *typed: float | None) -> str:
        return f"{name} ({'estimated' if all(value is None for value in typed) else 'given'})"

    return value_table(
        "Equivalent oscillator",
        ("Period T*", oscillator.period, SECONDS.si),
        ("Sa at yield", oscillator.yield_sa, ACCELERATION.si),
        ("Yield displacement dy*", oscillator.yield_displacement, DISPLACEMENT.unit(project.units)),
        ("Yield force Fy*", oscillator.yield_force, FORCE.unit(project.units)),
        (origin("Gamma", given.gamma), mode.gamma, None),
        (
            origin("Mass m*", given.equivalent_mass, given.mass_ratio),
            mode.equivalent_mass,
            MASS.unit(project.units),
        ),
        ("Participating mass", mode.mass_ratio, PERCENT.si),
        (origin("T1", given.t1), mode.t1, SECONDS.si),
        ("T2", mode.t2, SECONDS.si),
        ("Damping", mode.damping, PERCENT.si),
    )
