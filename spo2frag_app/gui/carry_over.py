"""What becomes of a project's settings when its curve is replaced, and what to tell the user."""

import math
from dataclasses import replace

from spo2frag_app.engine.cases import standing_alone
from spo2frag_app.engine.fragility.limit_states import DEFAULT_LIMIT_STATES
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.building import with_storeys
from spo2frag_app.engine.pushover.imported import ImportedCurve
from spo2frag_app.engine.units import DISPLACEMENT
from spo2frag_app.engine.values import value_at, with_value_at
from spo2frag_app.files.pushover.reader import Reading

_OF_THE_READING = {"fit.truncation": "the truncation", "fit.overrides": "the backbone values"}
_OF_THE_MODEL = {
    "building.t1": "T1",
    "building.t2": "T2",
    "building.gamma": "Γ",
    "building.equivalent_mass": "the equivalent mass",
    "building.mass_ratio": "the mass ratio",
    "completion.curve_end": "why the curve ends",
    "variability.yield_beta": "the dispersion at yield",
    "acknowledged": "the acknowledgements",
}


def with_reading(
    project: Project, reading: Reading, before: ImportedCurve | None, another: bool
) -> tuple[Project, list[str]]:
    """`before` is the last curve. `another` is false where that one was only read again."""
    remarks: list[str] = []
    if before:
        project = _cleared(
            project, _OF_THE_READING | _OF_THE_MODEL if another else _OF_THE_READING, remarks
        )
        project = _with_same_drifts(project, before, reading.curve, remarks)
    if another and project.name.endswith("(example)"):
        project = replace(project, name="")
    if before and another:
        project = _without_roof_thresholds(project, remarks)
        if kept := _kept(project, reading):
            remarks.append(f"Still as for the last curve, so check them: {', '.join(kept)}.")
    building = project.building
    if reading.building and (another or not any(building.masses)):
        building = reading.building
    if not any(building.heights) and not any(building.masses):
        building = with_storeys(building, reading.curve.floors.shape[1])
    project = standing_alone(project, False)  # any own results are now laid over this curve
    return replace(project, pushover=reading.curve, building=building), remarks


def _cleared(project: Project, names: dict[str, str], remarks: list[str]) -> Project:
    blank, cleared = Project(), []
    for path, name in names.items():
        if value_at(project, path) != value_at(blank, path):
            project = with_value_at(project, path, value_at(blank, path))
            cleared.append(name)
    if project.fit.scheme == "user":
        project = with_value_at(project, "fit.scheme", blank.fit.scheme)
    if cleared:
        remarks.append(f"Cleared, as they belonged to the last curve: {', '.join(cleared)}.")
    return project


def _without_roof_thresholds(project: Project, remarks: list[str]) -> Project:
    unit, emptied = DISPLACEMENT.unit(project.units), []
    for index, state in enumerate(project.limit_states):
        if state.basis == "displacement" and math.isfinite(state.threshold):
            project = with_value_at(project, f"limit_states.{index}.threshold", math.nan)
            emptied.append(f"{state.name} (was {unit.text(state.threshold)})")
    if emptied:
        remarks.append(
            "These thresholds were roof displacements on the last curve, so give them again: "
            f"{', '.join(emptied)}."
        )
    return project


def _with_same_drifts(
    project: Project, before: ImportedCurve, curve: ImportedCurve, remarks: list[str]
) -> Project:
    """Drifts that the user gave keep their meaning. The generic ones follow the data."""
    added = project.completion.add_floors
    old, new = ("storey" if added or c.floors.shape[1] > 1 else "roof" for c in (before, curve))
    drifts = {state.threshold for state in project.limit_states if state.basis == "drift"}
    if project.drift.measure or old == new or not drifts:
        return project
    if drifts <= {state.threshold for state in DEFAULT_LIMIT_STATES}:
        remarks.append(f"The thresholds were {old} drifts, and are now {new} drifts.")
        return project
    remarks.append(
        f"Your thresholds stay {old} drifts, though this curve would give {new} drifts. "
        "EDP conversion changes that."
    )
    return with_value_at(project, "drift.measure", old)


def _kept(project: Project, reading: Reading) -> list[str]:
    own_building = reading.building is None
    kept = {
        "the masses and heights": own_building and any(project.building.masses),
        "the mode shape": own_building and project.building.shape_kind == "typed",
        "the limit states": project.limit_states != DEFAULT_LIMIT_STATES,
        "the hazard": project.risk.hazard or project.risk.points,
        "the building's name": project.name,
    }
    return [name for name, present in kept.items() if present]
