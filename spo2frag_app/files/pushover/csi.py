"""ETABS and SAP2000 long tables of forces and of displacements, joined on case and step."""

import re
from collections.abc import Container
from dataclasses import replace
from functools import partial

import numpy as np

from spo2frag_app.engine.errors import InputError
from spo2frag_app.engine.notices import check, note
from spo2frag_app.engine.units import FORCE_UNITS, LENGTH_UNITS
from spo2frag_app.engine.values import Array
from spo2frag_app.files.pushover.found import Columns, FoundCurve, Mark
from spo2frag_app.files.pushover.roles import pattern_of
from spo2frag_app.files.sheets.headers import header_unit
from spo2frag_app.files.sheets.sheet import Kind, Sheet
from spo2frag_app.files.sheets.tables import FieldTable, field_table

_KEYS = {
    "case": r"(output ?|load ?)case( combo)?",
    "step": r"(step|passo|paso|pas)( ?num(ber)?)?",
    "storey": r"store?y|floor|level|piano|etage|piso|nivel|andar",
    "joint": r"unique ?name|joint( label)?|label|diaphragm",
}
_FORCES = _KEYS | {
    "x": r"vx|(global ?)?fx|f 1",
    "y": r"vy|(global ?)?fy|f 2",
    "location": "location",
    "axial": "p",
}
_DISPLACEMENTS = _KEYS | {"x": r"ux|u 1|disp(lacement)? x", "y": r"uy|u 2|disp(lacement)? y"}
_BOTH = _KEYS | {"sway": pattern_of("displacement"), "force": pattern_of("shear")}
SKEW = 0.3  # a shear across the push of this share of that along it is more than torsion
Series = dict[str, dict[float, list[int]]]  # for each storey or joint, the rows of each step


def _tables(sheets: list[Sheet]) -> tuple[FieldTable, FieldTable] | None:
    """The forces and the displacements: two tables, or one with a row for each step and storey."""
    forces, sways = (
        field_table(
            sheets,
            fields,
            lambda found: (
                "case" in found and bool({"x", "y"} & found) and bool({"step", "storey"} & found)
            ),
        )
        for fields in (_FORCES, _DISPLACEMENTS)
    )
    if forces and sways and (forces.sheet, forces.header_row) != (sways.sheet, sways.header_row):
        return forces, sways
    if both := field_table(sheets, _BOTH, {"step", "storey", "sway", "force"}.issubset):
        forces, sways = (
            replace(both, columns=both.columns | {"x": both.columns[field]})
            for field in ("force", "sway")
        )
        return forces, sways
    return None


def csi_curves(sheets: list[Sheet]) -> list[FoundCurve]:
    if (tables := _tables(sheets)) is None:
        return []
    forces, sways = tables
    force_cases = _cases(forces, "storey")
    sway_cases = _cases(sways, "storey" if "storey" in sways.columns else "joint")
    return [
        FoundCurve(case, partial(_read, forces, series, sways, sway_cases[case]))
        for case, series in force_cases.items()
        if case in sway_cases and max(map(len, series.values())) > 2
    ]


def _cases(table: FieldTable, level: str) -> dict[str, Series]:
    cases: dict[str, Series] = {}
    locations = [text.casefold() for text in table.texts("location")]
    skipped = "top" if "bottom" in locations else None
    for row, case, step, name, location in zip(
        table.rows,
        table.texts("case"),
        table.values("step").tolist(),
        table.texts(level),
        locations,
        strict=True,
    ):
        if "step" not in table.columns and (
            numbered := re.fullmatch(r"(.+?) (?:step )?(\d+)", case, re.I)
        ):
            case, step = numbered[1], float(numbered[2])  # older ETABS: 'Push X 3'
        if not np.isnan(step) and location != skipped:
            cases.setdefault(case, {}).setdefault(name, {}).setdefault(step, []).append(row)
        elif (
            case in cases
            and "step" in table.columns
            and table.sheet.kinds[row, table.columns["step"]] == Kind.TEXT
        ):
            raise table.sheet.cell_error(row, table.columns["step"])
    return cases


def _history(
    table: FieldTable, steps: dict[float, list[int]], wanted: list[float], field: str, mean: bool
) -> Array:
    rows = [steps[step] for step in wanted]
    values = table.sheet.numbers(np.concatenate(rows), [table.columns[field]])[:, 0]
    counts = np.array([len(group) for group in rows])
    return np.add.reduceat(values, np.cumsum(counts) - counts) / (counts if mean else 1)


def _reach(table: FieldTable, steps: dict[float, list[int]], field: str) -> float:
    if field in table.columns:
        return float(np.abs(_history(table, steps, list(steps), field, False)).max())
    return 0.0


def _unit(table: FieldTable, field: str, wanted: Container[str]) -> str | None:
    texts = (table.sheet.text(table.header_row + offset, table.columns[field]) for offset in (0, 1))
    return next(filter(None, (header_unit(text, wanted) for text in texts)), None)


def _read(forces: FieldTable, storeys: Series, sways: FieldTable, levels: Series) -> Columns:
    reach = {
        field: max(_reach(forces, steps, field) for steps in storeys.values()) for field in "xy"
    }
    axis = max(reach, key=reach.__getitem__)
    if axis not in sways.columns:
        raise InputError(
            f"The push is in {axis.upper()}, but {sways.sheet.title} has no displacement in that "
            "direction."
        )
    # The lowest storey carries the most weight, or failing that the most shear.
    base = max(
        storeys,
        key=lambda name: (
            _reach(forces, storeys[name], "axial"),
            _reach(forces, storeys[name], axis),
        ),
    )
    every = set(storeys[base]).union(*levels.values())
    steps = sorted(set(storeys[base]).intersection(*levels.values()))
    if len(steps) < 3:
        raise InputError(
            f"The tables of {forces.sheet.file} share fewer than three steps. Export both step "
            "by step."
        )
    joints = max(len(rows) for level in levels.values() for rows in level.values())
    # Support reactions add up; a storey's shear stands once.
    shear = _history(forces, storeys[base], steps, axis, mean="joint" not in forces.columns)
    floors = np.column_stack(
        [_history(sways, level, steps, axis, mean=True) for level in levels.values()]
    )
    travel = np.abs(floors - floors[0])
    early = travel[int(np.argmax(np.abs(shear - shear[0]) >= 0.3 * np.abs(shear - shear[0]).max()))]
    order = [
        index
        for index in np.argsort(early).tolist()
        if travel[:, index].max() > 1e-6 * travel.max()
    ]
    names, notices = list(levels), []
    if min(reach.values()) > SKEW * reach[axis]:
        notices.append(
            check(f"The case has shear in both X and Y. Only the larger, {axis.upper()}, was used.")
        )
    if not order:
        raise InputError(
            f"No joint of {sways.sheet.title} moves in this case. Export the roof's displacement."
        )
    if "storey" not in sways.columns or not set(storeys) - {"", base} <= {
        names[index] for index in order
    }:
        if len(order) > 1:
            notices.append(
                check(
                    "The displacements do not cover every storey, so only the largest, at "
                    f"{names[order[-1]]}, was used."
                )
            )
        order = order[-1:]
    if joints > 1:
        notices.append(note(f"Each floor's displacement is the mean of up to {joints} joints."))
    if len(every) > len(steps):
        notices.append(
            check(f"{len(every) - len(steps)} steps are not in both tables, and were left out.")
        )
    marks = (
        Mark(
            sways.sheet,
            "displacement",
            np.concatenate([levels[names[i]][step] for i in order for step in steps]),
            [sways.columns[axis]],
        ),
        Mark(
            forces.sheet,
            "shear",
            np.concatenate([storeys[base][step] for step in steps]),
            [forces.columns[axis]],
        ),
    )
    reading = (
        f"Shear in {axis.upper()} at {base or 'the base'}, joined by step to the displacement of "
        f"{', '.join(names[index] for index in order)}."
    )
    return Columns(
        floors[:, order],
        shear,
        _unit(forces, axis, FORCE_UNITS),
        _unit(sways, axis, LENGTH_UNITS),
        marks,
        (reading,),
        tuple(notices),
    )
